//! Converts offsets between a text and its edited form.

use std::ops::Range;

use crate::source::Edit;

/// How a list of edits has moved the parts of a text.
pub(crate) struct Shifts {
    edits: Vec<PlacedEdit>,
}

/// Where one edit lies in each of the two texts.
struct PlacedEdit {
    original: Range<usize>,
    edited: Range<usize>,
}

impl Shifts {
    /// `edits` are sorted and disjoint.
    pub(crate) fn new(edits: &[Edit]) -> Self {
        let mut placed: Vec<PlacedEdit> = Vec::with_capacity(edits.len());
        for edit in edits {
            let start = match placed.last() {
                Some(previous) => previous.edited.end + edit.range.start - previous.original.end,
                None => edit.range.start,
            };
            placed.push(PlacedEdit { original: edit.range.clone(), edited: start..start + edit.text.len() });
        }
        Self { edits: placed }
    }

    /// An offset inside what was replaced goes to the start of the replacement.
    pub(crate) fn to_edited(&self, offset: usize) -> usize {
        let started = self.edits.partition_point(|edit| edit.original.start <= offset);
        self.edits[..started].last().map_or(offset, |edit| convert(offset, &edit.original, &edit.edited))
    }

    /// An offset inside a replacement goes to the start of what was replaced.
    pub(crate) fn to_original(&self, offset: usize) -> usize {
        let started = self.edits.partition_point(|edit| edit.edited.start <= offset);
        self.edits[..started].last().map_or(offset, |edit| convert(offset, &edit.edited, &edit.original))
    }
}

/// Moves an offset in or after the range `from` of one text, which is the range `to` of the other.
fn convert(offset: usize, from: &Range<usize>, to: &Range<usize>) -> usize {
    if offset < from.end { to.start } else { to.end + offset - from.end }
}
