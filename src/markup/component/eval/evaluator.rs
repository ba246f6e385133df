//! The evaluator's state, and the limits on its work.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::frame::{Activation, ActivationId, Frame, Thunk};
use super::identity::{Identity, Location};
use super::value::{
    CodeSite, FrameId, List, ListId, NodeId, Object, ObjectId, PackageExport, PackageId, Piece, StyledComponent,
    StyledId, Symbol, TextId, ThunkId, VNode, Value,
};
use crate::markup::choices::Choices;
use crate::markup::component::app::{App, AppFileId, ComponentId, Library, Root};
use crate::markup::component::ir::RequestId;
use crate::markup::component::lower::FileKind;
use crate::markup::component::lowered::LoweredFile;
use crate::markup::component::range::ByteRange;
use crate::markup::component::table::Table;
use crate::markup::rendering::{Element, Styles};
use crate::source::{Limit, Place, Source};
use crate::tree::Scope;

/// A level of a script takes a few levels of the evaluator.
const DEEPEST: usize = 4 * Limit::ScriptNesting.max();

/// The input that all renderings of one root share.
pub(crate) struct RenderJob<'j> {
    pub app: &'j App,
    pub library: &'j dyn Library,
    pub root: &'j Root,
    /// Whether a file is among those that are being checked.
    pub wanted: &'j dyn Fn(&Path) -> bool,
    /// The stylesheets that apply whatever is rendered.
    pub global_styles: Vec<Styles>,
}

/// What is kept from one rendering of a root to the next.
#[derive(Default)]
pub(crate) struct RootState {
    /// The components that some rendering has included.
    pub reached: FxHashSet<ComponentId>,
    /// The first limit that was passed, and where. From then on, nothing more is evaluated.
    pub refusal: Option<(Place, Limit)>,
    /// The scopes of the components that have a shadow tree.
    pub(super) shadow_scopes: FxHashSet<Scope>,
    /// The stylesheets that were made from CSS in scripts, so that each is made once.
    pub(super) generated_sheets: FxHashMap<Identity, Arc<Source>>,
}

/// What this rendering has taken its symbols to be.
#[derive(Default)]
pub(super) struct Decisions<'a> {
    /// The literal that a symbol is.
    pub literals: FxHashMap<Identity, Value<'a>>,
    /// Each stands for a symbol with a literal that it is not.
    pub denied_literals: FxHashSet<Identity>,
    /// Whether a symbol is truthy, for those that were tested.
    pub truths: FxHashMap<Identity, bool>,
    /// The branches that were taken for the value in hand, in words: `variant="ghost"`, `!active`.
    pub trail: Vec<SmolStr>,
}

/// Tells the stylesheets that markup adds apart, so that each is listed once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SheetKey {
    /// That of the `<link>` here.
    Link(Location),
    /// A `styleUrl` of the class here.
    StyleUrl(Location, RequestId, Option<Scope>),
    Generated(Identity, Option<Scope>),
}

/// Stands for the classes and inline styles around a tag. Elements that have neither do not count.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    /// Those of the nearest element.
    pub nearest: Identity,
    /// Those of all elements up to the root.
    pub all: Identity,
}

/// What the rendering has gathered beside its tree, and where in the tree it stands.
#[derive(Default)]
pub(super) struct Progress<'a> {
    /// The stylesheets that markup has added, in order.
    pub styles: Vec<Styles>,
    pub listed_sheets: FxHashSet<SheetKey>,
    /// The content of portals, which goes to the end of the body.
    pub portaled: Vec<Element>,
    /// For each element that is open, outermost first, the surroundings of its children.
    pub open_elements: Vec<Surroundings>,
    /// How often each tag was expanded, and how often with certain props in certain surroundings.
    pub expansions: FxHashMap<Identity, usize>,
    /// Whether some component around is defined or used in a wanted file.
    pub is_in_wanted: bool,
    /// Whether only the page around the root is asked for, and not the components in that page.
    pub is_rendering_shell: bool,
    /// What a layout shows at its `<NuxtPage>` or `<Main>`.
    pub outlet: Option<Value<'a>>,
    /// The theme of the nearest theme provider.
    pub theme: Option<Value<'a>>,
}

/// Makes one rendering of one root.
pub(super) struct Evaluator<'a> {
    pub app: &'a App,
    pub job: &'a RenderJob<'a>,
    pub choices: &'a mut Choices,
    pub root_state: &'a mut RootState,
    pub decided: Decisions<'a>,
    pub progress: Progress<'a>,

    // The tables that values point into. Nothing is freed before the rendering ends.
    pub frames: Table<FrameId, Frame<'a>>,
    pub activations: Table<ActivationId, Activation>,
    pub thunks: Table<ThunkId, Thunk<'a>>,
    pub texts: Table<TextId, Vec<Piece<'a>>>,
    pub lists: Table<ListId, List<'a>>,
    pub objects: Table<ObjectId, Object<'a>>,
    pub packages: Table<PackageId, PackageExport<'a>>,
    pub nodes: Table<NodeId, VNode<'a>>,
    pub styled: Table<StyledId, StyledComponent<'a>>,

    /// The frame of each file that was needed.
    pub module_frames: FxHashMap<AppFileId, FrameId>,
    /// For a function or a component, the object that holds what is assigned to it, as `Card.Header` is.
    pub statics: FxHashMap<Identity, ObjectId>,
    /// The exports that are being looked up, by file and name.
    pub open_exports: Vec<(AppFileId, SmolStr)>,
    /// The tag that was emitted last, for a refusal to point at.
    pub latest_tag: Location,
    /// The value of a thunk that needs itself. Every thunk holds it while it runs, so it is made only once.
    pub circular_value: Symbol<'a>,
    steps: usize,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(job: &'a RenderJob<'a>, choices: &'a mut Choices, root_state: &'a mut RootState) -> Self {
        Self {
            app: job.app,
            job,
            choices,
            root_state,
            decided: Decisions::default(),
            progress: Progress::default(),
            frames: Table::default(),
            activations: Table::default(),
            thunks: Table::default(),
            texts: Table::default(),
            lists: Table::default(),
            objects: Table::default(),
            packages: Table::default(),
            nodes: Table::default(),
            styled: Table::default(),
            module_frames: FxHashMap::default(),
            statics: FxHashMap::default(),
            open_exports: Vec::new(),
            latest_tag: Location { file: job.root.file, at: ByteRange::default() },
            circular_value: Symbol::new("circular"),
            steps: 0,
            depth: 0,
        }
    }

    pub(super) fn lowered(&self, file: AppFileId) -> &'a LoweredFile {
        self.app.files[file].lowered()
    }

    pub(super) fn file_kind(&self, file: AppFileId) -> FileKind {
        self.app.files[file].module.kind
    }

    pub(super) fn source(&self, file: AppFileId) -> &'a Arc<Source> {
        &self.app.files[file].module.source
    }

    /// A range of the file whose code runs in a frame.
    pub(super) fn site(&self, frame: FrameId, at: ByteRange) -> CodeSite {
        CodeSite { frame, location: Location { file: self.frames[frame].file, at } }
    }

    pub(super) fn place(&self, location: Location) -> Place {
        self.app.place(location.file, location.at)
    }

    /// Notes that the unit which starts at an offset is part of a rendering, and so needs no root of its own.
    pub(super) fn mark_reached(&mut self, file: AppFileId, start: u32) {
        self.root_state.reached.insert(ComponentId { file, start });
    }

    pub(super) fn refuse(&mut self, limit: Limit) {
        if !self.has_refused() {
            self.root_state.refusal = Some((self.place(self.latest_tag), limit));
        }
    }

    pub(super) fn has_refused(&self) -> bool {
        self.root_state.refusal.is_some()
    }

    /// Counts work against the limit on evaluation steps.
    pub(super) fn spend(&mut self, steps: usize) {
        self.steps += steps;
        if let Err(limit) = Limit::EvaluationSteps.check(self.steps) {
            self.refuse(limit);
        }
    }

    /// Takes a step one level down. Every recursion passes through here, and after a refusal it ends here with `None`.
    pub(super) fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.spend(1);
        if self.depth >= DEEPEST {
            self.refuse(Limit::ScriptNesting);
        }
        if self.has_refused() {
            return None;
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        Some(result)
    }

    /// Adds a stylesheet to the rendering, unless it has one with this key.
    pub(super) fn add_styles(&mut self, key: SheetKey, styles: Styles) {
        if self.progress.listed_sheets.insert(key) {
            self.progress.styles.push(styles);
        }
    }
}
