//! The project's own Sass, and when it is needed.

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::{Value, json};

use crate::compile::error::CompileError;
use crate::compile::job::Job;
use crate::compile::runner::run_tool;
use crate::source::{Language, Source, read_optional_text};
use crate::value::is_sass_color_function;

fn package(job: Job<'_>) -> Option<PathBuf> {
    let tools = job.tools?;
    ["sass", "sass-embedded"].iter().find_map(|name| tools.find_package(name, &job.source.path, job.system))
}

pub(super) fn is_present(job: Job<'_>) -> bool {
    package(job).is_some()
}

fn major_version(job: Job<'_>) -> Option<u32> {
    let manifest: Value =
        serde_json::from_str(&read_optional_text(job.system, &package(job)?.join("package.json"))?).ok()?;
    manifest["version"].as_str()?.split('.').next()?.parse().ok()
}

/// Whether the project's Sass would make other CSS of these sources than `sasso` does.
pub(super) fn would_differ<'s>(job: Job<'_>, mut sources: impl Iterator<Item = &'s Arc<Source>>) -> bool {
    major_version(job).is_some_and(|major| major >= 2) && sources.any(|source| calls_removed_function(source.text()))
}

/// Whether a text calls a global function that `sasso` evaluates, as Sass 1 does, and that Sass 2 leaves in the CSS.
fn calls_removed_function(text: &str) -> bool {
    // With the dot, `color.mix` is one name.
    let is_in_name = |character: char| character.is_alphanumeric() || "-_.".contains(character);
    text.match_indices('(').any(|(at, _)| {
        let start = text[..at].trim_end_matches(is_in_name).len();
        let name = &text[start..at];
        is_sass_color_function(name) || matches!(name, "map-get" | "mix" | "nth")
    })
}

/// `None` if it cannot be run.
pub(super) fn compile(job: Job<'_>) -> Option<Result<Source, CompileError>> {
    let syntax = if job.source.language == Language::Sass { "indented" } else { "scss" };
    Some(run_tool(job, "sass", json!({ "syntax": syntax })).ok()?.into_source(job))
}
