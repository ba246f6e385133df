//! Which stylesheets are compiled by themselves, and which only as parts of those.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::LoadContext;
use crate::project::Cached;
use crate::source::Language;

/// For each Sass or Less file, the files that import it.
#[derive(Default)]
pub(crate) struct Importers(FxHashMap<PathBuf, Vec<PathBuf>>);

/// The importers among a project's own files.
pub(super) fn project_importers(context: LoadContext<'_>) -> Arc<Importers> {
    context.project.derived::<Cached<Importers>>().get(|| {
        let mut importers = Importers::default();
        let may_import = |language: Language| language.is_preprocessed() || language == Language::Component;
        for (path, _) in context.project.members().iter().filter(|(_, language)| may_import(*language)) {
            let Some(file) = context.files.get_for_search(path) else { continue };
            for import in file.preprocessor_imports() {
                if let Some(imported) = context.imported_path(&import.url, path, import.language) {
                    importers.add(imported, path.clone());
                }
            }
        }
        importers
    })
}

impl Importers {
    pub(super) fn add(&mut self, imported: PathBuf, importer: PathBuf) {
        self.0.entry(imported).or_default().push(importer);
    }

    pub(crate) fn is_imported(&self, path: &Path) -> bool {
        self.0.contains_key(path)
    }

    /// The files that nothing imports and that load the one at `path`, sorted; or else that file itself.
    pub(crate) fn entries_of(&self, path: &Path) -> Vec<PathBuf> {
        let mut entries = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![path];
        while let Some(file) = pending.pop() {
            if !seen.insert(file) {
                continue;
            }
            match self.0.get(file) {
                Some(importers) => pending.extend(importers.iter().map(PathBuf::as_path)),
                None => entries.push(file.to_owned()),
            }
        }
        // A partial that nothing loads cannot stand in for an entry that does.
        if entries.iter().any(|entry| !is_partial(entry)) {
            entries.retain(|entry| !is_partial(entry));
        }
        // Only a cycle of imports leads to the file.
        if entries.is_empty() {
            entries.push(path.to_owned());
        }
        entries.sort();
        entries
    }
}

/// Whether a file's name starts with `_`, which says that it is not meant to be compiled by itself.
pub(crate) fn is_partial(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('_'))
}
