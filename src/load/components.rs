//! A project's components as one app, and the pages that their renderings come to.

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashSet, FxHasher};

use super::Page;
use super::class_names::ClassNames;
use super::pages::PageKind;
use crate::markup::component::{App, Library, Module};
use crate::markup::composed::{Composed, compose};
use crate::markup::rendering::{Rendering, Styles};
use crate::project::{Cached, File, Files, Project};
use crate::source::{Error, Language, Link, Place, absolute, is_css_module, is_in_node_modules};
use crate::tree::Document;

/// What this file keeps for a project until one of its files changes.
#[derive(Default)]
struct Cache {
    app: Cached<App>,
}

pub(crate) struct Modules<'m> {
    pub project: &'m Project,
    pub files: &'m Files,
}

impl Library for Modules<'_> {
    fn resolve(&self, specifier: &str, from: &Path) -> Option<Arc<Path>> {
        self.project.resolve_script(specifier, from, self.files)
    }

    fn module(&self, path: &Path) -> Option<Arc<Module>> {
        self.files.get(path).ok()?.module().cloned()
    }

    fn exists(&self, path: &Path) -> bool {
        self.files.exists(path)
    }

    fn locate(&self, address: &str, from: &Path) -> Option<Arc<Path>> {
        let Link::Local(path) = self.project.resolve_link(address, from.parent()?) else { return None };
        self.files.exists(&path).then(|| self.project.real_name(path, self.files).into())
    }

    fn read_error(&self, path: &Path) -> Option<Error> {
        self.files.get(path).err()
    }
}

/// Tells styles from others, and says whether they can reach only the markup that asks for them.
pub(crate) fn identify(styles: &Styles, files: &Files) -> (u64, bool) {
    let mut hasher = FxHasher::default();
    let is_local = match styles {
        Styles::File(path) => {
            path.as_os_str().hash(&mut hasher);
            let is_scoped = |file: Arc<File>| {
                file.source.language == Language::Component
                    && file.module().is_some_and(|module| !module.has_global_styles())
            };
            is_css_module(path) || files.get(path).is_ok_and(is_scoped)
        }
        Styles::ScopedFile(path, scope) => {
            (path.as_os_str(), scope).hash(&mut hasher);
            true
        }
        Styles::Generated(source, scope) => {
            (source.text(), scope).hash(&mut hasher);
            scope.is_some() || source.text().starts_with(".css-")
        }
        Styles::Missing(url, _) => {
            url.hash(&mut hasher);
            false
        }
    };
    (hasher.finish(), is_local)
}

/// Whether an app may be mounted in an HTML file.
fn may_be_shell(path: &Path, files: &Files) -> bool {
    path.file_stem().is_some_and(|stem| stem == "index" || stem == "app")
        || files.get(path).is_ok_and(|file| file.source.text().contains("type=\"module\""))
}

pub(crate) fn app(project: &Project, files: &Files) -> Arc<App> {
    project.derived::<Cache>().app.get(|| {
        let members = project.members();
        let paths: Vec<Arc<Path>> = members
            .iter()
            .filter(|(path, language)| {
                language.is_component() || *language == Language::Html && may_be_shell(path, files)
            })
            .map(|(path, _)| path.as_path().into())
            .collect();
        App::new(&Modules { project: project, files }, &paths)
    })
}

/// The stylesheets that a bundler adds to a page, as its module scripts import them.
pub(super) fn sheets_of_scripts(project: &Project, page: &Path, document: &Document, files: &Files) -> Vec<PathBuf> {
    let modules =
        document.elements.iter().filter(|element| element.is("script") && element.attribute("type") == Some("module"));
    let folder = page.parent().unwrap_or(page);
    let entries =
        modules.filter_map(|script| Some(absolute(&folder.join(script.attribute("src")?.trim_start_matches('/')))));
    let (mut pending, mut seen, mut sheets): (Vec<_>, _, _) =
        (entries.rev().collect(), FxHashSet::default(), Vec::new());
    while let Some(path) = pending.pop() {
        match Language::of(&path).filter(|_| seen.insert(path.clone())) {
            Some(language) if language.is_stylesheet() && !is_css_module(&path) => sheets.push(path),
            Some(Language::Script) if !is_in_node_modules(&path) => {
                let module = files.get(&path).ok().and_then(|file| file.module().cloned());
                let imports = module.iter().flat_map(|module| module.imports().rev());
                pending.extend(
                    imports.filter_map(|import| Some(project.resolve_script(import, &path, files)?.to_path_buf())),
                );
            }
            _ => {}
        }
    }
    sheets
}

/// Whether an HTML file is the template of an Angular component beside it.
pub(crate) fn is_component_template(path: &Path, files: &Files) -> bool {
    let script = path.with_extension("ts");
    files.exists(&script)
        && files.get(&script).is_ok_and(|file| file.module().is_some_and(|module| !module.template_urls().is_empty()))
}

impl Page {
    /// `root` is the file that the rendering starts from.
    pub(crate) fn of_rendering(rendering: &Rendering, root: &File, names: &ClassNames<'_>) -> Self {
        let start = Place::new(&root.source, root.source.span(0..0));
        let Composed { source, document, notes, origins } =
            compose(&rendering.root, &root.source.path, &start, &|classes| names.of(classes));
        Self {
            kind: PageKind::Component,
            file: File::new(source),
            document,
            origins,
            notes,
            is_fragment: false,
            further_sheets: Vec::new(),
            guesses_sheets: false,
        }
    }
}
