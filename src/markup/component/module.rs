//! One file of a project, lowered when something first needs it.

use std::sync::{Arc, OnceLock};

use super::lower::{FileKind, lower_file};
use super::lowered::{LoweredFile, RequestKind};
use super::prescan::may_hold_markup;
use crate::markup::ReadFailure;
use crate::source::{Source, Span};

/// A script, a single-file component, or a JSON or HTML file that one of those refers to.
pub(crate) struct Module {
    pub(super) source: Arc<Source>,
    pub(super) kind: FileKind,
    /// If not, the file is parsed only when another imports it.
    may_hold_markup: bool,
    lowered: OnceLock<LoweredFile>,
}

/// Makes a module of a file, without parsing it yet.
pub(crate) fn read(source: &Arc<Source>) -> Module {
    let kind = FileKind::of(&source.path);
    let may_hold_markup = match kind {
        FileKind::Script(_) => may_hold_markup(source.text()),
        FileKind::Json | FileKind::Html => false,
        FileKind::Vue | FileKind::Svelte | FileKind::Astro => true,
    };
    Module { source: source.clone(), kind, may_hold_markup, lowered: OnceLock::new() }
}

impl Module {
    /// Why the file does not parse. A script that cannot hold markup is not parsed for this.
    pub(crate) fn error(&self) -> Option<(Span, &ReadFailure)> {
        if !self.may_hold_markup {
            return None;
        }
        let (at, failure) = self.lowered().error.as_ref()?;
        Some((self.source.span(at.range()), failure))
    }

    pub(crate) fn has_markup(&self) -> bool {
        self.may_hold_markup && self.lowered().units.len() > 0
    }

    /// Whether its style blocks reach beyond its own elements.
    pub(crate) fn has_global_styles(&self) -> bool {
        self.lowered().has_global_styles
    }

    /// The `templateUrl`s of its Angular components, each starting with a dot.
    pub(crate) fn template_urls(&self) -> Vec<&str> {
        if self.may_hold_markup { self.specifiers(RequestKind::Template).collect() } else { Vec::new() }
    }

    /// What it imports to run, in order.
    pub(crate) fn imports(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.specifiers(RequestKind::Code)
    }

    fn specifiers(&self, kind: RequestKind) -> impl DoubleEndedIterator<Item = &str> {
        let requests = self.lowered().requests.iter();
        requests.filter(move |request| request.kind == kind).map(|request| request.specifier.as_str())
    }

    pub(super) fn lowered(&self) -> &LoweredFile {
        self.lowered.get_or_init(|| lower_file(self.source.text(), self.kind))
    }
}
