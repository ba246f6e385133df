//! Makes one finding of the warnings that share a token and an assumption, though their colors differ.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Assumptions, BlamedToken, Diagnostic, Rule};

/// What warnings must share to be merged.
#[derive(PartialEq, Eq, Hash)]
struct MergeKey {
    rule: Rule,
    token: BlamedToken,
    assumptions: Assumptions,
}

impl MergeKey {
    /// `None` for a finding that stays alone. One that markup shows does, as its elements would else be listed under
    /// colors that they do not have.
    fn of(finding: &Diagnostic) -> Option<Self> {
        let details = &finding.details;
        if details.assumptions.is_empty() || !details.elements.is_empty() {
            return None;
        }
        Some(Self { rule: finding.rule, token: details.token?, assumptions: details.assumptions.clone() })
    }
}

/// Of each set of such warnings one is kept, and holds the others in `details.merged`.
pub(crate) fn merge_by_token(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut kept: Vec<Diagnostic> = Vec::with_capacity(diagnostics.len());
    let mut leader_indices = FxHashMap::default();
    for finding in diagnostics {
        let Some(key) = MergeKey::of(&finding) else {
            kept.push(finding);
            continue;
        };
        match leader_indices.entry(key) {
            Entry::Occupied(index) => merge(&mut kept[*index.get()], finding),
            Entry::Vacant(index) => {
                index.insert(kept.len());
                kept.push(finding);
            }
        }
    }
    kept
}

fn merge(leader: &mut Diagnostic, mut other: Diagnostic) {
    if should_lead(&other, leader) {
        other.details.merged = std::mem::take(&mut leader.details.merged);
        std::mem::swap(leader, &mut other);
    }
    leader.details.merged.push(other);
}

/// The warning with the most selectors leads, and among those the one with the lowest ratio.
fn should_lead(candidate: &Diagnostic, leader: &Diagnostic) -> bool {
    let selector_count = |finding: &Diagnostic| finding.details.selectors.len();
    if selector_count(candidate) != selector_count(leader) {
        return selector_count(candidate) > selector_count(leader);
    }
    let ratio = |finding: &Diagnostic| finding.pair.map(|pair| pair.ratio);
    ratio(candidate) < ratio(leader)
}
