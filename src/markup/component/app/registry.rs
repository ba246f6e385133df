//! The components that a tag can mean without an import: Vue's and Nuxt's by their paths, and Angular's and custom
//! elements by their selectors.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::files::AppFiles;
use super::frameworks::nuxt::auto_import_names;
use super::model::{AppFile, AppFileId, RegisteredComponent};
use crate::markup::component::ir::ExprKind;
use crate::markup::component::lower::FileKind;
use crate::markup::component::lowered::{RequestKind, UnitKind};
use crate::markup::component::names::pascal_case;

/// A file that defines a tag by a class has one of these.
const SIGNS_OF_CLASS: [&str; 3] = ["@Component", "@Directive", "customElement"];

/// The components that each tag can mean. Several apps of a monorepo may use one tag.
type Registry = FxHashMap<SmolStr, Vec<RegisteredComponent>>;

/// For each file that has any, the components behind the tags that it uses without importing them.
pub(super) type RegisteredTags = FxHashMap<AppFileId, FxHashMap<SmolStr, RegisteredComponent>>;

/// An Angular component and the file with its markup.
pub(super) struct TemplateUse {
    pub class_file: AppFileId,
    pub template: AppFileId,
}

/// The files that may define a tag by a class, parsed.
pub(super) fn class_files(files: &AppFiles<'_>) -> Vec<AppFileId> {
    let defines_tag = |&id: &AppFileId| {
        let file = &files[id];
        file.module.may_hold_markup
            && SIGNS_OF_CLASS.iter().any(|sign| file.text().contains(sign))
            && file.module.has_markup()
    };
    files.listed().collect::<Vec<_>>().into_par_iter().filter(defines_tag).collect()
}

pub(super) fn templates(files: &AppFiles<'_>, class_files: &[AppFileId]) -> Vec<TemplateUse> {
    let mut found = Vec::new();
    for &class_file in class_files {
        for (id, request) in files[class_file].lowered().requests.entries() {
            if request.kind == RequestKind::Template
                && let Some(template) = files.target(class_file, id).file()
            {
                found.push(TemplateUse { class_file, template });
            }
        }
    }
    found
}

/// This parses every file that could use such a tag, which is none in a project that defines none.
pub(super) fn registered_tags(
    files: &AppFiles<'_>,
    class_files: &[AppFileId],
    templates: &[TemplateUse],
) -> RegisteredTags {
    let mut registry = Registry::default();
    add_classes(files, class_files, &mut registry);
    let has_classes = !registry.is_empty();
    add_vue_files(files, &mut registry);
    if registry.is_empty() {
        return RegisteredTags::default();
    }
    let may_use_tags = |&id: &AppFileId| {
        let module = &files[id].module;
        module.kind == FileKind::Vue || (has_classes && (module.may_hold_markup || module.kind == FileKind::Html))
    };
    let users: Vec<_> = files.listed().chain(templates.iter().map(|one| one.template)).filter(may_use_tags).collect();
    let tags = users.into_par_iter().map(|id| (id, tags_of(files, &files[id], &registry)));
    tags.filter(|(_, tags)| !tags.is_empty()).collect()
}

fn add_classes(files: &AppFiles<'_>, class_files: &[AppFileId], registry: &mut Registry) {
    for &file in class_files {
        let lowered = files[file].lowered();
        for (unit_id, unit) in lowered.units.entries() {
            let UnitKind::Definition(value) = &unit.kind else { continue };
            let ExprKind::Class(class) = &value.kind else { continue };
            let defined = lowered.custom_elements.iter().filter(|element| element.class_name == unit.name);
            for tag in class.selectors.iter().chain(defined.map(|element| &element.tag)) {
                registry.entry(tag.clone()).or_default().push(RegisteredComponent { file, class: Some(unit_id) });
            }
        }
    }
}

fn add_vue_files(files: &AppFiles<'_>, registry: &mut Registry) {
    let mut short_names = Vec::new();
    for file in files.listed().filter(|&file| files[file].module.kind == FileKind::Vue) {
        let Some(names) = auto_import_names(&files[file].path) else { continue };
        let component = RegisteredComponent { file, class: None };
        registry.entry(names.lazy).or_default().push(component);
        registry.entry(names.full).or_default().push(component);
        short_names.push((names.short, component));
    }
    // A short name counts only where no component has it as its full name.
    for (name, component) in short_names {
        registry.entry(name).or_insert_with(|| vec![component]);
    }
}

/// Of several components with one tag, a file gets the one in the nearest folder.
fn tags_of(files: &AppFiles<'_>, file: &AppFile, registry: &Registry) -> FxHashMap<SmolStr, RegisteredComponent> {
    let shared_folders = |component: &RegisteredComponent| {
        let parts = files[component.file].path.iter().zip(file.path.iter());
        parts.take_while(|(one, other)| one == other).count()
    };
    let mut tags = FxHashMap::default();
    for tag in &file.lowered().tags {
        let candidates = candidates_for(tag, file, registry);
        if let Some(&nearest) = candidates.iter().min_by_key(|component| Reverse(shared_folders(component))) {
            tags.insert(tag.clone(), nearest);
        }
    }
    tags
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
