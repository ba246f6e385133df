//! One row of an element's children, with what is to be visited in it.

use std::sync::Arc;

use super::context::Placement;
use crate::cascade::HasArguments;
use crate::markup::fragment::{Element, Fact, Sibling};
use crate::paint::ChildPaint;

/// A row that has something which the earlier ones have not.
pub(super) struct PlannedRow {
    pub children: Vec<RowChild>,
    /// What each child paints. Empty if none may lie over another.
    pub paints: Vec<ChildPaint>,
    /// The children that no earlier row places in this way.
    pub visited: Vec<PlacedChild>,
    /// Whether no earlier row has the same behind the parent's own text.
    pub judges_parent: bool,
}

/// One element of a [`PlannedRow`].
pub(super) struct RowChild {
    pub element: Arc<Element>,
    pub is_guessed: bool,
    /// The arguments of `:has()` that it may be asked.
    pub watched: HasArguments,
}

impl RowChild {
    pub(super) fn sibling(&self) -> Sibling<'_> {
        Sibling { element: &self.element, is_guessed: self.is_guessed, facts: &[] }
    }
}

/// A child that is to be visited.
pub(super) struct PlacedChild {
    /// Its index in the row.
    pub number: usize,
    pub placement: Placement,
    pub facts: Vec<Fact>,
}
