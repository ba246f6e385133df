//! The declarations that have a part in a color, through any number of `var()`.

use smallvec::SmallVec;

use crate::cascade::{ValueId, Values};
use crate::source::Place;

/// More than any real design system chains together.
const MOST_VALUES_IN_TRAIL: usize = 256;

/// Some declared values, followed by the custom properties that they read, directly or not. The nearest come first.
pub(crate) type Trail = SmallVec<[ValueId; 24]>;

/// The values of `start` and all the custom properties behind them, each of those once.
pub(crate) fn trail(values: &Values<'_>, start: impl Iterator<Item = ValueId>) -> Trail {
    let mut trail = Trail::new();
    // A Bloom filter of the trail, which saves most searches in it.
    let mut filter = 0;
    for id in start {
        trail.push(id);
        filter |= id.bit();
    }
    let mut next = 0;
    while next < trail.len() && trail.len() < MOST_VALUES_IN_TRAIL {
        for &input in &values[trail[next]].inputs {
            let is_known = filter & input.bit() != 0 && trail.contains(&input);
            if !is_known {
                trail.push(input);
                filter |= input.bit();
            }
        }
        next += 1;
    }
    trail
}

/// Where the value of a declaration is written.
pub(crate) fn place_of(values: &Values<'_>, id: ValueId) -> Place {
    Place::new(&values[id].rule.source, values[id].declared.written.value)
}
