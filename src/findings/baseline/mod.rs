//! The baseline: known findings that are suppressed, so that only new ones fail.
//!
//! An entry names the place where a failing color is written by its file, its selector and the two colors, and counts
//! such places. It has no line number, so it survives moved code.
//!
//! ```text
//! app.css    .note { color: #999 }   {"file":"app.css","rule":"contrast","subject":".note","colors":"#999999 on #ffffff"}
//! Card.tsx   two `text-gray-400`     {"file":"Card.tsx",…,"subject":".text-gray-400","colors":"…","count":2}
//! ```
//!
//! A check keeps the failures of each [site](site) apart. When it is done, [`Baselines::tally`] counts the sites, and
//! those within their entry's count are suppressed. A third `text-gray-400` in that file brings all three back.

mod format;
mod renames;
mod site;
mod update;
mod version1;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::cascade::Values;
use crate::diagnostic::{Diagnostic, Rule};
use crate::judge::Judgment;
use crate::project::{Inputs, Project};
use crate::source::{Error, absolute, decode_text, read_bytes};
use format::Entries;
pub(crate) use site::{Site, SiteId, responsible_values};
pub(crate) use update::Coverage;

const USUAL_NAME: &str = "huelint-baseline.json";

/// What an entry and a site must share to match.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    file: PathBuf,
    rule: String,
    /// A selector; for a finding without colors, the text that it points at.
    subject: String,
    colors: String,
}

impl Key {
    fn in_file(&self, file: &Path) -> Self {
        Self { file: file.to_owned(), ..self.clone() }
    }
}

/// One baseline file.
pub(crate) struct Baseline {
    path: PathBuf,
    /// The first project that uses it.
    project: Arc<Project>,
    entries: Entries,
    /// The file as it was read, if there was one.
    saved: Option<Vec<u8>>,
    history: OnceLock<renames::History>,
}

impl Baseline {
    /// The file that a project's settings name, or else the one at the usual place.
    pub(crate) fn path_in(project: &Project) -> PathBuf {
        let usual = || absolute(&project.root.clone().unwrap_or_default().join(USUAL_NAME));
        project.settings.baseline.clone().unwrap_or_else(usual)
    }

    /// Empty if the file does not exist.
    fn open(path: PathBuf, project: &Arc<Project>) -> Result<Self, Error> {
        let system = &*project.system;
        let mut entries = Entries::default();
        let mut saved = None;
        if system.exists(&path) {
            let bytes = read_bytes(system, &path)?;
            entries = format::parse(&decode_text(bytes.clone(), &path)?, &path)?;
            saved = Some(bytes);
        }
        for entry in &mut entries.version1 {
            entry.is_file_gone = !system.exists(&entry.key.file);
        }
        Ok(Self { path, project: project.clone(), entries, saved, history: OnceLock::new() })
    }

    /// The numbers of the version 1 entries that cover a failing pair.
    pub(crate) fn version1_entries_for(
        &self,
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        sites: &[Site],
    ) -> Vec<usize> {
        let Some(Site { key, .. }) = sites.first() else { return Vec::new() };
        let entries = self.entries.version1.iter().enumerate();
        let alike = entries.filter(|(_, entry)| entry.key.colors == key.colors && entry.key.rule == key.rule);
        alike.filter(|(_, entry)| entry.covers(values, judgment, sites)).map(|(index, _)| index).collect()
    }

    pub(crate) fn has_version1_entries(&self) -> bool {
        !self.entries.version1.is_empty()
    }

    /// The claim of a finding that is no pair. `None` for one that no baseline may suppress.
    pub(crate) fn claim_of(&self, found: &Diagnostic) -> Option<Claim> {
        if found.is_unchecked || found.rule == Rule::Limit || !found.is_failure() {
            return None;
        }
        let site = Site::of_diagnostic(found, self.path.parent()?);
        let entries = self.entries.version1.iter().enumerate();
        let covering = entries.filter(|(_, entry)| {
            let file = if found.is_said_once { &entry.key.file } else { found.place.path() };
            entry.key.rule == site.key.rule && entry.covers_text(file, found.place.text())
        });
        Some(Claim { version1_entries: covering.map(|(index, _)| index).collect(), sites: vec![site] })
    }
}

/// What a run does with findings that no entry covers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    #[default]
    ReportNew,
    /// They are about to be stored, as by `--update-baseline`.
    AcceptAll,
}

/// Names one of a run's baselines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BaselineId(usize);

/// The baselines of a run. Each project's own applies to the checks of its files.
#[derive(Clone, Default)]
pub(crate) struct Baselines {
    all: Vec<Arc<Baseline>>,
    by_root: FxHashMap<Option<PathBuf>, BaselineId>,
    mode: Mode,
}

/// The sites of a finding. It is suppressed only if a baseline has them all.
#[derive(Default)]
pub(crate) struct Claim {
    pub sites: Vec<Site>,
    /// The numbers of the version 1 entries that cover it.
    pub version1_entries: BTreeSet<usize>,
}

/// What a run found, in the terms of one baseline.
#[derive(Default)]
pub(crate) struct Tally {
    /// The offsets of the sites with each key.
    places: BTreeMap<Key, BTreeSet<u32>>,
    /// The former name of each file that has been renamed.
    predecessors: BTreeMap<PathBuf, PathBuf>,
    used_version1: BTreeSet<usize>,
    suppressed_by_version1: BTreeSet<Key>,
}

impl Tally {
    fn count(&self, key: &Key) -> usize {
        self.places.get(key).map_or(0, BTreeSet::len)
    }
}

/// What a baseline says of a claim.
pub(crate) enum Outcome {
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
    pub(crate) fn open(inputs: &Inputs, named: Option<&Path>, mode: Mode) -> Result<Self, Error> {
        let mut baselines = Self { mode, ..Self::default() };
        for project in inputs.projects() {
            let path = named.map_or_else(|| Baseline::path_in(project), absolute);
            if mode == Mode::ReportNew && !project.system.exists(&path) {
                if named.is_some() || project.settings.baseline.is_some() {
                    return Err(Error::at(&path, "there is no such baseline; create it with --update-baseline"));
                }
                continue;
            }
            let known = baselines.all.iter().position(|baseline| baseline.path == path);
            baselines.by_root.insert(project.root.clone(), BaselineId(known.unwrap_or(baselines.all.len())));
            if known.is_none() {
                baselines.all.push(Arc::new(Baseline::open(path, project)?));
            }
        }
        Ok(baselines)
    }

    /// The same baselines, suppressing only what their files hold.
    pub(crate) fn as_stored(&self) -> Self {
        Self { mode: Mode::ReportNew, ..self.clone() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub(crate) fn of(&self, project: &Project) -> Option<(BaselineId, &Baseline)> {
        let id = *self.by_root.get(&project.root)?;
        Some((id, &self.all[id.0]))
    }

    /// Counts all the sites of a run. Returns one tally for each baseline.
    pub(crate) fn tally<'c>(&self, claims: impl Iterator<Item = (BaselineId, &'c Claim)>) -> Vec<Tally> {
        let mut tallies: Vec<_> = self.all.iter().map(|_| Tally::default()).collect();
        for (id, claim) in claims {
            let tally = &mut tallies[id.0];
            tally.used_version1.extend(&claim.version1_entries);
            for site in &claim.sites {
                tally.places.entry(site.key.clone()).or_default().insert(site.offset);
                if !claim.version1_entries.is_empty() {
                    tally.suppressed_by_version1.insert(site.key.clone());
                }
            }
        }
        for (tally, baseline) in tallies.iter_mut().zip(&self.all) {
            tally.predecessors = baseline.predecessors(tally.places.keys(), &*baseline.project.system);
        }
        tallies
    }

    pub(crate) fn outcome(&self, id: BaselineId, claim: &Claim, tallies: &[Tally]) -> Outcome {
        if self.mode == Mode::AcceptAll || !claim.version1_entries.is_empty() {
            return Outcome::Suppressed;
        }
        let counts = &self.all[id.0].entries.counts;
        let tally = &tallies[id.0];
        for Site { key, .. } in &claim.sites {
            let known = match tally.predecessors.get(&key.file) {
                Some(old) => counts.get(&key.in_file(old)),
                None => counts.get(key),
            };
            match known {
                None => return Outcome::New,
                Some(&known) if known < tally.count(key) => {
                    return Outcome::OverCount { known, found: tally.count(key) };
                }
                Some(_) => {}
            }
        }
        if claim.sites.is_empty() { Outcome::New } else { Outcome::Suppressed }
    }
}
