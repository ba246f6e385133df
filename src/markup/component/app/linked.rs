//! A project's components, linked as far as the files that are being checked need it.

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::files::AppFiles;
use super::flows::{Flow, Flows, find_flows};
use super::frameworks;
use super::global_styles::has_own_global_styles;
use super::importers::{Importers, Users};
use super::model::{AppFileId, FileRoute, Library, RegisteredComponent, Target};
use super::registry::{self, RegisteredTags};
use super::survey::FoundApps;
use super::ways::Ways;
use crate::markup::known::idioms::SIGNS_OF_OUTLET;
use crate::source::{Error, FileId, Place};

/// The components of a project. In a monorepo, that may be several applications, each with its shell.
pub(crate) struct App<'l> {
    pub(in crate::markup::component) files: AppFiles<'l>,
    pub(in crate::markup::component) found: FoundApps,
    /// The files that are being checked, with the classes and the templates that belong to them.
    pub(in crate::markup::component) wanted: FxHashSet<AppFileId>,
    /// The texts of those files.
    pub(in crate::markup::component) wanted_sources: FxHashSet<FileId>,
    pub(in crate::markup::component) ways_to_wanted: Ways,
    /// The files on those ways.
    pub(in crate::markup::component) relevant: FxHashSet<AppFileId>,
    /// The files that have styles which reach beyond their own elements, and all that lead to one of them.
    pub(super) leading_to_global_styles: FxHashSet<AppFileId>,
    /// Complete for the files that pass on anything wanted, or lead to global styles.
    pub(super) users: Users,
    registered_tags: RegisteredTags,
    flows: Flows,
    /// To the files that may show a route.
    pub(in crate::markup::component) ways_to_outlets: Ways,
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
        let mut ways_to_wanted = Ways::default();
        ways_to_wanted.add(&files, &mut importers, wanted.iter().copied().collect());
        let flows = find_flows(&files, &mut importers, &mut ways_to_wanted);
        let relevant = ways_to_wanted.files().collect();
        let with_markup = files
            .listed()
            .filter(|&file| files[file].module.may_hold_markup)
            .chain(templates.iter().map(|one| one.template));
        let has_outlet = |&file: &AppFileId| SIGNS_OF_OUTLET.iter().any(|sign| files[file].text().contains(sign));
        let with_outlet: Vec<_> =
            with_markup.collect::<Vec<_>>().into_par_iter().with_min_len(64).filter(has_outlet).collect();
        let mut ways_to_outlets = Ways::default();
        ways_to_outlets.add(&files, &mut importers, with_outlet);
        let leading_to_global_styles = importers.leading_to(has_own_global_styles(&files).into_iter());
        let found = frameworks::find_apps(&files, &templates.iter().map(|one| one.template).collect());
        if found.shells.len() > 0 {
            // A library of a monorepo is shown in an application that uses it.
            importers
                .leading_to(ways_to_wanted.files().filter(|&file| found.shell_around(&files[file].path).is_none()));
        }
        let users = importers.finish();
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
            flows,
            ways_to_wanted,
            ways_to_outlets,
            is_sample: false,
        }
    }

    /// The components behind the tags that a file uses without importing them, if there are any.
    pub(crate) fn registered_tags(&self, file: AppFileId) -> Option<&FxHashMap<SmolStr, RegisteredComponent>> {
        self.registered_tags.get(&file)
    }

    /// The components that may be shown by the tag that starts at an offset of a file.
    pub(crate) fn flow_to(&self, file: AppFileId, start: u32) -> Option<&Flow> {
        let tag = self.files[file].lowered().field_tags.iter().find(|tag| tag.start == start)?;
        self.flows.get(&tag.key).filter(|flow| !flow.sources.is_empty())
    }

    /// Whether the file of a route, or of one inside it, leads to a wanted file.
    pub(crate) fn shows_relevant(&self, route: &FileRoute) -> bool {
        self.relevant.contains(&route.file) || route.children.iter().any(|child| self.shows_relevant(child))
    }

    /// The major version of a package that the nearest `package.json` around a file asks for.
    pub(crate) fn major_version(&self, package: &str, file: AppFileId) -> Option<u32> {
        let library = self.files.library;
        let manifest =
            self.files[file].path.ancestors().find_map(|folder| library.text_of(&folder.join("package.json")))?;
        let manifest: serde_json::Value = serde_json::from_str(&manifest).ok()?;
        manifest["dependencies"][package].as_str()?.trim_start_matches(['^', '~']).split('.').next()?.parse().ok()
    }

    /// The files that an Angular module imports for its routes.
    pub(crate) fn routing_modules_of(&self, module: AppFileId) -> Vec<AppFileId> {
        let requests = self.files[module].lowered().requests.entries();
        let routing = requests.filter(|(_, request)| request.specifier.contains("routing"));
        routing.filter_map(|(request, _)| self.files.target(module, request).file()).collect()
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
