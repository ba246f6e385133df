//! The permission to run a project's tools, and the Node.js process that they share.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::node::Node;
use crate::compile::error::CompileError;
use crate::source::System;

/// The permission to run a project's tools, with the bounds that go with it.
#[derive(Clone, Copy)]
pub(crate) struct Tools<'a> {
    pub runner: &'a Runner,
    /// The root of the Git repository, above which no package is looked for.
    pub repository: Option<&'a Path>,
    /// Whether Less may run the JavaScript that a stylesheet has inline.
    pub less_javascript: bool,
}

impl Tools<'_> {
    /// The `node_modules` folders that a file may take packages from, the nearest first. They need not exist.
    pub(in crate::compile) fn package_folders(&self, file: &Path) -> impl Iterator<Item = PathBuf> {
        let top = self.search_top(file);
        let folders = file.ancestors().skip(1).take_while(move |above| top.is_none_or(|top| above.starts_with(top)));
        folders.map(|above| above.join("node_modules"))
    }

    /// The folder of a package that a file may use, if it is installed.
    pub(crate) fn find_package(&self, name: &str, file: &Path, system: &dyn System) -> Option<PathBuf> {
        self.package_folders(file).map(|folder| folder.join(name)).find(|package| system.is_folder(package))
    }

    /// The folder at which a search for a file's packages ends. There is none for a file outside the repository, which
    /// is where a linked `node_modules` may lead.
    pub(super) fn search_top(&self, file: &Path) -> Option<&Path> {
        self.repository.filter(|root| file.starts_with(root))
    }
}

/// The Node.js process of a run. It starts when it is first needed, and again after a breakdown.
#[derive(Default)]
pub(crate) struct Runner(Mutex<RunnerState>);

#[derive(Default)]
pub(super) struct RunnerState {
    pub node: Option<Node>,
    /// These are not tried again, as a tool that hangs would hang for each further stylesheet.
    pub breakdowns: BTreeMap<ToolInPackage, CompileError>,
}

/// A tool as one package of a repository has set it up.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ToolInPackage {
    pub tool: &'static str,
    /// The folder of the nearest `package.json`.
    pub package: Option<PathBuf>,
}

impl Runner {
    /// Held for a whole request, as the process answers one at a time.
    pub(super) fn lock(&self) -> MutexGuard<'_, RunnerState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Lets the tools that broke down try again, as a file has changed.
    pub(crate) fn forget_breakdowns(&self) {
        self.lock().breakdowns.clear();
    }
}
