//! Shadow trees, as selectors see them. Source: CSS Scoping 1; CSS Shadow Parts 1.

use super::document::{Document, Links};
use super::element::ElementId;
use super::selector::{Component, Selector, compounds};

impl Document {
    /// An element's neighbours as selectors see them.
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

    /// The host of the shadow tree that an element is written in.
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
        if selector.is_slotted() {
            return host.is_some() && self.links(id).parent == host;
        }
        let own_host = self.host_of(id);
        if selector.is_part() {
            return own_host.is_some_and(|own_host| self.host_of(own_host) == host);
        }
        own_host == host || (host == Some(id) && subject_is_host(selector))
    }
}

fn subject_is_host(selector: &Selector) -> bool {
    let subject = compounds(selector).next().unwrap_or_default();
    subject.iter().any(|component| matches!(component, Component::Host(_)))
}
