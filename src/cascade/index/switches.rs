//! The themes and ARIA states that a selector asks for.

use selectors::attr::AttrSelectorOperator;
use selectors::parser::Combinator;

use super::keys::{Keys, key_of_attribute, keys_of_switch};
use crate::cascade::name_filter::NameFilter;
use crate::syntax::Name;
use crate::tree::{
    Component, FoundThemes, Selector, Switch, ThemeHooks, Toggles, compounds, is_aria_state, names_page, switch_for,
    theme_toggles,
};

/// How far the declarations of a rule reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RuleEffect {
    /// They change the colors of all that lies in their elements. With `html.ocean`, such a rule defines a theme,
    /// whatever the class is called.
    Recolors,
    Local,
}

/// What a selector asks about the classes and attributes that scripts switch.
#[derive(Clone, Debug, Default)]
pub(crate) struct Switches {
    /// The theme that it asks for, as toggles on the root and the body.
    pub theme: Toggles,
    /// The keys of the hooks in `theme` that are themes by what they do, and not by their names.
    pub(in crate::cascade) unnamed_hooks: Keys,
    /// The first ARIA state that it asks of its subject.
    pub(in crate::cascade) aria: Option<Switch>,
    /// The keys of the theme hooks that its subject itself must have.
    pub(in crate::cascade) subject_themes: Keys,
    /// The keys of the ARIA attributes that its subject itself must have.
    pub(in crate::cascade) subject_aria: Keys,
    /// Only a switch whose name or value is among these can make it match.
    pub(in crate::cascade) satisfied_by: NameFilter,
    /// Only a switch whose name is among these can change whether it matches.
    pub(in crate::cascade) affected_by: NameFilter,
}

/// The classes and attributes of a selector, gathered in the one pass over all its components.
#[derive(Default)]
pub(super) struct SwitchSurvey {
    names_theme_or_aria_state: bool,
    satisfied_by: NameFilter,
    affected_by: NameFilter,
}

impl SwitchSurvey {
    pub(super) fn add(&mut self, component: &Component, is_negated: bool, found: &FoundThemes) {
        if let Component::Class(name) = component {
            self.names_theme_or_aria_state |= found.is_theme_class(name);
            self.satisfied_by |= NameFilter::of(name);
            self.affected_by |= NameFilter::of(name);
            return;
        }
        let Some(switch) = switch_for(component) else { return };
        let Switch::Attribute(name, value) = &switch else { return };
        self.names_theme_or_aria_state |= found.is_theme(&switch) || is_aria_state(name);
        self.affected_by |= NameFilter::of(name);
        // Many themes share one attribute, and only their values tell them apart.
        let is_exact =
            matches!(component, Component::AttributeInNoNamespace { operator: AttrSelectorOperator::Equal, .. });
        self.satisfied_by |= match value {
            Some(value) if is_exact && !is_negated => NameFilter::of(&Name::from(value.as_str())),
            _ => NameFilter::of(name),
        };
    }

    /// `None` if no theme or ARIA state can change whether the selector matches.
    pub(super) fn finish(self, selector: &Selector, effect: RuleEffect, found: &FoundThemes) -> Option<Box<Switches>> {
        let has_class_or_attribute = !self.affected_by.is_empty();
        if !has_class_or_attribute {
            return None;
        }
        let defines_theme =
            effect == RuleEffect::Recolors && !selector.has_pseudo_element() && subject_is_page(selector);
        // Another rule may define `html.ocean` as a theme.
        let may_ask_for_hook = || compounds(selector).any(|compound| compound.len() > 1 && names_page(compound));
        if !self.names_theme_or_aria_state && !defines_theme && !may_ask_for_hook() {
            return None;
        }

        let hooks = if defines_theme { ThemeHooks::AnyOnPage } else { ThemeHooks::Known };
        let mut theme = theme_toggles(selector, hooks, found);
        // `.theme-banner { background: … }` is named like a theme, and does not act like one.
        if effect == RuleEffect::Local && compounds(selector).count() == 1 && !subject_is_page(selector) {
            theme.retain(|toggle| toggle.switch.scheme().is_some() || !toggle.switch.is_theme());
        }
        let unnamed = theme.iter().filter(|toggle| !toggle.switch.is_theme());
        let mut switches = Box::new(Switches {
            unnamed_hooks: unnamed.flat_map(|toggle| keys_of_switch(&toggle.switch)).collect(),
            theme,
            aria: first_aria_state(selector),
            subject_themes: Keys::new(),
            subject_aria: Keys::new(),
            satisfied_by: self.satisfied_by,
            affected_by: self.affected_by,
        });
        switches.add_subject_keys(selector, found);
        Some(switches)
    }
}

impl Switches {
    fn add_subject_keys(&mut self, selector: &Selector, found: &FoundThemes) {
        let leaves_subject =
            |component: &Component| component.as_combinator().is_some_and(|own| own != Combinator::PseudoElement);
        let of_subject = selector.iter_raw_match_order().take_while(|component| !leaves_subject(component));
        for switch in of_subject.filter_map(switch_for) {
            match &switch {
                Switch::Attribute(name, _) if is_aria_state(name) => self.subject_aria.push(key_of_attribute(name)),
                _ if found.is_theme(&switch) => self.subject_themes.extend(keys_of_switch(&switch).next()),
                _ => {}
            }
        }
    }
}

/// Whether a selector's subject is named as the root or the body.
pub(super) fn subject_is_page(selector: &Selector) -> bool {
    compounds(selector).next().is_some_and(names_page)
}

fn first_aria_state(selector: &Selector) -> Option<Switch> {
    compounds(selector).next()?.iter().find_map(|component| match component {
        Component::Is(list) | Component::Where(list) => list.slice().iter().find_map(first_aria_state),
        _ => switch_for(component).filter(Switch::is_aria_state),
    })
}
