//! From the paths of a command line to the [`Inputs`] of a run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::markdown::has_styled_markup;
use super::{Files, Input, Inputs, Project, Workspace};
use crate::source::{Error, Format, Language, absolute};

impl Workspace {
    /// The files that `paths` name, in order, each once.
    ///
    /// # Errors
    /// If settings are broken. The errors of single files are collected, so that the others are still processed.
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

    /// The project that running pages are checked in, which is that of `folder`. It joins those of the inputs.
    pub(crate) fn project_for_urls(&mut self, folder: &Path, inputs: &mut Inputs) -> Result<Arc<Project>, Error> {
        let project = self.project_in(&absolute(folder))?;
        inputs.folder_projects.push(project.clone());
        Ok(project)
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
        let unsaved = self.files.overlays().find(|file| file.source.path == path);
        let language = match unsaved {
            Some(file) => file.source.language,
            None => Language::of(&path).unwrap_or(Language::Unknown),
        };
        match language {
            Language::Unknown if has_unread_colors(&path, &self.files) => inputs.unread.push(path),
            Language::Unknown => inputs.skipped.of_unknown_type.push(path),
            Language::Unread => inputs.unread.push(path),
            _ => inputs.files.push(Input { path, project, base, is_named: true, is_reported: true }),
        }
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path, inputs: &mut Inputs) -> Result<(), Error> {
        let own_project = self.project_in(folder)?;
        let found = own_project.discover(folder);
        inputs.folder_projects.push(own_project);
        let first = inputs.files.len();
        for (path, language) in &found.files {
            self.add_found(path, *language, folder, inputs)?;
        }
        for path in unread_among(&found.other_files, &self.files) {
            self.add_found(path, Language::Unread, folder, inputs)?;
        }
        let has_only_plain_scripts =
            inputs.files[first..].iter().all(|input| is_plain_script(&input.path, &self.files));
        if has_only_plain_scripts && found.errors.is_empty() {
            inputs.empty_folders.push(folder.to_owned());
        }
        inputs.folders.push(folder.to_owned());
        inputs.skipped.links.extend_from_slice(&found.skipped_links);
        inputs.errors.extend_from_slice(&found.errors);
        Ok(())
    }

    /// Adds a file that lies in the named `folder`, unless its own project, which may be a nested one, excludes it.
    fn add_found(&mut self, path: &Path, language: Language, folder: &Path, inputs: &mut Inputs) -> Result<(), Error> {
        let project = self.project_in(path.parent().unwrap_or(folder))?;
        if project.settings.excludes.cover(path, false) {
            return Ok(());
        }
        let path = path.to_owned();
        if language == Language::Unread {
            inputs.unread.push(path);
        } else {
            inputs.files.push(Input { path, project, base: folder.to_owned(), is_named: true, is_reported: true });
        }
        Ok(())
    }
}

/// Whether a file is a script without markup. One that cannot be read is not, so that the check reports it.
fn is_plain_script(path: &Path, files: &Files) -> bool {
    Language::of(path) == Some(Language::Script)
        && files.get_for_search(path).is_some_and(|file| file.has_nothing_to_check())
}

/// Whether a file is Markdown with styled markup, or holds the colors of a WordPress or Shopify theme.
fn has_unread_colors(path: &Path, files: &Files) -> bool {
    let has_text = |test: fn(&str) -> bool| files.get_for_search(path).is_some_and(|file| test(file.source.text()));
    if path.ends_with("theme.json") || path.ends_with("config/settings_data.json") {
        return has_text(|text| text.contains("color"));
    }
    Format::of(path) == Some(Format::Markdown) && has_text(has_styled_markup)
}

fn unread_among<'p>(paths: &'p [PathBuf], files: &Files) -> Vec<&'p PathBuf> {
    const FILES_PER_THREAD: usize = 64;
    let is_styled = |path: &&PathBuf| has_unread_colors(path, files);
    if paths.len() <= FILES_PER_THREAD {
        return paths.iter().filter(is_styled).collect();
    }
    paths.par_iter().with_min_len(FILES_PER_THREAD).filter(is_styled).collect()
}
