//! The colors that a gradient passes through. Source: CSS Images 4, "Gradients".

use super::{Context, Fault, Lengths, length, looks_like_color, mixing};
use crate::color::{Color, HueMethod, MixSpace, Space};
use crate::source::Span;
use crate::syntax::{Call, Kind, Token, split_commas};

pub(crate) fn is_gradient(function: &str) -> bool {
    function.ends_with("-gradient")
}

#[derive(Clone, Debug)]
pub(crate) struct Gradient {
    stops: Vec<Stop>,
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
const LINE: Lengths = Lengths { em: 16.0, rem: 16.0, viewport: [LINE_PX; 2], whole: LINE_PX };
/// A stripe this thin at an end is an underline or a border, and no text lies on it.
const THICKEST_STRIPE_PX: f64 = 6.0;

fn same_position(a: &Token, b: &Token) -> bool {
    match (&a.kind, &b.kind) {
        // A position before an earlier one is moved up to it.
        (_, Kind::Number(zero)) => *zero == 0.0,
        (Kind::Percentage(a), Kind::Percentage(b)) => b <= a,
        (Kind::Dimension(a, unit), Kind::Dimension(b, other)) => b <= a && unit == other,
        (Kind::Call(_), Kind::Call(_)) => length(a, LINE).zip(length(b, LINE)).is_some_and(|(a, b)| b <= a),
        _ => false,
    }
}

impl Gradient {
    pub(crate) fn read(call: &Call, span: Span, context: &Context) -> Result<Self, Fault> {
        let (mut stops, mut space, mut all_legacy) = (Vec::new(), None, true);
        let mut last_position = None;
        for group in split_commas(&call.arguments) {
            // `-webkit-gradient()` wraps each stop in a function.
            let wrapper = group
                .first()
                .and_then(Token::call)
                .filter(|call| matches!(call.name.as_str(), "from" | "to" | "color-stop"));
            let group = wrapper.map_or(group, |call| &call.arguments);
            if let Some(at) = group.iter().position(|token| token.is("in")) {
                let words = if group.get(at + 3).is_some_and(|token| token.is("hue")) { 4 } else { 2 };
                space = Some(mixing::interpolation(group.get(at + 1..at + words).unwrap_or_default(), span)?);
            }
            let Some(token) = group.iter().find(|token| looks_like_color(token)) else { continue };
            let built_to_legacy = |call: &Call| {
                super::is_own_syntax(call) || matches!(call.name.as_str(), "rgb" | "rgba" | "hsl" | "hsla" | "hwb")
            };
            all_legacy &= token.call().is_none_or(built_to_legacy);
            let mut positions = group.iter().filter(|token| !looks_like_color(token) && wrapper.is_none());
            let first = positions.next();
            let is_hard = last_position.zip(first).is_some_and(|(before, own)| same_position(before, own));
            let start = if is_hard { last_position } else { first }.and_then(|position| length(position, LINE));
            stops.push(Stop { color: context.shown(token)?, is_hard, start });
            last_position = positions.next().or(first);
        }
        if stops.is_empty() {
            return Err(Fault::invalid(span, "this gradient has no colors"));
        }
        if call.name == "linear-gradient" {
            let is_edge = |stop: &Stop, end: f64| {
                stop.is_hard && stop.start.is_some_and(|at| (at - end).abs() <= THICKEST_STRIPE_PX)
            };
            stops.truncate(stops.iter().position(|stop| is_edge(stop, LINE_PX)).unwrap_or(stops.len()));
            stops.drain(..stops.iter().rposition(|stop| is_edge(stop, 0.0)).unwrap_or(0));
        }
        let default = MixSpace::Space(if all_legacy { Space::Srgb } else { Space::Oklab }, HueMethod::Shorter);
        Ok(Self { stops, space: space.unwrap_or(default) })
    }

    /// The stops in order, with `between` colors in each smooth stretch.
    pub(crate) fn samples(&self, between: usize) -> Vec<Color> {
        let mut colors = vec![self.stops[0].color];
        for pair in self.stops.windows(2) {
            let steps = if pair[1].is_hard { 0 } else { between };
            colors.extend(
                (1..=steps).map(|step| pair[0].color.mix(pair[1].color, step as f64 / (steps + 1) as f64, self.space)),
            );
            colors.push(pair[1].color);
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
