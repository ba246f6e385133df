//! The real disk and environment.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use walkdir::WalkDir;

use super::{Descend, Entry, FileKind, Metadata, Replacement, System, write};
use crate::source::Error;

/// The machine that huelint runs on.
pub struct Os;

fn kind_of(file_type: std::fs::FileType) -> FileKind {
    if file_type.is_file() {
        FileKind::File
    } else if file_type.is_dir() {
        FileKind::Folder
    } else if file_type.is_symlink() {
        FileKind::Link
    } else {
        FileKind::Special
    }
}

impl System for Os {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        std::fs::read(path)
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        // Most paths are no links, and then one call tells all.
        let own = path.symlink_metadata()?;
        let is_link = own.is_symlink();
        let metadata = if is_link { path.metadata()? } else { own };
        // Some file systems keep no times.
        let modified = metadata.modified().ok();
        Ok(Metadata { kind: kind_of(metadata.file_type()), size: metadata.len(), modified, is_link })
    }

    fn link_target(&self, path: &Path) -> Option<PathBuf> {
        // This fails for all that is not a link.
        path.read_link().ok()
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        // The standard library's result starts with `\\?\` on Windows, which users and Node.js do not expect.
        dunce::canonicalize(path)
    }

    fn walk(&self, folder: &Path, visit: &mut dyn FnMut(&Entry) -> Descend) -> Vec<Error> {
        let mut errors = Vec::new();
        let mut entries = WalkDir::new(folder).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            match entry {
                Ok(entry) => {
                    // The folder that was asked for is followed even if it is a link.
                    let kind = if entry.depth() == 0 { FileKind::Folder } else { kind_of(entry.file_type()) };
                    let descend = visit(&Entry { path: entry.into_path(), kind });
                    if kind == FileKind::Folder && descend == Descend::No {
                        entries.skip_current_dir();
                    }
                }
                Err(error) => {
                    let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
                    errors.push(Error::at(error.path().unwrap_or(folder), format_args!("cannot read: {cause}")));
                }
            }
        }
        errors
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        std::env::var_os(name)
    }

    fn variable_names(&self) -> Vec<OsString> {
        let mut names: Vec<_> = std::env::vars_os().map(|(name, _)| name).collect();
        names.sort();
        names
    }

    fn git(&self, folder: &Path, arguments: &[&str]) -> io::Result<Vec<u8>> {
        let mut command = Command::new("git");
        command.current_dir(folder).arg("--no-optional-locks").args(arguments).stdin(Stdio::null());
        // In a hook, Git may set these to paths that count from our working folder.
        for name in ["GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"] {
            if let Some(path) = self.variable(name) {
                command.env(name, std::path::absolute(path)?);
            }
        }
        let output = command.output()?;
        if output.status.success() {
            return Ok(output.stdout);
        }
        let message = String::from_utf8_lossy(&output.stderr);
        Err(io::Error::other(message.lines().next().unwrap_or("git failed").to_owned()))
    }

    fn global_ignore_file(&self) -> Option<PathBuf> {
        ignore::gitignore::gitconfig_excludes_path()
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        write::write_output(path, bytes).map_err(|cause| Error::at(path, format_args!("cannot write: {cause}")))
    }

    fn replace_all(&self, replacements: &[Replacement<'_>]) -> Result<(), Error> {
        write::replace_all(replacements)
    }
}
