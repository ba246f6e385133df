//! Server templates: one reader for all dialects, and a renderer that makes HTML with holes of them.

mod dialect;
mod names;
mod read;
mod render;
mod site;
mod tree;

use std::path::Path;
use std::sync::Arc;

use crate::source::{Source, Span};
use dialect::Dialect;
pub(crate) use dialect::is_document;
pub(crate) use site::Site;
use tree::Tree;

/// The project's pages and templates.
pub(crate) trait Library: Sync {
    /// All `.html` and template files, sorted.
    fn files(&self) -> &[Arc<Path>];
    fn source(&self, path: &Path) -> Option<Arc<Source>>;
    fn template(&self, path: &Path) -> Option<Arc<Template>>;
}

/// A page on one way through its branches.
pub(crate) struct Rendered {
    pub source: Source,
    /// False for a fragment, and for a page whose layout was not found.
    pub is_whole: bool,
    /// The files that went into it.
    pub used: Vec<Arc<Source>>,
}

pub(crate) struct Template {
    source: Arc<Source>,
    dialect: Dialect,
    tree: Tree,
}

impl Template {
    /// `None` for a plain page.
    pub(crate) fn read(source: &Arc<Source>) -> Option<Self> {
        let dialect = Dialect::detect(&source.path, source.text())?;
        Some(Self { source: source.clone(), dialect, tree: read::read(source.text(), dialect) })
    }

    /// The first tag or block that is not closed.
    pub(crate) fn problem(&self) -> Option<(Span, super::ReadFailure)> {
        self.tree.problem.clone().map(|(at, message)| (self.source.span(at), message))
    }
}
