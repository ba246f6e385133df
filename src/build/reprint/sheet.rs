//! The files that one reprinted stylesheet is made from, and places in them.

use std::sync::Arc;

use crate::project::File;
use crate::source::Place;

/// Names one of the files of a [`Sheet`]. The default is the entry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FileIndex(usize);

/// Where an item was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mark {
    pub file: FileIndex,
    /// In the file as it was before our edits.
    pub offset: usize,
}

/// All that belongs to a reprinted stylesheet besides its items.
#[derive(Default)]
pub(super) struct Sheet {
    files: Vec<Arc<File>>,
    /// The license comments of the files, each once.
    pub licenses: Vec<String>,
}

impl Sheet {
    pub(super) fn add_file(&mut self, file: &Arc<File>) -> FileIndex {
        self.files.push(file.clone());
        FileIndex(self.files.len() - 1)
    }

    pub(super) fn add_license(&mut self, comment: &str) {
        if !self.licenses.iter().any(|known| known == comment) {
            self.licenses.push(comment.to_owned());
        }
    }

    pub(super) fn file(&self, index: FileIndex) -> &File {
        &self.files[index.0]
    }

    pub(super) fn place(&self, mark: Mark) -> Place {
        let source = &self.file(mark.file).source;
        Place::new(source, source.span(mark.offset..mark.offset))
    }
}
