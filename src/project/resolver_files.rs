//! Gives `oxc_resolver` our [`System`] as its file system.

use std::borrow::Cow;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxc_resolver::{FileMetadata, FileSystem, ResolveError};

use crate::source::{FileKind, Metadata, Os, System, decode_text};

/// The resolver takes `#` in a path for the start of a fragment, as in a folder `C#`. It gets this private-use
/// character instead.
const HASH: &str = "\u{f8f2}";

/// A path as the resolver is given it.
pub(super) fn escaped(path: &Path) -> PathBuf {
    match path.to_str() {
        Some(text) => text.replace('#', HASH).into(),
        None => path.to_owned(),
    }
}

/// A path from the resolver, as the disk has it.
pub(super) fn unescaped(path: &Path) -> Cow<'_, Path> {
    match path.to_str() {
        Some(text) if text.contains(HASH) => Cow::Owned(text.replace(HASH, "#").into()),
        _ => Cow::Borrowed(path),
    }
}

/// A system with escaped paths.
pub(super) struct ResolverFiles(pub Arc<dyn System>);

impl FileSystem for ResolverFiles {
    /// The trait demands this. It is never called, as each resolver is given its project's system.
    fn new() -> Self {
        Self(Arc::new(Os))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.read(&unescaped(path))
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        decode_text(self.read(path)?, path).map_err(io::Error::other)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let kind = self.0.metadata(&unescaped(path))?.kind;
        Ok(FileMetadata::new(kind == FileKind::File, kind == FileKind::Folder, false))
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        // A link that leads nowhere counts as absent, as it cannot be imported either.
        let Metadata { kind, is_link, .. } = self.0.metadata(&unescaped(path))?;
        Ok(FileMetadata::new(!is_link && kind == FileKind::File, !is_link && kind == FileKind::Folder, is_link))
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf, ResolveError> {
        let target = self.0.link_target(&unescaped(path)).ok_or(io::Error::from(io::ErrorKind::InvalidInput))?;
        Ok(escaped(&target))
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(escaped(&self.0.canonicalize(&unescaped(path))?))
    }
}
