//! An element tree, selectors, and matching the one against the other.

pub(crate) mod content_model;
mod matching;
mod selector;
mod selector_text;
mod shadow;
mod style_scope;
mod switch;
mod unknown;

use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::source::{HOLE, Span};
use crate::syntax::Name;
pub(crate) use matching::Matcher;
pub(crate) use selector::{
    ANY_ELEMENT, Component, Pseudo, PseudoClass, Selector, SelectorList, compounds, parse_selectors, visit_components,
};
pub(crate) use selector_text::selector_text;
pub(crate) use shadow::Links;
pub(crate) use style_scope::Scope;
pub(crate) use switch::{
    States, Switch, Toggle, Toggles, is_aria_state, is_joint, is_page_compound, is_theme_class, starts_hump,
    switch_for, theme_toggles, words,
};
pub(crate) use unknown::{ClassPattern, Unknown};

/// An element's place in its document. Parents come before their children.
pub(crate) type ElementId = usize;

/// Parts the name of a CSS module's class from what makes it unique. It is a private-use character.
pub(crate) const LOCAL_MARK: char = '\u{f8f1}';

pub(crate) const ROOT: ElementId = 0;
/// How many ancestors the body has.
pub(crate) const BODY_DEPTH: u16 = 1;

#[derive(Clone, Debug, Default)]
pub(crate) struct Element {
    pub name: Name,
    pub id: Option<Name>,
    pub classes: SmallVec<[Name; 2]>,
    pub attributes: Vec<(Name, SmolStr)>,
    pub parent: Option<ElementId>,
    pub previous: Option<ElementId>,
    pub next: Option<ElementId>,
    pub first_child: Option<ElementId>,
    pub last_child: Option<ElementId>,
    /// Whether it has text nodes of its own, and whether they hold more than space and symbols.
    pub has_text_node: bool,
    pub has_words: bool,
    /// SVG or MathML.
    pub is_foreign: bool,
    pub start_tag: Option<Span>,
    /// Where each of its classes is written, in the text that the tree was read from. Empty in a witness.
    pub class_spans: Vec<Span>,
    /// Whether it lies in a component's shadow tree, which the page's stylesheets do not reach.
    pub is_encapsulated: bool,
    pub unknown: Unknown,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Document {
    pub elements: Vec<Element>,
    pub body: Option<ElementId>,
    pub quirks: bool,
    /// In a witness an element stands for any that its selector matches, so it can take any state.
    pub is_witness: bool,
    /// Empty unless it has shadow trees. The elements' own links are those of the flat tree, which is what is painted.
    pub written_links: Vec<Links>,
    /// For each condition that a script binds classes to, what changes once it holds.
    pub bindings: Vec<Toggles>,
}

/// Whether a text says something in a human language, unlike `|`, `→` or an icon font's glyph.
pub(crate) fn has_words(text: &str) -> bool {
    text.chars().any(|character| character.is_alphanumeric() || character == HOLE)
}

impl Element {
    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own.as_str() == name).map(|(_, value)| value.as_str())
    }

    pub(crate) fn has(&self, attribute: &str) -> bool {
        self.attribute(attribute).is_some()
    }

    pub(crate) fn is(&self, tag: &str) -> bool {
        self.name.as_str() == tag
    }

    /// Where one of its classes is written. Of two equal ones, the later counts.
    pub(crate) fn class_span(&self, class: &str) -> Option<Span> {
        self.class_spans.get(self.classes.iter().rposition(|own| own.as_str() == class)?).copied()
    }

    pub(crate) fn is_link(&self) -> bool {
        (self.is("a") || self.is("area")) && self.has("href")
    }

    pub(crate) fn is_control(&self) -> bool {
        matches!(self.name.as_str(), "button" | "input" | "select" | "textarea" | "option" | "optgroup" | "fieldset")
    }

    pub(crate) fn is_input(&self, types: &[&str]) -> bool {
        self.is("input")
            && self.attribute("type").is_some_and(|own| types.iter().any(|kind| own.eq_ignore_ascii_case(kind)))
    }

    /// Whether text can be typed into it.
    pub(crate) fn is_field(&self) -> bool {
        self.is("textarea")
            || self.is("input") && self.can_show_text() && !self.is_input(&["submit", "reset", "button", "file"])
    }

    pub(crate) fn can_show_text(&self) -> bool {
        !self.is_foreign
            && content_model::shows_text(&self.name)
            && !self.is_input(&["checkbox", "radio", "range", "color", "image", "hidden"])
    }

    /// Whether browsers give this kind of element the pseudo-element at all.
    pub(crate) fn can_have(&self, pseudo: Pseudo) -> bool {
        match pseudo {
            Pseudo::Placeholder => self.is_field(),
            Pseudo::FileButton => self.is_input(&["file"]),
            Pseudo::Before | Pseudo::After => !matches!(self.name.as_str(), "input" | "textarea" | "select"),
            Pseudo::Selection => !self.is("select"),
            Pseudo::FirstLine | Pseudo::FirstLetter => !self.is("select") && !self.is("input"),
            Pseudo::Marker => self.is("li"),
            Pseudo::Textless => false,
        }
    }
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

    /// The element and its ancestors, innermost first.
    pub(crate) fn lineage(&self, id: ElementId) -> impl Iterator<Item = ElementId> {
        std::iter::successors(Some(id), |&at| self.elements[at].parent)
    }

    pub(crate) fn children(&self, id: ElementId) -> impl Iterator<Item = ElementId> {
        std::iter::successors(self.elements[id].first_child, |&at| self.elements[at].next)
    }

    /// Whether `inner` is `outer` or lies in it.
    pub(crate) fn contains(&self, outer: ElementId, inner: ElementId) -> bool {
        self.lineage(inner).find(|&at| at <= outer) == Some(outer)
    }

    pub(crate) fn is_page(&self, id: ElementId) -> bool {
        id == ROOT || Some(id) == self.body
    }

    /// A compound selector for one element, with the states that are switched on.
    pub(crate) fn compound(&self, id: ElementId, toggles: &[Toggle]) -> String {
        let element = &self[id];
        let is_known = |name: &&Name| !name.contains(HOLE);
        let is_anonymous = !element.classes.iter().chain(&element.id).any(|name| is_known(&name));
        let tag = (is_anonymous || !element.is("div") && !element.is("span")).then_some(("", element.name.as_str()));
        let own_id = element.id.iter().filter(is_known).map(|id| ("#", id.as_str()));
        let classes = element.classes.iter().filter(is_known).map(|class| (".", class.as_str()));
        let mut text = String::with_capacity(48);
        for (mark, name) in tag.into_iter().chain(own_id).chain(classes) {
            text += mark;
            let written = if name.is_ascii() { name } else { name.split(LOCAL_MARK).next().unwrap_or_default() };
            // Writing to a string cannot fail.
            let _ = cssparser::serialize_identifier(written, &mut text);
        }
        let states = toggles.iter().filter(|toggle| toggle.element == id && matches!(toggle.switch, Switch::State(_)));
        text.extend(states.map(|toggle| toggle.switch.describe()));
        text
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
