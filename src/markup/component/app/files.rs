//! The scripts and components of a project. A file is parsed, and an import is resolved, when something first needs it.

use std::ffi::OsString;
use std::ops::Index;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::addresses::{STYLESHEET_EXTENSIONS, has_extension, resolve};
use super::model::{AppFile, AppFileId, Library, Target};
use crate::markup::component::ir::RequestId;
use crate::markup::component::lowered::RequestKind;
use crate::markup::component::module::Module;
use crate::markup::component::range::ByteRange;
use crate::markup::component::table::Id;
use crate::source::{Place, is_in_node_modules};

const CODE_EXTENSIONS: [&str; 12] =
    ["astro", "cjs", "cts", "js", "json", "jsx", "mjs", "mts", "svelte", "ts", "tsx", "vue"];

/// The files of an app, by their ids.
pub(crate) struct AppFiles<'l> {
    pub library: &'l dyn Library,
    /// The listed files come first, sorted, so that their ids do not depend on what is checked. Then follow those that
    /// only an import has led to, such as JSON and templates.
    files: boxcar::Vec<AppFile>,
    listed_ids: FxHashMap<OsString, AppFileId>,
    imported_ids: Mutex<FxHashMap<OsString, AppFileId>>,
}

impl Index<AppFileId> for AppFiles<'_> {
    type Output = AppFile;

    fn index(&self, id: AppFileId) -> &AppFile {
        &self.files[id.index()]
    }
}

impl<'l> AppFiles<'l> {
    pub(super) fn new(library: &'l dyn Library, mut paths: Vec<Arc<Path>>) -> Self {
        paths.sort_unstable_by(|one, other| one.as_os_str().cmp(other.as_os_str()));
        paths.dedup_by(|one, other| one.as_os_str() == other.as_os_str());
        let read = |path: Arc<Path>| {
            let module = library.module(&path)?;
            // The module keeps them, so the scan is done here, in parallel.
            module.specifiers();
            Some(new_file(path, module))
        };
        let listed: Vec<AppFile> = paths.into_par_iter().with_min_len(16).filter_map(read).collect();
        let ids = listed.iter().enumerate().map(|(index, file)| (file.path.as_os_str().into(), Id::from_index(index)));
        Self { library, listed_ids: ids.collect(), imported_ids: Mutex::default(), files: listed.into_iter().collect() }
    }

    /// The files that were listed, in the order of their paths.
    pub(super) fn listed(&self) -> impl DoubleEndedIterator<Item = AppFileId> + use<> {
        (0..self.listed_ids.len()).map(AppFileId::from_index)
    }

    /// `None` for a file that is generated or cannot be read.
    pub(crate) fn id_of(&self, path: &Path) -> Option<AppFileId> {
        if let Some(&id) = self.listed_ids.get(path.as_os_str()) {
            return Some(id);
        }
        let module = self.library.module(path)?;
        let mut ids = self.imported_ids.lock().unwrap_or_else(PoisonError::into_inner);
        let add = || AppFileId::from_index(self.files.push(new_file(path.into(), module)));
        Some(*ids.entry(path.into()).or_insert_with(add))
    }

    pub(crate) fn place(&self, file: AppFileId, at: ByteRange) -> Place {
        let source = &self[file].module.source;
        Place::new(source, source.span(at.range()))
    }

    /// Where a request of a file leads.
    pub(crate) fn target(&self, file: AppFileId, request: RequestId) -> &Target {
        let file = &self[file];
        let requests = &file.lowered().requests;
        file.targets.get_or_init(|| requests.map(|_| OnceLock::new()))[request].get_or_init(|| {
            match resolve(self.library, &requests[request], &file.path) {
                Some(path) => self.target_at(path, requests[request].kind),
                None => Target::External,
            }
        })
    }

    pub(super) fn target_at(&self, path: Arc<Path>, kind: RequestKind) -> Target {
        if has_extension(&path, &STYLESHEET_EXTENSIONS) {
            return Target::Stylesheet(path);
        }
        let is_code = kind == RequestKind::Template || has_extension(&path, &CODE_EXTENSIONS);
        if !is_code || is_in_node_modules(&path) {
            return Target::External;
        }
        match self.id_of(&path) {
            Some(id) => Target::File(id),
            None => self.library.read_error(&path).map_or(Target::External, Target::Unreadable),
        }
    }

    /// The first file that passes a test, among `start` and all that it loads, nearest first.
    pub(super) fn find_loaded(&self, start: AppFileId, test: impl Fn(&AppFile) -> bool) -> Option<AppFileId> {
        let mut found = vec![start];
        let mut seen = FxHashSet::from_iter([start]);
        let mut next = 0;
        while let Some(&file) = found.get(next) {
            if test(&self[file]) {
                return Some(file);
            }
            let requests = self[file].lowered().requests.entries();
            let loading = requests.filter(|(_, request)| request.kind != RequestKind::Types);
            found
                .extend(loading.filter_map(|(id, _)| self.target(file, id).file()).filter(|&other| seen.insert(other)));
            next += 1;
        }
        None
    }

    /// Whether a file itself imports one that passes a test.
    pub(super) fn imports_any(&self, file: AppFileId, test: impl Fn(&AppFile) -> bool) -> bool {
        let imported = self[file].lowered().requests.ids().filter_map(|request| self.target(file, request).file());
        imported.map(|other| &self[other]).any(test)
    }

    /// The file that has a name which `file` passes on with `export *`.
    pub(crate) fn star_export(&self, file: AppFileId, name: &str) -> Option<AppFileId> {
        if name == "default" {
            return None;
        }
        let passed_on = self[file].star_exports.get_or_init(|| self.gather_star_exports(file));
        let has_name = |other: &AppFileId| {
            let other = &self[*other];
            // The search spares most of them a parse.
            other.text().contains(name)
                && (other.lowered().exports.contains_key(name) || other.lowered().types.contains_key(name))
        };
        // A barrel's files are mostly named after what they export.
        let is_namesake = |other: &&AppFileId| self[**other].path.file_stem().is_some_and(|stem| stem == name);
        passed_on.iter().filter(is_namesake).chain(passed_on).copied().find(has_name)
    }

    /// All the names that a file exports.
    pub(super) fn exported_names(&self, file: AppFileId) -> impl Iterator<Item = SmolStr> {
        let passed_on = self[file].star_exports.get_or_init(|| self.gather_star_exports(file));
        passed_on.iter().copied().chain([file]).flat_map(|one| self[one].lowered().exports.keys().cloned())
    }

    /// The files that `start` passes on with `export *`, directly or through others.
    fn gather_star_exports(&self, start: AppFileId) -> Vec<AppFileId> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::from_iter([start]);
        let mut pending = vec![start];
        while let Some(id) = pending.pop() {
            if id != start {
                found.push(id);
            }
            if !["export *", "export*", "export type *"].iter().any(|words| self[id].text().contains(words)) {
                continue;
            }
            let targets = self[id].lowered().star_exports.iter().filter_map(|&request| self.target(id, request).file());
            pending.extend(targets.filter(|&other| seen.insert(other)));
        }
        found
    }
}

fn new_file(path: Arc<Path>, module: Arc<Module>) -> AppFile {
    AppFile { path, module, targets: OnceLock::new(), star_exports: OnceLock::new() }
}
