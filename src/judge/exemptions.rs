//! Text that WCAG, or the settings, do not hold to a contrast.

use rustc_hash::FxHashSet;

use super::walk::Moment;
use crate::settings::Settings;
use crate::tree::{Document, Element, ElementId, Matcher, Pseudo, words};

fn is_marked_disabled(element: &Element) -> bool {
    let is_aria_disabled = element.attribute("aria-disabled").is_some_and(|value| value.eq_ignore_ascii_case("true"));
    element.has("disabled") && element.is_control() || is_aria_disabled || element.has("inert")
}

/// The elements of a page that are disabled, or that label something disabled.
pub(crate) fn disabled_on_page(document: &Document) -> Vec<bool> {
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
pub(super) fn is_ignored(settings: &Settings, document: &Document, at: Moment<'_>) -> bool {
    !settings.ignored_selectors.is_empty() && {
        let mut matcher = Matcher::new(document, &at.situation.toggles);
        let mut applicable =
            settings.ignored_selectors.iter().filter(|one| Pseudo::of(one).is_none_or(|own| Some(own) == at.pseudo));
        applicable.any(|selector| document.lineage(at.element).any(|id| matcher.matches(selector, id)))
    }
}

/// Whether a link has no address, and only a class says that it is disabled.
pub(super) fn is_called_disabled(document: &Document, id: ElementId) -> bool {
    let says_so = |element: &Element| {
        element.classes.iter().any(|class| !class.contains(':') && words(class).any(|word| word == "disabled"))
    };
    let link = document.lineage(id).find(|&at| document[at].is("a") && !document[at].has("href"));
    link.is_some_and(|link| document.lineage(link).take(2).any(|at| says_so(&document[at])))
}
