//! The evaluator's state, and the limits on its work.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::budget::Budget;
use super::changes::Changes;
use super::code::KeyCache;
use super::content::Content;
use super::frame::{Activation, ActivationId, Frame, Thunk};
use super::heap_log::Garbage;
use super::identity::{Identity, Location};
use super::knowledge::Knowledge;
use super::memos::{CallCache, EvaluationCounts, LongConditions};
use super::value::{
    CodeSite, FrameId, List, ListId, NodeId, Object, ObjectId, PackageExport, PackageId, Piece, StyledComponent,
    StyledId, Symbol, TextId, ThunkId, UseId, VNode, Value,
};
use crate::markup::choices::Choices;
use crate::markup::component::app::{App, AppFileId, ComponentId};
use crate::markup::component::lower::FileKind;
use crate::markup::component::lowered::LoweredFile;
use crate::markup::component::range::ByteRange;
use crate::markup::component::table::Table;
use crate::markup::fragment::{Fact, Item, Styles, SubjectId, Tags};
use crate::source::{Limit, Place, SortedSet, Source};
use crate::tree::Scope;

/// A level of a script takes a few levels of the evaluator.
const DEEPEST: usize = 4 * Limit::ScriptNesting.max();

/// What outlives an evaluator. One that has been refused is replaced, as its tables hold half-made values.
#[derive(Default)]
pub(crate) struct Lasting {
    /// The components that some root has included.
    pub reached: FxHashSet<ComponentId>,
    /// The files with a tag of a component that has been evaluated as wanted. A page counts as a tag in its own file.
    pub wanted_tags: FxHashSet<AppFileId>,
    pub tags: Tags,
    /// The stylesheet of each class that was made from CSS in a script, by its name.
    pub generated_classes: FxHashMap<SmolStr, Arc<Source>>,
    /// The other stylesheets that were made from CSS in scripts.
    pub(super) generated_sheets: FxHashMap<Identity, Arc<Source>>,
    /// The scopes of the components that have a shadow tree.
    pub(super) shadow_scopes: FxHashSet<Scope>,
    pub budget: Budget,
}

/// How much of what lies here is needed.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Focus {
    /// Only what leads to a wanted file.
    #[default]
    OnTheWay,
    /// All of it, as a component around is defined or used in a wanted file.
    Wanted,
    /// This many more levels of elements. They lead to nothing that is wanted, and may lie beside or behind it.
    Beside(u8),
    /// Only the page around the root, and not the components in that page.
    Shell,
}

/// Where in the tree the evaluator stands.
#[derive(Default)]
pub(super) struct Progress<'a> {
    /// The stylesheets that have been added on the branches that are open.
    pub sheets: Vec<Item>,
    /// How many elements are open.
    pub depth: usize,
    /// The nodes that are being emitted.
    pub open_nodes: Vec<NodeId>,
    pub focus: Focus,
    /// The routes or the page that a layout shows at its outlet.
    pub outlet: Option<Value<'a>>,
    pub outlets_shown: usize,
    /// The theme of the nearest theme provider.
    pub theme: Option<Value<'a>>,
    pub theme_key: Identity,
}

/// A result that holds only on the branch that it was made on.
pub(super) enum Undo {
    Thunk(ThunkId),
    Module(AppFileId),
}

/// A file whose statements have run.
pub(super) struct ModuleRun {
    pub frame: FrameId,
    /// The symbols that those statements have looked at.
    pub subjects: SortedSet<SubjectId>,
}

/// The props that one use of a component has read, by their indices. The last bit stands for all further ones.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct PropsUse(u64);

impl PropsUse {
    pub(super) fn add(&mut self, index: usize) {
        self.0 |= 1 << index.min(63);
    }

    pub(super) fn has(self, index: usize) -> bool {
        self.0 >> index.min(63) & 1 == 1
    }
}

/// Content that can be used again wherever the same is known of the symbols that it has looked at.
pub(super) struct SharedContent {
    pub content: Content,
    pub subjects: SortedSet<SubjectId>,
    /// What was known of them, sorted.
    pub facts: Vec<Fact>,
}

/// Evaluates the roots of one app, one after the other.
pub(crate) struct Evaluator<'a> {
    pub(super) app: &'a App<'a>,
    pub lasting: Lasting,
    /// The first limit that was passed, and where. From then on, nothing more is evaluated.
    pub refusal: Option<(Place, Limit)>,
    pub(super) progress: Progress<'a>,

    /// Answers the conditions of the innermost loop of `branching.rs`.
    pub(super) choices: Choices,
    pub(super) knowledge: Knowledge<'a>,
    /// The branches that were taken for the value in hand, in words: `variant="ghost"`, `!active`.
    pub(super) trail: Vec<SmolStr>,
    pub(super) undo_log: Vec<Undo>,
    /// Whether an open loop has met a condition, so that what is emitted now may be emitted again.
    pub(super) is_repeating: bool,

    // The tables of `sharing.rs`.
    pub(super) uses: Table<UseId, PropsUse>,
    /// By the keys of their components and all their props.
    pub(super) use_ids: FxHashMap<Identity, UseId>,
    /// Of each component and each node, by its key.
    pub(super) evaluation_counts: FxHashMap<Identity, EvaluationCounts>,

    /// For a component with certain names of props, the sets of them that it has been seen to read.
    pub(super) props_read: FxHashMap<Identity, Vec<PropsUse>>,
    /// The keys of the uses with children that have been evaluated.
    pub(super) met_children: FxHashSet<Identity>,
    pub(super) shared: FxHashMap<Identity, Vec<SharedContent>>,
    /// The inner functions that have been called, by their places, with whether one has returned a string, markup
    /// or anything that could hold those.
    pub(super) called: FxHashMap<Location, bool>,

    pub(super) calls: CallCache<'a>,
    pub(super) keys: KeyCache,
    pub(super) changes: Changes<'a>,
    pub(super) conditions: LongConditions,
    pub(super) garbage: Garbage,

    // The tables that values point into.
    pub(super) frames: Table<FrameId, Frame<'a>>,
    pub(super) activations: Table<ActivationId, Activation>,
    pub(super) thunks: Table<ThunkId, Thunk<'a>>,
    pub(super) texts: Table<TextId, Vec<Piece<'a>>>,
    pub(super) lists: Table<ListId, List<'a>>,
    pub(super) objects: Table<ObjectId, Object<'a>>,
    pub(super) packages: Table<PackageId, PackageExport<'a>>,
    pub(super) nodes: Table<NodeId, VNode<'a>>,
    pub(super) styled: Table<StyledId, StyledComponent<'a>>,

    pub(super) modules: FxHashMap<AppFileId, ModuleRun>,
    /// For each file that has been asked about, whether it has CSS modules or scoped blocks.
    pub(super) has_local_styles: FxHashMap<AppFileId, bool>,
    /// For a function or a component, the object that holds what is assigned to it, as `Card.Header` is.
    pub(super) statics: FxHashMap<Identity, ObjectId>,
    /// The exports that are being looked up, by file and name.
    pub(super) open_exports: Vec<(AppFileId, SmolStr)>,
    /// The tag that was emitted last, for a refusal to point at.
    pub(super) latest_tag: Location,
    /// The value of a thunk that needs itself. Every thunk holds it while it runs, so it is made only once.
    pub(super) circular_value: Symbol<'a>,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(app: &'a App<'a>, lasting: Lasting, start: AppFileId) -> Self {
        Self {
            app,
            lasting,
            refusal: None,
            progress: Progress::default(),
            choices: Choices::default(),
            knowledge: Knowledge::default(),
            trail: Vec::new(),
            undo_log: Vec::new(),
            is_repeating: false,
            uses: Table::default(),
            use_ids: FxHashMap::default(),
            evaluation_counts: FxHashMap::default(),
            props_read: FxHashMap::default(),
            met_children: FxHashSet::default(),
            shared: FxHashMap::default(),
            called: FxHashMap::default(),
            calls: CallCache::default(),
            keys: KeyCache::default(),
            changes: Changes::default(),
            conditions: LongConditions::default(),
            garbage: Garbage::default(),
            frames: Table::default(),
            activations: Table::default(),
            thunks: Table::default(),
            texts: Table::default(),
            lists: Table::default(),
            objects: Table::default(),
            packages: Table::default(),
            nodes: Table::default(),
            styled: Table::default(),
            modules: FxHashMap::default(),
            has_local_styles: FxHashMap::default(),
            statics: FxHashMap::default(),
            open_exports: Vec::new(),
            latest_tag: Location { file: start, at: ByteRange::default() },
            circular_value: Symbol::new("circular"),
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
        self.app.files.place(location.file, location.at)
    }

    /// Notes that the unit which starts at an offset is part of a rendering, and so needs no root of its own.
    pub(super) fn mark_reached(&mut self, file: AppFileId, start: u32) {
        self.lasting.reached.insert(ComponentId { file, start });
    }

    pub(super) fn refuse(&mut self, limit: Limit) {
        if !self.has_refused() {
            self.refusal = Some((self.place(self.latest_tag), limit));
        }
    }

    pub(super) fn has_refused(&self) -> bool {
        self.refusal.is_some()
    }

    /// Counts work against the budget.
    pub(super) fn spend(&mut self, steps: usize) {
        if let Err(limit) = self.lasting.budget.spend(steps) {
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

    /// Adds a stylesheet to the branch in hand. One that `is_local` can reach only the markup that asks for it.
    pub(super) fn add_styles(&mut self, styles: Styles, is_local: bool) {
        let styles = Arc::new(styles);
        self.progress.sheets.push(if is_local { Item::LocalSheet(styles) } else { Item::GlobalSheet(styles) });
    }

    /// Adds the CSS modules and the scoped blocks of a file whose markup is shown.
    pub(super) fn add_local_styles(&mut self, file: AppFileId) {
        let app = self.app;
        if *self.has_local_styles.entry(file).or_insert_with(|| !app.local_styles_of(file).is_empty()) {
            self.progress.sheets.push(Item::LocalSheetsOf(app.files[file].path.clone()));
        }
    }
}
