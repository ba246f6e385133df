//! SvelteKit's conventions. Source: svelte.dev/docs/kit, "Project structure" and "Advanced routing".
//!
//! `src/app.html` is the document. Each `+page` under `routes` is shown in the `+layout` files from there down.

use std::path::Path;

use crate::markup::component::app::model::{AppFile, AppFileId, AppShell};
use crate::markup::component::app::survey::{PagePlacement, Survey, is_named, project_folder, stem};
use crate::markup::known::idioms::SVELTEKIT_OUTLET;

const PAGES: [&str; 2] = ["+error", "+page"];
const LAYOUT: &str = "+layout";

pub(super) fn is_document(file: &AppFile) -> bool {
    file.text().contains(SVELTEKIT_OUTLET)
}

/// `folder` is that of the document.
pub(super) fn add_shell<'a>(survey: &mut Survey<'a>, document: AppFileId, folder: &'a Path) {
    let root_layouts = survey.find(&folder.join("routes"), LAYOUT).into_iter().collect();
    let shell = AppShell { document: Some(document), root_layouts, ..AppShell::default() };
    survey.add_shell(folder.parent().unwrap_or(folder), shell);
}

pub(super) fn page<'a>(survey: &mut Survey<'a>, path: &'a Path) -> Option<PagePlacement> {
    // `+page@group` leaves out the layouts below the folder `group`, and `+page@` all but the outermost.
    let (name, innermost_folder) = match stem(path).split_once('@') {
        Some((name, folder)) => (name, Some(folder)),
        None => (stem(path), None),
    };
    if !PAGES.contains(&name) {
        return None;
    }
    let routes = path.ancestors().find(|folder| is_named(folder, "routes"))?;
    let layouts = match innermost_folder {
        None => survey.layouts(routes, path, &[LAYOUT]),
        Some(innermost) => {
            let folder = path.ancestors().find(|folder| is_named(folder, innermost)).unwrap_or(routes);
            survey.layouts(routes, &folder.join(name), &[LAYOUT])
        }
    };
    let shell = AppShell { root_layouts: survey.find(routes, LAYOUT).into_iter().collect(), ..AppShell::default() };
    Some(PagePlacement { layouts, shell: survey.find_or_add_shell(project_folder(routes), shell) })
}
