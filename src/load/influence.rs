//! The ways in which changed files can bear on the other files of their project.
//!
//! This errs on the side of yes, as checking one file too many costs only time. A changed component reaches no file
//! that merely shows it: its own check finds its callers, and judges all that it passes on or is handed.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::references::words_with;
use crate::cascade::{Longhands, StyleRule};
use crate::markup::component::Module;
use crate::project::File;
use crate::source::{Language, is_css_module};

/// The ways in which a set of changed files can bear on the other files of a project.
#[derive(Default)]
pub(super) struct Influence {
    /// The words by which an import would name one of them, unless it is a script that is known by its exports.
    names: FxHashSet<String>,
    /// The same for those scripts, which a page or a stylesheet may load.
    script_names: FxHashSet<String>,
    /// What those scripts export, other than components.
    values: FxHashSet<String>,
    /// The names of those whose default export is such a value.
    values_by_file: FxHashSet<String>,
    /// The custom properties that they set for the whole page.
    pub variables: FxHashSet<String>,
    has_page_colors: bool,
    /// Whether one of them is a stylesheet that is no CSS module, and so may style any element.
    pub has_styles: bool,
    has_tailwind_config: bool,
    has_tailwind_entry: bool,
    /// Whether one of them sets up the build, and so may change any import or class.
    has_build_config: bool,
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The words by which an import may name a file. It may leave out the extension and the underscore,
/// or name only the folder.
pub(super) fn import_names(path: &Path) -> Vec<String> {
    let name = file_name(path);
    let stem = name.trim_start_matches(['_', '.']).split('.').next().unwrap_or_default();
    let mut names = match Language::of(path) {
        // Scripts name their data in full, or list its folder.
        None if name.ends_with(".json") => vec![stem.to_owned(), file_name(path.parent().unwrap_or(path))],
        None => vec![name.clone()],
        Some(_) if stem == "index" => vec![stem.to_owned(), file_name(path.parent().unwrap_or(path))],
        Some(_) => vec![stem.to_owned()],
    };
    names.retain(|name| !name.is_empty());
    names
}

fn is_tailwind_config(file: &File) -> bool {
    let name = file_name(&file.source.path);
    (name.starts_with("tailwind.") && !file.source.language.is_stylesheet()) || name.starts_with("postcss.config.")
}

fn is_build_config(file: &File) -> bool {
    let name = file_name(&file.source.path);
    ["uno.config.", "unocss.config.", "vite.config.", "angular.json"].iter().any(|start| name.starts_with(start))
}

fn has_any(text: &str, names: &FxHashSet<String>) -> bool {
    names.iter().any(|name| text.contains(name) || (name.contains(' ') && text.contains(&name.replace(' ', "%20"))))
}

impl Influence {
    pub(super) fn add(&mut self, file: &File, is_deleted: bool) {
        let source = &file.source;
        // The pages that include a page are checked through it, as long as it is there.
        if source.language.is_page() && !is_deleted {
            return;
        }
        let is_local = is_css_module(&source.path) && !source.text().contains(":global");
        match file.module() {
            Some(module) if source.language.is_component() && !is_deleted => self.add_script(&source.path, module),
            // Scripts name a module in full, and Sass may leave out the extension.
            _ if is_local => self.names.extend(source.path.file_stem().map(|stem| stem.to_string_lossy().into_owned())),
            _ => self.names.extend(import_names(&source.path)),
        }
        self.has_styles |= (source.language.is_stylesheet() || source.language == Language::Tokens) && !is_local;
        self.has_build_config |= is_build_config(file);
        self.has_tailwind_config |= is_tailwind_config(file);
        self.has_tailwind_entry |= source.language.is_stylesheet() && file.tailwind_use().is_entry;
        if source.language.is_preprocessed() {
            self.has_page_colors |= [":root", "body"].iter().any(|page| source.text().contains(page));
        }
        for rule in file.sheets().iter().flat_map(|sheet| &sheet.page_rules) {
            let names = rule.variables.iter().filter_map(|declared| declared.name.as_deref());
            self.variables.extend(names.map(str::to_owned));
            self.has_page_colors |= rule.sets.meets(Longhands::PAINT | Longhands::SIZE);
        }
    }

    fn add_script(&mut self, path: &Path, module: &Module) {
        self.values.extend(module.exported_values().map(str::to_owned));
        if module.has_default_value() {
            self.values_by_file.extend(import_names(path));
        }
        self.script_names.extend(import_names(path));
    }

    fn is_named_in(&self, text: &str) -> bool {
        has_any(text, &self.names)
    }

    pub(super) fn reaches(&self, file: &File) -> bool {
        let language = file.source.language;
        if self.has_build_config && !file.has_nothing_to_check() {
            return true;
        }
        if language.is_page() {
            self.reaches_page(file)
        } else if language.is_component() {
            self.reaches_component(file)
        } else {
            self.reaches_stylesheet(file)
        }
    }

    fn reaches_page(&self, page: &File) -> bool {
        // A template or a fragment may be given any stylesheet of the project, by a guess.
        let may_be_restyled = self.has_tailwind_entry || (self.has_styles && page.may_be_included());
        may_be_restyled || self.is_named_in(page.source.text()) || self.is_script_of(page)
    }

    fn reaches_component(&self, component: &File) -> bool {
        let restyles = self.has_styles || self.has_page_colors || !self.variables.is_empty();
        if (restyles && !component.has_nothing_to_check()) || self.is_named_in(component.source.text()) {
            return true;
        }
        let Some(module) = component.module() else { return false };
        let has_default_value = |name: &str| self.values_by_file.contains(name.split('.').next().unwrap_or(name));
        module.imported_file_names().any(has_default_value) || self.values.iter().any(|name| module.may_import(name))
    }

    /// Whether a page loads one of the scripts, which may import its stylesheets.
    fn is_script_of(&self, page: &File) -> bool {
        let loads = |name: &String| {
            words_with(page.source.text(), name)
                .any(|word| Language::of(Path::new(word.text)).is_some_and(Language::is_component))
        };
        self.script_names.iter().any(loads)
    }

    fn reaches_stylesheet(&self, file: &File) -> bool {
        let text = file.source.text();
        let changes_tailwind = self.has_tailwind_config || self.has_tailwind_entry;
        if self.has_page_colors || (changes_tailwind && file.tailwind_use().any()) {
            return true;
        }
        let is_compiled = file.source.language.is_preprocessed();
        if is_compiled && self.variables.iter().any(|name| text.contains(name)) {
            return true;
        }
        // These name files in other ways than by the `@import` of plain CSS, which is parsed below.
        let names_files = is_compiled
            || file.has_values()
            || ["composes", "@config", "@plugin", "@reference"].iter().any(|word| text.contains(word));
        if names_files && self.is_named_in(text) {
            return true;
        }
        if ["@config", "@plugin"].iter().any(|word| text.contains(word)) && has_any(text, &self.script_names) {
            return true;
        }
        file.sheets().iter().any(|sheet| {
            sheet.imports.iter().any(|import| self.is_named_in(&import.url))
                || sheet.rules.iter().any(|rule| self.has_variable_used_by(rule))
        })
    }

    fn has_variable_used_by(&self, rule: &StyleRule) -> bool {
        let declarations = rule.declarations.iter().chain(&rule.variables);
        declarations.flat_map(|declared| declared.references(&rule.source)).any(|name| self.variables.contains(name))
    }
}
