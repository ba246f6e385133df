//! Tells which elements no selector of a cascade can tell apart.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::cascade::index::{Key, SelectorId, key_of_any_value};
use crate::cascade::sheet::ScopeProximity;
use crate::syntax::Name;
use crate::tree::{Document, ElementId};

/// Stands for all that selectors can ask about an element, its ancestors and its document, short of siblings and
/// descendants. Two signatures from one [`Signatures`] are equal exactly if all of that is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Signature(u32);

/// A selector about siblings, descendants or `@scope` that matches an element.
pub(crate) struct RevalidationMatch {
    pub selector: SelectorId,
    pub proximity: ScopeProximity,
}

/// Gives out [`Signature`]s. It writes what one stands for as bytes, and gives equal bytes the same number.
#[derive(Default)]
pub(crate) struct Signatures {
    known: FxHashMap<SmallVec<[u8; 48]>, Signature>,
    /// The description that is being written. Its memory is used again for the next.
    bytes: Vec<u8>,
}

/// The first byte of a description.
#[derive(Clone, Copy)]
enum Subject {
    Document,
    Element,
    Revalidation,
}

impl Signatures {
    /// What a whole document adds to the candidates of each of its elements. It stands above the root.
    pub(super) fn of_document(
        &mut self,
        document: &Document,
        section_themes: &[Name],
        scripted_keys: &[Key],
    ) -> Signature {
        self.start(Subject::Document);
        self.flags([document.quirks, document.is_witness, document.body.is_some()]);
        self.number(document.body.unwrap_or(0) as u32);
        self.number(scripted_keys.len() as u32);
        for &key in scripted_keys {
            self.number(key);
        }
        for theme in section_themes {
            self.text(theme);
        }
        self.finish()
    }

    /// `tested` holds the ids and the attribute values that the cascade's selectors look at. Any others are left out,
    /// so that links with different addresses can still share.
    ///
    /// Whatever a pseudo-class reads of an element must be written here.
    pub(crate) fn of_element(
        &mut self,
        document: &Document,
        id: ElementId,
        parent: Signature,
        tested: &FxHashSet<Key>,
    ) -> Signature {
        let element = &document[id];
        self.start(Subject::Element);
        self.number(parent.0);
        self.text(&element.name);

        let shows_placeholder = !element.has_text_node && element.has("placeholder");
        let is_filled_control = element.has_text_node && element.is_control();
        let tested_id = element.id.as_ref().filter(|own| tested.contains(&own.hash_code()));
        self.flags([
            element.is_foreign,
            element.is_encapsulated,
            document.is_page(id),
            shows_placeholder,
            is_filled_control,
            element.id.is_some(),
            tested_id.is_some(),
        ]);
        if let Some(own_id) = tested_id {
            self.text(own_id);
        }

        self.number(element.classes.len() as u32);
        for class in &element.classes {
            self.text(class);
        }
        for (name, value) in &element.attributes {
            let is_read = matches!(name.as_str(), "type" | "lang" | "dir") || tested.contains(&key_of_any_value(name));
            self.text(name);
            self.flags([value.is_empty(), is_read]);
            if is_read {
                self.text(value);
            }
        }
        self.finish()
    }

    /// Adds to an element's signature which revalidation selectors match it. Elements for which the result is equal
    /// have the same candidates.
    pub(crate) fn revalidated(&mut self, element: Signature, matches: &[RevalidationMatch]) -> Signature {
        if matches.is_empty() {
            return element;
        }
        self.start(Subject::Revalidation);
        self.number(element.0);
        for RevalidationMatch { selector, proximity } in matches {
            self.number(selector.block);
            self.number(selector.selector);
            self.number(proximity.0);
        }
        self.finish()
    }

    fn start(&mut self, subject: Subject) {
        self.bytes.clear();
        self.bytes.push(subject as u8);
    }

    fn number(&mut self, number: u32) {
        self.bytes.extend_from_slice(&number.to_le_bytes());
    }

    fn flags<const COUNT: usize>(&mut self, flags: [bool; COUNT]) {
        self.bytes.extend_from_slice(&flags.map(u8::from));
    }

    fn text(&mut self, text: &str) {
        /// Never occurs in UTF-8.
        const END: u8 = 0xff;
        self.bytes.extend_from_slice(text.as_bytes());
        self.bytes.push(END);
    }

    fn finish(&mut self) -> Signature {
        if let Some(&known) = self.known.get(self.bytes.as_slice()) {
            return known;
        }
        let new = Signature(self.known.len() as u32);
        self.known.insert(SmallVec::from_slice(&self.bytes), new);
        new
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::Element;

    /// The signatures of paragraphs with these classes, side by side in one body.
    fn signatures<const COUNT: usize>(classes: [&[&str]; COUNT]) -> [Signature; COUNT] {
        let mut document = Document::bare_page();
        let mut signatures = Signatures::default();
        let parent = signatures.of_document(&document, &[], &[]);
        classes.map(|own| {
            let classes = own.iter().map(|&class| class.into()).collect();
            let id = document.append(document.body, Element { name: "p".into(), classes, ..Element::default() });
            signatures.of_element(&document, id, parent, &FxHashSet::default())
        })
    }

    #[test]
    fn only_equal_elements_have_equal_signatures() {
        let [first, same, joined, capital] = signatures([&["a", "b"], &["a", "b"], &["ab"], &["A", "b"]]);
        assert_eq!(first, same);
        assert_ne!(first, joined);
        assert_ne!(first, capital);
    }
}
