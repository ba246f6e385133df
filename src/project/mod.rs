//! Which files, settings and imports belong together.
//!
//! A [`Workspace`] is all that one run or one editor session knows. It holds [`Files`], the cache of every [`File`]
//! that has been read, and one [`Project`] for each set of settings. It turns the paths of a command line into
//! [`Inputs`]. A project knows which files are its own, where an import leads, and which files a fix may edit.
//!
//! ```text
//! $ huelint check shop/src
//!
//! shop/huelint.toml          makes `shop` the root of a project
//! shop/src/app.scss          an input; its `@use "kit"` resolves to shop/node_modules/kit/_index.scss
//! shop/src/mail.pug          counted as not read
//! shop/tokens.css            no input, but a member of the project, whose tokens app.scss may use
//! shop/admin/huelint.toml    starts a nested project, whose files are no members of `shop`
//! ```

mod arguments;
mod caches;
mod directives;
mod extent;
mod file;
mod files;
mod input_map;
mod inputs;
mod manifests;
mod markdown;
mod naming;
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
pub(crate) use markdown::outside_code;
pub(crate) use provenance::Uneditable;
use resolver::Resolver;
pub(crate) use workspace::{Overrides, Workspace};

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
    named: Mutex<extent::Named>,
    /// The result of walking the root.
    found: OnceLock<Arc<Discovery>>,
    /// The result of [`Self::neighborhood`].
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
