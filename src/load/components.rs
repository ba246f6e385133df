//! A project's components as one app, and the pages that their renderings come to.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::class_names::ClassNames;
use super::compilers::css_if_it_compiles;
use super::context::LoadContext;
use super::page::{ComponentTrees, Page, PageKind};
use crate::compile;
use crate::markup::DescribedComponent;
use crate::markup::component::{self, App, Inventory, Library, Module};
use crate::markup::composed::{Composed, compose};
use crate::markup::fragment::Rendering;
use crate::project::{Cached, File, Files, Project, lock};
use crate::source::{Error, Language, Link, Place, absolute, read_optional_text};

/// Gives the renderer of components the files of a project.
pub(crate) struct Modules<'m> {
    pub project: &'m Project,
    pub files: &'m Files,
}

impl Library for Modules<'_> {
    fn resolve(&self, specifier: &str, from: &Path) -> Option<Arc<Path>> {
        self.project.resolve_script(specifier, from, self.files)
    }

    fn module(&self, path: &Path) -> Option<Arc<Module>> {
        // For an import that gives `None`, the renderer asks for the `read_error`, and reports that.
        self.files.get_for_search(path)?.module().cloned()
    }

    fn exists(&self, path: &Path) -> bool {
        self.files.exists(path)
    }

    fn package_name(&self, path: &Path) -> Option<SmolStr> {
        let names = self.project.derived::<PackageNames>();
        self.name_of_package_in(path.parent()?, &mut lock(&names.0))
    }

    fn locate(&self, address: &str, from: &Path) -> Option<Arc<Path>> {
        let Link::Local(path) = self.project.resolve_link(address, from.parent()?) else { return None };
        if !self.files.exists(&path) {
            return None;
        }
        Some(self.project.real_name(path, self.files).into())
    }

    fn read_error(&self, path: &Path) -> Option<Error> {
        self.files.get(path).err()
    }

    fn described_component(&self, specifier: Option<&str>, name: &str) -> Option<&DescribedComponent> {
        self.project.settings.components.iter().find(|described| described.describes(specifier, name))
    }

    fn text_of(&self, path: &Path) -> Option<String> {
        read_optional_text(self.files.watched(), path)
    }

    fn exported_value(&self, module: &Path, name: &str) -> Option<String> {
        let file = self.files.get_for_search(module)?;
        if !file.source.text().contains(":export") {
            return None;
        }
        let css = css_if_it_compiles(LoadContext { project: self.project, files: self.files }, &file)?;
        compile::exported_value(&css.source, name)
    }

    fn is_cancelled(&self) -> bool {
        self.files.cancellation.is_cancelled()
    }
}

/// Whether an app may be mounted in an HTML file.
fn may_be_shell(path: &Path, files: &Files) -> bool {
    path.file_stem().is_some_and(|stem| stem == "index" || stem == "app")
        || files.get_for_search(path).is_some_and(|file| file.source.text().contains("type=\"module\""))
}

/// The name of the package that each folder lies in.
#[derive(Default)]
struct PackageNames(Mutex<FxHashMap<OsString, Option<SmolStr>>>);

impl Modules<'_> {
    fn name_of_package_in(&self, folder: &Path, known: &mut FxHashMap<OsString, Option<SmolStr>>) -> Option<SmolStr> {
        if let Some(name) = known.get(folder.as_os_str()) {
            return name.clone();
        }
        let name = match read_optional_text(&*self.files.system, &folder.join("package.json")) {
            // No import resolves through a manifest that is broken.
            Some(text) => {
                serde_json::from_str::<serde_json::Value>(&text).unwrap_or_default()["name"].as_str().map(SmolStr::from)
            }
            None if self.project.root.as_deref() == Some(folder) => None,
            None => folder.parent().and_then(|parent| self.name_of_package_in(parent, known)),
        };
        known.insert(folder.into(), name.clone());
        name
    }

    /// The project's components, linked as far as the `wanted` files need. Tests are left out, unless they are wanted.
    pub(crate) fn app(&self, wanted: &[&Path]) -> App<'_> {
        let mut paths: Vec<Arc<Path>> = Vec::new();
        for (path, language) in self.project.members().iter() {
            let is_listed = language.is_component() || (*language == Language::Html && may_be_shell(path, self.files));
            if is_listed && !is_test(self.project, path) {
                paths.push(path.as_path().into());
            }
        }
        App::new(self, paths, wanted)
    }
}

/// Whether a script or a component is a test. The folders above the project have no say.
pub(crate) fn is_test(project: &Project, path: &Path) -> bool {
    let inside = project.root.as_deref().and_then(|root| path.strip_prefix(root).ok());
    component::is_test(inside.unwrap_or(path))
}

/// The files that the Angular components of a project name as their `templateUrl`.
#[derive(Default)]
struct ComponentTemplates(Cached<FxHashSet<PathBuf>>);

/// Whether an HTML file is the template of an Angular component.
pub(crate) fn is_component_template(project: &Project, file: &File, files: &Files) -> bool {
    let path = &file.source.path;
    let templates_of = |script: &Path| -> Vec<PathBuf> {
        let Some(module) = files.get_for_search(script).and_then(|file| file.module().cloned()) else {
            return Vec::new();
        };
        module.template_urls().iter().map(|url| absolute(&script.with_file_name(url))).collect()
    };
    let namesake = path.with_extension("ts");
    if files.exists(&namesake) && templates_of(&namesake).contains(path) {
        return true;
    }
    let all = project.derived::<ComponentTemplates>().0.get(|| {
        let members = project.members();
        let scripts = members.iter().filter(|(path, _)| path.extension().is_some_and(|extension| extension == "ts"));
        scripts.flat_map(|(script, _)| templates_of(script)).collect()
    });
    all.contains(path)
}

impl Page {
    /// The pages that components come to, if they all have one cascade. `root` is a file that one of them starts from.
    pub(crate) fn of_renderings(
        renderings: Vec<Rendering>,
        inventory: Inventory,
        root: &File,
        names: &ClassNames<'_>,
    ) -> Self {
        let start = Place::at(&root.source, 0);
        let Composed { source, document } =
            compose(&inventory.tags, &root.source.path, &start, &|classes| names.of(classes));
        let elements = inventory.tags.iter().enumerate().map(|(element, tag)| (tag.id, element)).collect();
        Self {
            kind: PageKind::Component,
            file: File::new(source),
            document,
            origins: inventory.sources.into_values().chain([root.source.clone()]).collect(),
            components: Some(ComponentTrees { renderings, elements }),
            running: None,
            notes: Vec::new(),
            is_fragment: false,
            further_sheets: Vec::new(),
            guesses_sheets: false,
        }
    }
}

/// The project's components that seem to import a file with one of some names, and that are not `known` yet.
pub(crate) fn importers_of(
    project: &Project,
    names: &FxHashSet<&str>,
    known: &FxHashSet<&Path>,
    files: &Files,
) -> Vec<Arc<File>> {
    let members = project.members();
    let others = members.par_iter().with_min_len(16).filter(|(path, language)| {
        language.is_component() && !known.contains(path.as_path()) && !is_test(project, path)
    });
    let imports_one = |file: &Arc<File>| {
        file.module().is_some_and(|module| module.imported_file_names().any(|name| names.contains(name)))
    };
    others.filter_map(|(path, _)| files.get_for_search(path)).filter(imports_one).collect()
}
