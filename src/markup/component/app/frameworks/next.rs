//! The conventions of Next's two routers. Source: nextjs.org/docs, "Project structure".

use std::path::Path;

use crate::markup::component::app::model::{AppFile, AppFileId, AppShell};
use crate::markup::component::app::survey::{PagePlacement, Survey, is_named, project_folder, stem};

/// The files that the App Router shows inside the layouts of their folder.
const APP_ROUTER_PAGES: [&str; 4] = ["error", "loading", "not-found", "page"];
/// What wraps the pages in and below a folder of the App Router, outermost first.
const APP_ROUTER_LAYOUTS: [&str; 2] = ["layout", "template"];
/// What wraps every page of the Pages Router, outermost first.
const PAGES_ROUTER_LAYOUTS: [&str; 2] = ["_document", "_app"];

pub(super) fn page<'a>(survey: &mut Survey<'a>, file: &'a AppFile) -> Option<PagePlacement> {
    app_router_page(survey, &file.path).or_else(|| pages_router_page(survey, &file.path))
}

/// `app/**/page`, in the layouts from `app` down. One of those must hold the `<html>`.
fn app_router_page<'a>(survey: &mut Survey<'a>, path: &'a Path) -> Option<PagePlacement> {
    if !APP_ROUTER_PAGES.contains(&stem(path)) {
        return None;
    }
    // A route may be called `app` too, so the outermost such folder is the router's.
    let top = path.ancestors().filter(|folder| is_named(folder, "app")).last()?;
    let layouts = survey.layouts(top, path, &APP_ROUTER_LAYOUTS);
    let has_document = |file: &AppFile| file.text().contains("<html");
    let own = layouts.iter().copied().find(|&layout| has_document(survey.file(layout)));
    // A layout may leave the `<html>` to a component.
    let root_layout =
        own.or_else(|| layouts.iter().copied().find(|&layout| survey.files.imports_any(layout, has_document)))?;
    let shell = AppShell { root_layouts: vec![root_layout], ..AppShell::default() };
    Some(PagePlacement { layouts, shell: survey.find_or_add_shell(project_folder(top), shell) })
}

/// `pages/**`, if that folder has an `_app`. Without one, `pages` is just a name that many projects use.
fn pages_router_page<'a>(survey: &mut Survey<'a>, path: &'a Path) -> Option<PagePlacement> {
    if stem(path).starts_with('_') {
        return None;
    }
    let top = path.ancestors().find(|folder| is_named(folder, "pages") && survey.find(folder, "_app").is_some())?;
    let layouts: Vec<AppFileId> = PAGES_ROUTER_LAYOUTS.iter().filter_map(|name| survey.find(top, name)).collect();
    let shell = AppShell { root_layouts: layouts.clone(), ..AppShell::default() };
    Some(PagePlacement { layouts, shell: survey.find_or_add_shell(project_folder(top), shell) })
}
