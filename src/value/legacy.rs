//! The color functions of Sass, Less and `color-mod()`, which browsers do not have, and what to write in their place.
//!
//! Each replacement is a relative color or a mix, so it also works on a `var()`.

use super::math::number_or_percentage;
use super::recognize::{is_adjusted_color, is_sass_color_function, looks_like_color};
use crate::color::number;
use crate::syntax::{Call, Kind, Token, split_commas};

/// Those of Less and Stylus that Sass lacks, and those that are also the names of CSS filters.
const OTHER_FUNCTIONS: [&str; 9] =
    ["fade", "fadein", "fadeout", "grayscale", "greyscale", "invert", "shade", "spin", "tint"];

/// Whether a token is a call of a color function that only an older tool knows.
pub(crate) fn is_legacy_function(token: &Token) -> bool {
    let Some(call) = token.call() else { return false };
    if is_adjusted_color(call) {
        return true;
    }
    let Some(first) = call.arguments.first() else { return false };
    let is_color = looks_like_color(first) || is_legacy_function(first);
    match call.name.as_str() {
        // As filters, they take one number, which may be a variable.
        "grayscale" | "invert" => is_color,
        "saturate" => is_color || call.arguments.len() > 1,
        name => (is_sass_color_function(name) || OTHER_FUNCTIONS.contains(&name)) && (is_color || first.has_variable()),
    }
}

/// Standard CSS that gives the same color as a legacy function. `text` is what the token was read from.
pub(crate) fn standard_form(token: &Token, text: &str) -> Option<String> {
    let call = token.call()?;
    let (base, rest) = call.arguments.split_first()?;
    let mut color = operand(base, text)?;
    if !is_adjusted_color(call) {
        let amount = match split_commas(rest).collect::<Vec<_>>()[..] {
            [[]] => None,
            [[], [amount]] => Some(amount),
            _ => return None,
        };
        return of_function(&call.name, &color, amount);
    }
    for adjuster in rest {
        color = of_adjuster(adjuster.call()?, &color, &call.name, text)?;
    }
    Some(color)
}

fn operand(token: &Token, text: &str) -> Option<String> {
    if is_legacy_function(token) {
        return standard_form(token, text);
    }
    if looks_like_color(token) || token.has_variable() { Some(text[token.span.range()].to_owned()) } else { None }
}

/// One channel of a relative color.
#[derive(Clone, Copy)]
struct Channel {
    function: &'static str,
    keyword: &'static str,
    /// The number that 100% stands for, which is also the largest. `None` for a hue.
    full: Option<f64>,
}

const HUE: Channel = Channel { function: "hsl", keyword: "h", full: None };
const SATURATION: Channel = Channel { function: "hsl", keyword: "s", full: Some(100.0) };
const LIGHTNESS: Channel = Channel { function: "hsl", keyword: "l", full: Some(100.0) };
const ALPHA: Channel = Channel { function: "rgb", keyword: "alpha", full: Some(1.0) };

impl Channel {
    fn of_adjuster(name: &str) -> Option<Self> {
        let rgb = |keyword| Self { function: "rgb", keyword, full: Some(255.0) };
        let hwb = |keyword| Self { function: "hwb", keyword, full: Some(100.0) };
        Some(match name {
            "a" | "alpha" => ALPHA,
            "h" | "hue" => HUE,
            "s" | "saturation" => SATURATION,
            "l" | "lightness" => LIGHTNESS,
            "w" | "whiteness" => hwb("w"),
            "b" | "blackness" => hwb("b"),
            "red" => rgb("r"),
            "green" => rgb("g"),
            "blue" => rgb("b"),
            _ => return None,
        })
    }

    /// An amount in the channel's own units.
    fn amount(self, token: &Token) -> Option<f64> {
        match (&token.kind, self.full) {
            (Kind::Number(value), _) => Some(*value),
            (Kind::Percentage(value), Some(full)) => Some(value / 100.0 * full),
            (Kind::Dimension(value, unit), None) if unit == "deg" => Some(*value),
            _ => None,
        }
    }

    /// `color` with an expression in the place of this channel.
    fn set(self, color: &str, expression: &str) -> String {
        if self.keyword == ALPHA.keyword {
            return format!("rgb(from {color} r g b / {expression})");
        }
        let keywords = [0, 1, 2].map(|at| &self.function[at..=at]);
        let channels = keywords.map(|keyword| if keyword == self.keyword { expression } else { keyword });
        format!("{}(from {color} {})", self.function, channels.join(" "))
    }

    /// The older tools clamp a channel, and relative colors do so only for alpha.
    fn add(self, color: &str, step: f64) -> String {
        let sum = format!("{} {} {}", self.keyword, if step < 0.0 { '-' } else { '+' }, digits(step.abs()));
        let expression = match self.full {
            Some(_) if self.keyword == ALPHA.keyword => format!("calc({sum})"),
            Some(_) if step < 0.0 => format!("max({sum}, 0)"),
            Some(full) => format!("min({sum}, {full})"),
            None => format!("calc({sum})"),
        };
        self.set(color, &expression)
    }
}

fn digits(value: f64) -> String {
    number(value, 4)
}

/// A function of Sass or Less.
fn of_function(name: &str, color: &str, amount: Option<&Token>) -> Option<String> {
    let step = |channel: Channel, sign: f64| Some(channel.add(color, sign * channel.amount(amount?)?));
    match (name, amount) {
        ("lighten", _) => step(LIGHTNESS, 1.0),
        ("darken", _) => step(LIGHTNESS, -1.0),
        ("saturate", _) => step(SATURATION, 1.0),
        ("desaturate", _) => step(SATURATION, -1.0),
        ("adjust-hue" | "spin", _) => step(HUE, 1.0),
        ("opacify" | "fade-in" | "fadein", _) => step(ALPHA, 1.0),
        ("transparentize" | "fade-out" | "fadeout", _) => step(ALPHA, -1.0),
        ("fade", Some(Token { kind: Kind::Percentage(alpha) | Kind::Number(alpha), .. })) => {
            Some(ALPHA.set(color, &format!("{alpha}%")))
        }
        ("tint" | "shade", Some(Token { kind: Kind::Percentage(share), .. })) => {
            Some(format!("color-mix(in srgb, {color}, {} {share}%)", if name == "tint" { "white" } else { "black" }))
        }
        ("complement", None) => Some(HUE.add(color, 180.0)),
        ("grayscale" | "greyscale", None) => Some(SATURATION.set(color, "0")),
        ("invert", None) => Some(format!("rgb(from {color} calc(255 - r) calc(255 - g) calc(255 - b))")),
        _ => None,
    }
}

/// One adjuster of `color-mod()` or `color()`, which is the `function`.
fn of_adjuster(adjuster: &Call, color: &str, function: &str, text: &str) -> Option<String> {
    let channel = match (adjuster.name.as_str(), adjuster.arguments.as_slice()) {
        (name @ ("tint" | "shade"), [share]) => {
            let share = number_or_percentage(share)?;
            let added = if name == "tint" { format!(" + {}", digits(255.0 * share)) } else { String::new() };
            let channels = ["r", "g", "b"].map(|keyword| format!("calc({keyword} * {}{added})", digits(1.0 - share)));
            return Some(format!("rgb(from {color} {})", channels.join(" ")));
        }
        ("blend" | "blenda", [other, Token { kind: Kind::Percentage(share), .. }]) => {
            return Some(format!("color-mix(in srgb, {color}, {} {share}%)", operand(other, text)?));
        }
        (name, _) => Channel::of_adjuster(name)?,
    };
    let (step, amount) = match adjuster.arguments.as_slice() {
        [sign, amount] if sign.is_delim('+') => (channel.amount(amount)?, amount),
        [sign, amount] if sign.is_delim('-') => (-channel.amount(amount)?, amount),
        [amount] if text[amount.span.range()].starts_with(['+', '-']) => (channel.amount(amount)?, amount),
        [amount] => return Some(channel.set(color, &digits(channel.amount(amount)?))),
        _ => return None,
    };
    // In `color()`, a step in percent is a share of what red, green, blue or alpha is now.
    if function == "color" && channel.function == "rgb" && matches!(amount.kind, Kind::Percentage(_)) {
        let factor = 1.0 + step / channel.full?;
        return Some(channel.set(color, &format!("min({} * {}, {})", channel.keyword, digits(factor), channel.full?)));
    }
    Some(channel.add(color, step))
}
