//! Files in their projects: what is cached, which settings apply, and what loads what.

mod class_names;
mod compilations;
mod components;
mod constants;
mod dependents;
mod directives;
mod encodings;
mod entries;
mod extent;
mod file;
mod files;
mod input_map;
mod inputs;
mod loaded;
mod loader;
mod pages;
mod profiles;
mod provenance;
mod references;
mod resolver;
mod resolver_files;
mod shared;
mod tailwind;
mod trouble;
mod workspace;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::markup::component::App;
use crate::settings::Settings;
use crate::source::{Discovery, FileId, Language, Span, System};
pub(crate) use class_names::ClassNames;
use compilations::Compilations;
pub(crate) use components::{Modules, identify};
pub(crate) use constants::Constants;
use constants::DefinitionIndex;
pub(crate) use directives::Directives;
use entries::Importers;
pub(crate) use entries::is_partial;
pub(crate) use file::File;
pub(crate) use files::Files;
pub(crate) use input_map::{InputMap, map_comment};
pub(crate) use inputs::{Input, Inputs, unknown_type};
pub(crate) use loaded::Loaded;
pub(crate) use loader::Loader;
pub(crate) use pages::Page;
use pages::Templates;
pub(crate) use profiles::{InForce, declares_profiles, may_use_profiles};
pub(crate) use provenance::Uneditable;
use resolver::Resolver;
pub(crate) use shared::Needs;
use shared::Shared;
pub(crate) use trouble::trouble_finding;
pub(crate) use workspace::{Overrides, Workspace};

/// The files that share one set of settings and one set of design tokens.
pub(crate) struct Project {
    /// The folder of the settings file, else the git root. Without one, the files named are the project.
    pub root: Option<PathBuf>,
    /// The root of the Git repository around `root`.
    pub repository: Option<PathBuf>,
    /// That, or else the folder of the outermost settings file. The projects under it may use each other's files.
    pub outermost_root: Option<PathBuf>,
    pub settings: Settings,
    pub settings_file: Option<PathBuf>,
    /// Why the defaults stand in for that file.
    pub settings_error: Option<crate::error::Error>,
    /// In an editor, the only folders for whose files the project's tools may run.
    trusted_folders: Option<Vec<PathBuf>>,
    pub system: Arc<dyn System>,
    named: Mutex<extent::Named>,
    found: OnceLock<Arc<Discovery>>,
    neighborhood: Mutex<Option<Arc<Discovery>>>,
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
    shared_without_less: Cached<Shared>,
    profiles: Cached<Vec<profiles::ProfileRule>>,
    definition_index: Cached<DefinitionIndex>,
    folded_mixes: Mutex<FxHashMap<FileId, Arc<[Span]>>>,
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
    fn new(system: Arc<dyn System>, root: Option<PathBuf>, settings: Settings) -> Self {
        Self {
            root,
            repository: None,
            outermost_root: None,
            settings,
            settings_file: None,
            settings_error: None,
            trusted_folders: None,
            system,
            named: Mutex::default(),
            found: OnceLock::new(),
            neighborhood: Mutex::default(),
            resolver: Resolver::default(),
            compilations: Compilations::default(),
            seen_classes: Mutex::default(),
            derived: Mutex::default(),
        }
    }

    fn derived(&self) -> Arc<Derived> {
        lock(&self.derived).clone()
    }

    /// The members, and in a project without a root also the files around a template, which it may include or link.
    fn members_around_templates(&self, files: &Files) -> Arc<Vec<(PathBuf, Language)>> {
        self.derived().around_templates.get(|| {
            let (mut all, guests) = (self.members().to_vec(), lock(&self.named).files.clone());
            let templates = guests.iter().filter(|path| files.get(path).is_ok_and(|file| file.template().is_some()));
            let mut folders: Vec<_> = templates.filter_map(|path| path.parent()).collect();
            folders.sort();
            folders.dedup_by(|inner, outer| inner.starts_with(outer));
            all.extend(folders.into_iter().flat_map(|folder| self.discover(folder).files.clone()));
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

    fn definition_index(&self, files: &Files) -> Arc<DefinitionIndex> {
        self.derived().definition_index.get(|| DefinitionIndex::new(self, files))
    }

    fn forget_contents(&self) {
        *lock(&self.derived) = Arc::default();
    }
}
