//! Writes a color as its author wrote the one that it replaces.

use super::parse::{color_token, written_notation};
use crate::color::{Color, Notation, Space, number};
use crate::source::{Edit, Span, splice};
use crate::syntax::{Kind, tokenize};

/// A color in the notation and style of the one that is `written`, as far as it has one.
pub(crate) fn restyled(color: Color, written: &str) -> String {
    match color_token(written).ok().as_ref().and_then(written_notation) {
        Some(notation @ Notation::Name) => color.format(notation),
        notation => restyled_whole(color, notation, written, &|reached| reached.to_rgb8() == color.to_rgb8()),
    }
}

/// In `notation`, with the digits that it takes for the result to be one that `passes`.
pub(crate) fn restyled_whole(
    color: Color,
    notation: Option<Notation>,
    written: &str,
    passes: &dyn Fn(Color) -> bool,
) -> String {
    match (notation, written.split_once('(')) {
        (Some(Notation::Color | Notation::Cmyk | Notation::DeviceCmyk), Some(_)) if !written.contains("from") => {
            let space = written.parse::<Color>().map_or(Space::Srgb, Color::space);
            color.to_space(space).format(notation.unwrap_or(Notation::Color))
        }
        (Some(notation), Some((name, rest))) if !rest.contains(['(', '\\']) && !rest.contains("from") => {
            let keeps_alpha = written.parse::<Color>().is_ok_and(|old| (old.alpha() - color.alpha()).abs() < 1e-6);
            let tokens = tokenize(rest, Span::new(Default::default(), 0..rest.len()));
            match tokens.iter().filter(|token| !token.is_comma()).nth(2) {
                Some(third) => {
                    let (old, alpha) = rest.split_at(third.span.end as usize);
                    let new_alpha =
                        format!("{}{})", if old.contains(',') { ", " } else { " / " }, number(color.alpha(), 6));
                    let alpha = if keeps_alpha {
                        alpha
                    } else if color.alpha() >= 1.0 {
                        ")"
                    } else {
                        &new_alpha
                    };
                    format!("{name}({}{alpha}", restyled_channels(color, notation, old, passes))
                }
                None => color.format(notation),
            }
        }
        _ if written.starts_with('#') && passes(color.to_hex().parse().unwrap_or(color)) => {
            let is_upper = written.contains(|digit: char| digit.is_ascii_uppercase());
            if is_upper { color.to_hex().to_ascii_uppercase() } else { color.to_hex() }
        }
        _ => color.to_css(),
    }
}

/// `written` with its three numbers replaced; its units, commas and spaces stay.
pub(crate) fn restyled_channels(
    color: Color,
    notation: Notation,
    written: &str,
    passes: &dyn Fn(Color) -> bool,
) -> String {
    // The space, the number that stands for 1 in it, and what 100% is for each channel.
    let (space, scale, full) = match notation {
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
    let tokens = tokenize(written, Span::new(Default::default(), 0..written.len()));
    let target = color.to_space(space).components();
    let with_decimals = |decimals: i32| {
        let (mut edits, mut reached) = (Vec::new(), [0.0; 3]);
        for (at, token) in
            tokens.iter().filter(|token| !token.is_comma()).take(3).enumerate().filter(|(at, _)| !target[*at].is_nan())
        {
            let (factor, unit) = match token.kind {
                Kind::Percentage(_) => (100.0 / full[at], "%"),
                Kind::Dimension(..) => (1.0, "deg"),
                _ => (scale, ""),
            };
            let is_fraction = factor * full[at] <= 1.0 && space.hue_index() != Some(at);
            let digits = number(target[at] * factor, decimals + if is_fraction { 2 } else { 0 });
            reached[at] = digits.parse::<f64>().unwrap_or_default() / factor;
            edits.push(Edit { range: token.span.range(), text: digits + unit });
        }
        (splice(written, &edits), Color::new(space, reached, color.alpha()))
    };
    // As few digits as still pass and still give this color.
    let is_close = |reached: Color| passes(reached) && reached.distance(color) < 0.004;
    (0..3).map(with_decimals).find(|(_, reached)| is_close(*reached)).unwrap_or_else(|| with_decimals(3)).0
}
