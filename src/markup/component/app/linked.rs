//! A project's components, linked as far as the files that are being checked need it.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::files::AppFiles;
use super::frameworks;
use super::global_styles::has_own_global_styles;
use super::importers::{Importers, Users};
use super::model::{AppFileId, Library, RegisteredComponent, Target};
use super::registry::{self, RegisteredTags};
use super::survey::FoundApps;
use crate::source::{Error, FileId, Place};

/// The components of a project. In a monorepo, that may be several applications, each with its shell.
pub(crate) struct App<'l> {
    pub(in crate::markup::component) files: AppFiles<'l>,
    pub(in crate::markup::component) found: FoundApps,
    /// The files that are being checked, with the classes and the templates that belong to them.
    pub(in crate::markup::component) wanted: FxHashSet<AppFileId>,
    /// The texts of those files.
    pub(in crate::markup::component) wanted_sources: FxHashSet<FileId>,
    /// The wanted files, and all that use one of them, directly or through others.
    pub(in crate::markup::component) relevant: FxHashSet<AppFileId>,
    /// The files that have styles which reach beyond their own elements, and all that lead to one of them.
    pub(super) leading_to_global_styles: FxHashSet<AppFileId>,
    /// Complete for the files of the two sets above.
    pub(super) users: Users,
    registered_tags: RegisteredTags,
    /// Whether `relevant` has been cut down to a sample. See `sample.rs`.
    pub(in crate::markup::component) is_sample: bool,
}

impl<'l> App<'l> {
    /// `paths` are the project's scripts, components and HTML shells. The `wanted` files need not be among them.
    pub(crate) fn new(library: &'l dyn Library, paths: Vec<Arc<Path>>, wanted: &[&Path]) -> Self {
        let files = AppFiles::new(library, paths);
        let mut wanted: FxHashSet<_> = wanted.iter().filter_map(|path| files.id_of(path)).collect();

        let class_files = registry::class_files(&files);
        let templates = registry::templates(&files, &class_files);
        let registered_tags = registry::registered_tags(&files, &class_files, &templates);
        let mut users = Users::default();
        for (&user, tags) in &registered_tags {
            for component in tags.values() {
                users.add(component.file, user);
            }
        }
        for one in &templates {
            users.add(one.template, one.class_file);
            if wanted.contains(&one.template) || wanted.contains(&one.class_file) {
                wanted.extend([one.template, one.class_file]);
            }
        }

        let mut importers = Importers::new(&files, users);
        let relevant = importers.leading_to(wanted.iter().copied());
        let leading_to_global_styles = importers.leading_to(has_own_global_styles(&files).into_iter());
        let users = importers.finish();
        let found = frameworks::find_apps(&files, &templates.iter().map(|one| one.template).collect());
        let wanted_sources = wanted.iter().map(|&file| files[file].module.source.id).collect();
        Self {
            files,
            found,
            wanted,
            wanted_sources,
            relevant,
            leading_to_global_styles,
            users,
            registered_tags,
            is_sample: false,
        }
    }

    /// The components behind the tags that a file uses without importing them, if there are any.
    pub(crate) fn registered_tags(&self, file: AppFileId) -> Option<&FxHashMap<SmolStr, RegisteredComponent>> {
        self.registered_tags.get(&file)
    }

    /// The imports in the wanted files that lead to a file which cannot be read.
    pub(crate) fn unreadable_imports(&self) -> Vec<(Place, &Error)> {
        let mut found = Vec::new();
        for &file in &self.wanted {
            for (id, request) in self.files[file].lowered().requests.entries() {
                if let Target::Unreadable(error) = self.files.target(file, id) {
                    found.push((self.files.place(file, request.at), error));
                }
            }
        }
        found
    }
}
