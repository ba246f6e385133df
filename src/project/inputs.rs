//! The files of one run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Project, Workspace};
use crate::diagnostic::Skipped;
use crate::source::{Error, Language, absolute, display_path};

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
    folder_projects: Vec<Arc<Project>>,
    /// The named folders that hold nothing to check.
    pub empty_folders: Vec<PathBuf>,
    pub errors: Vec<Error>,
    /// The files that may hold styles or markup, in a language that is not read.
    pub unread: Vec<PathBuf>,
    pub skipped: Skipped,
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

    /// Adds the files that are not among them yet.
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
        for path in self.unread.extract_if(.., |path| !self.folders.iter().any(|folder| path.starts_with(folder))) {
            self.errors.push(Error::at(&path, format_args!("huelint cannot read this language; {CHECK_THE_OUTPUT}")));
        }
    }
}

/// The error for a named file whose extension huelint does not know.
pub(crate) fn unknown_type(path: &Path) -> Error {
    Error::at(path, "is not a stylesheet, page, template or component; if it holds CSS, pass it on standard input")
}

impl Workspace {
    /// The files that `paths` name, in order, each once.
    ///
    /// # Errors
    /// If settings are broken. Trouble with single files is collected, so that the others are still processed.
    pub(crate) fn inputs(&mut self, paths: &[PathBuf]) -> Result<Inputs, Error> {
        let mut inputs = Inputs::default();
        for path in paths.iter().map(|path| absolute(path)) {
            if self.files.system.is_folder(&path) {
                self.add_folder(&path, &mut inputs)?;
            } else {
                self.add_file(path, &mut inputs)?;
            }
        }
        self.name_files_without_root(&inputs);
        // A link, or another letter case, is a second name for one file.
        for input in &mut inputs.files {
            input.path = input.project.real_name(std::mem::take(&mut input.path), &self.files);
        }
        let mut seen = FxHashSet::default();
        inputs.files.retain(|input| seen.insert(input.path.clone().into_os_string()));
        Ok(inputs)
    }

    /// A file that was not named, in its own project.
    pub(crate) fn input_for(&mut self, path: &Path) -> Result<Input, Error> {
        let base = path.parent().unwrap_or(path).to_owned();
        Ok(Input { path: path.to_owned(), project: self.project_in(&base)?, base, is_named: false, is_reported: true })
    }

    fn add_file(&mut self, path: PathBuf, inputs: &mut Inputs) -> Result<(), Error> {
        let base = path.parent().unwrap_or(&path).to_owned();
        let project = self.project_in(&base)?;
        if !self.files.exists(&path) {
            // Reading it tells why.
            inputs.errors.extend(self.files.get(&path).err());
            return Ok(());
        }
        if project.settings.excludes.cover(&path, false) {
            inputs.skipped.excluded.push(path);
            return Ok(());
        }
        let unsaved_language =
            self.files.overlays().find(|file| file.source.path == path).map(|file| file.source.language);
        match unsaved_language.or(Language::of(&path)) {
            None | Some(Language::Unknown) => inputs.skipped.of_unknown_type.push(path),
            Some(Language::Unread) => inputs.unread.push(path),
            Some(_) => inputs.files.push(Input { path, project, base, is_named: true, is_reported: true }),
        }
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path, inputs: &mut Inputs) -> Result<(), Error> {
        let own_project = self.project_in(folder)?;
        let found = own_project.discover(folder);
        inputs.folder_projects.push(own_project);
        let first = inputs.files.len();
        for (path, language) in &found.files {
            let project = self.project_in(path.parent().unwrap_or(folder))?;
            if project.settings.excludes.cover(path, false) {
                continue;
            }
            if *language == Language::Unread {
                inputs.unread.push(path.clone());
            } else {
                inputs.files.push(Input {
                    path: path.clone(),
                    project,
                    base: folder.to_owned(),
                    is_named: true,
                    is_reported: true,
                });
            }
        }
        let is_plain_script = |input: &Input| {
            Language::of(&input.path) == Some(Language::Script)
                && self.files.get(&input.path).is_ok_and(|file| file.has_nothing_to_check())
        };
        if found.errors.is_empty() && inputs.files[first..].iter().all(is_plain_script) {
            inputs.empty_folders.push(folder.to_owned());
        }
        inputs.folders.push(folder.to_owned());
        inputs.skipped.links.extend_from_slice(&found.skipped_links);
        inputs.errors.extend_from_slice(&found.errors);
        Ok(())
    }
}
