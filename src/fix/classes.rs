//! Picks the swaps of Tailwind's classes, among those that the findings suggest, that can be made together.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::goals::Goals;
use super::request::Request;
use crate::diagnostic::Fix;
use crate::source::Source;

/// The swaps to try, in the order of their places. A swap is the edits of one class and of its variants for states,
/// which stay together. No two swaps edit the same class.
pub(super) fn swaps<'c>(
    goals: &Goals<'c>,
    request: Request<'_>,
    is_editable: &dyn Fn(&Source) -> bool,
) -> Vec<&'c [Fix]> {
    let tried = goals.findings.iter().filter(|finding| request.tries(finding));
    let mut swaps: Vec<_> = tried.flat_map(|finding| &finding.details.class_fixes).map(Vec::as_slice).collect();
    // A swap that takes its `hover:` class along wins over a swap of that class alone.
    swaps.sort_by_key(|edits| Reverse(edits.len()));
    let mut taken = FxHashSet::default();
    swaps.retain(|edits| edits.iter().all(|fix| is_editable(&fix.place.source) && taken.insert(fix.place.span)));
    swaps.sort_by(|a, b| a[0].place.order().cmp(&b[0].place.order()));
    swaps
}
