//! Keeps the picture of a gradient when its colors are written in another way. Source: CSS Images 4.
//!
//! A gradient without `in` mixes in sRGB if all its colors are in the old notations, and else in Oklab.

use std::slice;

use super::rewriter::Rewriter;
use crate::color::{Color, Gamut, MixSpace, Notation, Space, number};
use crate::source::{Edit, Limit};
use crate::syntax::{Call, Kind, Token, split_commas, walk};
use crate::value::{is_gradient, is_legacy_color, looks_like_color, stated_space};

/// How many stops stand for the way from one color to the next, for browsers that mix only in sRGB.
const ADDED_STOPS: usize = 7;

/// One argument of a gradient without `in`.
pub(super) struct Argument<'t> {
    /// The stops that lead to it in the stated space.
    pub added_before: Vec<String>,
    /// Its tokens, in runs that follow each other in the text.
    pub written: Vec<&'t [Token]>,
}

/// The arguments of a gradient for browsers that lack `in`. Stops are added only if all colors and positions are known.
pub(super) fn without_interpolation<'t>(
    call: &'t Call,
    color_of: &mut dyn FnMut(&Token) -> Option<Color>,
) -> Vec<Argument<'t>> {
    let groups: Vec<_> = split_commas(&call.arguments).collect();
    let (head, stops) = groups.split_at(1);
    let head = head[0];
    let start = head.iter().position(|token| token.is("in")).unwrap_or(head.len());
    let length = if head.get(start + 3).is_some_and(|token| token.is("hue")) { 4 } else { 2 };
    let runs = [&head[..start], head.get(start + length..).unwrap_or_default()];
    let mut arguments =
        vec![Argument { added_before: Vec::new(), written: runs.into_iter().filter(|run| !run.is_empty()).collect() }];
    arguments.extend(stops.iter().map(|&stop| Argument { added_before: Vec::new(), written: vec![stop] }));

    let space = stated_space(head, Default::default()).ok().flatten();
    let colors: Option<Vec<_>> = stops.iter().map(|stop| color_of(stop.first()?)).collect();
    let (Some(space), Some(colors), Some(positions)) = (space, colors, positions_of(stops)) else { return arguments };
    if matches!(space, MixSpace::Space(Space::Srgb, _)) {
        return arguments;
    }
    for at in (1..stops.len()).filter(|&at| positions[at] > positions[at - 1]) {
        for step in 1..=ADDED_STOPS {
            let progress = step as f64 / (ADDED_STOPS + 1) as f64;
            // Browsers clip the colors on the way.
            let color = colors[at - 1].mix(colors[at], progress, space).to_gamut(Gamut::Clip);
            let position = positions[at - 1] + (positions[at] - positions[at - 1]) * progress;
            arguments[at + 1].added_before.push(format!("{} {}%", color.to_hex(), number(position, 2)));
        }
    }
    arguments
}

/// The position of each stop in percent. `None` unless each has one percentage or none.
fn positions_of(stops: &[&[Token]]) -> Option<Vec<f64>> {
    let mut stated = Vec::new();
    for (at, stop) in stops.iter().enumerate() {
        match stop {
            [_, Token { kind: Kind::Percentage(position), .. }] => stated.push((at, *position)),
            [_] if at == 0 => stated.push((at, 0.0)),
            [_] if at + 1 == stops.len() => stated.push((at, 100.0)),
            [_] => {}
            _ => return None,
        }
    }
    let mut positions = vec![stated.first()?.1];
    for &[(from, start), (to, end)] in stated.array_windows() {
        positions.extend((1..=to - from).map(|step| start + (end - start) * step as f64 / (to - from) as f64));
    }
    Some(positions)
}

impl Rewriter<'_> {
    /// States the space of each gradient in a value whose default the notation `to` would change.
    pub(super) fn keep_interpolation(&self, tokens: &[Token], to: Notation, edits: &mut Vec<Edit>) {
        walk(tokens, &mut |token| {
            let Some(call) = token.call().filter(|call| is_gradient(&call.name)) else { return };
            // The prefixed gradients take no space, so their colors stay as they are.
            if call.name.starts_with('-') {
                if to.is_wide() {
                    edits.retain(|edit| {
                        !token.span.range().contains(&edit.range.start) || self.replaces_own_function(token, edit)
                    });
                }
                return;
            }
            edits.extend(self.interpolation_edit(call, to));
        });
    }

    fn replaces_own_function(&self, gradient: &Token, edit: &Edit) -> bool {
        let mut is_own = false;
        walk(slice::from_ref(gradient), &mut |token| {
            is_own |= token.span.range() == edit.range && token.call().is_some_and(|call| self.is_own(call));
        });
        is_own
    }

    fn interpolation_edit(&self, call: &Call, to: Notation) -> Option<Edit> {
        if call.arguments.iter().any(|token| token.is("in")) {
            return None;
        }
        let kinds: Vec<bool> = call.arguments.iter().filter_map(|token| self.is_in_old_notation(token, 0)).collect();
        let mixes_in_srgb = kinds.iter().all(|&is_old| is_old);
        if kinds.len() < 2 || mixes_in_srgb != to.is_wide() {
            return None;
        }
        let method = if mixes_in_srgb { "in srgb" } else { "in oklab" };
        let head = split_commas(&call.arguments).next()?;
        if head.iter().any(|token| self.is_in_old_notation(token, 0).is_some()) {
            let start = head.first()?.span.start as usize;
            return Some(Edit { range: start..start, text: format!("{method}, ") });
        }
        // A variable that is not known may hold a color, a direction or an `in` of its own.
        if head.iter().any(Token::has_variable) {
            return None;
        }
        let end = head.last()?.span.end as usize;
        Some(Edit { range: end..end, text: format!(" {method}") })
    }

    /// `None` for a token that is not known to be a color.
    fn is_in_old_notation(&self, token: &Token, depth: usize) -> Option<bool> {
        let Kind::Variable(reference) = &token.kind else {
            return if looks_like_color(token) { Some(is_legacy_color(token)) } else { None };
        };
        Limit::VariableDepth.check(depth).ok()?;
        let definitions = self.variables.definitions(&reference.name);
        let defined = definitions.iter().find(|found| found.has_known_value()).map(|found| found.tokens());
        self.is_in_old_notation(defined.as_ref().or(reference.fallback.as_ref())?.first()?, depth + 1)
    }
}
