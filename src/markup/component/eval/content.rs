//! What emitting values produces.

use super::identity::Location;
use crate::markup::rendering::Element;

/// The content of one element, as it is gathered.
#[derive(Default)]
pub(super) struct Content {
    pub children: Vec<Element>,
    /// The start tag around its first text.
    pub text: Option<Location>,
    /// The start tag around its first slot of unknown content, which may be text or elements.
    pub unknown_slot: Option<Location>,
}

impl Content {
    /// Notes that nothing is known to put these children into their parent. An `html` element has no parent.
    pub(super) fn mark_as_placed_by_guess(&mut self) {
        for child in &mut self.children {
            if child.tag != "html" {
                child.is_placed_by_guess = true;
            }
        }
    }
}
