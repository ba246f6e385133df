//! The files of one run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Project;
use crate::diagnostic::Skipped;
use crate::source::{Error, display_path};

const CHECK_THE_OUTPUT: &str =
    "check the CSS and HTML that it compiles to; with a source map, findings point back into the source";
const NAME_ANOTHER: &str = "name a folder with stylesheets, pages, templates or components, or the files themselves \
    (node_modules, and what .gitignore or `exclude` lists, are skipped)";

/// A file to work on.
#[derive(Clone)]
pub(crate) struct Input {
    pub path: PathBuf,
    pub project: Arc<Project>,
    /// The folder that was named, or the folder of the file that was.
    pub base: PathBuf,
    /// False for a file that is checked only because it depends on a named one.
    pub is_named: bool,
    /// False for a file that is checked only because a fix could reach it.
    pub is_reported: bool,
}

/// What the paths of a command line come to.
#[derive(Clone, Default)]
pub(crate) struct Inputs {
    pub files: Vec<Input>,
    /// The folders that were named.
    pub folders: Vec<PathBuf>,
    /// The project of each named folder.
    pub(super) folder_projects: Vec<Arc<Project>>,
    /// The named folders that hold nothing to check.
    pub empty_folders: Vec<PathBuf>,
    /// One for each argument, or folder inside one, that cannot be used.
    pub errors: Vec<Error>,
    /// The files that may hold styles or markup, in a language that is not read.
    pub unread: Vec<PathBuf>,
    pub skipped: Skipped,
    /// Set for a quick first look, which judges components only in a few of their uses: first those in these files.
    pub sampled_uses: Option<Vec<PathBuf>>,
}

impl Inputs {
    /// Each project of the files once, and then those of the named folders.
    pub(crate) fn projects(&self) -> impl Iterator<Item = &Arc<Project>> {
        let mut seen = FxHashSet::default();
        let all = self.files.iter().map(|input| &input.project).chain(&self.folder_projects);
        all.filter(move |project| seen.insert(Arc::as_ptr(project)))
    }

    /// A project of the run that a file lies in, or else any.
    pub(crate) fn project_around(&self, path: &Path) -> Option<&Arc<Project>> {
        self.folder_projects
            .iter()
            .chain(self.files.first().map(|input| &input.project))
            .max_by_key(|project| project.root.as_ref().filter(|root| path.starts_with(root)))
    }

    /// Whether a project's whole folder was named.
    pub(crate) fn has_whole_project(&self, project: &Project) -> bool {
        project.boundaries().iter().all(|root| self.folders.iter().any(|folder| root.starts_with(folder)))
    }

    /// Adds the files that are not inputs yet.
    pub(crate) fn add(&mut self, more: impl IntoIterator<Item = Input>) {
        let mut seen: FxHashSet<_> = self.files.iter().map(|input| input.path.clone()).collect();
        self.files.extend(more.into_iter().filter(|input| seen.insert(input.path.clone())));
    }

    /// An error for each path in the settings that leads nowhere.
    pub(crate) fn absent_in_settings(&self) -> Vec<Error> {
        let mut errors = Vec::new();
        for project in self.projects() {
            let absent = project.settings.needed_paths.iter().filter(|(path, _)| !project.system.exists(path));
            errors.extend(absent.map(|(_, error)| error.clone()));
        }
        errors
    }

    /// Adds an error for each argument that was meant to be processed and gives nothing.
    /// A hook does not call this, as a commit may well hold only such files.
    pub(crate) fn refuse_unusable_arguments(&mut self) {
        for folder in std::mem::take(&mut self.empty_folders) {
            let has_unread = self.unread.iter().any(|path| path.starts_with(&folder));
            let advice = if has_unread { CHECK_THE_OUTPUT } else { NAME_ANOTHER };
            self.errors.push(Error::new(format!("nothing to check or build in `{}`: {advice}", display_path(&folder))));
        }
        let is_named_itself = |path: &mut PathBuf| !self.folders.iter().any(|folder| path.starts_with(folder));
        for path in self.unread.extract_if(.., is_named_itself) {
            self.errors.push(Error::at(&path, format_args!("huelint cannot read this language; {CHECK_THE_OUTPUT}")));
        }
    }
}

/// The error for a named file whose extension huelint does not know.
pub(crate) fn unknown_type(path: &Path) -> Error {
    Error::at(path, "is not a stylesheet, page, template or component; if it holds CSS, pass it on standard input")
}
