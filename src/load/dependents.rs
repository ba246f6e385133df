//! The other files whose findings a change to some files can alter.
//!
//! Inside a project, `influence.rs` tells which files are reached. Another project of the repository is entered
//! only through an import that really leads to a reached file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::LoadContext;
use super::influence::{Influence, import_names};
use super::references::words_with;
use crate::project::{File, Files, Input, Project, Workspace};
use crate::source::{Error, Excludes, Language, Search, System, read_optional_text};

/// A project that a change has reached.
struct ReachedProject {
    project: Arc<Project>,
    /// The project's files that the change has not reached yet.
    unreached: Vec<Arc<File>>,
    /// That of the files which the latest round has reached in it.
    influence: Option<Influence>,
}

/// One search for the dependents of some files. In each round, the files that were reached last reach further ones.
struct DependentSearch<'w> {
    workspace: &'w mut Workspace,
    projects: Vec<ReachedProject>,
    /// The files of each repository that has more than one project, by its root.
    repositories: FxHashMap<PathBuf, Vec<Arc<File>>>,
    /// The changed files, and all that have been reached.
    seen: FxHashSet<PathBuf>,
    /// All tokens that have changed. An import carries them into another project.
    variables: FxHashSet<String>,
}

/// A file that cannot be read names nothing. If a checked file needs it, that check reports it.
fn read_all(paths: &[(PathBuf, Language)], files: &Files) -> Vec<Arc<File>> {
    let readable = paths.par_iter().filter(|(_, language)| *language != Language::Unread);
    readable.filter_map(|(path, _)| files.get_for_search(path)).collect()
}

/// The files that depend on the `changed` ones, which may be versions that are no longer on disk.
///
/// # Errors
/// If the settings of a project that is reached are broken.
pub(crate) fn dependents(workspace: &mut Workspace, changed: &[Arc<File>]) -> Result<Vec<Input>, Error> {
    let mut search = DependentSearch {
        workspace,
        projects: Vec::new(),
        repositories: FxHashMap::default(),
        seen: changed.iter().map(|file| file.source.path.clone()).collect(),
        variables: FxHashSet::default(),
    };
    let mut dependents = Vec::new();
    let mut round = changed.to_vec();
    while !round.is_empty() {
        let mut next = search.in_own_projects(&round)?;
        next.extend(search.in_other_projects(&round)?);
        next.retain(|file| search.seen.insert(file.source.path.clone()));
        for file in &next {
            let input = search.workspace.input_for(&file.source.path)?;
            if !input.project.settings.excludes.cover(&input.path, false) {
                dependents.push(input);
            }
        }
        round = next;
    }
    Ok(dependents)
}

impl DependentSearch<'_> {
    fn project_of(&mut self, path: &Path) -> Result<&mut ReachedProject, Error> {
        let project = self.workspace.project_in(path.parent().unwrap_or(path))?;
        let index = match self.projects.iter().position(|known| Arc::ptr_eq(&known.project, &project)) {
            Some(index) => index,
            None => {
                let files = &self.workspace.files;
                let unreached = match project.root {
                    Some(_) => read_all(&project.members(), files),
                    None => read_all(&project.neighborhood().files, files),
                };
                self.projects.push(ReachedProject { project, unreached, influence: None });
                self.projects.len() - 1
            }
        };
        Ok(&mut self.projects[index])
    }

    /// The files that those of a round reach inside their own projects.
    fn in_own_projects(&mut self, round: &[Arc<File>]) -> Result<Vec<Arc<File>>, Error> {
        for file in round {
            let is_deleted = !self.workspace.files.exists(&file.source.path);
            self.project_of(&file.source.path)?.influence.get_or_insert_default().add(file, is_deleted);
        }
        let mut found = Vec::new();
        for reached in &mut self.projects {
            let Some(influence) = reached.influence.take() else { continue };
            let mut candidates = std::mem::take(&mut reached.unreached);
            candidates.retain(|file| !self.seen.contains(&file.source.path));
            let (hit, missed): (Vec<_>, Vec<_>) = candidates.into_par_iter().partition(|file| influence.reaches(file));
            found.extend(hit);
            reached.unreached = missed;
            self.variables.extend(influence.variables);
        }
        Ok(found)
    }

    /// The files of other projects that import one of a round.
    fn in_other_projects(&mut self, round: &[Arc<File>]) -> Result<Vec<Arc<File>>, Error> {
        let projects: Vec<_> = self.projects.iter().map(|reached| reached.project.clone()).collect();
        let mut found = Vec::new();
        for project in &projects {
            let Some(root) = &project.root else { continue };
            let targets: Vec<_> =
                round.iter().map(|file| &*file.source.path).filter(|path| path.starts_with(root)).collect();
            let has_styles = targets.iter().any(|target| Language::of(target).is_some_and(Language::is_stylesheet));
            for importer in self.outside_importers(project, &targets) {
                let variables = self.variables.clone();
                let influence = self.project_of(&importer.source.path)?.influence.get_or_insert_default();
                influence.has_styles |= has_styles;
                influence.variables.extend(variables);
                found.push(importer);
            }
        }
        Ok(found)
    }

    /// The files that import one of the `targets` in `project`, from another project of its repository.
    fn outside_importers(&mut self, project: &Arc<Project>, targets: &[&Path]) -> Vec<Arc<File>> {
        let Some(top) = &project.outermost_root else { return Vec::new() };
        let candidates = self.files_of_repository(project, top);
        if targets.is_empty() || candidates.is_empty() {
            return Vec::new();
        }
        let names = specifier_names(self.workspace.system(), targets);
        let mut importers = Vec::new();
        for candidate in candidates {
            let path = &candidate.source.path;
            if self.seen.contains(path) || !names.iter().any(|name| candidate.source.text().contains(name)) {
                continue;
            }
            // Broken settings are reported when their own project is checked.
            let Ok(own_project) = self.workspace.project_in(path.parent().unwrap_or(path)) else { continue };
            let context = LoadContext { project: &own_project, files: &self.workspace.files };
            if !Arc::ptr_eq(&own_project, project) && imports_one(context, &candidate, &names, targets) {
                importers.push(candidate);
            }
        }
        importers
    }

    /// The files of all projects under `top`. Empty if `project` is the only one.
    fn files_of_repository(&mut self, project: &Project, top: &Path) -> Vec<Arc<File>> {
        let files = &self.workspace.files;
        let read = || {
            let is_only_project = project.root.as_deref() == Some(top)
                && project.discover(top).settings_folders.iter().all(|inner| inner == top);
            if is_only_project {
                return Vec::new();
            }
            let search =
                Search { system: &*files.system, excludes: &Excludes::default(), boundary: top, is_recursive: true };
            read_all(&search.run(top).files, files)
        };
        self.repositories.entry(top.to_owned()).or_insert_with(read).clone()
    }
}

/// The words of which a specifier for one of the `targets` has at least one: a file's name, or its package's.
fn specifier_names(system: &dyn System, targets: &[&Path]) -> FxHashSet<String> {
    let mut names: FxHashSet<_> = targets.iter().flat_map(|target| import_names(target)).collect();
    let folders: FxHashSet<_> = targets.iter().flat_map(|target| target.ancestors().skip(1)).collect();
    for folder in folders {
        // No import resolves through a manifest that is broken.
        if let Some(manifest) = read_optional_text(system, &folder.join("package.json"))
            && let Ok(manifest) = serde_json::from_str::<serde_json::Value>(&manifest)
            && let Some(name) = manifest["name"].as_str().filter(|name| !name.is_empty())
        {
            names.insert(name.to_owned());
        }
    }
    names
}

/// Whether a word of the file that has one of `names` in it leads, read as an import, to one of the `targets`.
fn imports_one(context: LoadContext<'_>, file: &File, names: &FxHashSet<String>, targets: &[&Path]) -> bool {
    let LoadContext { project, files } = context;
    let source = &file.source;
    let is_target = |path: &Path| {
        // The resolver cannot complete the name of a file that has been deleted.
        let is_deleted_one = |target: &Path| {
            !files.exists(path) && target.parent() == path.parent() && import_names(target) == import_names(path)
        };
        targets.iter().any(|target| *target == path || is_deleted_one(target))
    };
    let mut languages = vec![if source.language.is_preprocessed() { source.language } else { Language::Css }];
    languages.extend(file.foreign_blocks().iter().map(|block| block.language));
    names.iter().flat_map(|name| words_with(source.text(), name)).any(|word| {
        let mut as_stylesheet =
            languages.iter().filter_map(|&language| context.imported_path(word.text, &source.path, language));
        as_stylesheet.any(|path| is_target(&path))
            || project.resolve_script(word.text, &source.path, files).is_some_and(|path| is_target(&path))
    })
}
