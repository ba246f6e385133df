//! Loads the files that markup needs, and finds which uses which.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::setting::may_be_start;
use super::{App, Definition, File, Library, Link};
use crate::markup::component::ir::{Kind, Need, Request, UnitKind};
use crate::markup::component::module::{Dialect, Module};
use crate::markup::component::names::{is_among, pascal_case};
use crate::source::is_in_node_modules;

const CODE: &str = "js jsx mjs cjs ts tsx mts cts vue svelte astro json";
const SHEETS: &str = "css pcss postcss scss sass less styl stylus";

/// Without a query such as `?url`.
fn bare(specifier: &str) -> &str {
    specifier.split('?').next().unwrap_or(specifier)
}

fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}

pub(super) fn is_sheet(specifier: &str) -> bool {
    is_among(extension(Path::new(bare(specifier))), SHEETS)
}

/// The file behind an address in a page, as a development server would find it.
pub(crate) fn locate(library: &dyn Library, address: &str, from: &Path) -> Option<Arc<Path>> {
    // As in `%PUBLIC_URL%/app.css`.
    let address =
        bare(address.strip_prefix('%').and_then(|rest| rest.split_once('%')).map_or(address, |(_, rest)| rest));
    let in_public_folder =
        || ["public", "static"].iter().find_map(|folder| library.locate(&format!("{folder}/{address}"), from));
    library.locate(address, from).or_else(in_public_folder)
}

fn resolve(library: &dyn Library, request: &Request, from: &Path) -> Option<Arc<Path>> {
    match request.need {
        Need::Entry | Need::Template | Need::ScopedStyles => locate(library, &request.specifier, from),
        Need::Code | Need::Types if request.specifier.ends_with("?raw") || request.specifier.ends_with("?inline") => {
            None
        }
        Need::Code | Need::Types => library.resolve(bare(&request.specifier), from),
    }
}

/// The files with markup, those that may start an app, and all that they import. Others are never parsed.
pub(super) fn load(library: &dyn Library, paths: &[Arc<Path>]) -> Vec<File> {
    let seed = |path: &Arc<Path>| {
        let module = library.module(path)?;
        (module.has_markup() || may_be_start(path, &module)).then(|| (path.clone(), module))
    };
    let mut found: Vec<(Arc<Path>, Arc<Module>)> = paths.par_iter().filter_map(seed).collect();
    found.sort_by(|one, other| one.0.cmp(&other.0));
    found.dedup_by(|one, other| one.0 == other.0);
    let mut numbers: FxHashMap<Arc<Path>, usize> = found.iter().map(|(path, _)| path.clone()).zip(0..).collect();
    let mut files: Vec<File> = Vec::new();
    while files.len() < found.len() {
        let resolve_all = |(path, module): &(Arc<Path>, Arc<Module>)| -> Vec<Option<Arc<Path>>> {
            module.body().requests.iter().map(|request| resolve(library, request, path)).collect()
        };
        let round: Vec<Vec<Option<Arc<Path>>>> = found[files.len()..].par_iter().map(resolve_all).collect();
        for targets in round {
            let (path, module) = found[files.len()].clone();
            let mut links = Vec::new();
            for (request, target) in module.body().requests.iter().zip(targets) {
                let is_code = |path: &Path| request.need == Need::Template || is_among(extension(path), CODE);
                links.push(match target {
                    Some(target) if is_among(extension(&target), SHEETS) => Link::Sheet(target),
                    Some(target) if is_code(&target) && !is_in_node_modules(&target) => {
                        if !numbers.contains_key(&target)
                            && let Some(module) = library.module(&target)
                        {
                            numbers.insert(target.clone(), found.len());
                            found.push((target.clone(), module));
                        }
                        match (numbers.get(&target), library.read_error(&target)) {
                            (Some(&number), _) => Link::File(number),
                            (None, Some(error)) => Link::Unreadable(error),
                            (None, None) => Link::Elsewhere,
                        }
                    }
                    _ => Link::Elsewhere,
                });
            }
            files.push(File::new(path, module, links));
        }
    }
    files
}

impl File {
    fn new(path: Arc<Path>, module: Arc<Module>, links: Vec<Link>) -> Self {
        let used = |(request, link): (&Request, &Link)| match link {
            Link::File(other) if request.need != Need::Types => Some(*other),
            _ => None,
        };
        let uses = module.body().requests.iter().zip(&links).filter_map(used).collect();
        Self {
            path,
            module,
            links,
            tags: FxHashMap::default(),
            uses,
            users: Vec::new(),
            rank: 0,
            setting: None,
            leads_to_global_styles: false,
            starred: OnceLock::new(),
        }
    }
}

/// The names under which Nuxt and its like register a file in a `components` folder, the surest first.
fn automatic_names(path: &Path) -> Vec<String> {
    let parts: Vec<&str> = path.iter().filter_map(|part| part.to_str()).collect();
    let Some(folder) = parts.iter().rposition(|&part| part == "components") else { return Vec::new() };
    let words = parts[folder + 1..].iter().map(|part| pascal_case(part.split('.').next().unwrap_or_default()));
    let words: Vec<String> = words.filter(|word| word != "Index" && word != "Global").collect();
    let Some(last) = words.last() else { return Vec::new() };
    // Nuxt leaves out the folders that the file's name repeats.
    let kept = (0..words.len()).find(|&count| last.starts_with(&words[count..words.len() - 1].concat()));
    let whole = words[..kept.unwrap_or_default()].concat() + last.as_str();
    vec![format!("Lazy{whole}"), whole, last.clone()]
}

impl App {
    pub(super) fn connect(&mut self) {
        let registry = self.registry();
        for index in 0..self.files.len() {
            let file = &self.files[index];
            let (body, is_vue) = (file.module.body(), file.module.dialect == Dialect::Vue);
            let mut tags: Vec<(SmolStr, Definition)> = Vec::new();
            for tag in &body.tags {
                let name = pascal_case(tag);
                let automatic =
                    registry.get(name.as_str()).filter(|_| is_vue && !body.imports.contains_key(name.as_str()));
                let defined = registry.get(tag.as_str()).filter(|_| tag.contains(['-', '[']));
                let nearness = |candidate: &&Definition| {
                    let shared = self.files[candidate.file].path.iter().zip(file.path.iter());
                    std::cmp::Reverse(shared.take_while(|(one, other)| one == other).count())
                };
                let nearest = automatic.or(defined).and_then(|candidates| candidates.iter().min_by_key(nearness));
                tags.extend(nearest.map(|&definition| (tag.clone(), definition)));
            }
            tags.sort_by(|one, other| one.0.cmp(&other.0));
            self.files[index].uses.extend(tags.iter().map(|(_, definition)| definition.file));
            self.files[index].tags = tags.into_iter().collect();
            for used in self.files[index].uses.clone() {
                self.files[used].users.push(index);
            }
        }
        let all: Vec<usize> = (0..self.files.len()).collect();
        self.order = self.after_their_imports(&all, |_| true);
        for (rank, &file) in self.order.iter().enumerate() {
            self.files[file].rank = rank;
        }
    }

    /// The components that a tag can mean without an import.
    fn registry(&self) -> FxHashMap<SmolStr, Vec<Definition>> {
        let mut registry: FxHashMap<SmolStr, Vec<Definition>> = FxHashMap::default();
        let mut short_names = Vec::new();
        for (file, File { path, module, .. }) in self.files.iter().enumerate() {
            let body = module.body();
            if module.dialect == Dialect::Vue && body.template.is_some() {
                let (mut names, definition) = (automatic_names(path), Definition { file, unit: None });
                short_names.extend(names.pop().map(|name| (SmolStr::from(name), definition)));
                names.into_iter().for_each(|name| registry.entry(name.into()).or_default().push(definition));
            }
            for (index, unit) in body.units.iter().enumerate() {
                let UnitKind::Definition(value) = &unit.kind else { continue };
                let Kind::Class(class) = &value.kind else { continue };
                let defined = body.defined.iter().filter(|(_, name)| *name == unit.name).map(|(tag, _)| tag);
                for tag in class.selectors.iter().chain(defined) {
                    registry.entry(tag.clone()).or_default().push(Definition { file, unit: Some(index) });
                }
            }
        }
        for (name, definition) in short_names {
            registry.entry(name).or_insert_with(|| vec![definition]);
        }
        registry
    }

    /// Some files and all that they use, in the order in which they would run, as far as `follows` allows.
    pub(super) fn after_their_imports(&self, starts: &[usize], follows: impl Fn(&File) -> bool) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<(usize, bool)> = starts.iter().rev().map(|&start| (start, false)).collect();
        while let Some((file, is_finished)) = pending.pop() {
            if is_finished {
                order.push(file);
            } else if follows(&self.files[file]) && seen.insert(file) {
                pending.push((file, true));
                pending.extend(self.files[file].uses.iter().rev().map(|&used| (used, false)));
            }
        }
        order
    }

    /// The file that has a name which `file` passes on with `export *`.
    pub(crate) fn star_export(&self, file: usize, name: &str) -> Option<usize> {
        let gather = || {
            let (mut names, mut seen, mut pending) = (FxHashMap::default(), FxHashSet::default(), vec![file]);
            seen.insert(file);
            while let Some(index) = pending.pop() {
                let (body, links) = (self.files[index].module.body(), &self.files[index].links);
                for name in body.exports.keys().chain(body.types.keys()).filter(|_| index != file) {
                    names.entry(name.clone()).or_insert(index);
                }
                for &request in &body.star_exports {
                    if let Link::File(other) = links[request]
                        && seen.insert(other)
                    {
                        pending.push(other);
                    }
                }
            }
            names
        };
        self.files[file].starred.get_or_init(gather).get(name).copied().filter(|_| name != "default")
    }
}
