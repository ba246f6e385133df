//! Replacing files so that nothing is lost.

use std::io::{self, Write};
use std::path::Path;

use crate::error::Error;

/// Writes beside the file and renames, so that a full disk or a kill leaves the old file whole.
/// Permissions stay, and a symbolic link keeps pointing at the file.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, bytes, None).map_err(|cause| Error::at(path, format_args!("cannot write: {cause}")))
}

/// Like [`write_atomically`], but only if the file still holds what was `read` from it.
pub(crate) fn replace_unchanged(path: &Path, read: &[u8], bytes: &[u8]) -> Result<(), Error> {
    replace(path, bytes, Some(read)).map_err(|cause| Error::at(path, format_args!("not replaced: {cause}")))
}

fn replace(path: &Path, bytes: &[u8], expected: Option<&[u8]>) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device such as /dev/null is written to, never replaced.
        return std::fs::write(path, bytes);
    }
    let dangling = || path.read_link().map(|target| path.with_file_name("").join(target));
    let target = path.canonicalize().or_else(|_| dangling()).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut fresh = builder.prefix(".huelint-").suffix(".tmp").tempfile_in(folder)?;
    if let Some(metadata) = existing {
        if metadata.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away; for anyone else the new file is theirs, as after any editor's save.
            let _ = fchown(fresh.as_file(), Some(metadata.uid()), Some(metadata.gid()));
        }
        fresh.as_file().set_permissions(metadata.permissions())?;
    }
    fresh.as_file_mut().write_all(bytes)?;
    if let Some(expected) = expected {
        // Sources cannot be rebuilt, so they must be on the disk before the old ones go.
        fresh.as_file().sync_all()?;
        if std::fs::read(&target)? != expected {
            return Err(io::Error::other("the file changed since it was read; run the command again"));
        }
    }
    fresh.persist(&target).map(drop).map_err(|failure| failure.error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_since_it_was_read_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.css");
        std::fs::write(&path, "newer").unwrap();
        let error = replace_unchanged(&path, b"older", b"fixed").unwrap_err();
        assert!(error.to_string().contains("changed since it was read"));
        assert_eq!(std::fs::read(&path).unwrap(), b"newer");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
