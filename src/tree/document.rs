//! A tree of elements, and the questions about an element that take its ancestors to answer.

use super::element::{Element, ElementId};
use super::states::States;
use super::style_scope::LOCAL_MARK;
use super::switch::{Switch, Toggle, Toggles};
use crate::source::HOLE;

/// The `<html>` element of any document.
pub(crate) const ROOT: ElementId = 0;
/// How many ancestors the body has.
pub(crate) const BODY_DEPTH: u16 = 1;

/// The elements of a page, or of a witness: a document that is made up to match one selector.
#[derive(Clone, Debug, Default)]
pub(crate) struct Document {
    /// Indexed by [`ElementId`]. They are in tree order, unless the page is unfolded from components.
    pub elements: Vec<Element>,
    pub body: Option<ElementId>,
    /// Whether browsers show it in quirks mode.
    pub quirks: bool,
    /// In a witness an element stands for any that its selector matches, so it can take any state.
    pub is_witness: bool,
    /// For each element, its neighbours as selectors see them. Empty unless the document has shadow trees. The
    /// elements' own links are those of the flat tree, which is what is painted.
    pub written_links: Vec<Links>,
    /// For each condition that a script binds classes to, what changes once it holds.
    pub bindings: Vec<Toggles>,
}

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
    /// A root with an empty body.
    pub(crate) fn bare_page() -> Self {
        let mut document = Self { is_witness: true, ..Self::default() };
        for (parent, tag) in [(None, "html"), (Some(ROOT), "body")] {
            document.append(parent, Element { name: tag.into(), ..Element::default() });
        }
        document
    }

    /// Adds an element as the last child of `parent`.
    pub(crate) fn append(&mut self, parent: Option<ElementId>, mut element: Element) -> ElementId {
        let id = self.elements.len();
        element.parent = parent;
        if let Some(parent) = parent {
            element.previous = self.elements[parent].last_child.replace(id);
            match element.previous {
                Some(previous) => self.elements[previous].next = Some(id),
                None => self.elements[parent].first_child = Some(id),
            }
        }
        if parent == Some(ROOT) && element.is("body") {
            self.body = self.body.or(Some(id));
        }
        self.elements.push(element);
        id
    }

    /// Keeps the first `count` elements. One that loses any child must lose them all.
    pub(crate) fn truncate(&mut self, count: usize) {
        while self.elements.len() > count {
            let parent = self.elements.pop().and_then(|removed| removed.parent);
            if let Some(parent) = parent.map(|parent| &mut self.elements[parent]) {
                parent.first_child = None;
                parent.last_child = None;
            }
        }
        self.body = self.body.filter(|&body| body < count);
    }

    /// The element and its ancestors, innermost first.
    pub(crate) fn lineage(&self, id: ElementId) -> impl Iterator<Item = ElementId> {
        std::iter::successors(Some(id), |&at| self.elements[at].parent)
    }

    pub(crate) fn children(&self, id: ElementId) -> impl Iterator<Item = ElementId> {
        std::iter::successors(self.elements[id].first_child, |&at| self.elements[at].next)
    }

    /// The element and all that lies in it, in tree order.
    pub(crate) fn subtree(&self, top: ElementId) -> impl Iterator<Item = ElementId> {
        std::iter::successors(Some(top), move |&at| {
            let next_sibling = || self.lineage(at).take_while(|&id| id != top).find_map(|id| self.elements[id].next);
            self.elements[at].first_child.or_else(next_sibling)
        })
    }

    /// Whether `inner` is `outer` or lies in it.
    pub(crate) fn contains(&self, outer: ElementId, inner: ElementId) -> bool {
        self.lineage(inner).find(|&at| at <= outer) == Some(outer)
    }

    /// Whether an element is the root or the body, which carry the themes of a page.
    pub(crate) fn is_page(&self, id: ElementId) -> bool {
        id == ROOT || Some(id) == self.body
    }

    /// A compound selector for one element, with the states that are switched on.
    pub(crate) fn compound(&self, id: ElementId, toggles: &[Toggle]) -> String {
        let element = &self[id];
        let mut text = String::with_capacity(48);
        let is_plain_box = element.is("div") || element.is("span");
        let has_known_name = element.classes.iter().chain(&element.id).any(|name| !name.contains(HOLE));
        if !is_plain_box || !has_known_name {
            push_identifier(&mut text, &element.name);
        }
        if let Some(own_id) = &element.id
            && !own_id.contains(HOLE)
        {
            text.push('#');
            push_identifier(&mut text, own_id);
        }
        for class in element.classes.iter().filter(|class| !class.contains(HOLE)) {
            text.push('.');
            push_identifier(&mut text, class);
        }
        for toggle in toggles {
            if toggle.element == id && toggle.switch.is_state() {
                text += &toggle.switch.describe();
            }
        }
        text
    }

    /// The states that `toggles` give an element, with those that it has from a descendant.
    pub(crate) fn states(&self, id: ElementId, toggles: &[Toggle]) -> States {
        let mut all = States::empty();
        for toggle in toggles {
            let Switch::State(states) = toggle.switch else { continue };
            if toggle.element == id {
                all |= states.with_implied();
            } else if self.contains(id, toggle.element) {
                all |= states.with_implied() & States::SHARED_WITH_ANCESTORS;
            }
        }
        all
    }

    /// Whether `:disabled` matches.
    pub(crate) fn is_disabled(&self, id: ElementId) -> bool {
        let disables = |at: ElementId| {
            (at == id || self[at].is("fieldset") || self[at].is("optgroup")) && self[at].has("disabled")
        };
        self[id].is_control() && self.lineage(id).any(disables)
    }
}

impl std::ops::Index<ElementId> for Document {
    type Output = Element;

    fn index(&self, id: ElementId) -> &Element {
        &self.elements[id]
    }
}

/// Appends a name as its author wrote it, without the suffix that a CSS module gives it.
fn push_identifier(text: &mut String, name: &str) {
    let written = if name.is_ascii() { name } else { name.split(LOCAL_MARK).next().unwrap_or_default() };
    // Writing to a string cannot fail.
    let _ = cssparser::serialize_identifier(written, text);
}
