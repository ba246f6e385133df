//! The text of a file, places in it, and the way back from generated text to what the user wrote.
//!
//! These are one file, as each needs the others: a [`Place`] is in a [`Source`], whose [`Origin`] gives places.

use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use encoding_rs::Encoding;
use smol_str::SmolStr;

use super::encoding::Decoded;
use super::lines::Lines;
use super::{Edit, Error, FileId, Language, Span, Unit, display_path, splice};
use crate::color::Color;

/// One version of the text of one file.
#[derive(Debug)]
pub(crate) struct Source {
    pub id: FileId,
    /// Absolute.
    pub path: PathBuf,
    pub language: Language,
    pub(super) decoded: Decoded,
    lines: OnceLock<Lines>,
    /// Set if the text is generated. Its path is then that of the file that it is made for.
    pub origin: Option<Box<dyn Origin>>,
}

impl Source {
    pub(super) fn new(path: PathBuf, language: Language, decoded: Decoded) -> Self {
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

/// A range in a file.
#[derive(Clone)]
pub struct Place {
    pub(crate) source: Arc<Source>,
    pub(crate) span: Span,
}

impl Place {
    /// The place of a span. In generated text, that is where the span was written, if anywhere.
    pub(crate) fn new(source: &Arc<Source>, span: Span) -> Self {
        let written = source.origin.as_ref().and_then(|origin| origin.place(source.text(), span));
        written.unwrap_or_else(|| Self { source: source.clone(), span })
    }

    /// The empty place at an offset. A finding about a whole file or style block is reported at its start.
    pub(crate) fn at(source: &Arc<Source>, offset: usize) -> Self {
        Self::new(source, source.span(offset..offset))
    }

    /// The file's absolute path.
    pub fn path(&self) -> &Path {
        &self.source.path
    }

    /// Byte offsets into the file as it was saved.
    pub fn bytes(&self) -> Range<usize> {
        self.source.file_offset(self.span.start as usize)..self.source.file_offset(self.span.end as usize)
    }

    /// The line and the column of the start, both from 1. Columns count characters.
    pub fn line_and_column(&self) -> (usize, usize) {
        let (line, column) = self.source.position(self.span.start as usize, Unit::Character);
        (line + 1, column + 1)
    }

    /// The text in the range.
    pub fn text(&self) -> &str {
        self.source.slice(self.span)
    }

    /// False for text that a tool made up, which stands in no file.
    pub(crate) fn is_written(&self) -> bool {
        self.source.origin.is_none()
    }

    /// Orders places by file, then by offset.
    pub(crate) fn order(&self) -> (&std::ffi::OsStr, u32, u32) {
        (self.path().as_os_str(), self.span.start, self.span.end)
    }
}

impl Hash for Place {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.span.hash(state);
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.line_and_column();
        write!(formatter, "{}:{line}:{column}", display_path(self.path()))
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Knows where the text of a generated [`Source`] came from.
pub(crate) trait Origin: Debug + Send + Sync {
    /// Where a span of the generated `text` was written, if anywhere.
    fn place(&self, text: &str, span: Span) -> Option<Place>;

    /// Whether a compiler made the text, so that one written place can give many different ones.
    fn is_compiled(&self) -> bool;

    /// The span in the text that this one was copied from, if it is pieced together from others.
    fn underlying(&self, _span: Span) -> Option<Span> {
        None
    }

    /// The text at the span that [`Self::underlying`] gives.
    fn underlying_text(&self, _span: Span) -> Option<&str> {
        None
    }

    /// What Tailwind offers, if it made the text.
    fn utilities(&self) -> Option<&Utilities> {
        None
    }

    /// How a preprocessor came by the `color` in a span.
    fn derivation(&self, _text: &str, _span: Span, _color: Color) -> Option<Derivation> {
        None
    }
}

/// The way from a color in compiled CSS back to the one that is written in Sass or Less.
#[derive(Clone)]
pub(crate) struct Derivation {
    /// The variables on the way, each with the place where it is set. The last place is `literal`.
    pub variables: Vec<(SmolStr, Place)>,
    /// The written color that the way ends at, and its value.
    pub literal: (Place, Color),
    /// False if functions such as `darken()` lie in between.
    pub is_unchanged: bool,
}

/// What a project's Tailwind offers.
#[derive(Debug, Default)]
pub(crate) struct Utilities {
    /// The theme's colors, by names such as `gray-500`.
    pub palette: Vec<(SmolStr, Color)>,
    /// Whether classes may start with `dark:`.
    pub has_dark_variant: bool,
    /// The plugins and imports that are not installed, so that their classes are unknown.
    pub skipped: Vec<String>,
    /// The files that it scans for classes, if it was asked and that is known. The last glob that matches decides.
    pub scanned: Option<Vec<SourceGlob>>,
}

/// Some files that Tailwind scans, or leaves out.
#[derive(Debug)]
#[cfg_attr(feature = "full", derive(serde::Deserialize, serde::Serialize), serde(rename_all = "camelCase"))]
pub(crate) struct SourceGlob {
    pub folder: PathBuf,
    /// As in a `.gitignore` in `folder`. If it is empty, all that lies at or under `folder` is meant.
    pub pattern: String,
    pub is_negated: bool,
}
