//! The findings of a cascade or of a whole run, with the verdicts grouped by their cause.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::baseline::{BaselineId, Sites};
use super::cause::{Cause, PairStatus};
use super::ordered_map::OrderedMap;
use crate::advice::Trace;
use crate::diagnostic::{Diagnostic, Fix, RunningText, Severity};
use crate::judge::MarkupEvidence;
use crate::source::{FileId, Place, Span};

/// What rules have found. The findings of several threads and cascades are joined with [`Self::append`].
#[derive(Default)]
pub(crate) struct Findings {
    /// In the order in which their causes first came.
    groups: Vec<Group>,
    index_by_cause: FxHashMap<Cause, usize>,
    pub ungrouped: Vec<Ungrouped>,
    /// The constraints that a fix must keep, if they were asked for.
    pub trace: Trace,
    /// What pages have shown of the stylesheets' rules.
    pub evidence: MarkupEvidence,
    /// The themes in which some pair was judged, in words.
    pub themes: BTreeSet<String>,
}

/// A finding that is no verdict on a pair, such as a syntax error.
pub(crate) struct Ungrouped {
    pub diagnostic: Diagnostic,
    /// The baseline that may suppress the finding, and what that must have to do so.
    pub sites: Option<(BaselineId, Sites)>,
}

impl From<Diagnostic> for Ungrouped {
    /// For a finding that no baseline may suppress, or that has not been shown to one yet.
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, sites: None }
    }
}

/// All the verdicts with one cause.
pub(super) struct Group {
    pub cause: Cause,
    /// The rank of the verdict that leads the group.
    rank: Rank,
    /// The file that the leading verdict is reported in.
    file: FileId,
    /// Describes the leading verdict. `None` if the group is only counted.
    pub diagnostic: Option<Box<Diagnostic>>,
    /// Where the verdicts show. `None` if the group is only counted.
    pub members: Option<Box<Members>>,
    /// Empty unless the cause has sites.
    pub sites: Sites,
}

/// The verdict with the lowest rank leads its group: the surest, and then the nearest to a page at rest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub severity: Severity,
    pub distance: usize,
}

/// Where the verdicts of a group show.
#[derive(Default)]
pub(super) struct Members {
    /// The selectors of witnesses.
    pub selectors: OrderedMap<String, ()>,
    /// The declarations that the verdicts are reported at.
    pub uses: OrderedMap<Span, Place>,
    /// For each use of a utility class, the edits that swap it.
    pub class_fixes: OrderedMap<Span, Vec<Fix>>,
    /// The start tags in pages and components.
    pub elements: OrderedMap<Span, Place>,
    /// The texts on running pages, each with its start tag. One text has another tag in each capture of its page.
    pub running_texts: OrderedMap<RunningText, Place>,
}

/// The group that a verdict belongs to.
pub(super) struct GroupEntry<'g> {
    pub group: &'g mut Group,
    /// Whether the verdict now leads the group, so that its diagnostic is the one to show.
    pub leads: bool,
}

impl Findings {
    /// Finds or starts the group for a verdict that is reported in `file`.
    pub(super) fn entry(&mut self, cause: Cause, rank: Rank, file: FileId) -> GroupEntry<'_> {
        if let Some(&index) = self.index_by_cause.get(&cause) {
            let group = &mut self.groups[index];
            let leads = rank < group.rank;
            if leads {
                group.rank = rank;
                group.file = file;
            }
            return GroupEntry { group, leads };
        }
        let index = self.groups.len();
        self.index_by_cause.insert(cause.clone(), index);
        self.groups.push(Group { cause, rank, file, diagnostic: None, members: None, sites: Sites::default() });
        GroupEntry { group: &mut self.groups[index], leads: true }
    }

    pub(super) fn take_groups(&mut self) -> Vec<Group> {
        self.index_by_cause.clear();
        std::mem::take(&mut self.groups)
    }

    /// Adds a group, or joins it with the one that has its cause.
    pub(super) fn add_group(&mut self, new: Group) {
        let GroupEntry { group, leads } = self.entry(new.cause, new.rank, new.file);
        let mut dropped = new.diagnostic;
        if leads {
            std::mem::swap(&mut group.diagnostic, &mut dropped);
        }
        if let (Some(kept), Some(dropped)) = (&mut group.diagnostic, dropped) {
            kept.is_denied |= dropped.is_denied;
            inherit_witness(kept, *dropped);
        }
        if let Some(new_members) = new.members {
            match &mut group.members {
                Some(members) => members.append(*new_members),
                None => group.members = Some(new_members),
            }
        }
        if group.sites.all.is_empty() {
            group.sites.all = new.sites.all;
        }
        group.sites.version1_entries.extend(new.sites.version1_entries);
    }

    pub(crate) fn append(&mut self, other: Self) {
        for group in other.groups {
            self.add_group(group);
        }
        self.ungrouped.extend(other.ungrouped);
        self.trace.append(other.trace);
        self.evidence.append(other.evidence);
        self.themes.extend(other.themes);
    }

    /// Keeps only what a fix must know of files that were not asked for: its constraints, and whether they are whole.
    pub(crate) fn without_reports(mut self) -> Self {
        self.ungrouped.retain(|finding| finding.diagnostic.rule.reports_stopped_check());
        Self { trace: self.trace, evidence: self.evidence, ungrouped: self.ungrouped, ..Self::default() }
    }

    /// Merges each warning into the error with the same cause, if there is one.
    pub(crate) fn merge_warnings_into_errors(&mut self) {
        let mut emptied = FxHashSet::default();
        for index in 0..self.groups.len() {
            let cause = &self.groups[index].cause;
            if !cause.is_assumed {
                continue;
            }
            let proven_cause = Cause { is_assumed: false, ..cause.clone() };
            if let Some(&proven) = self.index_by_cause.get(&proven_cause)
                && let Ok([warning, error]) = self.groups.get_disjoint_mut([index, proven])
                && error.absorb(warning) == Absorbed::Wholly
            {
                emptied.insert(index);
            }
        }
        if emptied.is_empty() {
            return;
        }
        for (index, group) in self.take_groups().into_iter().enumerate() {
            if !emptied.contains(&index) {
                self.index_by_cause.insert(group.cause.clone(), self.groups.len());
                self.groups.push(group);
            }
        }
    }

    /// Ties each group to its file, at the end of a unit of work. That changes the causes and leaves the index stale,
    /// so the result is only good for being appended to other findings.
    pub(crate) fn seal(mut self) -> Self {
        self.merge_warnings_into_errors();
        for group in &mut self.groups {
            group.cause.file = Some(group.file);
        }
        self
    }

    /// How many groups have a status that passes the test.
    pub(crate) fn count(&self, test: impl Fn(&PairStatus) -> bool) -> usize {
        self.groups.iter().filter(|group| test(&group.cause.status)).count()
    }

    pub(crate) fn into_diagnostics(self) -> Vec<Diagnostic> {
        let grouped = self.groups.into_iter().filter_map(Group::into_diagnostic);
        grouped.chain(self.ungrouped.into_iter().map(|finding| finding.diagnostic)).collect()
    }
}

impl FromIterator<Self> for Findings {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        let mut parts = parts.into_iter();
        let mut all = parts.next().unwrap_or_default();
        for part in parts {
            all.append(part);
        }
        all
    }
}

/// How much of a warning an error has taken over.
#[derive(PartialEq, Eq)]
enum Absorbed {
    Wholly,
    /// The warning has elements that the error does not prove, and stays for them.
    Partly,
}

impl Group {
    /// Whether a stylesheet alone shows the group's pair, and not only markup.
    pub(super) fn has_witness_selectors(&self) -> bool {
        self.members.as_ref().is_some_and(|members| !members.selectors.is_empty())
    }

    /// Takes over what a warning with this error's cause lists.
    fn absorb(&mut self, warning: &mut Self) -> Absorbed {
        let proven = self.members.get_or_insert_default();
        let mut assumed = warning.members.take().unwrap_or_default();
        assumed.elements.exclude_keys_of(&proven.elements);
        assumed.running_texts.exclude_keys_of(&proven.running_texts);
        if !assumed.elements.is_empty() || !assumed.running_texts.is_empty() {
            warning.members = Some(assumed);
            return Absorbed::Partly;
        }
        proven.append(*assumed);
        self.sites.version1_entries.append(&mut warning.sites.version1_entries);
        if let (Some(kept), Some(dropped)) = (&mut self.diagnostic, warning.diagnostic.take()) {
            inherit_witness(kept, *dropped);
        }
        Absorbed::Wholly
    }

    /// The leading verdict's diagnostic, with the places of all the others.
    fn into_diagnostic(self) -> Option<Diagnostic> {
        let mut diagnostic = *self.diagnostic?;
        let members = self.members.unwrap_or_default();
        let details = &mut diagnostic.details;
        for selector in members.selectors.into_keys() {
            if details.selectors.first() != Some(&selector) {
                details.selectors.push(selector);
            }
        }
        details.uses = members.uses.into_values().filter(|place| place.span != diagnostic.place.span).collect();
        details.class_fixes = members.class_fixes.into_values().collect();
        details.elements = members.elements.into_values().collect();
        details.elements.sort_by(|a, b| a.order().cmp(&b.order()));
        for (text, tag) in members.running_texts.into_entries() {
            details.running_texts.push(text);
            details.elements.push(tag);
        }
        Some(diagnostic)
    }
}

impl Members {
    fn append(&mut self, other: Self) {
        self.selectors.append(other.selectors);
        self.uses.append(other.uses);
        self.class_fixes.append(other.class_fixes);
        self.elements.append(other.elements);
        self.running_texts.append(other.running_texts);
    }
}

/// A page gives elements and a stylesheet gives a witness. A finding that both show keeps both.
fn inherit_witness(kept: &mut Diagnostic, dropped: Diagnostic) {
    if kept.details.witness.is_none() {
        kept.details.witness = dropped.details.witness;
    }
}
