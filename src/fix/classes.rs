//! Picks the suggested swaps that can be made together. A swap replaces a Tailwind class, or a token such as
//! `--gray-400`, with another step of its scale.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::goals::Goals;
use super::request::Request;
use super::unchecked::UncheckedFiles;
use crate::advice::Strength;
use crate::check::Checked;
use crate::diagnostic::Fix;
use crate::paint::Literal;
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

/// Whether a swap changes which token a custom property stands for, so that it reaches every use of that property.
pub(super) fn is_alias(swap: &Fix) -> bool {
    let before = &swap.place.source.text()[..swap.place.span.start as usize];
    let declaration = before.rsplit([';', '{']).next().unwrap_or_default();
    swap.place.text().starts_with("--") && declaration.trim_start().starts_with("--")
}

/// Whether the step that an alias leaves also colors text that is undecided, or that is in a file which was not checked.
pub(super) fn may_reach_unjudged_text(swap: &Fix, checked: &Checked, unchecked: &UncheckedFiles) -> bool {
    let name = swap.place.text().split(',').next().map(str::trim_end);
    let is_step = |literal: &&Literal| literal.token.as_deref() == name;
    let mut users = checked
        .trace
        .pairs
        .iter()
        .filter_map(|traced| Some((traced, traced.recipe.literals().find(is_step)?)))
        .peekable();
    let is_mentioned = users.peek().is_some_and(|(_, step)| unchecked.mention_of(step, checked).is_some());
    is_alias(swap)
        && (is_mentioned || users.any(|(traced, _)| traced.strength == Strength::Undecided && !traced.is_witnessed))
}
