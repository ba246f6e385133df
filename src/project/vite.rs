//! Finds the Vite configuration of a file, and keeps what it says until one of the project's files changes.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::{File, Files, Project, lock};
use crate::compile::Job;
use crate::compile::vite::{self, ViteOptions};

/// In the order in which Vite looks for them.
pub(crate) const VITE_CONFIGS: [&str; 6] =
    ["vite.config.js", "vite.config.mjs", "vite.config.ts", "vite.config.cjs", "vite.config.mts", "vite.config.cts"];

/// A configuration that Vite was asked to load.
#[derive(Default)]
pub(crate) struct ViteConfig {
    /// Empty if it could not be loaded.
    pub options: ViteOptions,
    /// The project's files that the options depend on.
    pub inputs: Vec<PathBuf>,
}

/// The configuration of the files in each folder.
#[derive(Default)]
struct ConfigFiles(Mutex<FxHashMap<PathBuf, Option<Arc<File>>>>);

/// By the path of the configuration. It is locked while Vite runs, so that Vite runs once.
#[derive(Default)]
struct LoadedConfigs(Mutex<FxHashMap<PathBuf, Arc<ViteConfig>>>);

impl Project {
    /// The configuration in the package of a file.
    pub(crate) fn vite_config_file(&self, path: &Path, files: &Files) -> Option<Arc<File>> {
        let folder = path.parent()?;
        let known = self.derived::<ConfigFiles>();
        if let Some(config) = lock(&known.0).get(folder) {
            return config.clone();
        }
        let found = self.package_of(path).and_then(|package| {
            let config = VITE_CONFIGS.iter().map(|name| package.join(name)).find(|config| files.exists(config))?;
            files.get_for_search(&config)
        });
        lock(&known.0).insert(folder.to_owned(), found.clone());
        found
    }

    /// Runs a configuration, or takes its result from the cache.
    pub(crate) fn load_vite_config(&self, config: &File, files: &Files) -> Arc<ViteConfig> {
        let load = |job: Job<'_>| {
            let inputs = RefCell::new(Vec::new());
            let open = |path: &Path| {
                inputs.borrow_mut().push(path.to_owned());
                (job.open)(path)
            };
            let options = vite::load(Job { open: &open, ..job }).unwrap_or_default();
            Arc::new(ViteConfig { options, inputs: inputs.into_inner() })
        };
        let loaded = self.derived::<LoadedConfigs>();
        let mut loaded = lock(&loaded.0);
        loaded.entry(config.source.path.clone()).or_insert_with(|| self.ask_tool(&config.source, files, load)).clone()
    }
}
