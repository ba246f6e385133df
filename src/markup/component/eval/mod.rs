//! Evaluates lowered components as far as that can be done without running them, for one rendering.
//!
//! Everything is lazy, so a condition is put to [`Choices`] only if its outcome reaches markup.

mod builtin;
mod call;
mod classes;
mod condition;
mod css;
mod document;
mod element;
mod emit;
mod expression;
mod host;
mod instance;
mod member;
mod package;
mod scope;
mod value;
mod vue;

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::app::{App, ComponentId, Library, Root};
use super::ir::{At, Body};
use super::module::Dialect;
use crate::markup::choices::Choices;
use crate::markup::rendering::{Element, Styles};
use crate::source::{Limit, Place, Source};
use crate::tree::Scope;
use call::Activation;
use scope::{Frame, Thunk};
use value::{List, Node, Object, Package, Piece, Site, Spot, Styled, Value};

pub(super) use document::render;

/// A level of a script takes a few levels of the evaluator.
const DEEPEST: usize = 4 * Limit::ScriptNesting.max();

/// What the renderings of one root share.
pub(crate) struct Job<'j> {
    pub app: &'j App,
    pub library: &'j dyn Library,
    pub root: &'j Root,
    pub wanted: &'j dyn Fn(&Path) -> bool,
    /// The stylesheets that apply whatever is rendered.
    pub global_styles: Vec<Styles>,
}

/// What outlasts a rendering.
#[derive(Default)]
pub(crate) struct Memory {
    pub reached: FxHashSet<ComponentId>,
    /// The scopes of the components that have a shadow tree.
    shadow_scopes: FxHashSet<Scope>,
    pub refusal: Option<(Place, Limit)>,
    generated: FxHashMap<u64, Arc<Source>>,
}

#[derive(Default)]
struct Knowledge<'a> {
    /// The literals that unknown values are taken to be, and not to be, in this rendering.
    literals: FxHashMap<u64, Value<'a>>,
    denied: FxHashSet<u64>,
    truths: FxHashMap<u64, bool>,
    /// The branches that were taken for the value in hand.
    trail: Vec<SmolStr>,
}

/// What a rendering has gathered, and where it stands.
#[derive(Default)]
struct Progress<'a> {
    styles: Vec<Styles>,
    listed: FxHashSet<u64>,
    hoisted: Vec<Element>,
    /// The classes and styles of each element around, and of all up to it, as hashes.
    around: Vec<(u64, u64)>,
    expansions: FxHashMap<u64, usize>,
    is_in_wanted: bool,
    /// Whether only the `html` and `body` of a layout are asked for.
    is_framing: bool,
    outlet: Option<Value<'a>>,
    theme: Option<Value<'a>>,
}

struct Evaluator<'a> {
    app: &'a App,
    job: &'a Job<'a>,
    choices: &'a mut Choices,
    memory: &'a mut Memory,
    frames: Vec<Frame<'a>>,
    activations: Vec<Activation>,
    thunks: Vec<Thunk<'a>>,
    texts: Vec<Vec<Piece<'a>>>,
    lists: Vec<List<'a>>,
    objects: Vec<Object<'a>>,
    packages: Vec<Package<'a>>,
    nodes: Vec<Node<'a>>,
    styled: Vec<Styled<'a>>,
    /// The frame of each file that was needed.
    modules: FxHashMap<usize, usize>,
    /// The objects that hold what is assigned to functions, as `Card.Header` is.
    statics: FxHashMap<u64, usize>,
    known: Knowledge<'a>,
    progress: Progress<'a>,
    /// The latest tag, for a refusal to point at.
    latest: Spot,
    steps: usize,
    depth: usize,
    /// The exports that are being looked up, by file and name.
    open_exports: Vec<(usize, SmolStr)>,
}

impl<'a> Evaluator<'a> {
    fn new(job: &'a Job<'a>, choices: &'a mut Choices, memory: &'a mut Memory) -> Self {
        Self {
            app: job.app,
            job,
            choices,
            memory,
            frames: Vec::new(),
            activations: Vec::new(),
            thunks: Vec::new(),
            texts: Vec::new(),
            lists: Vec::new(),
            objects: Vec::new(),
            packages: Vec::new(),
            nodes: Vec::new(),
            styled: Vec::new(),
            modules: FxHashMap::default(),
            statics: FxHashMap::default(),
            known: Knowledge::default(),
            progress: Progress::default(),
            latest: Spot { file: job.root.file, at: At::default() },
            steps: 0,
            depth: 0,
            open_exports: Vec::new(),
        }
    }

    fn body(&self, file: usize) -> &'a Body {
        self.app.files[file].module.body()
    }

    fn dialect(&self, file: usize) -> Dialect {
        self.app.files[file].module.dialect
    }

    fn source(&self, file: usize) -> &'a Arc<Source> {
        &self.app.files[file].module.source
    }

    fn site(&self, frame: usize, at: At) -> Site {
        Site { frame, spot: Spot { file: self.frames[frame].file, at } }
    }

    fn place(&self, spot: Spot) -> Place {
        let source = self.source(spot.file);
        Place::new(source, source.span(spot.at.range()))
    }

    fn reach(&mut self, file: usize, start: u32) {
        self.memory.reached.insert(ComponentId { file, start });
    }

    fn refuse(&mut self, limit: Limit) {
        if self.memory.refusal.is_none() {
            self.memory.refusal = Some((self.place(self.latest), limit));
        }
    }

    fn spend(&mut self, steps: usize) {
        self.steps += steps;
        if let Err(limit) = Limit::EvaluationSteps.check(self.steps) {
            self.refuse(limit);
        }
    }

    /// Takes a step one level down. Every recursion passes through here, and ends here after a refusal.
    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.spend(1);
        if self.depth >= DEEPEST {
            self.refuse(Limit::ScriptNesting);
        }
        if self.memory.refusal.is_some() {
            return None;
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        Some(result)
    }
}
