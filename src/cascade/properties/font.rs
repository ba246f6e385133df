//! The values of the font properties. Source: CSS Fonts 4.

use crate::syntax::{Kind, Token};
use crate::tree::words;
use crate::value::{Lengths, length, number_or_percentage};

pub(crate) const NORMAL_WEIGHT: f64 = 400.0;
/// The factor of `larger` and `smaller`.
const SIZE_STEP: f64 = 1.2;
/// The size of `medium` for which [`SIZE_KEYWORDS`] is given.
const USUAL_MEDIUM_PX: f64 = 16.0;

/// An absolute size, such as `small`.
#[derive(Debug, PartialEq)]
pub(crate) struct SizeKeyword {
    pub name: &'static str,
    pixels: f64,
    /// Where `monospace` alone is the family, `medium` is 13 pixels and the other keywords follow.
    monospace_pixels: f64,
}

/// The smallest first.
pub(crate) const SIZE_KEYWORDS: [SizeKeyword; 8] = [
    SizeKeyword { name: "xx-small", pixels: 9.0, monospace_pixels: 9.0 },
    SizeKeyword { name: "x-small", pixels: 10.0, monospace_pixels: 9.0 },
    SizeKeyword { name: "small", pixels: 13.0, monospace_pixels: 10.0 },
    SizeKeyword::MEDIUM,
    SizeKeyword { name: "large", pixels: 18.0, monospace_pixels: 16.0 },
    SizeKeyword { name: "x-large", pixels: 24.0, monospace_pixels: 20.0 },
    SizeKeyword { name: "xx-large", pixels: 32.0, monospace_pixels: 26.0 },
    SizeKeyword { name: "xxx-large", pixels: 48.0, monospace_pixels: 39.0 },
];

impl SizeKeyword {
    pub(crate) const MEDIUM: Self = Self { name: "medium", pixels: 16.0, monospace_pixels: 13.0 };

    pub(crate) fn of(token: &Token) -> Option<&'static Self> {
        SIZE_KEYWORDS.iter().find(|keyword| token.is(keyword.name))
    }

    /// In pixels, in a browser whose default size is `medium`.
    pub(crate) fn size(&self, medium: f64) -> f64 {
        self.pixels * medium / USUAL_MEDIUM_PX
    }

    pub(crate) fn monospace_size(&self, medium: f64) -> f64 {
        self.monospace_pixels * medium / USUAL_MEDIUM_PX
    }
}

/// A value of `font-size` in pixels. `lengths.em` is the parent's size.
pub(crate) fn size(token: &Token, lengths: Lengths, medium: f64) -> Option<f64> {
    match SizeKeyword::of(token) {
        Some(keyword) => Some(keyword.size(medium)),
        None if token.is("larger") => Some(lengths.em * SIZE_STEP),
        None if token.is("smaller") => Some(lengths.em / SIZE_STEP),
        None => length(token, lengths).map(|pixels| pixels.max(0.0)),
    }
}

pub(super) fn is_size(token: &Token) -> bool {
    token.call().is_some() || size(token, Lengths::ONE_PIXEL, 1.0).is_some()
}

/// A value of `font-weight` as a number, given the parent's weight.
pub(crate) fn weight(token: &Token, inherited: f64) -> Option<f64> {
    let Some(word) = token.ident() else {
        return number_or_percentage(token).filter(|weight| (1.0..=1000.0).contains(weight));
    };
    cssparser::match_ignore_ascii_case! { word,
        "normal" => Some(NORMAL_WEIGHT),
        "bold" => Some(700.0),
        "bolder" => Some(if inherited < 350.0 { 400.0 } else if inherited < 550.0 { 700.0 } else { 900.0 }),
        "lighter" => Some(if inherited < 550.0 { 100.0 } else if inherited < 750.0 { 400.0 } else { 700.0 }),
        _ => None,
    }
}

/// The weight that a value of `font-variation-settings` sets.
pub(crate) fn variation_weight(settings: &[Token]) -> Option<f64> {
    settings.array_windows().rev().find_map(|[axis, value]| match (&axis.kind, &value.kind) {
        (Kind::String(axis), Kind::Number(weight)) if axis == "wght" => Some(*weight),
        _ => None,
    })
}

/// The weight and the size in a value of `font`. Each is `None` if the shorthand resets it.
pub(super) struct Shorthand<'t> {
    pub weight: Option<&'t Token>,
    pub size: Option<&'t Token>,
}

impl<'t> Shorthand<'t> {
    /// `None` if the value is not valid.
    pub(super) fn read(tokens: &'t [Token]) -> Option<Self> {
        const SYSTEM_FONTS: [&str; 6] = ["caption", "icon", "menu", "message-box", "small-caption", "status-bar"];
        if matches!(tokens, [only] if only.is_any(&SYSTEM_FONTS)) {
            return Some(Self { weight: None, size: None });
        }
        let at = tokens.iter().position(is_size)?;
        let ends_in_family = matches!(tokens[at + 1..].last()?.kind, Kind::Ident(_) | Kind::String(_));
        if !ends_in_family {
            return None;
        }
        let weight = tokens[..at].iter().find(|token| !token.is("normal") && weight(token, NORMAL_WEIGHT).is_some());
        Some(Self { weight, size: Some(&tokens[at]) })
    }
}

/// The families in a value of `font`: what follows the size and the line height.
pub(super) fn family(shorthand: &[Token]) -> &[Token] {
    let Some(size) = shorthand.iter().position(is_size) else { return &[] };
    match &shorthand[size + 1..] {
        [slash, rest @ ..] if slash.is_delim('/') => rest.get(1..).unwrap_or_default(),
        families => families,
    }
}

/// Whether `monospace` is the only family, which makes browsers use a smaller default size.
pub(crate) fn is_monospace(families: &[Token]) -> bool {
    matches!(families, [only] if only.is("monospace"))
}

/// Whether the first family draws words as pictures.
pub(crate) fn is_icon_font(families: &[Token]) -> bool {
    let names_icons = |word: &str| ["icon", "icons", "symbols"].iter().any(|known| word.eq_ignore_ascii_case(known));
    families.iter().take_while(|token| !token.is_comma()).any(|token| match &token.kind {
        Kind::Ident(name) | Kind::String(name) => name.split(' ').flat_map(words).any(names_icons),
        _ => false,
    })
}
