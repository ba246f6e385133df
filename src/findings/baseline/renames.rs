//! Lets the entries of a file that is gone follow it to its new name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::format::Entries;
use super::key::EntryKey;
use crate::source::{ChangeKind, Repository, System};

/// What Git knows of the files since a baseline was last committed. Empty if Git knows nothing.
#[derive(Default)]
pub(super) struct Renames {
    renamed_to: BTreeMap<PathBuf, PathBuf>,
    deleted: BTreeSet<PathBuf>,
    added: BTreeSet<PathBuf>,
}

impl Renames {
    pub(super) fn since_last_commit_of(baseline: &Path, system: &dyn System) -> Self {
        let mut renames = Self::default();
        let Some(repository) = Repository::around(system, baseline) else { return renames };
        // Without an answer from Git, names and findings decide.
        let Ok(changes) = repository.changes_since_last_commit_of(baseline) else { return renames };
        for change in changes {
            match change.kind {
                ChangeKind::RenamedFrom(old) => {
                    renames.renamed_to.insert(old, change.path);
                }
                ChangeKind::Deleted => {
                    renames.deleted.insert(change.path);
                }
                ChangeKind::Added => {
                    renames.added.insert(change.path);
                }
                ChangeKind::Modified => {}
            }
        }
        renames
    }

    /// The name that Git has for a file that is gone.
    pub(super) fn new_name_of(&self, old: &Path) -> Option<&Path> {
        self.renamed_to.get(old).map(PathBuf::as_path)
    }

    /// Whether, for all that Git knows, `new` may have taken the place of `old`.
    pub(super) fn allows(&self, old: &Path, new: &Path, system: &dyn System) -> bool {
        if let Some(renamed) = self.new_name_of(old) {
            return renamed == new;
        }
        if !self.deleted.contains(old) {
            return true;
        }
        // Git sees no rename if the contents changed much, or if the new name is not staged yet.
        let is_untracked = || Repository::around(system, new).is_some_and(|git| git.is_tracked(new) == Ok(false));
        self.added.contains(new) || is_untracked()
    }
}

/// A file that is gone, and one that may have taken its place.
pub(super) struct Candidate<'p> {
    pub old: &'p Path,
    pub new: &'p Path,
    /// How many of the new file's findings the old one has entries for.
    shared_keys: usize,
    likeness: f64,
}

/// Pairs each file that has findings and no entries with each file that is gone and had some of those findings.
pub(super) fn candidates<'p>(
    entries: &'p Entries,
    found: impl Iterator<Item = &'p EntryKey>,
    system: &dyn System,
) -> Vec<Candidate<'p>> {
    let listed: BTreeSet<&Path> = entries.counts.keys().map(|key| &*key.file).collect();
    let mut unlisted: BTreeMap<&Path, Vec<&EntryKey>> = BTreeMap::new();
    for key in found.filter(|key| !listed.contains(&*key.file)) {
        unlisted.entry(&key.file).or_default().push(key);
    }
    let mut candidates = Vec::new();
    if unlisted.is_empty() {
        return candidates;
    }
    for old in listed.into_iter().filter(|old| !system.exists(old)) {
        for (&new, keys) in &unlisted {
            let shared_keys = keys.iter().filter(|key| entries.counts.contains_key(&key.in_file(old))).count();
            if shared_keys > 0 {
                candidates.push(Candidate { old, new, shared_keys, likeness: likeness(old, new) });
            }
        }
    }
    candidates
}

/// Maps each new file to the one whose place it has most likely taken. A file that is gone has one successor at most,
/// so a copy of its findings is still new.
pub(super) fn predecessors(mut candidates: Vec<Candidate<'_>>) -> BTreeMap<PathBuf, PathBuf> {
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

/// How alike two paths are, from 0 to 2. A move keeps the name, and a new content hash keeps the folder and the start
/// of the name.
fn likeness(old: &Path, new: &Path) -> f64 {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let folder = |path: &Path| path.parent().unwrap_or(Path::new("")).to_string_lossy().into_owned();
    strsim::jaro_winkler(&name(old), &name(new)) + strsim::normalized_levenshtein(&folder(old), &folder(new))
}
