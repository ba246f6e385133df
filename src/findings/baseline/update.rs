//! Tells which entries a run has shown to be fixed, and writes the baseline anew.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::format::Entries;
use super::{Key, Mode, Tally, format};
use crate::diagnostic::Rule;
use crate::findings::{Baseline, Baselines};
use crate::load;
use crate::project::{Inputs, Workspace};
use crate::source::{Error, Language, Replacement, is_in_node_modules};

/// How far a check got, which tells whether a finding that it did not make is fixed.
pub(crate) struct Coverage {
    /// Every file that was read.
    pub loaded: Vec<PathBuf>,
    /// The files that could not be checked in full, whatever the settings make of that.
    pub unchecked: FxHashSet<PathBuf>,
    /// Those, and the files that were judged without something that they are used with.
    pub affected_by_unchecked: FxHashSet<PathBuf>,
    /// One for each baseline.
    pub tallies: Vec<Tally>,
}

/// Decides whether a run would have found an entry's finding, if that were still there.
struct Reach<'a> {
    workspace: &'a mut Workspace,
    inputs: &'a Inputs,
    coverage: &'a Coverage,
    input_paths: FxHashSet<&'a Path>,
    loaded_paths: FxHashSet<&'a Path>,
    /// The answers so far, as finding a file's dependents reads the project.
    by_file: BTreeMap<PathBuf, bool>,
    has_dependents: bool,
}

impl Reach<'_> {
    fn covers(&mut self, key: &Key, baseline: &Baseline) -> Result<bool, Error> {
        let settings = &baseline.project.settings;
        let is_running =
            Rule::from_keyword(&key.rule).is_none_or(|rule| rule != Rule::NonTextContrast || settings.non_text);
        if !is_running || self.may_be_unchecked(key) {
            return Ok(false);
        }
        if !self.by_file.contains_key(&key.file) {
            let is_covered = self.covers_file(&key.file, baseline)?;
            self.by_file.insert(key.file.clone(), is_covered);
        }
        Ok(self.by_file[&key.file])
    }

    /// Whether a file that could not be checked may be the one that shows the entry's finding.
    fn may_be_unchecked(&self, key: &Key) -> bool {
        let name = key.file.file_name().unwrap_or_default().to_string_lossy();
        let stem = name.split('.').next().unwrap_or_default();
        let last_class = key.subject.rsplit('.').next().unwrap_or_default().replace('\\', "");
        let mentions_it = |path: &PathBuf| match self.workspace.files.get(path) {
            Ok(file) if file.source.language.is_stylesheet() => false,
            Ok(file) => file.source.text().contains(stem) || file.source.text().contains(&last_class),
            Err(_) => true,
        };
        self.coverage.affected_by_unchecked.contains(&key.file) || self.coverage.unchecked.iter().any(mentions_it)
    }

    fn covers_file(&mut self, file: &Path, baseline: &Baseline) -> Result<bool, Error> {
        let system = self.workspace.system();
        let is_in_named_folder = |path: &Path| self.inputs.folders.iter().any(|folder| path.starts_with(folder));
        let is_whole_run = match &baseline.project.root {
            Some(root) => is_in_named_folder(root),
            None => is_in_named_folder(file),
        };
        if is_in_node_modules(file) {
            // A package that is only not installed keeps its entries.
            return Ok(is_whole_run && system.exists(file));
        }
        if !system.exists(file) {
            let renamed = baseline.renamed_in_git(file, system);
            return Ok(renamed.map_or_else(|| is_in_named_folder(file), |new| self.input_paths.contains(new)));
        }
        let is_input = self.input_paths.contains(file);
        if is_whole_run {
            return Ok(is_input || self.loaded_paths.contains(file) || system.is_folder(file));
        }
        if !is_input || self.has_dependents || Language::of(file).is_some_and(Language::is_page) {
            return Ok(is_input);
        }
        // A page that was not checked may be the one that shows the failure.
        let dependents = load::dependents(self.workspace, &[self.workspace.files.get(file)?])?;
        Ok(dependents.iter().all(|dependent| self.input_paths.contains(&*dependent.path)))
    }
}

/// A baseline after a run.
pub(crate) struct Revision<'b> {
    baseline: &'b Baseline,
    entries: Entries,
    /// How many entries name findings, or places, that are gone.
    pub fixed_count: usize,
}

impl Baselines {
    /// What each baseline should hold after this run. `has_dependents` tells that the inputs include all of those.
    pub(crate) fn revise(
        &self,
        workspace: &mut Workspace,
        inputs: &Inputs,
        coverage: &Coverage,
        has_dependents: bool,
    ) -> Result<Vec<Revision<'_>>, Error> {
        let mut revisions = Vec::new();
        for (baseline, tally) in self.all.iter().zip(&coverage.tallies) {
            let mut coverage = Reach {
                workspace,
                inputs,
                coverage,
                input_paths: inputs.files.iter().map(|input| &*input.path).collect(),
                loaded_paths: coverage.loaded.iter().map(PathBuf::as_path).collect(),
                by_file: BTreeMap::new(),
                has_dependents,
            };
            revisions.push(baseline.revise(tally, &mut coverage, self.mode)?);
        }
        Ok(revisions)
    }
}

impl Baseline {
    fn revise(&self, tally: &Tally, coverage: &mut Reach<'_>, mode: Mode) -> Result<Revision<'_>, Error> {
        let successors: BTreeMap<_, _> = tally.predecessors.iter().map(|(new, old)| (old, new)).collect();
        let mut entries = Entries::default();
        let mut fixed_count = 0;
        for (old_key, &count) in &self.entries.counts {
            let key = successors.get(&old_key.file).map_or_else(|| old_key.clone(), |new| old_key.in_file(new));
            let found = tally.count(&key);
            let is_fixed = found < count && coverage.covers(&key, self)?;
            fixed_count += usize::from(is_fixed);
            if !is_fixed || found > 0 {
                entries.counts.insert(key, if is_fixed { found } else { count });
            }
        }
        for (index, entry) in self.entries.version1.iter().enumerate() {
            let is_used = tally.used_version1.contains(&index);
            // The error that stopped a check is never kept.
            let is_about_check = entry.key.rule == Rule::Unchecked.keyword();
            if is_about_check || coverage.covers(&entry.key, self)? {
                fixed_count += usize::from(!is_used);
            } else {
                entries.version1.push(entry.clone());
            }
        }
        for key in tally.places.keys() {
            if mode == Mode::AcceptAll || tally.suppressed_by_version1.contains(key) {
                let count = entries.counts.entry(key.clone()).or_default();
                *count = tally.count(key).max(*count);
            }
        }
        Ok(Revision { baseline: self, entries, fixed_count })
    }
}

impl Revision<'_> {
    /// Saves it. A project without findings gets no new file, unless it is the `only` one.
    pub(crate) fn save(&self, is_only: bool) -> Result<(), Error> {
        let Baseline { path, saved, project, .. } = self.baseline;
        let text = format::print(&self.entries, path)?;
        let Some(old) = saved else {
            let is_wanted = is_only || project.settings.baseline.is_some() || self.entries != Entries::default();
            return if is_wanted { project.system.write(path, text.as_bytes()) } else { Ok(()) };
        };
        // The line ends stay those that Git has checked out.
        let text = if old.windows(2).any(|pair| pair == b"\r\n") { text.replace('\n', "\r\n") } else { text };
        if text.as_bytes() == old {
            return Ok(());
        }
        project.system.replace_all(&[Replacement { path, old, new: text.as_bytes() }])
    }
}
