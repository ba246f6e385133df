//! Groups measured pairs by their cause, so that one weak token is one finding.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::baseline::{BaselineId, Claim, SiteId};
use crate::advice::Readings;
use crate::diagnostic::{Diagnostic, Doubt, Fix, Rule, Severity};
use crate::judge::MarkupEvidence;
use crate::source::{FileId, Place, Span};
use crate::syntax::Name;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Passed,
    Failed,
    /// It fails, and is made wholly in a package or an excluded file.
    FailedElsewhere,
    /// It fails, and the baseline has it.
    Suppressed,
    Undecided(Doubt),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cause {
    pub rule: Rule,
    pub kind: Kind,
    pub colors: Option<[[u8; 3]; 2]>,
    /// The required ratio, in hundredths.
    pub required: u32,
    pub culprit: Culprit,
    pub is_assumed: bool,
    /// Set once a cascade is done: files that do not load together each get their own finding.
    pub file: FileId,
    /// Set for a failure until the baseline has been applied, as that may know one place of a cause and not another.
    pub sites: Option<Sites>,
}

/// The places where a failure's colors are written, and the baseline that may have them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sites {
    pub baseline: BaselineId,
    pub ids: SmallVec<[SiteId; 1]>,
}

/// A finding that is no pair.
pub(crate) struct Other {
    pub diagnostic: Diagnostic,
    pub(crate) claim: Option<(BaselineId, Claim)>,
}

/// The color to blame.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Culprit {
    Written(Span),
    /// By name, as themes often repeat a token's definition.
    Token(FileId, Name),
    /// By its text, as one formula on a token gives the same color wherever it is repeated.
    Formula(FileId, Name),
}

/// The lowest stands for its group: the surest, then the nearest to a page at rest.
pub(crate) type Rank = (Severity, usize);

/// Keeps the order in which distinct items came.
#[derive(Clone)]
pub(crate) struct Listed<K, T> {
    seen: FxHashSet<K>,
    items: Vec<(K, T)>,
}

impl<K, T> Default for Listed<K, T> {
    fn default() -> Self {
        Self { seen: FxHashSet::default(), items: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash, T> Listed<K, T> {
    pub(crate) fn add(&mut self, key: K, item: impl FnOnce() -> T) {
        if self.seen.insert(key.clone()) {
            self.items.push((key, item()));
        }
    }

    fn append(&mut self, other: Self) {
        other.items.into_iter().for_each(|(key, item)| self.add(key, || item));
    }
}

pub(crate) struct Group {
    pub rank: Rank,
    /// The file that it is reported in.
    pub file: FileId,
    /// Left out for passing and undecided pairs, unless they are to be listed.
    pub diagnostic: Option<Box<Diagnostic>>,
    pub members: Option<Box<Members>>,
    /// Empty unless its cause has sites.
    pub claim: Claim,
}

impl Group {
    /// Whether a stylesheet alone shows it, and not only markup.
    pub(crate) fn has_witness_selectors(&self) -> bool {
        self.members.as_ref().is_some_and(|members| !members.selectors.items.is_empty())
    }
}

#[derive(Default)]
pub(crate) struct Members {
    pub selectors: Listed<String, ()>,
    pub uses: Listed<Span, Place>,
    pub class_fixes: Listed<Span, Vec<Fix>>,
    pub elements: Listed<Span, Place>,
}

impl Members {
    fn append(&mut self, other: Self) {
        self.selectors.append(other.selectors);
        self.uses.append(other.uses);
        self.class_fixes.append(other.class_fixes);
        self.elements.append(other.elements);
    }
}

#[derive(Default)]
pub(crate) struct Findings {
    places: FxHashMap<Cause, usize>,
    groups: Vec<(Cause, Group)>,
    /// Findings that are no pairs.
    pub others: Vec<Other>,
    pub readings: Readings,
    pub evidence: MarkupEvidence,
}

impl FromIterator<Self> for Findings {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        let mut parts = parts.into_iter();
        let mut all = parts.next().unwrap_or_default();
        parts.for_each(|part| all.append(part));
        all
    }
}

impl From<Diagnostic> for Other {
    /// For a finding that no baseline may suppress, or that has not been shown to one yet.
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, claim: None }
    }
}

impl Findings {
    /// The group of a cause, and whether `rank` now stands for it.
    pub(crate) fn group(&mut self, cause: Cause, rank: Rank, file: FileId) -> (&mut Group, bool) {
        let fresh = self.groups.len();
        let at = *self.places.entry(cause.clone()).or_insert(fresh);
        if at == fresh {
            self.groups.push((cause, Group { rank, file, diagnostic: None, members: None, claim: Claim::default() }));
        }
        let group = &mut self.groups[at].1;
        let leads = at == fresh || rank < group.rank;
        if leads {
            (group.rank, group.file) = (rank, file);
        }
        (group, leads)
    }

    pub(crate) fn take_groups(&mut self) -> Vec<(Cause, Group)> {
        self.places.clear();
        std::mem::take(&mut self.groups)
    }

    /// Joins a group with the one of its cause, if there is one.
    pub(crate) fn add_group(&mut self, cause: Cause, new: Group) {
        let (group, leads) = self.group(cause, new.rank, new.file);
        let spare = if leads { std::mem::replace(&mut group.diagnostic, new.diagnostic) } else { new.diagnostic };
        // A page gives elements and a stylesheet a witness; a finding that both show keeps both.
        if let Some((kept, spare)) = group.diagnostic.as_mut().zip(spare) {
            kept.details.witness = kept.details.witness.take().or(spare.details.witness);
            kept.is_denied |= spare.is_denied;
        }
        match (&mut group.members, new.members) {
            (Some(members), Some(new)) => members.append(*new),
            (members @ None, new) => *members = new,
            (Some(_), None) => {}
        }
        if group.claim.sites.is_empty() {
            group.claim.sites = new.claim.sites;
        }
        group.claim.version1_entries.extend(new.claim.version1_entries);
    }

    pub(crate) fn append(&mut self, other: Self) {
        for (cause, group) in other.groups {
            self.add_group(cause, group);
        }
        self.others.extend(other.others);
        self.readings.append(other.readings);
        self.evidence.append(other.evidence);
    }

    /// Keeps only what a fix must know of files that were not asked for.
    pub(crate) fn unreported(self) -> Self {
        let others = self.others.into_iter().filter(|other| other.diagnostic.rule == Rule::Limit).collect();
        Self { readings: self.readings, evidence: self.evidence, others, ..Self::default() }
    }

    /// An error takes in the warning with its cause. Only the elements that do not prove it stay in the warning.
    pub(crate) fn settle(&mut self) {
        let mut dropped = FxHashSet::default();
        for at in 0..self.groups.len() {
            let cause = &self.groups[at].0;
            let proven =
                cause.is_assumed.then(|| self.places.get(&Cause { is_assumed: false, ..cause.clone() })).flatten();
            let Some(Ok([(_, warning), (_, error)])) = proven.map(|&proven| self.groups.get_disjoint_mut([at, proven]))
            else {
                continue;
            };
            let (mut own, known) = (warning.members.take().unwrap_or_default(), error.members.get_or_insert_default());
            own.elements.items.retain(|(tag, _)| !known.elements.seen.contains(tag));
            if !own.elements.items.is_empty() {
                warning.members = Some(own);
                continue;
            }
            known.append(*own);
            error.claim.version1_entries.append(&mut warning.claim.version1_entries);
            if let Some((kept, spare)) = error.diagnostic.as_mut().zip(warning.diagnostic.take()) {
                kept.details.witness = kept.details.witness.take().or(spare.details.witness);
            }
            dropped.insert(at);
        }
        if !dropped.is_empty() {
            let mut numbers = 0..;
            self.groups.retain(|_| numbers.next().is_some_and(|at| !dropped.contains(&at)));
            self.places = self.groups.iter().enumerate().map(|(at, (cause, _))| (cause.clone(), at)).collect();
        }
    }

    /// Marks the end of one cascade's findings.
    pub(crate) fn seal(mut self) -> Self {
        self.settle();
        self.groups.iter_mut().for_each(|(cause, group)| cause.file = group.file);
        self
    }

    pub(crate) fn count(&self, is_kind: impl Fn(&Kind) -> bool) -> usize {
        self.groups.iter().filter(|(cause, _)| is_kind(&cause.kind)).count()
    }

    pub(crate) fn into_diagnostics(self) -> Vec<Diagnostic> {
        let finish = |(_, group): (Cause, Group)| {
            let (mut diagnostic, members) = (*group.diagnostic?, group.members.unwrap_or_default());
            let details = &mut diagnostic.details;
            let first = details.selectors.first().cloned();
            details.selectors.extend(
                members
                    .selectors
                    .items
                    .into_iter()
                    .map(|(selector, ())| selector)
                    .filter(|other| Some(other) != first.as_ref()),
            );
            details.uses = members
                .uses
                .items
                .into_iter()
                .map(|(_, place)| place)
                .filter(|place| place.span != diagnostic.place.span)
                .collect();
            details.class_fixes = members.class_fixes.items.into_iter().map(|(_, fix)| fix).collect();
            details.elements = members.elements.items.into_iter().map(|(_, place)| place).collect();
            details.elements.sort_by(|a, b| a.order().cmp(&b.order()));
            Some(diagnostic)
        };
        self.groups
            .into_iter()
            .filter_map(finish)
            .chain(self.others.into_iter().map(|other| other.diagnostic))
            .collect()
    }
}
