//! Runs the cascade on a document.
//!
//! Each element is matched against the index once. Rules that depend on the situation stay as
//! candidates, and only those are looked at again.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::index::{Keys, filter_of, keys_of};
use super::rule::Scope;
use super::style::Role;
use super::styler::Blocks;
use super::{Block, Longhands, RuleSelector, Situation, StyleId, Styler, Trigger};
use crate::page::{Document, ElementId, Matcher, Pseudo, ROOT, Switch, Toggle, Toggles};

struct Candidate<'a> {
    block: &'a Block,
    /// `None` for the element's own attributes.
    selector: Option<&'a RuleSelector>,
    pseudo: Option<Pseudo>,
    /// Whether the selector matches with nothing switched on.
    matches_plainly: bool,
}

#[derive(Default)]
struct Node<'a> {
    /// The weakest first.
    candidates: Vec<Candidate<'a>>,
    triggers: Vec<(Option<Pseudo>, Trigger<'a>)>,
    /// A Bloom filter of its keys and its ancestors'.
    filter: u128,
    /// Whether the situation can change which rules match it.
    varies: bool,
    /// Its latest style, by its parent's; valid unless it varies.
    latest: Option<(Option<StyleId>, StyleId)>,
}

pub(crate) struct Scene<'s, 'a> {
    pub styler: &'s mut Styler<'a>,
    pub document: &'s Document,
    /// From attributes, sorted by element.
    own_blocks: &'a [(ElementId, Block)],
    nodes: Vec<Option<Node<'a>>>,
    plain: Matcher<'s>,
}

impl<'s, 'a> Scene<'s, 'a> {
    pub(crate) fn new(
        styler: &'s mut Styler<'a>,
        document: &'s Document,
        own_blocks: &'a [(ElementId, Block)],
    ) -> Self {
        let nodes = document.elements.iter().map(|_| None).collect();
        Self { styler, document, own_blocks, nodes, plain: Matcher::new(document, &[]) }
    }

    /// The style of an element, or of one of its pseudo-elements.
    pub(crate) fn style(&mut self, id: ElementId, pseudo: Option<Pseudo>, situation: &Situation) -> StyleId {
        let mut matcher = Matcher::new(self.document, &situation.toggles);
        let (switched, media) = (situation.switched(), situation.media);
        self.prepare(id);
        let lineage: SmallVec<[ElementId; 32]> = self.document.lineage(id).collect();
        let steps = lineage.into_iter().rev().map(|at| (at, None)).chain(pseudo.map(|pseudo| (id, Some(pseudo))));
        let mut style = None;
        for (at, pseudo) in steps {
            let Some(node) = &mut self.nodes[at] else { continue };
            let is_steady = !node.varies && pseudo.is_none() && at != ROOT;
            if let Some((_, known)) = node.latest.filter(|(parent, _)| is_steady && *parent == style) {
                style = Some(known);
                continue;
            }
            let applies = |candidate: &&Candidate<'a>| {
                candidate.pseudo == pseudo
                    && candidate.block.condition.as_ref().is_none_or(|condition| condition.holds(media))
                    && match candidate.selector.filter(|_| !situation.toggles.is_empty()) {
                        Some(selector) if may_differ(selector, candidate.matches_plainly, switched) => {
                            matcher.matches(&selector.selector, at)
                        }
                        _ => candidate.matches_plainly,
                    }
            };
            let blocks: Blocks<'a> = node.candidates.iter().filter(applies).map(|candidate| candidate.block).collect();
            let role = match pseudo {
                Some(pseudo) => Role::Pseudo(pseudo),
                None if at == ROOT => Role::Root(media.scheme(), [media.width, media.height]),
                None if self.document.is_page(at) => Role::Body,
                None => Role::Element,
            };
            let computed = self.styler.style(style, role, &blocks);
            if is_steady {
                node.latest = Some((style, computed));
            }
            style = Some(computed);
        }
        style.unwrap_or(StyleId(0))
    }

    /// What can bring further rules to bear on an element or its ancestors.
    pub(crate) fn triggers(&mut self, id: ElementId, pseudo: Option<Pseudo>) -> Vec<Trigger<'a>> {
        self.prepare(id);
        let of_element = |at: ElementId| {
            let triggers = self.nodes[at].iter().flat_map(|node| &node.triggers);
            triggers
                .filter(move |(own, _)| own.is_none() || at == id && *own == pseudo)
                .map(|(_, trigger)| trigger.clone())
        };
        self.document.lineage(id).flat_map(of_element).collect()
    }

    /// The pseudo-elements of an element for which an author sets any of `longhands`.
    pub(crate) fn styled_pseudos(&mut self, id: ElementId, longhands: Longhands) -> SmallVec<[Pseudo; 2]> {
        self.prepare(id);
        let mut found = SmallVec::new();
        for candidate in self.nodes[id].iter().flat_map(|node| &node.candidates) {
            let is_styled =
                candidate.block.origin != super::Origin::Browser && candidate.block.rule.sets.meets(longhands);
            found.extend(candidate.pseudo.filter(|pseudo| is_styled && !found.contains(pseudo)));
        }
        found
    }

    fn prepare(&mut self, id: ElementId) -> u128 {
        if let Some(node) = &self.nodes[id] {
            return node.filter;
        }
        let (document, cascade) = (self.document, self.styler.cascade);
        let above = document[id].parent.map_or(0, |parent| self.prepare(parent));
        let keys: Keys = keys_of(&document[id]).collect();
        let mut node = Node { filter: above | filter_of(keys.iter().copied()), ..Node::default() };
        let mut ranked = Vec::new();
        for entry in
            cascade.index.lookup(&keys, above, || document.lineage(id).flat_map(|at| keys_of(&document[at])).collect())
        {
            let block = &cascade.blocks[entry.block as usize];
            let selector = &block.rule.selectors[entry.selector as usize];
            if selector.pseudo == Some(Pseudo::Textless) {
                continue;
            }
            let Some(distance) =
                block.rule.scope.as_ref().map_or(Some(usize::MAX), |scope| self.scope_distance(scope, id))
            else {
                continue;
            };
            let matches_plainly = self.plain.matches(&selector.selector, id);
            let wish = if matches_plainly { Some(Toggles::new()) } else { self.wish(selector, id) };
            if wish.is_none() && selector.switches.is_none() {
                continue;
            }
            if let Some(toggles) = wish.filter(|toggles| !toggles.is_empty() || block.condition.is_some()) {
                node.add_trigger(selector.pseudo, toggles, block);
            }
            if matches_plainly && !document.is_witness {
                node.add_trigger(selector.pseudo, self.without_theme(selector), block);
            }
            node.varies |= selector.pseudo.is_none()
                && (selector.is_stateful || selector.switches.is_some() || block.condition.is_some());
            let rank = (block.origin, block.layer, selector.specificity, Reverse(distance));
            ranked
                .push((rank, Candidate { block, selector: Some(selector), pseudo: selector.pseudo, matches_plainly }));
        }
        let own = &self.own_blocks[self.own_blocks.partition_point(|(at, _)| *at < id)..];
        for (_, block) in own.iter().take_while(|(at, _)| *at == id) {
            ranked.push((
                (block.origin, 0, 0, Reverse(0)),
                Candidate { block, selector: None, pseudo: None, matches_plainly: true },
            ));
        }
        // Stable, so that source order settles ties.
        ranked.sort_by_key(|(rank, _)| *rank);
        node.candidates = ranked.into_iter().map(|(_, candidate)| candidate).collect();
        self.nodes[id].insert(node).filter
    }

    /// How far up the scope's root is; `None` if the element is out of scope.
    fn scope_distance(&mut self, scope: &Scope, id: ElementId) -> Option<usize> {
        for (distance, at) in self.document.lineage(id).enumerate() {
            let mut matches =
                |list: &crate::page::SelectorList| list.slice().iter().any(|selector| self.plain.matches(selector, at));
            if scope.end.as_ref().is_some_and(&mut matches) {
                return None;
            }
            if matches(&scope.start) {
                return Some(distance);
            }
        }
        // The root may need a theme or a state, which the selector itself asks for too.
        Some(usize::MAX - 1)
    }

    /// What to switch on so that a selector matches.
    fn wish(&mut self, selector: &RuleSelector, id: ElementId) -> Option<Toggles> {
        let by_state = selector.is_stateful.then(|| self.plain.wish(&selector.selector, id)).flatten();
        let switches = match &selector.switches {
            Some(switches) if by_state.is_none() => switches,
            _ => return by_state,
        };
        let mut toggles = self.theme_on_page(&switches.theme);
        if let Some(switch @ Switch::Attribute(name, _)) = &switches.aria {
            // On a page, only what has the attribute is that kind of widget.
            let applies =
                if self.document.is_witness { !selector.needs.is_unanchored() } else { self.document[id].has(name) };
            toggles.extend(applies.then(|| Toggle { element: id, switch: switch.clone() }));
        }
        if toggles.is_empty() {
            return None;
        }
        let states = Matcher::new(self.document, &toggles).wish(&selector.selector, id)?;
        toggles.extend(states);
        Some(toggles)
    }

    /// Puts a theme where the page has its own, and takes that one off.
    fn theme_on_page(&self, theme: &Toggles) -> Toggles {
        let document = self.document;
        let pages = || [ROOT].into_iter().chain(document.body);
        let mut toggles = Toggles::new();
        for Toggle { element, switch } in theme {
            let mut holder = pages().nth(*element);
            match switch {
                Switch::Attribute(name, _) => holder = pages().find(|&page| document[page].has(name)).or(holder),
                _ => {
                    for (page, class) in
                        pages().flat_map(|page| document[page].classes.iter().map(move |class| (page, class)))
                    {
                        let present = Switch::Class(class.clone(), true);
                        if present != *switch
                            && present.is_theme()
                            && present.scheme().is_some() == switch.scheme().is_some()
                        {
                            toggles.push(Toggle { element: page, switch: Switch::Class(class.clone(), false) });
                        }
                    }
                }
            }
            toggles.extend(holder.map(|element| Toggle { element, switch: switch.clone() }));
        }
        toggles
    }

    /// What takes a page that is saved in one theme back to the default.
    fn without_theme(&self, selector: &RuleSelector) -> Toggles {
        let hooks =
            selector.switches.iter().flat_map(|switches| &switches.theme).filter(|toggle| toggle.switch.is_theme());
        let off = |page: ElementId, switch: &Switch| match switch {
            Switch::Class(name, _) if self.document[page].classes.contains(name) => {
                Some(Switch::Class(name.clone(), false))
            }
            Switch::Attribute(name, _) if self.document[page].has(name) => Some(Switch::Attribute(name.clone(), None)),
            _ => None,
        };
        let on_pages = |toggle: &Toggle| {
            [ROOT]
                .into_iter()
                .chain(self.document.body)
                .find_map(|element| Some(Toggle { element, switch: off(element, &toggle.switch)? }))
        };
        hooks.filter_map(on_pages).collect()
    }
}

/// Whether a selector must be matched again when some things are switched on.
fn may_differ(selector: &RuleSelector, matches_plainly: bool, switched: u128) -> bool {
    match &selector.switches {
        Some(switches) if !matches_plainly && !switches.theme.is_empty() && !selector.is_stateful => {
            switches.mentions & switched != 0
        }
        Some(_) => selector.is_stateful || switched != 0,
        None => selector.is_stateful,
    }
}

impl<'a> Node<'a> {
    fn add_trigger(&mut self, pseudo: Option<Pseudo>, toggles: Toggles, block: &'a Block) {
        let condition = block.condition.as_deref();
        if toggles.is_empty() && condition.is_none() {
            return;
        }
        // Rules under one condition come together, so only the latest few triggers are worth comparing.
        let is_same = |(own, known): &&mut (Option<Pseudo>, Trigger<'a>)| {
            *own == pseudo && known.toggles == toggles && known.condition == condition
        };
        match self.triggers.iter_mut().rev().take(16).find(is_same) {
            Some((_, known)) => {
                (known.sets, known.writes) = (known.sets | block.rule.sets, known.writes | block.rule.writes)
            }
            None => self
                .triggers
                .push((pseudo, Trigger { toggles, condition, sets: block.rule.sets, writes: block.rule.writes })),
        }
    }
}
