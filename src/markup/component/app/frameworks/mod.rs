//! Each framework's conventions for where an application's shell, entries, layouts and pages lie, one file for each.
//!
//! Every file of the project is offered to the frameworks that use its language. No configuration is run: they go by
//! the names of files and folders, and by a few marks in the text.
//!
//! # Example
//!
//! `src/app.html` contains `%sveltekit.body%`, so `sveltekit.rs` makes it the document of a shell for the project's
//! folder. Later it is offered `src/routes/blog/+page.svelte`, and takes that for a page of this shell, inside
//! `src/routes/+layout.svelte` and `src/routes/blog/+layout.svelte` if they exist.

pub(super) mod angular;
mod astro;
mod next;
pub(super) mod nuxt;
mod routers;
pub(super) mod sites;
mod sveltekit;
mod vite;

use rustc_hash::FxHashSet;

use super::files::AppFiles;
use super::model::{AppFileId, EntryPoint, RootKind};
use super::survey::{FoundApps, PagePlacement, Survey, stem};
use crate::markup::component::lower::FileKind;

pub(super) fn find_apps(files: &AppFiles<'_>, templates: &FxHashSet<AppFileId>) -> FoundApps {
    let mut survey = Survey::new(files, templates);
    // The first shell in a folder speaks for it. So HTML files go first, and `index.html` first among them.
    let mut documents: Vec<_> = files.listed().filter(|&id| files[id].module.kind == FileKind::Html).collect();
    documents.sort_by_key(|&id| stem(&files[id].path) != "index");
    for document in documents {
        add_document(&mut survey, document);
    }
    for file in files.listed() {
        sites::add_shell(&mut survey, file);
        if let Some(PagePlacement { layouts, shell }) = as_page(&mut survey, file) {
            survey.entry_points.push(EntryPoint { file, kind: RootKind::Page { layouts }, shell });
        }
    }
    routers::add_routes(&mut survey);
    survey.finish()
}

fn add_document(survey: &mut Survey<'_>, document: AppFileId) {
    let file = survey.file(document);
    let Some(folder) = file.path.parent() else { return };
    if sveltekit::is_document(file) {
        sveltekit::add_shell(survey, document, folder);
    } else if let Some(shell) = vite::add_shell(survey, document, folder) {
        angular::complete_shell(survey, shell, file, folder);
    }
}

fn as_page(survey: &mut Survey<'_>, id: AppFileId) -> Option<PagePlacement> {
    let file = survey.file(id);
    if !file.module.may_hold_markup {
        return None;
    }
    match file.module.kind {
        FileKind::Svelte => sveltekit::page(survey, &file.path),
        FileKind::Vue => nuxt::page(survey, file),
        FileKind::Astro => astro::page(survey, id),
        FileKind::Script(_) => next::page(survey, file),
        FileKind::Html | FileKind::Json => None,
    }
}
