//! Finds the colors that differ by design: the states of one control, and the tiers of text on one background.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::ids::{ColorId, IdVec, StepId};
use super::obstacle::Obstacle;
use super::palette::{Palette, Step};
use crate::advice::{RestingId, Strength, Trace, TracedPair};
use crate::color::{Color, Space};
use crate::paint::Literal;
use crate::source::FileId;

/// The least difference in Oklab lightness that is seen.
const NOTICEABLE_LIGHTNESS: f64 = 0.02;
/// The most that a fix has to keep of a larger difference.
const CLEAR_LIGHTNESS: f64 = 0.04;
/// Below this chroma a color is a grey. Others are shades of one color if their hues lie in neighboring sectors.
const GREY_CHROMA: f64 = 0.045;
const SECTOR_DEGREES: f64 = 30.0;
/// Text in nearly its background's color is meant for another background.
const LEAST_READABLE_RATIO: f64 = 1.5;

/// The steps between the colors of a palette, which was made from `trace`.
pub(super) fn find_steps(
    palette: &Palette<'_>,
    trace: &Trace,
    scale_neighbors: &[[ColorId; 2]],
) -> IdVec<StepId, Step> {
    let main_colors: Vec<_> = trace.pairs.iter().map(|traced| MainColors::of(traced, palette)).collect();
    let mut found = FoundSteps { palette, is_optional: BTreeMap::new() };
    for states in colors_by_text(trace, &main_colors).into_values() {
        found.add_family(states.text, FamilyKind::States);
        found.add_family(states.background, FamilyKind::States);
    }
    for (key, tiers) in text_tiers(palette, trace, &main_colors) {
        found.add_family(tiers, if key.are_tokens { FamilyKind::TiersOfTokens } else { FamilyKind::PlainTiers });
    }
    for neighbors in scale_neighbors {
        found.add_family(neighbors.to_vec(), FamilyKind::TiersOfTokens);
    }
    found.finish()
}

/// The first literal of a pair's text and of its background, each if it is opaque and can be edited.
#[derive(Clone, Copy, Default)]
struct MainColors {
    text: Option<ColorId>,
    background: Option<ColorId>,
}

impl MainColors {
    fn of(traced: &TracedPair, palette: &Palette<'_>) -> Self {
        if traced.is_guard {
            return Self::default();
        }
        let editable_and_opaque = |literal: &Literal| {
            let id = palette.color_of(literal)?;
            let color = &palette.colors[id];
            if color.shades.start().alpha() >= 1.0 && !color.sites.is_empty() { Some(id) } else { None }
        };
        Self {
            text: traced.recipe.text_literals().next().and_then(editable_and_opaque),
            background: traced.recipe.background_literals().next().and_then(editable_and_opaque),
        }
    }
}

/// The colors that one text has across its states.
#[derive(Default)]
struct StateColors {
    text: Vec<ColorId>,
    background: Vec<ColorId>,
}

fn colors_by_text(trace: &Trace, main_colors: &[MainColors]) -> FxHashMap<RestingId, StateColors> {
    let mut by_text = FxHashMap::<_, StateColors>::default();
    for occurrence in &trace.occurrences {
        let MainColors { text, background } = main_colors[occurrence.pair];
        let states = by_text.entry(occurrence.resting_id()).or_default();
        states.text.extend(text);
        states.background.extend(background);
    }
    by_text
}

/// What the text colors of one scale, such as body, muted and faint, have in common.
#[derive(PartialEq, Eq, Hash)]
struct TierKey<'t> {
    file: Option<FileId>,
    theme: Option<&'t str>,
    background: [u8; 3],
    hue_sector: Option<i32>,
    are_tokens: bool,
}

fn text_tiers<'t>(
    palette: &Palette<'_>,
    trace: &'t Trace,
    main_colors: &[MainColors],
) -> FxHashMap<TierKey<'t>, Vec<ColorId>> {
    let mut tiers = FxHashMap::<_, Vec<_>>::default();
    for (traced, main) in trace.pairs.iter().zip(main_colors) {
        let (Some(id), Some(pair)) = (main.text, traced.pair) else { continue };
        let color = &palette.colors[id];
        let may_move = color.pinned.as_ref().is_none_or(Obstacle::waits_for_unsafe_fixes);
        if traced.strength == Strength::GroupingOnly || pair.ratio < LEAST_READABLE_RATIO || !may_move {
            continue;
        }
        // Plain colors of rules that are not known to meet are no scale.
        let is_in_goal = || color.constraints.iter().any(|&own| palette.constraints[own].goal.is_some());
        if color.token.is_some() || traced.strength == Strength::Proven || is_in_goal() {
            let key = TierKey {
                file: color.place().map(|place| place.span.file),
                theme: traced.theme.as_deref(),
                background: pair.background,
                hue_sector: hue_sector(color.shades.start()),
                are_tokens: color.token.is_some(),
            };
            tiers.entry(key).or_default().push(id);
        }
    }
    tiers
}

/// `None` for a grey.
fn hue_sector(color: Color) -> Option<i32> {
    let [_, chroma, hue] = color.to_space(Space::Oklch).channels();
    if chroma >= GREY_CHROMA { Some((hue / SECTOR_DEGREES) as i32) } else { None }
}

fn are_shades_of_one_color(a: Color, b: Color) -> bool {
    let sector_count = (360.0 / SECTOR_DEGREES) as i32;
    match (hue_sector(a), hue_sector(b)) {
        // They differ by -1, 0 or 1 sectors, around the circle.
        (Some(a), Some(b)) => (a - b + 1).rem_euclid(sector_count) <= 2,
        (None, None) => true,
        _ => false,
    }
}

/// Why some colors are taken to differ by design.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FamilyKind {
    States,
    TiersOfTokens,
    /// They only share a background, which is the weakest reason.
    PlainTiers,
}

/// The two colors of a step.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct StepEnds {
    darker: ColorId,
    lighter: ColorId,
}

/// The steps so far. They are kept sorted, so that the order in which families come does not matter.
struct FoundSteps<'p, 'c> {
    palette: &'p Palette<'c>,
    /// A step is optional only if every family that has it is one of plain tiers.
    is_optional: BTreeMap<StepEnds, bool>,
}

impl FoundSteps<'_, '_> {
    fn written(&self, color: ColorId) -> Color {
        self.palette.colors[color].shades.start()
    }

    /// Ties each color of a family to those that are one visible step lighter. Larger differences follow from these.
    fn add_family(&mut self, mut family: Vec<ColorId>, kind: FamilyKind) {
        family.sort_unstable();
        family.dedup();
        if family.len() < 2 {
            return;
        }
        let mut by_lightness: Vec<_> = family.into_iter().map(|id| (self.written(id).lightness(), id)).collect();
        by_lightness.sort_by(|(a, _), (b, _)| a.total_cmp(b));

        for (index, &(darker_lightness, darker)) in by_lightness.iter().enumerate() {
            let mut nearest_lightness = None;
            for &(lightness, lighter) in &by_lightness[index..] {
                let is_step = lightness - darker_lightness >= NOTICEABLE_LIGHTNESS
                    && are_shades_of_one_color(self.written(darker), self.written(lighter));
                if !is_step {
                    continue;
                }
                if lightness >= *nearest_lightness.get_or_insert(lightness) + NOTICEABLE_LIGHTNESS {
                    break;
                }
                let is_optional = self.is_optional.entry(StepEnds { darker, lighter }).or_insert(true);
                *is_optional &= kind == FamilyKind::PlainTiers;
            }
        }
    }

    fn finish(self) -> IdVec<StepId, Step> {
        let mut steps = IdVec::default();
        for (&StepEnds { darker, lighter }, &is_optional) in &self.is_optional {
            let difference = self.written(lighter).lightness() - self.written(darker).lightness();
            steps.push(Step { darker, lighter, least: difference.min(CLEAR_LIGHTNESS), is_optional });
        }
        steps
    }
}
