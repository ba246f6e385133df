//! One file of a project, lowered when something first needs it.

use std::sync::{Arc, OnceLock};

use super::glance::may_hold_markup;
use super::ir::{At, Body, Need, Pattern, ReadFailure, Stmt};
use super::languages;
use super::lower::{Grammar, Lowerer};
use crate::source::{Source, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Script(Grammar),
    Vue,
    Svelte,
    Astro,
    Json,
    /// An app's shell, or the template of an Angular component.
    Html,
}

pub(crate) struct Module {
    pub(super) source: Arc<Source>,
    pub(super) dialect: Dialect,
    may_hold_markup: bool,
    body: OnceLock<Body>,
}

pub(crate) fn read(source: &Arc<Source>) -> Module {
    let extension = source.path.extension().and_then(|extension| extension.to_str()).unwrap_or_default();
    let dialect = match extension.to_ascii_lowercase().as_str() {
        "vue" => Dialect::Vue,
        "svelte" => Dialect::Svelte,
        "astro" => Dialect::Astro,
        "json" => Dialect::Json,
        "html" | "htm" => Dialect::Html,
        "ts" | "mts" | "cts" => Dialect::Script(Grammar::TypeScript),
        "tsx" => Dialect::Script(Grammar::Tsx),
        _ => Dialect::Script(Grammar::Jsx),
    };
    let may_hold_markup = match dialect {
        Dialect::Script(_) => may_hold_markup(source.text()),
        Dialect::Json | Dialect::Html => false,
        Dialect::Vue | Dialect::Svelte | Dialect::Astro => true,
    };
    Module { source: source.clone(), dialect, may_hold_markup, body: OnceLock::new() }
}

impl Module {
    /// Why the file does not parse. A script that cannot hold markup is not parsed for this.
    pub(crate) fn error(&self) -> Option<(Span, &ReadFailure)> {
        let (at, failure) = self.may_hold_markup.then(|| self.body())?.error.as_ref()?;
        Some((self.source.span(at.range()), failure))
    }

    pub(crate) fn has_markup(&self) -> bool {
        self.may_hold_markup && !self.body().units.is_empty()
    }

    /// Whether its style blocks reach beyond its own elements.
    pub(crate) fn has_global_styles(&self) -> bool {
        self.body().has_global_styles
    }

    /// The `templateUrl`s of its Angular components, each starting with a dot.
    pub(crate) fn template_urls(&self) -> Vec<&str> {
        let requests = self.may_hold_markup.then(|| self.body()).into_iter().flat_map(|body| &body.requests);
        requests.filter(|request| request.need == Need::Template).map(|request| request.specifier.as_str()).collect()
    }

    /// What it imports to run, in order.
    pub(crate) fn imports(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.body()
            .requests
            .iter()
            .filter(|request| request.need == Need::Code)
            .map(|request| request.specifier.as_str())
    }

    pub(super) fn body(&self) -> &Body {
        self.body.get_or_init(|| self.lower())
    }

    fn lower(&self) -> Body {
        let text = self.source.text();
        let whole = At::new(0, text.len());
        let mut lowerer = Lowerer::new(text);
        match self.dialect {
            Dialect::Script(grammar) => lowerer.body.statements = lowerer.script(whole, grammar),
            Dialect::Vue => languages::vue::lower(&mut lowerer),
            Dialect::Svelte => languages::svelte::lower(&mut lowerer),
            Dialect::Astro => languages::astro::lower(&mut lowerer),
            Dialect::Html => languages::angular::lower(&mut lowerer),
            Dialect::Json => {
                let value = lowerer.fragment(text);
                lowerer.body.statements.push(Stmt::Const(Pattern::Name("default".into()), value));
                lowerer.body.exports.insert("default".into(), "default".into());
            }
        }
        match lowerer.body.error.take() {
            Some(error) => Body { error: Some(error), ..Body::default() },
            None => lowerer.body,
        }
    }
}
