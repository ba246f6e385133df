//! What the bundler of a stylesheet's package gives Sass and Less.

use std::path::Path;
use std::sync::Arc;

use serde_json::Value;

use super::context::LoadContext;
use crate::compile::Job;
use crate::project::{VITE_CONFIGS, ViteConfig};
use crate::source::Language;

/// Vite's options for Less. They can change a variable that has a value, so they are needed before any error.
pub(super) fn less_options(context: LoadContext<'_>, job: Job<'_>) -> Value {
    vite_config(context, job, "less").map_or(Value::Null, |config| config.options.less.clone())
}

/// What the bundler puts before each stylesheet of a language.
pub(super) fn prelude(context: LoadContext<'_>, job: Job<'_>, language: Language) -> Option<String> {
    let package = context.project.package_of(&job.source.path)?;
    let from_vite = || Some(vite_config(context, job, "css")?.options.prelude(language)?.to_owned());
    let prelude = from_vite().or_else(|| written_prelude(package, job))?;
    // Its paths count from the package.
    let in_package = |quote: char| format!("{quote}{}/", package.display());
    Some(prelude.replace("\"./", &in_package('"')).replace("'./", &in_package('\'')) + "\n")
}

/// The Vite configuration of a job's package. It is run only if its text has the `word`.
fn vite_config(context: LoadContext<'_>, job: Job<'_>, word: &str) -> Option<Arc<ViteConfig>> {
    let LoadContext { project, files } = context;
    let package = project.package_of(&job.source.path)?;
    // Asking through the job has the stylesheet compiled again when a file changes or appears.
    let source = VITE_CONFIGS.iter().find_map(|name| (job.open)(&package.join(name)))?;
    if !source.text().contains(word) {
        return None;
    }
    let config = project.load_vite_config(&*files.get_for_search(&source.path)?, files);
    for input in &config.inputs {
        (job.open)(input);
    }
    Some(config)
}

/// The prelude of any bundler whose configuration gives it as a plain string. Nothing is run.
fn written_prelude(package: &Path, job: Job<'_>) -> Option<String> {
    const BUNDLERS: [&str; 7] = ["vite", "nuxt", "astro", "svelte", "next", "vue", "webpack"];
    const CONFIG_EXTENSIONS: [&str; 5] = ["ts", "js", "mjs", "mts", "cjs"];
    for bundler in BUNDLERS {
        for extension in CONFIG_EXTENSIONS {
            if let Some(config) = (job.open)(&package.join(format!("{bundler}.config.{extension}")))
                && let Some(prelude) = prelude_in_config(config.text())
            {
                return Some(prelude);
            }
        }
    }
    None
}

/// Reads `additionalData: '@use "./theme";'`.
fn prelude_in_config(config: &str) -> Option<String> {
    let (_, after_key) = config.split_once("additionalData").or_else(|| config.split_once("prependData"))?;
    let value = after_key.trim_start_matches(['"', '\'']).trim_start().strip_prefix(':')?.trim_start();
    let quote = value.chars().next().filter(|quote| "\"'`".contains(*quote))?;
    let literal = value[1..].split(quote).next()?;
    if literal.contains("${") {
        return None;
    }
    Some(literal.replace("\\n", "\n"))
}
