//! Files and their text: finding, decoding and writing them, and naming places in them.
//!
//! A [`System`] is the only way to the disk. [`Search`] finds the files in a folder, and [`Language`] says what each is
//! read as. A [`Source`] holds one version of a file as UTF-8, and a [`Span`] is a range of that text. Text that a
//! compiler made has an [`Origin`], which leads back to what the user wrote, so a [`Place`] is always in a real file
//! if there is one.
//!
//! ```text
//! a.scss on disk, in UTF-16       $ink: #999; a { color: $ink }
//! Source::read                    the same text in UTF-8, with a new FileId
//! Source::generated, by Sass      a { color: #999 }
//! Place::new(css, span of #999)   the range in a.scss that it was compiled from
//! Source::edited_bytes            a.scss with a fix, in UTF-16 again
//! ```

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
mod read;
mod span;
mod system;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::OnceLock;

use encoding_rs::Encoding;

use crate::color::Color;
pub(crate) use collage::{Collage, HOLE};
pub(crate) use discover::{Discovery, Excludes, SETTINGS_FILE, Search};
use encoding::Decoded;
pub use error::Error;
pub(crate) use error::{closest, suggest};
pub(crate) use fingerprint::Fingerprint;
pub(crate) use font_services::{holds_only_fonts, is_font_service};
pub(crate) use git::{ChangeKind, Repository, owning_repository, repository_path, repository_root};
pub(crate) use ignore_rules::{git_attribute, is_ignored};
pub(crate) use language::{Format, Language, is_css_module, is_other_template};
pub(crate) use limits::{Limit, STACK_BYTES};
use lines::Lines;
pub(crate) use lines::Unit;
pub(crate) use mappings::{Mapping, decode_mappings};
pub(crate) use origin::{Derivation, Origin, Utilities};
pub(crate) use paths::{
    Address, Link, absolute, display_path, file_url, is_in_node_modules, path_of_url, percent_decode, relative_path,
    url_path,
};
pub use place::Place;
pub(crate) use profiles::{open_press, open_profile};
pub(crate) use read::{decode_text, read_bounded, read_bytes, read_optional_text, read_text};
pub(crate) use span::{Edit, FileId, Span, splice};
#[cfg(test)]
pub use system::Memory;
pub(crate) use system::Staged;
pub use system::{Descend, Entry, FileKind, Lookup, Metadata, Os, Recording, Replacement, System};

/// One version of the text of one file.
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
        Self { id: FileId::fresh(), path, language, decoded, lines: OnceLock::new(), origin: None }
    }

    pub(crate) fn from_text(path: PathBuf, language: Language, text: String) -> Self {
        Self::new(path, language, Decoded::from_text(text))
    }

    /// Text that a compiler or a renderer made for the file at `path`.
    pub(crate) fn generated(path: PathBuf, language: Language, text: String, origin: impl Origin + 'static) -> Self {
        Self { origin: Some(Box::new(origin)), ..Self::new(path, language, Decoded::verbatim(text)) }
    }

    /// Whether a compiler made the text, so that one written place can give many different ones.
    pub(crate) fn is_compiled(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.is_compiled())
    }

    /// What Tailwind offers, if it made the text.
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

    /// How a preprocessor came by the `color` in a span, if one made the text.
    pub(crate) fn derivation(&self, span: Span, color: Color) -> Option<Derivation> {
        self.origin.as_ref()?.derivation(self.text(), span, color)
    }

    pub(crate) fn from_bytes(path: PathBuf, language: Language, bytes: Vec<u8>) -> Result<Self, Error> {
        let decoded = Decoded::from_bytes(bytes, language, None).map_err(|cause| Error::at(&path, cause))?;
        Ok(Self::new(path, language, decoded))
    }

    /// This file with sorted, disjoint `edits` made, as if it had been saved and read again.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Self {
        let decoded = Decoded::from_bytes(self.edited_bytes(edits), self.language, Some(self.encoding()));
        // Bytes that were text could be refused only if the edits left little but control characters.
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

    /// The text in a span. Empty if the span does not fit this text.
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

    /// The decoded text with sorted, disjoint `edits` made.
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

    /// Whether the file starts with a byte-order mark in UTF-8. The decoded text never does.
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
