//! UnoCSS, through the project's own packages and configuration. Like Tailwind, it generates the classes that it is given.

use serde_json::json;
use smol_str::SmolStr;

use super::error::CompileError;
use super::job::Job;
use super::runner::run_tool;
use crate::source::Source;

/// The packages through which a project may use UnoCSS.
pub(crate) const PACKAGES: [&str; 6] =
    ["unocss", "@unocss/astro", "@unocss/nuxt", "@unocss/postcss", "@unocss/vite", "@unocss/webpack"];

/// The CSS for some tokens. The job's source is the configuration.
pub(crate) fn compile(job: Job<'_>, tokens: &[SmolStr]) -> Result<Source, CompileError> {
    let tools = job.tools.ok_or(CompileError::ToolsOff)?;
    if PACKAGES.iter().all(|name| tools.find_package(name, &job.source.path, job.system).is_none()) {
        return Err(CompileError::MissingPackage("unocss".to_owned()));
    }
    let classes: Vec<&str> = tokens.iter().map(SmolStr::as_str).collect();
    let css = run_tool(job, "unocss", json!({ "classes": classes }))?.into_source(job)?;
    match css.utilities().and_then(|utilities| utilities.skipped.first()) {
        Some(preset) => Err(CompileError::UnsupportedPreset(preset.clone())),
        None => Ok(css),
    }
}

/// The words of a text that could be classes.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = SmolStr> {
    let words = text.split(|character: char| character.is_whitespace() || "'\"`;{}<>".contains(character));
    words.filter(|word| could_be_class(word)).map(SmolStr::from)
}

fn could_be_class(word: &str) -> bool {
    const LONGEST: usize = 120;
    let starts_well = word.starts_with(|first: char| first.is_ascii_lowercase() || "![".contains(first));
    let is_code = !word.contains('[') && word.contains(['=', '(', ')', ',']);
    starts_well && !is_code && word.len() <= LONGEST
}
