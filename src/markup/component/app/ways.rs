//! Which variables can show the markup of some files, found by going up from those files through their importers.
//!
//! Imports alone tell too little. A store that opens a dialog is imported by most of an application, and a barrel by
//! all of it. So a file passes the search on only with those exports whose values can be made of what it has imported.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::files::AppFiles;
use super::importers::Importers;
use super::model::AppFileId;
use crate::markup::component::ingredients::Ingredients;
use crate::markup::component::ir::{RequestId, Stmt};
use crate::markup::component::lowered::{LoweredFile, Request, RequestKind};
use crate::markup::component::visit::Visitor;

/// What in one file can lead to the goal.
#[derive(PartialEq)]
enum Part {
    All,
    Some {
        /// Its imports and its top-level variables that can.
        variables: FxHashSet<SmolStr>,
        /// The names under which it exports any of those, or passes on another file's with `export *`.
        exports: FxHashSet<SmolStr>,
    },
}

/// The ways to some files, which are the goal.
#[derive(Default)]
pub(crate) struct Ways {
    /// An entry for each file that loads anything which leads there, even if only an event handler uses it.
    parts: FxHashMap<AppFileId, Part>,
}

impl Ways {
    /// Adds files to the goal, and follows them up.
    pub(super) fn add(&mut self, files: &AppFiles<'_>, importers: &mut Importers<'_>, goal: Vec<AppFileId>) {
        let mut changed = goal;
        self.parts.extend(changed.iter().map(|&file| (file, Part::All)));
        while !changed.is_empty() {
            importers.resolve_mentions_of(&changed);
            let mut users: Vec<_> = changed.iter().flat_map(|&file| importers.users_of(file)).copied().collect();
            users.retain(|&user| !self.has_all_of(user));
            users.sort_unstable();
            users.dedup();

            let part_of = |&user: &AppFileId| {
                let shows_without_import =
                    importers.used_without_import(user).iter().any(|&used| self.has_exports(used));
                if shows_without_import { Some(Part::All) } else { self.part_of(files, importers, user) }
            };
            let parts: Vec<_> = users.par_iter().map(part_of).collect();
            changed.clear();
            for (user, part) in users.into_iter().zip(parts) {
                let Some(part) = part.filter(|part| self.parts.get(&user) != Some(part)) else { continue };
                self.parts.insert(user, part);
                if self.has_exports(user) {
                    changed.push(user);
                }
            }
        }
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = AppFileId> {
        self.parts.keys().copied()
    }

    pub(crate) fn has_file(&self, file: AppFileId) -> bool {
        self.parts.contains_key(&file)
    }

    /// Whether any code of a file may lead to the goal.
    pub(crate) fn has_all_of(&self, file: AppFileId) -> bool {
        matches!(self.parts.get(&file), Some(Part::All))
    }

    /// Whether an import or a top-level variable of a file leads to the goal.
    pub(crate) fn has_variable(&self, file: AppFileId, name: &str) -> bool {
        match self.parts.get(&file) {
            Some(Part::All) => true,
            Some(Part::Some { variables, .. }) => variables.contains(name),
            None => false,
        }
    }

    /// Whether anything that a file exports leads to the goal.
    pub(crate) fn has_exports(&self, file: AppFileId) -> bool {
        self.has_export(file, "*")
    }

    fn has_export(&self, file: AppFileId, name: &str) -> bool {
        match self.parts.get(&file) {
            Some(Part::All) => true,
            Some(Part::Some { exports, .. }) if name == "*" => !exports.is_empty(),
            Some(Part::Some { exports, .. }) => exports.contains(name),
            None => false,
        }
    }

    /// `None` if the file loads nothing that leads to the goal.
    fn part_of(&self, files: &AppFiles<'_>, importers: &Importers<'_>, file: AppFileId) -> Option<Part> {
        let lowered = files[file].lowered();
        let leads = |request: RequestId, name: &str| {
            let Request { specifier, kind, .. } = &lowered.requests[request];
            *kind != RequestKind::Types
                && importers.may_lead_to_asked(specifier)
                && files.target(file, request).file().is_some_and(|used| self.has_export(used, name))
        };
        let imports = lowered.imports.iter().filter(|(_, import)| leads(import.request, &import.name));
        let mut variables: FxHashSet<_> = imports.map(|(local, _)| local.clone()).collect();
        let with_names: FxHashSet<_> = lowered.imports.values().map(|import| import.request).collect();
        let requests: Vec<_> =
            lowered.requests.ids().filter(|id| !with_names.contains(id) && leads(*id, "*")).collect();
        if variables.is_empty() && requests.is_empty() {
            return None;
        }
        // These are shown without any variable that holds them.
        if lowered.template.is_some() || !lowered.route_tables.is_empty() || !lowered.custom_elements.is_empty() {
            return Some(Part::All);
        }

        spread(lowered, &requests, &mut variables);
        let own = lowered.exports.iter().filter(|(_, local)| variables.contains(*local));
        let mut exports: FxHashSet<_> = own.map(|(name, _)| name.clone()).collect();
        for used in lowered.star_exports.iter().filter_map(|&request| files.target(file, request).file()) {
            match self.parts.get(&used) {
                Some(Part::All) => exports.extend(files.exported_names(used)),
                Some(Part::Some { exports: passed_on, .. }) => exports.extend(passed_on.iter().cloned()),
                None => {}
            }
        }
        Some(Part::Some { variables, exports })
    }
}

/// Adds the top-level variables of a file that can be made of the `variables` or the `requests`.
fn spread(file: &LoweredFile, requests: &[RequestId], variables: &mut FxHashSet<SmolStr>) {
    let with_ingredients = |statement| {
        let mut ingredients = Ingredients::default();
        ingredients.statement(statement);
        (statement, ingredients)
    };
    let mut pending: Vec<(&Stmt, Ingredients)> = file.statements.iter().map(with_ingredients).collect();
    loop {
        let count = pending.len();
        pending.retain(|(statement, ingredients)| {
            let names = || ingredients.accesses.iter().map(|access| &access.variable);
            let leads = names().any(|name| variables.contains(name))
                || ingredients.requests.iter().any(|request| requests.contains(request));
            match statement {
                _ if !leads => {}
                Stmt::Const(pattern, _) => pattern.add_names_to(variables),
                Stmt::Let(name, _) => variables.extend([name.clone()]),
                // It may put the value into any of them, as `Card.Title = Title` does.
                _ => variables.extend(names().cloned()),
            }
            !leads
        });
        if pending.len() == count {
            return;
        }
    }
}
