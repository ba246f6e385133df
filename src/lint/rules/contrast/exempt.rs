//! Text that WCAG does not hold to a contrast, and boxes that hold no text.

use rustc_hash::FxHashSet;

use crate::Settings;
use crate::page::{Document, Element, ElementId, Matcher, Toggle, words};

fn is_marked_disabled(element: &Element) -> bool {
    let is_aria_disabled = element.attribute("aria-disabled").is_some_and(|value| value.eq_ignore_ascii_case("true"));
    element.has("disabled") && element.is_control() || is_aria_disabled || element.has("inert")
}

/// A stylesheet also says "disabled" with a class or an attribute on anything.
pub(super) fn witness_is_disabled(document: &Document) -> bool {
    let says_so = |name: &str| {
        words(name).any(|word| word.eq_ignore_ascii_case("disabled")) && !words(name).any(|word| word == "not")
    };
    let is_disabled = |element: &Element| {
        element.classes.iter().any(|class| says_so(class))
            || element.attributes.iter().any(|(name, value)| says_so(name) && value != "false" || value == "disabled")
    };
    // Anywhere, as in `input:disabled + label` and `.field:has(:disabled)`.
    document.elements.iter().any(is_disabled)
}

/// The elements of a page that are disabled, or that label something disabled.
pub(super) fn disabled_on_page(document: &Document) -> Vec<bool> {
    let mut disabled = vec![false; document.elements.len()];
    let inherit = |disabled: &mut [bool], own: &dyn Fn(ElementId, &Element) -> bool| {
        for (id, element) in document.elements.iter().enumerate() {
            disabled[id] = disabled[id] || element.parent.is_some_and(|parent| disabled[parent]) || own(id, element);
        }
    };
    inherit(&mut disabled, &|_, element| is_marked_disabled(element));

    let (mut ids, mut label_ids, mut wrapping_labels) =
        (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    for (id, element) in document.elements.iter().enumerate().filter(|(id, _)| disabled[*id]) {
        ids.extend(element.id.as_deref());
        label_ids.extend(element.attribute("aria-labelledby").unwrap_or_default().split_ascii_whitespace());
        if element.is_control() && !element.is("option") {
            wrapping_labels.extend(document.lineage(id).find(|&above| document[above].is("label")));
        }
    }
    inherit(&mut disabled, &|id, element| {
        wrapping_labels.contains(&id)
            || element.id.as_deref().is_some_and(|own| label_ids.contains(own))
            || element.is("label") && element.attribute("for").is_some_and(|target| ids.contains(target))
    });
    disabled
}

/// Whether the text lies in an element that the settings ignore.
pub(super) fn is_ignored(
    settings: &Settings,
    document: &Document,
    text: ElementId,
    toggles: &[Toggle],
    pseudo: Option<crate::page::Pseudo>,
) -> bool {
    !settings.ignored_selectors.is_empty() && {
        let mut matcher = Matcher::new(document, toggles);
        let applicable = settings
            .ignored_selectors
            .iter()
            .filter(|selector| crate::page::Pseudo::of(selector).is_none_or(|own| Some(own) == pseudo));
        applicable.into_iter().any(|selector| document.lineage(text).any(|id| matcher.matches(selector, id)))
    }
}
