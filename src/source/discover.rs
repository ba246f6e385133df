//! Finding the files in a folder.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use walkdir::WalkDir;

use super::Language;
use crate::error::Error;

pub(crate) const SETTINGS_FILE: &str = "huelint.toml";

/// The `exclude` globs of the settings, in `.gitignore` syntax.
#[derive(Clone, Debug, Default)]
pub(crate) struct Excludes {
    globs: Option<Gitignore>,
    /// A file or folder that is being written.
    pub generated: Option<PathBuf>,
}

impl Excludes {
    pub(crate) fn new(root: &Path, globs: &[String]) -> Result<Self, ignore::Error> {
        if globs.is_empty() {
            return Ok(Self::default());
        }
        let mut builder = GitignoreBuilder::new(root);
        for glob in globs {
            builder.add_line(None, glob.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(glob))?;
        }
        builder.build().map(|globs| Self { globs: Some(globs), generated: None })
    }

    pub(crate) fn cover(&self, path: &Path, is_folder: bool) -> bool {
        let globs = self.globs.as_ref().filter(|globs| path.starts_with(globs.path()) && path != globs.path());
        self.generated.as_ref().is_some_and(|generated| path.starts_with(generated))
            || globs.is_some_and(|globs| globs.matched_path_or_any_parents(path, is_folder).is_ignore())
    }
}

#[derive(Default)]
pub(crate) struct Discovery {
    /// Files of any [`Language`], sorted.
    pub files: Vec<(PathBuf, Language)>,
    /// The folders that have a settings file.
    pub settings_folders: Vec<PathBuf>,
    pub errors: Vec<Error>,
}

fn gitignore_in(folder: &Path) -> Option<Gitignore> {
    let file = folder.join(".gitignore");
    // Git skips the lines that it cannot read, and so do we.
    file.is_file().then(|| Gitignore::new(file).0)
}

/// The `.gitignore` files between the repository's root and `folder`, outermost first.
fn gitignores_above(folder: &Path) -> Vec<Gitignore> {
    let root = folder.ancestors().position(|above| above.join(".git").exists());
    let mut found: Vec<_> = folder.ancestors().skip(1).take(root.unwrap_or(0)).filter_map(gitignore_in).collect();
    found.reverse();
    // Who names an ignored folder, such as `dist`, wants what is in it.
    found.retain(|rules| !rules.matched_path_or_any_parents(folder.join("any"), false).is_ignore());
    found
}

/// Walks an absolute `folder`, leaving out what git ignores, `excludes`, `node_modules` and `.git`.
pub(crate) fn discover(folder: &Path, excludes: &Excludes) -> Discovery {
    let mut found = Discovery::default();
    let mut gitignores = gitignores_above(folder);
    let mut entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    while let Some(entry) = entries.next() {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                let cause = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
                found.errors.push(Error::at(error.path().unwrap_or(folder), format_args!("cannot read: {cause}")));
                continue;
            }
        };
        let (path, is_folder) = (entry.path(), entry.file_type().is_dir());
        let language = Language::of(path);
        if !is_folder && language.is_none() {
            found
                .settings_folders
                .extend(path.parent().filter(|_| entry.file_name() == SETTINGS_FILE).map(Path::to_owned));
            continue;
        }
        while gitignores.last().is_some_and(|rules| !path.starts_with(rules.path())) {
            gitignores.pop();
        }
        let verdict = gitignores.iter().rev().map(|rules| rules.matched(path, is_folder)).find(|v| !v.is_none());
        let skipped = entry.depth() > 0
            && (verdict.is_some_and(|verdict| verdict.is_ignore())
                || excludes.cover(path, is_folder)
                || ["node_modules", ".git"].map(OsStr::new).contains(&entry.file_name()));
        match (is_folder, skipped) {
            (true, true) => entries.skip_current_dir(),
            (true, false) => gitignores.extend(gitignore_in(path)),
            // Links to folders are not followed, which rules out loops.
            (false, false) if !(entry.path_is_symlink() && path.is_dir()) => {
                found.files.extend(language.map(|language| (entry.into_path(), language)));
            }
            (false, _) => {}
        }
    }
    found
}
