//! The baselines of a run: counts the sites that the run found, and decides which findings are known.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::file::Baseline;
use super::key::EntryKey;
use super::renames;
use super::site::{Site, Sites};
use crate::project::{Inputs, Project};
use crate::source::{Error, absolute};

/// The baselines of a run. Each project's own applies to the checks of its files.
#[derive(Clone, Default)]
pub(crate) struct Baselines {
    pub(super) all: Vec<Arc<Baseline>>,
    by_project_root: FxHashMap<Option<PathBuf>, BaselineId>,
    pub(super) mode: BaselineMode,
}

/// Names one of a run's baselines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BaselineId(usize);

/// What a run does with findings that no entry covers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum BaselineMode {
    #[default]
    ReportNew,
    /// New findings are suppressed too, as `--update-baseline` is about to store them.
    AcceptAll,
}

/// What a run found, in the terms of one baseline.
#[derive(Default)]
pub(crate) struct Tally {
    /// The offsets of the sites with each key.
    pub(super) offsets: BTreeMap<EntryKey, BTreeSet<u32>>,
    /// The former name of each file that has been renamed.
    pub(super) predecessors: BTreeMap<PathBuf, PathBuf>,
    /// The indices of the version 1 entries that covered a finding.
    pub(super) used_version1: BTreeSet<usize>,
    /// The sites that an update stores in place of version 1 entries.
    pub(super) suppressed_by_version1: BTreeSet<EntryKey>,
}

impl Tally {
    /// How many different places have this key.
    pub(super) fn count(&self, key: &EntryKey) -> usize {
        self.offsets.get(key).map_or(0, BTreeSet::len)
    }

    fn add(&mut self, sites: &Sites) {
        self.used_version1.extend(&sites.version1_entries);
        for site in &sites.all {
            self.offsets.entry(site.key.clone()).or_default().insert(site.offset);
            if !sites.version1_entries.is_empty() {
                self.suppressed_by_version1.insert(site.key.clone());
            }
        }
    }
}

/// What a baseline says of a finding.
#[derive(PartialEq, Eq)]
pub(crate) enum Decision {
    Suppressed,
    New,
    /// The file has more such places than its entry counts, and nothing tells which of them is the new one.
    OverCount {
        known: usize,
        found: usize,
    },
}

impl Baselines {
    /// Opens the baseline of each project among the inputs, or the `named` one for all.
    pub(crate) fn open(inputs: &Inputs, named: Option<&Path>, mode: BaselineMode) -> Result<Self, Error> {
        let mut baselines = Self { mode, ..Self::default() };
        for project in inputs.projects() {
            let path = named.map_or_else(|| Baseline::path_in(project), absolute);
            if mode == BaselineMode::ReportNew && !project.system.exists(&path) {
                let is_expected = named.is_some() || project.settings.baseline.is_some();
                if is_expected {
                    return Err(Error::at(&path, "there is no such baseline; create it with --update-baseline"));
                }
                continue;
            }
            let id = baselines.find_or_open(path, project)?;
            baselines.by_project_root.insert(project.root.clone(), id);
        }
        Ok(baselines)
    }

    /// Opens each project's own baseline, to report what is new.
    pub(crate) fn of_projects(inputs: &Inputs) -> Result<Self, Error> {
        Self::open(inputs, None, BaselineMode::ReportNew)
    }

    fn find_or_open(&mut self, path: PathBuf, project: &Arc<Project>) -> Result<BaselineId, Error> {
        if let Some(index) = self.all.iter().position(|baseline| baseline.path == path) {
            return Ok(BaselineId(index));
        }
        self.all.push(Arc::new(Baseline::open(path, project)?));
        Ok(BaselineId(self.all.len() - 1))
    }

    /// The same baselines, suppressing only what their files hold.
    pub(crate) fn as_stored(&self) -> Self {
        Self { mode: BaselineMode::ReportNew, ..self.clone() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The baseline that applies to a project's files.
    pub(crate) fn of(&self, project: &Project) -> Option<(BaselineId, &Baseline)> {
        let id = *self.by_project_root.get(&project.root)?;
        Some((id, &self.all[id.0]))
    }

    /// Counts all the sites of a run. Returns one tally for each baseline.
    pub(crate) fn tally<'s>(&self, found: impl Iterator<Item = (BaselineId, &'s Sites)>) -> Vec<Tally> {
        let mut tallies: Vec<_> = self.all.iter().map(|_| Tally::default()).collect();
        for (id, sites) in found {
            tallies[id.0].add(sites);
        }
        for (tally, baseline) in tallies.iter_mut().zip(&self.all) {
            let system = &*baseline.project.system;
            let mut candidates = renames::candidates(&baseline.entries, tally.offsets.keys(), system);
            let running_pages = baseline.running_pages();
            candidates.retain(|candidate| candidate.old != running_pages && candidate.new != running_pages);
            candidates.retain(|candidate| baseline.renames().allows(candidate.old, candidate.new, system));
            tally.predecessors = renames::predecessors(candidates);
        }
        tallies
    }

    /// Whether a baseline knows the finding with these sites. `tallies` are those of [`Self::tally`].
    pub(crate) fn decide(&self, id: BaselineId, sites: &Sites, tallies: &[Tally]) -> Decision {
        if self.mode == BaselineMode::AcceptAll || !sites.version1_entries.is_empty() {
            return Decision::Suppressed;
        }
        if sites.all.is_empty() {
            return Decision::New;
        }
        let counts = &self.all[id.0].entries.counts;
        let tally = &tallies[id.0];
        let running_pages = self.all[id.0].running_pages();
        for Site { key, .. } in &sites.all {
            if key.file == running_pages && self.all[id.0].has_in_any_file(key) {
                continue;
            }
            let entry = match tally.predecessors.get(&key.file) {
                Some(old) => counts.get(&key.in_file(old)),
                None => counts.get(key),
            };
            let Some(&known) = entry else { return Decision::New };
            let found = tally.count(key);
            if known < found {
                return Decision::OverCount { known, found };
            }
        }
        Decision::Suppressed
    }
}
