//! Runs the cascade on a document.
//!
//! Each kind of element is matched against the index once. Rules that depend on the situation stay as
//! candidates, and only those are looked at again.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::candidates::{Finder, Keyed};
use super::index::filter_of;
use super::kinship::{Kind, kind_of};
use super::node::{Node, TriggerList};
use super::situation::Digest;
use super::style::Role;
use super::{Block, Longhands, Origin, Situation, StyleId, Styler, Trigger};
use crate::tree::content_model::is_phrasing;
use crate::tree::{Document, ElementId, Pseudo, ROOT, States};

pub(crate) struct Scene<'s, 'a> {
    pub styler: &'s mut Styler<'a>,
    pub document: &'s Document,
    /// From attributes, sorted by element.
    own_blocks: &'a [(ElementId, Block)],
    /// The elements that were asked about, and the place of each among them.
    matched: Vec<Matched<'a>>,
    places: Vec<Option<u32>>,
    finder: Finder<'s, 'a>,
    /// On a page many texts ask for the same box in the same situation. A witness has one text, and keeps none.
    known: FxHashMap<(u32, Option<Pseudo>, u64), StyleId>,
}

#[derive(Clone)]
pub(super) struct Matched<'a> {
    node: Rc<Node<'a>>,
    triggers: Rc<TriggerList<'a>>,
    /// `None` if it or an ancestor has no like.
    kind: Option<Kind>,
    /// A Bloom filter of its keys and its ancestors'.
    filter: u128,
    /// The states that can change its style, through its own rules or its ancestors'.
    states: States,
    /// What authors set on its pseudo-elements and on its ancestors'.
    pseudo_sets: Longhands,
}

/// The triggers of an element and its ancestors.
pub(crate) struct Triggers<'a> {
    /// The element's own first.
    lists: SmallVec<[Rc<TriggerList<'a>>; 8]>,
    pseudo: Option<Pseudo>,
    generated: bool,
}

impl<'a> Triggers<'a> {
    /// Those whose rules set any of `longhands`, or may write a variable in the filter `reads`.
    pub(crate) fn bearing_on(&self, longhands: Longhands, reads: u128) -> SmallVec<[&Trigger<'a>; 16]> {
        let mut found = SmallVec::<[&Trigger<'a>; 16]>::new();
        for (above, list) in self.lists.iter().enumerate() {
            for (own, trigger) in list.iter() {
                let is_for_box = own.is_none()
                    || above == 0 && *own == self.pseudo
                    || self.generated && matches!(own, Some(Pseudo::Before | Pseudo::After));
                // Many ancestors have rules for the same few screens.
                let is_repeat = || {
                    let is_same =
                        |known: &&Trigger<'_>| known.toggles.is_empty() && known.condition == trigger.condition;
                    trigger.toggles.is_empty() && found.iter().take(16).any(is_same)
                };
                if is_for_box && (trigger.sets.meets(longhands) || trigger.writes & reads != 0) && !is_repeat() {
                    found.push(trigger);
                }
            }
        }
        found
    }
}

impl<'s, 'a> Scene<'s, 'a> {
    pub(crate) fn new(
        styler: &'s mut Styler<'a>,
        document: &'s Document,
        own_blocks: &'a [(ElementId, Block)],
    ) -> Self {
        let (finder, count) = (Finder::new(document, styler.cascade), document.elements.len());
        let (matched, places) = (Vec::with_capacity(count), vec![None; count]);
        let mut scene = Self { styler, document, own_blocks, matched, places, finder, known: FxHashMap::default() };
        scene.take_bare_page();
        scene
    }

    /// Nearly all witnesses have a root and a body that nothing tells from those of the others.
    fn take_bare_page(&mut self) {
        let (document, pages) = (self.document, [ROOT, ROOT + 1]);
        let is_bare = |id: ElementId| document[id].attributes.is_empty() && !self.finder.may_be_looked_into(id);
        if document.is_witness && document.body == Some(ROOT + 1) && pages.into_iter().all(is_bare) {
            let known = self.styler.bare_page.take().unwrap_or_else(|| pages.map(|id| self.matched(id).clone()));
            self.matched.clear();
            self.matched.extend_from_slice(&known);
            self.places[..2].copy_from_slice(&[Some(0), Some(1)]);
            self.styler.bare_page = Some(known);
        }
    }

    /// The style of an element, or of one of its pseudo-elements.
    pub(crate) fn style(&mut self, id: ElementId, pseudo: Option<Pseudo>, situation: &Situation) -> StyleId {
        let (document, digest) = (self.document, &situation.digest(self.document));
        let first_line = (pseudo == Some(Pseudo::FirstLine)).then(|| self.first_line_of(id)).flatten();
        let Some((inside, owner)) = first_line else { return self.inherit(id, pseudo, digest) };
        // The line is a box between the inline boxes and the block that holds them.
        let block = document.lineage(id).nth(inside).map(|block| self.inherit(block, None, digest));
        let line = self.under(block, owner, pseudo, digest);
        let inline: SmallVec<[_; 4]> = document.lineage(id).take(inside).collect();
        inline.into_iter().rfold(line, |parent, at| self.under(Some(parent), at, None, digest))
    }

    fn inherit(&mut self, id: ElementId, pseudo: Option<Pseudo>, digest: &Digest<'_>) -> StyleId {
        let (document, matched) = (self.document, self.matched(id));
        let states = matched.states | pseudo.map_or(States::empty(), |_| matched.node.reads[1].states());
        let is_asked_again = !document.is_witness && (pseudo.is_some() || document[id].first_child.is_some());
        let key = (id as u32, pseudo, if digest.states.intersects(states) { digest.whole } else { digest.at_rest });
        if is_asked_again && let Some(&known) = self.known.get(&key) {
            return known;
        }
        let parent = if pseudo.is_some() { Some(id) } else { document[id].parent };
        let parent = parent.map(|parent| self.inherit(parent, None, digest));
        let style = self.under(parent, id, pseudo, digest);
        if is_asked_again {
            self.known.insert(key, style);
        }
        style
    }

    /// The style of one box whose parent has the style `parent`.
    fn under(
        &mut self,
        parent: Option<StyleId>,
        id: ElementId,
        pseudo: Option<Pseudo>,
        digest: &Digest<'_>,
    ) -> StyleId {
        let (document, media, node) = (self.document, digest.situation.media, self.matched(id).node.clone());
        let circumstances = node.reads[usize::from(pseudo.is_some())].circumstances(document, id, digest);
        let key = circumstances.map(|(situation, states)| (node.number, parent, pseudo, states, situation));
        if let Some(&known) = key.and_then(|key| self.styler.by_node.get(&key)) {
            return known;
        }
        let role = match pseudo {
            Some(pseudo) => Role::Pseudo(pseudo),
            None if id == ROOT => Role::Root(media.scheme(), [media.width, media.height]),
            None if document.is_page(id) => Role::Body,
            None => role_of(document, id),
        };
        let style = self.styler.style(parent, role, &node.blocks(document, id, pseudo, digest));
        if let Some(key) = key {
            self.styler.by_node.insert(key, style);
        }
        style
    }

    /// If an element starts a line that `::first-line` styles: how many inline boxes lie in that, and whose rule it is.
    pub(crate) fn first_line_of(&mut self, id: ElementId) -> Option<(usize, ElementId)> {
        let (document, mut inside, mut is_inline) = (self.document, 0, true);
        let is_styled = self.styler.cascade.styles_first_lines;
        for at in document.lineage(id).take_while(|_| is_styled) {
            if self.styled_pseudos(at, Longhands::PAINT).contains(&Pseudo::FirstLine) {
                return Some((inside, at));
            }
            is_inline &= is_phrasing(&document[at].name);
            inside += usize::from(is_inline);
            let mut earlier = std::iter::successors(document[at].previous, |&before| document[before].previous);
            if earlier.any(|before| document[before].can_show_text()) || document[document[at].parent?].has_words {
                break;
            }
        }
        None
    }

    /// What can bring further rules to bear on an element or its ancestors.
    /// With `generated`, also on the `::before` and `::after` of all those.
    pub(crate) fn triggers(&mut self, id: ElementId, pseudo: Option<Pseudo>, generated: bool) -> Triggers<'a> {
        let mut lists = SmallVec::new();
        for at in self.document.lineage(id) {
            let own = &self.matched(at).triggers;
            if at == id || !own.is_empty() {
                lists.push(own.clone());
            }
        }
        Triggers { lists, pseudo, generated }
    }

    /// The pseudo-elements of an element for which an author sets any of `longhands`.
    pub(crate) fn styled_pseudos(&mut self, id: ElementId, longhands: Longhands) -> SmallVec<[Pseudo; 2]> {
        let (node, mut found) = (&self.matched(id).node, SmallVec::new());
        if !node.pseudo_sets.meets(longhands) {
            return found;
        }
        for candidate in &node.candidates {
            if let Some(pseudo) = candidate.pseudo.filter(|pseudo| !found.contains(pseudo))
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
        self.matched(id).pseudo_sets
    }

    fn matched(&mut self, id: ElementId) -> &Matched<'a> {
        if self.places[id].is_none() {
            let fresh = self.match_element(id);
            self.places[id] = Some(self.matched.len() as u32);
            self.matched.push(fresh);
        }
        &self.matched[self.places[id].unwrap_or(0) as usize]
    }

    /// The kind of the whole document; `None` with shadow trees, where selectors see another tree than ours.
    fn kind_above_root(&self) -> Option<Kind> {
        let (document, around) = (self.document, self.finder.surroundings());
        // The root's triggers put a theme on the body if that has one.
        let kind = document.body.map_or(around, |body| kind_of(document, body, around, &self.styler.cascade.tested));
        document.written_links.is_empty().then_some(kind)
    }

    #[inline(never)]
    fn match_element(&mut self, id: ElementId) -> Matched<'a> {
        let (document, cascade) = (self.document, self.styler.cascade);
        let (kind_above, above, states_above, sets_above) = match document[id].parent.map(|parent| self.matched(parent))
        {
            Some(parent) => (parent.kind, parent.filter, parent.states, parent.pseudo_sets),
            None => (self.kind_above_root(), 0, States::empty(), Longhands::default()),
        };
        let kind = kind_above.filter(|_| !self.finder.is_bound(id));
        let kind = kind.map(|above| kind_of(document, id, above, &cascade.tested));
        let element = Keyed { id, keys: self.finder.keys(id), above };
        let own = &self.own_blocks[self.own_blocks.partition_point(|(at, _)| *at < id)..];
        let own = &own[..own.iter().take_while(|(at, _)| *at == id).count()];
        let key = kind.filter(|_| own.is_empty()).and_then(|kind| Some((kind, self.finder.position(&element)?)));
        let (node, triggers) = key.and_then(|key| self.styler.kin.find(key, document, id)).unwrap_or_else(|| {
            let mut node = self.finder.node(&element, own);
            let is_bare_root = document.is_witness && id == ROOT && document[id].attributes.is_empty();
            if is_bare_root && key.is_some() && self.styler.options.skips_repeated_themes {
                self.styler.drop_repeated_themes(&mut node, document);
            }
            let node = self.styler.kin.add(key, node, document, id);
            (node.clone(), node.triggers.clone())
        });
        let (filter, states) = (above | filter_of(element.keys), states_above | node.reads[0].states());
        Matched { pseudo_sets: sets_above | node.pseudo_sets, node, triggers, kind, filter, states }
    }
}

fn role_of(document: &Document, id: ElementId) -> Role {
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
