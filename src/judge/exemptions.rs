//! Text that WCAG, or the settings, do not hold to a contrast.

use rustc_hash::FxHashSet;

use crate::settings::Settings;
use crate::tree::{Document, Element, ElementId, Matcher, Pseudo, Toggle, words};

pub(super) fn is_marked_disabled(element: &Element) -> bool {
    let is_aria_disabled = element.attribute("aria-disabled").is_some_and(|value| value.eq_ignore_ascii_case("true"));
    (element.has("disabled") && element.is_control()) || is_aria_disabled || element.has("inert")
}

/// The elements that label a disabled one, in each of the three ways that HTML has.
#[derive(Default)]
pub(super) struct Labels<'d> {
    /// The ids of the disabled elements, which a `<label for>` would name.
    disabled_ids: FxHashSet<&'d str>,
    /// The ids that disabled elements list in `aria-labelledby`.
    label_ids: FxHashSet<&'d str>,
    /// The `<label>` elements around disabled controls.
    wrapping: FxHashSet<ElementId>,
}

impl<'d> Labels<'d> {
    pub(super) fn of(document: &'d Document, disabled: impl Iterator<Item = ElementId>) -> Self {
        let mut labels = Self::default();
        for id in disabled {
            let element = &document[id];
            labels.disabled_ids.extend(element.id.as_deref());
            labels.label_ids.extend(element.attribute("aria-labelledby").unwrap_or_default().split_ascii_whitespace());
            if element.is_control() && !element.is("option") {
                labels.wrapping.extend(document.lineage(id).find(|&above| document[above].is("label")));
            }
        }
        labels
    }

    pub(super) fn contains(&self, id: ElementId, element: &Element) -> bool {
        let names_disabled = || element.attribute("for").is_some_and(|target| self.disabled_ids.contains(target));
        self.wrapping.contains(&id)
            || element.id.as_deref().is_some_and(|own| self.label_ids.contains(own))
            || (element.is("label") && names_disabled())
    }
}

/// Whether a box of the element `id` lies in an element that the settings ignore.
pub(super) fn is_ignored(
    settings: &Settings,
    document: &Document,
    (id, pseudo): (ElementId, Option<Pseudo>),
    toggles: &[Toggle],
) -> bool {
    if settings.ignored_selectors.is_empty() {
        return false;
    }
    let mut matcher = Matcher::new(document, toggles);
    settings.ignored_selectors.iter().any(|selector| {
        let is_for_this_box = Pseudo::of(selector).is_none_or(|own| Some(own) == pseudo);
        is_for_this_box && document.lineage(id).any(|at| matcher.matches(selector, at))
    })
}

/// Whether an element lies in a link without an address, which only a class on it or on its parent calls disabled.
pub(super) fn is_called_disabled(document: &Document, id: ElementId) -> bool {
    let Some(link) = document.lineage(id).find(|&at| document[at].is("a") && !document[at].has("href")) else {
        return false;
    };
    document.lineage(link).take(2).any(|at| has_class_for_disabled(&document[at]))
}

/// Whether a component's classes make an element look disabled. Its handlers, which cannot be seen, do the rest.
pub(super) fn looks_disabled(element: &Element) -> bool {
    has_class_for_disabled(element) || element.classes.iter().any(|class| class.as_str() == "cursor-not-allowed")
}

fn has_class_for_disabled(element: &Element) -> bool {
    // A class such as `disabled:opacity-50` only says what would happen then.
    element.classes.iter().any(|class| !class.contains(':') && words(class).any(|word| word == "disabled"))
}
