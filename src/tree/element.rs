//! One element of a document, and what its own tag and attributes tell about it.

use smallvec::SmallVec;
use smol_str::SmolStr;

use super::content_model;
use super::selector::Pseudo;
use super::text_run::TextRun;
use super::unknown::Unknown;
use crate::source::{HOLE, Span};
use crate::syntax::Name;

/// An element's index in its document. Parents come before their children.
pub(crate) type ElementId = usize;

/// An element, with its links in the flat tree. Text nodes are not kept, only whether there are any.
#[derive(Clone, Debug, Default)]
pub(crate) struct Element {
    /// The tag name.
    pub name: Name,
    pub id: Option<Name>,
    pub classes: SmallVec<[Name; 2]>,
    pub attributes: Vec<(Name, SmolStr)>,
    pub parent: Option<ElementId>,
    /// The previous sibling.
    pub previous: Option<ElementId>,
    /// The next sibling.
    pub next: Option<ElementId>,
    pub first_child: Option<ElementId>,
    pub last_child: Option<ElementId>,
    /// The first of some stand-ins for its children, which `:has()` sees in their place. Only a page that is unfolded
    /// piece by piece has them.
    pub first_stand_in: Option<ElementId>,
    /// In such a page, the element of the list of start tags that this one is a copy of.
    pub copy_of: Option<ElementId>,
    /// Whether it has text nodes of its own.
    pub has_text_node: bool,
    /// Whether its own text nodes hold more than space and symbols.
    pub has_words: bool,
    /// Its parent's text between the previous sibling and it.
    pub text_before: TextRun,
    /// Its own text after its last child.
    pub last_text: TextRun,
    /// Whether it is an SVG or MathML element.
    pub is_foreign: bool,
    /// `None` if no tag is written for it, as for an implied `<body>`.
    pub start_tag: Option<Span>,
    /// Where each of its classes is written, in the text that the tree was read from. Empty in a witness.
    pub class_spans: Vec<Span>,
    /// Whether it lies in a component's shadow tree, which the page's stylesheets do not reach.
    pub is_encapsulated: bool,
    pub unknown: Unknown,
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

    /// Whether it is a form control, which can be disabled.
    pub(crate) fn is_control(&self) -> bool {
        matches!(self.name.as_str(), "button" | "input" | "select" | "textarea" | "option" | "optgroup" | "fieldset")
    }

    /// Whether it is an `<input>` of one of these types.
    pub(crate) fn is_input(&self, types: &[&str]) -> bool {
        self.is("input")
            && self.attribute("type").is_some_and(|own| types.iter().any(|kind| own.eq_ignore_ascii_case(kind)))
    }

    /// Whether text can be typed into it.
    pub(crate) fn is_field(&self) -> bool {
        if self.is("input") {
            return self.can_show_text() && !self.is_input(&["submit", "reset", "button", "file"]);
        }
        self.is("textarea")
    }

    /// Whether text in it is painted with the CSS `color`.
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
