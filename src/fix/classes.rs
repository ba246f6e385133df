//! Fixes for Tailwind's utilities: other shades of the palette, each kept only if a check bears it out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Goals, Request, harm};
use crate::check::Checked;
use crate::diagnostic::Fix;
use crate::source::Source;

/// Bounds the checks of one round, each of which covers all that the edits reach.
const CHECKS_PER_ROUND: usize = 24;

/// The edits that the goals suggest. Those of one element's rest and states stay together.
pub(super) fn candidates<'c>(
    goals: &Goals<'c>,
    request: Request<'_>,
    is_editable: &dyn Fn(&Source) -> bool,
) -> Vec<&'c [Fix]> {
    let tried = goals.findings.iter().filter(|found| request.tries(found));
    let mut all: Vec<_> = tried.flat_map(|found| &found.details.class_fixes).map(Vec::as_slice).collect();
    all.sort_by_key(|edits| std::cmp::Reverse(edits.len()));
    let mut taken = FxHashSet::default();
    all.retain(|edits| edits.iter().all(|fix| is_editable(&fix.place.source) && taken.insert(fix.place.span)));
    all.sort_by(|a, b| a[0].place.order().cmp(&b[0].place.order()));
    all
}

/// The most of `candidates` that do no harm together, found by halving, with what `check` gave for them.
pub(super) fn harmless<T>(
    candidates: &[&[Fix]],
    before: &Checked,
    check: &mut dyn FnMut(&[&Fix]) -> (T, Checked),
) -> Option<(T, Checked)> {
    let (mut kept, mut best, mut waiting) = (Vec::new(), None, vec![candidates]);
    for _ in 0..CHECKS_PER_ROUND {
        let Some(some) = waiting.pop().filter(|some| !some.is_empty()) else { break };
        let edits: Vec<_> = kept.iter().copied().chain(some.iter().copied().flatten()).collect();
        let (changes, after) = check(&edits);
        if harm(before, &after).is_none() && keeps_states_apart(before, &after) {
            (kept, best) = (edits, Some((changes, after)));
        } else if some.len() > 1 {
            let (first, second) = some.split_at(some.len() / 2);
            waiting.extend([second, first]);
        }
    }
    best
}

/// Whether each text still has as many looks across its states.
fn keeps_states_apart(before: &Checked, after: &Checked) -> bool {
    let looks = |checked: &Checked| {
        let mut all = FxHashMap::<u64, FxHashSet<_>>::default();
        for one in &checked.readings.occurrences {
            let pair = checked.readings.readings[one.reading].pair;
            all.entry(one.id_at_rest).or_default().extend(pair.map(|pair| [pair.foreground, pair.background]));
        }
        all
    };
    let now = looks(after);
    looks(before).iter().all(|(id, was)| now.get(id).is_none_or(|own| own.len() >= was.len()))
}
