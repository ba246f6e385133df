//! A project's components as one app, and the pages that their renderings come to.

use std::hash::{Hash, Hasher};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHasher;

use super::class_names::ClassNames;
use super::context::LoadContext;
use super::page::{Page, PageKind};
use crate::markup::component::{App, Library, Module};
use crate::markup::composed::{Composed, compose};
use crate::markup::rendering::{Rendering, Styles};
use crate::project::{Cached, File, Files, Project};
use crate::source::{Error, Language, Link, Place, is_css_module};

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
}

/// A key that tells styles from others, and whether they can reach only the markup that asks for them.
pub(crate) fn identify(styles: &Styles, files: &Files) -> (u64, bool) {
    let mut hasher = FxHasher::default();
    match styles {
        Styles::File(path) => path.as_os_str().hash(&mut hasher),
        Styles::ScopedFile(path, scope) => (path.as_os_str(), scope).hash(&mut hasher),
        Styles::Generated(source, scope) => (source.text(), scope).hash(&mut hasher),
        Styles::Missing(url, _) => url.hash(&mut hasher),
    }
    (hasher.finish(), are_local(styles, files))
}

/// Whether styles can reach only the markup that asks for them.
fn are_local(styles: &Styles, files: &Files) -> bool {
    let has_only_scoped_blocks = |file: Arc<File>| {
        file.source.language == Language::Component && file.module().is_some_and(|module| !module.has_global_styles())
    };
    match styles {
        Styles::File(path) => is_css_module(path) || files.get_for_search(path).is_some_and(has_only_scoped_blocks),
        Styles::ScopedFile(..) => true,
        // The renderer names the class of a styled component so, after its text.
        Styles::Generated(source, scope) => scope.is_some() || source.text().starts_with(".css-"),
        Styles::Missing(..) => false,
    }
}

/// Whether an app may be mounted in an HTML file.
fn may_be_shell(path: &Path, files: &Files) -> bool {
    path.file_stem().is_some_and(|stem| stem == "index" || stem == "app")
        || files.get_for_search(path).is_some_and(|file| file.source.text().contains("type=\"module\""))
}

/// All the components of a project, with their imports resolved.
pub(super) fn project_app(context: LoadContext<'_>) -> Arc<App> {
    let LoadContext { project, files } = context;
    project.derived::<Cached<App>>().get(|| {
        let mut paths: Vec<Arc<Path>> = Vec::new();
        for (path, language) in project.members().iter() {
            if language.is_component() || (*language == Language::Html && may_be_shell(path, files)) {
                paths.push(path.as_path().into());
            }
        }
        App::new(&Modules { project, files }, &paths)
    })
}

/// Whether an HTML file is the template of an Angular component beside it.
pub(crate) fn is_component_template(path: &Path, files: &Files) -> bool {
    let script = path.with_extension("ts");
    let names_template = |file: Arc<File>| file.module().is_some_and(|module| !module.template_urls().is_empty());
    files.exists(&script) && files.get_for_search(&script).is_some_and(names_template)
}

impl Page {
    /// The page that one rendering of components comes to. `root` is the file that the rendering starts from.
    pub(crate) fn of_rendering(rendering: &Rendering, root: &File, names: &ClassNames<'_>) -> Self {
        let start = Place::at(&root.source, 0);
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
