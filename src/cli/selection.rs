//! From the paths and flags of `check` to the files that it checks.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arguments::Check;
use crate::findings::Baseline;
use crate::load;
use crate::project::{File, Input, Inputs, Workspace, unknown_type};
use crate::source::{
    ChangeKind, Error, Language, Repository, SETTINGS_FILE, Source, System, absolute, repository_root,
};

/// The top folder of the repository that huelint is run in.
pub(super) fn working_repository(system: &dyn System) -> Result<PathBuf, Error> {
    let working_folder = absolute(Path::new(""));
    let root = repository_root(system, &working_folder);
    root.map(Path::to_owned)
        .ok_or_else(|| Error::new("--staged reads Git's index, and this folder is in no repository"))
}

/// What a run takes to have changed.
#[derive(Default)]
struct Changes {
    /// The files that are there now.
    paths: Vec<PathBuf>,
    deleted: Vec<PathBuf>,
    /// The stylesheets as they were before, as a token that they no longer define has changed too.
    earlier_versions: Vec<Arc<File>>,
}

/// A file of which only the name matters.
fn placeholder(path: &Path) -> Arc<File> {
    let language = Language::of(path).unwrap_or(Language::Unknown);
    File::new(Source::from_text(path.to_owned(), language, String::new()))
}

/// Adds what the next commit changes. Hook runners name only files that exist, and often only source files.
fn add_staged_changes(arguments: &Check, workspace: &Workspace, changes: &mut Changes) -> Result<(), Error> {
    let root = working_repository(workspace.system())?;
    let repository = Repository::new(workspace.system(), &root);
    // In a merge, pre-commit names only the files that had conflicts.
    let takes_all = arguments.paths.is_empty() && !arguments.only_named || repository.is_merging();
    for change in repository.staged_changes()? {
        let language = Language::of(&change.path);
        let is_deleted = change.kind == ChangeKind::Deleted;
        if !is_deleted && (takes_all || language.is_none()) && !changes.paths.contains(&change.path) {
            changes.paths.push(change.path.clone());
        }
        let had_tokens = change.kind != ChangeKind::Added && language.is_some_and(Language::is_stylesheet);
        if let Some(language) = language.filter(|_| had_tokens && (is_deleted || changes.paths.contains(&change.path)))
        {
            let bytes = repository.committed_contents(&change.path)?;
            // A version that cannot be read defined nothing.
            changes.earlier_versions.extend(Source::from_bytes(change.path.clone(), language, bytes).map(File::new));
        }
        if is_deleted {
            changes.deleted.push(change.path);
        }
    }
    Ok(())
}

/// The folder whose every verdict a change to this file can alter, if it is a settings file or a baseline.
fn folder_governed_by(path: &Path, workspace: &mut Workspace) -> Result<Option<PathBuf>, Error> {
    let Some(folder) =
        path.parent().filter(|folder| Language::of(path).is_none() && workspace.system().is_folder(folder))
    else {
        return Ok(None);
    };
    if path.ends_with(SETTINGS_FILE) {
        return Ok(Some(folder.to_owned()));
    }
    let project = workspace.project_in(folder)?;
    let governs = Baseline::path_in(&project) == path || project.settings_file.as_deref() == Some(path);
    Ok(governs.then(|| project.root.clone().unwrap_or_else(|| folder.to_owned())))
}

pub(super) fn inputs(arguments: &Check, paths: &[PathBuf], workspace: &mut Workspace) -> Result<Inputs, Error> {
    let mut changes = Changes { paths: paths.iter().map(|path| absolute(path)).collect(), ..Changes::default() };
    if arguments.staged {
        // An untracked file is no part of the commit. A name that exists nowhere is still a mistake.
        let left_out = workspace.system().paths_unlike_disk();
        let is_untracked = |path: &PathBuf| {
            !workspace.system().exists(path)
                && !workspace.files.exists(path)
                && left_out.iter().any(|above| path.starts_with(above))
        };
        changes.paths.retain(|path| !is_untracked(path));
        if arguments.dependents {
            add_staged_changes(arguments, workspace, &mut changes)?;
        }
    }
    let mut inputs = workspace.inputs(&changes.paths)?;
    if !arguments.staged {
        inputs.refuse_unusable_arguments();
    }
    if arguments.dependents {
        add_dependents(&changes, &mut inputs, workspace)?;
    }
    let skipped = &mut inputs.skipped;
    if arguments.staged {
        // Most commits have such files.
        skipped.of_unknown_type.clear();
        skipped.excluded.clear();
    } else if !arguments.dependents && skipped.of_unknown_type.len() == changes.paths.len() {
        inputs.errors.extend(skipped.of_unknown_type.drain(..).map(|path| unknown_type(&path)));
    }
    Ok(inputs)
}

fn add_dependents(changes: &Changes, inputs: &mut Inputs, workspace: &mut Workspace) -> Result<(), Error> {
    let mut changed = changes.earlier_versions.clone();
    // One that cannot be read is reported by the check.
    changed.extend(inputs.files.iter().filter_map(|input| workspace.files.get(&input.path).ok()));
    // What is not checked itself may be loaded by what is.
    changed.extend(inputs.skipped.excluded.iter().filter_map(|path| workspace.files.get(path).ok()));
    changed.extend(
        inputs.skipped.of_unknown_type.iter().filter(|path| may_hold_tokens(path)).map(|path| placeholder(path)),
    );
    changed.extend(changes.deleted.iter().filter(|path| may_hold_tokens(path)).map(|path| placeholder(path)));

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

/// False for the files that commits often have and that no stylesheet or configuration takes colors from.
fn may_hold_tokens(path: &Path) -> bool {
    const OTHER_EXTENSIONS: [&str; 14] =
        ["avif", "gif", "ico", "jpeg", "jpg", "lock", "md", "mp4", "pdf", "png", "svg", "txt", "webp", "woff2"];
    let is_manifest = ["package.json", "package-lock.json"].iter().any(|name| path.ends_with(name));
    !is_manifest && !path.extension().is_some_and(|own| OTHER_EXTENSIONS.iter().any(|other| own == *other))
}
