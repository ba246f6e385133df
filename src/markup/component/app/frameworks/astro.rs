//! Astro's conventions. Source: docs.astro.build, "Pages" and "Routing".
//!
//! Every file under `src/pages` is a page, unless its name starts with `_`. A page imports its layout itself.

use crate::markup::component::app::model::{AppFileId, AppShell};
use crate::markup::component::app::survey::{PagePlacement, Survey, is_in_src, is_named, project_folder, stem};
use crate::markup::component::lower::FileKind;

pub(super) fn page(survey: &mut Survey<'_>, page: AppFileId) -> Option<PagePlacement> {
    let path = &*survey.file(page).path;
    if stem(path).starts_with('_') {
        return None;
    }
    let pages = path.ancestors().find(|folder| is_named(folder, "pages") && is_in_src(folder))?;
    let shell = survey.find_or_add_shell(project_folder(pages), AppShell::default());
    // No name marks the outermost layout, so the first one that a page leads to stands for the application's.
    if survey.shells[shell].root_layouts.is_empty()
        && let Some(layout) = file_with_document(survey, page)
    {
        survey.shells[shell].root_layouts.push(layout);
    }
    Some(PagePlacement { layouts: Vec::new(), shell })
}

/// The Astro file that holds the `<html>` of a page, among the page and all that it uses.
fn file_with_document(survey: &Survey<'_>, page: AppFileId) -> Option<AppFileId> {
    survey.files.find_loaded(page, |file| file.module.kind == FileKind::Astro && file.text().contains("<html"))
}
