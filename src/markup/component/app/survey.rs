//! The search for the applications in a project: what it has found, and the questions that each framework asks of it.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::model::{App, AppFile, AppFileId, AppShell, EntryPoint, Library, ShellId};
use crate::markup::component::lower::FileKind;
use crate::markup::component::table::Table;

/// A search in progress.
pub(super) struct Survey<'a> {
    pub app: &'a App,
    pub library: &'a dyn Library,
    pub shells: Table<ShellId, AppShell>,
    pub entry_points: Vec<EntryPoint>,
    /// The scripts and components, by their paths without the extension.
    code_files: FxHashMap<PathBuf, AppFileId>,
    /// The first application that was found in each folder.
    shell_by_folder: FxHashMap<&'a Path, ShellId>,
}

/// A file's place in an application, if a framework takes it for a page.
pub(super) struct PagePlacement {
    /// The outermost comes first.
    pub layouts: Vec<AppFileId>,
    pub shell: ShellId,
}

/// The result of a search.
pub(super) struct FoundApps {
    shells: Table<ShellId, AppShell>,
    entry_points: Vec<EntryPoint>,
    /// For each file, the application in the nearest folder around it.
    nearest_shell: Table<AppFileId, Option<ShellId>>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(app: &'a App, library: &'a dyn Library) -> Self {
        let mut code_files = FxHashMap::default();
        for (id, file) in app.files.entries() {
            if !matches!(file.module.kind, FileKind::Html | FileKind::Json) {
                code_files.insert(file.path.with_extension(""), id);
            }
        }
        let shell_by_folder = FxHashMap::default();
        Self { app, library, shells: Table::default(), entry_points: Vec::new(), code_files, shell_by_folder }
    }

    pub(super) fn file(&self, id: AppFileId) -> &'a AppFile {
        &self.app.files[id]
    }

    /// The script or component with a name in a folder, whatever its extension.
    pub(super) fn find(&self, folder: &Path, name: &str) -> Option<AppFileId> {
        self.code_files.get(&folder.join(name)).copied()
    }

    /// The files with some names in each folder from `top` down to that of `page`.
    pub(super) fn layouts(&self, top: &Path, page: &Path, names: &[&str]) -> Vec<AppFileId> {
        let folders: Vec<&Path> = page.ancestors().skip(1).take_while(|folder| folder.starts_with(top)).collect();
        let mut layouts = Vec::new();
        for folder in folders.into_iter().rev() {
            layouts.extend(names.iter().filter_map(|name| self.find(folder, name)));
        }
        layouts
    }

    /// Adds an application whose files lie in a folder.
    pub(super) fn add_shell(&mut self, folder: &'a Path, shell: AppShell) -> ShellId {
        let id = self.shells.push(shell);
        self.shell_by_folder.entry(folder).or_insert(id);
        id
    }

    /// The application in a folder. If there is none yet, `shell` becomes it.
    pub(super) fn find_or_add_shell(&mut self, folder: &'a Path, shell: AppShell) -> ShellId {
        match self.shell_by_folder.get(folder) {
            Some(&id) => id,
            None => self.add_shell(folder, shell),
        }
    }

    pub(super) fn finish(self) -> FoundApps {
        let nearest_shell = self
            .app
            .files
            .map(|file| file.path.ancestors().find_map(|folder| self.shell_by_folder.get(folder).copied()));
        FoundApps { shells: self.shells, entry_points: self.entry_points, nearest_shell }
    }
}

impl App {
    /// Keeps what a search has found, and gives each file the shell of its application.
    pub(super) fn assign_shells(&mut self, found: FoundApps) {
        self.shells = found.shells;
        self.entry_points = found.entry_points;
        for file in self.files.ids() {
            self.files[file].shell = found.nearest_shell[file];
        }
        // A library of a monorepo lies in the application that uses it.
        for &file in self.order.iter().rev() {
            if self.files[file].shell.is_none() {
                self.files[file].shell = self.files[file].users.iter().find_map(|&user| self.files[user].shell);
            }
        }
    }
}

/// A file's name without its extension.
pub(super) fn stem(path: &Path) -> &str {
    path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

pub(super) fn is_named(folder: &Path, name: &str) -> bool {
    folder.file_name().is_some_and(|own| own == name)
}

/// Whether a file or a folder lies directly in a folder named `src`.
pub(super) fn is_in_src(path: &Path) -> bool {
    path.parent().is_some_and(|folder| is_named(folder, "src"))
}

/// The folder of the project that a folder such as `app` or `src/app` lies in.
pub(super) fn project_folder(folder: &Path) -> &Path {
    let parent = folder.parent().unwrap_or(folder);
    if is_named(parent, "src") { parent.parent().unwrap_or(parent) } else { parent }
}
