//! Tells which entries a run has shown to be fixed, and writes the baseline anew.
//!
//! A finding may be absent only because the run did not look: its rule is off, its file was not among the inputs, or a
//! file could not be checked. So an entry counts as fixed only if the run *covers* it, that is, would have found it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::file::Baseline;
use super::format::{self, Entries};
use super::key::EntryKey;
use super::tally::{BaselineMode, Baselines, Tally};
use crate::diagnostic::Rule;
use crate::load;
use crate::project::{Inputs, Workspace};
use crate::settings::Settings;
use crate::source::{Error, Language, Replacement, is_in_node_modules};

/// How far a check got, which tells whether a finding that it did not make is fixed.
pub(crate) struct Coverage {
    /// Every file that was read.
    pub loaded: Vec<PathBuf>,
    /// The files that could not be checked in full, whatever the settings make of that.
    pub unchecked: FxHashSet<PathBuf>,
    /// The unchecked files, and those that were judged without something that they are used with.
    pub affected_by_unchecked: FxHashSet<PathBuf>,
    /// Whether a rule runs under a project's settings.
    pub is_rule_enabled: fn(Rule, &Settings) -> bool,
    /// Whether the user says that the run has loaded all running pages that the baseline is for.
    pub has_all_running_pages: bool,
    /// One for each baseline.
    pub tallies: Vec<Tally>,
}

/// Whether the inputs already include every file that uses one named on the command line, as with `--dependents`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dependents {
    Included,
    NotIncluded,
}

/// Decides whether a run would have found an entry's finding, if that were still there.
struct RunScope<'a> {
    baseline: &'a Baseline,
    workspace: &'a mut Workspace,
    inputs: &'a Inputs,
    coverage: &'a Coverage,
    dependents: Dependents,
    input_paths: FxHashSet<&'a Path>,
    loaded_paths: FxHashSet<&'a Path>,
    /// A cache of [`Self::covers_file`], as finding a file's dependents reads the project.
    covered_files: BTreeMap<PathBuf, bool>,
}

impl RunScope<'_> {
    fn covers(&mut self, key: &EntryKey) -> Result<bool, Error> {
        if let Some(rule) = Rule::from_keyword(&key.rule)
            && !(self.coverage.is_rule_enabled)(rule, &self.baseline.project.settings)
        {
            return Ok(false);
        }
        if key.file == self.baseline.running_pages() {
            return Ok(self.coverage.has_all_running_pages);
        }
        if self.may_be_unchecked(key) {
            return Ok(false);
        }
        if let Some(&is_covered) = self.covered_files.get(&key.file) {
            return Ok(is_covered);
        }
        let is_covered = self.covers_file(&key.file)?;
        self.covered_files.insert(key.file.clone(), is_covered);
        Ok(is_covered)
    }

    /// Whether a file that could not be checked may be the one that shows the entry's finding.
    ///
    /// What unchecked markup uses is not known, so its text is searched for the stem of the entry's file, as in a link
    /// or an import, and for the last class of the entry's selector. A false match only keeps the entry for longer.
    fn may_be_unchecked(&self, key: &EntryKey) -> bool {
        let name = key.file.file_name().unwrap_or_default().to_string_lossy();
        let stem = name.split('.').next().unwrap_or_default();
        let last_class = key.subject.rsplit('.').next().unwrap_or_default().replace('\\', "");
        let may_mention_entry = |path: &PathBuf| match self.workspace.files.get(path) {
            // The files that load together with an unchecked stylesheet are in `affected_by_unchecked`.
            Ok(file) if file.source.language.is_stylesheet() => false,
            Ok(file) => file.source.text().contains(stem) || file.source.text().contains(&last_class),
            // The check has reported that the file cannot be read. It may hold anything.
            Err(_) => true,
        };
        self.coverage.affected_by_unchecked.contains(&key.file) || self.coverage.unchecked.iter().any(may_mention_entry)
    }

    /// Whether the baseline has entries for files that only a run on a build's folder reaches.
    fn leaves_out_built_files(&self) -> bool {
        let files: FxHashSet<&Path> = self.baseline.entries.counts.keys().map(|key| &*key.file).collect();
        files.into_iter().any(|file| !is_in_node_modules(file) && !self.would_have_found(file))
    }

    /// Whether an absent file would have been an input. A page of a site that is not built yet would not, unless the
    /// site's own folder was named.
    fn would_have_found(&self, file: &Path) -> bool {
        let project = &self.baseline.project;
        let ignored = project.ignored_part(file);
        let reaches =
            |folder: &PathBuf| file.starts_with(folder) && ignored.is_none_or(|part| folder.starts_with(part));
        self.inputs.folders.iter().any(reaches) && !project.settings.excludes.cover(file, false)
    }

    /// Whether the run would have found every finding of a file.
    fn covers_file(&mut self, file: &Path) -> Result<bool, Error> {
        let system = self.workspace.system();
        let is_in_named_folder = |path: &Path| self.inputs.folders.iter().any(|folder| path.starts_with(folder));
        let is_whole_run = is_in_named_folder(self.baseline.project.root.as_deref().unwrap_or(file));
        if is_in_node_modules(file) {
            // A missing file may only mean that the package is not installed, so its entries are kept.
            return Ok(is_whole_run && system.exists(file));
        }
        if !system.exists(file) {
            return Ok(match self.baseline.renames().new_name_of(file) {
                Some(new) => self.input_paths.contains(new),
                None => self.would_have_found(file),
            });
        }
        let is_input = self.input_paths.contains(file);
        if is_whole_run {
            // A finding that is reported once for a whole project is stored under a folder, in place of a file.
            if system.is_folder(file) {
                return Ok(!self.leaves_out_built_files());
            }
            return Ok(is_input || self.loaded_paths.contains(file));
        }
        if !is_input {
            return Ok(false);
        }
        if self.dependents == Dependents::Included || Language::of(file).is_some_and(Language::is_page) {
            return Ok(true);
        }
        // A page that was not checked may be the one that shows the failure.
        let dependents = load::dependents(self.workspace, &[self.workspace.files.get(file)?])?;
        Ok(dependents.iter().all(|dependent| self.input_paths.contains(&*dependent.path)))
    }
}

/// What the baselines should hold after a run.
pub(crate) struct Revisions<'b>(Vec<Revision<'b>>);

/// What one baseline should hold after a run.
struct Revision<'b> {
    baseline: &'b Baseline,
    entries: Entries,
    /// How many entries name findings, or places, that are gone.
    fixed_count: usize,
}

impl Baselines {
    /// Compares each baseline with what a run has found. Nothing is written.
    pub(crate) fn revise(
        &self,
        workspace: &mut Workspace,
        inputs: &Inputs,
        coverage: &Coverage,
        dependents: Dependents,
    ) -> Result<Revisions<'_>, Error> {
        let mut revisions = Vec::new();
        for (baseline, tally) in self.all.iter().zip(&coverage.tallies) {
            let mut scope = RunScope {
                baseline,
                workspace,
                inputs,
                coverage,
                dependents,
                input_paths: inputs.files.iter().map(|input| &*input.path).collect(),
                loaded_paths: coverage.loaded.iter().map(PathBuf::as_path).collect(),
                covered_files: BTreeMap::new(),
            };
            let mut revision = Revision { baseline, entries: Entries::default(), fixed_count: 0 };
            revision.keep_unfixed_entries(tally, &mut scope)?;
            revision.keep_unmigrated_entries(tally, &mut scope)?;
            revision.add_new_entries(tally, self.mode);
            revisions.push(revision);
        }
        Ok(Revisions(revisions))
    }
}

impl Revisions<'_> {
    /// How many entries name findings, or places, that are gone.
    pub(crate) fn fixed_count(&self) -> usize {
        self.0.iter().map(|revision| revision.fixed_count).sum()
    }

    /// Writes the baselines that changed. If there are several, an empty one is created only if the settings name it.
    pub(crate) fn save(&self) -> Result<(), Error> {
        for revision in &self.0 {
            let Baseline { saved, project, .. } = revision.baseline;
            let is_named = project.settings.baseline.is_some();
            let has_entries = revision.entries != Entries::default();
            if saved.is_some() || is_named || has_entries || self.0.len() == 1 {
                revision.save()?;
            }
        }
        Ok(())
    }
}

impl Revision<'_> {
    /// Carries the entries over under their files' present names, with lower counts where places have been fixed.
    fn keep_unfixed_entries(&mut self, tally: &Tally, scope: &mut RunScope<'_>) -> Result<(), Error> {
        let successors: BTreeMap<_, _> = tally.predecessors.iter().map(|(new, old)| (old, new)).collect();
        for (old_key, &known) in &self.baseline.entries.counts {
            let key = match successors.get(&old_key.file) {
                Some(new) => old_key.in_file(new),
                None => old_key.clone(),
            };
            let found = tally.count(&key);
            if found < known && scope.covers(&key)? {
                self.fixed_count += 1;
                if found > 0 {
                    self.entries.counts.insert(key, found);
                }
            } else {
                self.entries.counts.insert(key, known);
            }
        }
        Ok(())
    }

    /// Keeps the entries in the old format (see `version1.rs`) that the run does not cover. Each of the others is
    /// fixed, or else [`Self::add_new_entries`] stores its findings in the current format.
    fn keep_unmigrated_entries(&mut self, tally: &Tally, scope: &mut RunScope<'_>) -> Result<(), Error> {
        for (index, entry) in self.baseline.entries.version1.iter().enumerate() {
            let is_settled = entry.is_about_unchecked_input() || scope.covers(&entry.key)?;
            if !is_settled {
                self.entries.version1.push(entry.clone());
            } else if !tally.used_version1.contains(&index) {
                self.fixed_count += 1;
            }
        }
        Ok(())
    }

    fn add_new_entries(&mut self, tally: &Tally, mode: BaselineMode) {
        for key in tally.offsets.keys() {
            if mode == BaselineMode::AcceptAll || tally.suppressed_by_version1.contains(key) {
                let count = self.entries.counts.entry(key.clone()).or_default();
                *count = tally.count(key).max(*count);
            }
        }
    }

    fn save(&self) -> Result<(), Error> {
        let Baseline { path, saved, project, .. } = self.baseline;
        let mut text = format::print(&self.entries, path)?;
        let Some(old) = saved else { return project.system.write(path, text.as_bytes()) };
        // Git may have checked the file out with CRLF. Keep that, so that not every line changes.
        if old.windows(2).any(|pair| pair == b"\r\n") {
            text = text.replace('\n', "\r\n");
        }
        if text.as_bytes() == old {
            return Ok(());
        }
        project.system.replace_all(&[Replacement { path, old, new: text.as_bytes() }])
    }
}
