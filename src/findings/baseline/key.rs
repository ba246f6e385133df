//! What a baseline's entry and a finding must share to match.

use std::path::{Path, PathBuf};

/// Names a finding without a line number, so that it survives moved code.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EntryKey {
    pub file: PathBuf,
    /// The rule's name. It stays text, so that an entry of a rule that this huelint does not know can be read.
    pub rule: String,
    /// A selector; for a finding without colors, the text that it points at.
    pub subject: String,
    /// Such as `#999999 on #ffffff`. Empty for a finding without colors.
    pub colors: String,
}

impl EntryKey {
    /// The key of the same finding in another file.
    pub(super) fn in_file(&self, file: &Path) -> Self {
        Self { file: file.to_owned(), ..self.clone() }
    }
}
