//! Tells a misspelled color from the keywords that may stand beside one.

use super::{Context, Fault, looks_like_color};
use crate::syntax::{Kind, Token};

/// The keywords of color-holding properties and of gradients.
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "none", "auto", "normal", "inherit", "initial", "unset", "revert", "invert", "light", "dark", "hidden", "dotted",
    "dashed", "solid", "double", "groove", "ridge", "inset", "outset", "thin", "medium", "thick", "underline",
    "overline", "blink", "wavy", "filled", "open", "dot", "circle", "triangle", "sesame", "bar", "block", "manual",
    "repeat", "space", "round", "scroll", "fixed", "local", "left", "right", "top", "bottom", "center", "cover",
    "contain", "text", "to", "at", "from", "in", "ellipse", "linear", "radial", "hue", "shorter", "longer", "srgb",
    "hsl", "hwb", "lab", "lch", "oklab", "oklch", "xyz", "pi", "e",
];

/// The fault of a word or a function that is one slip away from a color. Any other may be newer CSS than we know.
pub(crate) fn misspelled_color(token: &Token) -> Option<Fault> {
    let is_suspect = match &token.kind {
        Kind::Ident(word) => !token.is_any(KEYWORDS) && !word.contains('-'),
        Kind::Call(call) => !super::is_gradient(&call.name) && !super::math::is_math_function(&call.name),
        _ => false,
    };
    let fault = (is_suspect && !looks_like_color(token)).then(|| Context::default().evaluate(token).err())??;
    (fault.is_invalid() && fault.help.is_some()).then_some(fault)
}
