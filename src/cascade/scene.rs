//! Runs the cascade on a document.
//!
//! Each element is matched against the index once. Rules that depend on the situation stay as
//! candidates, and only those are looked at again.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::candidates::{Finder, Node};
use super::style::Role;
use super::{Block, Longhands, Origin, Situation, StyleId, Styler, Trigger};
use crate::tree::content_model::is_phrasing;
use crate::tree::{Document, ElementId, Pseudo, ROOT};

pub(crate) struct Scene<'s, 'a> {
    pub styler: &'s mut Styler<'a>,
    pub document: &'s Document,
    /// From attributes, sorted by element.
    own_blocks: &'a [(ElementId, Block)],
    nodes: Vec<Option<Rc<Node<'a>>>>,
    finder: Finder<'s>,
}

/// The triggers of an element and its ancestors.
pub(crate) struct Triggers<'a> {
    /// The element's own first.
    nodes: SmallVec<[Rc<Node<'a>>; 8]>,
    pseudo: Option<Pseudo>,
    generated: bool,
}

impl<'a> Triggers<'a> {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Trigger<'a>> {
        self.nodes.iter().enumerate().flat_map(move |(above, node)| {
            node.triggers
                .iter()
                .filter(move |(own, _)| {
                    own.is_none()
                        || above == 0 && *own == self.pseudo
                        || self.generated && matches!(own, Some(Pseudo::Before | Pseudo::After))
                })
                .map(|(_, trigger)| trigger)
        })
    }
}

impl<'s, 'a> Scene<'s, 'a> {
    pub(crate) fn new(
        styler: &'s mut Styler<'a>,
        document: &'s Document,
        own_blocks: &'a [(ElementId, Block)],
    ) -> Self {
        let finder = Finder::new(document, &styler.cascade.hooks);
        Self { styler, document, own_blocks, nodes: vec![None; document.elements.len()], finder }
    }

    /// The style of an element, or of one of its pseudo-elements.
    pub(crate) fn style(&mut self, id: ElementId, pseudo: Option<Pseudo>, situation: &Situation) -> StyleId {
        self.prepare(id);
        let (document, media) = (self.document, situation.media);
        let without_states = situation.fingerprint_at_rest();
        let with_states = (!document.is_witness).then(|| situation.fingerprint());
        let mut steps: SmallVec<[_; 32]> = document.lineage(id).map(|at| (at, None)).collect();
        if let Some(pseudo) = pseudo {
            let (inside, owner) =
                if pseudo == Pseudo::FirstLine { self.first_line_of(id) } else { None }.unwrap_or((0, id));
            steps.insert(inside, (owner, Some(pseudo)));
        }
        let mut style = None;
        for (at, pseudo) in steps.into_iter().rev() {
            let Some(node) = &self.nodes[at] else { continue };
            let key = match pseudo.is_none() && !node.is_stateful {
                true => Some((style, if node.varies || at == ROOT { without_states } else { 0 })),
                // On a page many texts ask for the same box in the same situation. A witness has one text.
                false => with_states.map(|situation| (style, FxBuildHasher.hash_one((situation, pseudo)))),
            };
            if let Some(known) = key.and_then(|key| node.styles.borrow().get(&key).copied()) {
                style = Some(known);
                continue;
            }
            let blocks = node.blocks(document, at, pseudo, situation);
            let role = match pseudo {
                Some(pseudo) => Role::Pseudo(pseudo),
                None if at == ROOT => Role::Root(media.scheme(), [media.width, media.height]),
                None if document.is_page(at) => Role::Body,
                None => role_of(document, at),
            };
            let computed = self.styler.style(style, role, &blocks);
            node.styles.borrow_mut().extend(key.map(|key| (key, computed)));
            style = Some(computed);
        }
        style.unwrap_or(StyleId(0))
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
        self.prepare(id);
        Triggers {
            nodes: self.document.lineage(id).filter_map(|at| self.nodes[at].clone()).collect(),
            pseudo,
            generated,
        }
    }

    /// The pseudo-elements of an element for which an author sets any of `longhands`.
    pub(crate) fn styled_pseudos(&mut self, id: ElementId, longhands: Longhands) -> SmallVec<[Pseudo; 2]> {
        self.prepare(id);
        let mut found = SmallVec::new();
        for candidate in self.nodes[id].iter().flat_map(|node| &node.candidates) {
            let is_styled = candidate.block.origin != Origin::Browser && candidate.block.rule.sets.meets(longhands);
            found.extend(candidate.pseudo.filter(|pseudo| is_styled && !found.contains(pseudo)));
        }
        found
    }

    /// Returns the element's filter.
    fn prepare(&mut self, id: ElementId) -> u128 {
        if let Some(node) = &self.nodes[id] {
            return node.filter;
        }
        let document = self.document;
        let above = document[id].parent.map_or(0, |parent| self.prepare(parent));
        let cascade = self.styler.cascade;
        // Nearly all witnesses have the same bare root and body, which are matched once for all of them.
        let is_bare = document.is_witness
            && document.is_page(id)
            && document.lineage(id).all(|at| document[at].attributes.is_empty())
            && self.finder.entries(&cascade.looking_inside, id, above).0.is_empty();
        let shared = self.styler.bare_page.get(id).filter(|_| is_bare).cloned().flatten();
        let node = shared.unwrap_or_else(|| {
            let own = &self.own_blocks[self.own_blocks.partition_point(|(at, _)| *at < id)..];
            let found = self.finder.entries(&cascade.index, id, above);
            let mut node = self.finder.node(
                cascade,
                id,
                found,
                own.iter().take_while(|(at, _)| *at == id).map(|(_, block)| block),
            );
            if is_bare && id == ROOT && self.styler.options.skips_repeated_themes {
                node.drop_repeated_themes(document);
            }
            let node = Rc::new(node);
            if let Some(slot) = self.styler.bare_page.get_mut(id).filter(|_| is_bare) {
                *slot = Some(node.clone());
            }
            node
        });
        self.nodes[id].insert(node).filter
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
