//! Reads files and streams, within the size limit.

use std::io::{self, Read};
use std::path::Path;

use encoding_rs::Encoding;

use super::encoding::Decoded;
use super::{Error, FileKind, Language, Limit, Metadata, Source, System};

impl Source {
    /// Reads a file whose `metadata` has just been asked for. `page_encoding` is that of the page that links it, for a
    /// stylesheet that declares none.
    pub(crate) fn read(
        system: &dyn System,
        path: &Path,
        metadata: io::Result<Metadata>,
        page_encoding: Option<&'static Encoding>,
    ) -> Result<Self, Error> {
        let language = Language::of(path).unwrap_or(Language::Unknown);
        // Findings quote their source, so a link named `a.css` must not get a private key printed.
        let is_link = metadata.as_ref().is_ok_and(|metadata| metadata.is_link);
        if language != Language::Unknown && is_link && leads_to_unknown_type(system, path) {
            return Err(Error::at(path, "is a link to a file of a type that huelint does not read"));
        }
        let decoded = read_regular_file(system, path, metadata).and_then(|bytes| {
            Decoded::from_bytes(bytes, language, page_encoding).map_err(|cause| Error::at(path, cause))
        });
        match decoded {
            Ok(decoded) => Ok(Self::new(path.to_owned(), language, decoded)),
            Err(_) if is_video(system, path) => Ok(Self::from_text(path.to_owned(), Language::Unknown, String::new())),
            Err(error) => Err(error),
        }
    }
}

fn leads_to_unknown_type(system: &dyn System, link: &Path) -> bool {
    system.canonicalize(link).is_ok_and(|target| Language::of(&target).is_none())
}

/// Whether a file that could not be read as TypeScript is an MPEG transport stream, which has the same extensions.
/// False if that cannot be told, so that the caller's own error stands.
fn is_video(system: &dyn System, path: &Path) -> bool {
    // Each packet starts with this byte. In `.mts`, a time code of four bytes comes before it.
    const SYNC_BYTE: u8 = 0x47;
    let has_extension =
        path.extension().is_some_and(|own| own.eq_ignore_ascii_case("ts") || own.eq_ignore_ascii_case("mts"));
    if !has_extension || !system.is_file(path) {
        return false;
    }
    if system.stamp(path).is_some_and(|metadata| metadata.size > Limit::FileSize.max() as u64) {
        return true;
    }
    system.read(path).is_ok_and(|bytes| bytes.first() == Some(&SYNC_BYTE) || bytes.get(4) == Some(&SYNC_BYTE))
}

/// Reads a regular file of bounded size. A pipe or a device could block for ever.
pub(crate) fn read_bytes(system: &dyn System, path: &Path) -> Result<Vec<u8>, Error> {
    read_regular_file(system, path, system.metadata(path))
}

fn read_regular_file(system: &dyn System, path: &Path, metadata: io::Result<Metadata>) -> Result<Vec<u8>, Error> {
    let unreadable = |cause| Error::at(path, format_args!("cannot read: {cause}"));
    let metadata = metadata.map_err(unreadable)?;
    if metadata.kind != FileKind::File {
        return Err(Error::at(path, "not a regular file; to read from a pipe, name `-` and use standard input"));
    }
    let size = usize::try_from(metadata.size).unwrap_or(usize::MAX);
    Limit::FileSize.check(size).map_err(|limit| Error::at(path, limit))?;
    system.read(path).map_err(unreadable)
}

/// Reads a stream, such as standard input, up to the size limit. Errors call the stream `name`.
pub(crate) fn read_bounded(input: impl Read, name: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut bounded = input.take(Limit::FileSize.max() as u64 + 1);
    bounded.read_to_end(&mut bytes).map_err(|cause| Error::at(name, format_args!("cannot read: {cause}")))?;
    Limit::FileSize.check(bytes.len()).map_err(|limit| Error::at(name, limit))?;
    Ok(bytes)
}

/// Reads a settings, baseline or map file: UTF-8, or whatever its byte-order mark says.
pub(crate) fn read_text(system: &dyn System, path: &Path) -> Result<String, Error> {
    decode_text(read_bytes(system, path)?, path)
}

/// Reads a file that most folders lack, such as `.gitignore`. One that cannot be read counts as absent, as for Git.
pub(crate) fn read_optional_text(system: &dyn System, path: &Path) -> Option<String> {
    read_text(system, path).ok()
}

/// Decodes bytes that have been read from `path`: UTF-8, or whatever their byte-order mark says.
pub(crate) fn decode_text(bytes: Vec<u8>, path: &Path) -> Result<String, Error> {
    let decoded = Decoded::from_bytes(bytes, Language::Unknown, None).map_err(|cause| Error::at(path, cause))?;
    Ok(decoded.text)
}
