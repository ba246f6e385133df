//! Ranges of text, and edits to them.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};

/// Tells one version of one file from every other. Its order means nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FileId(u32);

impl FileId {
    /// An id that no other text in this process has. It is never the default.
    pub(super) fn fresh() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A range of a source's decoded text, in bytes. The default belongs to no file.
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

    /// Whether the two spans share any text, or touch.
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

/// `text` with sorted, disjoint `edits` made.
pub(crate) fn splice(text: &str, edits: &[Edit]) -> String {
    let mut result = String::with_capacity(text.len());
    let mut copied_up_to = 0;
    for edit in edits {
        result.push_str(&text[copied_up_to..edit.range.start]);
        result.push_str(&edit.text);
        copied_up_to = edit.range.end;
    }
    result + &text[copied_up_to..]
}
