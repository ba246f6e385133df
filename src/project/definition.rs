//! What a project consists of. The other files here add what it can be asked.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use super::caches::Caches;
use crate::settings::Settings;
use crate::source::{Discovery, Error, System};

/// What was named on the command line, for a project without a root.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Named {
    /// Also those in the named folders.
    pub files: Vec<PathBuf>,
    /// The folders that were named.
    pub folders: Vec<PathBuf>,
    /// The folders of the files that were named by themselves.
    pub parents: Vec<PathBuf>,
}

/// The files that share one set of settings and one set of design tokens.
pub(crate) struct Project {
    /// The folder of the settings file, else the git root. Without one, the files named are the project.
    pub root: Option<PathBuf>,
    /// The root of the Git repository around `root`.
    pub repository: Option<PathBuf>,
    /// The repository's root, or else the folder of the outermost settings file. The projects under it may use each
    /// other's files.
    pub outermost_root: Option<PathBuf>,
    pub settings: Settings,
    pub settings_file: Option<PathBuf>,
    /// In an editor, why the default settings stand in for those of `settings_file`.
    pub settings_error: Option<Error>,
    /// In an editor, the only folders for whose files the project's tools may run.
    pub trusted_folders: Option<Vec<PathBuf>>,
    pub system: Arc<dyn System>,
    /// What the command line names. Only a project without a root has it.
    pub(super) named: Mutex<Named>,
    /// The result of walking the root.
    pub(super) found: OnceLock<Arc<Discovery>>,
    /// The result of [`Self::neighborhood`].
    pub(super) neighborhood: Mutex<Option<Arc<Discovery>>>,
    derived: Caches,
    lasting: Caches,
}

impl Project {
    pub(super) fn new(system: Arc<dyn System>, root: Option<PathBuf>, settings: Settings) -> Self {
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

    pub(super) fn forget_contents(&self) {
        self.derived.clear();
    }
}
