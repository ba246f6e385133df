//! A range in a file, with the file.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::{Source, Span, Unit, display_path};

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
