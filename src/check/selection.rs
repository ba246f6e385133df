//! From the paths and flags of `check` to the files that it checks, with `--staged` and `--dependents`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::findings::Baseline;
use crate::load;
use crate::project::{File, Input, Inputs, Workspace, unknown_type};
use crate::source::{
    ChangeKind, Error, Language, Repository, SETTINGS_FILE, Source, Staged, System, absolute, repository_root,
};

/// Which files a check is asked for.
pub(crate) struct Selection<'p> {
    /// The files and folders that were named.
    pub paths: &'p [PathBuf],
    /// Whether the files are read from Git's index, with [`staged_system`].
    pub is_staged: bool,
    /// Whether to check the files that use the named ones too.
    pub with_dependents: bool,
    /// With both of the above: whether every file that the commit changes counts as named.
    pub takes_whole_commit: bool,
}

/// What a run takes to have changed.
#[derive(Default)]
struct Changes {
    /// The changed files that exist.
    paths: Vec<PathBuf>,
    deleted: Vec<PathBuf>,
    /// The stylesheets as they were before, as a token that they no longer define has changed too.
    earlier_versions: Vec<Arc<File>>,
}

/// The files of the repository around the working folder, as the next commit would leave them.
pub(crate) fn staged_system(disk: Arc<dyn System>) -> Result<Arc<dyn System>, Error> {
    let root = working_repository(&*disk)?;
    Ok(Arc::new(Staged::new(disk, &root)?))
}

/// The top folder of the repository that huelint is run in.
pub(super) fn working_repository(system: &dyn System) -> Result<PathBuf, Error> {
    match repository_root(system, &absolute(Path::new(""))) {
        Some(root) => Ok(root.to_owned()),
        None => Err(Error::new("--staged and --since need Git, and this folder is in no repository")),
    }
}

impl Selection<'_> {
    pub(crate) fn inputs(&self, workspace: &mut Workspace) -> Result<Inputs, Error> {
        let paths = self.paths.iter().map(|path| absolute(path)).collect();
        let mut changes = Changes { paths, ..Changes::default() };
        if self.is_staged {
            drop_untracked(&mut changes.paths, workspace);
            if self.with_dependents {
                self.add_staged_changes(&mut changes, workspace.system())?;
            }
        }
        let mut inputs = workspace.inputs(&changes.paths)?;
        if !self.is_staged {
            inputs.refuse_unusable_arguments();
        }
        if self.with_dependents {
            add_dependents(&changes, &mut inputs, workspace)?;
        }

        let skipped = &mut inputs.skipped;
        let has_only_unknown_types = skipped.of_unknown_type.len() == changes.paths.len();
        if self.is_staged {
            // Most commits have such files, so they are not worth a note.
            skipped.of_unknown_type.clear();
            skipped.excluded.clear();
        } else if has_only_unknown_types && !self.with_dependents {
            inputs.errors.extend(skipped.of_unknown_type.drain(..).map(|path| unknown_type(&path)));
        }
        Ok(inputs)
    }

    /// Adds what the next commit changes. Hook runners name only files that exist, and often only source files.
    fn add_staged_changes(&self, changes: &mut Changes, system: &dyn System) -> Result<(), Error> {
        let root = working_repository(system)?;
        let repository = Repository::new(system, &root);
        // In a merge, pre-commit names only the files that had conflicts.
        let takes_all = self.takes_whole_commit || repository.is_merging();
        for change in repository.staged_changes()? {
            let language = Language::of(&change.path);
            let is_deleted = change.kind == ChangeKind::Deleted;
            if is_deleted {
                changes.deleted.push(change.path.clone());
            } else if (takes_all || language.is_none()) && !changes.paths.contains(&change.path) {
                changes.paths.push(change.path.clone());
            }
            if let Some(language) = language
                && language.is_stylesheet()
                && change.kind != ChangeKind::Added
                && (is_deleted || changes.paths.contains(&change.path))
            {
                let bytes = repository.contents_in("HEAD", &change.path)?;
                // A version that cannot be decoded defined nothing.
                if let Ok(source) = Source::from_bytes(change.path, language, bytes) {
                    changes.earlier_versions.push(File::new(source));
                }
            }
        }
        Ok(())
    }
}

/// An untracked file is no part of the commit. A name that exists nowhere stays, and is reported as a mistake.
fn drop_untracked(paths: &mut Vec<PathBuf>, workspace: &Workspace) {
    let unlike_disk = workspace.system().paths_unlike_disk();
    paths.retain(|path| {
        let exists = workspace.system().exists(path) || workspace.files.exists(path);
        exists || !unlike_disk.iter().any(|above| path.starts_with(above))
    });
}

/// Adds every file whose verdicts the changes can alter.
fn add_dependents(changes: &Changes, inputs: &mut Inputs, workspace: &mut Workspace) -> Result<(), Error> {
    let changed = changed_files(changes, inputs, workspace);
    let mut governed = Vec::new();
    for path in changes.paths.iter().chain(&changes.deleted) {
        if let Some(folder) = folder_governed_by(path, workspace)? {
            inputs.skipped.of_unknown_type.retain(|skipped| skipped != path);
            governed.push(folder);
        }
    }
    if !governed.is_empty() {
        let whole = workspace.inputs(&governed)?;
        inputs.add(whole.files.into_iter().map(|input| Input { is_named: false, ..input }));
        inputs.unread.extend(whole.unread);
        inputs.errors.extend(whole.errors);
        workspace.name_files_without_root(inputs);
    }
    inputs.add(load::dependents(workspace, &changed)?);
    Ok(())
}

/// The files to find dependents for. One that is not checked itself may be loaded by one that is.
fn changed_files(changes: &Changes, inputs: &Inputs, workspace: &Workspace) -> Vec<Arc<File>> {
    let mut changed = changes.earlier_versions.clone();
    for path in inputs.files.iter().map(|input| &input.path).chain(&inputs.skipped.excluded) {
        // An input that cannot be read is reported by the check, and an excluded file is not the check's to report.
        if let Ok(file) = workspace.files.get(path) {
            changed.push(file);
        }
    }
    for path in inputs.skipped.of_unknown_type.iter().chain(&changes.deleted) {
        if may_hold_tokens(path) {
            changed.push(placeholder(path));
        }
    }
    changed
}

/// An empty file, for where only the name matters.
fn placeholder(path: &Path) -> Arc<File> {
    let language = Language::of(path).unwrap_or(Language::Unknown);
    File::new(Source::from_text(path.to_owned(), language, String::new()))
}

/// The folder whose every verdict a change to this file can alter, if it is a settings file or a baseline.
fn folder_governed_by(path: &Path, workspace: &mut Workspace) -> Result<Option<PathBuf>, Error> {
    let Some(folder) = path.parent() else { return Ok(None) };
    if Language::of(path).is_some() || !workspace.system().is_folder(folder) {
        return Ok(None);
    }
    if path.ends_with(SETTINGS_FILE) {
        return Ok(Some(folder.to_owned()));
    }
    let project = workspace.project_in(folder)?;
    if Baseline::path_in(&project) == path || project.settings_file.as_deref() == Some(path) {
        return Ok(Some(project.root.as_deref().unwrap_or(folder).to_owned()));
    }
    Ok(None)
}

/// False for the files that commits often have and that no stylesheet or configuration takes colors from.
fn may_hold_tokens(path: &Path) -> bool {
    const OTHER_EXTENSIONS: [&str; 14] =
        ["avif", "gif", "ico", "jpeg", "jpg", "lock", "md", "mp4", "pdf", "png", "svg", "txt", "webp", "woff2"];
    let is_manifest = ["package.json", "package-lock.json"].iter().any(|name| path.ends_with(name));
    let has_other_extension = path.extension().is_some_and(|own| OTHER_EXTENSIONS.iter().any(|other| own == *other));
    !is_manifest && !has_other_extension
}
