//! Everything that one run, or one editor session, knows.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::resolver::Resolver;
use super::{File, Files, Inputs, Project};
use crate::color::{BlendSpace, Gamut, MixSpace, Notation};
use crate::settings::{Level, Settings};
use crate::source::{Error, Excludes, Metadata, SETTINGS_FILE, System, absolute, ignored_part, owning_repository};

/// What flags change in the settings.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Overrides {
    /// The one settings file for all inputs.
    pub config: Option<PathBuf>,
    pub level: Option<Level>,
    pub to: Option<Notation>,
    pub gamut: Option<Gamut>,
    pub mix_space: Option<MixSpace>,
    pub blend_space: Option<BlendSpace>,
    pub cmyk_profile: Option<PathBuf>,
    pub no_project_tools: bool,
    pub non_text: bool,
    pub links: bool,
    /// Further globs to exclude, which count from the working folder.
    pub excludes: Vec<String>,
    pub minify: bool,
    pub targets: Option<String>,
    /// Where `build` writes, which is no part of any project.
    pub output: Option<PathBuf>,
    /// The paths to process even if `exclude` lists them.
    pub requested: Vec<PathBuf>,
}

impl Overrides {
    fn apply(&self, mut settings: Settings) -> Settings {
        settings.level = self.level.unwrap_or(settings.level);
        settings.to = self.to.or(settings.to);
        settings.colors.gamut = self.gamut.unwrap_or(settings.colors.gamut);
        settings.colors.mix_space = self.mix_space.unwrap_or(settings.colors.mix_space);
        settings.colors.blend_space = self.blend_space.unwrap_or(settings.colors.blend_space);
        settings.cmyk_profile = self.cmyk_profile.clone().or(settings.cmyk_profile);
        settings.no_project_tools |= self.no_project_tools;
        settings.non_text |= self.non_text;
        settings.links |= self.links;
        settings.minify |= self.minify;
        settings.targets = self.targets.clone().or(settings.targets);
        settings.excludes.output.clone_from(&self.output);
        settings.excludes.requested.clone_from(&self.requested);
        // The command line has checked the globs.
        if !self.excludes.is_empty()
            && let Ok(further) = Excludes::new(&absolute(Path::new("")), &self.excludes)
        {
            settings.excludes.further = Some(Box::new(further));
        }
        settings
    }
}

/// The files and the projects that have been met so far.
pub(crate) struct Workspace {
    pub files: Files,
    overrides: Overrides,
    /// The settings that a caller of the library gave. With them, no settings file is read.
    fixed: Option<Settings>,
    /// Set in an editor: the folders that are open. They serve as projects where nothing else marks one, and the
    /// editor's trust covers only them.
    editor_folders: Option<Vec<PathBuf>>,
    /// The project of the files in each folder.
    by_folder: FxHashMap<PathBuf, Result<Arc<Project>, Error>>,
    /// Each project once. All files without a root share the one under `None`.
    by_root: FxHashMap<Option<PathBuf>, Result<Arc<Project>, Error>>,
    /// The settings files that were read or looked for.
    settings_stamps: FxHashMap<PathBuf, Option<Metadata>>,
}

impl Workspace {
    pub(crate) fn new(system: Arc<dyn System>, overrides: Overrides) -> Self {
        Self {
            files: Files::new(system),
            overrides,
            fixed: None,
            editor_folders: None,
            by_folder: FxHashMap::default(),
            by_root: FxHashMap::default(),
            settings_stamps: FxHashMap::default(),
        }
    }

    /// Reads no settings file. The files that are named are one project with these settings.
    pub(crate) fn with_settings(system: Arc<dyn System>, settings: Settings) -> Self {
        Self { fixed: Some(settings), ..Self::new(system, Overrides::default()) }
    }

    /// Goes on with the default settings where a settings file is broken, as an editor must.
    pub(crate) fn for_editor(system: Arc<dyn System>, overrides: Overrides) -> Self {
        Self { editor_folders: Some(Vec::new()), ..Self::new(system, overrides) }
    }

    pub(crate) fn system(&self) -> &dyn System {
        &*self.files.system
    }

    pub(crate) fn set_overrides(&mut self, overrides: Overrides) {
        if overrides != self.overrides {
            self.overrides = overrides;
            self.forget_projects();
        }
    }

    pub(crate) fn set_editor_folders(&mut self, folders: Vec<PathBuf>) {
        self.editor_folders = Some(folders);
        self.forget_projects();
    }

    fn forget_projects(&mut self) {
        self.by_folder.clear();
        self.by_root.clear();
        self.settings_stamps.clear();
    }

    /// Empties the caches that depend on the texts of files.
    fn forget_contents(&self) {
        for project in self.projects() {
            project.forget_contents();
        }
    }

    /// The projects that have been opened, without those whose settings are broken.
    fn projects(&self) -> impl Iterator<Item = &Arc<Project>> {
        self.by_root.values().flatten()
    }

    /// Lays a text over a file, or with `None` takes it off. Returns what lay there before.
    pub(crate) fn set_overlay(&mut self, path: &Path, file: Option<Arc<File>>) -> Option<Arc<File>> {
        self.forget_contents();
        self.files.set_overlay(path, file)
    }

    /// Notices changes to the settings and to the files that `pick` picks. Returns the paths that changed.
    pub(crate) fn refresh_known(&mut self, pick: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
        let mut changed = self.files.forget_changed(pick);
        if !changed.is_empty() {
            self.forget_contents();
        }
        let changed_settings = self.settings_stamps.iter().find(|(path, stamp)| self.system().stamp(path) != **stamp);
        if let Some((path, _)) = changed_settings {
            changed.push(path.clone());
            self.forget_projects();
        }
        changed
    }

    /// Notices every change on disk, new files too. Returns the paths that changed.
    pub(crate) fn refresh(&mut self) -> Vec<PathBuf> {
        let mut changed = self.refresh_known(|_| true);
        for project in self.projects() {
            project.lasting::<Resolver>().forget();
        }
        let outdated = self.projects().find(|project| project.has_gained_or_lost_files());
        if let Some(project) = outdated {
            changed.push(project.root.clone().unwrap_or_default());
            self.forget_projects();
        }
        changed
    }

    /// The project of the files in a folder.
    pub(crate) fn project_in(&mut self, folder: &Path) -> Result<Arc<Project>, Error> {
        if let Some(known) = self.by_folder.get(folder) {
            return known.clone();
        }
        let settings_file = self.settings_file_for(folder);
        let root = self.root_for(folder, settings_file.as_deref());
        if !self.by_root.contains_key(&root) {
            let project = self.open_project(root.clone(), settings_file);
            self.by_root.insert(root.clone(), project.map(Arc::new));
        }
        let project = self.by_root[&root].clone();
        self.by_folder.insert(folder.to_owned(), project.clone());
        project
    }

    /// The folder of the settings file, else the repository, else the innermost folder that is open in the editor.
    fn root_for(&self, folder: &Path, settings_file: Option<&Path>) -> Option<PathBuf> {
        if self.fixed.is_some() {
            return None;
        }
        if let Some(file) = settings_file {
            return file.parent().map(Path::to_owned);
        }
        if let Some(repository) = owning_repository(self.system(), folder) {
            return Some(repository.to_owned());
        }
        self.editor_folders.iter().flatten().filter(|open| folder.starts_with(open)).max().cloned()
    }

    fn settings_file_for(&mut self, folder: &Path) -> Option<PathBuf> {
        if self.fixed.is_some() {
            return None;
        }
        if let Some(named) = &self.overrides.config {
            let path = absolute(named);
            // It is used even if it is absent, so that reading it gives the error.
            self.has_settings_file(&path);
            return Some(path);
        }
        let nearest = self.nearest_settings_file(folder)?;
        // Site generators copy the file into their output, where a baseline beside it would be lost.
        if let Some(outer) = nearest.ancestors().nth(2).and_then(|above| self.nearest_settings_file(above))
            && let Some(output) = outer.parent().and_then(|top| ignored_part(self.system(), &nearest, top))
            && output != nearest
            && !absolute(Path::new("")).starts_with(output)
            && owning_repository(self.system(), &nearest) == owning_repository(self.system(), &outer)
        {
            return Some(outer);
        }
        Some(nearest)
    }

    fn nearest_settings_file(&mut self, folder: &Path) -> Option<PathBuf> {
        folder.ancestors().map(|above| above.join(SETTINGS_FILE)).find(|path| self.has_settings_file(path))
    }

    /// Whether anything is at the path. It also notes the answer, so that a later change to it is noticed.
    fn has_settings_file(&mut self, path: &Path) -> bool {
        self.settings_stamps.entry(path.to_owned()).or_insert_with(|| self.files.system.stamp(path)).is_some()
    }

    fn open_project(&mut self, root: Option<PathBuf>, settings_file: Option<PathBuf>) -> Result<Project, Error> {
        let read = match &settings_file {
            Some(path) => Settings::read(self.system(), path),
            None => Ok(self.fixed.clone().unwrap_or_default()),
        };
        let (mut settings, settings_error) = match read {
            Ok(settings) => (settings, None),
            // The broken file may be one that turns the tools off.
            Err(error) if self.editor_folders.is_some() => {
                (Settings { no_project_tools: true, ..Settings::default() }, Some(error))
            }
            Err(error) => return Err(error),
        };
        let mut outermost_root = root.clone();
        for above in root.iter().flat_map(|root| root.ancestors().skip(1)) {
            let outer_file = above.join(SETTINGS_FILE);
            if self.has_settings_file(&outer_file) {
                settings.no_project_tools |= Settings::forbids_project_tools(self.system(), &outer_file);
                outermost_root = Some(above.to_owned());
            }
        }
        let mut project = Project::new(self.files.system.clone(), root, self.overrides.apply(settings));
        project.repository =
            project.root.as_deref().and_then(|root| owning_repository(self.system(), root)).map(Path::to_owned);
        project.outermost_root = project.repository.clone().or(outermost_root);
        project.trusted_folders.clone_from(&self.editor_folders);
        project.settings_file = settings_file;
        project.settings_error = settings_error;
        Ok(project)
    }

    /// Files that no settings file or repository gathers are a project by being named together.
    pub(crate) fn name_files_without_root(&self, inputs: &Inputs) {
        if let Some(Ok(project)) = self.by_root.get(&None) {
            let own = inputs.files.iter().filter(|input| input.project.root.is_none());
            project.set_named(own, &inputs.folders);
        }
    }
}
