//! Where the npm packages of a file are looked for.

use std::path::Path;

use super::Project;
use crate::source::owning_repository;

impl Project {
    /// The nearest folder above a file that has a `package.json`, within its repository.
    pub(crate) fn package_of<'p>(&self, path: &'p Path) -> Option<&'p Path> {
        self.package_search_folders(path).find(|above| self.system.is_file(&above.join("package.json")))
    }

    /// The Git root above which no package is looked for. A settings file may lie above it.
    pub(crate) fn package_search_top<'p>(&self, path: &'p Path) -> Option<&'p Path> {
        match &self.repository {
            Some(root) => path.ancestors().find(|above| above == root),
            None => owning_repository(&*self.system, path.parent()?),
        }
    }

    /// The folders above a file, the nearest first. For a file in a repository they end at its root.
    pub(crate) fn package_search_folders<'p>(&self, path: &'p Path) -> impl Iterator<Item = &'p Path> {
        let top = self.package_search_top(path);
        path.ancestors().skip(1).take_while(move |above| top.is_none_or(|top| above.starts_with(top)))
    }
}
