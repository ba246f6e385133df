//! Lets the entries of a file that is gone follow it to its new name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::{Baseline, Key};
use crate::source::{ChangeKind, Repository, System};

/// What Git knows of the files since the baseline was last committed. Empty if it knows nothing.
#[derive(Default)]
pub(crate) struct History {
    renamed_to: BTreeMap<PathBuf, PathBuf>,
    deleted: BTreeSet<PathBuf>,
    added: BTreeSet<PathBuf>,
}

impl History {
    fn since(baseline: &Path, system: &dyn System) -> Self {
        let mut history = Self::default();
        let Some(repository) = Repository::around(system, baseline) else { return history };
        // Without an answer from Git, names and findings decide.
        for change in repository.changes_since_last_commit_of(baseline).unwrap_or_default() {
            match change.kind {
                ChangeKind::RenamedFrom(old) => drop(history.renamed_to.insert(old, change.path)),
                ChangeKind::Deleted => drop(history.deleted.insert(change.path)),
                ChangeKind::Added => drop(history.added.insert(change.path)),
                ChangeKind::Modified => {}
            }
        }
        history
    }
}

impl Baseline {
    fn history(&self, system: &dyn System) -> &History {
        self.history.get_or_init(|| History::since(&self.path, system))
    }

    /// The name that Git has for a file that is gone.
    pub(crate) fn renamed_in_git(&self, old: &Path, system: &dyn System) -> Option<&Path> {
        self.history(system).renamed_to.get(old).map(PathBuf::as_path)
    }

    /// For each file with findings and no entries, the file that is gone and whose place it has taken, if there is one.
    /// Each file that is gone has one successor at most, so a copy of its findings is still new.
    pub(super) fn predecessors<'k>(
        &self,
        found: impl Iterator<Item = &'k Key>,
        system: &dyn System,
    ) -> BTreeMap<PathBuf, PathBuf> {
        let listed: BTreeSet<&Path> = self.entries.counts.keys().map(|key| &*key.file).collect();
        let mut unlisted = BTreeMap::<&Path, Vec<&Key>>::new();
        for key in found.filter(|key| !listed.contains(&*key.file)) {
            unlisted.entry(&key.file).or_default().push(key);
        }
        let mut candidates = Vec::new();
        if !unlisted.is_empty() {
            for old in listed.into_iter().filter(|old| !system.exists(old)) {
                for (&new, keys) in &unlisted {
                    let is_listed = |key: &&&Key| self.entries.counts.contains_key(&key.in_file(old));
                    let shared_keys = keys.iter().filter(is_listed).count();
                    if shared_keys > 0 && self.may_succeed(old, new, system) {
                        candidates.push(Candidate { old, new, shared_keys, likeness: likeness(old, new) });
                    }
                }
            }
        }
        candidates.sort_by(|a, b| b.likeness.total_cmp(&a.likeness).then(b.shared_keys.cmp(&a.shared_keys)));
        let mut predecessors = BTreeMap::new();
        let mut taken = BTreeSet::new();
        for Candidate { old, new, .. } in candidates {
            if !predecessors.contains_key(new) && taken.insert(old) {
                predecessors.insert(new.to_owned(), old.to_owned());
            }
        }
        predecessors
    }

    fn may_succeed(&self, old: &Path, new: &Path, system: &dyn System) -> bool {
        let history = self.history(system);
        if let Some(renamed) = history.renamed_to.get(old) {
            return renamed == new;
        }
        if !history.deleted.contains(old) {
            return true;
        }
        // Git sees no rename if the contents changed much, or if the new name is not staged yet.
        let is_untracked = || Repository::around(system, new).is_some_and(|git| git.is_tracked(new) == Ok(false));
        history.added.contains(new) || is_untracked()
    }
}

/// A file that is gone, and one that may have taken its place.
struct Candidate<'p> {
    old: &'p Path,
    new: &'p Path,
    /// How many of the new file's findings the old one has entries for.
    shared_keys: usize,
    likeness: f64,
}

/// From 0 to 2. A move keeps the name, and a new content hash keeps the folder and the start of the name.
fn likeness(old: &Path, new: &Path) -> f64 {
    let text = |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
    let folder = |path: &Path| text(path.parent().map(Path::as_os_str));
    strsim::jaro_winkler(&text(old.file_name()), &text(new.file_name()))
        + strsim::normalized_levenshtein(&folder(old), &folder(new))
}
