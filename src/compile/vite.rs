//! What a Vite configuration says about imports, Sass and Less. The project's own `vite` loads it.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};

use super::job::Job;
use super::runner::{Runner, Tools, run_tool};
use crate::source::Language;

/// The options that bear on styles. All are empty for a configuration that does not load.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct ViteOptions {
    /// In the order in which they are tried.
    pub aliases: Vec<Alias>,
    /// Of Sass and of Less.
    pub load_paths: Vec<PathBuf>,
    /// Less's own options, such as `modifyVars`.
    pub less: Value,
    scss_prelude: Option<String>,
    sass_prelude: Option<String>,
    less_prelude: Option<String>,
}

/// One entry of `resolve.alias`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Alias {
    prefix: String,
    /// Whether only a slash may follow the prefix.
    is_whole_name: bool,
    replacement: String,
    /// Vite's root, from which a replacement such as `/src` counts.
    pub root: PathBuf,
}

impl Alias {
    /// What an import becomes, if the alias is for it.
    pub(crate) fn apply(&self, specifier: &str) -> Option<String> {
        let rest = specifier.strip_prefix(&self.prefix)?;
        if self.is_whole_name && !rest.is_empty() && !rest.starts_with('/') {
            return None;
        }
        Some(format!("{}{rest}", self.replacement))
    }
}

impl ViteOptions {
    /// The `additionalData` for a language.
    pub(crate) fn prelude(&self, language: Language) -> Option<&str> {
        match language {
            Language::Less => self.less_prelude.as_deref(),
            Language::Sass => self.sass_prelude.as_deref(),
            _ => self.scss_prelude.as_deref(),
        }
    }
}

/// Loads the configuration that is the job's source. `None` if Vite is not installed, or cannot or may not be run.
pub(crate) fn load(job: Job<'_>) -> Option<ViteOptions> {
    let tools = job.tools?;
    tools.find_package("vite", &job.source.path, job.system)?;
    // It gets a process of its own, as another tool may hold the shared one while it waits for an import.
    let runner = Runner::default();
    let job = Job { tools: Some(Tools { runner: &runner, ..tools }), ..job };
    run_tool(job, "vite", json!({})).ok()?.into_data()
}
