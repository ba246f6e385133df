//! One baseline file, as it was when the run began.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::format::{self, Entries};
use super::key::EntryKey;
use super::renames::Renames;
use super::site::{Site, Sites};
use crate::cascade::Values;
use crate::diagnostic::Diagnostic;
use crate::judge::Judgment;
use crate::project::Project;
use crate::source::{Error, absolute, decode_text, read_bytes};

const USUAL_NAME: &str = "huelint-baseline.json";
/// The `file` of the entries for running pages.
const RUNNING_PAGES: &str = "(running pages)";

/// The known findings in one file.
pub(crate) struct Baseline {
    pub(super) path: PathBuf,
    /// The first project of the run that uses the baseline.
    pub(super) project: Arc<Project>,
    pub(super) entries: Entries,
    /// The bytes that were read, or `None` if the file does not exist yet.
    pub(super) saved: Option<Vec<u8>>,
    renames: OnceLock<Renames>,
}

impl Baseline {
    /// The file that a project's settings name, or else the one at the usual place.
    pub(crate) fn path_in(project: &Project) -> PathBuf {
        if let Some(path) = &project.settings.baseline {
            return path.clone();
        }
        absolute(&project.root.as_deref().unwrap_or(Path::new("")).join(USUAL_NAME))
    }

    /// Reads the file. One that does not exist has no entries.
    pub(super) fn open(path: PathBuf, project: &Arc<Project>) -> Result<Self, Error> {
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
        Ok(Self { path, project: project.clone(), entries, saved, renames: OnceLock::new() })
    }

    /// The path that stands for all running pages.
    pub(crate) fn running_pages(&self) -> PathBuf {
        self.path.with_file_name(RUNNING_PAGES)
    }

    /// Whether any file has an entry like this one. A running page may show that file's rule, and not say so.
    pub(super) fn has_in_any_file(&self, key: &EntryKey) -> bool {
        let is_alike = |own: &EntryKey| own.colors == key.colors && own.subject == key.subject && own.rule == key.rule;
        self.entries.counts.keys().any(is_alike)
    }

    /// What Git knows of renames since the baseline was last committed. The first call runs Git.
    pub(super) fn renames(&self) -> &Renames {
        self.renames.get_or_init(|| Renames::since_last_commit_of(&self.path, &*self.project.system))
    }

    /// The indices of the version 1 entries that cover a failing pair with these sites.
    pub(crate) fn version1_entries_for(
        &self,
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        sites: &[Site],
    ) -> Vec<usize> {
        let mut covering = Vec::new();
        let Some(Site { key, .. }) = sites.first() else { return covering };
        for (index, entry) in self.entries.version1.iter().enumerate() {
            if entry.key.colors == key.colors && entry.key.rule == key.rule && entry.covers(values, judgment, sites) {
                covering.push(index);
            }
        }
        covering
    }

    /// The site of a finding that is no verdict on a pair. `None` for a finding that no baseline may suppress.
    pub(crate) fn sites_of(&self, finding: &Diagnostic) -> Option<Sites> {
        if finding.is_unchecked || !finding.is_failure() {
            return None;
        }
        let site = Site::of_diagnostic(finding, self.path.parent()?);
        let mut sites = Sites::default();
        for (index, entry) in self.entries.version1.iter().enumerate() {
            // A finding that many files share was stored with whichever of them came first.
            let file = if finding.is_said_once { &entry.key.file } else { finding.place.path() };
            if entry.key.rule == site.key.rule && entry.covers_text(file, finding.place.text()) {
                sites.version1_entries.insert(index);
            }
        }
        sites.all.push(site);
        Some(sites)
    }
}
