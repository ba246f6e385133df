//! Compiled CSS with its source map, as the way back to the statements that were written.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::statements::Statements;
use super::variables::Variables;
use crate::color::Color;
use crate::source::{Derivation, Language, Origin, Place, Source, Span, Unit, Utilities, decode_mappings};

/// A file that went into the CSS.
#[derive(Debug)]
pub(super) struct Written {
    pub source: Arc<Source>,
    statements: OnceLock<Statements>,
    /// The language of the part that was compiled, which for a style block is not the file's.
    language: Language,
}

impl Written {
    pub(super) fn statements(&self) -> &Statements {
        self.statements.get_or_init(|| Statements::in_language(self.source.text(), self.language))
    }

    pub(super) fn place(&self, range: Range<usize>) -> Place {
        Place::new(&self.source, self.source.span(range))
    }
}

#[derive(Debug)]
pub(super) struct Mapped {
    /// An offset in the CSS; then a file and an offset in it, unless the text there comes from none.
    marks: Vec<(u32, Option<(u32, u32)>)>,
    files: Vec<Written>,
    variables: OnceLock<Variables>,
    utilities: Option<Utilities>,
}

/// The word at an offset, for an error that comes with only its start.
pub(super) fn word_at(source: &Arc<Source>, start: usize) -> Place {
    let rest = &source.text()[start..source.line_around(start).end.max(start)];
    Place::new(source, source.span(start..start + rest.find([' ', ';']).unwrap_or(rest.len())))
}

impl Mapped {
    /// `named` are the sources of the map, and `read` all that the compiler was given.
    pub(super) fn source<'s>(
        entry: &Source,
        css: String,
        mappings: &str,
        named: Vec<Option<Arc<Source>>>,
        read: impl Iterator<Item = &'s Arc<Source>>,
        utilities: Option<Utilities>,
    ) -> Source {
        let (mut files, mut numbers) = (Vec::new(), FxHashMap::default());
        // What the compiler was given may itself be made from the user's text, which is what counts.
        let mut locate = |given: &Arc<Source>, offset: usize| {
            let Place { source, span } = Place::new(given, given.span(offset..offset));
            let number = *numbers.entry(source.id).or_insert_with(|| {
                files.push(Written { source, statements: OnceLock::new(), language: given.language });
                files.len() as u32 - 1
            });
            (number, span.start)
        };
        let mut read: Vec<_> = read.collect();
        read.sort_by_key(|source| &source.path);
        read.into_iter().for_each(|source| _ = locate(source, source.text().len().saturating_sub(1)));
        let plain = Source::from_text(entry.path.clone(), Language::Css, css);
        let mut marks = Vec::new();
        for ([line, column], original) in decode_mappings(mappings, named.len()).unwrap_or_default() {
            let written = original.and_then(|[index, line, column]| {
                let given = named[index as usize].as_ref()?;
                Some(locate(given, given.offset(line as usize, column as usize, Unit::Utf16)))
            });
            marks.push((plain.offset(line as usize, column as usize, Unit::Utf16) as u32, written));
        }
        Source::generated(
            entry.path.clone(),
            Language::Css,
            plain.text().to_owned(),
            Self { marks, files, variables: OnceLock::new(), utilities },
        )
    }

    fn mark_at(&self, offset: usize) -> Option<(usize, usize)> {
        let (file, offset) = self.marks[..self.marks.partition_point(|(at, _)| *at as usize <= offset)].last()?.1?;
        Some((file as usize, offset as usize))
    }

    /// The file, and in it the value or the selectors, that a span of the CSS comes from.
    fn statement(&self, css: &str, span: Span) -> Option<(usize, Range<usize>)> {
        let before = &css[..span.start as usize];
        let head = &before[before.rfind(['{', '}', ';', '\n']).map_or(0, |end| end + 1)..];
        let is_value = head.contains(':') && !css[span.end as usize..].trim_start().starts_with('{');
        let (file, start) = self.mark_at(before.len() - if is_value { head.trim_start().len() } else { 0 })?;
        let statements = self.files[file].statements();
        if statements.text()[start..].starts_with("@apply") {
            return Some((file, statements.trimmed(start..statements.end_of(start, b";"))));
        }
        let colon = statements.end_of(start, b":");
        let start = if is_value && statements.text()[colon..].starts_with(':') { colon + 1 } else { start };
        Some((file, statements.trimmed(start..statements.end_of(start, b"!"))))
    }
}

impl Origin for Mapped {
    fn place(&self, css: &str, span: Span) -> Option<Place> {
        if span.start == span.end {
            return self.mark_at(span.start as usize).map(|(file, at)| self.files[file].place(at..at));
        }
        let (file, whole) = self.statement(css, span)?;
        let (file, wanted) = (&self.files[file], &css[span.range()]);
        let is_in_word = |character: char| character.is_alphanumeric() || "-_$@#.%".contains(character);
        let text = &file.statements().text()[whole.clone()];
        let stands_alone =
            |&at: &usize| !text[..at].ends_with(is_in_word) && !text[at + wanted.len()..].starts_with(is_in_word);
        let mut same = text.match_indices(wanted).map(|(at, _)| at).filter(stands_alone);
        let only = same.next().filter(|_| same.next().is_none());
        Some(file.place(only.map_or(whole.clone(), |at| whole.start + at..whole.start + at + wanted.len())))
    }

    fn is_compiled(&self) -> bool {
        true
    }

    fn utilities(&self) -> Option<&Utilities> {
        self.utilities.as_ref()
    }

    fn derivation(&self, css: &str, span: Span, color: Color) -> Option<Derivation> {
        let start = self.statement(css, span)?;
        self.variables.get_or_init(|| Variables::new(&self.files)).derive(&self.files, start, color)
    }
}
