//! The tokens of a design system that a safe fix leaves alone.
//!
//! A stylesheet without markup is mostly a library, and its users build on its scales and its main tokens. Its
//! maintainers would give one failing rule another token, and not move a color that the rest of the system shares.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::ColorId;
use super::obstacle::Obstacle;
use super::palette::Palette;
use super::twins::Twins;
use crate::judge::MayChange;

/// A token in the passing pairs of more selectors than this is no one component's.
const MOST_PASSING_SELECTORS: usize = 8;
/// A scale with this many steps was designed as a whole.
const FEWEST_STEPS_OF_SYSTEM: usize = 8;

pub(super) fn pin_foundations(palette: &mut Palette<'_>, twins: &mut Twins) {
    let mut passing = FxHashMap::<ColorId, FxHashSet<&str>>::default();
    for traced in palette.pairs.iter().filter(|traced| traced.pair.is_some_and(|pair| pair.ratio >= traced.required)) {
        for color in palette.colors_in(traced, MayChange::BOTH) {
            passing.entry(color).or_default().insert(&traced.selector);
        }
    }
    for known in palette.literals.values() {
        let Some(token) = &known.literal.token else { continue };
        let is_shared = passing.get(&known.color).is_some_and(|selectors| selectors.len() > MOST_PASSING_SELECTORS);
        if is_shared || twins.length_of_scale(&known.literal) >= FEWEST_STEPS_OF_SYSTEM {
            palette.colors[known.color].pinned.get_or_insert_with(|| Obstacle::Foundation(token.to_string()));
        }
    }
}
