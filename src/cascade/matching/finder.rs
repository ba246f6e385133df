//! Finds the rules that may apply to an element, and what would make each apply.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::candidates::{Candidate, Candidates, match_selector};
use super::signature::{RevalidationMatch, Signature, Signatures};
use super::theme_switching::{switch_off_theme, switch_to_theme};
use super::triggers::{BoxTrigger, TriggerList, add_trigger};
use crate::cascade::index::{
    Key, KeyFilter, Keys, RuleSelector, SelectorId, SelectorIds, SelectorMap, each_key_of_element, keys_of_switch,
};
use crate::cascade::name_filter::NameFilter;
use crate::cascade::order::{Block, Cascade, Origin};
use crate::cascade::properties::Longhands;
use crate::cascade::sheet::ScopeProximity;
use crate::cascade::situations::Trigger;
use crate::source::SortedSet;
use crate::syntax::Name;
use crate::tree::{Document, ElementId, Matcher, ROOT, Switch, Toggle, Toggles};

/// Matches the elements of one document against one cascade.
pub(crate) struct Finder<'s, 'a> {
    document: &'s Document,
    cascade: &'a Cascade,
    survey: DocumentSurvey,
    /// For each element, those of the document's bindings that switch something on it.
    bindings: FxHashMap<ElementId, Vec<&'s Toggles>>,
    /// A cache of the first child of an element that has a key.
    first_child_with: FxHashMap<(ElementId, Key), Option<ElementId>>,
    /// Matches with nothing switched on.
    untoggled: Matcher<'s>,
}

/// What matching has to know of a document as a whole.
#[derive(Default)]
pub(crate) struct DocumentSurvey {
    /// The keys that any element has or may be given.
    keys: KeyFilter,
    /// The keys that scripts switch, though they are not named like themes: unnamed hooks and bound classes. Sorted.
    scripted_keys: Vec<Key>,
    /// The classes named like themes that a page has below its body, as in `<section class="dark">`.
    section_themes: SortedSet<Name>,
}

impl DocumentSurvey {
    pub(crate) fn of(document: &Document, cascade: &Cascade) -> Self {
        let mut scripted_keys = cascade.unnamed_hooks.clone();
        scripted_keys.extend(document.bindings.iter().flatten().flat_map(|toggle| keys_of_switch(&toggle.switch)));
        scripted_keys.sort_unstable();
        scripted_keys.dedup();
        let mut keys = KeyFilter::of(scripted_keys.iter().copied());
        for element in &document.elements {
            each_key_of_element(element, &cascade.tested_keys, |key| keys.insert(key));
        }
        Self { keys, scripted_keys, section_themes: section_themes(document, cascade) }
    }

    /// For a document that may come to hold any element, and has no bindings.
    pub(crate) fn open(cascade: &Cascade, section_themes: SortedSet<Name>) -> Self {
        Self { keys: KeyFilter::FULL, scripted_keys: cascade.unnamed_hooks.clone(), section_themes }
    }
}

/// An element with what the index asks about it.
pub(crate) struct KeyedElement {
    pub id: ElementId,
    pub keys: Keys,
    pub ancestors: KeyFilter,
}

/// A selector that matches an element in some situation.
struct PossibleMatch<'a> {
    candidate: Candidate<'a>,
    selector: &'a RuleSelector,
    /// What to switch on so that it matches; empty if it matches already. `None` if we know of no toggles that would
    /// do, though those of other rules may.
    toggles: Option<Toggles>,
    /// `None` if it does not match with nothing switched on.
    proximity: Option<ScopeProximity>,
}

/// The precedence of a rule's normal declarations. The fields are compared in turn, and the greater rank wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    origin: Origin,
    shadow_depth: Reverse<u8>,
    layer: u32,
    specificity: u32,
    proximity: Reverse<ScopeProximity>,
}

impl Rank {
    fn of_match(found: &PossibleMatch<'_>) -> Self {
        let block = found.candidate.block;
        let proximity = match found.proximity {
            Some(proximity) => proximity,
            // The scope's root may need a theme or a state, so it is not known which element that is.
            None if block.rule.scope.is_some() => ScopeProximity::FARTHEST,
            None => ScopeProximity::UNSCOPED,
        };
        Self {
            origin: block.origin,
            shadow_depth: Reverse(block.shadow_depth),
            layer: block.layer,
            specificity: found.selector.specificity,
            proximity: Reverse(proximity),
        }
    }

    /// Attributes have origins of their own, so nothing else counts.
    fn of_attribute(origin: Origin) -> Self {
        Self {
            origin,
            shadow_depth: Reverse(0),
            layer: 0,
            specificity: 0,
            proximity: Reverse(ScopeProximity::UNSCOPED),
        }
    }
}

impl<'s, 'a> Finder<'s, 'a> {
    pub(crate) fn new(document: &'s Document, cascade: &'a Cascade, survey: DocumentSurvey) -> Self {
        let mut bindings = FxHashMap::<_, Vec<&Toggles>>::default();
        for binding in &document.bindings {
            for toggle in binding {
                let of_element = bindings.entry(toggle.element).or_default();
                if of_element.last().is_none_or(|&last| !std::ptr::eq(last, binding)) {
                    of_element.push(binding);
                }
            }
        }
        let untoggled = Matcher::new(document, &[]);
        Self { document, cascade, survey, bindings, first_child_with: FxHashMap::default(), untoggled }
    }

    pub(crate) fn into_survey(self) -> DocumentSurvey {
        self.survey
    }

    /// The signature that stands above the root. `None` with shadow trees, where selectors see other ancestors than
    /// the ones that signatures are made from.
    pub(crate) fn document_signature(&self, signatures: &mut Signatures) -> Option<Signature> {
        let document = self.document;
        if !document.written_links.is_empty() {
            return None;
        }
        let signature =
            signatures.of_document(document, self.survey.section_themes.items(), &self.survey.scripted_keys);
        // The root's triggers put a theme on the body if that has one, so they depend on the body too.
        Some(
            document
                .body
                .map_or(signature, |body| signatures.of_element(document, body, signature, &self.cascade.tested_keys)),
        )
    }

    fn bindings_of(&self, id: ElementId) -> &[&'s Toggles] {
        self.bindings.get(&id).map_or(&[], Vec::as_slice)
    }

    /// Whether a script switches classes on an element.
    pub(crate) fn is_bound(&self, id: ElementId) -> bool {
        self.bindings.contains_key(&id)
    }

    /// The keys that an element has, or may be given.
    pub(crate) fn keys(&self, id: ElementId) -> Keys {
        let mut keys = Keys::new();
        each_key_of_element(&self.document[id], &self.cascade.tested_keys, |key| keys.push(key));
        for toggle in self.bindings_of(id).iter().copied().flatten().filter(|toggle| toggle.element == id) {
            keys.extend(keys_of_switch(&toggle.switch));
        }
        if self.document.is_page(id) {
            keys.extend_from_slice(&self.cascade.unnamed_hooks);
        }
        keys
    }

    fn lookup(&self, selectors: &SelectorMap, element: &KeyedElement) -> SelectorIds {
        let lineage_keys = || self.document.lineage(element.id).flat_map(|at| self.keys(at)).collect();
        selectors.lookup(&element.keys, element.ancestors, self.survey.keys, lineage_keys)
    }

    /// Whether a selector may ask what an element holds.
    pub(crate) fn may_test_descendants_of(&self, id: ElementId) -> bool {
        let selectors = &self.cascade.selectors_about_descendants;
        if selectors.is_empty() {
            return false;
        }
        !self.lookup(selectors, &KeyedElement { id, keys: self.keys(id), ancestors: KeyFilter::FULL }).is_empty()
    }

    /// The selectors that match an element for where it stands or what it holds. `None` if a toggle can change
    /// that, so that the element cannot share its candidates.
    pub(crate) fn revalidate(&mut self, element: &KeyedElement) -> Option<SmallVec<[RevalidationMatch; 8]>> {
        let cascade = self.cascade;
        // The root and the body stand in the same place in all witnesses.
        let is_in_fixed_place = self.document.is_witness && self.document.is_page(element.id);
        let selectors =
            if is_in_fixed_place { &cascade.selectors_about_descendants } else { &cascade.revalidation_selectors };
        let mut matches = SmallVec::new();
        for selector in self.lookup(selectors, element) {
            let Some(found) = self.try_selector(selector, element) else { continue };
            if found.candidate.depends_on_toggles() {
                return None;
            }
            matches.push(RevalidationMatch { selector, proximity: found.proximity? });
        }
        Some(matches)
    }

    /// Matches an element against the whole cascade. `own_blocks` are those from its attributes.
    pub(crate) fn candidates(
        &mut self,
        element: &KeyedElement,
        own_blocks: &'a [(ElementId, Block)],
    ) -> Candidates<'a> {
        let mut ranked = SmallVec::<[(Rank, Candidate<'a>); 16]>::new();
        let mut triggers = TriggerList::new();
        for id in self.lookup(&self.cascade.selectors, element) {
            let Some(found) = self.try_selector(id, element) else { continue };
            let rank = Rank::of_match(&found);
            let PossibleMatch { candidate, selector, toggles, .. } = found;
            if let Some(toggles) = toggles {
                add_trigger(&mut triggers, selector.pseudo, toggles, candidate.block);
            }
            // A page that is saved in one theme is also seen without it.
            if candidate.matches_untoggled
                && !self.document.is_witness
                && let Some(switches) = &selector.switches
            {
                add_trigger(
                    &mut triggers,
                    selector.pseudo,
                    switch_off_theme(self.document, &switches.theme),
                    candidate.block,
                );
            }
            ranked.push((rank, candidate));
        }
        for (_, block) in own_blocks {
            let candidate = Candidate::of_attribute(block);
            ranked.push((Rank::of_attribute(block.origin), candidate));
        }
        for &toggles in self.bindings_of(element.id) {
            // It is not known which rules a bound class brings in, so it is always worth trying.
            let sets = Longhands::PAINT | Longhands::PRESENCE;
            let trigger = Trigger { toggles: toggles.clone(), condition: None, sets, writes: NameFilter::EMPTY };
            triggers.push(BoxTrigger { pseudo: None, trigger });
        }
        if element.id == ROOT {
            for theme in &self.cascade.listed_themes {
                let toggles = switch_to_theme(self.cascade, self.document, theme);
                let trigger = Trigger { toggles, condition: None, sets: Longhands::PAINT, writes: NameFilter::EMPTY };
                triggers.push(BoxTrigger { pseudo: None, trigger });
            }
        }
        // Stable, so that source order settles ties.
        ranked.sort_by_key(|(rank, _)| *rank);
        Candidates::new(ranked.into_iter().map(|(_, candidate)| candidate).collect(), triggers)
    }

    /// `None` if the selector matches the element in no situation.
    fn try_selector(&mut self, id: SelectorId, element: &KeyedElement) -> Option<PossibleMatch<'a>> {
        let block = &self.cascade.blocks[id.block as usize];
        let selector = &block.rule.selectors()[id.selector as usize];
        if !self.reaches(block, selector, element.id) || self.lacks_subject_switch(selector, element) {
            return None;
        }
        if let Some(key) = selector.requirements.earlier_sibling
            && !self.may_have_earlier_sibling(element.id, key)
        {
            return None;
        }
        let proximity = if selector.states.required.is_empty() {
            match_selector(block, selector, self.document, &mut self.untoggled, element.id)
        } else {
            None
        };
        let matches_untoggled = proximity.is_some();
        let toggles =
            if matches_untoggled { Some(Toggles::new()) } else { self.toggles_to_match(block, selector, element.id) };
        let is_scripted = selector.requirements.may_ask_about(&self.survey.scripted_keys);
        if toggles.is_none() && selector.switches.is_none() && !is_scripted {
            return None;
        }
        let has_known_toggles = toggles.is_some();
        let pseudo = selector.pseudo;
        let candidate =
            Candidate { block, selector: Some(selector), pseudo, matches_untoggled, has_known_toggles, is_scripted };
        Some(PossibleMatch { candidate, selector, toggles, proximity })
    }

    /// Whether a selector reaches into the tree that an element is in.
    fn reaches(&self, block: &Block, selector: &RuleSelector, id: ElementId) -> bool {
        if block.origin == Origin::Browser {
            return true;
        }
        if self.document[id].is_encapsulated && !block.is_scoped {
            return false;
        }
        self.document.is_reached_from(block.host, &selector.selector, id)
    }

    /// Whether a selector asks its subject for a theme or an ARIA state that the element will never be given.
    fn lacks_subject_switch(&self, selector: &RuleSelector, element: &KeyedElement) -> bool {
        let Some(switches) = &selector.switches else { return false };
        let lacks_any = |keys: &Keys| keys.iter().any(|key| !element.keys.contains(key));
        // Themes are switched only on the root and the body, and on a page an ARIA state only where it is written.
        let lacks_theme = !self.document.is_page(element.id) && lacks_any(&switches.subject_themes);
        let lacks_aria_state = !self.document.is_witness && lacks_any(&switches.subject_aria);
        (lacks_theme || lacks_aria_state) && !self.is_bound(element.id)
    }

    /// A quick test for `~`. Matching would look at all earlier siblings, for each child of a parent anew.
    fn may_have_earlier_sibling(&mut self, id: ElementId, key: Key) -> bool {
        let document = self.document;
        let Some(parent) = document[id].parent else { return true };
        // With shadow trees, selectors see other siblings.
        if !document.written_links.is_empty() {
            return true;
        }
        let first = match self.first_child_with.get(&(parent, key)) {
            Some(&known) => known,
            None => {
                let found = document.children(parent).find(|&child| self.keys(child).contains(&key));
                self.first_child_with.insert((parent, key), found);
                found
            }
        };
        first.is_some_and(|first| first < id)
    }

    /// What to switch on so that a selector matches: states alone if those do, and else a theme or an ARIA state too.
    fn toggles_to_match(&mut self, block: &Block, selector: &RuleSelector, id: ElementId) -> Option<Toggles> {
        if selector.is_stateful() {
            self.untoggled.host = block.host_for(self.document, id);
            if let Some(states) = self.untoggled.states_to_match(&selector.selector, id) {
                return Some(states);
            }
        }
        let switches = selector.switches.as_ref()?;
        let mut toggles = if self.marks_sections(&switches.theme) {
            Toggles::new()
        } else {
            switch_to_theme(self.cascade, self.document, &switches.theme)
        };
        if let Some(switch @ Switch::Attribute(name, _)) = &switches.aria {
            // On a page, only what has the attribute is that kind of widget.
            let is_widget = if self.document.is_witness {
                !selector.requirements.is_universal()
            } else {
                self.document[id].has(name)
            };
            if is_widget {
                toggles.push(Toggle { element: id, switch: switch.clone() });
            }
        }
        if toggles.is_empty() {
            return None;
        }
        let states = Matcher::new(self.document, &toggles).states_to_match(&selector.selector, id)?;
        toggles.extend(states);
        Some(toggles)
    }

    /// Where a page puts `.dark` on its sections, that class is no switch for the whole page.
    fn marks_sections(&self, theme: &Toggles) -> bool {
        theme
            .iter()
            .any(|toggle| matches!(&toggle.switch, Switch::Class(name, _) if self.survey.section_themes.contains(name)))
    }
}

fn section_themes(document: &Document, cascade: &Cascade) -> SortedSet<Name> {
    if document.is_witness {
        return SortedSet::default();
    }
    let below_body = document.elements.iter().skip(document.body.map_or(0, |body| body + 1));
    SortedSet::new(
        below_body
            .flat_map(|element| &element.classes)
            .filter(|class| cascade.is_theme_class(class))
            .cloned()
            .collect(),
    )
}
