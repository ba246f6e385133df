//! Another style language to CSS that leads back to its source. The only place that starts a process.

mod cache;
mod less;
mod mapped;
mod module_values;
mod node;
mod runner;
mod sass;
mod scoping;
mod statements;
pub(crate) mod tailwind;
mod variables;

use std::path::Path;
use std::sync::Arc;

use crate::source::{Error, Language, Place, Source, System};
pub(crate) use module_values::{value_definitions, with_values};
pub(crate) use runner::{Runner, Tools};
pub(crate) use sass::{
    COMMAND as SASS_COMMAND, SassWorkers, serve_process as serve_sass, use_program as compile_sass_with,
};
pub(crate) use scoping::{Scoping, scoped};
pub(crate) use statements::{Statements, imported_urls};
pub(crate) use variables::color_literals;

/// Finds and reads what an import in the file at a path names.
pub(crate) type Load<'l> = &'l dyn Fn(&str, &Path) -> Option<Arc<Source>>;

/// One text to compile, with all that a compiler may ask for.
#[derive(Clone, Copy)]
pub(crate) struct Job<'j> {
    pub source: &'j Arc<Source>,
    pub load: Load<'j>,
    /// Reads a file that a tool names by its path. The result is compiled again once that file changes.
    pub open: &'j dyn Fn(&Path) -> Option<Arc<Source>>,
    pub system: &'j dyn System,
    pub sass: &'j SassWorkers,
    /// `None` if the project's tools may not be run.
    pub tools: Option<Tools<'j>>,
}

/// Why there is no CSS.
#[derive(Clone, Debug)]
pub(crate) enum Trouble {
    /// The compiler's error.
    Mistake(Place, String),
    /// An import that leads nowhere, which may be only for want of an install or a setting.
    NotFound(Place, String),
    /// An import that leads to a file which cannot be read.
    Unreadable(Place, Error),
    /// Less has inline JavaScript, which the settings do not allow.
    InlineJavaScript(Place),
    /// The name of an npm package.
    MissingPackage(String),
    MissingNode,
    ToolsOff,
    /// Tailwind is configured or loaded by a script tag, and no stylesheet brings it in.
    NoTailwindEntry,
    /// The compilation was stopped: where, if that is known, and why.
    OverLimit(Option<Place>, String),
    /// The compiler did not start, or ended without an answer.
    Breakdown(String),
}

/// Compiles Sass or Less.
pub(crate) fn preprocess(job: Job<'_>) -> Result<Source, Trouble> {
    if job.source.language == Language::Less { less::compile(job) } else { sass::compile(job) }
}
