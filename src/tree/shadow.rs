//! Shadow trees, as selectors see them. Source: CSS Scoping 1; CSS Shadow Parts 1.

use super::{Component, Document, ElementId, Selector, compounds};

/// An element's neighbours in the tree that it is written in.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Links {
    pub parent: Option<ElementId>,
    pub previous: Option<ElementId>,
    pub next: Option<ElementId>,
    pub first_child: Option<ElementId>,
    /// The host of that tree, if it is a shadow tree.
    pub host: Option<ElementId>,
}

impl Document {
    pub(super) fn links(&self, id: ElementId) -> Links {
        let own = &self[id];
        let flat = Links {
            parent: own.parent,
            previous: own.previous,
            next: own.next,
            first_child: own.first_child,
            host: None,
        };
        self.written_links.get(id).copied().unwrap_or(flat)
    }

    pub(crate) fn host_of(&self, id: ElementId) -> Option<ElementId> {
        self.written_links.get(id)?.host
    }

    /// The slot that shows an element.
    pub(super) fn slot_of(&self, id: ElementId) -> Option<ElementId> {
        self[id].parent.filter(|&parent| self[parent].is("slot") && self.links(id).parent != Some(parent))
    }

    /// Whether a selector that is written in the tree of `host` can apply to an element at all.
    pub(crate) fn is_reached_from(&self, host: Option<ElementId>, selector: &Selector, id: ElementId) -> bool {
        if self.written_links.is_empty() {
            return true;
        }
        let is_for_host = || {
            compounds(selector)
                .next()
                .is_some_and(|subject| subject.iter().any(|part| matches!(part, Component::Host(_))))
        };
        match self.host_of(id) {
            _ if selector.is_slotted() => host.is_some() && self.links(id).parent == host,
            own if selector.is_part() => own.is_some_and(|own| self.host_of(own) == host),
            own => own == host || host == Some(id) && is_for_host(),
        }
    }
}
