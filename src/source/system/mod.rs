//! The only way to the disk, the environment and Git.
//!
//! Everything that a run reads goes through one [`System`]. [`Os`] is the real machine. [`Staged`] shows the same
//! machine as the next commit would leave it, which is all that `--staged` needs:
//!
//! ```text
//! working tree   a.css: "color: black"   Os.read("a.css")     -> "color: black"
//! Git's index    a.css: "color: silver"  Staged.read("a.css") -> "color: silver"
//! ```

mod os;
mod staged;
mod write;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::Error;
pub(crate) use os::Os;
pub(crate) use staged::Staged;

/// Files, environment variables and Git. All paths are absolute.
pub(crate) trait System: Send + Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Follows symbolic links.
    fn metadata(&self, path: &Path) -> io::Result<Metadata>;

    /// What a symbolic link holds, or `None` if the path is not a link.
    fn link_target(&self, path: &Path) -> Option<PathBuf>;

    /// The path without symbolic links, in the letter case that the disk has.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf>;

    /// Visits a folder and all that is in it, sorted by name, each folder before its contents.
    /// Links are listed and not followed. Returns the errors of the folders that could not be listed.
    fn walk(&self, folder: &Path, visit: &mut dyn FnMut(&Entry) -> Descend) -> Vec<Error>;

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

    fn exists(&self, path: &Path) -> bool {
        self.metadata(path).is_ok()
    }

    fn is_file(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|metadata| metadata.kind == FileKind::File)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|metadata| metadata.kind == FileKind::Folder)
    }

    /// `None` if nothing is at the path.
    fn stamp(&self, path: &Path) -> Option<Metadata> {
        self.metadata(path).ok()
    }
}

/// What kind of thing is at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    File,
    Folder,
    /// Only a walk reports links, as [`System::metadata`] follows them.
    Link,
    /// A device, a pipe or a socket.
    Special,
}

/// What is known of a file without reading it. If it is unchanged, the contents are taken to be unchanged too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Metadata {
    pub kind: FileKind,
    pub size: u64,
    pub modified: Option<SystemTime>,
}

/// One file, folder or link that a walk found.
pub(crate) struct Entry {
    pub path: PathBuf,
    pub kind: FileKind,
}

/// Whether a walk goes into the folder that it has just visited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Descend {
    Yes,
    No,
}

/// New contents for a file, to be written only if it still holds what was read from it.
pub(crate) struct Replacement<'a> {
    pub path: &'a Path,
    pub old: &'a [u8],
    pub new: &'a [u8],
}
