//! A project's components as a whole: what imports what, which page they lie in, and where their trees start.

mod graph;
mod roots;
mod setting;
mod styles;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::eval;
use super::eval::{Job, Memory};
use super::ir::At;
use super::module::Module;
use crate::markup::choices::{Choices, each_rendering};
use crate::markup::rendering::Rendering;
use crate::source::{Error, Limit, Place};

pub(super) use graph::locate;
pub(super) use setting::Setting;

/// The files of a project.
pub(crate) trait Library: Sync {
    fn resolve(&self, specifier: &str, from: &Path) -> Option<Arc<Path>>;
    fn module(&self, path: &Path) -> Option<Arc<Module>>;
    fn exists(&self, path: &Path) -> bool;
    /// The file that an address in a page leads to, if it exists.
    fn locate(&self, address: &str, from: &Path) -> Option<Arc<Path>>;
    /// Why a file that exists cannot be read.
    fn read_error(&self, path: &Path) -> Option<Error>;
}

pub(crate) struct App {
    pub(super) files: Vec<File>,
    pub(super) settings: Vec<Setting>,
    /// The files, each after those that it uses, as far as cycles allow.
    order: Vec<usize>,
    /// The entries and the pages.
    starts: Vec<(usize, Start, usize)>,
}

pub(super) struct File {
    pub path: Arc<Path>,
    pub module: Arc<Module>,
    /// Where each of its requests leads.
    pub links: Vec<Link>,
    /// The tags that it uses without importing them.
    pub tags: FxHashMap<SmolStr, Definition>,
    uses: Vec<usize>,
    users: Vec<usize>,
    /// Its index in the app's order.
    rank: usize,
    setting: Option<usize>,
    /// Whether it, or anything that it uses, has styles that reach beyond its own elements.
    leads_to_global_styles: bool,
    /// The file behind each name that it passes on with `export *`.
    starred: OnceLock<FxHashMap<SmolStr, usize>>,
}

pub(super) enum Link {
    File(usize),
    Sheet(Arc<Path>),
    /// A package, an asset, or nothing that can be found.
    Elsewhere,
    /// A file of the project that cannot be read.
    Unreadable(Error),
}

/// A component: a whole file, or a class among the units of one.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub file: usize,
    pub unit: Option<usize>,
}

/// A component, or a piece of markup that a script hands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ComponentId {
    pub(super) file: usize,
    pub(super) start: u32,
}

/// Where a tree starts.
pub(crate) struct Root {
    path: Arc<Path>,
    pub(super) file: usize,
    pub(super) start: Start,
    pub(super) setting: Option<usize>,
    /// For each file, whether it is wanted or leads to one that is.
    pub(super) relevant: Arc<[bool]>,
}

#[derive(Clone)]
pub(super) enum Start {
    /// What a script mounts in its shell.
    Entry,
    /// With its layouts, outermost first.
    Page(Vec<usize>),
    /// One of the file's units.
    Alone(usize),
}

impl Root {
    /// Tells it from the app's other roots, and stays the same across edits of colors.
    pub(crate) fn identity(&self) -> impl std::hash::Hash {
        (&self.path, if let Start::Alone(unit) = self.start { Some(unit) } else { None })
    }

    pub(crate) fn is_in_app(&self) -> bool {
        self.setting.is_some()
    }

    pub(crate) fn path(&self) -> &Arc<Path> {
        &self.path
    }
}

pub(crate) struct Outcome {
    pub reached: Vec<ComponentId>,
    pub refusal: Option<(Place, Limit)>,
}

impl App {
    pub(crate) fn new(library: &dyn Library, files: &[Arc<Path>]) -> Self {
        let files = graph::load(library, files);
        let mut app = Self { files, settings: Vec::new(), order: Vec::new(), starts: Vec::new() };
        app.connect();
        app.find_settings(library);
        app.spread_global_styles();
        app
    }

    /// Calls `each` with the renderings of a root. After a refusal there are no more.
    pub(crate) fn render(
        &self,
        library: &dyn Library,
        root: &Root,
        wanted: &dyn Fn(&Path) -> bool,
        each: &mut dyn FnMut(Rendering),
    ) -> Outcome {
        let job = Job { app: self, library, root, wanted, global_styles: self.global_styles(root) };
        let mut memory = Memory::default();
        if let Start::Alone(unit) = root.start {
            memory
                .reached
                .insert(ComponentId { file: root.file, start: self.files[root.file].module.body().units[unit].start });
        }
        let finished = each_rendering(&mut |choices: &mut Choices| {
            let Some(rendering) = eval::render(&job, choices, &mut memory) else { return false };
            each(rendering);
            true
        });
        let refusal = memory.refusal.or_else(|| Some((self.place(root.file, At::default()), finished.err()?)));
        Outcome { reached: memory.reached.into_iter().collect(), refusal }
    }

    /// The imports in the wanted files that lead to a file which cannot be read.
    pub(crate) fn unreadable_imports(&self, wanted: &dyn Fn(&Path) -> bool) -> Vec<(Place, &Error)> {
        let mut found = Vec::new();
        for (index, file) in self.files.iter().enumerate().filter(|(_, file)| wanted(&file.path)) {
            for (link, request) in file.links.iter().zip(&file.module.body().requests) {
                if let Link::Unreadable(error) = link {
                    found.push((self.place(index, request.at), error));
                }
            }
        }
        found
    }

    fn place(&self, file: usize, at: At) -> Place {
        let source = &self.files[file].module.source;
        Place::new(source, source.span(at.range()))
    }
}
