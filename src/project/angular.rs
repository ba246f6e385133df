//! The load paths that an Angular workspace gives Sass and Less.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{Files, Project};

impl Project {
    /// The `includePaths` of the Angular projects that hold a file, or of all if none does, as for a shared folder.
    pub(super) fn angular_load_paths(&self, path: &Path, files: &Files) -> Vec<PathBuf> {
        let Some(folder) = self.package_search_folders(path).find(|above| files.exists(&above.join("angular.json")))
        else {
            return Vec::new();
        };
        let Some(file) = files.get_for_search(&folder.join("angular.json")) else { return Vec::new() };
        // A broken file gives no paths, and the import is then reported as not found.
        let workspace: Value = serde_json::from_str(file.source.text()).unwrap_or_default();
        let mut projects: Vec<&Value> =
            workspace["projects"].as_object().into_iter().flat_map(|all| all.values()).collect();
        let holds_file =
            |project: &&Value| project["root"].as_str().is_some_and(|root| path.starts_with(folder.join(root)));
        if projects.iter().any(holds_file) {
            projects.retain(holds_file);
        }

        let mut load_paths = Vec::new();
        for project in projects {
            let targets = project.get("architect").unwrap_or(&project["targets"]);
            let listed = targets["build"]["options"]["stylePreprocessorOptions"]["includePaths"].as_array();
            load_paths.extend(listed.into_iter().flatten().filter_map(Value::as_str).map(|name| folder.join(name)));
        }
        load_paths
    }
}
