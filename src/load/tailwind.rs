//! Which stylesheets go through Tailwind, and with which classes.
//!
//! An *entry* is a stylesheet that asks for Tailwind's utility classes, itself or through an import.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use smol_str::SmolStr;

use super::candidates::{Scanned, all_classes, scanned_classes};
use super::compilations::{Compilation, Stage, Task, compile_cached};
use super::context::LoadContext;
use crate::compile::tailwind;
use crate::compile::tailwind::{Purpose, Request};
use crate::project::{Cached, File};
use crate::source::{Language, SourceGlob};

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

/// CSS as Tailwind compiles it; `None` if it does not need that, or there is no entry to take the theme from.
/// `block` is the offset of the style block that the CSS comes from. `guessed_for` is the file with markup that the
/// stylesheet is only taken to be for.
pub(super) fn compile_if_needed(
    context: LoadContext<'_>,
    css: &File,
    block: usize,
    guessed_for: Option<&Path>,
) -> Option<Arc<Compilation>> {
    let path = &css.source.path;
    let step = Step { context, css, block };
    if !is_entry(context, css) {
        if !css.tailwind_use().has_directives {
            return None;
        }
        return Some(step.run(Purpose::Build, &[], Some(&nearest_entry(context, path)?)));
    }

    let sources = step.run(Purpose::Sources, &[], None);
    let Ok(answer) = &sources.css else { return Some(sources) };
    let Some(globs) = answer.source.utilities().and_then(|utilities| utilities.scanned.as_deref()) else {
        return Some(step.run(Purpose::Build, &all_classes(context), None));
    };
    // Markup that neither loads the stylesheet nor is scanned for it, such as an e-mail, has a build of its own.
    if guessed_for.is_some_and(|markup| is_left_out(context, globs, markup)) {
        return Some(step.run(Purpose::AllClasses, &all_classes(context), None));
    }
    Some(step.run(Purpose::Build, &scanned_classes(context, path, globs), None))
}

fn is_left_out(context: LoadContext<'_>, globs: &[SourceGlob], path: &Path) -> bool {
    Scanned::new(context, globs).is_some_and(|scanned| !scanned.contains(path))
}

/// One stylesheet or style block on its way through Tailwind.
struct Step<'s> {
    context: LoadContext<'s>,
    css: &'s File,
    block: usize,
}

impl Step<'_> {
    fn run(&self, purpose: Purpose, classes: &[SmolStr], entry: Option<&Path>) -> Arc<Compilation> {
        let LoadContext { project, files } = self.context;
        let path = &self.css.source.path;
        let stage = Stage::Tailwind { block: self.block, purpose };
        let task = Task { class_count: classes.len(), ..Task::on_css(self.css, stage) };
        compile_cached(self.context, task, &|job| {
            let unsaved = files.overlays().filter(|file| file.source.language == Language::Css);
            let overlays =
                unsaved.map(|file| (file.source.path.to_string_lossy().into_owned(), file.source.text())).collect();
            let root = project.root.as_deref().or_else(|| project.package_of(path)).or(path.parent()).unwrap_or(path);
            tailwind::compile(job, Request { purpose, classes, root, entry, overlays })
        })
    }
}
