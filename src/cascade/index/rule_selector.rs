//! One selector of a rule, with what is known about it before it meets an element.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use selectors::parser::Combinator;

use super::requirements::Requirements;
use super::switches::{RuleEffect, SwitchSurvey, Switches, subject_is_page};
use crate::tree::{
    Component, FoundThemes, Pseudo, PseudoClass, Selector, States, Toggles, compounds, visit_components,
};

/// One selector of a rule's list, with what decides where and how often it has to be matched.
#[derive(Clone, Debug)]
pub(crate) struct RuleSelector {
    /// With nesting resolved. In `@scope`, the selectors of the scope's root stand in it too.
    pub selector: Selector,
    /// In `@scope`, the same with `:scope` where `selector` has the selectors of the root.
    pub(in crate::cascade) in_scope: Option<Selector>,
    pub specificity: u32,
    /// The pseudo-element that it styles.
    pub pseudo: Option<Pseudo>,
    pub(in crate::cascade) states: StateTests,
    /// Whether it asks about descendants, as `:has()` and `:empty` do.
    pub(in crate::cascade) tests_descendants: bool,
    /// Whether it asks about siblings, as `+` and `:nth-child()` do.
    pub(in crate::cascade) tests_siblings: bool,
    /// Set if a theme or an ARIA state can change whether it matches.
    pub switches: Option<Box<Switches>>,
    pub(in crate::cascade) requirements: Requirements,
}

/// What a selector asks about states such as `:hover`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StateTests {
    /// The states that can change whether it matches.
    pub tested: States,
    /// The states without which it cannot match.
    pub required: States,
    /// Whether all that it asks about states is that its subject has the required ones, as `.menu a:hover` does.
    pub only_on_subject: bool,
}

impl StateTests {
    /// The states that can also hold by the markup alone, and so never need to be switched on.
    const OF_MARKUP: States = States::CHECKED.union(States::VALID).union(States::INVALID);

    /// The selector names the states `tested`, and `count` times in all, at any depth.
    fn of(selector: &Selector, mut tested: States, count: usize) -> Self {
        if count == 0 {
            return Self::default();
        }
        let mut required = States::empty();
        let mut count_on_subject = 0;
        let mut is_subject = true;
        for component in selector.iter_raw_match_order() {
            match component {
                Component::Combinator(combinator) => is_subject &= *combinator == Combinator::PseudoElement,
                Component::NonTSPseudoClass(PseudoClass::State(state)) if !state.intersects(Self::OF_MARKUP) => {
                    required |= *state;
                    if is_subject {
                        count_on_subject += 1;
                    }
                }
                _ => {}
            }
        }
        // To be given one of the two is to lose the other.
        let validity = States::VALID | States::INVALID;
        if tested.intersects(validity) {
            tested |= validity;
        }
        Self { tested, required, only_on_subject: count_on_subject == count }
    }
}

impl RuleSelector {
    pub(in crate::cascade) fn new(selector: Selector, effect: RuleEffect, themes: &FoundThemes) -> Self {
        let mut tests_descendants = false;
        let mut tests_siblings = false;
        let mut states = States::empty();
        let mut state_count = 0;
        let mut survey = SwitchSurvey::default();
        visit_components(&selector, false, &mut |component, is_negated| match component {
            Component::NonTSPseudoClass(PseudoClass::State(state)) => {
                states |= *state;
                state_count += 1;
            }
            Component::NonTSPseudoClass(PseudoClass::Link) => {
                states |= States::VISITED;
                state_count += 1;
            }
            Component::Has(_) | Component::Empty => tests_descendants = true,
            Component::Nth(_) | Component::NthOf(_) => tests_siblings = true,
            Component::Combinator(combinator) => tests_siblings |= combinator.is_sibling(),
            _ => survey.add(component, is_negated, themes),
        });
        let switches = survey.finish(&selector, effect, themes);
        Self {
            in_scope: None,
            specificity: selector.specificity(),
            pseudo: Pseudo::of(&selector),
            states: StateTests::of(&selector, states, state_count),
            tests_descendants,
            tests_siblings,
            requirements: Requirements::of(&selector, switches.is_some(), themes),
            switches,
            selector,
        }
    }

    /// Whether it is `*`.
    pub(in crate::cascade) fn is_star(&self) -> bool {
        matches!(self.selector.iter_raw_match_order().as_slice(), [Component::ExplicitUniversalType])
    }

    /// Whether a state such as `:hover` can change whether it matches.
    pub(crate) fn is_stateful(&self) -> bool {
        !self.states.tested.is_empty()
    }

    /// A hash for finding equal selectors. Different ones may share it, so the caller must still compare them.
    pub(crate) fn likeness(&self) -> u64 {
        FxBuildHasher.hash_one((&self.requirements, self.specificity))
    }

    /// The theme that it asks for, as toggles on the root (element 0) and the body (element 1).
    pub(crate) fn theme(&self) -> Toggles {
        self.switches.as_ref().map(|switches| switches.theme.clone()).unwrap_or_default()
    }

    /// Whether its subject is the root or the body, by name or as the carrier of a theme.
    pub(crate) fn is_for_page(&self) -> bool {
        if self.pseudo.is_some() {
            return false;
        }
        if subject_is_page(&self.selector) {
            return true;
        }
        let asks_for_theme = self.switches.as_ref().is_some_and(|switches| !switches.theme.is_empty());
        asks_for_theme && self.requirements.is_universal() && compounds(&self.selector).count() == 1
    }
}
