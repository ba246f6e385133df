//! The words of a project that could be classes, from the files that Tailwind scans.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::context::LoadContext;
use crate::project::{Cached, File, lock};
use crate::source::{Language, SourceGlob};

/// A project's files with their words, until one of them changes.
#[derive(Default)]
struct FilesWithWords(Cached<Vec<Arc<File>>>);

/// Names a list of words: by the stylesheet or configuration that it is for, or `None` for that of all files.
type ListName = Option<PathBuf>;

/// Every word that has been in each list. It outlives changes to the files.
#[derive(Default)]
struct SeenWords(Mutex<FxHashMap<ListName, FxHashSet<SmolStr>>>);

/// The lists, until one of the project's files changes.
#[derive(Default)]
struct SortedWords(Mutex<FxHashMap<ListName, Arc<Vec<SmolStr>>>>);

/// The files that one stylesheet has Tailwind scan.
pub(super) struct Scanned(Vec<Matcher>);

/// A [`SourceGlob`] that is ready for use.
struct Matcher {
    folder: PathBuf,
    /// `None` matches all.
    pattern: Option<Gitignore>,
    is_negated: bool,
}

impl Scanned {
    /// `None` if a glob cannot be read, or the globs match no markup. The build then has sources that are not known.
    pub(super) fn new(context: LoadContext<'_>, globs: &[SourceGlob]) -> Option<Self> {
        let mut matchers = Vec::new();
        for glob in globs {
            let mut pattern = None;
            if !glob.pattern.is_empty() {
                let mut builder = GitignoreBuilder::new("");
                pattern = Some(builder.add_line(None, &format!("/{}", glob.pattern)).ok()?.build().ok()?);
            }
            // A package of the workspace may be named through its link in `node_modules`.
            let real = context.files.real_folder(&glob.folder);
            let named = context.project.as_named(&real, context.files).filter(|named| *named != glob.folder);
            for folder in named.into_iter().chain([glob.folder.clone()]) {
                matchers.push(Matcher { folder, pattern: pattern.clone(), is_negated: glob.is_negated });
            }
        }
        let scanned = Self(matchers);
        let has_markup = context
            .project
            .members()
            .iter()
            .any(|(path, language)| !language.is_stylesheet() && scanned.contains(path));
        if has_markup { Some(scanned) } else { None }
    }

    pub(super) fn contains(&self, path: &Path) -> bool {
        self.0.iter().rev().find(|matcher| matcher.matches(path)).is_some_and(|matcher| !matcher.is_negated)
    }
}

impl Matcher {
    fn matches(&self, path: &Path) -> bool {
        let Ok(inside) = path.strip_prefix(&self.folder) else { return false };
        self.pattern.as_ref().is_none_or(|pattern| pattern.matched_path_or_any_parents(inside, false).is_ignore())
    }
}

/// The project's files, without generated scripts.
pub(super) fn files_with_words(context: LoadContext<'_>) -> Arc<Vec<Arc<File>>> {
    let LoadContext { project, files } = context;
    let scan = |(path, language): &(PathBuf, Language)| {
        let file = files.get_for_search(path)?;
        let is_generated = *language == Language::Script && file.module().is_none();
        if is_generated {
            return None;
        }
        // The file keeps its words, so the slow part is done here, in parallel and without a lock.
        file.tailwind_candidates();
        Some(file)
    };
    let cached = project.derived::<FilesWithWords>();
    cached.0.get(|| project.members().par_iter().with_min_len(16).filter_map(scan).collect())
}

/// A sorted list with the words that `add` gives now, and all that it gave before. The list only grows, so that a
/// tool runs again only for a word that it has never seen.
pub(super) fn growing_list(
    context: LoadContext<'_>,
    name: Option<&Path>,
    add: impl FnOnce(&[Arc<File>], &mut FxHashSet<SmolStr>),
) -> Arc<Vec<SmolStr>> {
    let name = name.map(Path::to_owned);
    let lists = context.project.derived::<SortedWords>();
    if let Some(known) = lock(&lists.0).get(&name) {
        return known.clone();
    }
    let files = files_with_words(context);
    let seen = context.project.lasting::<SeenWords>();
    let mut seen = lock(&seen.0);
    let words = seen.entry(name.clone()).or_default();
    add(&files, words);
    let mut sorted: Vec<_> = words.iter().cloned().collect();
    sorted.sort_unstable();
    lock(&lists.0).entry(name).or_insert(Arc::new(sorted)).clone()
}

fn add_words(files: &[Arc<File>], scanned: Option<&Scanned>, words: &mut FxHashSet<SmolStr>) {
    for file in files {
        let has_classes =
            !file.source.language.is_stylesheet() && scanned.is_none_or(|scanned| scanned.contains(&file.source.path));
        // A stylesheet uses no classes, but it does use the theme's variables.
        let is_wanted = |word: &&SmolStr| has_classes || word.starts_with("--");
        words.extend(file.tailwind_candidates().iter().filter(is_wanted).cloned());
    }
}

/// The words of all files.
pub(super) fn all_classes(context: LoadContext<'_>) -> Arc<Vec<SmolStr>> {
    growing_list(context, None, |files, words| add_words(files, None, words))
}

/// The words of the files that the stylesheet at `entry` has Tailwind scan.
pub(super) fn scanned_classes(context: LoadContext<'_>, entry: &Path, globs: &[SourceGlob]) -> Arc<Vec<SmolStr>> {
    growing_list(context, Some(entry), |files, words| add_words(files, Scanned::new(context, globs).as_ref(), words))
}
