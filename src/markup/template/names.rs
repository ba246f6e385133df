//! Finds the file that a template means by a name.

use std::cmp::Reverse;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::dialect::Dialect;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Partial,
    Layout,
}

struct Entry {
    path: Arc<Path>,
    /// With `/` between its parts, and at its end.
    folder: String,
    file: String,
}

/// The files by their name without `_` and extensions.
pub(super) struct Names(FxHashMap<SmolStr, Vec<Entry>>);

fn stem(file: &str) -> &str {
    file.trim_start_matches('_').split('.').next().unwrap_or(file)
}

/// The folders that names start from, in the order in which they are tried.
fn roots(dialect: Dialect, purpose: Purpose) -> &'static [&'static str] {
    match (dialect, purpose) {
        (Dialect::Jinja, _) => &["/templates/", "/views/", "/_includes/", "/"],
        (Dialect::Blade, _) => &["/views/", "/"],
        (Dialect::Erb, Purpose::Partial) => &["/views/", "/"],
        (Dialect::Liquid, Purpose::Partial) => &["/_includes/", "/snippets/", "/sections/", "/"],
        (Dialect::Go | Dialect::Handlebars, Purpose::Partial) => &["/partials/", "/_partials/", "/"],
        (_, Purpose::Partial) => &["/"],
        (_, Purpose::Layout) => &["/_layouts/", "/layouts/", "/layout/", "/"],
    }
}

/// How near `path` is to `from`; the least is the nearest.
pub(super) fn distance(path: &Path, from: &Path) -> (Reverse<usize>, usize) {
    let shared = path.components().zip(from.components()).take_while(|(one, other)| one == other).count();
    (Reverse(shared), path.components().count())
}

fn beside(from: &Path, folder: &str) -> PathBuf {
    let mut path = from.parent().unwrap_or(from).to_owned();
    for part in Path::new(folder).components() {
        match part {
            Component::ParentDir => {
                path.pop();
            }
            Component::Normal(name) => path.push(name),
            _ => {}
        }
    }
    path
}

impl Names {
    pub(super) fn new(files: &[Arc<Path>]) -> Self {
        let mut entries = FxHashMap::<SmolStr, Vec<Entry>>::default();
        for path in files {
            let text = path.to_string_lossy().replace('\\', "/");
            let (folder, file) = text.split_at(text.rfind('/').map_or(0, |at| at + 1));
            let entry = Entry { path: path.clone(), folder: folder.to_owned(), file: file.to_owned() };
            entries.entry(stem(file).into()).or_default().push(entry);
        }
        Self(entries)
    }

    /// Passes over the files that are taken. A layout, or a path from an unknown root, is never `from` itself.
    pub(super) fn find(
        &self,
        name: &str,
        from: &Path,
        dialect: Dialect,
        purpose: Purpose,
        is_taken: &dyn Fn(&Path) -> bool,
    ) -> Option<Arc<Path>> {
        let name = name.rsplit(':').next().unwrap_or(name).trim_start_matches('!');
        let name = name.strip_prefix('@').and_then(|rest| rest.split_once('/')).map_or(name, |(_, rest)| rest);
        let name =
            if dialect == Dialect::Blade && !name.ends_with(".php") { name.replace('.', "/") } else { name.to_owned() };
        let (folder, file) = name.split_at(name.rfind('/').map_or(0, |at| at + 1));
        let has_name =
            |other: &str| other.strip_prefix(file).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        let fits = |entry: &&Entry| {
            let is_partial = dialect == Dialect::Erb && entry.file.strip_prefix('_').is_some_and(has_name);
            let is_itself = (purpose == Purpose::Layout || folder.starts_with('/')) && *entry.path == *from;
            (is_partial || has_name(&entry.file)) && !is_itself && !is_taken(&entry.path)
        };
        let entries: Vec<&Entry> = self.0.get(stem(file))?.iter().filter(fits).collect();
        let nearest = |is_placed: &dyn Fn(&Entry) -> bool| {
            let rank = |entry: &&Entry| {
                let is_page_for_partial = dialect == Dialect::Erb && !entry.file.starts_with('_');
                (is_page_for_partial, distance(&entry.path, from), entry.path.extension() != from.extension())
            };
            entries.iter().copied().filter(|entry| is_placed(entry)).min_by_key(rank).map(|entry| entry.path.clone())
        };
        let is_relative = folder.starts_with('.')
            || purpose == Purpose::Partial && matches!(dialect, Dialect::Php | Dialect::Ejs | Dialect::Erb);
        if is_relative {
            let wanted = beside(from, folder);
            if let Some(found) = nearest(&|entry| entry.path.parent() == Some(wanted.as_path())) {
                return Some(found);
            }
        }
        let folder = folder.trim_start_matches(['.', '/']);
        roots(dialect, purpose).iter().find_map(|root| {
            let end = format!("{root}{folder}");
            nearest(&|entry| entry.folder.ends_with(&end))
        })
    }
}
