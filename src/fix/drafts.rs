//! Edits that are laid over the workspace to be tried, and taken off again.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::build::Shifts;
use crate::diagnostic::Fix;
use crate::project::{File, Workspace};
use crate::source::Edit;

/// A file as it was before the fix, with its edits, sorted.
pub(crate) struct Fixed {
    pub file: Arc<File>,
    pub edits: Vec<Edit>,
}

/// For each file, sorted edits to the text that it had before any fix.
#[derive(Clone, Default)]
pub(super) struct Changes(BTreeMap<PathBuf, Vec<Edit>>);

impl Changes {
    /// These changes and further fixes, whose places are in the texts that these changes give.
    pub(super) fn with<'f>(&self, fixes: impl Iterator<Item = &'f Fix>) -> Self {
        let mut by_file = BTreeMap::<&Path, Vec<Edit>>::new();
        for Fix { place, text } in fixes {
            by_file.entry(place.path()).or_default().push(Edit { range: place.span.range(), text: text.clone() });
        }
        let mut changes = self.clone();
        for (path, mut edits) in by_file {
            edits.sort_by_key(|edit| edit.range.start);
            // Of edits that overlap, the first stays.
            edits.dedup_by(|later, earlier| later.range.start < earlier.range.end);
            compose(changes.0.entry(path.to_owned()).or_default(), &edits);
        }
        changes
    }
}

/// Adds `later`, which are edits to the text that `edits` give, as edits to the original text.
fn compose(edits: &mut Vec<Edit>, later: &[Edit]) {
    let shifts = Shifts::new(edits);
    let earlier_count = edits.len();
    // From the end, so that a change inside an earlier edit's text moves none that is yet to come.
    for edit in later.iter().rev() {
        let start = shifts.to_original(edit.range.start);
        match edits[..earlier_count].binary_search_by_key(&start, |earlier| earlier.range.start) {
            Ok(index) => {
                // It changes text that an earlier edit has written.
                let written = &mut edits[index].text;
                let offset = edit.range.start - shifts.to_edited(start);
                let end = (offset + edit.range.len()).min(written.len());
                written.replace_range(offset..end, &edit.text);
            }
            Err(_) => edits.push(Edit { range: start..shifts.to_original(edit.range.end), text: edit.text.clone() }),
        }
    }
    edits.sort_by_key(|edit| edit.range.start);
}

/// A file before any draft was laid over it.
struct Original {
    file: Arc<File>,
    /// What the workspace had in place of the saved file, such as an editor's unsaved text.
    overlay: Option<Arc<File>>,
}

/// A workspace in which files can be replaced by edited copies, until [`Self::finish`].
pub(super) struct Drafts<'w> {
    pub workspace: &'w mut Workspace,
    /// Each file that has been replaced.
    originals: BTreeMap<PathBuf, Original>,
}

impl<'w> Drafts<'w> {
    pub(super) fn new(workspace: &'w mut Workspace) -> Self {
        Self { workspace, originals: BTreeMap::new() }
    }

    /// Makes the workspace show the original files with these changes, and no others.
    pub(super) fn lay_over(&mut self, changes: &Changes) {
        for path in changes.0.keys() {
            // A file is read before it becomes editable, and a failure to read it has ended the fix there.
            if !self.originals.contains_key(path)
                && let Ok(file) = self.workspace.files.get(path)
            {
                let overlay = self.workspace.set_overlay(path, None);
                self.originals.insert(path.clone(), Original { file, overlay });
            }
        }
        for (path, Original { file, .. }) in &self.originals {
            let draft = match changes.0.get(path) {
                Some(edits) => File::new(file.source.edited(edits)),
                None => Arc::clone(file),
            };
            self.workspace.set_overlay(path, Some(draft));
        }
    }

    /// Leaves the workspace as it was, and gives each file that has `accepted` changes.
    pub(super) fn finish(self, mut accepted: Changes) -> Vec<Fixed> {
        let mut fixed = Vec::new();
        for (path, Original { file, overlay }) in self.originals {
            self.workspace.set_overlay(&path, overlay);
            if let Some(edits) = accepted.0.remove(&path) {
                fixed.push(Fixed { file, edits });
            }
        }
        fixed
    }
}
