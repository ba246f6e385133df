//! Tells a misspelled color from the keywords that may stand beside one.

use super::evaluator::Context;
use super::fault::Fault;
use super::recognize::{is_gradient, is_math_function, looks_like_color};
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
        Kind::Call(call) => !is_gradient(&call.name) && !is_math_function(&call.name),
        _ => false,
    };
    if !is_suspect || looks_like_color(token) {
        return None;
    }
    // The evaluator offers help only if it knows what was meant.
    Context::default().evaluate(token).err().filter(|fault| fault.is_invalid() && fault.help.is_some())
}
