//! Bounds the walk. It counts elements and not time, so that a result is the same on every run.
//!
//! Once the budget is used up, only elements that have not been entered in any context still are.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::markup::fragment::Element;
use crate::source::{FileId, Fingerprint, Limit, Place};

/// The elements that have been put into the page for one cascade.
#[derive(Default)]
pub(super) struct Budget {
    spent: usize,
    /// The shapes of the elements that have been entered.
    entered: FxHashSet<Fingerprint>,
    /// For each file, a place in it and its share of `spent`.
    by_file: FxHashMap<FileId, (Place, usize)>,
    has_left_out: bool,
}

impl Budget {
    /// Whether an element may be entered in one more context. `spent` is the count of all elements so far.
    pub(super) fn allows(&mut self, element: &Element, spent: usize) -> bool {
        if let Some(place) = &element.tag.written.place {
            let (_, share) = self.by_file.entry(place.span.file).or_insert_with(|| (place.clone(), 0));
            *share += spent - self.spent;
        }
        self.spent = spent;
        let is_allowed = self.entered.insert(element.shape()) || Limit::ComponentContexts.check(spent).is_ok();
        self.has_left_out |= !is_allowed;
        is_allowed
    }

    /// A place in each file, the costliest first. Empty unless something was left out.
    pub(super) fn files_by_cost(self) -> Vec<Place> {
        if !self.has_left_out {
            return Vec::new();
        }
        let mut files: Vec<_> = self.by_file.into_values().collect();
        files.sort_by(|(one, cost), (other, other_cost)| {
            (Reverse(cost), one.path()).cmp(&(Reverse(other_cost), other.path()))
        });
        files.into_iter().map(|(place, _)| place).collect()
    }
}
