//! The ways in which gradients and unknown colors can lie on each other. They multiply, so they are bounded.

use std::borrow::Cow;

use super::composite::{Clip, Colors, Layer, Step, blended};
use crate::color::Color;

/// Up to this many combinations, each is painted.
const MOST_EXACT_COMBINATIONS: usize = 400;
/// So many colors stand for all that the lowest layers of a stack come to.
const COLORS_OF_MERGED_LAYER: usize = 16;
/// Bounds the steps that are painted over all combinations.
const MOST_PAINTED_STEPS: usize = 16_384;

fn count(steps: &[Step]) -> usize {
    steps.iter().filter_map(Step::as_layer).map(|layer| layer.colors.len()).fold(1, usize::saturating_mul)
}

/// The ways to pick one color of each layer, numbered as `paint` takes them. If they are too many, a sample.
pub(super) fn combinations(steps: &[Step]) -> impl Iterator<Item = usize> + use<> {
    let total = count(steps);
    let most = (MOST_PAINTED_STEPS / steps.len().max(1)).max(2);
    // Past the bound, an odd stride still varies every layer.
    let stride = if total > most { (total / most) | 1 } else { 1 };
    std::iter::successors(Some(0), move |&at: &usize| at.checked_add(stride).filter(|&next| next < total))
}

/// If there are many combinations, the steps with their lowest layers merged into one. That keeps the darkest and the
/// lightest result, and an even choice of those in between.
pub(super) fn with_fewer_combinations(steps: &[Step]) -> Cow<'_, [Step]> {
    let mut steps = Cow::Borrowed(steps);
    while count(&steps) > MOST_EXACT_COMBINATIONS
        && let [Step::Layer(lower), Step::Layer(upper), ..] = &steps[..]
        && lower.clip == Clip::Box
        && upper.clip == Clip::Box
    {
        let merged = Layer::plain(merged_colors(lower, upper), lower.depth);
        steps.to_mut().splice(..2, [Step::Layer(merged)]);
    }
    steps
}

fn merged_colors(lower: &Layer, upper: &Layer) -> Colors {
    let mut results: Vec<(f64, Color)> = Vec::new();
    for &under in &lower.colors {
        let on_under = upper.colors.iter().map(|&top| blended(top, under, upper.blend));
        results.extend(on_under.map(|color| (color.luminance(), color)));
    }
    if results.len() <= COLORS_OF_MERGED_LAYER {
        return results.into_iter().map(|(_, color)| color).collect();
    }
    results.sort_unstable_by(|(one, _), (other, _)| one.total_cmp(other));
    let last = results.len() - 1;
    (0..COLORS_OF_MERGED_LAYER).map(|number| results[number * last / (COLORS_OF_MERGED_LAYER - 1)].1).collect()
}
