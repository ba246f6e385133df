//! A project with its files, which nearly every step of loading needs.

use std::path::{Path, PathBuf};

use crate::project::{Files, Project};
use crate::source::{Language, Link};

/// The project whose settings apply, and the cache that its files are read through.
#[derive(Clone, Copy)]
pub(crate) struct LoadContext<'a> {
    pub project: &'a Project,
    pub files: &'a Files,
}

impl LoadContext<'_> {
    /// Where an import in a stylesheet of this `language` leads.
    pub(super) fn resolve_import(self, url: &str, from: &Path, language: Language) -> Link {
        self.project.resolve_import(url, from, language, self.files)
    }

    /// The path that an import in a stylesheet leads to, at which there need not be a file. `None` if it is remote.
    pub(super) fn imported_path(self, url: &str, from: &Path, language: Language) -> Option<PathBuf> {
        match self.resolve_import(url, from, language) {
            Link::Local(path) => Some(path),
            Link::Remote => None,
        }
    }
}
