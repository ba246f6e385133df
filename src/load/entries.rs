//! Which stylesheets are compiled by themselves, and which only as parts of those.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::project::{Cached, Files, Project};
use crate::source::{Language, Link};

/// What this file keeps for a project until one of its files changes.
#[derive(Default)]
struct Cache {
    importers: Cached<Importers>,
}

/// For each Sass or Less file, the files that import it.
#[derive(Default)]
pub(crate) struct Importers(FxHashMap<PathBuf, Vec<PathBuf>>);

impl Importers {
    pub(super) fn new(project: &Project, files: &Files) -> Self {
        let mut importers = Self::default();
        let may_import = |language: &Language| language.is_preprocessed() || *language == Language::Component;
        for (path, _) in project.members().iter().filter(|(_, language)| may_import(language)) {
            let Ok(file) = files.get(path) else { continue };
            for (url, language) in file.preprocessor_imports() {
                if let Link::Local(imported) = project.resolve_import(url, path, *language, files) {
                    importers.add(imported, path.clone());
                }
            }
        }
        importers
    }

    pub(super) fn add(&mut self, imported: PathBuf, importer: PathBuf) {
        self.0.entry(imported).or_default().push(importer);
    }

    pub(crate) fn is_imported(&self, path: &Path) -> bool {
        self.0.contains_key(path)
    }

    /// The files that nothing imports and that load this one, sorted; or else itself.
    pub(crate) fn entries_of(&self, path: &Path) -> Vec<PathBuf> {
        let (mut entries, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![path]);
        while let Some(file) = pending.pop() {
            match self.0.get(file) {
                _ if !seen.insert(file) => {}
                Some(importers) => pending.extend(importers.iter().map(PathBuf::as_path)),
                None => entries.push(file.to_owned()),
            }
        }
        // A partial that nothing loads cannot stand in for an entry that does.
        if entries.iter().any(|entry| !is_partial(entry)) {
            entries.retain(|entry| !is_partial(entry));
        }
        entries.extend(entries.is_empty().then(|| path.to_owned()));
        entries.sort();
        entries
    }
}

/// Whether its name says that it is not meant to be compiled by itself.
pub(crate) fn is_partial(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('_'))
}

pub(crate) fn importers(project: &Project, files: &Files) -> Arc<Importers> {
    project.derived::<Cache>().importers.get(|| Importers::new(project, files))
}
