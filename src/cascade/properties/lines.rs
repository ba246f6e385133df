//! The lines around a box: its four borders and its outline, whose properties have one grammar.

use super::longhand::{Longhand as L, Longhands};
use crate::syntax::Token;
use crate::value::looks_like_color;

/// The longhands of one border, or of the outline.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub color: L,
    pub width: L,
    pub style: L,
}

/// Clockwise from the top.
pub(crate) const BORDERS: [Line; 4] = [
    Line { color: L::BorderTopColor, width: L::BorderTopWidth, style: L::BorderTopStyle },
    Line { color: L::BorderRightColor, width: L::BorderRightWidth, style: L::BorderRightStyle },
    Line { color: L::BorderBottomColor, width: L::BorderBottomWidth, style: L::BorderBottomStyle },
    Line { color: L::BorderLeftColor, width: L::BorderLeftWidth, style: L::BorderLeftStyle },
];
pub(crate) const OUTLINE: Line = Line { color: L::OutlineColor, width: L::OutlineWidth, style: L::OutlineStyle };
/// In the order of the bits of [`Lines`].
pub(crate) const ALL_LINES: [Line; 5] = [BORDERS[0], BORDERS[1], BORDERS[2], BORDERS[3], OUTLINE];

bitflags::bitflags! {
    /// The lines that one property sets.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Lines: u8 {
        const TOP = 1;
        const RIGHT = 1 << 1;
        const BOTTOM = 1 << 2;
        const LEFT = 1 << 3;
        const OUTLINE = 1 << 4;
    }
}

/// One of the three things that can be set for a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinePart {
    Color,
    Width,
    Style,
}

impl Line {
    pub(crate) fn longhands(self) -> [L; 3] {
        [self.color, self.width, self.style]
    }
}

impl Lines {
    /// The lines of a shorthand such as `border-top`. Text is taken to run from left to right.
    pub(super) fn named(shorthand: &str) -> Option<Self> {
        Some(match shorthand {
            "border" => Self::TOP | Self::RIGHT | Self::BOTTOM | Self::LEFT,
            "border-top" | "border-block-start" => Self::TOP,
            "border-right" | "border-inline-end" => Self::RIGHT,
            "border-bottom" | "border-block-end" => Self::BOTTOM,
            "border-left" | "border-inline-start" => Self::LEFT,
            "border-block" => Self::TOP | Self::BOTTOM,
            "border-inline" => Self::RIGHT | Self::LEFT,
            "outline" => Self::OUTLINE,
            _ => return None,
        })
    }

    /// The longhands for one part of these lines, or for all three.
    pub(super) fn longhands(self, part: Option<LinePart>) -> Longhands {
        let mut longhands = Longhands::NONE;
        for (bit, line) in ALL_LINES.iter().enumerate() {
            if self.bits() & (1 << bit) == 0 {
                continue;
            }
            longhands |= match part {
                Some(LinePart::Color) => Longhands::of(&[line.color]),
                Some(LinePart::Width) => Longhands::of(&[line.width]),
                Some(LinePart::Style) => Longhands::of(&[line.style]),
                None => Longhands::of(&line.longhands()),
            };
        }
        longhands
    }
}

impl LinePart {
    /// Splits `border-top-color` into `border-top` and [`Self::Color`].
    pub(super) fn split_name(property: &str) -> (&str, Option<Self>) {
        match property.rsplit_once('-') {
            Some((shorthand, "color")) => (shorthand, Some(Self::Color)),
            Some((shorthand, "width")) => (shorthand, Some(Self::Width)),
            Some((shorthand, "style")) => (shorthand, Some(Self::Style)),
            _ => (property, None),
        }
    }

    pub(super) fn of_longhand(longhand: L) -> Self {
        if ALL_LINES.iter().any(|line| line.color == longhand) {
            Self::Color
        } else if ALL_LINES.iter().any(|line| line.width == longhand) {
            Self::Width
        } else {
            Self::Style
        }
    }

    /// What a token in a value of `border` or `outline` sets.
    pub(super) fn of_token(token: &Token) -> Self {
        if looks_like_color(token) {
            Self::Color
        } else if token.ident().is_none() || token.is_any(&["thin", "medium", "thick"]) {
            Self::Width
        } else {
            Self::Style
        }
    }
}
