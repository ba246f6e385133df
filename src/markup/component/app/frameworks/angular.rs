//! Angular's conventions. Source: angular.dev, "Workspace and project file structure".
//!
//! Its `src/index.html` and `src/main.ts` are found as Vite's are. What it adds is a root element such as
//! `<app-root>`, and the global stylesheets that `angular.json`, or the `project.json` of Nx, lists under `styles`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use crate::markup::component::app::model::{AppFile, EntryPoint, Library, RootKind, ShellId};
use crate::markup::component::app::survey::Survey;
use crate::source::absolute;

/// Whether an element is the one that the application takes over. The prefix of `app-root` is the project's choice.
pub(crate) fn is_root_tag(tag: &str) -> bool {
    tag.ends_with("-root")
}

/// Adds the stylesheets and the root module of an Angular application, if the document in `folder` is one's.
pub(super) fn complete_shell(survey: &mut Survey<'_>, shell: ShellId, document: &AppFile, folder: &Path) {
    if !document.lowered().tags.iter().any(|tag| is_root_tag(tag)) {
        return;
    }
    let (files, library) = (survey.files, survey.files.library);
    let usual = || ["styles.css", "styles.scss", "styles.sass", "styles.less"].map(|name| folder.join(name)).to_vec();
    let sheets = configured_sheets(library, folder).unwrap_or_else(usual);
    survey.shells[shell].sheets = sheets.into_iter().filter(|path| library.exists(path)).map(Arc::from).collect();

    // With `bootstrapModule`, it is a module that names the root component.
    for entry in
        survey.shells[shell].entries.clone().into_iter().filter(|&entry| files[entry].lowered().mounts.is_empty())
    {
        let mut imported =
            files[entry].lowered().requests.ids().filter_map(|request| files.target(entry, request).file());
        if let Some(file) = imported.find(|&file| !files[file].lowered().mounts.is_empty()) {
            survey.entry_points.retain(|one| one.file != entry);
            survey.entry_points.push(EntryPoint { file, kind: RootKind::Entry, shell });
        }
    }
}

/// The `styles` of the project whose sources are in a folder. `None` if no configuration has that project.
fn configured_sheets(library: &dyn Library, folder: &Path) -> Option<Vec<PathBuf>> {
    let read = |path: PathBuf| serde_json::from_str::<Value>(&library.text_of(&path)?).ok();
    let workspace = folder
        .ancestors()
        .find(|above| ["angular.json", "nx.json"].iter().any(|name| library.exists(&above.join(name))))?;
    let mut projects: Vec<Value> = folder.parent().and_then(|own| read(own.join("project.json"))).into_iter().collect();
    if let Some(Value::Object(listed)) = read(workspace.join("angular.json")).map(|mut all| all["projects"].take()) {
        listed.into_iter().for_each(|(_, project)| projects.push(project));
    }
    projects.iter().find_map(|project| {
        let options = &project.get("architect").or(project.get("targets"))?["build"]["options"];
        let entry = options["browser"].as_str().or(options["main"].as_str())?;
        if !workspace.join(entry).starts_with(folder) {
            return None;
        }
        let injected = options["styles"].as_array()?.iter().filter(|sheet| sheet["inject"] != false);
        let paths = injected.filter_map(|sheet| sheet.as_str().or(sheet["input"].as_str()));
        Some(paths.map(|path| absolute(&workspace.join(path))).collect())
    })
}
