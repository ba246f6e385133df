//! Finds the rules that may apply to an element, and what would bring each to bear.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::index::{Entries, Index, Key, Keys, filter_of, keys_of, keys_of_switch};
use super::node::{Candidate, Node, TriggerList, add_trigger, host_for, proximity};
use super::{Block, Cascade, Longhands, Origin, RuleSelector, Trigger};
use crate::syntax::Name;
use crate::tree::{Document, ElementId, Matcher, ROOT, Switch, Toggle, Toggles, is_theme_class};

pub(super) struct Finder<'s, 'a> {
    document: &'s Document,
    cascade: &'a Cascade,
    /// A Bloom filter of the keys of all its elements.
    anywhere: u128,
    /// The classes named like themes that a page has below its body.
    section_themes: FxHashSet<&'s Name>,
    /// The hooks of themes and the bound classes, sorted.
    scripted: Vec<Key>,
    /// The bindings that switch something on each element.
    bound: FxHashMap<ElementId, Vec<&'s Toggles>>,
    /// The first child of an element that has a key.
    first_with: FxHashMap<(ElementId, Key), Option<ElementId>>,
    plain: Matcher<'s>,
}

/// An element with its keys, and a Bloom filter of its ancestors'.
pub(super) struct Keyed {
    pub id: ElementId,
    pub keys: Keys,
    pub above: u128,
}

/// A candidate, with what would make it match, and how far up the root of its scope is.
struct Found<'a>(Candidate<'a>, Option<Toggles>, Option<usize>);

impl<'s, 'a> Finder<'s, 'a> {
    pub(super) fn new(document: &'s Document, cascade: &'a Cascade) -> Self {
        let (mut bound, mut scripted) = (FxHashMap::<_, Vec<&Toggles>>::default(), cascade.hooks.clone());
        for (binding, toggle) in document.bindings.iter().flat_map(|all| all.iter().map(move |toggle| (all, toggle))) {
            let known = bound.entry(toggle.element).or_default();
            known.extend(known.last().is_none_or(|&last| !std::ptr::eq(last, binding)).then_some(binding));
            scripted.extend(keys_of_switch(&toggle.switch));
        }
        scripted.sort_unstable();
        scripted.dedup();
        let keys = document.elements.iter().flat_map(|element| keys_of(element, &cascade.tested));
        let anywhere = filter_of(keys) | filter_of(scripted.iter().copied());
        let inner = document.elements.iter().skip(if document.is_witness {
            usize::MAX
        } else {
            document.body.map_or(0, |body| body + 1)
        });
        let section_themes = inner.flat_map(|element| &element.classes).filter(|class| is_theme_class(class)).collect();
        let (first_with, plain) = (FxHashMap::default(), Matcher::new(document, &[]));
        Self { document, cascade, anywhere, section_themes, scripted, bound, first_with, plain }
    }

    /// A fingerprint of what the whole document adds to every element's candidates.
    pub(super) fn surroundings(&self) -> u64 {
        let themes = self.section_themes.iter().map(|name| FxBuildHasher.hash_one(name.as_str()));
        let Document { quirks, is_witness, body, .. } = self.document;
        FxBuildHasher.hash_one((themes.fold(0, u64::wrapping_add), &self.scripted, quirks, is_witness, body))
    }

    fn bindings_of(&self, id: ElementId) -> &[&'s Toggles] {
        self.bound.get(&id).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_bound(&self, id: ElementId) -> bool {
        self.bound.contains_key(&id)
    }

    /// The keys that an element has, or may be given.
    pub(super) fn keys(&self, id: ElementId) -> Keys {
        let mut keys = Keys::new();
        keys_of(&self.document[id], &self.cascade.tested).for_each(|key| keys.push(key));
        for toggle in self.bindings_of(id).iter().copied().flatten().filter(|toggle| toggle.element == id) {
            keys.extend(keys_of_switch(&toggle.switch));
        }
        if self.document.is_page(id) {
            keys.extend_from_slice(&self.cascade.hooks);
        }
        keys
    }

    fn entries(&self, index: &Index, element: &Keyed) -> Entries {
        let lineage_keys = || self.document.lineage(element.id).flat_map(|at| self.keys(at)).collect();
        index.lookup(&element.keys, element.above, self.anywhere, lineage_keys)
    }

    /// Themes are switched only on the root and the body, and on a page an ARIA state only where it is written.
    fn lacks_own_switch(&self, selector: &RuleSelector, Keyed { id, keys, .. }: &Keyed) -> bool {
        selector.switches.as_ref().is_some_and(|switches| {
            let themes = switches.own_themes.iter().filter(|_| !self.document.is_page(*id));
            let aria = switches.own_aria.iter().filter(|_| !self.document.is_witness);
            themes.chain(aria).any(|key| !keys.contains(key)) && !self.is_bound(*id)
        })
    }

    /// Matching would look at all earlier siblings, for each of them anew.
    fn may_follow(&mut self, id: ElementId, key: Key) -> bool {
        let document = self.document;
        let Some(parent) = document[id].parent.filter(|_| document.written_links.is_empty()) else { return true };
        let known = self.first_with.get(&(parent, key)).copied();
        let first = known.unwrap_or_else(|| document.children(parent).find(|&child| self.keys(child).contains(&key)));
        self.first_with.insert((parent, key), first);
        first.is_some_and(|first| first < id)
    }

    fn candidate(&mut self, (block, selector): (u32, u32), element: &Keyed) -> Option<Found<'a>> {
        let (document, id, block) = (self.document, element.id, &self.cascade.blocks[block as usize]);
        let selector = &block.rule.selectors()[selector as usize];
        let is_outside_tree = || {
            document[id].is_encapsulated && !block.is_scoped
                || !document.is_reached_from(block.host, &selector.selector, id)
        };
        if block.origin != Origin::Browser && is_outside_tree()
            || self.lacks_own_switch(selector, element)
            || selector.needs.before.is_some_and(|key| !self.may_follow(id, key))
        {
            return None;
        }
        self.plain.host = host_for(block, document, id);
        let needs_no_state = selector.states.needed.is_empty();
        let distance = needs_no_state.then(|| proximity(block, selector, document, &mut self.plain, id)).flatten();
        let (matches_plainly, is_scripted) = (distance.is_some(), selector.needs.may_ask_about(&self.scripted));
        let wish = if matches_plainly { Some(Toggles::new()) } else { self.wish(selector, id) };
        if wish.is_none() && selector.switches.is_none() && !is_scripted {
            return None;
        }
        let pseudo = selector.pseudo;
        Some(Found(Candidate { block, selector: Some(selector), pseudo, matches_plainly, is_scripted }, wish, distance))
    }

    /// Whether a selector may ask what a witness's root or body holds.
    pub(super) fn may_be_looked_into(&self, id: ElementId) -> bool {
        let index = &self.cascade.looking_inside;
        !index.is_empty() && !self.entries(index, &Keyed { id, keys: self.keys(id), above: u128::MAX }).is_empty()
    }

    /// A fingerprint of the selectors that match an element for where it stands or what it holds.
    /// `None` if a situation can change them.
    pub(super) fn position(&mut self, element: &Keyed) -> Option<u64> {
        let (document, cascade, mut matching) = (self.document, self.cascade, 0);
        // The root and the body of all witnesses stand alike.
        let stands_alike = document.is_witness && document.is_page(element.id);
        for entry in self.entries(if stands_alike { &cascade.looking_inside } else { &cascade.positional }, element) {
            let Some(Found(candidate, _, distance)) = self.candidate(entry, element) else { continue };
            if candidate.is_changeable() {
                return None;
            }
            matching = FxBuildHasher.hash_one((matching, entry, distance, true));
        }
        Some(matching)
    }

    /// `own` are the blocks from the element's attributes.
    pub(super) fn node(&mut self, element: &Keyed, own: &'a [(ElementId, Block)]) -> Node<'a> {
        let (id, mut triggers) = (element.id, TriggerList::new());
        let mut ranked = SmallVec::<[_; 16]>::new();
        for entry in self.entries(&self.cascade.index, element) {
            let Some(Found(candidate, wish, distance)) = self.candidate(entry, element) else { continue };
            let (block, Some(selector)) = (candidate.block, candidate.selector) else { continue };
            if let Some(toggles) = wish {
                add_trigger(&mut triggers, selector.pseudo, toggles, block);
            }
            if candidate.matches_plainly && !self.document.is_witness && selector.switches.is_some() {
                add_trigger(&mut triggers, selector.pseudo, self.without_theme(selector), block);
            }
            // A scope's root may need a theme or a state, and then is taken to be the farthest.
            let distance = distance.unwrap_or(usize::MAX - usize::from(block.rule.scope.is_some()));
            let rank =
                (block.origin, Reverse(block.shadow_depth), block.layer, selector.specificity, Reverse(distance));
            ranked.push((rank, candidate));
        }
        ranked.extend(own.iter().map(|(_, block)| {
            (
                (block.origin, Reverse(0), 0, 0, Reverse(0)),
                Candidate { block, selector: None, pseudo: None, matches_plainly: true, is_scripted: false },
            )
        }));
        for &toggles in self.bindings_of(id) {
            let sets = Longhands::PAINT | Longhands::PRESENCE;
            triggers.push((None, Trigger { toggles: toggles.clone(), condition: None, sets, writes: 0 }));
        }
        // Stable, so that source order settles ties.
        ranked.sort_by_key(|(rank, _)| *rank);
        Node::new(ranked.into_iter().map(|(_, candidate)| candidate).collect(), triggers)
    }

    /// What to switch on so that a selector matches.
    fn wish(&mut self, selector: &RuleSelector, id: ElementId) -> Option<Toggles> {
        let by_state = selector.is_stateful().then(|| self.plain.wish(&selector.selector, id)).flatten();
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
