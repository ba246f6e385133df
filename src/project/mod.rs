//! Files in their projects: what is cached, which settings apply, and what loads what.

mod class_names;
mod compilations;
mod components;
mod definitions;
mod dependents;
mod directives;
mod entries;
mod file;
mod files;
mod input_map;
mod inputs;
mod loaded;
mod loader;
mod pages;
mod profiles;
mod resolver;
mod shared;
mod tailwind;
mod trouble;
mod workspace;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::markup::component::App;
use crate::settings::Settings;
use crate::source::{Language, discover, is_in_node_modules};
pub(crate) use class_names::ClassNames;
use compilations::Compilations;
pub(crate) use components::{Modules, identify};
pub(crate) use definitions::{Definition, Definitions};
pub(crate) use dependents::with_dependents;
pub(crate) use directives::Directives;
use entries::Importers;
pub(crate) use entries::is_partial;
pub(crate) use file::File;
pub(crate) use files::Files;
pub(crate) use input_map::{InputMap, map_comment};
pub(crate) use inputs::{Input, Inputs};
pub(crate) use loaded::Loaded;
pub(crate) use loader::Loader;
pub(crate) use pages::Page;
use pages::Templates;
pub(crate) use profiles::{InForce, declares_profiles, may_use_profiles};
use resolver::Resolver;
pub(crate) use shared::Shared;
pub(crate) use trouble::{NOT_CHECKED, trouble_finding};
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
    resolver: Resolver,
    compilations: Compilations,
    seen_classes: Mutex<FxHashSet<SmolStr>>,
    derived: Mutex<Arc<Derived>>,
}

/// What follows from the contents of a project's files, and is forgotten when one changes.
#[derive(Default)]
struct Derived {
    members: Cached<Vec<(PathBuf, Language)>>,
    around_templates: Cached<Vec<(PathBuf, Language)>>,
    shared: Cached<Shared>,
    profiles: Cached<Vec<profiles::ProfileRule>>,
    definitions: Mutex<Option<Arc<Definitions>>>,
    importers: Cached<Importers>,
    templates: Cached<Templates>,
    global_sheets: Cached<Vec<PathBuf>>,
    app: Cached<App>,
    tailwind_entries: Cached<Vec<(PathBuf, Option<PathBuf>)>>,
    tailwind_classes: Cached<Vec<SmolStr>>,
}

struct Cached<T>(OnceLock<Arc<T>>);

impl<T> Default for Cached<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> Cached<T> {
    /// No thread waits for another here, as `compute` may itself hand work to that one.
    fn get(&self, compute: impl FnOnce() -> T) -> Arc<T> {
        let value = self.0.get().cloned().unwrap_or_else(|| Arc::new(compute()));
        self.0.get_or_init(|| value).clone()
    }
}

/// The caches hold nothing that a panic could leave half-written.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Project {
    pub(crate) fn new(root: Option<PathBuf>, settings: Settings) -> Self {
        let (guests, found, resolver, compilations, derived) = Default::default();
        Self {
            root,
            settings,
            settings_file: None,
            settings_error: None,
            guests,
            found,
            resolver,
            compilations,
            seen_classes: Mutex::default(),
            derived,
        }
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

    fn derived(&self) -> Arc<Derived> {
        lock(&self.derived).clone()
    }

    /// The files under the root, or else those that were named.
    pub(crate) fn members(&self) -> Arc<Vec<(PathBuf, Language)>> {
        let guest = |path: &PathBuf| (path.clone(), Language::of(path).unwrap_or(Language::Css));
        self.derived()
            .members
            .get(|| self.found().iter().cloned().chain(lock(&self.guests).iter().map(guest)).collect())
    }

    /// The members, and in a project without a root also the files around a template, which it may include or link.
    fn members_around_templates(&self, files: &Files) -> Arc<Vec<(PathBuf, Language)>> {
        self.derived().around_templates.get(|| {
            let (mut all, guests) = (self.members().to_vec(), lock(&self.guests).clone());
            let templates = guests.iter().filter(|path| files.get(path).is_ok_and(|file| file.template().is_some()));
            let mut folders: Vec<_> = templates.filter_map(|path| path.parent()).collect();
            folders.sort();
            folders.dedup_by(|inner, outer| inner.starts_with(outer));
            all.extend(folders.into_iter().flat_map(|folder| discover(folder, &self.settings.excludes).files));
            all.sort_by(|a, b| a.0.cmp(&b.0));
            all.dedup();
            all
        })
    }

    pub(crate) fn importers(&self, files: &Files) -> Arc<Importers> {
        self.derived().importers.get(|| Importers::new(self, files))
    }

    pub(crate) fn templates(&self, files: &Files) -> Arc<Templates> {
        self.derived().templates.get(|| Templates::new(self, files))
    }

    fn global_sheets(&self, files: &Files) -> Arc<Vec<PathBuf>> {
        self.derived().global_sheets.get(|| self.find_global_sheets(files))
    }

    /// A file itself, or the CSS that it compiles to.
    pub(crate) fn css_of(&self, file: &Arc<File>, files: &Files) -> Option<Arc<File>> {
        if file.source.language.is_preprocessed() {
            self.preprocessed(file, None, files).css.clone().ok()
        } else {
            Some(file.clone())
        }
    }

    fn set_guests(&self, mut paths: Vec<PathBuf>) {
        // In a project with a root, what is named makes no difference.
        paths.retain(|_| self.root.is_none());
        if *lock(&self.guests) != paths {
            *lock(&self.guests) = paths;
            self.forget_contents();
        }
    }

    /// What the project's stylesheets agree on.
    pub(crate) fn shared(&self, files: &Files) -> Arc<Shared> {
        let is_entry = |path: &Path| !is_partial(path) && !self.importers(files).is_imported(path);
        let sharing = |(path, language): &(PathBuf, Language)| {
            let has_styles =
                matches!(language, Language::Css | Language::Component) || language.is_preprocessed() && is_entry(path);
            let css = self.css_of(&has_styles.then(|| files.get(path).ok())??, files)?;
            css.sheets().iter().any(|sheet| sheet.shares_anything()).then_some(css)
        };
        self.derived()
            .shared
            .get(|| Shared::new(self.members().par_iter().with_min_len(16).filter_map(sharing).collect()))
    }

    /// Where the project's stylesheets define each custom property.
    pub(crate) fn definitions(&self, files: &Files) -> Arc<Definitions> {
        let derived = self.derived();
        let mut definitions = lock(&derived.definitions);
        let compute = || {
            let members = self.members();
            let with_styles = members
                .iter()
                .filter(|(_, language)| matches!(language, Language::Css | Language::Component | Language::Html));
            Arc::new(Definitions::new(with_styles.filter_map(|(path, _)| files.get(path).ok())))
        };
        definitions.get_or_insert_with(compute).clone()
    }

    fn forget_contents(&self) {
        *lock(&self.derived) = Arc::default();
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
