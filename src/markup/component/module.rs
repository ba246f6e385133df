//! One file of a project, lowered when something first needs it.

use std::sync::{Arc, OnceLock};

use super::lower::{FileKind, lower_file};
use super::lowered::{LoweredFile, RequestKind};
use super::prescan::may_hold_markup;
use super::specifiers::{Specifier, scan};
use crate::markup::ReadFailure;
use crate::source::{Source, Span};

/// A script, a single-file component, or a JSON or HTML file that one of those refers to.
pub(crate) struct Module {
    pub(super) source: Arc<Source>,
    pub(super) kind: FileKind,
    /// If not, the file is parsed only when another imports it.
    pub(super) may_hold_markup: bool,
    lowered: OnceLock<LoweredFile>,
    specifiers: OnceLock<Vec<Specifier>>,
}

/// Makes a module of a file, without parsing it yet.
pub(crate) fn read(source: &Arc<Source>) -> Module {
    let kind = FileKind::of(&source.path);
    let may_hold_markup = match kind {
        FileKind::Script(_) => may_hold_markup(source.text()),
        FileKind::Json | FileKind::Html => false,
        FileKind::Vue | FileKind::Svelte | FileKind::Astro => true,
    };
    Module { source: source.clone(), kind, may_hold_markup, lowered: OnceLock::new(), specifiers: OnceLock::new() }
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

    /// The `templateUrl`s of its Angular components, each starting with a dot.
    pub(crate) fn template_urls(&self) -> Vec<&str> {
        if self.source.text().contains("templateUrl") {
            self.requested(RequestKind::Template).collect()
        } else {
            Vec::new()
        }
    }

    /// What it imports to run, in order.
    pub(crate) fn imports(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.requested(RequestKind::Code)
    }

    fn requested(&self, kind: RequestKind) -> impl DoubleEndedIterator<Item = &str> {
        let requests = self.lowered().requests.iter();
        requests.filter(move |request| request.kind == kind).map(|request| request.specifier.as_str())
    }

    /// The names that it exports and that are not its components, such as constants and functions.
    pub(crate) fn exported_values(&self) -> impl Iterator<Item = &str> {
        let lowered = self.lowered();
        let values = lowered.exports.iter().filter(|(name, local)| *name != "default" && !lowered.is_component(local));
        values.map(|(name, _)| name.as_str())
    }

    /// Whether its default export is something else than a component, such as a theme.
    pub(crate) fn has_default_value(&self) -> bool {
        let lowered = self.lowered();
        matches!(self.kind, FileKind::Script(_))
            && lowered.exports.get("default").is_some_and(|local| !lowered.is_component(local))
    }

    /// The file names that its imports end in, as far as a scan of its text tells.
    pub(crate) fn imported_file_names(&self) -> impl Iterator<Item = &str> {
        let specifiers = self.specifiers().iter().map(|specifier| specifier.at.of(self.source.text()));
        specifiers.filter_map(|specifier| specifier.split('?').next()?.rsplit('/').next())
    }

    /// Whether it imports this name, or a whole module that may have it.
    pub(crate) fn may_import(&self, name: &str) -> bool {
        self.source.text().contains(name)
            && self.lowered().imports.values().any(|import| import.name == name || import.name == "*")
    }

    /// What it seems to import. This parses nothing.
    pub(super) fn specifiers(&self) -> &[Specifier] {
        self.specifiers.get_or_init(|| if self.kind == FileKind::Json { Vec::new() } else { scan(self.source.text()) })
    }

    pub(super) fn lowered(&self) -> &LoweredFile {
        self.lowered.get_or_init(|| lower_file(self.source.text(), self.kind))
    }
}
