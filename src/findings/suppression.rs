//! Applies the baselines to the findings of a run.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::baseline::{BaselineId, Baselines, Decision, Sites, Tally};
use super::cause::{Cause, PairStatus};
use super::groups::{Findings, Group};
use crate::diagnostic::SharedCause;

/// What the baselines did in a run.
#[derive(Default)]
pub(crate) struct Suppressed {
    /// How many findings they took out.
    pub count: usize,
    /// One for each baseline.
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
        let of_groups = groups.iter().filter_map(|group| Some((group.cause.sites.as_ref()?.baseline, &group.sites)));
        let of_ungrouped = self.ungrouped.iter().flat_map(|finding| &finding.sites).map(|(id, sites)| (*id, sites));
        let tallies = baselines.tally(of_groups.chain(of_ungrouped));

        for mut group in groups {
            if let Some(site_ids) = group.cause.sites.take() {
                let decision = baselines.decide(site_ids.baseline, &group.sites, &tallies);
                apply_decision(&mut group, decision);
            }
            self.add_group(group);
        }
        self.merge_warnings_into_errors();

        let pair_count = self.count(|status| *status == PairStatus::Suppressed);
        let ungrouped_count = self.suppress_ungrouped(baselines, &tallies);
        Suppressed { count: pair_count + ungrouped_count, tallies }
    }

    /// Returns how many different findings were taken out. Each cascade that loads a file repeats its mistakes.
    fn suppress_ungrouped(&mut self, baselines: &Baselines, tallies: &[Tally]) -> usize {
        let mut shared_causes: FxHashSet<SharedCause> = FxHashSet::default();
        let mut other_sites = BTreeSet::new();
        self.ungrouped.retain_mut(|finding| {
            let Some((id, sites)) = &mut finding.sites else { return true };
            if baselines.decide(*id, sites, tallies) != Decision::Suppressed {
                return true;
            }
            if let Some(cause) = finding.diagnostic.shared_cause() {
                shared_causes.insert(cause);
            } else {
                other_sites.extend(sites.all.drain(..));
            }
            false
        });
        shared_causes.len() + other_sites.len()
    }
}

fn apply_decision(group: &mut Group, decision: Decision) {
    match decision {
        Decision::Suppressed => {
            group.cause.status = PairStatus::Suppressed;
            group.diagnostic = None;
            group.members = None;
            group.sites = Sites::default();
        }
        Decision::OverCount { known, found } => {
            if let Some(diagnostic) = &mut group.diagnostic {
                diagnostic.message += &format!(" (the baseline has {known} of the {found} in this file)");
            }
        }
        Decision::New => {}
    }
}

/// What the groups of one finding have in common, while a baseline keeps them apart by their sites.
#[derive(PartialEq, Eq, Hash)]
struct WholeFinding {
    baseline: Option<BaselineId>,
    cause_without_sites: Cause,
}

impl WholeFinding {
    fn of(group: &Group) -> Self {
        let mut cause = group.cause.clone();
        let baseline = cause.sites.take().map(|sites| sites.baseline);
        Self { baseline, cause_without_sites: cause }
    }
}

/// A version 1 entry stands for a whole finding, though it describes only the first element that showed it. So it also
/// covers the other sites with that cause, unless a stylesheet alone shows them: those had entries of their own.
fn spread_version1_entries(groups: &mut [Group]) {
    let mut entries_by_finding: FxHashMap<WholeFinding, BTreeSet<usize>> = FxHashMap::default();
    for group in groups.iter().filter(|group| !group.sites.version1_entries.is_empty()) {
        entries_by_finding.entry(WholeFinding::of(group)).or_default().extend(&group.sites.version1_entries);
    }
    if entries_by_finding.is_empty() {
        return;
    }
    for group in groups.iter_mut().filter(|group| !group.has_witness_selectors()) {
        if let Some(entries) = entries_by_finding.get(&WholeFinding::of(group)) {
            group.sites.version1_entries.extend(entries);
        }
    }
}
