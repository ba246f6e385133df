//! One parsed template, and the way to the other files of its project.

use std::path::Path;
use std::sync::Arc;

use super::detect::{Detected, detect};
use super::dialect::TemplateDialect;
use super::read::read;
use super::statement::{NamedBody, ParsedTemplate};
use crate::markup::ReadFailure;
use crate::markup::known::helpers::Vocabulary;
use crate::source::{Source, Span};

/// The pages and templates of a project.
pub(crate) trait TemplateFiles: Sync {
    /// All `.html` and template files, sorted.
    fn files(&self) -> &[Arc<Path>];
    /// `None` if the file cannot be read, which the implementation reports.
    fn source(&self, path: &Path) -> Option<Arc<Source>>;
    /// `None` for a plain page, and for a file that cannot be read.
    fn template(&self, path: &Path) -> Option<Arc<Template>>;

    // The rest is for the application's code and settings. A file that cannot be read counts as absent.

    fn other_source(&self, path: &Path) -> Option<Arc<Source>>;
    /// The nearest file of this name in the folders around `from`.
    fn source_above(&self, from: &Path, name: &str) -> Option<Arc<Source>>;
    /// The wanted files below a folder, or without one those of the whole project, sorted.
    fn sources_below(&self, folder: Option<&Path>, is_wanted: &dyn Fn(&Path) -> bool) -> Vec<Arc<Source>>;
}

/// A template with the path that its project knows it by.
pub(super) struct Member {
    pub path: Arc<Path>,
    pub template: Arc<Template>,
}

/// A file of a server's template language, parsed.
pub(crate) struct Template {
    pub(super) source: Arc<Source>,
    pub(super) dialect: TemplateDialect,
    pub(super) vocabulary: &'static Vocabulary,
    pub(super) parsed: ParsedTemplate,
}

impl Template {
    /// `None` for a plain page.
    pub(crate) fn read(source: &Arc<Source>) -> Option<Self> {
        let Detected { dialect, vocabulary } = detect(&source.path, source.text())?;
        let parsed = read(source.text(), dialect, vocabulary);
        Some(Self { source: source.clone(), dialect, vocabulary, parsed })
    }

    /// The first tag or block that is not closed, or that is nested too deeply.
    pub(crate) fn problem(&self) -> Option<(Span, ReadFailure)> {
        let (at, failure) = self.parsed.problem.clone()?;
        Some((self.source.span(at), failure))
    }

    pub(super) fn path(&self) -> &Path {
        &self.source.path
    }

    pub(super) fn is_twig(&self) -> bool {
        self.path().extension().is_some_and(|extension| extension == "twig")
    }

    /// Whether what a loop sets ends with its turn, as in Jinja. Twig and Nunjucks change the variable outside.
    pub(super) fn has_scoped_loops(&self) -> bool {
        let is_nunjucks =
            self.path().extension().is_some_and(|extension| extension == "njk" || extension == "nunjucks");
        self.dialect == TemplateDialect::Jinja
            && !self.is_twig()
            && !is_nunjucks
            && !self.source.text().starts_with("---")
    }

    pub(super) fn find_block(&self, name: &str) -> Option<&NamedBody> {
        self.definitions_named(name).find(|definition| definition.is_block || self.has_one_kind_of_definition())
    }

    pub(super) fn find_macro(&self, name: &str) -> Option<&NamedBody> {
        self.definitions_named(name).find(|definition| !definition.is_block || self.has_one_kind_of_definition())
    }

    fn definitions_named(&self, name: &str) -> impl Iterator<Item = &NamedBody> {
        self.parsed.definitions.iter().filter(move |definition| definition.name == name)
    }

    /// In Go, `block` is short for `define` and `template`, so either can stand for the other.
    fn has_one_kind_of_definition(&self) -> bool {
        self.dialect == TemplateDialect::Go
    }
}
