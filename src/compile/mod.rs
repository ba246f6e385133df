//! Another style language to CSS that leads back to its source. The only place that starts a process.

mod cache;
mod fence;
mod less;
mod mapped;
mod module_values;
mod runner;
mod sass;
mod scoping;
mod statements;
pub(crate) mod tailwind;
mod variables;

use std::path::Path;
use std::sync::Arc;

use crate::source::{Language, Place, Source};
pub(crate) use module_values::{value_definitions, with_values};
pub(crate) use runner::Runner;
pub(crate) use sass::THREAD as SASS_THREAD;
pub(crate) use scoping::{Scoping, scoped};
pub(crate) use statements::{Statements, imported_urls};
pub(crate) use variables::color_literals;

/// Finds and reads what an import in the file at a path names.
pub(crate) type Load<'l> = &'l dyn Fn(&str, &Path) -> Option<Arc<Source>>;

#[derive(Clone, Copy)]
pub(crate) struct Job<'j> {
    pub source: &'j Arc<Source>,
    pub load: Load<'j>,
    /// `None` if the project's tools may not be run.
    pub runner: Option<&'j Runner>,
}

/// Why there is no CSS.
#[derive(Clone, Debug)]
pub(crate) enum Trouble {
    Mistake(Place, String),
    /// An import that leads nowhere, which may be only for want of an install or a setting.
    NotFound(Place, String),
    /// What to install.
    MissingTool(String),
    ToolsOff,
    /// Tailwind is configured, and no stylesheet brings it in.
    NoTailwindEntry,
    /// The compiler broke down or did not end.
    Breakdown(String),
}

/// Compiles Sass or Less.
pub(crate) fn preprocess(job: Job<'_>) -> Result<Source, Trouble> {
    if job.source.language == Language::Less { less::compile(job) } else { sass::compile(job) }
}
