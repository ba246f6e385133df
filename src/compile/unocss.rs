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
    run_tool(job, "unocss", json!({ "classes": classes }))?.into_source(job)
}

/// The words of a text that could be classes, and `[text~="red"]` for each word in an attribute such as `text="red"`.
pub(crate) fn tokens(text: &str) -> Vec<SmolStr> {
    const COLOR_ATTRIBUTES: [&str; 7] = ["bg", "c", "color", "font", "op", "opacity", "text"];

    let words = text.split(|character: char| character.is_whitespace() || "'\"`;{}<>".contains(character));
    let mut found: Vec<SmolStr> = words.filter(|word| could_be_class(word)).map(SmolStr::from).collect();
    for (at, opening) in text.match_indices("=\"") {
        let name = text[..at].rsplit(char::is_whitespace).next().unwrap_or_default();
        let without_variants = name.rsplit([':', '-']).next().unwrap_or(name);
        if could_be_class(name) && COLOR_ATTRIBUTES.contains(&without_variants) {
            let value = text[at + opening.len()..].split('"').next().unwrap_or_default();
            found.extend(value.split_whitespace().map(|word| format!("[{name}~=\"{word}\"]").into()));
        }
    }
    found
}

fn could_be_class(word: &str) -> bool {
    const LONGEST: usize = 120;
    let starts_well = word.starts_with(|first: char| first.is_ascii_lowercase() || "![".contains(first));
    let is_code = !word.contains('[') && word.contains(['=', '(', ')', ',']);
    starts_well && !is_code && word.len() <= LONGEST
}
