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
    if !PAGES.contains(&stem(path).split('@').next()?) {
        return None;
    }
    let routes = path.ancestors().find(|folder| is_named(folder, "routes"))?;
    let mut layouts = Vec::new();
    let mut next = reset_folder(path, routes).or(path.parent());
    while let Some(folder) = next.filter(|folder| folder.starts_with(routes)) {
        let layout = layout_in(survey, folder, routes);
        layouts.extend(layout);
        next = layout
            .and_then(|layout| reset_folder(&survey.file(layout).path, routes))
            .filter(|&above| above != folder)
            .or(folder.parent());
    }
    layouts.reverse();
    let shell = AppShell { root_layouts: survey.find(routes, LAYOUT).into_iter().collect(), ..AppShell::default() };
    Some(PagePlacement { layouts, shell: survey.find_or_add_shell(project_folder(routes), shell) })
}

/// The folder whose layout comes next around `+page@group` or `+layout@group`. After a bare `@` it is the outermost.
fn reset_folder<'p>(file: &'p Path, routes: &'p Path) -> Option<&'p Path> {
    let (_, name) = stem(file).split_once('@')?;
    Some(file.ancestors().find(|folder| is_named(folder, name)).unwrap_or(routes))
}

fn layout_in(survey: &Survey<'_>, folder: &Path, routes: &Path) -> Option<AppFileId> {
    let above = folder
        .ancestors()
        .take_while(|above| above.starts_with(routes))
        .filter_map(|above| above.file_name()?.to_str());
    let mut resetting =
        [""].into_iter().chain(above).filter_map(|name| survey.find(folder, &format!("{LAYOUT}@{name}")));
    resetting.next().or_else(|| survey.find(folder, LAYOUT))
}
