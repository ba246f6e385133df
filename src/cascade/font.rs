//! Font size and weight. Source: CSS Fonts 4.

use crate::syntax::{Kind, Token};
use crate::value::{Lengths, length, number_or_percentage};

/// In pixels, when `medium` is 16.
const SIZE_KEYWORDS: [(&str, f64); 8] = [
    ("xx-small", 9.0),
    ("x-small", 10.0),
    ("small", 13.0),
    ("medium", 16.0),
    ("large", 18.0),
    ("x-large", 24.0),
    ("xx-large", 32.0),
    ("xxx-large", 48.0),
];
/// Where `monospace` alone is the family, `medium` is 13 pixels and the keywords follow.
const MONOSPACE_KEYWORD_SIZES: [f64; 8] = [9.0, 9.0, 10.0, 13.0, 16.0, 20.0, 26.0, 39.0];
const MONOSPACE_SCALE: f64 = 13.0 / 16.0;
const SIZE_STEP: f64 = 1.2;

pub(super) fn size_keyword(index: usize) -> &'static str {
    SIZE_KEYWORDS[index.min(SIZE_KEYWORDS.len() - 1)].0
}

/// `lengths.em` is the parent's size.
pub(super) fn size(token: &Token, lengths: Lengths, medium: f64) -> Option<f64> {
    match SIZE_KEYWORDS.iter().find(|(keyword, _)| token.is(keyword)) {
        Some((_, pixels)) => Some(pixels * medium / 16.0),
        None if token.is("larger") => Some(lengths.em * SIZE_STEP),
        None if token.is("smaller") => Some(lengths.em / SIZE_STEP),
        None => length(token, lengths).map(|pixels| pixels.max(0.0)),
    }
}

pub(super) fn is_size(token: &Token) -> bool {
    token.call().is_some() || size(token, Lengths { em: 1.0, rem: 1.0, viewport: [1.0; 2], whole: 1.0 }, 1.0).is_some()
}

pub(super) fn weight(token: &Token, inherited: f64) -> Option<f64> {
    let Some(word) = token.ident() else {
        return number_or_percentage(token).filter(|weight| (1.0..=1000.0).contains(weight));
    };
    cssparser::match_ignore_ascii_case! { word,
        "normal" => Some(400.0),
        "bold" => Some(700.0),
        "bolder" => Some(if inherited < 350.0 { 400.0 } else if inherited < 550.0 { 700.0 } else { 900.0 }),
        "lighter" => Some(if inherited < 550.0 { 100.0 } else if inherited < 750.0 { 400.0 } else { 700.0 }),
        _ => None,
    }
}

/// The weight and the size in a `font` value; `None` if it is not valid.
pub(super) fn split_shorthand(tokens: &[Token]) -> Option<(Option<&Token>, Option<&Token>)> {
    if matches!(tokens, [system] if system.is_any(&["caption", "icon", "menu", "message-box", "small-caption", "status-bar"]))
    {
        return Some((None, None));
    }
    let at = tokens.iter().position(is_size)?;
    let has_family = matches!(tokens[at + 1..].last()?.kind, Kind::Ident(_) | Kind::String(_));
    let weight = tokens[..at].iter().find(|token| !token.is("normal") && weight(token, 400.0).is_some());
    has_family.then_some((weight, Some(&tokens[at])))
}

/// The families in a `font` value.
pub(super) fn family(shorthand: &[Token]) -> &[Token] {
    let rest = shorthand.iter().position(is_size).map_or(&[][..], |size| &shorthand[size + 1..]);
    if rest.first().is_some_and(|first| first.is_delim('/')) { rest.get(2..).unwrap_or_default() } else { rest }
}

/// Whether the first family draws words as pictures.
pub(super) fn is_icon_font(families: &[Token]) -> bool {
    let is_telling = |word: &str| ["icon", "icons", "symbols"].iter().any(|known| word.eq_ignore_ascii_case(known));
    families.iter().take_while(|token| !token.is_comma()).any(|token| match &token.kind {
        Kind::Ident(name) | Kind::String(name) => name.split(' ').flat_map(crate::tree::words).any(is_telling),
        _ => false,
    })
}

/// What a font size is a multiple of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Basis {
    Keyword(usize),
    /// `medium`, at some remove.
    Default,
    Length,
}

impl Basis {
    pub(super) const MEDIUM: Self = Self::Keyword(3);

    pub(super) fn of(size: &Token, inherited: Self) -> Self {
        let is_relative = match &size.kind {
            Kind::Dimension(_, unit) => unit == "em",
            kind => matches!(kind, Kind::Percentage(_) | Kind::Ident(_)),
        };
        match SIZE_KEYWORDS.iter().position(|(keyword, _)| size.is(keyword)) {
            Some(at) => Self::Keyword(at),
            None if is_relative && inherited != Self::Length => Self::Default,
            None => Self::Length,
        }
    }

    /// The size of text that inherits `size` and turns monospace or ceases to be, or that names a keyword.
    pub(super) fn adjusted(self, size: f64, medium: f64, [was_monospace, is_monospace]: [bool; 2]) -> f64 {
        match (self, was_monospace, is_monospace) {
            (Self::Keyword(at), _, true) => MONOSPACE_KEYWORD_SIZES[at] * medium / 16.0,
            (Self::Keyword(at), _, false) => SIZE_KEYWORDS[at].1 * medium / 16.0,
            (Self::Default, false, true) => size * MONOSPACE_SCALE,
            (Self::Default, true, false) => size / MONOSPACE_SCALE,
            _ => size,
        }
    }
}
