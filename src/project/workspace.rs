//! Everything that one run, or one editor session, knows.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{File, Files, Input, Inputs, Project};
use crate::color::{BlendSpace, Gamut, MixSpace, Notation};
use crate::error::Error;
use crate::settings::{Level, Settings};
use crate::source::{Language, SETTINGS_FILE, Stamp, absolute, discover, display_path, is_other_template};

/// What flags change in the settings.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Overrides {
    pub config: Option<PathBuf>,
    pub level: Option<Level>,
    pub to: Option<Notation>,
    pub gamut: Option<Gamut>,
    pub mix_space: Option<MixSpace>,
    pub blend_space: Option<BlendSpace>,
    pub cmyk_profile: Option<PathBuf>,
    pub no_project_tools: bool,
    pub non_text: bool,
    pub minify: bool,
    pub targets: Option<String>,
    /// Where `build` writes, which is no part of any project.
    pub generated: Option<PathBuf>,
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
        settings.minify |= self.minify;
        settings.targets = self.targets.clone().or(settings.targets);
        settings.excludes.generated.clone_from(&self.generated);
        settings
    }
}

#[derive(Default)]
pub(crate) struct Workspace {
    pub files: Files,
    overrides: Overrides,
    /// Settings that stand in for any file.
    fixed: Option<Settings>,
    is_forgiving: bool,
    /// An editor's folders, which serve as projects where nothing else marks one.
    folders: Vec<PathBuf>,
    by_folder: FxHashMap<PathBuf, Result<Arc<Project>, Error>>,
    projects: FxHashMap<Option<PathBuf>, Result<Arc<Project>, Error>>,
    /// The settings files that were read or looked for.
    settings_stamps: Vec<(PathBuf, Option<Stamp>)>,
}

impl Workspace {
    pub(crate) fn new(overrides: Overrides) -> Self {
        Self { overrides, ..Self::default() }
    }

    pub(crate) fn with_settings(settings: Settings) -> Self {
        Self { fixed: Some(settings), ..Self::default() }
    }

    /// Goes on with the default settings where a settings file is broken, as an editor must.
    pub(crate) fn forgiving(overrides: Overrides) -> Self {
        Self { is_forgiving: true, overrides, ..Self::default() }
    }

    pub(crate) fn set_overrides(&mut self, overrides: Overrides) {
        if std::mem::replace(&mut self.overrides, overrides) != self.overrides {
            self.forget_projects();
        }
    }

    pub(crate) fn set_folders(&mut self, folders: Vec<PathBuf>) {
        self.folders = folders;
        self.forget_projects();
    }

    fn forget_projects(&mut self) {
        (self.by_folder, self.projects, self.settings_stamps) = Default::default();
    }

    /// Lays a text over a file, or with `None` takes it off. Returns what lay there before.
    pub(crate) fn set_overlay(&mut self, path: &Path, file: Option<Arc<File>>) -> Option<Arc<File>> {
        self.forget_contents();
        self.files.set_overlay(path, file)
    }

    fn forget_contents(&self) {
        self.projects.values().flatten().for_each(|project| project.forget_contents());
    }

    /// Notices changes to the settings and to the files that `pick` picks. Returns the paths that changed.
    pub(crate) fn refresh_known(&mut self, pick: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
        let mut changed = self.files.forget_changed(pick);
        if !changed.is_empty() {
            self.forget_contents();
        }
        if let Some((path, _)) = self.settings_stamps.iter().find(|(path, stamp)| Stamp::of(path) != *stamp) {
            changed.push(path.clone());
            self.forget_projects();
        }
        changed
    }

    /// Notices every change on disk, new files too. Returns the paths that changed.
    pub(crate) fn refresh(&mut self) -> Vec<PathBuf> {
        let mut changed = self.refresh_known(|_| true);
        self.projects.values().flatten().for_each(|project| project.resolver.forget());
        let has_other_files = |project: &&Arc<Project>| {
            project
                .found
                .get()
                .is_some_and(|found| Project::new(project.root.clone(), project.settings.clone()).found() != found)
        };
        if let Some(root) =
            self.projects.values().flatten().find(has_other_files).and_then(|project| project.root.clone())
        {
            changed.push(root);
            self.forget_projects();
        }
        changed
    }

    pub(crate) fn project_in(&mut self, folder: &Path) -> Result<Arc<Project>, Error> {
        if let Some(known) = self.by_folder.get(folder) {
            return known.clone();
        }
        let config = match &self.overrides.config {
            _ if self.fixed.is_some() => None,
            Some(named) => Some(absolute(named)),
            None => folder.ancestors().map(|above| above.join(SETTINGS_FILE)).find(|candidate| candidate.exists()),
        };
        self.settings_stamps.extend(config.is_none().then(|| (folder.join(SETTINGS_FILE), None)));
        let git_root = || folder.ancestors().find(|above| self.fixed.is_none() && above.join(".git").exists());
        let editor_folder = || self.folders.iter().filter(|open| folder.starts_with(open)).max().map(PathBuf::as_path);
        let root =
            config.as_deref().and_then(Path::parent).or_else(git_root).or_else(editor_folder).map(Path::to_owned);
        let project = self.projects.entry(root.clone()).or_insert_with(|| {
            self.settings_stamps.extend(
                config
                    .clone()
                    .or_else(|| Some(root.as_ref()?.join(SETTINGS_FILE)))
                    .map(|path| (path.clone(), Stamp::of(&path))),
            );
            let settings = config.as_deref().map_or_else(|| Ok(self.fixed.clone().unwrap_or_default()), Settings::load);
            let settings_error = settings.as_ref().err().cloned();
            let settings =
                self.overrides.apply(if self.is_forgiving { settings.unwrap_or_default() } else { settings? });
            Ok(Arc::new(Project { settings_file: config, settings_error, ..Project::new(root, settings) }))
        });
        self.by_folder.insert(folder.to_owned(), project.clone());
        project.clone()
    }

    /// The files that `paths` name, in order, each once.
    ///
    /// # Errors
    /// If settings are broken. Trouble with single files is collected, so that the others are still processed.
    pub(crate) fn inputs(&mut self, paths: &[PathBuf]) -> Result<Inputs, Error> {
        let mut inputs = Inputs::default();
        for path in paths.iter().map(|path| absolute(path)) {
            if path.is_dir() {
                self.add_folder(&path, &mut inputs)?;
                continue;
            }
            let base = path.parent().unwrap_or(&path).to_owned();
            let project = self.project_in(&base)?;
            match Language::of(&path) {
                _ if project.settings.excludes.cover(&path, false) => {}
                None if is_other_template(&path) => {}
                Some(Language::Unread)
                    if self.files.get(&path).is_ok_and(|file| file.source.language == Language::Unread) =>
                {
                    inputs
                        .errors
                        .push(Error::at(&path, format_args!("huelint cannot read this language; {CHECK_THE_OUTPUT}")));
                }
                _ => inputs.files.push(Input { path, project, base, is_reported: true }),
            }
        }
        let mut seen = FxHashSet::default();
        inputs.files.retain(|input| seen.insert(input.path.clone().into_os_string()));
        if let Some(Ok(rootless)) = self.projects.get(&None) {
            rootless.set_guests(
                inputs
                    .files
                    .iter()
                    .filter(|input| input.project.root.is_none())
                    .map(|input| input.path.clone())
                    .collect(),
            );
        }
        Ok(inputs)
    }

    fn add_folder(&mut self, folder: &Path, inputs: &mut Inputs) -> Result<(), Error> {
        let project = self.project_in(folder)?;
        let found = discover(folder, &project.settings.excludes);
        if project.root.as_deref() == Some(folder) && found.settings_folders.iter().all(|inner| inner == folder) {
            // The walk that the project would otherwise repeat.
            let _ = project.found.set(found.files.clone());
        }
        let before = inputs.files.len();
        let unread_before = inputs.unread.len();
        for (path, language) in found.files {
            let project = self.project_in(path.parent().unwrap_or(folder))?;
            match language {
                _ if project.settings.excludes.cover(&path, false) => {}
                Language::Unread => inputs.unread.push(path),
                _ => inputs.files.push(Input { path, project, base: folder.to_owned(), is_reported: true }),
            }
        }
        let is_plain_script = |input: &Input| {
            Language::of(&input.path) == Some(Language::Script)
                && self.files.get(&input.path).is_ok_and(|file| file.is_plain_script())
        };
        if inputs.files[before..].iter().all(is_plain_script)
            && found.errors.is_empty()
            && !project.settings.excludes.cover(folder, true)
        {
            let advice = if inputs.unread.len() > unread_before { CHECK_THE_OUTPUT } else { NAME_ANOTHER };
            inputs
                .errors
                .push(Error::new(format!("nothing to check or build in `{}`: {advice}", display_path(folder))));
        }
        inputs.errors.extend(found.errors);
        Ok(())
    }
}

const CHECK_THE_OUTPUT: &str =
    "check the CSS and HTML that it compiles to; with a source map, findings point back into the source";
const NAME_ANOTHER: &str = "name a folder with stylesheets, pages, templates or components, or the files themselves \
    (node_modules, and what .gitignore or `exclude` lists, are skipped)";
