//! A component's rendering as a document, with a text whose start tags lead back to the source.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::rendering;
use super::rendering::Class;
use super::unknowns::unknown_parts;
use crate::source::{Collage, FileId, Language, Place, Source, Span};
use crate::syntax::Name;
use crate::tree::{Document, Element, ElementId};

/// What a component tells of an element, beyond what HTML can.
#[derive(Default)]
pub(crate) struct Note {
    /// The depth of the nearest element, among it and its ancestors, whose parent is a guess; else 0.
    pub guessed_depth: u16,
    /// The tag that its text is written in, which may be a component's.
    pub text: Option<Place>,
    pub branches: Vec<SmolStr>,
}

pub(crate) struct Composed {
    pub source: Source,
    pub document: Document,
    /// One for each element.
    pub notes: Vec<Note>,
    pub origins: Vec<Arc<Source>>,
}

/// Gives the names that an element's classes have in the page.
pub(crate) type ClassNames<'c> = &'c dyn Fn(&[Class]) -> Vec<(Name, Place)>;

struct Writer<'w> {
    collage: Collage,
    document: Document,
    notes: Vec<Note>,
    origins: FxHashMap<FileId, Arc<Source>>,
    class_names: ClassNames<'w>,
}

/// `start` stands in for the place of an element that is only implied.
pub(crate) fn compose(root: &rendering::Element, path: &Path, start: &Place, class_names: ClassNames<'_>) -> Composed {
    let (collage, document, notes, origins) = Default::default();
    let mut writer = Writer { collage, document, notes, origins, class_names };
    writer.add(root, None, 0, start);
    let Writer { collage, mut document, notes, origins, .. } = writer;
    let source = collage.finish(path.to_owned(), Language::Script);
    for element in &mut document.elements {
        for span in element.start_tag.iter_mut().chain(&mut element.class_spans) {
            span.file = source.id;
        }
    }
    Composed { source, document, notes, origins: origins.into_values().collect() }
}

impl Writer<'_> {
    fn write(&mut self, text: &str, place: &Place) {
        self.origins.entry(place.span.file).or_insert_with(|| place.source.clone());
        self.collage.write(text, &place.source, place.span.range());
    }

    fn add(&mut self, own: &rendering::Element, parent: Option<ElementId>, depth: u16, around: &Place) {
        let (place, start) = (own.place.as_ref().unwrap_or(around), self.collage.text().len());
        let mut element = Element {
            name: own.tag.as_str().into(),
            attributes: own.attributes.iter().map(|(name, value)| (name.as_str().into(), value.clone())).collect(),
            has_text_node: own.text.is_some(),
            has_words: own.text.is_some(),
            is_foreign: ["svg", "math"].contains(&own.tag.as_str())
                || parent.is_some_and(|parent| self.document[parent].is_foreign),
            is_encapsulated: own.is_encapsulated,
            ..Element::default()
        };
        element.id = element.attribute("id").map(Name::from);
        let marks = own
            .scopes
            .iter()
            .map(|scope| scope.attribute())
            .chain(own.hosts.iter().map(|scope| scope.host_attribute()));
        element.attributes.extend(marks.map(|name| (name.as_str().into(), SmolStr::default())));
        self.write("<x", place);
        let classes = (self.class_names)(&own.classes);
        element.class_spans = self.attribute(
            &mut element,
            "class",
            place,
            classes.iter().map(|(name, at)| (String::new(), name.as_str(), at)),
        );
        element.classes = classes.into_iter().map(|(name, _)| name).collect();
        self.attribute(
            &mut element,
            "style",
            place,
            own.style.iter().map(|one| (format!(";{}:", one.property), one.value.as_str(), &one.place)),
        );
        element.unknown = unknown_parts(&element);
        element.unknown.paint |= own.is_opaque;
        self.write(">", place);
        element.start_tag = Some(Span::new(FileId::default(), start..self.collage.text().len()));
        own.text.iter().for_each(|text| self.write("\n", text));

        let id = self.document.append(parent, element);
        let inherited = parent.map_or(0, |parent| self.notes[parent].guessed_depth);
        let guessed_depth = if own.is_placed_by_guess { depth } else { inherited };
        self.notes.push(Note { guessed_depth, text: own.text.clone(), branches: own.branches.clone() });
        own.children.iter().for_each(|child| self.add(child, Some(id), depth + 1, place));
    }

    /// Each of `parts` is a lead-in, and a text with its place. Returns the span of each text.
    fn attribute<'p>(
        &mut self,
        element: &mut Element,
        name: &str,
        tag: &Place,
        parts: impl ExactSizeIterator<Item = (String, &'p str, &'p Place)>,
    ) -> Vec<Span> {
        let mut spans = Vec::with_capacity(parts.len());
        if parts.len() == 0 {
            return spans;
        }
        self.write(&format!(" {name}=\""), tag);
        let start = self.collage.text().len();
        for (lead, text, place) in parts {
            self.write(&(lead + " "), place);
            let text_start = self.collage.text().len();
            self.write(&text.replace('"', "'"), place);
            spans.push(Span::new(FileId::default(), text_start..self.collage.text().len()));
        }
        element.attributes.push((name.into(), self.collage.text()[start..].trim().into()));
        self.write("\"", tag);
        spans
    }
}
