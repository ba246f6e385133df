//! Applies the baselines to the findings of a run.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::baseline::{Baselines, Claim, Outcome, Tally};
use super::groups::{Cause, Findings, Group, Kind};

/// A version 1 entry stands for a whole finding, though it describes only the first element that showed it. So it also
/// covers the other sites with that cause, unless a stylesheet alone shows them: those had entries of their own.
fn spread_version1_entries(groups: &mut [(Cause, Group)]) {
    let whole_finding =
        |cause: &Cause| (cause.sites.as_ref().map(|sites| sites.baseline), Cause { sites: None, ..cause.clone() });
    let mut by_finding = FxHashMap::<_, BTreeSet<usize>>::default();
    for (cause, group) in groups.iter().filter(|(_, group)| !group.claim.version1_entries.is_empty()) {
        by_finding.entry(whole_finding(cause)).or_default().extend(&group.claim.version1_entries);
    }
    if by_finding.is_empty() {
        return;
    }
    for (cause, group) in groups.iter_mut().filter(|(_, group)| !group.has_witness_selectors()) {
        if let Some(entries) = by_finding.get(&whole_finding(cause)) {
            group.claim.version1_entries.extend(entries);
        }
    }
}

/// What the baselines did in a run.
#[derive(Default)]
pub(crate) struct Suppressed {
    pub count: usize,
    pub tallies: Vec<Tally>,
}

impl Findings {
    /// Takes out what the baselines suppress, and joins the rest by their causes again.
    pub(crate) fn apply_baselines(&mut self, baselines: &Baselines) -> Suppressed {
        if baselines.is_empty() {
            return Suppressed::default();
        }
        let mut groups = self.take_groups();
        spread_version1_entries(&mut groups);
        let of_pairs = groups.iter().filter_map(|(cause, group)| Some((cause.sites.as_ref()?.baseline, &group.claim)));
        let of_others = self.others.iter().filter_map(|other| other.claim.as_ref()).map(|(id, claim)| (*id, claim));
        let tallies = baselines.tally(of_pairs.chain(of_others));

        for (mut cause, mut group) in groups {
            match cause.sites.take().map(|sites| baselines.outcome(sites.baseline, &group.claim, &tallies)) {
                Some(Outcome::Suppressed) => {
                    cause.kind = Kind::Suppressed;
                    group = Group { diagnostic: None, members: None, claim: Claim::default(), ..group };
                }
                Some(Outcome::OverCount { known, found }) => {
                    if let Some(diagnostic) = &mut group.diagnostic {
                        diagnostic.message += &format!(" (the baseline has {known} of the {found} in this file)");
                    }
                }
                Some(Outcome::New) | None => {}
            }
            self.add_group(cause, group);
        }
        self.settle();

        let mut suppressed_others = BTreeSet::new();
        self.others.retain(|other| {
            let Some((id, claim)) = &other.claim else { return true };
            if !matches!(baselines.outcome(*id, claim, &tallies), Outcome::Suppressed) {
                return true;
            }
            let found = &other.diagnostic;
            let place = if found.is_said_once { None } else { Some(found.place.to_string()) };
            suppressed_others.insert((place, found.message.clone()));
            false
        });
        Suppressed { count: self.count(|kind| *kind == Kind::Suppressed) + suppressed_others.len(), tallies }
    }
}
