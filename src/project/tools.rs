//! Whether a project's tools may be run, and how one is asked for facts.

use std::path::Path;
use std::sync::Arc;

use super::{Files, Project};
use crate::compile::{Job, Tools};
use crate::source::Source;

impl Project {
    /// `None` if the project's tools may not be run for the file at `path`.
    pub(crate) fn permitted_tools<'a>(&'a self, path: &'a Path, files: &'a Files) -> Option<Tools<'a>> {
        let is_trusted =
            self.trusted_folders.as_ref().is_none_or(|folders| folders.iter().any(|folder| path.starts_with(folder)));
        if self.settings.no_project_tools || !is_trusted {
            return None;
        }
        Some(Tools {
            runner: &files.runner,
            repository: self.package_search_top(path),
            less_javascript: self.settings.less_javascript,
        })
    }

    /// Gives `ask` a job for a tool that imports no stylesheets.
    pub(crate) fn ask_tool<T>(&self, source: &Arc<Source>, files: &Files, ask: impl FnOnce(Job<'_>) -> T) -> T {
        ask(Job {
            source,
            load: &|_, _| None,
            open: &|path| Some(files.get_for_search(path)?.source.clone()),
            system: &*self.system,
            sass: &files.sass,
            tools: self.permitted_tools(&source.path, files),
        })
    }
}
