//! Text that is pieced together from the user's files, and that remembers where each piece came from.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Derivation, Language, Origin, Place, Source, Span};
use crate::color::Color;

/// Stands for text that is known only at run time. It is a private-use character, so no language gives it a meaning.
pub(crate) const HOLE: char = '\u{f8f0}';

/// Builds a generated [`Source`] piece by piece, such as one rendering of a template.
#[derive(Clone, Default)]
pub(crate) struct Collage {
    text: String,
    pieces: Vec<Piece>,
}

impl Collage {
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Appends a range of a file as it is.
    pub(crate) fn copy(&mut self, from: &Arc<Source>, range: Range<usize>) {
        self.push(&from.text()[range.clone()], from, range, true);
    }

    /// Appends text that stands for a range of a file.
    pub(crate) fn write(&mut self, text: &str, from: &Arc<Source>, range: Range<usize>) {
        let is_verbatim = from.text().get(range.clone()) == Some(text);
        self.push(text, from, range, is_verbatim);
    }

    /// Appends a [`HOLE`] for a range of a file.
    pub(crate) fn hole(&mut self, from: &Arc<Source>, range: Range<usize>) {
        self.push(HOLE.encode_utf8(&mut [0; 4]), from, range, false);
    }

    fn push(&mut self, text: &str, from: &Arc<Source>, range: Range<usize>, is_verbatim: bool) {
        if !text.is_empty() {
            let place = Place { source: from.clone(), span: from.span(range) };
            self.pieces.push(Piece { start: self.text.len() as u32, place, is_verbatim });
            self.text.push_str(text);
        }
    }

    /// A source whose places lead back to the pieces. `path` is the file that it is made for.
    pub(crate) fn finish(self, path: PathBuf, language: Language) -> Source {
        Source::generated(path, language, self.text, Pieces(self.pieces))
    }
}

/// A run of the generated text that has one origin. It ends where the next piece starts.
#[derive(Clone, Debug)]
struct Piece {
    /// The offset into the generated text.
    start: u32,
    /// What the piece stands for.
    place: Place,
    /// Whether the piece is a copy of the text at `place`, so that offsets inside it carry over.
    is_verbatim: bool,
}

impl Piece {
    /// Where an offset into the generated text lies in the text that this verbatim piece was copied from.
    fn original_offset(&self, offset: u32) -> u32 {
        (self.place.span.start + offset - self.start).min(self.place.span.end)
    }
}

/// The origin of a finished [`Collage`]: its pieces, in order.
#[derive(Debug)]
struct Pieces(Vec<Piece>);

impl Pieces {
    fn at(&self, offset: u32) -> Option<&Piece> {
        self.0[..self.0.partition_point(|piece| piece.start <= offset)].last()
    }

    /// The text that a span was taken from, which may itself be generated, and the span in it.
    fn taken_from(&self, span: Span) -> Option<(&Arc<Source>, Span)> {
        let first = self.at(span.start)?;
        let last = self.at(span.end.saturating_sub(1).max(span.start))?;
        let mut written = first.place.span;
        if first.is_verbatim {
            written.start = first.original_offset(span.start);
            // What a template wrote in between is part of it, if the end follows in the same file.
            let end = if last.is_verbatim { last.original_offset(span.end) } else { last.place.span.end };
            if last.place.span.file == written.file && end >= written.start {
                written.end = end;
            }
        }
        Some((&first.place.source, written))
    }
}

impl Origin for Pieces {
    fn place(&self, _: &str, span: Span) -> Option<Place> {
        self.taken_from(span).map(|(source, span)| Place::new(source, span))
    }

    fn underlying(&self, span: Span) -> Option<Span> {
        self.taken_from(span).map(|(source, span)| source.underlying(span))
    }

    fn underlying_text(&self, span: Span) -> Option<&str> {
        self.taken_from(span).map(|(source, span)| source.underlying_text(span))
    }

    fn derivation(&self, _: &str, span: Span, color: Color) -> Option<Derivation> {
        self.taken_from(span).and_then(|(source, span)| source.derivation(span, color))
    }

    fn is_compiled(&self) -> bool {
        false
    }
}
