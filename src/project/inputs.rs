//! The files of one run.

use std::path::PathBuf;
use std::sync::Arc;

use super::Project;
use crate::error::Error;

/// A file to work on.
#[derive(Clone)]
pub(crate) struct Input {
    pub path: PathBuf,
    pub project: Arc<Project>,
    /// The folder that was named, or the folder of the file that was.
    pub base: PathBuf,
    /// False for a file that is checked only because a fix could reach it.
    pub is_reported: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Inputs {
    pub files: Vec<Input>,
    pub errors: Vec<Error>,
    /// The files in the named folders that may hold styles or markup, in a language that is not read.
    pub unread: Vec<PathBuf>,
}

impl Inputs {
    /// Each project once, with its first file.
    pub(crate) fn by_project(&self) -> impl Iterator<Item = &Input> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.files.iter().filter(move |input| seen.insert(Arc::as_ptr(&input.project)))
    }

    /// An error for each path in the settings that leads nowhere.
    pub(crate) fn absent_in_settings(&self) -> impl Iterator<Item = Error> {
        let named = self.by_project().flat_map(|input| &input.project.settings.needed_paths);
        named.filter(|(path, _)| !path.exists()).map(|(_, error)| error.clone())
    }
}
