//! Compares a check before some edits with one after them. An edit is kept only if that proves it good.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::advice::{RestingId, Strength};
use crate::check::Checked;

/// What a check says about some edits.
pub(super) enum Proof {
    /// Some failure is gone, and nothing got worse.
    Holds,
    /// With the indices of the earlier check's pairs that got worse. There are none if the edits merely gained
    /// nothing, or if they brought a new finding.
    Fails { harmed: BTreeSet<usize> },
}

pub(super) fn prove(before: &Checked, after: &Checked) -> Proof {
    let old_pairs: FxHashMap<_, _> =
        before.trace.occurrences.iter().map(|occurrence| (occurrence.id(), occurrence.pair)).collect();
    let mut harmed = BTreeSet::new();
    let mut has_gained = false;
    let mut has_new_failure = false;
    for occurrence in &after.trace.occurrences {
        let now = &after.trace.pairs[occurrence.pair];
        let (Strength::Proven | Strength::Assumed, Some(new)) = (now.strength, now.pair) else { continue };
        let passes = new.ratio >= now.required;

        let old_index = old_pairs.get(&occurrence.id()).copied();
        let old = old_index.and_then(|index| before.trace.pairs[index].pair);
        let (Some(old_index), Some(old)) = (old_index, old) else {
            has_new_failure |= !passes && !now.is_guard && now.strength == Strength::Proven;
            continue;
        };
        let passed = old.ratio >= now.required;
        let is_harmed = if now.is_guard { passed && !passes } else { !passes && new.ratio < old.ratio };
        if is_harmed {
            harmed.insert(old_index);
        }
        has_gained |= passes && !passed && !now.is_guard;
    }
    let has_new_mistake = count_mistakes(after) > count_mistakes(before);
    if has_gained && harmed.is_empty() && !has_new_failure && !has_new_mistake {
        Proof::Holds
    } else {
        Proof::Fails { harmed }
    }
}

/// The findings that are not about a pair, such as an invalid color.
fn count_mistakes(checked: &Checked) -> usize {
    checked.report.diagnostics.iter().filter(|finding| finding.pair.is_none()).count()
}

/// The colors of a text in one of its states.
#[derive(PartialEq, Eq, Hash)]
struct Look {
    foreground: [u8; 3],
    background: [u8; 3],
}

/// Whether each text still has as many looks across its states, so that hovering still shows.
pub(super) fn keeps_states_apart(before: &Checked, after: &Checked) -> bool {
    let new_looks = looks(after);
    looks(before).iter().all(|(text, old)| new_looks.get(text).is_none_or(|new| new.len() >= old.len()))
}

fn looks(checked: &Checked) -> FxHashMap<RestingId, FxHashSet<Look>> {
    let mut all = FxHashMap::<_, FxHashSet<_>>::default();
    for occurrence in &checked.trace.occurrences {
        let of_text = all.entry(occurrence.resting_id()).or_default();
        if let Some(pair) = checked.trace.pairs[occurrence.pair].pair {
            of_text.insert(Look { foreground: pair.foreground, background: pair.background });
        }
    }
    all
}
