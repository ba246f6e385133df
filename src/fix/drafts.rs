//! Edits that are laid over the workspace to be tried, and taken off again.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::build::Shifts;
use crate::diagnostic::Fix;
use crate::project::{File, Workspace};
use crate::source::Edit;

/// A file with its edits, sorted.
pub(crate) struct Fixed {
    pub file: Arc<File>,
    pub edits: Vec<Edit>,
}

/// Edits against each file as it was before any fix.
#[derive(Clone, Default)]
pub(super) struct Changes(BTreeMap<PathBuf, Vec<Edit>>);

impl Changes {
    /// With further fixes, which are to the texts that these changes give.
    pub(super) fn with<'f>(&self, fixes: impl Iterator<Item = &'f Fix>) -> Self {
        let mut by_file = BTreeMap::<_, Vec<Edit>>::new();
        for Fix { place, text } in fixes {
            by_file.entry(place.path()).or_default().push(Edit { range: place.span.range(), text: text.clone() });
        }
        let mut changes = self.clone();
        for (path, mut edits) in by_file {
            edits.sort_by_key(|edit| edit.range.start);
            edits.dedup_by(|later, earlier| later.range.start < earlier.range.end);
            compose(changes.0.entry(path.to_owned()).or_default(), &edits);
        }
        changes
    }
}

pub(super) struct Drafts<'w> {
    pub workspace: &'w mut Workspace,
    /// Each touched file as it was, and the overlay that it had.
    originals: BTreeMap<PathBuf, (Arc<File>, Option<Arc<File>>)>,
}

impl<'w> Drafts<'w> {
    pub(super) fn new(workspace: &'w mut Workspace) -> Self {
        Self { workspace, originals: BTreeMap::new() }
    }

    pub(super) fn lay_over(&mut self, changes: &Changes) {
        for path in changes.0.keys() {
            if let (false, Ok(file)) = (self.originals.contains_key(path), self.workspace.files.get(path)) {
                let overlay = self.workspace.set_overlay(path, None);
                self.originals.insert(path.clone(), (file, overlay));
            }
        }
        for (path, (file, _)) in &self.originals {
            let edited = |edits: &Vec<Edit>| File::new(file.source.edited(edits));
            self.workspace.set_overlay(path, Some(changes.0.get(path).map_or_else(|| file.clone(), edited)));
        }
    }

    /// Leaves the workspace as it was.
    pub(super) fn finish(self, mut accepted: Changes) -> Vec<Fixed> {
        let restore = |(path, (file, overlay)): (PathBuf, (Arc<File>, Option<Arc<File>>))| {
            self.workspace.set_overlay(&path, overlay);
            Some(Fixed { file, edits: accepted.0.remove(&path)? })
        };
        self.originals.into_iter().filter_map(restore).collect()
    }
}

/// Adds `later`, which are edits to the text that `edits` give, as edits to the original text.
fn compose(edits: &mut Vec<Edit>, later: &[Edit]) {
    let (shifts, earlier) = (Shifts::new(edits), edits.len());
    for edit in later.iter().rev() {
        let start = shifts.to_original(edit.range.start);
        match edits[..earlier].binary_search_by_key(&start, |old| old.range.start) {
            Ok(at) => {
                let (old, offset) = (&mut edits[at], edit.range.start - shifts.to_edited(start));
                old.text.replace_range(offset..(offset + edit.range.len()).min(old.text.len()), &edit.text);
            }
            Err(_) => edits.push(Edit { range: start..shifts.to_original(edit.range.end), text: edit.text.clone() }),
        }
    }
    edits.sort_by_key(|edit| edit.range.start);
}
