//! Notes what happens to the tables of values, so that `garbage.rs` knows when it may cut them back.

use super::value::{FrameId, ListId, ObjectId, ThunkId};
use crate::markup::component::table::Id;

/// How long each table was at some moment. The default is the start.
#[derive(Clone, Copy, Default)]
pub(super) struct Lengths {
    pub thunks: usize,
    pub frames: usize,
    pub activations: usize,
    pub texts: usize,
    pub lists: usize,
    pub objects: usize,
    pub packages: usize,
    pub nodes: usize,
    pub styled: usize,
    pub kept_calls: usize,
}

/// The lowest index in each table whose item has been changed.
#[derive(Clone, Copy)]
pub(super) struct OldestChanged {
    pub frame: usize,
    pub list: usize,
    pub object: usize,
}

impl Default for OldestChanged {
    fn default() -> Self {
        Self { frame: usize::MAX, list: usize::MAX, object: usize::MAX }
    }
}

/// One time that the tables were cut back.
pub(super) struct Cut {
    pub lengths: Lengths,
    pub number: usize,
}

/// What has to be known to free values.
#[derive(Default)]
pub(super) struct Garbage {
    /// How many thunks there were when the innermost use began.
    pub older_thunks: usize,
    /// The thunks that were forced by a use which began after they were made.
    pub forced: Vec<ThunkId>,
    /// Since the innermost use began.
    pub changed: OldestChanged,
    /// The cuts that no later one has gone below, the oldest first.
    pub cuts: Vec<Cut>,
    pub cut_count: usize,
}

impl Garbage {
    pub(super) fn note_forced(&mut self, thunk: ThunkId) {
        if thunk.index() < self.older_thunks {
            self.forced.push(thunk);
        }
    }

    pub(super) fn note_changed_frame(&mut self, frame: FrameId) {
        self.changed.frame = self.changed.frame.min(frame.index());
    }

    pub(super) fn note_changed_list(&mut self, list: ListId) {
        self.changed.list = self.changed.list.min(list.index());
    }

    pub(super) fn note_changed_object(&mut self, object: ObjectId) {
        self.changed.object = self.changed.object.min(object.index());
    }

    /// Tells a list from the earlier ones that had its id.
    pub(super) fn generation_of_list(&self, list: ListId) -> usize {
        self.cuts.iter().rfind(|cut| cut.lengths.lists <= list.index()).map_or(0, |cut| cut.number)
    }

    pub(super) fn generation_of_object(&self, object: ObjectId) -> usize {
        self.cuts.iter().rfind(|cut| cut.lengths.objects <= object.index()).map_or(0, |cut| cut.number)
    }
}
