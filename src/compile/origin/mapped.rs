//! Compiled CSS with its source map, as the way back to the statements that were written.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::derivation::derive;
use super::source_file::{FileOffset, FileRange, SourceFiles};
use super::variables::Variables;
use crate::color::Color;
use crate::source::{Derivation, Language, Mapping, Origin, Place, Source, Span, Unit, Utilities};

/// What a compiler has made, and from what.
pub(crate) struct CompilerOutput {
    pub css: String,
    /// Sorted by their place in the CSS.
    pub mappings: Vec<Mapping>,
    /// The sources that the mappings count in. One that is not a known file is `None`.
    pub map_sources: Vec<Option<Arc<Source>>>,
    /// All that the compiler was given. A file that holds only variables is in no map.
    pub inputs: Vec<Arc<Source>>,
    pub utilities: Option<Utilities>,
}

impl CompilerOutput {
    /// The CSS as a source whose places lead back to the inputs. `entry` is the file that was compiled.
    pub(crate) fn into_source(mut self, entry: &Source) -> Source {
        let mut files = SourceFiles::default();
        self.inputs.sort_by(|a, b| a.path.cmp(&b.path));
        for input in &self.inputs {
            files.locate(input, input.text().len().saturating_sub(1));
        }

        let css = Source::from_text(entry.path.clone(), Language::Css, self.css);
        let mut segments = Vec::with_capacity(self.mappings.len());
        for mapping in &self.mappings {
            let input = mapping.get_source_id().and_then(|id| self.map_sources.get(id as usize)?.as_ref());
            let written = input.map(|input| {
                let offset = input.offset(mapping.get_src_line() as usize, mapping.get_src_col() as usize, Unit::Utf16);
                files.locate(input, offset)
            });
            let start = css.offset(mapping.get_dst_line() as usize, mapping.get_dst_col() as usize, Unit::Utf16);
            segments.push(Segment { start: start as u32, written });
        }

        let origin = Mapped { segments, files, variables: OnceLock::new(), utilities: self.utilities };
        Source::generated(entry.path.clone(), Language::Css, css.text().to_owned(), origin)
    }
}

/// The word at an offset, for an error that comes with only its start.
pub(in crate::compile) fn word_at(source: &Arc<Source>, start: usize) -> Place {
    let rest_of_line = &source.text()[start..source.line_around(start).end.max(start)];
    let length = rest_of_line.find([' ', ';']).unwrap_or(rest_of_line.len());
    Place::new(source, source.span(start..start + length))
}

/// The CSS from one mapping up to the next.
#[derive(Debug)]
struct Segment {
    start: u32,
    /// `None` for text that comes from no file, as Tailwind's utilities do.
    written: Option<FileOffset>,
}

/// The origin of a compiler's CSS.
#[derive(Debug)]
struct Mapped {
    segments: Vec<Segment>,
    files: SourceFiles,
    /// Collected only once a finding needs them.
    variables: OnceLock<Variables>,
    utilities: Option<Utilities>,
}

impl Mapped {
    fn written_at(&self, css_offset: usize) -> Option<FileOffset> {
        let started = self.segments.partition_point(|segment| segment.start as usize <= css_offset);
        self.segments[..started].last()?.written
    }

    /// The value or the selectors that a span of the CSS comes from.
    fn statement(&self, css: &str, span: Span) -> Option<FileRange> {
        let before = &css[..span.start as usize];
        let statement_start = before.rfind(['{', '}', ';', '\n']).map_or(0, |separator| separator + 1);
        let statement_so_far = before[statement_start..].trim_start();
        let is_in_value = statement_so_far.contains(':') && !css[span.end as usize..].trim_start().starts_with('{');
        // A value is looked up by its property, as compilers map a value to different places, or not at all.
        let css_offset = if is_in_value { before.len() - statement_so_far.len() } else { before.len() };

        let FileOffset { file, offset } = self.written_at(css_offset)?;
        let statements = self.files[file].statements();
        let mut start = offset as usize;
        if statements.text()[start..].starts_with("@apply") {
            return Some(FileRange { file, range: statements.trimmed(start..statements.statement_end(start)) });
        }
        let colon = statements.find_in_statement(start, b":");
        if is_in_value && statements.text()[colon..].starts_with(':') {
            start = colon + 1;
        }
        Some(FileRange { file, range: statements.trimmed(start..statements.find_in_statement(start, b"!")) })
    }
}

/// Where `wanted` stands in a range of `text`, if it does so exactly once as a whole word.
fn only_occurrence(text: &str, range: Range<usize>, wanted: &str) -> Option<Range<usize>> {
    let part = &text[range.clone()];
    let is_in_word = |character: char| character.is_alphanumeric() || "-_$@#.%".contains(character);
    let stands_alone =
        |&at: &usize| !part[..at].ends_with(is_in_word) && !part[at + wanted.len()..].starts_with(is_in_word);
    let mut occurrences = part.match_indices(wanted).map(|(at, _)| at).filter(stands_alone);
    let start = range.start + occurrences.next()?;
    if occurrences.next().is_some() {
        return None;
    }
    Some(start..start + wanted.len())
}

impl Origin for Mapped {
    /// The same text in the statement if that can be told, and otherwise all of its value or selectors.
    fn place(&self, css: &str, span: Span) -> Option<Place> {
        if span.start == span.end {
            let FileOffset { file, offset } = self.written_at(span.start as usize)?;
            return Some(self.files[file].place(offset as usize..offset as usize));
        }
        let FileRange { file, range } = self.statement(css, span)?;
        let file = &self.files[file];
        let exact = only_occurrence(file.statements().text(), range.clone(), &css[span.range()]);
        Some(file.place(exact.unwrap_or(range)))
    }

    fn is_compiled(&self) -> bool {
        true
    }

    fn utilities(&self) -> Option<&Utilities> {
        self.utilities.as_ref()
    }

    fn derivation(&self, css: &str, span: Span, color: Color) -> Option<Derivation> {
        let value = self.statement(css, span)?;
        let variables = self.variables.get_or_init(|| Variables::new(&self.files));
        derive(&self.files, variables, value, color)
    }
}
