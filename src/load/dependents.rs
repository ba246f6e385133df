//! The other files whose findings a change to some files can alter.
//!
//! Inside a project this errs on the side of yes, as checking one file too many costs only time: a file is reached if
//! it has a changed file's name in it, or uses a token that one defines. Another project of the repository is entered
//! only through an import that really leads to a reached file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::references::words_with;
use crate::cascade::{Longhands, StyleRule};
use crate::project::{File, Files, Input, Project, Workspace};
use crate::source::{Error, Excludes, Language, Link, Search, read_text};

/// What a set of changed files offers to the other files of a project.
#[derive(Default)]
struct Offered {
    /// The words by which an import would name one of them.
    names: FxHashSet<String>,
    variables: FxHashSet<String>,
    has_page_colors: bool,
    has_styles: bool,
    has_tailwind_config: bool,
    has_tailwind_entry: bool,
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// An import may leave out the extension and the underscore, or name only the folder.
fn import_names(path: &Path) -> Vec<String> {
    let name = file_name(path);
    let stem = name.trim_start_matches(['_', '.']).split('.').next().unwrap_or_default();
    let mut names = match Language::of(path) {
        // Scripts name their data in full, or list its folder.
        None if name.ends_with(".json") => vec![stem.to_owned(), file_name(path.parent().unwrap_or(path))],
        None => vec![name.clone()],
        Some(_) if stem == "index" => vec![stem.to_owned(), file_name(path.parent().unwrap_or(path))],
        Some(_) => vec![stem.to_owned()],
    };
    names.retain(|name| !name.is_empty());
    names
}

fn is_tailwind_config(file: &File) -> bool {
    let name = file_name(&file.source.path);
    name.starts_with("tailwind.") && !file.source.language.is_stylesheet() || name.starts_with("postcss.config.")
}

impl Offered {
    fn add(&mut self, file: &File, is_deleted: bool) {
        let source = &file.source;
        // The pages that include a page are checked through it, as long as it is there.
        if source.language.is_page() && !is_deleted {
            return;
        }
        self.names.extend(import_names(&source.path));
        self.has_styles |= source.language.is_stylesheet();
        self.has_tailwind_config |= is_tailwind_config(file);
        self.has_tailwind_entry |= source.language.is_stylesheet() && file.tailwind_use()[0];
        if source.language.is_preprocessed() {
            self.has_page_colors |= [":root", "body"].iter().any(|page| source.text().contains(page));
        }
        for rule in file.sheets().iter().flat_map(|sheet| &sheet.page_rules) {
            let names = rule.variables.iter().filter_map(|declared| declared.name.as_deref());
            self.variables.extend(names.map(str::to_owned));
            self.has_page_colors |= rule.sets.meets(Longhands::PAINT | Longhands::SIZE);
        }
    }

    fn is_named_in(&self, text: &str) -> bool {
        self.names.iter().any(|name| text.contains(name) || text.contains(&name.replace(' ', "%20")))
    }

    fn reaches(&self, file: &File) -> bool {
        let text = file.source.text();
        let language = file.source.language;
        if language.is_page() {
            return self.has_tailwind_entry || self.has_styles && file.may_be_included() || self.is_named_in(text);
        }
        if language.is_component() {
            let restyles = self.has_styles || self.has_page_colors || !self.variables.is_empty();
            return restyles && !file.has_nothing_to_check() || self.is_named_in(text);
        }
        if file.tailwind_use() != [false; 2] && (self.has_tailwind_config || self.has_tailwind_entry) {
            return true;
        }
        let is_compiled = language.is_preprocessed();
        if is_compiled && self.variables.iter().any(|name| text.contains(name)) {
            return true;
        }
        let names_files = is_compiled
            || file.has_values()
            || ["composes", "@config", "@plugin", "@reference"].iter().any(|word| text.contains(word));
        if names_files && self.is_named_in(text) {
            return true;
        }
        let uses_variable = |rule: &Arc<StyleRule>| {
            let declarations = rule.declarations.iter().chain(&rule.variables);
            declarations
                .flat_map(|declared| declared.references(&rule.source))
                .any(|name| self.variables.contains(name))
        };
        self.has_page_colors
            || file.sheets().iter().any(|sheet| {
                sheet.imports.iter().any(|import| self.is_named_in(&import.url))
                    || sheet.rules.iter().any(uses_variable)
            })
    }
}

/// A project that a change has reached.
struct Reached {
    project: Arc<Project>,
    /// Its files that the change has not reached yet.
    others: Vec<Arc<File>>,
    /// What the latest round of files offers.
    offered: Option<Offered>,
}

/// One search for the dependents of some files.
struct Spread<'w> {
    workspace: &'w mut Workspace,
    projects: Vec<Reached>,
    /// The files of each repository that has more than one project, by its root.
    repositories: FxHashMap<PathBuf, Vec<Arc<File>>>,
    seen: FxHashSet<PathBuf>,
    /// All tokens that have changed. An import carries them into another project.
    variables: FxHashSet<String>,
}

/// A file that cannot be read names nothing. If a checked file needs it, that check reports it.
fn read_all(paths: &[(PathBuf, Language)], files: &Files) -> Vec<Arc<File>> {
    let readable = paths.par_iter().filter(|(_, language)| *language != Language::Unread);
    readable.filter_map(|(path, _)| files.get(path).ok()).collect()
}

/// The files that depend on the `changed` ones, which may be versions that are no longer on disk.
///
/// # Errors
/// If the settings of a project that is reached are broken.
pub(crate) fn dependents(workspace: &mut Workspace, changed: &[Arc<File>]) -> Result<Vec<Input>, Error> {
    let mut spread = Spread {
        workspace,
        projects: Vec::new(),
        repositories: FxHashMap::default(),
        seen: changed.iter().map(|file| file.source.path.clone()).collect(),
        variables: FxHashSet::default(),
    };
    let mut dependents = Vec::new();
    let mut round = changed.to_vec();
    while !round.is_empty() {
        let mut next = spread.in_own_projects(&round)?;
        next.extend(spread.in_other_projects(&round)?);
        next.retain(|file| spread.seen.insert(file.source.path.clone()));
        for file in &next {
            let input = spread.workspace.input_for(&file.source.path)?;
            if !input.project.settings.excludes.cover(&input.path, false) {
                dependents.push(input);
            }
        }
        round = next;
    }
    Ok(dependents)
}

impl Spread<'_> {
    fn project_of(&mut self, path: &Path) -> Result<&mut Reached, Error> {
        let project = self.workspace.project_in(path.parent().unwrap_or(path))?;
        let index = match self.projects.iter().position(|known| Arc::ptr_eq(&known.project, &project)) {
            Some(index) => index,
            None => {
                let files = &self.workspace.files;
                let others = match project.root {
                    Some(_) => read_all(&project.members(), files),
                    None => read_all(&project.neighborhood().files, files),
                };
                self.projects.push(Reached { project, others, offered: None });
                self.projects.len() - 1
            }
        };
        Ok(&mut self.projects[index])
    }

    fn in_own_projects(&mut self, round: &[Arc<File>]) -> Result<Vec<Arc<File>>, Error> {
        for file in round {
            let is_deleted = !self.workspace.files.exists(&file.source.path);
            self.project_of(&file.source.path)?.offered.get_or_insert_default().add(file, is_deleted);
        }
        let mut found = Vec::new();
        for reached in &mut self.projects {
            let Some(offered) = reached.offered.take() else { continue };
            reached.others.retain(|file| !self.seen.contains(&file.source.path));
            let hit: Vec<_>;
            (hit, reached.others) =
                std::mem::take(&mut reached.others).into_par_iter().partition(|file| offered.reaches(file));
            found.extend(hit);
            self.variables.extend(offered.variables);
        }
        Ok(found)
    }

    fn in_other_projects(&mut self, round: &[Arc<File>]) -> Result<Vec<Arc<File>>, Error> {
        let mut found = Vec::new();
        for reached in self.projects.iter().map(|reached| reached.project.clone()).collect::<Vec<_>>() {
            let (Some(root), Some(top)) = (&reached.root, &reached.outermost_root) else { continue };
            let targets: Vec<_> =
                round.iter().map(|file| &*file.source.path).filter(|path| path.starts_with(root)).collect();
            let candidates = self.files_of_repository(&reached, top);
            if targets.is_empty() || candidates.is_empty() {
                continue;
            }
            let names = self.specifier_names(&targets);
            for candidate in candidates {
                let path = &candidate.source.path;
                if self.seen.contains(path) || !names.iter().any(|name| candidate.source.text().contains(name)) {
                    continue;
                }
                // Broken settings are reported when their own project is checked.
                let Ok(project) = self.workspace.project_in(path.parent().unwrap_or(path)) else { continue };
                if !Arc::ptr_eq(&project, &reached)
                    && imports_one(&candidate, &project, &names, &targets, &self.workspace.files)
                {
                    let variables = self.variables.clone();
                    let offered = self.project_of(path)?.offered.get_or_insert_default();
                    offered.has_styles |=
                        targets.iter().any(|target| Language::of(target).is_some_and(Language::is_stylesheet));
                    offered.variables.extend(variables);
                    found.push(candidate);
                }
            }
        }
        Ok(found)
    }

    /// Empty if `project` is the only one under `top`.
    fn files_of_repository(&mut self, project: &Project, top: &Path) -> Vec<Arc<File>> {
        let files = &self.workspace.files;
        let read = || {
            if project.root.as_deref() == Some(top)
                && project.discover(top).settings_folders.iter().all(|inner| inner == top)
            {
                return Vec::new();
            }
            let search =
                Search { system: &*files.system, excludes: &Excludes::default(), boundary: top, is_recursive: true };
            read_all(&search.run(top).files, files)
        };
        self.repositories.entry(top.to_owned()).or_insert_with(read).clone()
    }

    /// The words of which a specifier for one of the `targets` has at least one: a file's name, or its package's.
    fn specifier_names(&self, targets: &[&Path]) -> FxHashSet<String> {
        let system = self.workspace.system();
        let mut names: FxHashSet<_> = targets.iter().flat_map(|target| import_names(target)).collect();
        let folders: FxHashSet<_> = targets.iter().flat_map(|target| target.ancestors().skip(1)).collect();
        for folder in folders {
            if let Ok(manifest) = read_text(system, &folder.join("package.json"))
                && let Ok(manifest) = serde_json::from_str::<serde_json::Value>(&manifest)
                && let Some(name) = manifest["name"].as_str().filter(|name| !name.is_empty())
            {
                names.insert(name.to_owned());
            }
        }
        names
    }
}

/// Whether a word of the file, read as an import, leads to one of the `targets`.
fn imports_one(file: &File, project: &Project, names: &FxHashSet<String>, targets: &[&Path], files: &Files) -> bool {
    let source = &file.source;
    let is_target = |path: &Path| {
        // The resolver cannot complete the name of a file that has been deleted.
        let is_deleted_one =
            |target: &Path| target.parent() == path.parent() && import_names(target) == import_names(path);
        targets.iter().any(|target| *target == path || !files.exists(path) && is_deleted_one(target))
    };
    let mut languages = vec![if source.language.is_preprocessed() { source.language } else { Language::Css }];
    languages.extend(file.foreign_blocks().iter().map(|block| block.language));
    names.iter().flat_map(|name| words_with(source.text(), name)).any(|word| {
        let as_stylesheet = |language: &Language| {
            matches!(project.resolve_import(word.text, &source.path, *language, files), Link::Local(path) if is_target(&path))
        };
        languages.iter().any(as_stylesheet)
            || project.resolve_script(word.text, &source.path, files).is_some_and(|path| is_target(&path))
    })
}
