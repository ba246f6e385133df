//! The color syntaxes that older browsers lack.

use crate::build::reprint::items::tokens_from;
use crate::syntax::{Token, walk};

/// A way to write a color that came after `rgb(0, 0, 0)`. Tests for several are printed in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ColorSyntax {
    ColorFunction,
    ColorMix,
    Hwb,
    /// `lab()` and `lch()`
    Lab,
    /// `oklab()` and `oklch()`
    Oklab,
    /// `rgb()` and `hsl()` without commas.
    SpaceSeparated,
    Relative,
}

impl ColorSyntax {
    /// `None` for an older color, and for what is no color.
    pub(super) fn of(token: &Token) -> Option<Self> {
        let call = token.call()?;
        if call.arguments.first().is_some_and(|first| first.is("from")) {
            return Some(Self::Relative);
        }
        match call.name.as_str() {
            "color" => Some(Self::ColorFunction),
            "color-mix" => Some(Self::ColorMix),
            "hwb" => Some(Self::Hwb),
            "lab" | "lch" => Some(Self::Lab),
            "oklab" | "oklch" => Some(Self::Oklab),
            "rgb" | "rgba" | "hsl" | "hsla"
                if call.arguments.len() > 2 && !call.arguments.iter().any(Token::is_comma) =>
            {
                Some(Self::SpaceSeparated)
            }
            _ => None,
        }
    }

    /// The syntaxes that a value has at any depth, sorted, and each once.
    pub(super) fn all_in(value: &str) -> Vec<Self> {
        let mut found = Vec::new();
        walk(&tokens_from(value, 0), &mut |token| found.extend(Self::of(token)));
        found.sort_unstable();
        found.dedup();
        found
    }

    /// A color that only a browser with this syntax reads.
    pub(super) fn example(self) -> &'static str {
        match self {
            Self::ColorFunction => "color(display-p3 0 0 0)",
            Self::ColorMix => "color-mix(in srgb,red,red)",
            Self::Hwb => "hwb(0 0% 0%)",
            Self::Lab => "lab(0% 0 0)",
            Self::Oklab => "oklab(0 0 0)",
            Self::SpaceSeparated => "rgb(0 0 0/0)",
            Self::Relative => "rgb(from red r g b)",
        }
    }
}

/// The `@supports` condition that holds where a browser reads all the colors of a value. `None` if every browser does.
pub(super) fn supports_condition(value: &str) -> Option<String> {
    let test = |syntax: ColorSyntax| format!("(color:{})", syntax.example());
    let mut tests: Vec<_> = ColorSyntax::all_in(value).into_iter().map(test).collect();
    if tests.len() > 1 { Some(format!("({})", tests.join(" and "))) } else { tests.pop() }
}

/// The colors of a newer syntax among some tokens, at any depth, without those inside another.
pub(super) fn outermost_newer_colors(tokens: &[Token]) -> Vec<&Token> {
    let mut colors = Vec::new();
    for token in tokens {
        match ColorSyntax::of(token) {
            Some(_) => colors.push(token),
            None => colors.extend(outermost_newer_colors(token.children())),
        }
    }
    colors
}
