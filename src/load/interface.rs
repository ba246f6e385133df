//! The functions of `load` that other modules call. They take a project and its files as two arguments, and pass them
//! on as the [`LoadContext`] that the rest of `load` uses.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::compilations::Compilation;
use super::context::LoadContext;
use super::entries::Importers;
use super::page::Page;
use super::profiles::{InForce, ProfileScope, profiles_for_entry, profiles_in_force};
use super::shared_tokens::Needs;
use super::templates::{Templates, project_templates};
use super::{compilers, encodings, entries, page_sheets, pages, references, shared_tokens, tailwind};
use crate::diagnostic::Diagnostic;
use crate::project::{File, Files, Project};
use crate::syntax::StyleBlock;

/// Makes the stylesheets of a page that is not in UTF-8 fall back to that page's encoding, as they do in a browser.
pub(crate) fn apply_page_encodings(project: &Project, named: &[PathBuf], files: &Files) {
    encodings::apply_page_encodings(LoadContext { project, files }, named);
}

/// Which of a project's Sass and Less files import which.
pub(crate) fn importers(project: &Project, files: &Files) -> Arc<Importers> {
    entries::project_importers(LoadContext { project, files })
}

/// The files that a stylesheet loads with `@import`, directly or through others. They need not exist.
pub(crate) fn imports_of(project: &Project, file: &Arc<File>, files: &Files) -> Vec<PathBuf> {
    references::transitive_imports(LoadContext { project, files }, file)
}

/// The project's stylesheets that name one of `classes`.
pub(crate) fn likely_sheets(project: &Project, classes: &[&str], files: &Files) -> Vec<PathBuf> {
    page_sheets::sheets_naming_classes(LoadContext { project, files }, classes)
}

/// A page, or each rendering of a template; and the errors that left them incomplete.
pub(crate) fn pages_of(project: &Project, file: &Arc<File>, files: &Files) -> (Vec<Page>, Vec<Diagnostic>) {
    let rendered = pages::render_pages(LoadContext { project, files }, file);
    (rendered.pages, rendered.errors)
}

/// Caches the custom properties and page colors that a project's stylesheets agree on. Call it before a parallel pass,
/// so that the threads do not each gather them.
pub(crate) fn prepare_shared(project: &Project, needs: &Needs, files: &Files) {
    shared_tokens::shared_tokens(LoadContext { project, files }, needs);
}

/// The CSS of a Sass or Less file, or of one style block of a component.
pub(crate) fn preprocessed(
    project: &Project,
    file: &File,
    block: Option<&StyleBlock>,
    files: &Files,
) -> Arc<Compilation> {
    compilers::preprocess(LoadContext { project, files }, file, block)
}

/// The color profiles for stylesheets that load in this order. With `borrow`, also those of the rest of the project.
pub(crate) fn profiles(project: &Project, loaded: &[Arc<File>], borrow: bool, files: &Files) -> InForce {
    let scope = if borrow { ProfileScope::Project } else { ProfileScope::LoadedSheets };
    profiles_in_force(LoadContext { project, files }, loaded, scope)
}

/// The color profiles for one stylesheet with its imports.
pub(crate) fn profiles_of(project: &Project, file: &Arc<File>, files: &Files) -> InForce {
    profiles_for_entry(LoadContext { project, files }, file)
}

/// The stylesheet that brings Tailwind's classes to the markup in a file.
pub(crate) fn tailwind_entry_for(project: &Project, path: &Path, files: &Files) -> Option<PathBuf> {
    tailwind::nearest_entry(LoadContext { project, files }, path)
}

/// The pages and templates of a project.
pub(crate) fn templates(project: &Project, files: &Files) -> Arc<Templates> {
    project_templates(LoadContext { project, files })
}
