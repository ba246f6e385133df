//! Loads the files that markup needs, by following imports. Other scripts are never parsed.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::model::{App, AppFile, AppFileId, Library, Target};
use crate::markup::component::ir::RequestId;
use crate::markup::component::lowered::{Request, RequestKind};
use crate::markup::component::module::Module;
use crate::markup::component::table::Table;
use crate::source::{Error, Place, is_in_node_modules};

const CODE_EXTENSIONS: [&str; 12] =
    ["astro", "cjs", "cts", "js", "json", "jsx", "mjs", "mts", "svelte", "ts", "tsx", "vue"];
const STYLESHEET_EXTENSIONS: [&str; 8] = ["css", "less", "pcss", "postcss", "sass", "scss", "styl", "stylus"];
/// The folders whose files a development server serves from the root of the site.
const PUBLIC_FOLDERS: [&str; 2] = ["public", "static"];

/// A file that is needed, before its requests are resolved.
#[derive(Clone)]
struct FoundFile {
    path: Arc<Path>,
    module: Arc<Module>,
}

/// The files that have been found so far.
struct Discovery<'l> {
    library: &'l dyn Library,
    found: Table<AppFileId, FoundFile>,
    ids: FxHashMap<Arc<Path>, AppFileId>,
}

/// Among `paths`, the files that have markup or may start an app; and all that they import.
pub(super) fn load(
    library: &dyn Library,
    paths: &[Arc<Path>],
    may_start_app: fn(&Path, &Module) -> bool,
) -> Table<AppFileId, AppFile> {
    let as_seed = |path: &Arc<Path>| {
        let module = library.module(path)?;
        if module.has_markup() || may_start_app(path, &module) {
            Some(FoundFile { path: path.clone(), module })
        } else {
            None
        }
    };
    let mut seeds: Vec<FoundFile> = paths.par_iter().filter_map(as_seed).collect();
    seeds.sort_by(|one, other| one.path.cmp(&other.path));
    seeds.dedup_by(|one, other| one.path == other.path);

    let mut discovery = Discovery { library, found: Table::default(), ids: FxHashMap::default() };
    for seed in seeds {
        discovery.add(seed);
    }
    // Each round parses and resolves the newly found files in parallel. It then numbers what they import on one
    // thread, so that the ids are the same on every run.
    let mut files = Table::default();
    while files.len() < discovery.found.len() {
        let round = discovery.found.added_since(files.len()).to_vec();
        let resolved: Vec<_> = round.par_iter().map(|file| resolve_requests(library, file)).collect();
        for (file, paths) in round.into_iter().zip(resolved) {
            let requests = file.module.lowered().requests.iter();
            let targets = requests.zip(paths).map(|(request, path)| discovery.target(request, path)).collect();
            files.push(linked_file(file, targets));
        }
    }
    files
}

impl Discovery<'_> {
    fn add(&mut self, file: FoundFile) {
        self.ids.insert(file.path.clone(), self.found.push(file));
    }

    /// What a request leads to, given the path that it resolves to. A new file of the project joins those found.
    fn target(&mut self, request: &Request, path: Option<Arc<Path>>) -> Target {
        let Some(path) = path else { return Target::External };
        if has_extension(&path, &STYLESHEET_EXTENSIONS) {
            return Target::Stylesheet(path);
        }
        let is_code = request.kind == RequestKind::Template || has_extension(&path, &CODE_EXTENSIONS);
        if !is_code || is_in_node_modules(&path) {
            return Target::External;
        }
        if !self.ids.contains_key(&path)
            && let Some(module) = self.library.module(&path)
        {
            self.add(FoundFile { path: path.clone(), module });
        }
        match self.ids.get(&path) {
            Some(&id) => Target::File(id),
            None => self.library.read_error(&path).map_or(Target::External, Target::Unreadable),
        }
    }
}

fn linked_file(file: FoundFile, targets: Table<RequestId, Target>) -> AppFile {
    let requests = file.module.lowered().requests.entries();
    let loading = requests.filter(|(_, request)| request.kind != RequestKind::Types);
    let uses = loading.filter_map(|(id, _)| targets[id].file()).collect();
    AppFile {
        path: file.path,
        module: file.module,
        targets,
        registered_tags: FxHashMap::default(),
        uses,
        users: Vec::new(),
        position: 0,
        shell: None,
        leads_to_global_styles: false,
        star_exports: OnceLock::new(),
    }
}

fn resolve_requests(library: &dyn Library, file: &FoundFile) -> Vec<Option<Arc<Path>>> {
    file.module.lowered().requests.iter().map(|request| resolve(library, request, &file.path)).collect()
}

fn resolve(library: &dyn Library, request: &Request, from: &Path) -> Option<Arc<Path>> {
    let specifier = &request.specifier;
    match request.kind {
        RequestKind::Entry | RequestKind::Template | RequestKind::ScopedStyles => locate(library, specifier, from),
        // Vite then gives the file's text as a string, and does not load it.
        RequestKind::Code | RequestKind::Types if specifier.ends_with("?raw") || specifier.ends_with("?inline") => None,
        RequestKind::Code | RequestKind::Types => library.resolve(without_query(specifier), from),
    }
}

/// The file behind an address in a page, as a development server would find it.
pub(crate) fn locate(library: &dyn Library, address: &str, from: &Path) -> Option<Arc<Path>> {
    let address = without_query(without_placeholder(address));
    let in_public_folder = |folder: &&str| library.locate(&format!("{folder}/{address}"), from);
    library.locate(address, from).or_else(|| PUBLIC_FOLDERS.iter().find_map(in_public_folder))
}

/// The `/app.css` of `%PUBLIC_URL%/app.css`.
fn without_placeholder(address: &str) -> &str {
    match address.strip_prefix('%').and_then(|rest| rest.split_once('%')) {
        Some((_, rest)) => rest,
        None => address,
    }
}

/// The `./a.css` of `./a.css?url`.
fn without_query(specifier: &str) -> &str {
    specifier.split('?').next().unwrap_or(specifier)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().and_then(|extension| extension.to_str()).is_some_and(|own| extensions.contains(&own))
}

/// Whether a specifier, going by its extension, names a stylesheet.
pub(super) fn names_stylesheet(specifier: &str) -> bool {
    has_extension(Path::new(without_query(specifier)), &STYLESHEET_EXTENSIONS)
}

impl App {
    /// The imports in the wanted files that lead to a file which cannot be read.
    pub(crate) fn unreadable_imports(&self, wanted: &dyn Fn(&Path) -> bool) -> Vec<(Place, &Error)> {
        let mut found = Vec::new();
        for (id, file) in self.files.entries().filter(|(_, file)| wanted(&file.path)) {
            for (request, target) in file.targets.entries() {
                if let Target::Unreadable(error) = target {
                    found.push((self.place(id, file.lowered().requests[request].at), error));
                }
            }
        }
        found
    }
}
