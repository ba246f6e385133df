//! Makes elements of the start tags that components render, which the cascade can style like those of any page.
//!
//! A document's spans point into one text, but these tags come from many files. So a text is written for
//! them, with a stand-in for each start tag, such as `<x class=" card wide" style=";color: red">`. That text is a
//! [`Collage`]: each part of it leads back to the place where the tag, the class or the value is really written.

use std::path::Path;
use std::sync::Arc;

use smol_str::SmolStr;

use super::fragment::{Class, SharedTag, StartTag};
use super::unknowns::unknown_parts;
use crate::source::{Collage, FileId, Language, Place, Source, Span};
use crate::syntax::Name;
use crate::tree::content_model::is_svg;
use crate::tree::{Document, Element};

/// What a component tells of an element, beyond what HTML can.
#[derive(Default)]
pub(crate) struct Note {
    /// The depth of the nearest element, among it and its ancestors, whose parent is a guess; else 0.
    pub guessed_depth: u16,
    /// The tag that its text is written in, which may be a component's.
    pub text: Option<Place>,
    /// The branches that decide its classes, in words.
    pub branches: Option<Arc<[SmolStr]>>,
}

/// Start tags as elements.
pub(crate) struct Composed {
    /// The text that the elements' spans point into.
    pub source: Source,
    /// Has one element for each tag, in their order. None has a parent or text.
    pub document: Document,
}

/// Gives the names that an element's classes have in the page, each with the place where it is written.
pub(crate) type ClassNames<'c> = &'c dyn Fn(&[Class]) -> Vec<(Name, Place)>;

/// A document and its text, while they are being written.
struct Writer<'w> {
    collage: Collage,
    document: Document,
    class_names: ClassNames<'w>,
}

/// One class of a `class` attribute, or one declaration of a `style`.
struct AttributePart<'p> {
    /// What comes before the text: nothing for a class, and `;color:` for a declaration.
    lead_in: String,
    text: &'p str,
    place: &'p Place,
}

/// `path` names the new text. `start` stands in for the place of an element that is only implied.
pub(crate) fn compose(tags: &[Arc<SharedTag>], path: &Path, start: &Place, class_names: ClassNames<'_>) -> Composed {
    let mut writer = Writer { collage: Collage::default(), document: Document::default(), class_names };
    for tag in tags {
        writer.add(&tag.written, start);
    }
    let Writer { collage, mut document, .. } = writer;
    let source = collage.finish(path.to_owned(), Language::Script);
    // The text has an id only now that it is finished.
    for element in &mut document.elements {
        for span in element.start_tag.iter_mut().chain(&mut element.class_spans) {
            span.file = source.id;
        }
    }
    Composed { source, document }
}

impl Writer<'_> {
    fn add(&mut self, rendered: &StartTag, start: &Place) {
        let mut element = self.new_element(rendered);
        self.write_start_tag(rendered, &mut element, rendered.place.as_ref().unwrap_or(start));
        element.unknown = unknown_parts(&element);
        element.unknown.paint |= rendered.is_opaque;
        self.document.append(None, element);
    }

    /// The element without its classes, its style and its spans.
    fn new_element(&self, rendered: &StartTag) -> Element {
        let mut element = Element {
            name: if rendered.name == "foreignobject" { "foreignObject" } else { rendered.name.as_str() }.into(),
            attributes: rendered.attributes.iter().map(|(name, value)| (name.as_str().into(), value.clone())).collect(),
            // A guess, for the presentation attributes. In a page it goes by the element's parent.
            is_foreign: is_svg(&rendered.name),
            is_encapsulated: rendered.is_encapsulated,
            ..Element::default()
        };
        element.id = element.attribute("id").map(Name::from);
        let scope_marks = rendered.scopes.iter().map(|scope| scope.attribute());
        let host_marks = rendered.hosts.iter().map(|scope| scope.host_attribute());
        for mark in scope_marks.chain(host_marks) {
            element.attributes.push((mark.as_str().into(), SmolStr::default()));
        }
        element
    }

    /// Writes the stand-in for a start tag, and gives the element its classes, its style and its spans.
    fn write_start_tag(&mut self, rendered: &StartTag, element: &mut Element, place: &Place) {
        let start = self.end();
        self.write("<x", place);

        let classes = (self.class_names)(&rendered.classes);
        let parts = classes.iter().map(|(name, place)| AttributePart { lead_in: String::new(), text: name, place });
        element.class_spans = self.write_attribute(element, "class", place, parts);
        element.classes = classes.into_iter().map(|(name, _)| name).collect();

        let parts = rendered.style.iter().map(|declaration| AttributePart {
            lead_in: format!(";{}:", declaration.property),
            text: &declaration.value,
            place: &declaration.place,
        });
        self.write_attribute(element, "style", place, parts);

        self.write(">", place);
        element.start_tag = Some(self.span_since(start));
    }

    /// Writes an attribute, unless it has no parts, and gives it to the element. Returns the span of each part's text.
    fn write_attribute<'p>(
        &mut self,
        element: &mut Element,
        name: &str,
        tag_place: &Place,
        parts: impl ExactSizeIterator<Item = AttributePart<'p>>,
    ) -> Vec<Span> {
        let mut spans = Vec::with_capacity(parts.len());
        if parts.len() == 0 {
            return spans;
        }
        self.write(&format!(" {name}=\""), tag_place);
        let value_start = self.end();
        for part in parts {
            self.write(&(part.lead_in + " "), part.place);
            let text_start = self.end();
            self.write(&part.text.replace('"', "'"), part.place);
            spans.push(self.span_since(text_start));
        }
        element.attributes.push((name.into(), self.collage.text()[value_start..].trim().into()));
        self.write("\"", tag_place);
        spans
    }

    /// Appends text that leads back to a place.
    fn write(&mut self, text: &str, place: &Place) {
        self.collage.write(text, &place.source, place.span.range());
    }

    fn end(&self) -> usize {
        self.collage.text().len()
    }

    fn span_since(&self, start: usize) -> Span {
        Span::new(FileId::default(), start..self.end())
    }
}
