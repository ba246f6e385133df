//! The rules that may apply to one element, and which of them do in a situation.

use std::hash::Hash;
use std::rc::Rc;

use super::triggers::TriggerList;
use crate::cascade::index::RuleSelector;
use crate::cascade::name_filter::NameFilter;
use crate::cascade::order::{Block, Blocks, Origin};
use crate::cascade::properties::Longhands;
use crate::cascade::sheet::ScopeProximity;
use crate::cascade::situations::{Digest, SituationId};
use crate::source::Fingerprint;
use crate::tree::{Document, ElementId, Matcher, Pseudo, ROOT, States};

/// A rule that applies to an element in some situation, by one of its selectors.
pub(crate) struct Candidate<'a> {
    pub block: &'a Block,
    /// `None` for the element's own attributes.
    pub selector: Option<&'a RuleSelector>,
    /// The pseudo-element that it styles.
    pub pseudo: Option<Pseudo>,
    /// Whether the selector matches with nothing switched on.
    pub matches_untoggled: bool,
    /// Whether it is known what to switch on so that the selector matches.
    pub has_known_toggles: bool,
    /// Whether the selector may ask about a class or an attribute that a script on this page switches.
    pub is_scripted: bool,
}

/// Tells one set of [`Candidates`] from the others of its styler.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct CandidatesId(pub(super) u32);

/// All the rules that may apply to an element and its pseudo-elements.
pub(crate) struct Candidates<'a> {
    /// Set by the sharing cache.
    pub id: CandidatesId,
    /// The weakest first.
    pub list: Vec<Candidate<'a>>,
    /// As they are for the element that the candidates were first found for.
    pub triggers: Rc<TriggerList<'a>>,
    of_element: Dependencies,
    of_pseudo_elements: Dependencies,
    /// The longhands that authors set on the element's pseudo-elements.
    pub set_on_pseudos: Longhands,
}

/// The parts of a situation that can change which of some candidates apply.
#[derive(Clone, Copy, Default)]
pub(crate) struct Dependencies {
    on_device: bool,
    /// On classes and attributes that are switched.
    on_switches: bool,
    /// The states that count only on the element itself.
    on_own_states: States,
    /// The states for which it takes matching to tell, as in `li:hover a` and `a:not(:hover)`.
    on_other_states: States,
}

/// As much of a situation as some candidates depend on. Where this is equal, the same ones of them apply.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct RelevantSituation {
    at_rest: SituationId,
    own_states: States,
}

/// Matches a selector of a block, also against the block's `@scope`. `None` if it does not match.
pub(super) fn match_selector(
    block: &Block,
    selector: &RuleSelector,
    document: &Document,
    matcher: &mut Matcher<'_>,
    id: ElementId,
) -> Option<ScopeProximity> {
    matcher.host = block.host_for(document, id);
    if let Some(scope) = &block.rule.scope
        && let Some(in_scope) = &selector.in_scope
    {
        return scope.proximity(in_scope, document, matcher, id);
    }
    if matcher.matches(&selector.selector, id) { Some(ScopeProximity::UNSCOPED) } else { None }
}

impl<'a> Candidate<'a> {
    pub(super) fn of_attribute(block: &'a Block) -> Self {
        Self {
            block,
            selector: None,
            pseudo: None,
            matches_untoggled: true,
            has_known_toggles: true,
            is_scripted: false,
        }
    }

    pub(crate) fn is_for_every_element(&self) -> bool {
        self.selector.is_some_and(RuleSelector::is_star)
    }

    /// Whether it applies in some situations only.
    pub(crate) fn is_conditional(&self) -> bool {
        self.block.condition.is_some() || self.depends_on_toggles()
    }

    /// Stands for when it applies. With its declarations, that is all that it does to an element.
    pub(crate) fn circumstances(&self) -> impl Hash + use<> {
        let selector = self.selector.map(|selector| {
            let switches =
                selector.switches.as_ref().map(|switches| Fingerprint::of(&(&switches.theme, &switches.aria)));
            (selector.states.tested, selector.states.required, selector.states.only_on_subject, switches)
        });
        let condition = self.block.condition.as_ref().map(Fingerprint::of);
        (selector, condition, self.pseudo, self.matches_untoggled, self.has_known_toggles)
    }

    /// Whether any toggle can change whether it matches.
    pub(super) fn depends_on_toggles(&self) -> bool {
        self.is_scripted || self.selector.is_some_and(|selector| selector.is_stateful() || selector.switches.is_some())
    }

    /// Whether it matches exactly if the element has the states that it requires, as `.button:hover` does.
    fn depends_only_on_own_states(&self, selector: &RuleSelector) -> bool {
        selector.states.only_on_subject
            && !self.is_scripted
            && selector.switches.is_none()
            && self.block.rule.scope.is_none()
    }

    /// Whether the classes and attributes that are `switched` call for matching it again.
    fn may_be_switched(&self, selector: &RuleSelector, switched: NameFilter) -> bool {
        if self.is_scripted {
            return !switched.is_empty();
        }
        let Some(switches) = &selector.switches else { return false };
        let only_lacks_theme = !self.matches_untoggled && !switches.theme.is_empty() && !selector.is_stateful();
        switched.may_intersect(if only_lacks_theme { switches.satisfied_by } else { switches.affected_by })
    }
}

impl Dependencies {
    /// All the states that matter.
    pub(crate) fn states(self) -> States {
        self.on_own_states | self.on_other_states
    }

    /// The part of a situation that matters to the element `id`. `None` if it matters where the element stands among
    /// those that something is switched on, so that elements with the same candidates may differ.
    pub(crate) fn relevant_part(
        self,
        digest: &Digest<'_>,
        document: &Document,
        id: ElementId,
    ) -> Option<RelevantSituation> {
        if digest.states.intersects(self.on_other_states) || (self.on_switches && digest.switches_content) {
            return None;
        }
        let at_rest = if self.on_switches {
            digest.at_rest
        } else if self.on_device || id == ROOT {
            // The root's style takes the viewport and the preferred scheme from the device, whatever its rules are.
            digest.device
        } else {
            SituationId::DEFAULT
        };
        Some(RelevantSituation { at_rest, own_states: self.own_states(digest, document, id) })
    }

    /// The states that the element has, among those that count on the element itself.
    fn own_states(self, digest: &Digest<'_>, document: &Document, id: ElementId) -> States {
        if !digest.states.intersects(self.on_own_states) {
            return States::empty();
        }
        document.states(id, &digest.situation.toggles) & self.on_own_states
    }

    fn add(&mut self, candidate: &Candidate<'_>, selector: &RuleSelector) {
        self.on_device |= candidate.block.condition.is_some();
        self.on_switches |= candidate.is_scripted || selector.switches.is_some();
        if candidate.depends_only_on_own_states(selector) {
            self.on_own_states |= selector.states.tested;
        } else {
            self.on_other_states |= selector.states.tested;
        }
    }
}

impl<'a> Candidates<'a> {
    pub(super) fn new(list: Vec<Candidate<'a>>, triggers: TriggerList<'a>) -> Self {
        let mut of_element = Dependencies::default();
        let mut of_pseudo_elements = Dependencies::default();
        let mut set_on_pseudos = Longhands::NONE;
        for candidate in &list {
            let Some(selector) = candidate.selector else { continue };
            if candidate.pseudo.is_none() {
                of_element.add(candidate, selector);
                continue;
            }
            of_pseudo_elements.add(candidate, selector);
            if candidate.block.origin != Origin::Browser {
                set_on_pseudos |= candidate.block.rule.sets;
            }
        }
        let triggers = Rc::new(triggers);
        Self { id: CandidatesId::default(), list, triggers, of_element, of_pseudo_elements, set_on_pseudos }
    }

    /// What the rules for the element depend on, or with a `pseudo` those for any of its pseudo-elements.
    pub(crate) fn dependencies(&self, pseudo: Option<Pseudo>) -> Dependencies {
        if pseudo.is_some() { self.of_pseudo_elements } else { self.of_element }
    }

    /// The blocks that apply to the element `id`, or to a pseudo-element of it, the weakest first.
    pub(crate) fn blocks(
        &self,
        document: &Document,
        id: ElementId,
        pseudo: Option<Pseudo>,
        digest: &Digest<'_>,
    ) -> Blocks<'a> {
        let situation = digest.situation;
        let dependencies = self.dependencies(pseudo);
        let switched = if dependencies.on_switches { situation.switched_names() } else { NameFilter::EMPTY };
        let own_states = dependencies.own_states(digest, document, id);
        // Seldom needed, and not cheap to make.
        let mut matcher = None;
        let mut blocks = Blocks::new();
        for candidate in self.list.iter().filter(|candidate| candidate.pseudo == pseudo) {
            let block = candidate.block;
            let condition_holds = || block.condition.as_ref().is_none_or(|condition| condition.holds(situation.media));
            let applies = match candidate.selector {
                Some(selector) if !digest.states.contains(selector.states.required) => false,
                Some(selector) if candidate.depends_only_on_own_states(selector) => {
                    own_states.contains(selector.states.required) && condition_holds()
                }
                Some(selector)
                    if digest.states.intersects(selector.states.tested)
                        || candidate.may_be_switched(selector, switched) =>
                {
                    let matcher = matcher.get_or_insert_with(|| Matcher::new(document, &situation.toggles));
                    condition_holds() && match_selector(block, selector, document, matcher, id).is_some()
                }
                _ => candidate.matches_untoggled && condition_holds(),
            };
            if applies {
                blocks.push(block);
            }
        }
        blocks
    }
}
