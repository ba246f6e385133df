//! Positions within one file.

use std::ops::Range;

/// A range of bytes in a file that the context tells. Variables of this type are called `at`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct ByteRange {
    pub start: u32,
    pub end: u32,
}

impl ByteRange {
    /// An `end` before `start` gives an empty range.
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end.max(start) as u32 }
    }

    /// Where `part` lies in `text`. It must be a slice of `text`, and not merely equal to one.
    pub(crate) fn within(text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr().saturating_sub(text.as_ptr().addr()).min(text.len());
        Self::new(start, (start + part.len()).min(text.len()))
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The slice of `text` in this range, or an empty one if there is no such slice.
    pub(crate) fn of(self, text: &str) -> &str {
        text.get(self.range()).unwrap_or_default()
    }

    /// The empty range at its start.
    pub(crate) fn collapsed(self) -> Self {
        Self { start: self.start, end: self.start }
    }

    pub(crate) fn shifted(self, offset: u32) -> Self {
        Self { start: self.start + offset, end: self.end + offset }
    }
}
