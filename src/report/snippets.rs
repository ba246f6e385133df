//! Gives codespan-reporting only the excerpts of each file, so that a minified line stays short.
//!
//! codespan sees a snippet as a small file. Its line and column numbers are translated back to those of the source.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use super::excerpt::Excerpt;
use super::text::printable;
use crate::source::{FileId, Place, Unit, display_path};

/// The excerpts for one finding. codespan names a file by its index here.
#[derive(Default)]
pub(super) struct Snippets(Vec<Snippet>);

/// The excerpts of one file, each on a line of its own.
struct Snippet {
    id: FileId,
    name: String,
    text: String,
    lines: Vec<Line>,
}

/// One excerpt.
struct Line {
    in_snippet: Range<usize>,
    in_source: Range<usize>,
    /// The source's line that the excerpt is from, counted from 0.
    source_line: usize,
    /// The column at which the excerpt starts in that line, counted from 0.
    source_column: usize,
}

impl Snippets {
    /// Adds the excerpt of a place, and returns the file and the range to label. Places of one file must come in order.
    pub(super) fn add(&mut self, place: &Place) -> (usize, Range<usize>) {
        let file = match self.0.iter().position(|snippet| snippet.id == place.span.file) {
            Some(index) => index,
            None => {
                let name = printable(&display_path(place.path()));
                self.0.push(Snippet { id: place.span.file, name, text: String::new(), lines: Vec::new() });
                self.0.len() - 1
            }
        };
        (file, self.0[file].add(place))
    }

    fn line(&self, file: usize, index: usize) -> Result<&Line, Error> {
        self.0[file].lines.get(index).ok_or(Error::FileMissing)
    }
}

impl Snippet {
    fn add(&mut self, place: &Place) -> Range<usize> {
        let Excerpt { shown, marked } = Excerpt::of(place);
        let shows_mark = |line: &Line| line.in_source.start <= marked.start && marked.end <= line.in_source.end;
        if !self.lines.last().is_some_and(shows_mark) {
            let (line, column) = place.source.position(shown.start, Unit::Character);
            if self.lines.last().is_some_and(|last| last.source_line + 1 != line) {
                // codespan draws two unlabelled lines as a gap.
                self.push_line("", 0..0, line, column);
                self.push_line("", 0..0, line, column);
            }
            self.push_line(&printable(&place.source.text()[shown.clone()]), shown, line, column);
        }
        let line = &self.lines[self.lines.len() - 1];
        let in_snippet = |offset: usize| line.in_snippet.start + offset - line.in_source.start;
        in_snippet(marked.start)..in_snippet(marked.end)
    }

    fn push_line(&mut self, text: &str, in_source: Range<usize>, source_line: usize, source_column: usize) {
        let start = self.text.len();
        self.text += text;
        self.text.push('\n');
        self.lines.push(Line { in_snippet: start..self.text.len(), in_source, source_line, source_column });
    }
}

impl<'a> Files<'a> for Snippets {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].name)
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&'a self, file: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].lines.partition_point(|line| line.in_snippet.start <= offset).saturating_sub(1))
    }

    fn line_number(&'a self, file: usize, index: usize) -> Result<usize, Error> {
        Ok(self.line(file, index)?.source_line + 1)
    }

    fn column_number(&'a self, file: usize, index: usize, offset: usize) -> Result<usize, Error> {
        let line = self.line(file, index)?;
        Ok(line.source_column + self.0[file].text[line.in_snippet.start..offset].chars().count() + 1)
    }

    fn line_range(&'a self, file: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(file, index)?.in_snippet.clone())
    }
}
