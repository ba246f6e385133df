//! The page that components are unfolded into. Elements are added at its end, and removed from there.

use std::mem::take;
use std::sync::Arc;

use super::summary::Tag;
use crate::cascade::{Block, PausedScene, Styler};
use crate::judge::page::{PageMemory, PageView};
use crate::judge::status::Status;
use crate::load::Page;
use crate::markup::composed::Note;
use crate::markup::fragment::{self, Sibling};
use crate::source::{Place, SortedSet};
use crate::syntax::Name;
use crate::tree::{Document, Element, ElementId, ROOT};

/// The part of a page that the walk is in.
pub(super) struct Unfolded<'u, 'a> {
    styler: &'u mut Styler<'a>,
    /// The list of start tags, and the blocks from their attributes.
    list: &'u Document,
    own_blocks: &'a [(ElementId, Block)],
    page: Page,
    /// What each element of the page stands for.
    originals: Vec<Arc<fragment::Element>>,
    scene: PausedScene<'a>,
    memory: PageMemory,
    /// How many elements have ever been added.
    pub added_count: usize,
}

impl<'u, 'a> Unfolded<'u, 'a> {
    pub(super) fn new(styler: &'u mut Styler<'a>, listing: &'u Page, own_blocks: &'a [(ElementId, Block)]) -> Self {
        let page = Page {
            running: None,
            file: listing.file.clone(),
            document: Document::default(),
            origins: Vec::new(),
            components: None,
            notes: Vec::new(),
            further_sheets: Vec::new(),
            ..*listing
        };
        let (scene, memory) = Default::default();
        Self { styler, list: &listing.document, own_blocks, page, originals: Vec::new(), scene, memory, added_count: 0 }
    }

    /// Empties it, for a page that has these theme classes below its body.
    pub(super) fn restart(&mut self, section_themes: SortedSet<Name>) {
        self.truncate(0);
        self.forget_children_of(ROOT);
        self.scene = PausedScene::new(self.styler.cascade, section_themes);
    }

    pub(super) fn len(&self) -> usize {
        self.originals.len()
    }

    pub(super) fn document(&self) -> &Document {
        &self.page.document
    }

    pub(super) fn original(&self, id: ElementId) -> Arc<fragment::Element> {
        self.originals[id].clone()
    }

    /// Adds an element without its content, as the last child of `parent`.
    pub(super) fn add(&mut self, parent: Option<ElementId>, sibling: Sibling<'_>, tag: &Tag) -> ElementId {
        let Sibling { element: original, is_guessed, .. } = sibling;
        let document = &mut self.page.document;
        let listed = &self.list[tag.listed];
        let is_in_drawing = parent.is_some_and(|at| document[at].is_foreign && !document[at].is("foreignObject"));
        let has_words = !original.texts.is_empty();
        // `:empty` must not hold while its children wait for their turn. In a control, text would be its value.
        let has_content = original.content.depth > 0 && !listed.is_control();
        let element = Element {
            copy_of: Some(tag.listed),
            has_words,
            has_text_node: has_words || has_content,
            is_foreign: is_in_drawing || listed.is("svg") || listed.is("math"),
            ..listed.clone()
        };
        let id = document.append(parent, element);
        let guessed_depth = match parent {
            Some(parent) if is_guessed => document.lineage(parent).count() as u16,
            Some(parent) => self.page.notes[parent].guessed_depth,
            None => 0,
        };
        self.page.notes.push(Note { guessed_depth, text: None, branches: original.branches.clone() });
        self.originals.push(original.clone());
        self.added_count += 1;
        id
    }

    /// Says which tag an element's text is written in.
    pub(super) fn set_text_place(&mut self, id: ElementId, place: Option<Place>) {
        self.page.notes[id].text = place;
    }

    /// Makes the children that `add` gives an element the stand-ins for its real ones.
    pub(super) fn add_stand_ins(&mut self, id: ElementId, add: impl FnOnce(&mut Self)) {
        let element = &mut self.page.document.elements[id];
        let (first_child, last_child) = (element.first_child.take(), element.last_child.take());
        add(self);
        let element = &mut self.page.document.elements[id];
        element.first_stand_in = element.first_child;
        element.first_child = first_child;
        element.last_child = last_child;
    }

    /// Keeps the first `count` elements.
    pub(super) fn truncate(&mut self, count: usize) {
        self.page.document.truncate(count);
        self.page.notes.truncate(count);
        self.originals.truncate(count);
        self.scene.truncate(count);
        self.memory.statuses.truncate(count);
    }

    /// To be called before an element gets other children.
    pub(super) fn forget_children_of(&mut self, parent: ElementId) {
        self.memory.overlaps.forget(parent, self.originals.len());
    }

    pub(super) fn status(&mut self, id: ElementId) -> Status {
        self.memory.statuses.update(&self.page.document, self.styler.cascade);
        self.memory.statuses[id]
    }

    /// Lets `work` see the page as it is now, with its styles.
    pub(super) fn view<T>(&mut self, work: impl FnOnce(&mut PageView<'_, 'a>) -> T) -> T {
        self.memory.statuses.update(&self.page.document, self.styler.cascade);
        let scene = take(&mut self.scene).resume(self.styler, &self.page.document, self.own_blocks);
        let mut view = PageView { page: &self.page, scene, memory: &mut self.memory };
        let result = work(&mut view);
        self.scene = view.scene.pause();
        result
    }
}
