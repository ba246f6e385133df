//! The tokens of a design system that a safe fix leaves alone.
//!
//! A stylesheet without markup is mostly a library, and its users build on its scales and its main tokens. Its
//! maintainers would give one failing rule another token, and not move a color that the rest of the system shares.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::ColorId;
use super::obstacle::Obstacle;
use super::palette::Palette;
use super::twins::Twins;
use crate::check::Checked;
use crate::judge::MayChange;

/// A token counts as shared if more declarations than this read it, or more selectors than this pass with it.
const MOST_USES: usize = 8;
/// A scale with this many steps was designed as a whole.
const FEWEST_STEPS_OF_SYSTEM: usize = 8;

pub(super) fn pin_foundations(palette: &mut Palette<'_>, twins: &mut Twins, checked: &Checked) {
    let reads = count_reads(checked);
    let mut passing = FxHashMap::<ColorId, FxHashSet<&str>>::default();
    for traced in palette.pairs.iter().filter(|traced| traced.pair.is_some_and(|pair| pair.ratio >= traced.required)) {
        for color in palette.colors_in(traced, MayChange::BOTH) {
            passing.entry(color).or_default().insert(&traced.selector);
        }
    }
    for known in palette.literals.values() {
        let Some(token) = &known.literal.token else { continue };
        let is_shared = passing.get(&known.color).is_some_and(|selectors| selectors.len() > MOST_USES)
            || reads.get(token.as_str()).is_some_and(|&count| count > MOST_USES);
        if is_shared || twins.length_of_scale(&known.literal) >= FEWEST_STEPS_OF_SYSTEM {
            palette.colors[known.color].pinned.get_or_insert_with(|| Obstacle::Foundation(token.to_string()));
        }
    }
}

/// How often each custom property is read. Borders and fills count too, which no pair shows.
fn count_reads(checked: &Checked) -> FxHashMap<&str, usize> {
    let mut counts = FxHashMap::default();
    for file in checked.files.values() {
        for after_bracket in file.source.text().split("var(").skip(1) {
            let name = after_bracket.split([',', ')']).next().unwrap_or_default();
            *counts.entry(name.trim()).or_default() += 1;
        }
    }
    counts
}
