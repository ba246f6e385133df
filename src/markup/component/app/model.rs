//! The types that describe a project's linked components.

use std::hash::Hash;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use smol_str::SmolStr;

use crate::markup::DescribedComponent;
use crate::markup::component::ir::RequestId;
use crate::markup::component::lowered::{LoweredFile, UnitId};
use crate::markup::component::module::Module;
use crate::markup::component::table::{Id, Table, id_types};
use crate::source::Error;

id_types! {
    /// One of the files of an app.
    pub(crate) struct AppFileId;
    /// One of the shells of an app.
    pub(crate) struct ShellId;
}

/// The door through which components reach the files of their project.
pub(crate) trait Library: Sync {
    /// The file that an import leads to.
    fn resolve(&self, specifier: &str, from: &Path) -> Option<Arc<Path>>;
    /// `None` for a file that is generated or cannot be read.
    fn module(&self, path: &Path) -> Option<Arc<Module>>;
    fn exists(&self, path: &Path) -> bool;
    /// The name in the nearest `package.json` around a file.
    fn package_name(&self, path: &Path) -> Option<SmolStr>;
    /// The file that an address in a page leads to, if it exists.
    fn locate(&self, address: &str, from: &Path) -> Option<Arc<Path>>;
    /// Why a file that exists cannot be read.
    fn read_error(&self, path: &Path) -> Option<Error>;
    /// What the settings say of a component. `specifier` is that of its import, if it has one.
    fn described_component(&self, specifier: Option<&str>, name: &str) -> Option<&DescribedComponent>;
    /// The text of a file that is no part of the app, such as `angular.json` or a script of a package.
    fn text_of(&self, path: &Path) -> Option<String>;
    /// The value that a CSS module hands to scripts under a name, with `:export`.
    fn exported_value(&self, module: &Path, name: &str) -> Option<String>;
    /// Whether the renderings are no longer wanted.
    fn is_cancelled(&self) -> bool;
}

/// A module, with where its imports lead.
pub(crate) struct AppFile {
    pub path: Arc<Path>,
    pub module: Arc<Module>,
    /// Where each of its requests leads, once that has been asked.
    pub(super) targets: OnceLock<Table<RequestId, OnceLock<Target>>>,
    /// The files that it passes on with `export *`.
    pub(super) star_exports: OnceLock<Vec<AppFileId>>,
}

impl AppFile {
    pub(crate) fn lowered(&self) -> &LoweredFile {
        self.module.lowered()
    }

    /// The files that it has been seen to load so far, in the order of its imports.
    pub(super) fn resolved_imports(&self) -> impl DoubleEndedIterator<Item = AppFileId> {
        let targets = self.targets.get().into_iter().flat_map(|targets| targets.iter());
        targets.filter_map(|target| target.get()?.file())
    }

    pub(super) fn text(&self) -> &str {
        self.module.source.text()
    }
}

/// What a request leads to.
pub(crate) enum Target {
    File(AppFileId),
    Stylesheet(Arc<Path>),
    /// A package, an asset, or nothing that can be found.
    External,
    /// A file of the project that cannot be read.
    Unreadable(Error),
}

impl Target {
    pub(crate) fn file(&self) -> Option<AppFileId> {
        if let Self::File(file) = self { Some(*file) } else { None }
    }
}

/// A component that a tag can mean without an import.
#[derive(Clone, Copy)]
pub(crate) struct RegisteredComponent {
    pub file: AppFileId,
    /// The class of an Angular component or a custom element. `None` for a Vue file, which is a component as a whole.
    pub class: Option<UnitId>,
}

/// What surrounds every page of one application.
#[derive(Default)]
pub(crate) struct AppShell {
    /// The HTML file that the application is mounted in.
    pub document: Option<AppFileId>,
    /// The scripts whose imports load for every page.
    pub entries: Vec<AppFileId>,
    /// The outermost layouts, which give a component on its own its page and its styles.
    pub root_layouts: Vec<AppFileId>,
    /// The stylesheets that the build adds.
    pub sheets: Vec<Arc<Path>>,
    /// The files that give the router its routes.
    pub route_tables: Vec<AppFileId>,
    /// The outermost of the routes that are files.
    pub file_routes: Vec<FileRoute>,
}

/// A file that is a route, with those that are shown in its outlet.
pub(crate) struct FileRoute {
    pub file: AppFileId,
    pub children: Vec<FileRoute>,
}

impl FileRoute {
    /// Appends its file, and those of all routes in it.
    pub(super) fn list_files(&self, files: &mut Vec<AppFileId>) {
        files.push(self.file);
        self.children.iter().for_each(|child| child.list_files(files));
    }
}

/// An entry script or a page, as a framework's conventions show it.
pub(super) struct EntryPoint {
    pub file: AppFileId,
    pub kind: RootKind,
    pub shell: ShellId,
}

/// A component, or a piece of markup that a script hands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ComponentId {
    pub(in crate::markup::component) file: AppFileId,
    /// The offset at which it starts in that file.
    pub(in crate::markup::component) start: u32,
}

/// Where a tree starts.
pub(crate) struct Root {
    pub(super) path: Arc<Path>,
    pub(in crate::markup::component) file: AppFileId,
    pub(in crate::markup::component) kind: RootKind,
    pub(in crate::markup::component) shell: Option<ShellId>,
}

/// What in its file a root stands for.
#[derive(Clone)]
pub(crate) enum RootKind {
    /// What a script mounts in its shell.
    Entry,
    /// The default export, inside some layouts. The outermost comes first.
    Page { layouts: Vec<AppFileId> },
    /// One of the file's units, which nothing is seen to use.
    Alone(UnitId),
}

impl RootKind {
    pub(crate) fn layouts(&self) -> &[AppFileId] {
        if let Self::Page { layouts } = self { layouts } else { &[] }
    }
}

impl Root {
    /// Tells this root from the app's others, and stays the same across edits of colors.
    pub(crate) fn identity(&self) -> impl Hash {
        let unit = if let RootKind::Alone(unit) = self.kind { Some(unit.index()) } else { None };
        (&self.path, unit)
    }

    /// Whether it belongs to an application whose shell was found.
    pub(crate) fn is_in_app(&self) -> bool {
        self.shell.is_some()
    }

    pub(crate) fn path(&self) -> &Arc<Path> {
        &self.path
    }

    pub(crate) fn is_alone(&self) -> bool {
        matches!(self.kind, RootKind::Alone(_))
    }
}
