//! What a system can be asked, and its answers.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::source::Error;

/// Files, environment variables and Git. All paths are absolute.
pub trait System: Send + Sync {
    /// The bytes of a file, however large it is.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The kind, size and time of what a path leads to, through symbolic links.
    fn metadata(&self, path: &Path) -> io::Result<Metadata>;

    /// What a symbolic link holds, or `None` if the path is not a link.
    fn link_target(&self, path: &Path) -> Option<PathBuf>;

    /// The path without symbolic links, in the letter case that the disk has.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf>;

    /// Visits a folder and all that is in it, sorted by name, each folder before its contents.
    /// Links are listed and not followed. Returns the errors of the folders that could not be listed.
    fn walk(&self, folder: &Path, visit: &mut dyn FnMut(&Entry) -> Descend) -> Vec<Error>;

    /// The value of an environment variable.
    fn variable(&self, name: &str) -> Option<OsString>;

    /// The names of all environment variables, sorted.
    fn variable_names(&self) -> Vec<OsString>;

    /// Runs Git in a folder, and returns its standard output.
    fn git(&self, folder: &Path, arguments: &[&str]) -> io::Result<Vec<u8>>;

    /// The user's own ignore file, which Git applies to every repository.
    fn global_ignore_file(&self) -> Option<PathBuf>;

    /// Writes a file that can be made again, such as a build output. A reader never sees half of it.
    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Error>;

    /// Replaces files that cannot be made again: all of them, or none.
    fn replace_all(&self, replacements: &[Replacement<'_>]) -> Result<(), Error>;

    /// The paths at which another process would see something else than this system shows.
    fn paths_unlike_disk(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Whether anything can be reached at a path.
    fn exists(&self, path: &Path) -> bool {
        self.metadata(path).is_ok()
    }

    /// Whether a regular file can be reached at a path.
    fn is_file(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|metadata| metadata.kind == FileKind::File)
    }

    /// Whether a folder can be reached at a path.
    fn is_folder(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|metadata| metadata.kind == FileKind::Folder)
    }

    /// The metadata to compare later, to tell whether a file has changed. `None` if nothing can be reached at the path.
    fn stamp(&self, path: &Path) -> Option<Metadata> {
        self.metadata(path).ok()
    }
}

/// What kind of thing is at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileKind {
    /// A regular file.
    File,
    /// A directory.
    Folder,
    /// A symbolic link. Only a walk reports links, as [`System::metadata`] follows them.
    Link,
    /// A device, a pipe or a socket.
    Special,
}

/// What is known of a file without reading it. If it is unchanged, the contents are taken to be unchanged too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Metadata {
    /// Never [`FileKind::Link`].
    pub kind: FileKind,
    /// In bytes.
    pub size: u64,
    /// `None` if the system keeps no times, as Git's index does not.
    pub modified: Option<SystemTime>,
    /// Whether the path itself is a symbolic link.
    pub is_link: bool,
}

/// One file, folder or link that a walk found.
pub struct Entry {
    /// Starts with the folder that is walked, as that was given.
    pub path: PathBuf,
    /// The walked folder itself is a [`FileKind::Folder`] even if it is a link.
    pub kind: FileKind,
}

/// Whether a walk goes into the folder that it has just visited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Descend {
    /// Visit the folder's contents next.
    Yes,
    /// Leave the folder's contents out.
    No,
}

/// New contents for a file, to be written only if it still holds what was read from it.
pub struct Replacement<'a> {
    /// The file, or a link to it.
    pub path: &'a Path,
    /// The bytes that were read.
    pub old: &'a [u8],
    /// The bytes to write.
    pub new: &'a [u8],
}

/// Why a [`Replacement`] is refused if the file no longer holds its old bytes.
pub(super) const CHANGED_SINCE_READ: &str = "the file changed since it was read; run the command again";

/// The error of [`System::replace_all`] when the file at `path` has kept all files from being replaced.
pub(super) fn replacement_error(replacements: &[Replacement<'_>], path: &Path, cause: &io::Error) -> Error {
    let outcome = if replacements.len() > 1 { "no file was changed" } else { "not replaced" };
    Error::at(path, format_args!("{outcome}: {cause}"))
}
