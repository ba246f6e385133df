//! Writes a color as its author wrote the one that it replaces.

use super::evaluator::Context;
use super::parse::{color_token, notation_in};
use crate::color::{Color, Notation, Space, number};
use crate::source::{Edit, Span, splice};
use crate::syntax::{Kind, Token, tokenize};

/// How far the printed color may lie from the wanted one in Oklab: a fifth of what is just noticeable.
const TOLERANCE: f64 = 0.004;
const MOST_DECIMALS: i32 = 3;

/// A color in the notation and style of the one that is `written`, as far as it has one.
pub(crate) fn restyled(color: Color, written: &str) -> String {
    match notation_in(written) {
        Some(Notation::Name) => color.format(Notation::Name),
        notation => restyled_whole(color, notation, written, &|reached| reached.to_rgb8() == color.to_rgb8()),
    }
}

/// A color in the style of `written`, whose notation is `notation`, with the digits that it takes for the result to be
/// one that `passes`.
pub(crate) fn restyled_whole(
    color: Color,
    notation: Option<Notation>,
    written: &str,
    passes: &dyn Fn(Color) -> bool,
) -> String {
    if let Some(notation) = notation
        && let Some((name, rest)) = written.split_once('(')
        && !rest.contains("from")
    {
        if let Some(inks) = color_token(written).ok().and_then(|token| Context::default().inks_of(&token)) {
            return inks.moved_to(color).to_css().replacen("device-cmyk", name, 1);
        }
        if matches!(notation, Notation::Color | Notation::Cmyk | Notation::DeviceCmyk) {
            // A color in a profile cannot be parsed here, and is replaced by one in sRGB.
            let space = written.parse::<Color>().map_or(Space::Srgb, Color::space);
            return color.to_space(space).format(notation);
        }
        let has_plain_arguments = !rest.contains(['(', '\\']);
        if has_plain_arguments {
            let Some((channels, ending)) = split_after_channels(rest) else { return color.format(notation) };
            let new_channels = restyled_channels(color, notation, channels, passes);
            let keeps_alpha = written.parse::<Color>().is_ok_and(|old| (old.alpha() - color.alpha()).abs() < 1e-6);
            if keeps_alpha {
                return format!("{name}({new_channels}{ending}");
            }
            if color.alpha() >= 1.0 {
                return format!("{name}({new_channels})");
            }
            let separator = if channels.contains(',') { ", " } else { " / " };
            return format!("{name}({new_channels}{separator}{})", number(color.alpha(), 6));
        }
    }
    if written.starts_with('#') {
        let hex = color.to_hex();
        if passes(hex.parse().unwrap_or(color)) {
            let is_upper_case = written.contains(|digit: char| digit.is_ascii_uppercase());
            return if is_upper_case { hex.to_ascii_uppercase() } else { hex };
        }
    }
    color.to_css()
}

fn tokens_without_commas(text: &str) -> impl Iterator<Item = Token> {
    tokenize(text, Span::new(Default::default(), 0..text.len())).into_iter().filter(|token| !token.is_comma())
}

/// Splits `1, 2, 3, 0.5)` into `1, 2, 3` and the rest. `None` if there are fewer than three values.
fn split_after_channels(arguments: &str) -> Option<(&str, &str)> {
    let third = tokens_without_commas(arguments).nth(2)?;
    Some(arguments.split_at(third.span.end as usize))
}

/// How a notation writes the channels of its space.
struct Scales {
    space: Space,
    /// The written number for 1 in the space's own units.
    of_numbers: f64,
    /// For each channel, what 100% is in the space's own units.
    full: [f64; 3],
}

impl Scales {
    fn of(notation: Notation) -> Self {
        let (space, of_numbers, full) = match notation {
            Notation::Hsl => (Space::Hsl, 1.0, [100.0; 3]),
            Notation::Hsv => (Space::Hsv, 1.0, [100.0; 3]),
            Notation::Hwb => (Space::Hwb, 1.0, [100.0; 3]),
            Notation::Xyz => (Space::XyzD65, 100.0, [1.0; 3]),
            Notation::Lab => (Space::Lab, 1.0, [100.0, 125.0, 125.0]),
            Notation::LabD65 => (Space::LabD65, 1.0, [100.0, 125.0, 125.0]),
            Notation::Lch => (Space::Lch, 1.0, [100.0, 150.0, 1.0]),
            Notation::Oklab => (Space::Oklab, 1.0, [1.0, 0.4, 0.4]),
            Notation::Oklch => (Space::Oklch, 1.0, [1.0, 0.4, 1.0]),
            _ => (Space::Srgb, 255.0, [1.0; 3]),
        };
        Self { space, of_numbers, full }
    }
}

/// `written` with its three numbers replaced; its units, commas and spaces stay.
pub(crate) fn restyled_channels(
    color: Color,
    notation: Notation,
    written: &str,
    passes: &dyn Fn(Color) -> bool,
) -> String {
    let Scales { space, of_numbers, full } = Scales::of(notation);
    let tokens: Vec<_> = tokens_without_commas(written).take(3).collect();
    let wanted = color.to_space(space).components();
    // Gives the text, and the color that it reads back as.
    let with_decimals = |decimals: i32| {
        let mut edits = Vec::new();
        let mut reached = [0.0; 3];
        for (at, token) in tokens.iter().enumerate() {
            // A grey has no hue, so the written one stays.
            if wanted[at].is_nan() {
                continue;
            }
            let (factor, unit) = match token.kind {
                Kind::Percentage(_) => (100.0 / full[at], "%"),
                Kind::Dimension(..) => (1.0, "deg"),
                _ => (of_numbers, ""),
            };
            let is_fraction = factor * full[at] <= 1.0 && space.hue_index() != Some(at);
            let digits = number(wanted[at] * factor, if is_fraction { decimals + 2 } else { decimals });
            reached[at] = digits.parse::<f64>().unwrap_or_default() / factor;
            edits.push(Edit { range: token.span.range(), text: digits + unit });
        }
        (splice(written, &edits), Color::new(space, reached, color.alpha()))
    };
    // As few digits as still pass and still give this color.
    for decimals in 0..MOST_DECIMALS {
        let (text, reached) = with_decimals(decimals);
        if passes(reached) && reached.distance(color) < TOLERANCE {
            return text;
        }
    }
    let (text, _) = with_decimals(MOST_DECIMALS);
    text
}
