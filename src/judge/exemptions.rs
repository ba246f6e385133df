//! Text that WCAG, or the settings, do not hold to a contrast.

use rustc_hash::FxHashSet;

use super::tree::Visit;
use crate::settings::Settings;
use crate::tree::{Document, Element, ElementId, Matcher, Pseudo, words};

fn is_marked_disabled(element: &Element) -> bool {
    let is_aria_disabled = element.attribute("aria-disabled").is_some_and(|value| value.eq_ignore_ascii_case("true"));
    (element.has("disabled") && element.is_control()) || is_aria_disabled || element.has("inert")
}

/// For each element of a page, whether it is disabled or labels something that is.
pub(super) fn disabled_on_page(document: &Document) -> Vec<bool> {
    let mut disabled = vec![false; document.elements.len()];
    mark_subtrees(document, &mut disabled, |_, element| is_marked_disabled(element));
    let labels = Labels::of(document, &disabled);
    mark_subtrees(document, &mut disabled, |id, element| labels.contains(id, element));
    disabled
}

/// Marks each element for which `is_top` holds, and all that lies in a marked element.
fn mark_subtrees(document: &Document, marked: &mut [bool], is_top: impl Fn(ElementId, &Element) -> bool) {
    for (id, element) in document.elements.iter().enumerate() {
        marked[id] = marked[id] || element.parent.is_some_and(|parent| marked[parent]) || is_top(id, element);
    }
}

/// The elements that label a disabled one, in each of the three ways that HTML has.
#[derive(Default)]
struct Labels<'d> {
    /// The ids of the disabled elements, which a `<label for>` would name.
    disabled_ids: FxHashSet<&'d str>,
    /// The ids that disabled elements list in `aria-labelledby`.
    label_ids: FxHashSet<&'d str>,
    /// The `<label>` elements around disabled controls.
    wrapping: FxHashSet<ElementId>,
}

impl<'d> Labels<'d> {
    fn of(document: &'d Document, disabled: &[bool]) -> Self {
        let mut labels = Self::default();
        for (id, element) in document.elements.iter().enumerate() {
            if !disabled[id] {
                continue;
            }
            labels.disabled_ids.extend(element.id.as_deref());
            labels.label_ids.extend(element.attribute("aria-labelledby").unwrap_or_default().split_ascii_whitespace());
            if element.is_control() && !element.is("option") {
                labels.wrapping.extend(document.lineage(id).find(|&above| document[above].is("label")));
            }
        }
        labels
    }

    fn contains(&self, id: ElementId, element: &Element) -> bool {
        let names_disabled = || element.attribute("for").is_some_and(|target| self.disabled_ids.contains(target));
        self.wrapping.contains(&id)
            || element.id.as_deref().is_some_and(|own| self.label_ids.contains(own))
            || (element.is("label") && names_disabled())
    }
}

/// Whether the text lies in an element that the settings ignore.
pub(super) fn is_ignored(settings: &Settings, document: &Document, visit: Visit<'_>) -> bool {
    if settings.ignored_selectors.is_empty() {
        return false;
    }
    let mut matcher = Matcher::new(document, &visit.situation.toggles);
    settings.ignored_selectors.iter().any(|selector| {
        let is_for_this_box = Pseudo::of(selector).is_none_or(|pseudo| Some(pseudo) == visit.pseudo);
        is_for_this_box && document.lineage(visit.element).any(|id| matcher.matches(selector, id))
    })
}

/// Whether an element lies in a link without an address, which only a class on it or on its parent calls disabled.
pub(super) fn is_called_disabled(document: &Document, id: ElementId) -> bool {
    // A class such as `disabled:opacity-50` only says what would happen then.
    let says_disabled = |class: &str| !class.contains(':') && words(class).any(|word| word == "disabled");
    let Some(link) = document.lineage(id).find(|&at| document[at].is("a") && !document[at].has("href")) else {
        return false;
    };
    document.lineage(link).take(2).any(|at| document[at].classes.iter().any(|class| says_disabled(class)))
}
