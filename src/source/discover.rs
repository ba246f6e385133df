//! Finds the files in a folder.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::ignore_rules::IgnoreRules;
use super::{Descend, Entry, Error, FileKind, Language, System};

/// The name of the file that holds a project's settings, and marks its root.
pub(crate) const SETTINGS_FILE: &str = "huelint.toml";

/// The `exclude` globs of the settings, in `.gitignore` syntax.
#[derive(Clone, Debug, Default)]
pub(crate) struct Excludes {
    globs: Option<Gitignore>,
    /// Those of the command line.
    pub further: Option<Box<Self>>,
    /// The file or folder that `build` writes to, which is excluded too.
    pub output: Option<PathBuf>,
    /// The paths that the user has asked for by name. Only the globs that match something inside them count there.
    pub requested: Vec<PathBuf>,
}

impl Excludes {
    pub(crate) fn new(root: &Path, globs: &[String]) -> Result<Self, ignore::Error> {
        if globs.is_empty() {
            return Ok(Self::default());
        }
        let mut builder = GitignoreBuilder::new(root);
        for glob in globs {
            let without_dot = if glob.starts_with("./") { &glob[1..] } else { glob };
            builder.add_line(None, without_dot)?;
        }
        Ok(Self { globs: Some(builder.build()?), ..Self::default() })
    }

    /// Excludes only what `build` writes.
    pub(crate) fn only_output(&self) -> Self {
        Self { output: self.output.clone(), ..Self::default() }
    }

    /// Whether the globs match a path or a folder around it, whatever was requested.
    pub(crate) fn matches(&self, path: &Path, is_folder: bool) -> bool {
        if self.further.as_ref().is_some_and(|further| further.matches(path, is_folder)) {
            return true;
        }
        let Some(globs) = &self.globs else { return false };
        path.starts_with(globs.path())
            && path != globs.path()
            && globs.matched_path_or_any_parents(path, is_folder).is_ignore()
    }

    /// Whether a run leaves the path out.
    pub(crate) fn cover(&self, path: &Path, is_folder: bool) -> bool {
        let is_output = self.output.as_ref().is_some_and(|output| path.starts_with(output));
        if is_output || self.further.as_ref().is_some_and(|further| further.cover(path, is_folder)) {
            return true;
        }
        let Some(globs) = &self.globs else { return false };
        if !path.is_absolute() || !self.matches(path, is_folder) {
            return false;
        }
        let Some(requested) = self.requested.iter().filter(|requested| path.starts_with(requested)).max() else {
            return true;
        };
        // A glob for the requested path itself, or for a folder around it, is overruled.
        let mut inside = path.ancestors().take_while(|above| above != requested && *above != globs.path());
        inside.any(|above| globs.matched(above, above != path || is_folder).is_ignore())
    }
}

/// What a walk found. Each list is sorted.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Discovery {
    /// The files of a known [`Language`].
    pub files: Vec<(PathBuf, Language)>,
    /// All other files.
    pub other_files: Vec<PathBuf>,
    /// The links that lead out of the project or nowhere, and so were not followed.
    pub skipped_links: Vec<PathBuf>,
    /// The folders that have a settings file.
    pub settings_folders: Vec<PathBuf>,
    /// One for each folder that could not be listed.
    pub errors: Vec<Error>,
}

/// A search for files. It leaves out what Git ignores, `node_modules` and `.git`.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub system: &'a dyn System,
    pub excludes: &'a Excludes,
    /// Links that lead out of this folder are not followed.
    pub boundary: &'a Path,
    /// False to find only the files that are directly in the folder.
    pub is_recursive: bool,
}

/// Emacs's lock links and macOS's resource forks are named after the file that they belong to.
fn is_sidecar(name: &[u8]) -> bool {
    name.starts_with(b".#") || name.starts_with(b"._")
}

impl Search<'_> {
    pub(crate) fn run(&self, folder: &Path) -> Discovery {
        let mut found = Discovery::default();
        let mut rules = IgnoreRules::above(self.system, folder);
        rules.allow(folder);
        let errors = self.system.walk(folder, &mut |entry| {
            if entry.path != folder && self.skips(entry, &mut rules) {
                return Descend::No;
            }
            match entry.kind {
                FileKind::Folder => rules.enter(self.system, &entry.path),
                FileKind::Link => self.add_link(&entry.path, folder, &mut found),
                FileKind::File | FileKind::Special => found.add_file(&entry.path),
            }
            Descend::Yes
        });
        Discovery { errors, ..found }
    }

    fn skips(&self, entry: &Entry, rules: &mut IgnoreRules) -> bool {
        let name = entry.path.file_name().unwrap_or_default();
        let is_folder = entry.kind == FileKind::Folder;
        if name == SETTINGS_FILE {
            return false;
        }
        let is_never_source = name == "node_modules" || name == ".git" || is_sidecar(name.as_encoded_bytes());
        let is_too_deep = is_folder && !self.is_recursive;
        if is_never_source || is_too_deep {
            return true;
        }
        rules.ignores(&entry.path, is_folder) || self.excludes.cover(&entry.path, is_folder)
    }

    /// What a link leads to inside the walked folder is found under its own name, which also rules out loops.
    fn add_link(&self, link: &Path, folder: &Path, found: &mut Discovery) {
        let is_folder = self.system.is_folder(link);
        if !is_folder && Language::of(link).is_none() {
            found.add_file(link);
            return;
        }
        let target = self.system.canonicalize(link);
        let leads_into = |folder: &Path| match (&target, self.system.canonicalize(folder)) {
            (Ok(target), Ok(folder)) => target.starts_with(folder),
            // A link that leads nowhere is listed as skipped.
            _ => false,
        };
        if !is_folder && leads_into(self.boundary) {
            found.add_file(link);
        } else if !leads_into(folder) {
            found.skipped_links.push(link.to_owned());
        }
    }
}

impl Discovery {
    fn add_file(&mut self, path: &Path) {
        match Language::of(path) {
            Some(language) => self.files.push((path.to_owned(), language)),
            None if path.ends_with(SETTINGS_FILE) => self.settings_folders.extend(path.parent().map(Path::to_owned)),
            None => self.other_files.push(path.to_owned()),
        }
    }
}
