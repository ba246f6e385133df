//! Reads from a selector which theme it asks for.
//!
//! A *theme hook* is a class or an attribute that a script puts on the root or the body to switch a theme, such as
//! `.dark` or `[data-theme="ocean"]`.

use super::Switch;
use super::document::ROOT;
use super::element::ElementId;
use super::selector::{Component, Selector, compounds};
use super::style_scope::SCOPE_ATTRIBUTE_PREFIX;
use super::switch::{Toggle, Toggles, switch_for};
use super::theme_names::is_theme_class;
use crate::syntax::Name;

/// Stands for the body in the toggles of a selector, which are made before any document is known.
const BODY: ElementId = ROOT + 1;

/// Which classes and attributes count as theme hooks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ThemeHooks {
    /// Only those that are named like themes, or were found to act as themes.
    Known,
    /// Whatever the selector asks of the root and the body.
    AnyOnPage,
}

/// The classes and attribute values that act as themes in one stylesheet, though they are not named so.
#[derive(Debug, Default)]
pub(crate) struct FoundThemes(Vec<Switch>);

impl FoundThemes {
    pub(crate) const NONE: &Self = &Self(Vec::new());

    pub(crate) fn new(hooks: Vec<Switch>) -> Self {
        Self(hooks)
    }

    /// Whether a switch is one of these, or is named like a theme.
    pub(crate) fn is_theme(&self, switch: &Switch) -> bool {
        self.0.contains(switch) || switch.is_theme()
    }

    pub(crate) fn is_theme_class(&self, class: &Name) -> bool {
        self.0.iter().any(|hook| matches!(hook, Switch::Class(own, _) if own == class)) || is_theme_class(class)
    }

    /// A quick test on the text of some selectors.
    pub(crate) fn may_be_in(&self, selectors: &str) -> bool {
        self.0.iter().any(|hook| match hook {
            Switch::Class(name, _) | Switch::Attribute(name, _) => selectors.contains(name.as_str()),
            Switch::State(_) => false,
        })
    }
}

/// Whether a compound selector names the root or the body.
pub(crate) fn names_page(compound: &[Component]) -> bool {
    page_element(compound).is_some()
}

/// [`ROOT`] or [`BODY`], if a compound selector names one of them.
fn page_element(compound: &[Component]) -> Option<ElementId> {
    compound.iter().find_map(|component| match component {
        Component::Root | Component::Host(_) => Some(ROOT),
        Component::LocalName(tag) => match tag.lower_name.as_str() {
            "html" => Some(ROOT),
            "body" => Some(BODY),
            _ => None,
        },
        Component::Is(list) | Component::Where(list) => page_element(compounds(list.slice().first()?).next()?),
        _ => None,
    })
}

/// The theme that a selector asks for, as toggles on the root (element 0) and the body (element 1).
pub(crate) fn theme_toggles(selector: &Selector, hooks: ThemeHooks, found: &FoundThemes) -> Toggles {
    let mut toggles = Toggles::new();
    let subject_may_be_page = true;
    collect_hooks(selector, hooks, found, subject_may_be_page, &mut toggles);
    toggles
}

fn collect_hooks(
    selector: &Selector,
    hooks: ThemeHooks,
    found: &FoundThemes,
    subject_may_be_page: bool,
    toggles: &mut Toggles,
) {
    let takes_any = hooks == ThemeHooks::AnyOnPage;
    let leftmost = compounds(selector).count() - 1;
    for (at, compound) in compounds(selector).enumerate() {
        let named = page_element(compound);
        let is_subject = at == 0;
        let carries_theme =
            at == leftmost && (subject_may_be_page || !is_subject) && is_carrier_of_theme(compound, found);
        // In `.dark .card`, the leftmost compound stands for the page without naming it.
        let stands_for_page = if named.is_some() || carries_theme {
            true
        } else if at != leftmost {
            false
        } else if is_subject {
            subject_may_be_page && asks_only_for_themes(compound, found)
        } else {
            takes_any || asks_only_for_themes(compound, found)
        };
        for component in compound {
            if let Component::Is(list) | Component::Where(list) = component {
                // Of `:where(.dark, .dark *)`, one alternative is enough.
                let count_before = toggles.len();
                for alternative in list.slice() {
                    collect_hooks(alternative, hooks, found, stands_for_page, toggles);
                    if toggles.len() > count_before {
                        break;
                    }
                }
            } else if stands_for_page
                && let Some(switch) = switch_for(component)
                && (takes_any || carries_theme || found.is_theme(&switch))
                && !is_scope_mark(&switch)
            {
                toggles.push(Toggle { element: named.unwrap_or(ROOT), switch });
            }
        }
    }
}

fn asks_only_for_themes(compound: &[Component], found: &FoundThemes) -> bool {
    compound.iter().all(|component| match component {
        Component::Negation(_) | Component::Is(_) | Component::Where(_) | Component::ExplicitUniversalType => true,
        _ => switch_for(component).is_some_and(|switch| found.is_theme(&switch)),
    })
}

/// Whether a compound is like `.kit:where([data-gray=slate])`, in which a library's root takes a theme.
fn is_carrier_of_theme(compound: &[Component], found: &FoundThemes) -> bool {
    let [Component::Class(_), Component::Where(list)] = compound else { return false };
    let [only] = list.slice() else { return false };
    let [attribute] = only.iter_raw_match_order().as_slice() else { return false };
    switch_for(attribute).is_some_and(|switch| matches!(switch, Switch::Attribute(..)) && found.0.contains(&switch))
}

/// Scoping turns `:root` into a selector that asks for a component's mark, which no script puts on the root.
fn is_scope_mark(switch: &Switch) -> bool {
    matches!(switch, Switch::Attribute(name, _) if name.starts_with(SCOPE_ATTRIBUTE_PREFIX))
}
