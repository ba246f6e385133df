//! The colors that a gradient passes through. Source: CSS Images 4, "Gradients".

use super::evaluator::Context;
use super::fault::Fault;
use super::math::length;
use super::mixing::interpolation;
use super::recognize::{is_own_syntax, looks_like_color};
use super::units::Lengths;
use crate::color::{Color, HueMethod, MixSpace, Space};
use crate::source::Span;
use crate::syntax::{Call, Kind, Token, split_commas};

/// The color stops of a gradient that text may lie on.
#[derive(Clone, Debug)]
pub(crate) struct Gradient {
    /// Never empty.
    stops: Vec<Stop>,
    /// Where the colors between two stops are mixed.
    space: MixSpace,
}

#[derive(Clone, Debug)]
struct Stop {
    color: Color,
    /// Whether it starts where the stop before it ends, so that no color lies between them.
    is_hard: bool,
    /// Where it starts, on a line of [`LINE_PX`].
    start: Option<f64>,
}

/// Stands for the length of the gradient line, so that only pixels from its ends are told apart.
const LINE_PX: f64 = 1e6;
const LINE: Lengths = Lengths::nominal(LINE_PX);
/// A stripe this thin at an end is an underline or a border, and no text lies on it.
const THICKEST_STRIPE_PX: f64 = 6.0;

/// Whether a stop at `own` leaves no room after the one at `before`. A position before an earlier one is moved up.
fn leaves_no_gap(before: &Token, own: &Token) -> bool {
    match (&before.kind, &own.kind) {
        (_, Kind::Number(zero)) => *zero == 0.0,
        (Kind::Percentage(before), Kind::Percentage(own)) => own <= before,
        (Kind::Dimension(before, unit), Kind::Dimension(own, own_unit)) => own <= before && unit == own_unit,
        (Kind::Call(_), Kind::Call(_)) => {
            length(before, LINE).zip(length(own, LINE)).is_some_and(|(before, own)| own <= before)
        }
        _ => false,
    }
}

/// Whether a browser gets a color in one of the old sRGB notations, between which it interpolates in sRGB.
pub(crate) fn is_legacy_color(token: &Token) -> bool {
    token
        .call()
        .is_none_or(|call| is_own_syntax(call) || matches!(call.name.as_str(), "rgb" | "rgba" | "hsl" | "hsla" | "hwb"))
}

/// The `in oklch` or `in oklch longer hue` among some tokens.
pub(crate) fn stated_space(tokens: &[Token], span: Span) -> Result<Option<MixSpace>, Fault> {
    let Some(at) = tokens.iter().position(|token| token.is("in")) else { return Ok(None) };
    let rest = &tokens[at + 1..];
    let words = if rest.get(2).is_some_and(|token| token.is("hue")) { 3 } else { 1 };
    interpolation(rest.get(..words).unwrap_or_default(), span).map(Some)
}

/// Drops the stops that make a thin stripe at either end of the gradient line.
fn drop_edge_stripes(stops: &mut Vec<Stop>) {
    let is_edge_near =
        |stop: &Stop, end: f64| stop.is_hard && stop.start.is_some_and(|at| (at - end).abs() <= THICKEST_STRIPE_PX);
    if let Some(stripe) = stops.iter().position(|stop| is_edge_near(stop, LINE_PX)) {
        stops.truncate(stripe);
    }
    if let Some(after_stripe) = stops.iter().rposition(|stop| is_edge_near(stop, 0.0)) {
        stops.drain(..after_stripe);
    }
}

impl Gradient {
    /// Reads any function whose name ends in `-gradient`. Its shape and its direction are ignored.
    pub(crate) fn read(call: &Call, span: Span, context: &Context) -> Result<Self, Fault> {
        let mut stops = Vec::new();
        let mut space = None;
        let mut all_legacy = true;
        let mut last_position = None;
        for group in split_commas(&call.arguments) {
            // `-webkit-gradient()` wraps each stop in a function, and gives its position in another way.
            let wrapper = group
                .first()
                .and_then(Token::call)
                .filter(|call| matches!(call.name.as_str(), "from" | "to" | "color-stop"));
            let group = wrapper.map_or(group, |call| &call.arguments);
            space = stated_space(group, span)?.or(space);
            let Some(color) = group.iter().find(|token| looks_like_color(token)) else { continue };
            all_legacy &= is_legacy_color(color);

            let with_positions = if wrapper.is_some() { &[] } else { group };
            let mut positions = with_positions.iter().filter(|token| !looks_like_color(token));
            let first = positions.next();
            let is_hard = last_position.zip(first).is_some_and(|(before, own)| leaves_no_gap(before, own));
            let start = if is_hard { last_position } else { first };
            stops.push(Stop {
                color: context.shown(color)?,
                is_hard,
                start: start.and_then(|start| length(start, LINE)),
            });
            last_position = positions.next().or(first);
        }
        if stops.is_empty() {
            return Err(Fault::invalid(span, "this gradient has no colors"));
        }
        if call.name == "linear-gradient" {
            drop_edge_stripes(&mut stops);
        }
        let default = MixSpace::Space(if all_legacy { Space::Srgb } else { Space::Oklab }, HueMethod::Shorter);
        Ok(Self { stops, space: space.unwrap_or(default) })
    }

    /// Drops the stops that have no part in the first `share` of the gradient line.
    pub(crate) fn keep_start(&mut self, share: f64) {
        let is_beyond = |stop: &Stop| stop.start.is_some_and(|start| start >= share * LINE_PX);
        if let Some(last) = self.stops.iter().position(is_beyond) {
            self.stops.truncate(last + usize::from(!self.stops[last].is_hard));
        }
    }

    /// The stops in order, with `between` colors in each smooth stretch.
    pub(crate) fn samples(&self, between: usize) -> Vec<Color> {
        let mut colors = vec![self.stops[0].color];
        for [from, to] in self.stops.array_windows() {
            if !to.is_hard {
                let progress = |step: usize| step as f64 / (between + 1) as f64;
                colors.extend((1..=between).map(|step| from.color.mix(to.color, progress(step), self.space)));
            }
            colors.push(to.color);
        }
        colors
    }

    pub(crate) fn stop_count(&self) -> usize {
        self.stops.len()
    }

    pub(crate) fn is_opaque(&self) -> bool {
        self.stops.iter().all(|stop| stop.color.alpha() >= 1.0)
    }
}
