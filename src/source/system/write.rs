//! Writes files so that a full disk, a kill or another program's edit loses nothing.
//!
//! The new contents go to a temporary file beside the target, which is then renamed. Permissions and extended
//! attributes stay, and a symbolic link keeps pointing at the file.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use atomic_write_file::AtomicWriteFile;

use super::signals::DeferredSignals;
use super::{CHANGED_SINCE_READ, Replacement, replacement_error};
use crate::source::Error;

/// Writes a file that can be made again, and so does not wait for the disk.
pub(super) fn write_output(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        // A device such as /dev/null is written to, never replaced.
        return std::fs::write(path, bytes);
    }
    let target = behind_links(path);
    let folder = target.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    with_retries(|| {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut temporary = builder.prefix(".huelint-").suffix(".tmp").tempfile_in(folder)?;
        if target.exists() {
            copy_attributes(&target, temporary.as_file())?;
        }
        temporary.write_all(bytes)?;
        temporary.persist(&target)?;
        Ok(())
    })
}

/// Nothing is renamed until every new file is on the disk. If a rename then fails, the earlier ones are undone.
pub(super) fn replace_all(replacements: &[Replacement<'_>]) -> Result<(), Error> {
    let failure = |path: &Path, cause: io::Error| replacement_error(replacements, path, &cause);
    let mut prepared = Vec::new();
    for replacement in replacements {
        prepared.push(prepare(replacement.path, replacement.new).map_err(|cause| failure(replacement.path, cause))?);
    }
    for replacement in replacements {
        ensure_unchanged(replacement).map_err(|cause| failure(replacement.path, cause))?;
    }

    let _signals = DeferredSignals::start();
    for (index, (file, replacement)) in prepared.into_iter().zip(replacements).enumerate() {
        // A second try can wait for a file that another program holds, and gives the error to report.
        let Err(cause) = file.commit().or_else(|_| overwrite(replacement.path, replacement.new)) else { continue };
        for done in &replacements[..index] {
            overwrite(done.path, done.old).map_err(|cause| {
                Error::at(done.path, format_args!("was changed, and cannot be restored after a failure: {cause}"))
            })?;
        }
        return Err(failure(replacement.path, cause));
    }
    Ok(())
}

/// Writes the new contents to a temporary file.
/// On Linux the temporary file has no name until it is committed, so even a kill leaves nothing behind.
fn prepare(path: &Path, bytes: &[u8]) -> io::Result<AtomicWriteFile> {
    let target = behind_links(path);
    let mut file = AtomicWriteFile::open(&target)?;
    copy_attributes(&target, file.as_file())?;
    file.write_all(bytes)?;
    file.sync_all()?;
    Ok(file)
}

fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    with_retries(|| prepare(path, bytes)?.commit())
}

fn ensure_unchanged(replacement: &Replacement<'_>) -> io::Result<()> {
    if std::fs::read(replacement.path)? == replacement.old {
        return Ok(());
    }
    Err(io::Error::other(CHANGED_SINCE_READ))
}

/// Waits until no other huelint process holds the lock for a path. It is held until the result is dropped.
pub(crate) fn lock_for_update(path: &Path) -> Result<File, Error> {
    let name = format!("huelint-{:016x}.lock", xxhash_rust::xxh3::xxh3_64(path.as_os_str().as_encoded_bytes()));
    let take = || {
        let file = File::options().create(true).append(true).open(std::env::temp_dir().join(&name))?;
        file.lock()?;
        Ok(file)
    };
    take().map_err(|cause: io::Error| Error::at(path, format_args!("cannot lock it for an update: {cause}")))
}

/// The file that a path leads to, also through a link whose target does not exist yet.
fn behind_links(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    match path.read_link() {
        Ok(target) => path.with_file_name("").join(target),
        Err(_) => path.to_owned(),
    }
}

/// Gives a new file the owner, permissions and extended attributes of the one that it replaces.
fn copy_attributes(from: &Path, to: &File) -> io::Result<()> {
    let metadata = from.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        use xattr::FileExt;

        // Only root may give a file away or set some attributes. Others lose those, as after any editor's save.
        let _ = fchown(to, Some(metadata.uid()), Some(metadata.gid()));
        for name in xattr::list(from).into_iter().flatten() {
            if let Ok(Some(value)) = xattr::get(from, &name) {
                let _ = to.set_xattr(&name, &value);
            }
        }
    }
    to.set_permissions(metadata.permissions())
}

/// On Windows, a virus scanner holds a new file for a moment, and a rename is denied meanwhile.
fn with_retries(mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const PAUSES_MS: [u64; 5] = [10, 30, 100, 300, 600];
    for pause in PAUSES_MS {
        match attempt() {
            Err(error) if cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied => {
                std::thread::sleep(Duration::from_millis(pause));
            }
            outcome => return outcome,
        }
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_file_is_replaced_if_one_changed_since_it_was_read() {
        let folder = tempfile::tempdir().unwrap();
        let (first, second) = (folder.path().join("a.css"), folder.path().join("b.css"));
        std::fs::write(&first, "older").unwrap();
        std::fs::write(&second, "newer").unwrap();
        let replacements = [&first, &second].map(|path| Replacement { path, old: b"older", new: b"fixed" });
        let error = replace_all(&replacements).unwrap_err();
        assert!(error.to_string().contains("changed since it was read"));
        assert_eq!(std::fs::read(&first).unwrap(), b"older");
        assert_eq!(std::fs::read(&second).unwrap(), b"newer");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[cfg(unix)]
    #[test]
    fn extended_attributes_stay() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.css");
        std::fs::write(&path, "older").unwrap();
        if xattr::set(&path, "user.tag", b"red").is_err() {
            eprintln!("skipped: this file system has no extended attributes");
            return;
        }
        replace_all(&[Replacement { path: &path, old: b"older", new: b"fixed" }]).unwrap();
        assert_eq!(xattr::get(&path, "user.tag").unwrap().unwrap(), b"red");
    }
}
