//! The search for the applications in a project: what it has found, and the questions that each framework asks of it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::AppFiles;
use super::model::{AppFile, AppFileId, AppShell, EntryPoint, ShellId};
use crate::markup::component::lower::FileKind;
use crate::markup::component::table::Table;

/// A search in progress.
pub(super) struct Survey<'a> {
    pub files: &'a AppFiles<'a>,
    /// The HTML files that are the markup of Angular components.
    pub templates: &'a FxHashSet<AppFileId>,
    pub shells: Table<ShellId, AppShell>,
    pub entry_points: Vec<EntryPoint>,
    /// The scripts and components, by their folders and their names without the extension.
    code_files: FxHashMap<(&'a OsStr, &'a str), AppFileId>,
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
pub(crate) struct FoundApps {
    pub shells: Table<ShellId, AppShell>,
    pub(super) entry_points: Vec<EntryPoint>,
    shell_by_folder: FxHashMap<PathBuf, ShellId>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(files: &'a AppFiles<'a>, templates: &'a FxHashSet<AppFileId>) -> Self {
        let mut code_files = FxHashMap::default();
        for id in files.listed().filter(|&id| !matches!(files[id].module.kind, FileKind::Html | FileKind::Json)) {
            let path = &files[id].path;
            let known = code_files.entry((path.parent().unwrap_or(path).as_os_str(), stem(path))).or_insert(id);
            // SvelteKit has a `+layout.ts` beside the `+layout.svelte`.
            if !files[*known].module.may_hold_markup {
                *known = id;
            }
        }
        let shell_by_folder = FxHashMap::default();
        Self { files, templates, shells: Table::default(), entry_points: Vec::new(), code_files, shell_by_folder }
    }

    pub(super) fn file(&self, id: AppFileId) -> &'a AppFile {
        &self.files[id]
    }

    /// The script or component with a name in a folder, whatever its extension.
    pub(super) fn find(&self, folder: &Path, name: &str) -> Option<AppFileId> {
        self.code_files.get(&(folder.as_os_str(), name)).copied()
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

    /// The application in the nearest folder around a path, among those that have been found so far.
    pub(super) fn shell_around(&self, path: &Path) -> Option<ShellId> {
        path.ancestors().find_map(|folder| self.shell_by_folder.get(folder).copied())
    }

    pub(super) fn finish(self) -> FoundApps {
        let shell_by_folder = self.shell_by_folder.into_iter().map(|(folder, id)| (folder.to_owned(), id)).collect();
        FoundApps { shells: self.shells, entry_points: self.entry_points, shell_by_folder }
    }
}

impl FoundApps {
    /// The application in the nearest folder around a file.
    pub(super) fn shell_around(&self, path: &Path) -> Option<ShellId> {
        path.ancestors().find_map(|folder| self.shell_by_folder.get(folder).copied())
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
