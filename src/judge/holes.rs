//! The holes in a page: the elements whose styles are not known before it is served or a script has run.

use super::measurement::Measurement;
use crate::cascade::{Cascade, Longhands};
use crate::tree::{ClassPattern, Component, Document, Element, ElementId, visit_components};

/// For each element, the depth of the nearest hole among it and its ancestors.
pub(super) struct Holes(Vec<Option<u16>>);

impl Holes {
    pub(super) fn new(document: &Document, cascade: &Cascade) -> Self {
        let mut nearest: Vec<Option<u16>> = Vec::with_capacity(document.elements.len());
        for (id, element) in document.elements.iter().enumerate() {
            let depth = if is_hole(element, cascade) {
                Some(document.lineage(id).count() as u16 - 1)
            } else {
                element.parent.and_then(|parent| nearest[parent])
            };
            nearest.push(depth);
        }
        Self(nearest)
    }

    /// Whether a hole could change the pair of an element's text. It cannot if elements inside the hole set both the
    /// text color and an opaque background.
    pub(super) fn could_change(&self, id: ElementId, measured: &Measurement) -> bool {
        self.0[id].is_some_and(|depth| depth >= measured.settled_depth())
    }
}

fn is_hole(element: &Element, cascade: &Cascade) -> bool {
    let unknown = &element.unknown;
    unknown.paint
        || unknown.classes
        || unknown.style
        || unknown.partial_classes.iter().any(|pattern| may_paint(pattern, cascade))
}

/// Whether a partly known class could be one that has a part in colors.
fn may_paint(pattern: &ClassPattern, cascade: &Cascade) -> bool {
    for rule in cascade.all_rules() {
        let sets_variables = !rule.writes.is_empty();
        if !sets_variables && !rule.sets.meets(Longhands::PAINT) {
            continue;
        }
        for selector in rule.selectors() {
            let mut fits = false;
            visit_components(&selector.selector, false, &mut |component, _| {
                fits |= matches!(component, Component::Class(name) if pattern.matches(name));
            });
            if fits {
                return true;
            }
        }
    }
    false
}
