//! Files: discovery, encodings, spans, lines and safe writing.

mod collage;
mod discover;
mod encoding;
mod error;
mod fingerprint;
mod font_services;
mod git;
mod ignore_rules;
mod language;
mod limits;
mod lines;
mod mappings;
mod origin;
mod paths;
mod place;
mod profiles;
mod system;

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use encoding_rs::Encoding;

use crate::color::Color;
pub(crate) use collage::{Collage, HOLE};
pub(crate) use discover::{Discovery, Excludes, SETTINGS_FILE, Search};
use encoding::Decoded;
pub use error::Error;
pub(crate) use error::{closest, suggest};
pub(crate) use fingerprint::Fingerprint;
pub(crate) use font_services::is_font_service;
pub(crate) use git::{ChangeKind, Repository, owning_repository, repository_root};
pub(crate) use ignore_rules::{git_attribute, is_ignored};
pub(crate) use language::{Language, is_css_module, is_other_template};
pub(crate) use limits::{Limit, STACK_BYTES};
use lines::Lines;
pub(crate) use lines::Unit;
pub(crate) use mappings::{Mapping, decode_mappings};
pub(crate) use origin::{Derivation, Origin, Utilities};
pub(crate) use paths::{
    Address, Link, absolute, display_path, file_url, is_in_node_modules, path_of_url, percent_decode, relative_path,
    repository_path, url_path,
};
pub use place::Place;
pub(crate) use profiles::{open_press, open_profile};
pub(crate) use system::{Descend, FileKind, Metadata, Os, Replacement, Staged, System};

/// Tells one version of one file from every other. Its order means nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FileId(u32);

/// A range of a source's decoded text. The default belongs to no file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub(crate) fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }

    /// Whether the two share any text, or touch.
    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.end && other.start <= self.end
    }

    /// From the start of this span to the end of `last`, if that follows in the same file.
    pub(crate) fn to(self, last: Self) -> Self {
        if self.file == last.file && self.start <= last.end { Self { end: last.end, ..self } } else { self }
    }
}

/// A replacement of a range of decoded text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// The text of one file.
#[derive(Debug)]
pub(crate) struct Source {
    pub id: FileId,
    /// Absolute.
    pub path: PathBuf,
    pub language: Language,
    decoded: Decoded,
    lines: OnceLock<Lines>,
    /// Set if the text is generated. Its path is then that of the file that it is made for.
    pub origin: Option<Box<dyn Origin>>,
}

impl Source {
    fn new(path: PathBuf, language: Language, decoded: Decoded) -> Self {
        static NEXT_ID: AtomicU32 = AtomicU32::new(1);
        Self {
            id: FileId(NEXT_ID.fetch_add(1, Ordering::Relaxed)),
            path,
            language,
            decoded,
            lines: OnceLock::new(),
            origin: None,
        }
    }

    pub(crate) fn from_text(path: PathBuf, language: Language, text: String) -> Self {
        Self::new(path, language, Decoded::from_text(text))
    }

    pub(crate) fn generated(path: PathBuf, language: Language, text: String, origin: impl Origin + 'static) -> Self {
        Self { origin: Some(Box::new(origin)), ..Self::new(path, language, Decoded::verbatim(text)) }
    }

    pub(crate) fn is_compiled(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.is_compiled())
    }

    /// Set if Tailwind made the text.
    pub(crate) fn utilities(&self) -> Option<&Utilities> {
        self.origin.as_ref()?.utilities()
    }

    /// A span in the text that this one is a rewritten copy of, or else itself.
    pub(crate) fn underlying(&self, span: Span) -> Span {
        self.origin.as_ref().and_then(|origin| origin.underlying(span)).unwrap_or(span)
    }

    /// The text at [`Self::underlying`]: a selector as it was before it was scoped, for example.
    pub(crate) fn underlying_text(&self, span: Span) -> &str {
        self.origin.as_ref().and_then(|origin| origin.underlying_text(span)).unwrap_or_else(|| self.slice(span))
    }

    pub(crate) fn derivation(&self, span: Span, color: Color) -> Option<Derivation> {
        self.origin.as_ref()?.derivation(self.text(), span, color)
    }

    pub(crate) fn from_bytes(path: PathBuf, language: Language, bytes: Vec<u8>) -> Result<Self, Error> {
        let decoded = Decoded::from_bytes(bytes, language, None).map_err(|cause| Error::at(&path, cause))?;
        Ok(Self::new(path, language, decoded))
    }

    /// Reads a file. `page_encoding` is that of the page that links it, for a stylesheet that declares none.
    pub(crate) fn read(
        system: &dyn System,
        path: &Path,
        page_encoding: Option<&'static Encoding>,
    ) -> Result<Self, Error> {
        let language = Language::of(path).unwrap_or(Language::Unknown);
        if language != Language::Unknown && links_to_unknown_type(system, path) {
            return Err(Error::at(path, "is a link to a file of a type that huelint does not read"));
        }
        let decoded = read_bytes(system, path).and_then(|bytes| {
            Decoded::from_bytes(bytes, language, page_encoding).map_err(|cause| Error::at(path, cause))
        });
        match decoded {
            Ok(decoded) => Ok(Self::new(path.to_owned(), language, decoded)),
            Err(_) if is_video(system, path) => Ok(Self::from_text(path.to_owned(), Language::Unknown, String::new())),
            Err(error) => Err(error),
        }
    }

    /// This file with sorted, disjoint `edits` made, as if it had been saved and read again.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Self {
        let decoded = Decoded::from_bytes(self.edited_bytes(edits), self.language, Some(self.encoding()));
        let decoded = decoded.unwrap_or_else(|_| Decoded::from_text(self.edited_text(edits)));
        Self::new(self.path.clone(), self.language, decoded)
    }

    pub(crate) fn encoding(&self) -> &'static Encoding {
        self.decoded.encoding
    }

    /// The first character that stands for bytes which are not valid in the file's encoding.
    pub(crate) fn first_malformed(&self) -> Option<Span> {
        let start = self.decoded.first_malformed?;
        Some(self.span(start..start + char::REPLACEMENT_CHARACTER.len_utf8()))
    }

    pub(crate) fn text(&self) -> &str {
        &self.decoded.text
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        self.text().get(span.range()).unwrap_or_default()
    }

    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.id, range)
    }

    /// The file as it was saved.
    pub(crate) fn bytes(&self) -> &[u8] {
        self.decoded.bytes()
    }

    /// Where an offset into the text lies in the file as it was saved.
    pub(crate) fn file_offset(&self, offset: usize) -> usize {
        self.decoded.file_offset(offset)
    }

    /// The file with sorted, disjoint `edits` made, in its own encoding; all other bytes stay.
    pub(crate) fn edited_bytes(&self, edits: &[Edit]) -> Vec<u8> {
        self.decoded.splice(edits)
    }

    pub(crate) fn edited_text(&self, edits: &[Edit]) -> String {
        splice(self.text(), edits)
    }

    fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(self.text()))
    }

    /// The line and column of an offset, both from 0.
    pub(crate) fn position(&self, offset: usize, unit: Unit) -> (usize, usize) {
        self.lines().position(self.text(), offset, unit)
    }

    pub(crate) fn has_utf8_mark(&self) -> bool {
        self.bytes().starts_with("\u{feff}".as_bytes())
    }

    /// Where an offset lies in the string that JavaScript has of this file, byte-order mark included.
    pub(crate) fn script_offset(&self, offset: usize) -> usize {
        usize::from(self.has_utf8_mark()) + self.lines().units_before(self.text(), offset, Unit::Utf16)
    }

    /// The offset of a line and column, both from 0, clamped to the line.
    pub(crate) fn offset(&self, line: usize, column: usize, unit: Unit) -> usize {
        self.lines().offset(self.text(), line, column, unit)
    }

    /// The line that holds an offset, without its line end.
    pub(crate) fn line_around(&self, offset: usize) -> Range<usize> {
        self.lines().range(self.text(), self.lines().line_of(offset))
    }
}

/// `text` with sorted, disjoint `edits` made.
pub(crate) fn splice(text: &str, edits: &[Edit]) -> String {
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for edit in edits {
        result.push_str(&text[done..edit.range.start]);
        result.push_str(&edit.text);
        done = edit.range.end;
    }
    result + &text[done..]
}

fn links_to_unknown_type(system: &dyn System, path: &Path) -> bool {
    system.link_target(path).is_some() && system.canonicalize(path).is_ok_and(|target| Language::of(&target).is_none())
}

/// Whether a file that could not be read as TypeScript is an MPEG transport stream, which has the same extensions.
fn is_video(system: &dyn System, path: &Path) -> bool {
    let has_extension =
        path.extension().is_some_and(|own| own.eq_ignore_ascii_case("ts") || own.eq_ignore_ascii_case("mts"));
    if !has_extension || !system.is_file(path) {
        return false;
    }
    let is_huge = system.metadata(path).is_ok_and(|metadata| metadata.size > Limit::FileSize.max() as u64);
    is_huge || system.read(path).is_ok_and(|bytes| bytes.first() == Some(&b'G') || bytes.get(4) == Some(&b'G'))
}

/// Reads a regular file of bounded size. A pipe or a device could block for ever.
pub(crate) fn read_bytes(system: &dyn System, path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |cause| Error::at(path, format_args!("cannot read: {cause}"));
    let metadata = system.metadata(path).map_err(unreadable)?;
    if metadata.kind != FileKind::File {
        return Err(Error::at(path, "not a regular file; to read from a pipe, name `-` and use standard input"));
    }
    let size = usize::try_from(metadata.size).unwrap_or(usize::MAX);
    Limit::FileSize.check(size).map_err(|limit| Error::at(path, limit))?;
    system.read(path).map_err(unreadable)
}

/// Reads a stream, such as standard input, up to the size limit.
pub(crate) fn read_bounded(input: impl Read, name: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = input.take(Limit::FileSize.max() as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|cause| Error::at(name, format_args!("cannot read: {cause}")))?;
    Limit::FileSize.check(bytes.len()).map_err(|limit| Error::at(name, limit))?;
    Ok(bytes)
}

/// Reads a settings, baseline or map file: UTF-8, or whatever its byte-order mark says.
pub(crate) fn read_text(system: &dyn System, path: &Path) -> Result<String, Error> {
    decode_text(read_bytes(system, path)?, path)
}

/// As [`read_text`], for bytes that have been read from `path`.
pub(crate) fn decode_text(bytes: Vec<u8>, path: &Path) -> Result<String, Error> {
    Ok(Decoded::from_bytes(bytes, Language::Unknown, None).map_err(|cause| Error::at(path, cause))?.text)
}
