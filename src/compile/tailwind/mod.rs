//! Tailwind, through the project's own package and configuration.
//!
//! Tailwind generates only the classes that it is given. [`scan`] finds the stylesheets that ask for it, and the words in
//! the project that could be classes. [`compile`] hands both over:
//!
//! ```text
//! app.css    @import "tailwindcss";          is_entry
//! A.jsx      <p className="text-gray-400">   candidates: text-gray-400
//! compiled   .text-gray-400 { color: var(--color-gray-400) } ...
//! ```

mod merge;
mod scan;

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::json;
use smol_str::SmolStr;

use super::error::CompileError;
use super::job::Job;
use super::runner::run_tool;
use crate::source::Source;
pub(crate) use merge::ClassGroups;
pub(crate) use scan::{candidates, has_directives, is_entry};

/// What a stylesheet is given to Tailwind for. Each result is cached by itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash, serde::Serialize)]
pub(crate) enum Purpose {
    /// To learn which files it scans. This gives no CSS.
    Sources,
    /// For the CSS that the build makes.
    Build,
    /// For the classes of all files, also of those that the build does not scan.
    AllClasses,
}

/// What Tailwind needs besides the stylesheet.
pub(crate) struct Request<'r> {
    pub purpose: Purpose,
    /// The words to generate utilities for, where they name one.
    pub classes: &'r [SmolStr],
    /// The folder at which the search for a configuration ends.
    pub root: &'r Path,
    /// The stylesheet that holds the theme, if this one does not.
    pub entry: Option<&'r Path>,
    /// Unsaved stylesheets by their paths.
    pub overlays: BTreeMap<String, &'r str>,
}

pub(crate) fn compile(job: Job<'_>, request: Request<'_>) -> Result<Source, CompileError> {
    let classes: Vec<&str> = request.classes.iter().map(SmolStr::as_str).collect();
    let mut options = json!({
        "purpose": request.purpose,
    "sourcesOnly": request.purpose == Purpose::Sources,
    "classes": classes,
        "root": request.root.to_string_lossy(),
        "overlays": request.overlays,
    });
    if let Some(entry) = request.entry {
        options["entry"] = entry.to_string_lossy().into();
    }
    run_tool(job, "tailwind", options)?.into_source(job)
}
