//! Which file uses which: through imports, through `export *`, and through tags that need no import.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::frameworks::nuxt::auto_import_names;
use super::model::{App, AppFile, AppFileId, RegisteredComponent};
use crate::markup::component::ir::ExprKind;
use crate::markup::component::lower::FileKind;
use crate::markup::component::lowered::UnitKind;
use crate::markup::component::names::pascal_case;
use crate::markup::component::table::Table;

/// The components that each tag can mean without an import. Several apps of a monorepo may use one tag.
type Registry = FxHashMap<SmolStr, Vec<RegisteredComponent>>;

impl App {
    /// Completes each file's `uses`, `users` and `registered_tags`, and orders the files.
    pub(super) fn connect(&mut self) {
        let registry = self.registry();
        for id in self.files.ids() {
            let tags = self.registered_tags(&self.files[id], &registry);
            self.files[id].uses.extend(tags.iter().map(|(_, component)| component.file));
            self.files[id].registered_tags = tags.into_iter().collect();
            for used in self.files[id].uses.clone() {
                self.files[used].users.push(id);
            }
        }
        let all: Vec<AppFileId> = self.files.ids().collect();
        self.order = self.in_import_order(&all);
        for (position, &file) in self.order.iter().enumerate() {
            self.files[file].position = position;
        }
    }

    fn registry(&self) -> Registry {
        let mut registry = Registry::default();
        let mut short_names = Vec::new();
        for (id, file) in self.files.entries() {
            let lowered = file.lowered();
            let is_vue_component = file.module.kind == FileKind::Vue && lowered.template.is_some();
            if is_vue_component && let Some(names) = auto_import_names(&file.path) {
                let component = RegisteredComponent { file: id, class: None };
                registry.entry(names.lazy).or_default().push(component);
                registry.entry(names.full).or_default().push(component);
                short_names.push((names.short, component));
            }
            for (unit_id, unit) in lowered.units.entries() {
                let UnitKind::Definition(value) = &unit.kind else { continue };
                let ExprKind::Class(class) = &value.kind else { continue };
                let defined = lowered.custom_elements.iter().filter(|element| element.class_name == unit.name);
                for tag in class.selectors.iter().chain(defined.map(|element| &element.tag)) {
                    let component = RegisteredComponent { file: id, class: Some(unit_id) };
                    registry.entry(tag.clone()).or_default().push(component);
                }
            }
        }
        // A short name counts only where no component has it as its full name.
        for (name, component) in short_names {
            registry.entry(name).or_insert_with(|| vec![component]);
        }
        registry
    }

    /// The tags of a file that mean a component from the registry, sorted.
    fn registered_tags(&self, file: &AppFile, registry: &Registry) -> Vec<(SmolStr, RegisteredComponent)> {
        let shared_folders = |component: &RegisteredComponent| {
            let parts = self.files[component.file].path.iter().zip(file.path.iter());
            parts.take_while(|(one, other)| one == other).count()
        };
        let mut tags = Vec::new();
        for tag in &file.lowered().tags {
            let candidates = candidates_for(tag, file, registry);
            if let Some(&nearest) = candidates.iter().min_by_key(|component| Reverse(shared_folders(component))) {
                tags.push((tag.clone(), nearest));
            }
        }
        tags.sort_by(|one, other| one.0.cmp(&other.0));
        tags
    }

    /// Some files and all that they use, in the order in which they would run.
    pub(super) fn in_import_order(&self, starts: &[AppFileId]) -> Vec<AppFileId> {
        enum Step {
            Enter(AppFileId),
            Finish(AppFileId),
        }
        let mut order = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending: Vec<Step> = starts.iter().rev().copied().map(Step::Enter).collect();
        while let Some(step) = pending.pop() {
            match step {
                Step::Finish(file) => order.push(file),
                Step::Enter(file) => {
                    if seen.insert(file) {
                        pending.push(Step::Finish(file));
                        pending.extend(self.files[file].uses.iter().rev().copied().map(Step::Enter));
                    }
                }
            }
        }
        order
    }

    /// For each file, whether it passes a test, or uses one that does, directly or through others.
    pub(super) fn leading_to(&self, test: impl Fn(&AppFile) -> bool) -> Table<AppFileId, bool> {
        let mut leads = self.files.map(|_| false);
        let mut pending: Vec<AppFileId> = self.files.ids().filter(|&file| test(&self.files[file])).collect();
        while let Some(file) = pending.pop() {
            if !leads[file] {
                leads[file] = true;
                pending.extend_from_slice(&self.files[file].users);
            }
        }
        leads
    }

    /// The file that has a name which `file` passes on with `export *`.
    pub(crate) fn star_export(&self, file: AppFileId, name: &str) -> Option<AppFileId> {
        if name == "default" {
            return None;
        }
        self.files[file].star_exports.get_or_init(|| self.gather_star_exports(file)).get(name).copied()
    }

    fn gather_star_exports(&self, start: AppFileId) -> FxHashMap<SmolStr, AppFileId> {
        let mut owners = FxHashMap::default();
        let mut seen = FxHashSet::from_iter([start]);
        let mut pending = vec![start];
        while let Some(id) = pending.pop() {
            let file = &self.files[id];
            let lowered = file.lowered();
            if id != start {
                for name in lowered.exports.keys().chain(lowered.types.keys()) {
                    owners.entry(name.clone()).or_insert(id);
                }
            }
            for &request in &lowered.star_exports {
                if let Some(other) = file.targets[request].file()
                    && seen.insert(other)
                {
                    pending.push(other);
                }
            }
        }
        owners
    }
}

/// The components that a tag in a file can mean.
fn candidates_for<'r>(tag: &str, file: &AppFile, registry: &'r Registry) -> &'r [RegisteredComponent] {
    if file.module.kind == FileKind::Vue {
        let name = pascal_case(tag);
        if !file.lowered().imports.contains_key(name.as_str())
            && let Some(components) = registry.get(name.as_str())
        {
            return components;
        }
    }
    // A custom element's name has a dash, and Angular's attribute selectors are in brackets.
    match registry.get(tag) {
        Some(components) if tag.contains(['-', '[']) => components,
        _ => &[],
    }
}
