//! Notices the texts that an earlier rendering of a template has shown in the same way.
//!
//! The renderings of one page differ in a few branches, and have most of their elements in common.

use rustc_hash::FxHashSet;

use crate::cascade::{Scene, Situation};
use crate::load::{Page, PageKind};
use crate::paint::{GeneratedCovers, Overlaps};
use crate::source::Fingerprint;
use crate::tree::ElementId;

/// The texts that have been judged under one cascade.
#[derive(Default)]
pub(super) struct Repeats {
    judged: FxHashSet<Fingerprint>,
    /// For each element of the current page, a key of its start tag and its rules, with those of its ancestors.
    lineages: Vec<Option<Fingerprint>>,
}

impl Repeats {
    pub(super) fn start_page(&mut self, page: &Page) {
        self.lineages.clear();
        if page.kind == PageKind::Template {
            self.lineages.resize(page.document.elements.len(), None);
        }
    }

    /// Notes an element's text. Returns whether that has been judged with the same rules, tags and overlap.
    pub(super) fn is_repeat(
        &mut self,
        page: &Page,
        scene: &mut Scene<'_, '_>,
        overlaps: &mut Overlaps,
        id: ElementId,
    ) -> bool {
        let element = &page.document[id];
        // These take their colors from their neighbors too.
        if page.kind != PageKind::Template || element.is("option") || scene.styler.cascade.styles_first_lines {
            return false;
        }
        let style = scene.style(id, None, &Situation::default());
        let overlap = overlaps.depth_of_overlap(scene, id, style, GeneratedCovers::Count);
        let content = (element.has_words, element.first_child.is_some());
        let key = (self.lineage(page, scene, id), content, overlap, page.is_fragment, page.guesses_sheets);
        !self.judged.insert(Fingerprint::of(&key))
    }

    fn lineage(&mut self, page: &Page, scene: &mut Scene<'_, '_>, id: ElementId) -> Fingerprint {
        if let Some(known) = self.lineages[id] {
            return known;
        }
        let (element, source) = (&page.document[id], &page.file.source);
        let outer = element.parent.map(|parent| self.lineage(page, scene, parent));
        let tag = element.start_tag.map(|tag| (source.slice(tag), source.underlying(tag)));
        // Two branches can write one class into a tag, and a finding points at each.
        let classes: Vec<_> = element.class_spans.iter().map(|&span| source.underlying(span)).collect();
        *self.lineages[id].insert(Fingerprint::of(&(outer, tag, classes, scene.candidates(id).id)))
    }
}
