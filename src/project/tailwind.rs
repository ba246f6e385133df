//! Which stylesheets go through Tailwind, and with which classes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use smol_str::SmolStr;

use super::compilations::{Compilation, Stage};
use super::{File, Files, Project, lock};
use crate::compile::tailwind::{self, Request};
use crate::source::{Language, Link, owning_repository};

/// How far a stylesheet's imports are searched for Tailwind's own.
const ENTRY_IMPORT_DEPTH: usize = 3;

impl Project {
    /// The nearest folder above a file that has a `package.json`, within its repository.
    pub(super) fn package_of<'p>(&self, path: &'p Path) -> Option<&'p Path> {
        self.package_search_folders(path).find(|above| self.system.is_file(&above.join("package.json")))
    }

    /// The Git root above which no package is looked for. A settings file may lie above it.
    pub(super) fn package_search_top<'p>(&self, path: &'p Path) -> Option<&'p Path> {
        match &self.repository {
            Some(root) => path.ancestors().find(|above| above == root),
            None => owning_repository(&*self.system, path.parent()?),
        }
    }

    /// The folders above a file, the nearest first. For a file in a repository they end at its root.
    pub(super) fn package_search_folders<'p>(&self, path: &'p Path) -> impl Iterator<Item = &'p Path> {
        let top = self.package_search_top(path);
        path.ancestors().skip(1).take_while(move |above| top.is_none_or(|top| above.starts_with(top)))
    }

    pub(super) fn is_tailwind_entry(&self, file: &File, files: &Files) -> bool {
        self.leads_to_tailwind(file, files, ENTRY_IMPORT_DEPTH)
    }

    fn leads_to_tailwind(&self, file: &File, files: &Files, depth: usize) -> bool {
        let leads = |url: &str| match self.resolve_import(url, &file.source.path, Language::Css, files) {
            Link::Local(path) => files.get(&path).is_ok_and(|inner| self.leads_to_tailwind(&inner, files, depth - 1)),
            Link::Remote => false,
        };
        let has_imports = || memchr::memmem::find(file.source.text().as_bytes(), b"@import").is_some();
        file.tailwind_use()[0]
            || depth > 0
                && has_imports()
                && file.sheets().iter().flat_map(|sheet| &sheet.imports).any(|import| leads(&import.url))
    }

    /// Each with its package.
    fn tailwind_entries(&self, files: &Files) -> Arc<Vec<(PathBuf, Option<PathBuf>)>> {
        self.derived().tailwind_entries.get(|| {
            let members = self.members();
            let sheets = members.iter().filter(|(_, language)| language.is_stylesheet()).map(|(path, _)| path);
            let entries = sheets.filter(|path| files.get(path).is_ok_and(|file| self.is_tailwind_entry(&file, files)));
            entries.map(|path| (path.clone(), self.package_of(path).map(Path::to_owned))).collect()
        })
    }

    /// The nearest entry in the package of a file. One that imports another entry comes before that.
    pub(crate) fn tailwind_entry_for(&self, path: &Path, files: &Files) -> Option<PathBuf> {
        let entries = self.tailwind_entries(files);
        let package = (!entries.is_empty()).then(|| self.package_of(path))?;
        let nearness = |entry: &&PathBuf| {
            let is_outer = files.get(entry).is_ok_and(|file| !file.tailwind_use()[0]);
            (entry.iter().zip(path).take_while(|(own, other)| own == other).count(), is_outer)
        };
        entries
            .iter()
            .filter(|(_, own)| own.as_deref() == package)
            .map(|(entry, _)| entry)
            .rev()
            .max_by_key(nearness)
            .cloned()
    }

    /// The configuration in the package of a file, if no stylesheet there asks for Tailwind or was built by it.
    pub(super) fn idle_tailwind_config(&self, path: &Path, files: &Files) -> Option<Arc<File>> {
        let package = self.package_of(path)?;
        let names = ["js", "cjs", "mjs", "ts", "cts", "mts"].map(|extension| format!("tailwind.config.{extension}"));
        let config = names.iter().map(|name| package.join(name)).find(|config| files.exists(config))?;
        let is_idle = self.tailwind_entry_for(path, files).is_none() && self.built_by_tailwind(path, files).is_none();
        files.get(&config).ok().filter(|_| is_idle)
    }

    /// A stylesheet that Tailwind once built in the package of a file.
    pub(super) fn built_by_tailwind(&self, path: &Path, files: &Files) -> Option<Arc<File>> {
        let members = self.members();
        let sheets = members
            .iter()
            .filter(|(_, language)| *language == Language::Css)
            .filter_map(|(own, _)| files.get(own).ok());
        sheets
            .filter(|file| file.source.text().contains("! tailwindcss v"))
            .find(|file| self.package_of(&file.source.path) == self.package_of(path))
    }

    /// Sorted. It only grows, so that Tailwind runs again only for a word that it has never seen.
    fn tailwind_classes(&self, files: &Files) -> Arc<Vec<SmolStr>> {
        self.derived().tailwind_classes.get(|| {
            let with_words = |(path, language): &(PathBuf, Language)| {
                let file =
                    files.get(path).ok().filter(|file| *language != Language::Script || file.module().is_some())?;
                file.candidates();
                Some(file)
            };
            let read: Vec<_> = self.members().par_iter().with_min_len(16).filter_map(with_words).collect();
            let mut seen = lock(&self.seen_classes);
            for file in &read {
                let is_wanted = |word: &&SmolStr| !file.source.language.is_stylesheet() || word.starts_with("--");
                seen.extend(file.candidates().iter().filter(is_wanted).cloned());
            }
            let mut sorted: Vec<_> = seen.iter().cloned().collect();
            sorted.sort_unstable();
            sorted
        })
    }

    /// CSS as Tailwind compiles it, if it needs that. `block` is the offset of the style block that it comes from.
    pub(super) fn through_tailwind(&self, css: &File, block: usize, files: &Files) -> Option<Arc<Compilation>> {
        let path = &css.source.path;
        let entry = match self.is_tailwind_entry(css, files) {
            true => None,
            false => Some(css.tailwind_use()[1].then(|| self.tailwind_entry_for(path, files))??),
        };
        let classes = if entry.is_none() { self.tailwind_classes(files) } else { Arc::default() };
        Some(self.compiled((css, classes.len()), Stage::Tailwind(block), Language::Css, files, &|job| {
            let unsaved = files.overlays().filter(|file| file.source.language == Language::Css);
            let overlays =
                unsaved.map(|file| (file.source.path.to_string_lossy().into_owned(), file.source.text())).collect();
            let root = self.root.as_deref().or_else(|| self.package_of(path)).or(path.parent()).unwrap_or(path);
            tailwind::compile(job, Request { classes: &classes, root, entry: entry.as_deref(), overlays })
        }))
    }
}
