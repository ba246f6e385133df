//! Frees the values that a use of a component has made, once it has been emitted.
//!
//! Values lie in tables that only grow, and what a use leaves behind is markup, which names none of them. So the tables
//! can be cut back to where they stood when the use began, once nothing older points past there:
//!
//! - An older thunk that was forced meanwhile is reset. It will come to the same value again.
//! - A module that has run meanwhile is forgotten, and will run again.
//! - If an older object, list or frame was changed, nothing is freed. That is rare, as rendering should change nothing.

use super::evaluator::{Evaluator, Undo};
use super::heap_log::{Cut, Lengths, OldestChanged};
use crate::markup::component::table::Id;

/// With fewer thunks than this to free, what would have to be computed again is worth more than the memory.
const FEWEST_THUNKS_FREED: usize = 30_000;

impl Evaluator<'_> {
    /// Runs `work`, whose result must name no value. If it has made many values,
    /// they are freed.
    pub(super) fn collecting_garbage<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.lengths();
        let outer_thunks = std::mem::replace(&mut self.garbage.older_thunks, start.thunks);
        let outer_changed = std::mem::take(&mut self.garbage.changed);
        let forced_count = self.garbage.forced.len();
        let result = work(self);

        let changed = self.garbage.changed;
        let is_contained =
            changed.frame >= start.frames && changed.list >= start.lists && changed.object >= start.objects;
        if is_contained && self.thunks.len() - start.thunks >= FEWEST_THUNKS_FREED {
            self.cut_back(start, forced_count);
        }
        self.garbage.older_thunks = outer_thunks;
        self.garbage.changed = OldestChanged {
            frame: changed.frame.min(outer_changed.frame),
            list: changed.list.min(outer_changed.list),
            object: changed.object.min(outer_changed.object),
        };
        result
    }

    /// Frees all values, if there are many. Between two roots none is in use.
    pub(super) fn collect_all_garbage(&mut self) {
        if self.thunks.len() >= 4 * FEWEST_THUNKS_FREED {
            self.cut_back(Lengths::default(), 0);
        }
        self.garbage.forced.clear();
    }

    fn lengths(&self) -> Lengths {
        Lengths {
            thunks: self.thunks.len(),
            frames: self.frames.len(),
            activations: self.activations.len(),
            texts: self.texts.len(),
            lists: self.lists.len(),
            objects: self.objects.len(),
            packages: self.packages.len(),
            nodes: self.nodes.len(),
            styled: self.styled.len(),
            kept_calls: self.calls.len(),
        }
    }

    fn cut_back(&mut self, lengths: Lengths, forced_count: usize) {
        for thunk in self.garbage.forced.drain(forced_count..).filter(|thunk| thunk.index() < lengths.thunks) {
            self.thunks[thunk].reset();
        }
        self.undo_log.retain(|undo| !matches!(undo, Undo::Thunk(thunk) if thunk.index() >= lengths.thunks));
        self.modules.retain(|_, run| run.frame.index() < lengths.frames);
        self.statics.retain(|_, object| object.index() < lengths.objects);
        self.calls.truncate(lengths.kept_calls);
        self.keys.forget_frames();
        self.thunks.truncate(lengths.thunks);
        self.frames.truncate(lengths.frames);
        self.activations.truncate(lengths.activations);
        self.texts.truncate(lengths.texts);
        self.lists.truncate(lengths.lists);
        self.objects.truncate(lengths.objects);
        self.packages.truncate(lengths.packages);
        self.nodes.truncate(lengths.nodes);
        self.styled.truncate(lengths.styled);

        let garbage = &mut self.garbage;
        garbage.cut_count += 1;
        garbage.cuts.retain(|cut| cut.lengths.thunks < lengths.thunks);
        garbage.cuts.push(Cut { lengths, number: garbage.cut_count });
    }
}
