//! Runs the cascade on a document: the style of any box in any situation, and what could change it.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::computed::{Role, StyleId};
use super::index::KeyFilter;
use super::matching::{
    BarePage, Candidates, DocumentSurvey, Finder, KeyedElement, Lineage, MatchedElement, Signature, Triggers,
};
use super::order::{Block, Cascade, Origin};
use super::properties::Longhands;
use super::repeated_themes::drop_repeated_themes;
use super::situations::{Digest, Situation, SituationId};
use super::styler::{CandidatesInSituation, Styler};
use crate::source::SortedSet;
use crate::syntax::Name;
use crate::tree::content_model::is_phrasing;
use crate::tree::{Document, ElementId, Pseudo, ROOT};

/// One document under a styler's cascade. An element is matched when it is first asked about.
pub(crate) struct Scene<'s, 'a> {
    pub styler: &'s mut Styler<'a>,
    pub document: &'s Document,
    /// The blocks from attributes, sorted by their elements.
    own_blocks: &'a [(ElementId, Block)],
    finder: Finder<'s, 'a>,
    matches: Matches<'a>,
}

/// What a scene has worked out about the elements of its document.
#[derive(Default)]
struct Matches<'a> {
    /// For each element. `None` until it is first asked about.
    elements: Vec<Option<MatchedElement<'a>>>,
    /// How many elements have been matched.
    count: u32,
    /// On a page many texts ask for the same ancestor in the same situation. A witness has one text, and keeps none.
    styles_by_box: FxHashMap<BoxInSituation, StyleId>,
}

/// A scene while its document is being changed. Elements may be added at the end, and removed from there.
#[derive(Default)]
pub(crate) struct PausedScene<'a> {
    survey: DocumentSurvey,
    matches: Matches<'a>,
}

impl<'a> PausedScene<'a> {
    /// For an empty document. `section_themes` are the theme classes that the whole page has below its body.
    pub(crate) fn new(cascade: &Cascade, section_themes: SortedSet<Name>) -> Self {
        Self { survey: DocumentSurvey::open(cascade, section_themes), matches: Matches::default() }
    }

    /// Forgets all but the first `count` elements.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.matches.elements.truncate(count);
    }

    pub(crate) fn resume<'s>(
        mut self,
        styler: &'s mut Styler<'a>,
        document: &'s Document,
        own_blocks: &'a [(ElementId, Block)],
    ) -> Scene<'s, 'a> {
        self.matches.elements.resize(document.elements.len(), None);
        let finder = Finder::new(document, styler.cascade, self.survey);
        Scene { styler, document, own_blocks, finder, matches: self.matches }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BoxInSituation {
    /// The [`MatchedElement::serial`] of its element.
    element: u32,
    pseudo: Option<Pseudo>,
    situation: SituationId,
}

impl<'s, 'a> Scene<'s, 'a> {
    /// `own_blocks` are those that [`element_rules`](super::element_rules) gives for the document.
    pub(crate) fn new(
        styler: &'s mut Styler<'a>,
        document: &'s Document,
        own_blocks: &'a [(ElementId, Block)],
    ) -> Self {
        let paused = PausedScene { survey: DocumentSurvey::of(document, styler.cascade), matches: Matches::default() };
        let mut scene = paused.resume(styler, document, own_blocks);
        scene.share_bare_page();
        scene
    }

    pub(crate) fn pause(self) -> PausedScene<'a> {
        PausedScene { survey: self.finder.into_survey(), matches: self.matches }
    }

    /// Nearly all witnesses have a root and a body that nothing tells from those of the others, so even looking them
    /// up in the sharing cache can be spared.
    fn share_bare_page(&mut self) {
        const BODY: ElementId = ROOT + 1;
        let document = self.document;
        let is_bare = |id: ElementId| document[id].attributes.is_empty() && !self.finder.may_test_descendants_of(id);
        if !document.is_witness || document.body != Some(BODY) || !is_bare(ROOT) || !is_bare(BODY) {
            return;
        }
        if let Some(known) = &self.styler.scene_caches.bare_page {
            self.matches.elements[ROOT] = Some(known.root.clone());
            self.matches.elements[BODY] = Some(known.body.clone());
        } else {
            let root = self.matched(ROOT).clone();
            let body = self.matched(BODY).clone();
            self.styler.scene_caches.bare_page = Some(BarePage { root, body });
        }
    }

    /// The style of an element, or of one of its pseudo-elements.
    pub(crate) fn style(&mut self, id: ElementId, pseudo: Option<Pseudo>, situation: &Situation) -> StyleId {
        let digest = self.styler.scene_caches.situations.digest(situation, self.document);
        if pseudo == Some(Pseudo::FirstLine)
            && let Some((inline_boxes, owner)) = self.first_line_of(id)
        {
            return self.style_in_first_line(id, inline_boxes, owner, &digest);
        }
        self.style_with_ancestors(id, pseudo, &digest)
    }

    /// The line is a box between the inline boxes around the text and the block that holds them.
    fn style_in_first_line(
        &mut self,
        id: ElementId,
        inline_boxes: usize,
        owner: ElementId,
        digest: &Digest<'_>,
    ) -> StyleId {
        let document = self.document;
        let block = document.lineage(id).nth(inline_boxes).map(|block| self.style_with_ancestors(block, None, digest));
        let mut style = self.style_below(block, owner, Some(Pseudo::FirstLine), digest);
        let inline: SmallVec<[_; 4]> = document.lineage(id).take(inline_boxes).collect();
        for &element in inline.iter().rev() {
            style = self.style_below(Some(style), element, None, digest);
        }
        style
    }

    /// Styles a box after its ancestors, going up only as far as one whose style is known.
    fn style_with_ancestors(&mut self, id: ElementId, pseudo: Option<Pseudo>, digest: &Digest<'_>) -> StyleId {
        let key = self.cache_key(id, pseudo, digest);
        if let Some(&known) = key.and_then(|key| self.matches.styles_by_box.get(&key)) {
            return known;
        }
        let parent = if pseudo.is_some() { Some(id) } else { self.document[id].parent };
        let parent = parent.map(|parent| self.style_with_ancestors(parent, None, digest));
        let style = self.style_below(parent, id, pseudo, digest);
        if let Some(key) = key {
            self.matches.styles_by_box.insert(key, style);
        }
        style
    }

    /// `None` for a box that only its own text asks about.
    fn cache_key(&mut self, id: ElementId, pseudo: Option<Pseudo>, digest: &Digest<'_>) -> Option<BoxInSituation> {
        let is_leaf = pseudo.is_none() && self.document[id].first_child.is_none();
        if self.document.is_witness || is_leaf {
            return None;
        }
        let matched = self.matched(id);
        let element = matched.serial;
        let states = matched.lineage.states | matched.candidates.dependencies(pseudo).states();
        // Hovering over a link changes nothing for most of its ancestors, which keep their styles at rest.
        let situation = if digest.states.intersects(states) {
            self.styler.scene_caches.situations.whole(digest)
        } else {
            digest.at_rest
        };
        Some(BoxInSituation { element, pseudo, situation })
    }

    /// The style of one box whose parent has the style `parent`.
    fn style_below(
        &mut self,
        parent: Option<StyleId>,
        id: ElementId,
        pseudo: Option<Pseudo>,
        digest: &Digest<'_>,
    ) -> StyleId {
        let document = self.document;
        let candidates = &self.matched(id).candidates;
        let relevant = candidates.dependencies(pseudo).relevant_part(digest, document, id);
        let key =
            relevant.map(|situation| CandidatesInSituation { candidates: candidates.id, pseudo, parent, situation });
        if let Some(&known) = key.and_then(|key| self.styler.scene_caches.styles_by_candidates.get(&key)) {
            return known;
        }
        let blocks = self.matched(id).candidates.blocks(document, id, pseudo, digest);
        let style = self.styler.style(parent, role_of(document, id, pseudo, digest.situation), &blocks);
        if let Some(key) = key {
            self.styler.scene_caches.styles_by_candidates.insert(key, style);
        }
        style
    }

    /// If an element's text starts a line that `::first-line` styles: how many inline boxes lie between the text and
    /// that line, and the element whose rule it is.
    pub(crate) fn first_line_of(&mut self, id: ElementId) -> Option<(usize, ElementId)> {
        if !self.styler.cascade.styles_first_lines {
            return None;
        }
        let document = self.document;
        let mut inline_boxes = 0;
        let mut all_are_inline = true;
        for at in document.lineage(id) {
            if self.styled_pseudos(at, Longhands::PAINT).contains(&Pseudo::FirstLine) {
                return Some((inline_boxes, at));
            }
            all_are_inline &= is_phrasing(&document[at].name);
            if all_are_inline {
                inline_boxes += 1;
            }
            let mut earlier = std::iter::successors(document[at].previous, |&before| document[before].previous);
            let may_follow_text =
                earlier.any(|before| document[before].can_show_text()) || document[document[at].parent?].has_words;
            if may_follow_text {
                break;
            }
        }
        None
    }

    /// What can bring further rules to bear on a box or its ancestors.
    /// With `with_generated_boxes`, also on the `::before` and `::after` of all those.
    pub(crate) fn triggers(
        &mut self,
        id: ElementId,
        pseudo: Option<Pseudo>,
        with_generated_boxes: bool,
    ) -> Triggers<'a> {
        let mut lists = SmallVec::new();
        for at in self.document.lineage(id) {
            let own = &self.matched(at).triggers;
            if at == id || !own.is_empty() {
                lists.push(own.clone());
            }
        }
        Triggers { lists, pseudo, with_generated_boxes }
    }

    /// The pseudo-elements of an element for which an author sets any of `longhands`.
    pub(crate) fn styled_pseudos(&mut self, id: ElementId, longhands: Longhands) -> SmallVec<[Pseudo; 2]> {
        let candidates = &self.matched(id).candidates;
        let mut found = SmallVec::new();
        if !candidates.set_on_pseudos.meets(longhands) {
            return found;
        }
        for candidate in &candidates.list {
            if let Some(pseudo) = candidate.pseudo
                && !found.contains(&pseudo)
                && candidate.block.origin != Origin::Browser
                && candidate.block.rule.sets.meets(longhands)
            {
                found.push(pseudo);
            }
        }
        found
    }

    /// What authors set on the pseudo-elements of an element and of all its ancestors.
    pub(crate) fn set_on_pseudos_around(&mut self, id: ElementId) -> Longhands {
        self.matched(id).lineage.set_on_pseudos
    }

    /// The rules that apply to an element in some situation.
    pub(crate) fn candidates(&mut self, id: ElementId) -> Rc<Candidates<'a>> {
        self.matched(id).candidates.clone()
    }

    /// Matches an element and its ancestors, unless that has been done.
    fn matched(&mut self, id: ElementId) -> &MatchedElement<'a> {
        if self.matches.elements[id].is_none() {
            let matched = self.match_element(id);
            return self.matches.elements[id].insert(matched);
        }
        self.matches.elements[id].as_ref().expect("it was just tested")
    }

    /// It is kept out of line, as most calls of [`Self::matched`] need none.
    #[inline(never)]
    fn match_element(&mut self, id: ElementId) -> MatchedElement<'a> {
        let document = self.document;
        let above = match document[id].parent {
            Some(parent) => self.matched(parent).lineage,
            None => Lineage::above_root(self.finder.document_signature(&mut self.styler.scene_caches.signatures)),
        };
        let element = KeyedElement { id, keys: self.finder.keys(id), ancestors: above.keys };
        let signature = self.signature(id, above.signature);
        let sharing_key = signature.and_then(|signature| self.sharing_key(&element, signature));
        let (candidates, triggers) =
            match sharing_key.and_then(|key| self.styler.scene_caches.sharing.get(key, document, id)) {
                Some(shared) => shared,
                None => {
                    let candidates = self.find_candidates(&element, sharing_key);
                    let triggers = candidates.triggers.clone();
                    (candidates, triggers)
                }
            };
        let lineage = Lineage {
            signature,
            keys: above.keys | KeyFilter::of(element.keys),
            states: above.states | candidates.dependencies(None).states(),
            set_on_pseudos: above.set_on_pseudos | candidates.set_on_pseudos,
        };
        self.matches.count += 1;
        MatchedElement { serial: self.matches.count, candidates, triggers, lineage }
    }

    /// `None` if a script switches classes on the element or on an ancestor, which makes it unlike any other.
    fn signature(&mut self, id: ElementId, of_parent: Option<Signature>) -> Option<Signature> {
        if self.finder.is_bound(id) {
            return None;
        }
        let tested = &self.styler.cascade.tested_keys;
        Some(self.styler.scene_caches.signatures.of_element(self.document, id, of_parent?, tested))
    }

    /// The key of an element's candidates in the sharing cache. `None` if they are its alone.
    fn sharing_key(&mut self, element: &KeyedElement, signature: Signature) -> Option<Signature> {
        if !self.own_blocks_of(element.id).is_empty() {
            return None;
        }
        let matches = self.finder.revalidate(element)?;
        Some(self.styler.scene_caches.signatures.revalidated(signature, &matches))
    }

    fn find_candidates(&mut self, element: &KeyedElement, sharing_key: Option<Signature>) -> Rc<Candidates<'a>> {
        let document = self.document;
        let mut candidates = self.finder.candidates(element, self.own_blocks_of(element.id));
        // Comparing themes pays off only for the root that nearly all witnesses share.
        let is_bare_root = document.is_witness && element.id == ROOT && document[ROOT].attributes.is_empty();
        if self.styler.options.skips_repeated_themes && is_bare_root && sharing_key.is_some() {
            drop_repeated_themes(self.styler, &mut candidates, document);
        }
        self.styler.scene_caches.sharing.insert(sharing_key, candidates, document, element.id)
    }

    fn own_blocks_of(&self, id: ElementId) -> &'a [(ElementId, Block)] {
        blocks_of(self.own_blocks, self.document[id].copy_of.unwrap_or(id))
    }
}

/// The part of some blocks, which are sorted by their elements, that belongs to one element.
pub(super) fn blocks_of(blocks: &[(ElementId, Block)], id: ElementId) -> &[(ElementId, Block)] {
    let rest = &blocks[blocks.partition_point(|(element, _)| *element < id)..];
    &rest[..rest.iter().take_while(|(element, _)| *element == id).count()]
}

fn role_of(document: &Document, id: ElementId, pseudo: Option<Pseudo>, situation: &Situation) -> Role {
    if let Some(pseudo) = pseudo {
        return Role::Pseudo(pseudo);
    }
    if id == ROOT {
        let media = situation.media;
        return Role::Root { preference: media.scheme(), width: media.width, height: media.height };
    }
    if document.body == Some(id) {
        return Role::Body;
    }
    let element = &document[id];
    let is_in_drawing = || element.parent.is_some_and(|parent| document[parent].is_foreign);
    match element.name.as_str() {
        "foreignObject" => Role::Element,
        _ if element.is_foreign && is_in_drawing() => Role::Drawing,
        "input" | "select" | "textarea" => Role::Field,
        "table" if document.quirks => Role::QuirksTable,
        _ => Role::Element,
    }
}
