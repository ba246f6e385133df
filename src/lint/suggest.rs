//! The nearest passing color of the same hue, written as the author writes colors.

use super::paint::Stack;
use super::provenance::{Definition, Form};
use crate::cascade::{Ink, Origin, Values};
use crate::color::{Color, Notation, Space, nearest_of_hue, number};
use crate::rewrite::spaced;
use crate::syntax::{Kind, tokenize};
use crate::value::written_notation;
use crate::{Fix, Pair, Place};

/// In Oklab: a quarter of the way from black to white.
const MODEST_CHANGE: f64 = 0.25;

pub(super) struct Suggestion {
    pub changes_text: bool,
    pub color: Color,
    pub pair: Pair,
    /// `None` where no one edit sets the color.
    pub fix: Option<Fix>,
    distance: f64,
}

/// One of the two colors of a failing pair.
pub(super) struct Side {
    pub ink: Ink,
    pub definition: Option<Definition>,
}

/// The ways to reach `required`, the best first: an edit before mere advice, then the smaller change.
pub(super) fn suggestions(
    values: &Values<'_>,
    stack: &Stack,
    text: &Side,
    surface: Option<&Side>,
    required: f64,
) -> Vec<Suggestion> {
    let Some(text_color) = text.ink.color.filter(|_| stack.unknown.is_none() && !stack.fills_glyphs()) else {
        return Vec::new();
    };
    let with_text = |color: Color| stack.extremes(color).worst;
    let with_surface = |color: Color| stack.with_surface(color).extremes(text_color).worst;
    let mut found: Vec<_> = suggest(values, text, true, &with_text, required).into_iter().collect();
    found.extend(surface.and_then(|surface| suggest(values, surface, false, &with_surface, required)));
    // A second choice that turns the design inside out is none.
    let nearest = found.iter().map(|one| one.distance).fold(f64::MAX, f64::min);
    found.retain(|other| other.distance <= nearest.max(MODEST_CHANGE));
    found.sort_by(|a, b| a.fix.is_none().cmp(&b.fix.is_none()).then(a.distance.total_cmp(&b.distance)));
    found
}

fn suggest(
    values: &Values<'_>,
    side: &Side,
    changes_text: bool,
    painted: &dyn Fn(Color) -> Pair,
    required: f64,
) -> Option<Suggestion> {
    let old = side.ink.color?;
    let passes = |color: Color| painted(color).ratio >= required;
    let editable = side.definition.filter(|definition| values[definition.holder].origin != Origin::Browser);
    let color = match editable.map(|definition| definition.form) {
        Some(Form::Lightness) => nearest_in_lightness(old, &passes),
        // Who writes `hsl()` expects its hue and saturation to stay.
        Some(Form::Whole(Some(Notation::Hsl)) | Form::Channels(Notation::Hsl)) => {
            nearest_in_lightness(old, &passes).or_else(|| nearest_of_hue(old, &passes))
        }
        _ => nearest_of_hue(old, &passes),
    }?;
    let fix = editable.and_then(|definition| {
        let source = &values[definition.holder].rule.source;
        let written = source.slice(definition.span);
        let keeps_alpha = (color.alpha() - old.alpha()).abs() < 1e-6;
        let text = match definition.form {
            // HTML attributes such as `bgcolor` take no functions.
            Form::Whole(_) if values[definition.holder].origin == Origin::Hint => Some(color.to_hex()),
            Form::Whole(notation) => Some(whole(color, notation, written, &passes)),
            Form::Channels(notation) if keeps_alpha => Some(channels(color, notation, written, &passes)),
            Form::Lightness if keeps_alpha => Some(
                number(color.to_space(Space::Hsl).channels()[2], 2) + if written.ends_with('%') { "%" } else { "" },
            ),
            _ => None,
        }?;
        Some(Fix { place: Place::new(source, definition.span), text: spaced(source.text(), definition.span, text) })
    });
    let distance = color.distance(old) + (color.alpha() - old.alpha()).abs();
    Some(Suggestion { changes_text, color, pair: painted(color), fix, distance })
}

fn nearest_in_lightness(color: Color, passes: &dyn Fn(Color) -> bool) -> Option<Color> {
    let [hue, saturation, lightness] = color.to_space(Space::Hsl).channels();
    let steps = (0..=100).flat_map(|step| [lightness.floor() - f64::from(step), lightness.ceil() + f64::from(step)]);
    let shades = steps.filter(|lightness| (0.0..=100.0).contains(lightness));
    shades
        .map(|lightness| Color::new(Space::Hsl, [hue, saturation, lightness], color.alpha()))
        .find(|&shade| passes(shade))
}

/// A color in the notation and style of the one that is `written`, as far as it has one.
pub(crate) fn restyled(color: Color, written: &str) -> String {
    match crate::value::color_token(written).ok().as_ref().and_then(written_notation) {
        Some(notation @ Notation::Name) => color.format(notation),
        notation => whole(color, notation, written, &|reached| reached.to_rgb8() == color.to_rgb8()),
    }
}

fn whole(color: Color, notation: Option<Notation>, written: &str, passes: &dyn Fn(Color) -> bool) -> String {
    match (notation, written.split_once('(')) {
        (Some(Notation::Color | Notation::Cmyk | Notation::DeviceCmyk), Some(_)) if !written.contains("from") => {
            let space = written.parse::<Color>().map_or(Space::Srgb, Color::space);
            color.to_space(space).format(notation.unwrap_or(Notation::Color))
        }
        (Some(notation), Some((name, rest))) if !rest.contains(['(', '\\']) && !rest.contains("from") => {
            let keeps_alpha = written.parse::<Color>().is_ok_and(|old| (old.alpha() - color.alpha()).abs() < 1e-6);
            let tokens = tokenize(rest, crate::source::Span::new(Default::default(), 0..rest.len()));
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
                    format!("{name}({}{alpha}", channels(color, notation, old, passes))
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
fn channels(color: Color, notation: Notation, written: &str, passes: &dyn Fn(Color) -> bool) -> String {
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
    let tokens = tokenize(written, crate::source::Span::new(Default::default(), 0..written.len()));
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
            edits.push(crate::source::Edit { range: token.span.range(), text: digits + unit });
        }
        (crate::source::splice(written, &edits), Color::new(space, reached, color.alpha()))
    };
    // As few digits as still pass and still give this color.
    let is_close = |reached: Color| passes(reached) && reached.distance(color) < 0.004;
    (0..3).map(with_decimals).find(|(_, reached)| is_close(*reached)).unwrap_or_else(|| with_decimals(3)).0
}
