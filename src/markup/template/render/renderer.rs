//! The state of one rendering, and the bounds on its work.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::value::{Part, PartKind, TemplateValue};
use crate::markup::choices::Choices;
use crate::markup::template::file::{Template, TemplateFiles};
use crate::markup::template::graph::TemplateGraph;
use crate::markup::template::key::ValueKey;
use crate::markup::template::statement::Exit;
use crate::source::{FileId, Limit, Place, Source};

/// The depth of blocks and expressions, over all the files that are joined.
const MAX_DEPTH: usize = 384;
/// What a step counts for towards the rendered size, so that work without output is bounded too.
pub(super) const STEP_COST: usize = 8;

/// Content that a page has set aside for a place in its layout.
pub(super) struct Section {
    pub name: SmolStr,
    pub content: TemplateValue,
}

/// The layouts of the page or partial that is being run.
#[derive(Default)]
pub(super) struct Inheritance {
    /// The file itself, then each layout that has been reached.
    pub chain: Vec<Arc<Template>>,
    /// The layout to run when the current file has ended.
    pub next: Option<Arc<Template>>,
    pub current_block: Option<CurrentBlock>,
}

/// The block that is being run.
#[derive(Clone)]
pub(super) struct CurrentBlock {
    pub name: SmolStr,
    /// The index in [`Inheritance::chain`] of the template that it is written in.
    pub level: usize,
}

/// An included file, or a macro in a file.
#[derive(PartialEq, Eq)]
pub(super) struct Callee {
    pub file: FileId,
    pub macro_name: Option<SmolStr>,
}

/// An include or a macro that has not ended yet.
pub(super) struct ActiveCall {
    pub callee: Callee,
    /// [`Renderer::conditions_met`] at its start.
    pub conditions_before: usize,
}

/// The least and the greatest that an unknown number can be.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub least: f64,
    pub greatest: f64,
}

/// Runs one page once. The other files of this folder add its methods.
pub(super) struct Renderer<'a> {
    pub graph: &'a TemplateGraph,
    pub files: &'a dyn TemplateFiles,
    pub choices: &'a mut Choices,

    /// The file that is being run.
    pub template: Arc<Template>,
    /// The tag of that file that is being run.
    pub current_tag: Range<usize>,
    /// The output of the page, or of the body that is being captured.
    pub printed: Vec<Part>,
    pub variables: FxHashMap<SmolStr, TemplateValue>,
    pub sections: Vec<Section>,
    pub inheritance: Inheritance,
    /// The turn of each loop under way, from the outermost on.
    pub loop_turns: Vec<usize>,
    pub active_calls: Vec<ActiveCall>,
    /// While this is set, statements are skipped, up to the end of what it leaves.
    pub exit: Option<Exit>,

    /// The unknown values that this rendering takes as true or as false.
    pub assumed_truths: FxHashMap<ValueKey, bool>,
    /// The unknown values that this rendering takes as equal to a literal.
    pub assumed_literals: FxHashMap<ValueKey, TemplateValue>,
    /// What this rendering knows of unknown numbers, from its loops and its answers to comparisons.
    pub bounds: FxHashMap<ValueKey, Bounds>,
    /// The unknown results of calls that were given a stylesheet's path, with that path.
    pub named_sheets: FxHashMap<ValueKey, SmolStr>,
    /// How many conditions and loops have been met. It tells a guarded recursion from a cycle.
    pub conditions_met: usize,

    /// The templates that have been run, in order. Their macros and imports can be called.
    pub entered: Vec<Arc<Template>>,
    /// The sources of those, and the plain files that have been included.
    pub used: Vec<Arc<Source>>,
    /// Whether some file names a layout that was not found.
    pub lacks_layout: bool,

    /// How many blocks and expressions are being run inside each other.
    pub depth: usize,
    /// The bytes printed, and [`STEP_COST`] for each step.
    cost: usize,
    /// The first limit that was met.
    pub failure: Option<(Place, Limit)>,
}

impl<'a> Renderer<'a> {
    pub(super) fn new(
        graph: &'a TemplateGraph,
        files: &'a dyn TemplateFiles,
        page: &Arc<Template>,
        choices: &'a mut Choices,
    ) -> Self {
        Self {
            graph,
            files,
            choices,
            template: page.clone(),
            current_tag: 0..0,
            printed: Vec::new(),
            variables: FxHashMap::default(),
            sections: Vec::new(),
            inheritance: Inheritance::default(),
            loop_turns: Vec::new(),
            active_calls: Vec::new(),
            exit: None,
            assumed_truths: FxHashMap::default(),
            assumed_literals: FxHashMap::default(),
            bounds: FxHashMap::default(),
            named_sheets: FxHashMap::default(),
            conditions_met: 0,
            entered: Vec::new(),
            used: Vec::new(),
            lacks_layout: false,
            depth: 0,
            cost: 0,
            failure: None,
        }
    }

    /// A range of the file that is being run.
    pub(super) fn place(&self, at: Range<usize>) -> Place {
        let source = &self.template.source;
        Place::new(source, source.span(at))
    }

    /// A part that stands for the current tag.
    pub(super) fn part(&self, kind: PartKind) -> Part {
        Part { kind, place: self.place(self.current_tag.clone()) }
    }

    /// Text that the current tag gives.
    pub(super) fn written(&self, text: &str) -> Part {
        self.part(PartKind::Written(text.into()))
    }

    pub(super) fn unknown_markup(&self) -> TemplateValue {
        TemplateValue::one_part(self.part(PartKind::UnknownMarkup))
    }

    /// Notes a limit at the current tag, unless one has been met before.
    pub(super) fn fail(&mut self, limit: Limit) {
        if self.failure.is_none() {
            self.failure = Some((self.place(self.current_tag.clone()), limit));
        }
    }

    /// Counts work, and tells whether to go on.
    pub(super) fn spend(&mut self, cost: usize) -> bool {
        self.cost = self.cost.saturating_add(cost);
        if let Err(limit) = Limit::RenderedSize.check(self.cost) {
            self.fail(limit);
        }
        if self.depth > MAX_DEPTH {
            self.fail(Limit::BlockNesting);
        }
        self.failure.is_none()
    }

    /// Goes on after a file or a macro, unless the whole page has been left.
    pub(super) fn resume_after_return(&mut self) {
        if self.exit != Some(Exit::Page) {
            self.exit = None;
        }
    }

    pub(super) fn has_used(&self, source: &Source) -> bool {
        self.used.iter().any(|other| other.id == source.id)
    }
}
