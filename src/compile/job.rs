//! What a compiler is given.

use std::path::Path;
use std::sync::Arc;

use super::runner::Tools;
use super::sass::SassWorkers;
use crate::source::{Source, System};

/// Finds and reads a stylesheet, given the URL of an import and the path of the file that has it.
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
