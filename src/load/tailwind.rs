//! Which stylesheets go through Tailwind, and with which classes.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::compilations::{Compilation, Stage, compiled};
use crate::compile::tailwind;
use crate::compile::tailwind::Request;
use crate::project::{Cached, File, Files, Project, lock};
use crate::source::{Language, Link};

/// Every class that has been given to Tailwind for a project.
#[derive(Default)]
struct SeenClasses(Mutex<FxHashSet<SmolStr>>);

/// What this file keeps for a project until one of its files changes.
#[derive(Default)]
struct Cache {
    tailwind_entries: Cached<Vec<(PathBuf, Option<PathBuf>)>>,
    tailwind_classes: Cached<Vec<SmolStr>>,
}

/// How far a stylesheet's imports are searched for Tailwind's own.
const ENTRY_IMPORT_DEPTH: usize = 3;

pub(super) fn is_tailwind_entry(project: &Project, file: &File, files: &Files) -> bool {
    leads_to_tailwind(project, file, files, ENTRY_IMPORT_DEPTH)
}

fn leads_to_tailwind(project: &Project, file: &File, files: &Files, depth: usize) -> bool {
    let leads = |url: &str| match project.resolve_import(url, &file.source.path, Language::Css, files) {
        Link::Local(path) => files.get(&path).is_ok_and(|inner| leads_to_tailwind(project, &inner, files, depth - 1)),
        Link::Remote => false,
    };
    let has_imports = || memchr::memmem::find(file.source.text().as_bytes(), b"@import").is_some();
    file.tailwind_use()[0]
        || depth > 0
            && has_imports()
            && file.sheets().iter().flat_map(|sheet| &sheet.imports).any(|import| leads(&import.url))
}

/// Each with its package.
fn tailwind_entries(project: &Project, files: &Files) -> Arc<Vec<(PathBuf, Option<PathBuf>)>> {
    project.derived::<Cache>().tailwind_entries.get(|| {
        let members = project.members();
        let sheets = members.iter().filter(|(_, language)| language.is_stylesheet()).map(|(path, _)| path);
        let entries = sheets.filter(|path| files.get(path).is_ok_and(|file| is_tailwind_entry(project, &file, files)));
        entries.map(|path| (path.clone(), project.package_of(path).map(Path::to_owned))).collect()
    })
}

/// The nearest entry in the package of a file. One that imports another entry comes before that.
pub(crate) fn tailwind_entry_for(project: &Project, path: &Path, files: &Files) -> Option<PathBuf> {
    let entries = tailwind_entries(project, files);
    let package = (!entries.is_empty()).then(|| project.package_of(path))?;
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
pub(super) fn idle_tailwind_config(project: &Project, path: &Path, files: &Files) -> Option<Arc<File>> {
    let package = project.package_of(path)?;
    let names = ["js", "cjs", "mjs", "ts", "cts", "mts"].map(|extension| format!("tailwind.config.{extension}"));
    let config = names.iter().map(|name| package.join(name)).find(|config| files.exists(config))?;
    let is_idle =
        tailwind_entry_for(project, path, files).is_none() && built_by_tailwind(project, path, files).is_none();
    files.get(&config).ok().filter(|_| is_idle)
}

/// A stylesheet that Tailwind once built in the package of a file.
pub(super) fn built_by_tailwind(project: &Project, path: &Path, files: &Files) -> Option<Arc<File>> {
    let members = project.members();
    let sheets =
        members.iter().filter(|(_, language)| *language == Language::Css).filter_map(|(own, _)| files.get(own).ok());
    sheets
        .filter(|file| file.source.text().contains("! tailwindcss v"))
        .find(|file| project.package_of(&file.source.path) == project.package_of(path))
}

/// Sorted. It only grows, so that Tailwind runs again only for a word that it has never seen.
fn tailwind_classes(project: &Project, files: &Files) -> Arc<Vec<SmolStr>> {
    project.derived::<Cache>().tailwind_classes.get(|| {
        let with_words = |(path, language): &(PathBuf, Language)| {
            let file = files.get(path).ok().filter(|file| *language != Language::Script || file.module().is_some())?;
            file.candidates();
            Some(file)
        };
        let read: Vec<_> = project.members().par_iter().with_min_len(16).filter_map(with_words).collect();
        let seen = project.lasting::<SeenClasses>();
        let mut seen = lock(&seen.0);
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
pub(super) fn through_tailwind(project: &Project, css: &File, block: usize, files: &Files) -> Option<Arc<Compilation>> {
    let path = &css.source.path;
    let entry = match is_tailwind_entry(project, css, files) {
        true => None,
        false => Some(css.tailwind_use()[1].then(|| tailwind_entry_for(project, path, files))??),
    };
    let classes = if entry.is_none() { tailwind_classes(project, files) } else { Arc::default() };
    Some(compiled(project, (css, classes.len()), Stage::Tailwind(block), Language::Css, files, &|job| {
        let unsaved = files.overlays().filter(|file| file.source.language == Language::Css);
        let overlays =
            unsaved.map(|file| (file.source.path.to_string_lossy().into_owned(), file.source.text())).collect();
        let root = project.root.as_deref().or_else(|| project.package_of(path)).or(path.parent()).unwrap_or(path);
        tailwind::compile(job, Request { classes: &classes, root, entry: entry.as_deref(), overlays })
    }))
}
