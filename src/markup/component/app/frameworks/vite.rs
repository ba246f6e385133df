//! The conventions of Vite, and of other bundlers that mount an application in an HTML file.
//! Source: vite.dev/guide, "index.html and Project Root".
//!
//! Vite's document names its entry in a `<script>`. Create React App, Vue CLI and Angular add that tag when they
//! build, and take the entry from `src/main` or `src/index`.

use std::path::Path;

use crate::markup::component::app::model::{AppFileId, AppShell, EntryPoint, RootKind, ShellId};
use crate::markup::component::app::survey::{Survey, is_named, stem};
use crate::markup::component::lowered::RequestKind;

/// The names of an entry in `src`, the likelier first.
const ENTRY_NAMES: [&str; 2] = ["main", "index"];

/// Adds a shell and its entries, if an HTML file in `folder` has an entry that leads to markup.
pub(super) fn add_shell<'a>(survey: &mut Survey<'a>, document: AppFileId, folder: &'a Path) -> Option<ShellId> {
    let file = survey.file(document);
    let is_in_subfolder = is_named(folder, "public") || is_named(folder, "src");
    let project = if is_in_subfolder { folder.parent().unwrap_or(folder) } else { folder };

    let mut entries = named_entries(survey, document);
    // An `index.html` may also be the template of an Angular component.
    if entries.is_empty() && stem(&file.path) == "index" && !survey.templates.contains(&document) {
        entries.extend(usual_entry(survey, project));
    }
    if entries.is_empty() {
        return None;
    }
    let shell = AppShell { document: Some(document), entries: entries.clone(), ..AppShell::default() };
    let shell = survey.add_shell(project, shell);
    survey.entry_points.extend(entries.into_iter().map(|file| EntryPoint { file, kind: RootKind::Entry, shell }));
    Some(shell)
}

/// The scripts that a document loads, and that lead to markup.
fn named_entries(survey: &Survey<'_>, document: AppFileId) -> Vec<AppFileId> {
    let scripts =
        survey.file(document).lowered().requests.entries().filter(|(_, request)| request.kind == RequestKind::Entry);
    let files = scripts.filter_map(|(request, _)| survey.files.target(document, request).file());
    files.filter(|&entry| leads_to_markup(survey, entry)).collect()
}

fn usual_entry(survey: &Survey<'_>, project: &Path) -> Option<AppFileId> {
    let source_folder = project.join("src");
    ENTRY_NAMES.iter().filter_map(|name| survey.find(&source_folder, name)).find(|&entry| {
        // A library's `src/index` only exports.
        let file = survey.file(entry);
        let starts_app = stem(&file.path) == "main" || !file.lowered().mounts.is_empty();
        starts_app && leads_to_markup(survey, entry)
    })
}

fn leads_to_markup(survey: &Survey<'_>, entry: AppFileId) -> bool {
    survey.files.find_loaded(entry, |file| file.module.has_markup()).is_some()
}
