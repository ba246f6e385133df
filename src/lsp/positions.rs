//! Between offsets and the editor's positions.

use gen_lsp_types::{Position, Range, TextEdit};

use crate::source::{Source, Span, Unit};

/// Converts with the unit in which the editor has agreed to count columns.
#[derive(Clone, Copy)]
pub(super) struct Positions(pub Unit);

impl Positions {
    pub(super) fn position(self, source: &Source, offset: usize) -> Position {
        let (line, column) = source.position(offset, self.0);
        Position { line: line as u32, character: column as u32 }
    }

    pub(super) fn range(self, source: &Source, span: Span) -> Range {
        Range { start: self.position(source, span.start as usize), end: self.position(source, span.end as usize) }
    }

    /// A position past the end of its line or of the text is taken back to that end.
    pub(super) fn offset(self, source: &Source, position: Position) -> usize {
        source.offset(position.line as usize, position.character as usize, self.0)
    }

    /// A range that runs backwards is turned round.
    pub(super) fn span(self, source: &Source, range: Range) -> Span {
        let start = self.offset(source, range.start);
        let end = self.offset(source, range.end);
        source.span(start.min(end)..end.max(start))
    }

    pub(super) fn edit(self, source: &Source, span: Span, new_text: String) -> TextEdit {
        TextEdit { range: self.range(source, span), new_text }
    }
}
