//! Which files, settings and imports belong together.

mod caches;
mod directives;
mod extent;
mod file;
mod files;
mod input_map;
mod inputs;
mod packages;
mod provenance;
mod resolver;
mod resolver_files;
mod workspace;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use crate::settings::Settings;
use crate::source::{Discovery, Error, System};
use caches::Caches;
pub(crate) use caches::{Cached, lock};
pub(crate) use directives::Directives;
pub(crate) use file::{File, declares_profiles, may_use_profiles};
pub(crate) use files::Files;
pub(crate) use input_map::{InputMap, map_comment};
pub(crate) use inputs::{Input, Inputs, unknown_type};
pub(crate) use provenance::Uneditable;
use resolver::Resolver;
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
    pub settings_error: Option<Error>,
    /// In an editor, the only folders for whose files the project's tools may run.
    pub trusted_folders: Option<Vec<PathBuf>>,
    pub system: Arc<dyn System>,
    named: Mutex<extent::Named>,
    found: OnceLock<Arc<Discovery>>,
    neighborhood: Mutex<Option<Arc<Discovery>>>,
    resolver: Resolver,
    derived: Caches,
    lasting: Caches,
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
            derived: Caches::default(),
            lasting: Caches::default(),
        }
    }

    /// The cache of this type, which is emptied whenever one of the project's files changes.
    pub(crate) fn derived<T: Default + Send + Sync + 'static>(&self) -> Arc<T> {
        self.derived.get()
    }

    /// The cache of this type, which outlives changes to files, and so has to notice them itself.
    pub(crate) fn lasting<T: Default + Send + Sync + 'static>(&self) -> Arc<T> {
        self.lasting.get()
    }

    fn forget_contents(&self) {
        self.derived.clear();
    }
}
