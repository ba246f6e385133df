//! Turns a sketch into a document that HTML's parser would build too, so that a browser can replay it.
//!
//! The selector `.price td` asks for two parts. The document has a `<table>`, a `<tbody>` and a `<tr>` as well.

use smallvec::SmallVec;

use super::part::{Part, PartId, Parts};
use super::sketch::{PageElement, Sketch};
use crate::tree::content_model::{closes, is_svg, may_be_child, required_child, required_parent};
use crate::tree::{Document, Element, ElementId, ROOT, States, Switch, Toggle, Toggles, is_aria_state};

/// The smallest page on which a selector matches, with whatever was guessed besides.
#[derive(Debug)]
pub(crate) struct Witness {
    pub document: Document,
    /// The element that the selector matches, or the child that was guessed in it.
    pub subject: ElementId,
    /// The element that holds the text: the subject, or one that HTML requires inside it.
    pub text: ElementId,
    /// The theme and the states that the selector asks for. They are kept out of the document, so that other themes
    /// and states can be tried on the same tree.
    pub toggles: Toggles,
    /// The elements that a guess added.
    pub guessed: SmallVec<[ElementId; 2]>,
}

impl Sketch {
    /// `None` if HTML cannot hold such a tree.
    pub(crate) fn finish(&self) -> Option<Witness> {
        let elements = Vec::with_capacity(self.parts.all().len());
        let document = Document { elements, is_witness: true, ..Document::default() };
        let witness =
            Witness { document, subject: ROOT, text: ROOT, toggles: self.theme.clone(), guessed: SmallVec::new() };
        let mut assembler = Assembler { sketch: self, witness };

        let root = self.part_for(PageElement::Root).unwrap_or(Parts::BLANK_ROOT);
        let body = self.part_for(PageElement::Body).unwrap_or(Parts::BLANK_BODY);
        assembler.add_element(root, "html", None);
        let body_element = assembler.add_element(body, "body", Some(ROOT));
        let top = self.parts.top_of(self.subject);
        for &part in self.parts[root].children.iter().chain(&self.parts[body].children).chain([&top]) {
            if part != root && part != body {
                assembler.add_subtree(part, body_element)?;
            }
        }
        assembler.add_text(body_element);
        Some(assembler.witness)
    }

    /// The part, among the subject and its ancestors, that is the root or the body.
    fn part_for(&self, element: PageElement) -> Option<PartId> {
        self.parts.lineage(self.subject).find(|&at| self.page_element(at) == Some(element))
    }
}

fn bare(tag: &str) -> Element {
    Element { name: tag.into(), ..Element::default() }
}

/// A witness in the making.
struct Assembler<'s> {
    sketch: &'s Sketch,
    witness: Witness,
}

impl<'s> Assembler<'s> {
    /// Adds a part, its siblings and its descendants somewhere inside `ancestor`. `None` if HTML does not allow that.
    fn add_subtree(&mut self, at: PartId, ancestor: ElementId) -> Option<ElementId> {
        let part = &self.sketch.parts[at];
        let tag = self.choose_tag(part, ancestor);
        let parent = self.add_required_parents(tag, ancestor)?;
        let document = &mut self.witness.document;
        let closes_an_ancestor = document.lineage(parent).any(|id| closes(&document[id].name, tag, id == parent));
        if closes_an_ancestor || matches!(tag, "html" | "body" | "head") {
            return None;
        }

        for _ in document.children(parent).count()..part.siblings_before {
            document.append(Some(parent), bare(tag));
        }
        let id = self.add_element(at, tag, Some(parent));
        for &child in &part.children {
            self.add_subtree(child, id)?;
        }
        for _ in 0..part.siblings_after {
            self.witness.document.append(Some(parent), bare(tag));
        }
        Some(id)
    }

    /// The tag that the selector names or suggests, or else one that suits the part's parent and children.
    fn choose_tag(&self, part: &'s Part, parent: ElementId) -> &'s str {
        if let Some(tag) = part.tag.as_deref().or(part.likely_tag) {
            return tag;
        }
        let document = &self.witness.document;
        if part.is_blank()
            && let Some(tag) = required_child(&document[parent].name)
        {
            return tag;
        }
        let needed_by = |&child: &PartId| required_parent(self.sketch.parts[child].tag.as_deref()?);
        if let Some(tag) = part.children.iter().find_map(needed_by) {
            return tag;
        }
        // A `<div>` would end a paragraph.
        if document.lineage(parent).any(|id| document[id].is("p")) { "span" } else { "div" }
    }

    /// Adds the elements that HTML needs between `ancestor` and an element with `tag`, and returns the innermost.
    fn add_required_parents(&mut self, tag: &str, ancestor: ElementId) -> Option<ElementId> {
        let document = &mut self.witness.document;
        // Outwards from the tag: a `<td>` needs a `<tr>`, and so on.
        let mut wrappers = SmallVec::<[&str; 4]>::new();
        let mut outermost = tag;
        while let Some(wrapper) = required_parent(outermost)
            && !may_be_child(&document[ancestor].name, outermost)
        {
            wrappers.push(wrapper);
            outermost = wrapper;
        }
        // Inwards from the ancestor: a `<table>` holds a `<div>` only in a cell.
        let mut parent = ancestor;
        while !may_be_child(&document[parent].name, outermost) {
            parent = document.append(Some(parent), bare(required_child(&document[parent].name)?));
        }
        let is_direct_child = true;
        if outermost == "li" && closes(&document[parent].name, outermost, is_direct_child) {
            wrappers.push("ul");
        }
        for wrapper in wrappers.into_iter().rev() {
            parent = document.append(Some(parent), bare(wrapper));
        }
        Some(parent)
    }

    /// Adds the element for one part.
    fn add_element(&mut self, at: PartId, tag: &str, parent: Option<ElementId>) -> ElementId {
        let part = &self.sketch.parts[at];
        let is_subject = at == self.sketch.subject;
        let is_root_or_body = parent.is_none_or(|parent| parent == ROOT);
        // A shortcut for most witnesses, which ask nothing of the root and the body.
        if is_root_or_body && !is_subject && part.is_blank() && part.states.is_empty() {
            return self.witness.document.append(parent, bare(tag));
        }

        let mut part = part.clone();
        if tag == "a" && !part.has_no_address {
            part.default_attribute("href", "#");
        }
        if tag == "dialog" || (tag == "details" && !is_subject) {
            part.default_attribute("open", "");
        }
        if tag == "input" && part.states.intersects(States::CHECKED | States::INDETERMINATE) {
            part.default_attribute("type", "checkbox");
        }
        let id = self.witness.document.elements.len();
        self.move_switches_to_toggles(&mut part, id);
        if part.is_guess {
            self.witness.guessed.push(id);
        }
        if is_subject {
            self.witness.subject = id;
        }

        let mut attributes = part.attributes;
        if let Some(own_id) = &part.id {
            attributes.push(("id".into(), own_id.as_str().into()));
        }
        if !part.classes.is_empty() {
            let spaced = part.classes.iter().flat_map(|class| [" ", class.as_str()]).skip(1).collect();
            attributes.insert(0, ("class".into(), spaced));
        }
        let document = &mut self.witness.document;
        let is_foreign = is_svg(tag) || parent.is_some_and(|parent| document[parent].is_foreign);
        document.append(parent, Element { id: part.id, classes: part.classes, attributes, is_foreign, ..bare(tag) })
    }

    /// Leaves the theme and the states of a part to the witness's toggles. `element` is the one that it will become.
    fn move_switches_to_toggles(&mut self, part: &mut Part, element: ElementId) {
        let theme = &self.sketch.theme;
        let is_theme =
            |switch: &Switch| theme.iter().any(|toggle| toggle.element >= element && toggle.switch == *switch);
        let toggles = &mut self.witness.toggles;
        part.classes.retain(|class| !is_theme(&Switch::Class(class.clone(), true)));
        part.attributes.retain(|(name, value)| {
            let switch = Switch::Attribute(name.clone(), Some(value.clone()));
            if is_aria_state(name) {
                toggles.push(Toggle { element, switch });
                return false;
            }
            !is_theme(&switch)
        });
        if !part.states.is_empty() {
            toggles.push(Toggle { element, switch: Switch::State(part.states) });
        }
    }

    /// Puts the text into the subject, or as near to it as HTML allows: the root's goes into the body, and a table's
    /// into a cell.
    fn add_text(&mut self, body: ElementId) {
        let document = &mut self.witness.document;
        let mut holder = self.witness.subject.max(body);
        while let Some(tag) = required_child(&document[holder].name) {
            holder = match document[holder].first_child {
                Some(child) => child,
                None => document.append(Some(holder), bare(tag)),
            };
        }
        let has_text = !self.sketch.parts[self.sketch.subject].is_empty;
        document.elements[holder].has_text_node = has_text;
        document.elements[holder].has_words = has_text;
        self.witness.text = holder;
    }
}
