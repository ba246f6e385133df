//! Picks the names and the written-out colors from a Sass or Less expression, without evaluating it.

use std::ops::Range;

use smol_str::SmolStr;

use crate::color::{Color, Space};
use crate::compile::statements::Statements;

/// A name, keyword or number, with the `$`, `@` or `#` before it.
#[derive(Clone, Copy)]
pub(super) struct Word<'t> {
    pub start: usize,
    pub text: &'t str,
}

impl Word<'_> {
    pub(super) fn end(self) -> usize {
        self.start + self.text.len()
    }

    /// The spelling by which the word is looked up as a name.
    pub(super) fn key(self) -> SmolStr {
        name_key(self.text)
    }
}

/// Sass takes `-` and `_` in a name for the same.
fn name_key(name: &str) -> SmolStr {
    name.replace('_', "-").into()
}

/// Whether a text starts as a variable does: with `$` in Sass, or `@` in Less. At-rules do so too.
pub(super) fn has_sigil(text: &str) -> bool {
    text.starts_with(['$', '@'])
}

pub(super) fn words(statements: &Statements, range: Range<usize>) -> impl Iterator<Item = Word<'_>> {
    let is_in_name = |character: char| character.is_alphanumeric() || "-_".contains(character);
    let text = &statements.text()[..range.end];
    let mut at = range.start;
    std::iter::from_fn(move || {
        let mut start = at + text.get(at..)?.find(is_in_name)?;
        at = text[start..].find(|character| !is_in_name(character)).map_or(text.len(), |length| start + length);
        if text[..start].ends_with(['$', '@', '#']) {
            start -= 1;
        }
        Some(Word { start, text: &text[start..at] })
    })
}

/// A color that is written out, such as `#999`, `gray` or `rgb(0 0 0)`.
#[derive(Debug)]
pub(super) struct Literal {
    pub range: Range<usize>,
    pub color: Color,
    pub coordinates: Coordinates,
}

/// A color in the spaces in which it is compared with many others.
#[derive(Debug)]
pub(super) struct Coordinates {
    pub rgb: [u8; 3],
    pub oklab: Color,
    pub oklch: Color,
}

impl Coordinates {
    pub(super) fn of(color: Color) -> Self {
        Self { rgb: color.to_rgb8(), oklab: color.to_space(Space::Oklab), oklch: color.to_space(Space::Oklch) }
    }
}

/// What an expression could take its color from.
#[derive(Debug, Default)]
pub(super) struct Mentions {
    /// Variables with their sigil, and functions without.
    pub names: Vec<SmolStr>,
    pub literals: Vec<Literal>,
}

impl Mentions {
    pub(super) fn of(statements: &Statements, range: Range<usize>) -> Self {
        let text = statements.text();
        let mut mentions = Self::default();
        for word in words(statements, range) {
            let is_in_literal = mentions.literals.last().is_some_and(|last| word.start < last.range.end);
            if !is_in_literal && let Some(literal) = literal_at(statements, word) {
                mentions.literals.push(literal);
            } else if has_sigil(word.text) || text[word.end()..].starts_with('(') {
                mentions.names.push(word.key());
            } else if text[..word.start].ends_with("@{") {
                // Less interpolates as `@{name}`.
                mentions.names.push(name_key(&format!("@{}", word.text)));
            }
        }
        mentions
    }
}

/// The color that starts with a word, if one does.
fn literal_at(statements: &Statements, word: Word<'_>) -> Option<Literal> {
    let text = statements.text();
    let rest = &text[word.end()..];
    let is_map_key = rest.trim_start().starts_with(':');
    if has_sigil(word.text) || is_map_key || statements.is_in_string(word.start) {
        return None;
    }
    let mut range = word.start..word.end();
    if rest.starts_with('(') {
        let closing_bracket = statements.statement_end(word.end() + 1);
        range.end = (closing_bracket + 1).min(text.len());
        // huelint could evaluate `mix()` and `blend()`, but it is their arguments that are the literals.
        if matches!(word.text, "mix" | "blend") || text.get(range.clone())?.contains(['$', '@']) {
            return None;
        }
    }
    // Most words are simply not colors.
    let color = text.get(range.clone())?.parse().ok()?;
    Some(Literal { range, color, coordinates: Coordinates::of(color) })
}

/// The colors that are written out in the values of Sass or Less, each with its range.
pub(crate) fn color_literals(statements: &Statements, range: Range<usize>) -> Vec<(Range<usize>, Color)> {
    let text = statements.text();
    let mut found = Vec::new();
    let mut start = range.start;
    while start < range.end {
        let end = statements.statement_end(start).min(range.end);
        let statement = &text[start..end];
        let is_selector =
            !has_sigil(statement.trim_start()) && statements.body_of(statements.trimmed(start..end).start).is_some();
        if !is_selector && let Some(value_start) = statement.find([':', '(']) {
            let literals = Mentions::of(statements, start + value_start..end).literals;
            found.extend(literals.into_iter().map(|literal| (literal.range, literal.color)));
        }
        start = text.ceil_char_boundary(end + 1).max(end + 1);
    }
    found
}
