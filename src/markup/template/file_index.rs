//! Finds the file that a template means by a name.
//!
//! Only the application's settings say which folders the names start from. So a name is matched against the ends of
//! paths: first below the folders that the framework has by convention, and then below any. The nearest file wins.

use std::cmp::Reverse;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::file::Template;
use crate::markup::known::helpers::Conventions;

/// What a file is wanted as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Partial,
    Layout,
}

/// How far one file is from another. The least is the nearest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance {
    shared_folders: Reverse<usize>,
    depth: usize,
}

impl Distance {
    pub(super) fn between(path: &Path, from: &Path) -> Self {
        let shared = path.components().zip(from.components()).take_while(|(one, other)| one == other).count();
        Self { shared_folders: Reverse(shared), depth: path.components().count() }
    }
}

struct IndexedFile {
    path: Arc<Path>,
    /// With `/` between its parts, and at its end.
    folder: String,
    name: String,
}

/// The pages and templates of a project, by their names without a leading `_` and without extensions.
pub(super) struct FileIndex {
    by_stem: FxHashMap<SmolStr, Vec<IndexedFile>>,
    /// For each file that the project replaces, the one that is used in its place.
    pub overrides: FxHashMap<Arc<Path>, Arc<Path>>,
}

impl FileIndex {
    pub(super) fn new(paths: &[Arc<Path>], overrides: FxHashMap<Arc<Path>, Arc<Path>>) -> Self {
        let mut files = FxHashMap::<SmolStr, Vec<IndexedFile>>::default();
        for path in paths {
            let text = path.to_string_lossy().replace('\\', "/");
            let (folder, name) = split_folder(&text);
            let file = IndexedFile { path: path.clone(), folder: folder.to_owned(), name: name.to_owned() };
            files.entry(stem(name).into()).or_default().push(file);
        }
        Self { by_stem: files, overrides }
    }

    pub(super) fn find(&self, name: &str, from: &Template, purpose: Purpose) -> Option<Arc<Path>> {
        self.find_except(name, from, purpose, &|_| false)
    }

    pub(super) fn find_except(
        &self,
        name: &str,
        from: &Template,
        purpose: Purpose,
        is_excluded: &dyn Fn(&Path) -> bool,
    ) -> Option<Arc<Path>> {
        let found = self.find_written(name, from, purpose, is_excluded)?;
        // A file may build on the one that it replaces.
        match self.overrides.get(&found) {
            Some(own) if **own != *from.path() && !is_excluded(own) => Some(own.clone()),
            _ => Some(found),
        }
    }

    fn find_written(
        &self,
        name: &str,
        from: &Template,
        purpose: Purpose,
        is_excluded: &dyn Fn(&Path) -> bool,
    ) -> Option<Arc<Path>> {
        let conventions = from.dialect.conventions();
        let path = path_for(name, conventions);
        let (folder, name) = split_folder(&path);

        // A layout of the same name, or a path from an unknown root, means some other file.
        let may_be_itself = purpose == Purpose::Partial && !folder.starts_with('/');
        let is_candidate = |file: &&IndexedFile| {
            file.has_name(name, conventions)
                && (may_be_itself || *file.path != *from.path())
                && !is_excluded(&file.path)
        };
        let candidates: Vec<&IndexedFile> = self.by_stem.get(stem(name))?.iter().filter(is_candidate).collect();

        if folder.starts_with('.') || purpose == Purpose::Partial && conventions.partials_are_relative {
            let wanted = beside(from.path(), folder);
            let found = nearest(&candidates, from, |file| file.path.parent() == Some(wanted.as_path()));
            if found.is_some() {
                return found;
            }
        }
        let roots = match purpose {
            Purpose::Partial => conventions.partial_folders,
            Purpose::Layout => conventions.layout_folders,
        };
        let folder = folder.trim_start_matches(['.', '/']);
        roots.iter().find_map(|root| {
            let end = format!("{root}{folder}");
            nearest(&candidates, from, |file| file.folder.ends_with(&end))
        })
    }
}

impl IndexedFile {
    /// Whether `wanted` is its name, with or without extensions.
    fn has_name(&self, wanted: &str, conventions: &Conventions) -> bool {
        let matches =
            |name: &str| name.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        matches(&self.name) || conventions.partials_have_underscore && self.name.strip_prefix('_').is_some_and(matches)
    }
}

/// The best of the candidates that lie in the right folder.
fn nearest(
    candidates: &[&IndexedFile],
    from: &Template,
    is_in_folder: impl Fn(&IndexedFile) -> bool,
) -> Option<Arc<Path>> {
    let prefers_underscore = from.dialect.conventions().partials_have_underscore;
    let best = candidates.iter().filter(|file| is_in_folder(file)).min_by_key(|file| {
        let lacks_underscore = prefers_underscore && !file.name.starts_with('_');
        let has_other_extension = file.path.extension() != from.path().extension();
        (lacks_underscore, Distance::between(&file.path, from.path()), has_other_extension, file.name.len())
    })?;
    Some(best.path.clone())
}

/// A name as a path, without a namespace: Blade's `shop::note`, Sphinx's `!note.html` or Twig's `@Shop/note.twig`.
fn path_for(name: &str, conventions: &Conventions) -> String {
    let mut name = name.rsplit(':').next().unwrap_or(name).trim_start_matches('!');
    if name.starts_with('@')
        && let Some((_namespace, rest)) = name.split_once('/')
    {
        name = rest;
    }
    if conventions.names_have_dots && !name.ends_with(".php") { name.replace('.', "/") } else { name.to_owned() }
}

/// The folder, with its last `/`, and the file's name.
fn split_folder(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

fn stem(name: &str) -> &str {
    name.trim_start_matches('_').split('.').next().unwrap_or(name)
}

/// `folder`, taken from the one that the file `from` lies in. A leading `/` counts for nothing.
fn beside(from: &Path, folder: &str) -> PathBuf {
    let mut path = from.parent().unwrap_or(from).to_owned();
    for part in Path::new(folder).components() {
        match part {
            Component::ParentDir => {
                path.pop();
            }
            Component::Normal(name) => path.push(name),
            Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
        }
    }
    path
}
