//! Files in their projects: what is cached, which settings apply, and what loads what.

mod definitions;
mod dependents;
mod directives;
mod file;
mod files;
mod input_map;
mod inputs;
mod loader;
mod shared;
mod workspace;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rayon::prelude::*;

use crate::settings::Settings;
use crate::source::{Language, discover, is_in_node_modules};
pub(crate) use definitions::{Definition, Definitions};
pub(crate) use dependents::with_dependents;
pub(crate) use directives::Directives;
pub(crate) use file::File;
pub(crate) use files::Files;
pub(crate) use input_map::{InputMap, map_comment};
pub(crate) use inputs::{Input, Inputs};
pub(crate) use loader::{Loaded, Loader, resolve_import};
pub(crate) use shared::Shared;
pub(crate) use workspace::{Overrides, Workspace};

/// The files that share one set of settings and one set of design tokens.
pub(crate) struct Project {
    /// The folder of the settings file, else the git root. Without one, the files named are the project.
    pub root: Option<PathBuf>,
    pub settings: Settings,
    pub settings_file: Option<PathBuf>,
    /// Why the defaults stand in for that file.
    pub settings_error: Option<crate::error::Error>,
    /// Files that belong to it without being found in `root`: those named, and those open in an editor.
    guests: Mutex<Vec<PathBuf>>,
    found: OnceLock<Vec<(PathBuf, Language)>>,
    shared: Mutex<Option<Arc<Shared>>>,
    definitions: Mutex<Option<Arc<Definitions>>>,
}

/// The caches hold nothing that a panic could leave half-written.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Project {
    pub(crate) fn new(root: Option<PathBuf>, settings: Settings) -> Self {
        let (guests, found, shared, definitions) = Default::default();
        Self { root, settings, settings_file: None, settings_error: None, guests, found, shared, definitions }
    }

    /// Every file under the root, but for those of a project nested in it.
    pub(crate) fn found(&self) -> &[(PathBuf, Language)] {
        self.found.get_or_init(|| {
            let Some(root) = &self.root else { return Vec::new() };
            let mut found = discover(root, &self.settings.excludes);
            found.files.retain(|(path, _)| {
                !found.settings_folders.iter().any(|inner| inner != root && path.starts_with(inner))
            });
            found.files
        })
    }

    fn stylesheet_paths(&self) -> Vec<PathBuf> {
        let has_styles = |language: Language| matches!(language, Language::Css | Language::Component);
        let guests = lock(&self.guests).clone().into_iter().filter(|path| Language::of(path).is_none_or(has_styles));
        self.found()
            .iter()
            .filter(|(_, language)| has_styles(*language))
            .map(|(path, _)| path.clone())
            .chain(guests)
            .collect()
    }

    fn set_guests(&self, mut paths: Vec<PathBuf>) {
        // In a project with a root, what is named makes no difference.
        paths.retain(|_| self.root.is_none());
        if *lock(&self.guests) != paths {
            *lock(&self.guests) = paths;
            self.forget_contents();
        }
    }

    /// What the project's stylesheets agree on. Runs in parallel, so call it from outside any parallel work.
    pub(crate) fn shared(&self, files: &Files) -> Arc<Shared> {
        let has_page_rules = |file: &Arc<File>| file.sheets().iter().any(|sheet| sheet.shares_anything());
        let compute = || {
            let paths = self.stylesheet_paths();
            let sharing =
                paths.par_iter().with_min_len(16).filter_map(|path| files.get(path).ok().filter(has_page_rules));
            Arc::new(Shared::new(sharing.collect()))
        };
        lock(&self.shared).get_or_insert_with(compute).clone()
    }

    /// Where the project's stylesheets define each custom property.
    pub(crate) fn definitions(&self, files: &Files) -> Arc<Definitions> {
        let pages =
            || self.found().iter().filter(|(_, language)| *language == Language::Html).map(|(path, _)| path.clone());
        let compute = || {
            Arc::new(Definitions::new(
                self.stylesheet_paths().into_iter().chain(pages()).filter_map(|path| files.get(&path).ok()),
            ))
        };
        lock(&self.definitions).get_or_insert_with(compute).clone()
    }

    fn forget_contents(&self) {
        *lock(&self.shared) = None;
        *lock(&self.definitions) = None;
    }

    /// Whether `--fix` may edit a file: it really lies in the project, and not among its dependencies.
    pub(crate) fn owns(&self, path: &Path, named_folders: &[PathBuf]) -> bool {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let file = real(path);
        let lies_in = |folder: &PathBuf| file.starts_with(real(folder));
        let within =
            if self.root.is_some() { self.root.iter().any(lies_in) } else { named_folders.iter().any(lies_in) };
        within && !is_in_node_modules(&file) && !self.settings.excludes.cover(path, false)
    }
}
