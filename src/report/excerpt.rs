//! Which part of a line to show for a place. A minified file may be one line of a megabyte.

use std::ops::Range;

use crate::source::Place;

/// How many bytes of a long line are shown on each side of a place.
const CONTEXT: usize = 48;
/// How many bytes of the place itself are shown.
const LONGEST_MARK: usize = 120;

/// Ranges of a source's text, within the first line of a place.
pub(super) struct Excerpt {
    pub shown: Range<usize>,
    /// The part of `shown` that belongs to the place.
    pub marked: Range<usize>,
}

impl Excerpt {
    pub(super) fn of(place: &Place) -> Self {
        let text = place.source.text();
        let span = place.span.range();
        let line = place.source.line_around(span.start);
        let start = span.start.min(line.end);
        let end = text.floor_char_boundary(span.end.min(line.end).min(start + LONGEST_MARK)).max(start);
        if line.len() <= LONGEST_MARK + CONTEXT {
            return Self { shown: line, marked: start..end };
        }
        let shown_start = text.ceil_char_boundary(start.saturating_sub(CONTEXT).max(line.start));
        let shown_end = text.floor_char_boundary((end + CONTEXT).min(line.end));
        Self { shown: shown_start..shown_end, marked: start..end }
    }
}
