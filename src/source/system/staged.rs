//! The files as the next commit would leave them, or as an earlier commit had them.
//!
//! Most files are the same in Git's index and in the working tree, and are read from the disk. So are ignored files,
//! such as installed packages, which a commit does not touch. Only the differences are kept here.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::{Descend, Entry, FileKind, Metadata, Replacement, System};
use crate::source::discover::SETTINGS_FILE;
use crate::source::git::{Change, ChangeKind, INDEX, Repository};
use crate::source::{Error, is_in_node_modules};

/// A system whose tracked files hold what is in Git's index, and which has no untracked files.
pub(crate) struct Staged {
    disk: Arc<dyn System>,
    /// The top folder of the repository.
    root: PathBuf,
    /// The commit that stands in for the index, or [`INDEX`].
    version: String,
    /// The files with unstaged changes, each with its staged contents once they have been asked for.
    unstaged: BTreeMap<PathBuf, OnceLock<Result<Vec<u8>, String>>>,
    /// The files and whole folders that Git neither tracks nor ignores.
    untracked: BTreeSet<PathBuf>,
}

impl Staged {
    /// `root` is the top folder of a repository.
    pub(crate) fn new(disk: Arc<dyn System>, root: &Path) -> Result<Self, Error> {
        let changes = Repository::new(&*disk, root).unstaged_changes()?;
        Self::with_changes(disk, root, INDEX, changes)
    }

    /// The files of a commit, under today's settings, so that changing those makes no finding new.
    pub(crate) fn at_commit(disk: Arc<dyn System>, root: &Path, commit: &str) -> Result<Self, Error> {
        let mut changes = Repository::new(&*disk, root).changes_since(commit)?;
        changes.retain(|change| !change.path.ends_with(SETTINGS_FILE));
        let mut system = Self::with_changes(disk, root, commit, changes)?;
        system.untracked.retain(|path| !path.ends_with(SETTINGS_FILE));
        Ok(system)
    }

    fn with_changes(disk: Arc<dyn System>, root: &Path, version: &str, changes: Vec<Change>) -> Result<Self, Error> {
        let repository = Repository::new(&*disk, root);
        let mut untracked: BTreeSet<_> = repository.untracked()?.into_iter().collect();
        // The tools that a check needs are installed there, whether or not someone has told Git to ignore them.
        untracked.retain(|path| !is_in_node_modules(path));
        let mut unstaged = BTreeMap::new();
        for change in changes {
            if change.kind == ChangeKind::Added {
                // `git add --intent-to-add` stages nothing.
                untracked.insert(change.path);
            } else {
                unstaged.insert(change.path, OnceLock::new());
            }
        }
        Ok(Self { disk, root: root.to_owned(), version: version.to_owned(), unstaged, untracked })
    }

    fn is_untracked(&self, path: &Path) -> bool {
        !self.untracked.is_empty()
            && path.ancestors().any(|above| self.untracked.contains(above))
            && !is_in_node_modules(path)
    }

    /// What the index holds for a file. `None` if the disk has the same.
    fn staged_contents(&self, path: &Path) -> Option<io::Result<&[u8]>> {
        let ask_git = || {
            Repository::new(&*self.disk, &self.root).contents_in(&self.version, path).map_err(|error| error.to_string())
        };
        match self.unstaged.get(path)?.get_or_init(ask_git) {
            Ok(bytes) => Some(Ok(bytes)),
            Err(message) => Some(Err(io::Error::other(message.clone()))),
        }
    }

    /// The staged files in a folder that the working tree lacks.
    fn deleted_in(&self, folder: &Path) -> impl Iterator<Item = &PathBuf> {
        let inside = self.unstaged.range(folder.to_owned()..).map(|(path, _)| path);
        inside.take_while(move |path| path.starts_with(folder)).filter(|path| !self.disk.exists(path))
    }

    /// The staged files in a folder that the working tree lacks, with the lacking folders that lead to them. Sorted.
    fn deleted_entries(&self, folder: &Path) -> impl Iterator<Item = Entry> {
        let mut entries = BTreeMap::new();
        for file in self.deleted_in(folder) {
            entries.insert(file.clone(), FileKind::File);
            for above in file.ancestors().skip(1).take_while(|above| !self.disk.exists(above)) {
                entries.insert(above.to_owned(), FileKind::Folder);
            }
        }
        entries.into_iter().map(|(path, kind)| Entry { path, kind })
    }
}

impl System for Staged {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if self.is_untracked(path) {
            return Err(io::ErrorKind::NotFound.into());
        }
        match self.staged_contents(path) {
            Some(contents) => contents.map(<[u8]>::to_vec),
            None => self.disk.read(path),
        }
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        if self.is_untracked(path) {
            return Err(io::ErrorKind::NotFound.into());
        }
        if let Some(contents) = self.staged_contents(path) {
            let is_link = self.link_target(path).is_some();
            return Ok(Metadata { kind: FileKind::File, size: contents?.len() as u64, modified: None, is_link });
        }
        let on_disk = self.disk.metadata(path);
        if on_disk.is_err() && self.deleted_in(path).next().is_some() {
            return Ok(Metadata { kind: FileKind::Folder, size: 0, modified: None, is_link: false });
        }
        on_disk
    }

    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        self.disk.link_target(path)
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        match self.disk.canonicalize(path) {
            Err(_) if self.exists(path) => Ok(path.to_owned()),
            outcome => outcome,
        }
    }

    fn walk(&self, folder: &Path, visit: &mut dyn FnMut(&Entry) -> Descend) -> Vec<Error> {
        // What the working tree lacks is merged in, in order.
        let mut missing = self.deleted_entries(folder).peekable();
        let mut skipped_folder: Option<PathBuf> = None;
        let mut offer = |entry: &Entry| {
            let is_skipped = skipped_folder.as_ref().is_some_and(|folder| entry.path.starts_with(folder));
            if is_skipped || self.untracked.contains(&entry.path) {
                return Descend::No;
            }
            let descend = visit(entry);
            if entry.kind == FileKind::Folder && descend == Descend::No {
                skipped_folder = Some(entry.path.clone());
            }
            descend
        };
        let mut errors = Vec::new();
        if self.disk.exists(folder) {
            errors = self.disk.walk(folder, &mut |entry| {
                while let Some(earlier) = missing.next_if(|next| next.path < entry.path) {
                    offer(&earlier);
                }
                offer(entry)
            });
        }
        for entry in missing {
            offer(&entry);
        }
        errors
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        self.disk.variable(name)
    }

    fn variable_names(&self) -> Vec<OsString> {
        self.disk.variable_names()
    }

    fn git(&self, folder: &Path, arguments: &[&str]) -> io::Result<Vec<u8>> {
        self.disk.git(folder, arguments)
    }

    fn global_ignore_file(&self) -> Option<PathBuf> {
        self.disk.global_ignore_file()
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        self.disk.write(path, bytes)
    }

    fn replace_all(&self, replacements: &[Replacement<'_>]) -> Result<(), Error> {
        if let Some(partly_staged) = replacements.iter().find(|one| self.unstaged.contains_key(one.path)) {
            let cause = "no file was changed, as this one has unstaged changes; stage or stash them first";
            return Err(Error::at(partly_staged.path, cause));
        }
        self.disk.replace_all(replacements)
    }

    fn paths_unlike_disk(&self) -> Vec<PathBuf> {
        self.unstaged.keys().chain(&self.untracked).cloned().collect()
    }
}
