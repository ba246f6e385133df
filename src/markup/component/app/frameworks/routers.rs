//! Finds the routes of each application: the tables that its scripts give to a router, and TanStack Router's files.
//! Source for those: tanstack.com/router, "File-Based Routing".

use crate::markup::component::app::model::{AppFileId, AppShell, EntryPoint, FileRoute, RootKind};
use crate::markup::component::app::survey::{Survey, project_folder, stem};
use crate::markup::component::lower::FileKind;
use crate::markup::known::idioms::SIGNS_OF_ROUTE_TABLE;

/// A file with the id of its route, such as `/_signed-in/orders/$id`.
struct RouteFile<'t> {
    file: AppFileId,
    id: &'t str,
}

pub(super) fn add_routes(survey: &mut Survey<'_>) {
    let files = survey.files;
    let mut roots = Vec::new();
    let mut routes = Vec::new();
    for file in files.listed().filter(|&file| matches!(files[file].module.kind, FileKind::Script(_))) {
        let text = files[file].text();
        if !text.contains("Route") {
            continue;
        }
        if stem(&files[file].path) == "__root" {
            roots.push(file);
        } else if let Some(id) = route_id(text) {
            routes.push(RouteFile { file, id });
        } else if SIGNS_OF_ROUTE_TABLE.iter().any(|sign| text.contains(sign))
            && let Some(shell) = survey.shell_around(&files[file].path)
        {
            survey.shells[shell].route_tables.push(file);
        }
    }
    routes.sort_by_key(|route| route.id);
    for root in roots {
        add_file_routes(survey, root, &routes);
    }
}

/// The `/a` of `createFileRoute("/a")` and of `createLazyFileRoute("/a")`.
fn route_id(text: &str) -> Option<&str> {
    let (_, argument) = text.split_once("FileRoute(")?;
    argument.trim_start().strip_prefix(['"', '\''])?.split(['"', '\'']).next()
}

fn add_file_routes(survey: &mut Survey<'_>, root: AppFileId, routes: &[RouteFile<'_>]) {
    let Some(folder) = survey.file(root).path.parent() else { return };
    let mut tree = FileRoute { file: root, children: Vec::new() };
    let own: Vec<_> = routes.iter().filter(|route| survey.file(route.file).path.starts_with(folder)).collect();
    add_children(&mut tree, &own);
    let shell = survey.shell_around(folder).unwrap_or_else(|| {
        // TanStack Start has no document and no entry. Its root route renders the `<html>`.
        let shell = survey.add_shell(project_folder(folder), AppShell::default());
        survey.entry_points.push(EntryPoint { file: root, kind: RootKind::Entry, shell });
        shell
    });
    survey.shells[shell].file_routes.push(tree);
}

/// A route lies in the one with the longest id that its own id starts with. `routes` are sorted by their ids.
fn add_children(parent: &mut FileRoute, routes: &[&RouteFile<'_>]) {
    let lies_in = |inner: &RouteFile<'_>, outer: &RouteFile<'_>| {
        inner.id.strip_prefix(outer.id).is_some_and(|rest| rest.starts_with('/'))
    };
    for route in routes.iter().filter(|route| !routes.iter().any(|outer| lies_in(route, outer))) {
        let inside: Vec<_> = routes.iter().copied().filter(|inner| lies_in(inner, route)).collect();
        let mut child = FileRoute { file: route.file, children: Vec::new() };
        add_children(&mut child, &inside);
        parent.children.push(child);
    }
}
