//! The colors that differ by design: the states of one control, and the tiers of text on one background.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::palette::Palette;
use crate::advice::{Readings, Standing};
use crate::color::{Color, Space};

/// In Oklab lightness: the least that is seen, and the most that a fix has to keep of a larger step.
const NOTICEABLE: f64 = 0.02;
const CLEAR: f64 = 0.04;
/// Below this chroma a color is a grey. Others are tiers of one color if their hues lie within a sector.
const GREY_CHROMA: f64 = 0.045;
const SECTOR_DEGREES: f64 = 30.0;
/// Text in nearly its background's color is meant for another background.
const LEAST_READABLE_RATIO: f64 = 1.5;

pub(super) struct Step {
    pub darker: usize,
    pub lighter: usize,
    /// The difference in lightness to keep.
    pub least: f64,
    /// Between plain colors that only share a background. It is given up, and the user told, if nothing else helps.
    pub is_loose: bool,
}

fn hue_sector(color: Color) -> Option<i32> {
    let [_, chroma, hue] = color.to_space(Space::Oklch).channels();
    (chroma >= GREY_CHROMA).then_some((hue / SECTOR_DEGREES) as i32)
}

fn are_shades(a: Color, b: Color) -> bool {
    let sectors = (360.0 / SECTOR_DEGREES) as i32;
    match (hue_sector(a), hue_sector(b)) {
        (Some(a), Some(b)) => (a - b + 1).rem_euclid(sectors) <= 2,
        (a, b) => a == b,
    }
}

pub(super) fn steps(palette: &Palette<'_>, all: &Readings) -> Vec<Step> {
    let color = |unknown: usize| palette.unknowns[unknown].ladder.start();
    let opaque = |literal| {
        palette.unknown_of(literal).filter(|&at| color(at).alpha() >= 1.0 && !palette.unknowns[at].written.is_empty())
    };
    let roles: Vec<[Option<usize>; 2]> = all
        .readings
        .iter()
        .map(|reading| {
            if reading.is_guard {
                return [None, None];
            }
            [reading.recipe.text_literals().next(), reading.recipe.background_literals().next()].map(|own| opaque(own?))
        })
        .collect();
    let mut states = FxHashMap::<(u64, usize), Vec<usize>>::default();
    for occurrence in &all.occurrences {
        for (role, unknown) in roles[occurrence.reading].into_iter().enumerate() {
            states.entry((occurrence.id_at_rest, role)).or_default().extend(unknown);
        }
    }
    let is_goal =
        |at: usize| palette.unknowns[at].constraints.iter().any(|&own| palette.constraints[own].goal.is_some());
    let mut tiers = FxHashMap::<_, Vec<usize>>::default();
    for (reading, [text, _]) in
        all.readings.iter().zip(&roles).filter(|(reading, _)| reading.standing != Standing::Aside)
    {
        let (Some(text), Some(pair)) = (*text, reading.pair) else { continue };
        let unknown = &palette.unknowns[text];
        let file = unknown.written.first().map(|(place, _)| place.span.file);
        // Plain colors of rules that are not known to meet are no scale.
        let is_tier = pair.ratio >= LEAST_READABLE_RATIO
            && (unknown.token.is_some() || reading.standing == Standing::Proven || is_goal(text));
        if is_tier && unknown.held.as_ref().is_none_or(|held| held.waits_for_unsafe_fixes()) {
            tiers
                .entry((file, &reading.theme, pair.background, hue_sector(color(text)), unknown.token.is_some()))
                .or_default()
                .push(text);
        }
    }

    let mut pairs = BTreeMap::new();
    let tiers = tiers.into_iter().map(|((.., are_tokens), family)| (family, !are_tokens));
    for (mut family, is_loose) in
        states.into_values().map(|family| (family, false)).chain(tiers).filter(|(family, _)| family.len() > 1)
    {
        family.sort_unstable();
        family.dedup();
        let mut ranked: Vec<_> = family.into_iter().map(|unknown| (color(unknown).lightness(), unknown)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Each is tied to those of the next lighter step; the rest follows.
        for (at, &(lightness, darker)) in ranked.iter().enumerate() {
            let is_step = |&&(other, unknown): &&(f64, usize)| {
                other - lightness >= NOTICEABLE && are_shades(color(darker), color(unknown))
            };
            let mut lighter = ranked[at..].iter().filter(is_step).peekable();
            let next = lighter.peek().map_or(0.0, |(nearest, _)| nearest + NOTICEABLE);
            for &(_, lighter) in lighter.take_while(|(other, _)| *other < next) {
                *pairs.entry((darker, lighter)).or_insert(true) &= is_loose;
            }
        }
    }
    let step = |((darker, lighter), is_loose): ((usize, usize), bool)| Step {
        darker,
        lighter,
        least: (color(lighter).lightness() - color(darker).lightness()).min(CLEAR),
        is_loose,
    };
    pairs.into_iter().map(step).collect()
}
