//! Tells by its name alone what a function or a word is meant to be, without evaluating it.

use super::system::{Scheme, system_color};
use crate::color::{Color, DEVICE_CMYK};
use crate::syntax::{Call, Kind, Token};

/// Those of CSS, and then huelint's own.
pub(super) const COLOR_FUNCTIONS: [&str; 27] = [
    "rgb",
    "rgba",
    "hsl",
    "hsla",
    "hwb",
    "lab",
    "lch",
    "oklab",
    "oklch",
    "color",
    "color-mix",
    "contrast-color",
    "light-dark",
    "device-cmyk",
    "alpha",
    "mix",
    "blend",
    "readable",
    "ensure-contrast",
    "at-contrast",
    "hsv",
    "hsva",
    "hsb",
    "hsba",
    "cmyk",
    "xyz",
    "lab-d65",
];

pub(super) fn is_color_function(name: &str) -> bool {
    COLOR_FUNCTIONS.contains(&name)
}

/// Whether the call itself, whatever its arguments hold, is something that browsers cannot read.
pub(crate) fn is_own_syntax(call: &Call) -> bool {
    match call.name.as_str() {
        "hwb" | "lab" => call.arguments.iter().any(Token::is_comma),
        "color-mix" => call.arguments.get(1).is_some_and(|space| space.is_any(&["hsv", "pigment", "sass", "lab-d65"])),
        "mix" | "blend" | "readable" | "ensure-contrast" | "at-contrast" | "hsv" | "hsva" | "hsb" | "hsba" | "cmyk"
        | "device-cmyk" | "xyz" | "lab-d65" => true,
        _ => false,
    }
}

/// Whether a call is `color-mod()`, or the `color()` of an early draft, as in `color(red a(50%))`.
pub(super) fn is_adjusted_color(call: &Call) -> bool {
    let is_adjuster = |token: &Token| token.call().is_some_and(|inner| !is_math_function(&inner.name));
    match (call.name.as_str(), call.arguments.as_slice()) {
        ("color-mod", _) => true,
        ("color", [base, adjuster, ..]) => (looks_like_color(base) || base.has_variable()) && is_adjuster(adjuster),
        _ => false,
    }
}

/// The name of the `@color-profile` that the call would take its color from.
pub(crate) fn profile_name(call: &Call) -> Option<&str> {
    let space = match (call.name.as_str(), call.arguments.as_slice()) {
        ("cmyk" | "device-cmyk", _) => return Some(DEVICE_CMYK),
        ("color", [from, _, space, ..]) if from.is("from") => space,
        ("color", [space, ..]) => space,
        _ => return None,
    };
    space.ident().filter(|name| name.starts_with("--"))
}

/// Whether a token is meant as a color, valid or not, in a place where one may stand.
pub(crate) fn looks_like_color(token: &Token) -> bool {
    match &token.kind {
        Kind::Hash(_) => true,
        Kind::Ident(word) => {
            Color::from_name(word).is_some() || token.is("currentcolor") || system_color(word, Scheme::Light).is_some()
        }
        // `alpha(opacity=50)` is an old filter.
        Kind::Call(call) if call.name == "alpha" => call.arguments.first().is_some_and(|first| first.is("from")),
        Kind::Call(call) => is_color_function(&call.name),
        _ => false,
    }
}

pub(crate) fn is_gradient(function: &str) -> bool {
    function.ends_with("-gradient")
}

pub(super) fn is_math_function(name: &str) -> bool {
    matches!(
        name,
        "calc"
            | "-webkit-calc"
            | "min"
            | "max"
            | "clamp"
            | "round"
            | "mod"
            | "rem"
            | "sin"
            | "cos"
            | "tan"
            | "asin"
            | "acos"
            | "atan"
            | "atan2"
            | "pow"
            | "sqrt"
            | "hypot"
            | "log"
            | "exp"
            | "abs"
            | "sign"
    )
}

/// Color functions that Sass 1 computed. Sass 2 leaves them as they are written, and browsers drop the declaration.
const SASS_COLOR_FUNCTIONS: [&str; 13] = [
    "adjust-color",
    "adjust-hue",
    "change-color",
    "complement",
    "darken",
    "desaturate",
    "fade-in",
    "fade-out",
    "lighten",
    "opacify",
    "saturate",
    "scale-color",
    "transparentize",
];

pub(crate) fn is_sass_color_function(name: &str) -> bool {
    SASS_COLOR_FUNCTIONS.contains(&name)
}
