//! One selector of a rule, with what is known about it before it meets an element.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use selectors::parser::Combinator;

use super::index::{Keys, Needs, key_of_attribute, keys_of_switch};
use crate::syntax::Name;
use crate::tree::{
    Component, Pseudo, PseudoClass, Selector, States, Switch, Toggles, compounds, is_aria_state, is_page_compound,
    is_theme_class, switch_for, theme_toggles, visit_components,
};

#[derive(Clone, Debug)]
pub(crate) struct RuleSelector {
    pub selector: Selector,
    /// In `@scope`, the same with `:scope` where `selector` has the selectors of the root.
    pub(super) in_scope: Option<Selector>,
    pub specificity: u32,
    pub pseudo: Option<Pseudo>,
    pub(super) states: AskedStates,
    /// Whether it asks about descendants, as `:has()` does.
    pub(super) looks_inside: bool,
    /// Whether it asks about those, or about siblings.
    pub(super) is_positional: bool,
    /// Set if a theme or an ARIA state can change whether it matches.
    pub switches: Option<Box<Switches>>,
    pub(super) needs: Needs,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Switches {
    /// The theme that it asks for, and the ARIA state that it asks of its subject.
    pub theme: Toggles,
    pub(super) aria: Option<Switch>,
    /// The keys of those in `theme` that are themes by what they do, and not by their names.
    pub(super) hooks: Keys,
    /// The keys of the themes and of the ARIA states that its subject itself must have.
    pub(super) own_themes: Keys,
    pub(super) own_aria: Keys,
    /// A Bloom filter: a switch that it does not meet cannot make the selector match.
    pub(super) mentions: u128,
    /// Another: a switch that it does not meet cannot change whether the selector matches.
    pub(super) names: u128,
}

/// What a selector asks about states such as `:hover`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AskedStates {
    /// Those that can change whether it matches, and those without which it cannot.
    pub named: States,
    pub needed: States,
    /// Whether it asks only that its subject has the needed ones.
    pub are_subjects: bool,
}

impl AskedStates {
    /// These also hold by the markup alone.
    const OF_MARKUP: States = States::CHECKED.union(States::VALID).union(States::INVALID);

    /// `count` is how often the selector names a state, at any depth.
    fn of(selector: &Selector, mut named: States, count: usize) -> Self {
        let (mut needed, mut on_subject, mut is_subject) = (States::empty(), 0, true);
        for component in selector.iter_raw_match_order() {
            match component {
                Component::Combinator(combinator) => is_subject &= *combinator == Combinator::PseudoElement,
                Component::NonTSPseudoClass(PseudoClass::State(state)) if !state.intersects(Self::OF_MARKUP) => {
                    needed |= *state;
                    on_subject += usize::from(is_subject);
                }
                _ => {}
            }
        }
        // To be given one of the two is to lose the other.
        let validity = States::VALID | States::INVALID;
        named.set(validity, named.intersects(validity));
        Self { named, needed, are_subjects: on_subject == count }
    }
}

impl RuleSelector {
    /// A rule that `recolors` all that lies in `html.ocean` defines a theme, whatever the class is called.
    pub(super) fn new(selector: Selector, recolors: bool) -> Self {
        let (mut looks_inside, mut looks_beside, mut is_switchable, mut mentions) = (false, false, false, 0);
        let (mut states, mut state_count, mut names) = (States::empty(), 0, 0);
        visit_components(&selector, false, &mut |component, negated| match component {
            Component::NonTSPseudoClass(PseudoClass::State(state)) => {
                (states, state_count) = (states | *state, state_count + 1);
            }
            Component::NonTSPseudoClass(PseudoClass::Link) => {
                (states, state_count) = (states | States::VISITED, state_count + 1);
            }
            Component::Has(_) | Component::Empty => looks_inside = true,
            Component::Nth(_) | Component::NthOf(_) => looks_beside = true,
            Component::Combinator(combinator) => looks_beside |= combinator.is_sibling(),
            Component::Class(name) => {
                is_switchable |= is_theme_class(name);
                (mentions, names) = (mentions | name.bit(), names | name.bit());
            }
            _ => {
                if let Some(switch) = switch_for(component) {
                    is_switchable |=
                        switch.is_theme() || matches!(&switch, Switch::Attribute(name, _) if is_aria_state(name));
                    mentions |= mention(component, &switch, negated);
                    if let Switch::Attribute(name, _) = &switch {
                        names |= name.bit();
                    }
                }
            }
        });
        let hooks_page = |compound: &[Component]| compound.len() > 1 && is_page_compound(compound).is_some();
        let names_page = || compounds(&selector).next().and_then(is_page_compound).is_some();
        let is_own_theme = recolors && mentions != 0 && !selector.has_pseudo_element() && names_page();
        let switches =
            (is_switchable || is_own_theme || mentions != 0 && compounds(&selector).any(hooks_page)).then(|| {
                let mut theme = theme_toggles(&selector, is_own_theme);
                // `.theme-banner { background: … }` is named like a theme, and does not act like one.
                if !recolors && compounds(&selector).count() == 1 && !names_page() {
                    theme.retain(|toggle| toggle.switch.scheme().is_some());
                }
                let unnamed = theme.iter().filter(|toggle| !toggle.switch.is_theme());
                let hooks = unnamed.flat_map(|toggle| keys_of_switch(&toggle.switch)).collect();
                let [own_themes, own_aria] = own_switches(&selector);
                Box::new(Switches {
                    theme,
                    hooks,
                    own_themes,
                    own_aria,
                    aria: subject_aria(&selector),
                    mentions,
                    names,
                })
            });
        Self {
            in_scope: None,
            specificity: selector.specificity(),
            pseudo: Pseudo::of(&selector),
            states: if state_count == 0 {
                AskedStates::default()
            } else {
                AskedStates::of(&selector, states, state_count)
            },
            looks_inside,
            is_positional: looks_inside || looks_beside,
            needs: Needs::of(&selector, switches.is_some()),
            switches,
            selector,
        }
    }

    pub(crate) fn is_stateful(&self) -> bool {
        !self.states.named.is_empty()
    }

    /// The same for equal selectors, and seldom for others.
    pub(crate) fn likeness(&self) -> u64 {
        FxBuildHasher.hash_one((&self.needs, self.specificity))
    }

    pub(crate) fn theme(&self) -> Toggles {
        self.switches.as_ref().map(|switches| switches.theme.clone()).unwrap_or_default()
    }

    /// Whether its subject is the root or the body, by name or as the carrier of a theme.
    pub(crate) fn is_for_page(&self) -> bool {
        let mut all = compounds(&self.selector);
        let names_page = all.next().and_then(is_page_compound).is_some();
        let is_theme_alone =
            || self.needs.is_unanchored() && self.switches.as_ref().is_some_and(|switches| !switches.theme.is_empty());
        self.pseudo.is_none() && (names_page || all.next().is_none() && is_theme_alone())
    }
}

fn mention(component: &Component, switch: &Switch, negated: bool) -> u128 {
    use selectors::attr::AttrSelectorOperator::Equal;
    match (switch, component) {
        (Switch::Attribute(_, Some(value)), Component::AttributeInNoNamespace { operator: Equal, .. }) if !negated => {
            Name::from(value.as_str()).bit()
        }
        (Switch::Class(name, _) | Switch::Attribute(name, _), _) => name.bit(),
        (Switch::State(_), _) => 0,
    }
}

fn own_switches(selector: &Selector) -> [Keys; 2] {
    let is_past_subject = |part: &Component| part.as_combinator().is_some_and(|own| own != Combinator::PseudoElement);
    let [mut themes, mut aria] = [Keys::new(), Keys::new()];
    for switch in selector.iter_raw_match_order().take_while(|part| !is_past_subject(part)).filter_map(switch_for) {
        match &switch {
            Switch::Attribute(name, _) if is_aria_state(name) => aria.push(key_of_attribute(name)),
            _ if switch.is_theme() => themes.extend(keys_of_switch(&switch).next()),
            _ => {}
        }
    }
    [themes, aria]
}

fn subject_aria(selector: &Selector) -> Option<Switch> {
    compounds(selector).next()?.iter().find_map(|component| match component {
        Component::Is(list) | Component::Where(list) => list.slice().iter().find_map(subject_aria),
        _ => switch_for(component).filter(|switch| matches!(switch, Switch::Attribute(name, _) if is_aria_state(name))),
    })
}
