//! The variables of Sass and Less that stand for one color, for an editor.

use std::ops::Range;
use std::sync::Arc;

use smol_str::SmolStr;

use super::expression::{Word, has_sigil, words};
use super::source_file::{FileRange, SourceFiles};
use super::variables::Variables;
use crate::color::Color;
use crate::compile::statements::Statements;
use crate::source::Source;

/// A longer chain of variables leads back to itself.
const MOST_ALIASES: usize = 16;

/// The variables of some files.
pub(crate) struct NamedColors {
    files: SourceFiles,
    variables: Variables,
}

impl NamedColors {
    pub(crate) fn new<'s>(sources: impl Iterator<Item = &'s Arc<Source>>) -> Self {
        let mut files = SourceFiles::default();
        for source in sources {
            files.locate(source, 0);
        }
        Self { variables: Variables::new(&files), files }
    }

    /// `None` unless the variable has one value, which is a written color or another such variable.
    fn color_of(&self, name: &str) -> Option<Color> {
        let mut name = SmolStr::from(name.replace('_', "-"));
        for _ in 0..MOST_ALIASES {
            let [only] = self.variables.values_of(&name) else { return None };
            let FileRange { file, range } = &only.written;
            let text = &self.files[*file].source.text()[range.clone()];
            match &only.mentions(&self.files).names[..] {
                [] => return text.parse().ok(),
                [other] if has_sigil(other) && !text.contains(['(', ' ']) => name = other.clone(),
                _ => return None,
            }
        }
        None
    }

    /// Each variable with its color, sorted by name.
    pub(crate) fn all(&self) -> Vec<(&str, Color)> {
        let mut all: Vec<_> = self.variables.names().filter_map(|name| Some((name, self.color_of(name)?))).collect();
        all.sort_by_key(|(name, _)| *name);
        all
    }

    /// The variables in a range that stand for a color, each with whether it is being assigned.
    pub(crate) fn mentions(&self, statements: &Statements, range: Range<usize>) -> Vec<VariableMention> {
        let variables =
            words(statements, range).filter(|word| has_sigil(word.text) && !statements.is_in_string(word.start));
        let mention = |word: Word<'_>| {
            let is_assigned = statements.text()[word.end()..].trim_start().starts_with(':');
            Some(VariableMention { range: word.start..word.end(), color: self.color_of(word.text)?, is_assigned })
        };
        variables.filter_map(mention).collect()
    }
}

pub(crate) struct VariableMention {
    pub range: Range<usize>,
    pub color: Color,
    pub is_assigned: bool,
}
