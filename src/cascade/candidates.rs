//! The rules that can apply to an element in any situation, and what it takes to bring each to bear.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::index::{Entries, Index, Key, Keys, filter_of, key_of, keys_of};
use super::order::Blocks;
use super::{Block, Cascade, Longhands, Origin, RuleSelector, Situation, StyleId, Trigger};
use crate::syntax::Name;
use crate::tree::{Document, ElementId, Matcher, Pseudo, ROOT, Switch, Toggle, Toggles};

pub(super) struct Candidate<'a> {
    pub block: &'a Block,
    /// `None` for the element's own attributes.
    pub selector: Option<&'a RuleSelector>,
    pub pseudo: Option<Pseudo>,
    /// Whether the selector matches with nothing switched on.
    pub matches_plainly: bool,
    /// Whether it asks for a class or an attribute that a script may switch.
    is_scripted: bool,
}

#[derive(Default)]
pub(super) struct Node<'a> {
    /// The weakest first.
    pub candidates: Vec<Candidate<'a>>,
    pub triggers: Vec<(Option<Pseudo>, Trigger<'a>)>,
    /// A Bloom filter of its keys and its ancestors'.
    pub filter: u128,
    /// Whether the device or a switch can change which rules match it, and whether a state can.
    pub varies: bool,
    pub is_stateful: bool,
    /// Its styles so far, by its parent's style and by as much of the situation as it depends on.
    pub styles: RefCell<FxHashMap<(Option<StyleId>, u64), StyleId>>,
}

pub(super) struct Finder<'s> {
    document: &'s Document,
    /// A Bloom filter of the keys of all its elements.
    anywhere: u128,
    /// The classes named like themes that a page has below its body.
    section_themes: FxHashSet<&'s Name>,
    /// The hooks of themes and the bound classes, sorted.
    scripted: Vec<Key>,
    hooks: &'s [Key],
    plain: Matcher<'s>,
}

impl<'s> Finder<'s> {
    pub(super) fn new(document: &'s Document, hooks: &'s [Key]) -> Self {
        let bound = document.bindings.iter().flatten().filter_map(|toggle| key_of(&toggle.switch));
        let mut scripted: Vec<_> = bound.chain(hooks.iter().copied()).collect();
        scripted.sort_unstable();
        let anywhere = filter_of(document.elements.iter().flat_map(keys_of).chain(scripted.iter().copied()));
        let inner = document.elements.iter().skip(if document.is_witness {
            usize::MAX
        } else {
            document.body.map_or(0, |body| body + 1)
        });
        let section_themes = inner
            .flat_map(|element| &element.classes)
            .filter(|&class| Switch::Class(class.clone(), true).is_theme())
            .collect();
        Self { document, anywhere, section_themes, scripted, hooks, plain: Matcher::new(document, &[]) }
    }

    /// What the index has for an element whose parent has the filter `above`, and the element's own filter.
    pub(super) fn entries(&self, index: &Index, id: ElementId, above: u128) -> (Entries, u128) {
        let document = self.document;
        let possible = |at: ElementId| {
            let bound = document.bindings.iter().flatten().filter(move |toggle| toggle.element == at);
            let hooks = if document.is_page(at) { self.hooks } else { &[] };
            keys_of(&document[at]).chain(bound.filter_map(|toggle| key_of(&toggle.switch))).chain(hooks.iter().copied())
        };
        let keys: Keys = possible(id).collect();
        let lineage_keys = || document.lineage(id).flat_map(possible).collect();
        (index.lookup(&keys, above, self.anywhere, lineage_keys), above | filter_of(keys))
    }

    /// `own` are the blocks from the element's attributes.
    pub(super) fn node<'a>(
        &mut self,
        cascade: &'a Cascade,
        id: ElementId,
        (entries, filter): (Entries, u128),
        own: impl Iterator<Item = &'a Block>,
    ) -> Node<'a> {
        let document = self.document;
        let mut node = Node { filter, ..Node::default() };
        let mut ranked = SmallVec::<[_; 16]>::new();
        for (block, selector) in entries {
            let block = &cascade.blocks[block as usize];
            let selector = &block.rule.selectors[selector as usize];
            if block.origin != Origin::Browser && !document.is_reached_from(block.host, &selector.selector, id) {
                continue;
            }
            let distance = proximity(block, selector, document, &mut self.plain, id);
            let (matches_plainly, is_scripted) = (distance.is_some(), selector.needs.may_ask_for(&self.scripted));
            let wish = if matches_plainly { Some(Toggles::new()) } else { self.wish(selector, id) };
            if wish.is_none() && selector.switches.is_none() && !is_scripted {
                continue;
            }
            if let Some(toggles) = wish {
                node.add_trigger(selector.pseudo, toggles, block);
            }
            if matches_plainly && !document.is_witness && selector.switches.is_some() {
                node.add_trigger(selector.pseudo, self.without_theme(selector), block);
            }
            if selector.pseudo.is_none() {
                node.varies |= selector.switches.is_some() || block.condition.is_some() || is_scripted;
                node.is_stateful |= selector.is_stateful;
            }
            // A scope's root may need a theme or a state, and then is taken to be the farthest.
            let distance = distance.unwrap_or(usize::MAX - usize::from(block.rule.scope.is_some()));
            let rank =
                (block.origin, Reverse(block.shadow_depth), block.layer, selector.specificity, Reverse(distance));
            ranked.push((
                rank,
                Candidate { block, selector: Some(selector), pseudo: selector.pseudo, matches_plainly, is_scripted },
            ));
        }
        ranked.extend(own.map(|block| {
            (
                (block.origin, Reverse(0), 0, 0, Reverse(0)),
                Candidate { block, selector: None, pseudo: None, matches_plainly: true, is_scripted: false },
            )
        }));
        for toggles in document.bindings.iter().filter(|toggles| toggles.iter().any(|toggle| toggle.element == id)) {
            let sets = Longhands::PAINT | Longhands::PRESENCE;
            node.triggers.push((None, Trigger { toggles: toggles.clone(), condition: None, sets, writes: 0 }));
        }
        // Stable, so that source order settles ties.
        ranked.sort_by_key(|(rank, _)| *rank);
        node.candidates = ranked.into_iter().map(|(_, candidate)| candidate).collect();
        node
    }

    /// What to switch on so that a selector matches.
    fn wish(&mut self, selector: &RuleSelector, id: ElementId) -> Option<Toggles> {
        let by_state = selector.is_stateful.then(|| self.plain.wish(&selector.selector, id)).flatten();
        let switches = match &selector.switches {
            Some(switches) if by_state.is_none() => switches,
            _ => return by_state,
        };
        // Where a page puts `.dark` on its sections, that is no switch for the whole page.
        let marks_sections =
            |toggle: &Toggle| matches!(&toggle.switch, Switch::Class(name, _) if self.section_themes.contains(&name));
        let mut toggles = if switches.theme.iter().any(marks_sections) {
            Toggles::new()
        } else {
            self.theme_on_page(&switches.theme)
        };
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

/// How far up the root of its scope is, if a selector matches. Without a scope that is farther than any.
fn proximity(
    block: &Block,
    selector: &RuleSelector,
    document: &Document,
    matcher: &mut Matcher<'_>,
    id: ElementId,
) -> Option<usize> {
    matcher.host = block.host.or_else(|| document.host_of(id).filter(|_| block.origin == Origin::Browser));
    match block.rule.scope.as_ref().zip(selector.in_scope.as_ref()) {
        Some((scope, in_scope)) => scope.proximity(in_scope, document, matcher, id),
        None => matcher.matches(&selector.selector, id).then_some(usize::MAX),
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
    /// The blocks that apply to the element `id`, or to a pseudo-element of it, the weakest first.
    pub(super) fn blocks(
        &self,
        document: &Document,
        id: ElementId,
        pseudo: Option<Pseudo>,
        situation: &Situation,
    ) -> Blocks<'a> {
        let switched = if self.varies || pseudo.is_some() { situation.switched() } else { 0 };
        let mut matcher = None;
        let applies = |candidate: &&Candidate<'a>| {
            candidate.pseudo == pseudo
                && candidate.block.condition.as_ref().is_none_or(|condition| condition.holds(situation.media))
                && match candidate.selector.filter(|_| !situation.toggles.is_empty()) {
                    Some(selector)
                        if candidate.is_scripted || may_differ(selector, candidate.matches_plainly, switched) =>
                    {
                        let matcher = matcher.get_or_insert_with(|| Matcher::new(document, &situation.toggles));
                        proximity(candidate.block, selector, document, matcher, id).is_some()
                    }
                    _ => candidate.matches_plainly,
                }
        };
        self.candidates.iter().filter(applies).map(|candidate| candidate.block).collect()
    }

    /// Of the root's triggers that give every property the same text, keeps the first.
    /// Stylesheets often spell one theme as a media query, an attribute and a class.
    pub(super) fn drop_repeated_themes(&mut self, document: &Document) {
        let contents = |situation: &Situation| {
            let mut winners = FxHashMap::default();
            for rule in self.blocks(document, ROOT, None, situation).into_iter().map(|block| &block.rule) {
                for written in rule.variables.iter().chain(&rule.declarations).map(|declared| declared.written) {
                    winners
                        .insert((rule.source.slice(written.name), written.important), rule.source.slice(written.value));
                }
            }
            winners.into_iter().fold(0, |sum: u64, winner| sum.wrapping_add(FxBuildHasher.hash_one(winner)))
        };
        let is_theme = |trigger: &Trigger<'_>| trigger.writes != 0;
        if self.triggers.iter().filter(|(_, trigger)| is_theme(trigger)).count() < 2 {
            return;
        }
        let mut seen = FxHashSet::from_iter([contents(&Situation::default())]);
        let is_new = |(pseudo, trigger): &&(Option<Pseudo>, Trigger<'a>)| {
            let situation =
                Situation::default().with(trigger, document).filter(|_| pseudo.is_none() && is_theme(trigger));
            situation.is_none_or(|situation| seen.insert(contents(&situation)))
        };
        self.triggers = self.triggers.iter().filter(is_new).cloned().collect();
    }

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
