//! Which stylesheets go through Tailwind, and with which classes.
//!
//! An *entry* is a stylesheet that asks for Tailwind's utility classes, itself or through an import.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::compilations::{Compilation, Stage, Task, compile_cached};
use super::context::LoadContext;
use crate::compile::tailwind;
use crate::compile::tailwind::Request;
use crate::project::{Cached, File, lock};
use crate::source::Language;

/// Every class that has been given to Tailwind for a project. It outlives changes to the files.
#[derive(Default)]
struct SeenClasses(Mutex<FxHashSet<SmolStr>>);

/// A project's classes as [`candidate_classes`] lists them, until one of its files changes.
#[derive(Default)]
struct SortedClasses(Cached<Vec<SmolStr>>);

/// One of a project's entries.
struct TailwindEntry {
    path: PathBuf,
    /// The folder of the nearest `package.json`.
    package: Option<PathBuf>,
}

/// Whether a stylesheet asks for Tailwind's utilities, itself or through an import.
pub(super) fn is_entry(context: LoadContext<'_>, file: &File) -> bool {
    const MOST_IMPORT_LEVELS: usize = 3;
    leads_to_utilities(context, file, MOST_IMPORT_LEVELS)
}

fn leads_to_utilities(context: LoadContext<'_>, file: &File, levels_left: usize) -> bool {
    if file.tailwind_use().is_entry {
        return true;
    }
    // The search spares most stylesheets a parse.
    if levels_left == 0 || memchr::memmem::find(file.source.text().as_bytes(), b"@import").is_none() {
        return false;
    }
    for import in file.sheets().iter().flat_map(|sheet| &sheet.imports) {
        if let Some(path) = context.imported_path(&import.url, &file.source.path, Language::Css)
            && let Some(imported) = context.files.get_for_search(&path)
            && leads_to_utilities(context, &imported, levels_left - 1)
        {
            return true;
        }
    }
    false
}

fn project_entries(context: LoadContext<'_>) -> Arc<Vec<TailwindEntry>> {
    let LoadContext { project, files } = context;
    project.derived::<Cached<Vec<TailwindEntry>>>().get(|| {
        let mut entries = Vec::new();
        for (path, language) in project.members().iter() {
            if language.is_stylesheet() && files.get_for_search(path).is_some_and(|file| is_entry(context, &file)) {
                entries
                    .push(TailwindEntry { path: path.clone(), package: project.package_of(path).map(Path::to_owned) });
            }
        }
        entries
    })
}

/// The nearest entry in the package of a file. One that imports another entry comes before that.
pub(super) fn nearest_entry(context: LoadContext<'_>, path: &Path) -> Option<PathBuf> {
    let entries = project_entries(context);
    if entries.is_empty() {
        return None;
    }
    let package = context.project.package_of(path);
    let preference = |entry: &&TailwindEntry| {
        let shared_folders = entry.path.iter().zip(path).take_while(|(own, other)| own == other).count();
        let imports_another =
            context.files.get_for_search(&entry.path).is_some_and(|file| !file.tailwind_use().is_entry);
        (shared_folders, imports_another)
    };
    let in_package = entries.iter().filter(|entry| entry.package.as_deref() == package);
    // Backwards, so that of equals the first wins.
    in_package.rev().max_by_key(preference).map(|entry| entry.path.clone())
}

/// Tailwind's configuration in the package of a file, if no stylesheet there asks for Tailwind or was built by it.
pub(super) fn unused_config(context: LoadContext<'_>, path: &Path) -> Option<Arc<File>> {
    const CONFIG_EXTENSIONS: [&str; 6] = ["js", "cjs", "mjs", "ts", "cts", "mts"];
    let package = context.project.package_of(path)?;
    let mut candidates = CONFIG_EXTENSIONS.iter().map(|extension| package.join(format!("tailwind.config.{extension}")));
    let config = candidates.find(|config| context.files.exists(config))?;
    if nearest_entry(context, path).is_some() || prebuilt_css(context, path).is_some() {
        return None;
    }
    context.files.get_for_search(&config)
}

/// A stylesheet that Tailwind once built in the package of a file.
pub(super) fn prebuilt_css(context: LoadContext<'_>, path: &Path) -> Option<Arc<File>> {
    const BANNER: &str = "! tailwindcss v";
    let LoadContext { project, files } = context;
    for (member, language) in project.members().iter() {
        if *language == Language::Css
            && let Some(file) = files.get_for_search(member)
            && file.source.text().contains(BANNER)
            && project.package_of(member) == project.package_of(path)
        {
            return Some(file);
        }
    }
    None
}

/// The words of a project that could be classes, sorted. The list only grows, so that Tailwind runs again only for a
/// word that it has never seen.
fn candidate_classes(context: LoadContext<'_>) -> Arc<Vec<SmolStr>> {
    let LoadContext { project, files } = context;
    project.derived::<SortedClasses>().0.get(|| {
        let scan = |(path, language): &(PathBuf, Language)| {
            let file = files.get_for_search(path)?;
            let is_generated = *language == Language::Script && file.module().is_none();
            if is_generated {
                return None;
            }
            // The file keeps its words, so the slow part is done here, in parallel and without the lock.
            file.tailwind_candidates();
            Some(file)
        };
        let scanned: Vec<_> = project.members().par_iter().with_min_len(16).filter_map(scan).collect();
        let seen = project.lasting::<SeenClasses>();
        let mut seen = lock(&seen.0);
        for file in &scanned {
            // A stylesheet uses no classes, but it does use the theme's variables.
            let is_wanted = |word: &&SmolStr| !file.source.language.is_stylesheet() || word.starts_with("--");
            seen.extend(file.tailwind_candidates().iter().filter(is_wanted).cloned());
        }
        let mut sorted: Vec<_> = seen.iter().cloned().collect();
        sorted.sort_unstable();
        sorted
    })
}

/// CSS as Tailwind compiles it; `None` if it does not need that, or there is no entry to take the theme from.
/// `block` is the offset of the style block that the CSS comes from.
pub(super) fn compile_if_needed(context: LoadContext<'_>, css: &File, block: usize) -> Option<Arc<Compilation>> {
    let LoadContext { project, files } = context;
    let path = &css.source.path;
    let mut classes = Arc::default();
    let mut entry = None;
    if is_entry(context, css) {
        classes = candidate_classes(context);
    } else if css.tailwind_use().has_directives {
        entry = Some(nearest_entry(context, path)?);
    } else {
        return None;
    }
    let task = Task { class_count: classes.len(), ..Task::on_css(css, Stage::Tailwind { block }) };
    Some(compile_cached(context, task, &|job| {
        let unsaved = files.overlays().filter(|file| file.source.language == Language::Css);
        let overlays =
            unsaved.map(|file| (file.source.path.to_string_lossy().into_owned(), file.source.text())).collect();
        let root = project.root.as_deref().or_else(|| project.package_of(path)).or(path.parent()).unwrap_or(path);
        tailwind::compile(job, Request { classes: &classes, root, entry: entry.as_deref(), overlays })
    }))
}
