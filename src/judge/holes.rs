//! The elements whose styles are not known before a page is served or a script has run.

use super::measurement::Measurement;
use crate::cascade::{Cascade, Longhands};
use crate::tree::{ClassPattern, Component, Document, Element, ElementId, visit_components};

/// For each element, the depth of the nearest one, among it and its ancestors, that may have any colors.
pub(super) struct Holes(Vec<Option<u16>>);

/// Whether a partly known class could be one that has a part in colors.
fn may_paint(pattern: &ClassPattern, cascade: &Cascade) -> bool {
    let painting = cascade.all_rules().filter(|rule| rule.sets.meets(Longhands::PAINT) || rule.writes != 0);
    painting.flat_map(|rule| rule.selectors()).any(|selector| {
        let mut fits = false;
        visit_components(&selector.selector, false, &mut |component, _| {
            fits |= matches!(component, Component::Class(name) if pattern.matches(name));
        });
        fits
    })
}

fn has_hole(element: &Element, cascade: &Cascade) -> bool {
    let unknown = &element.unknown;
    unknown.paint
        || unknown.classes
        || unknown.style
        || unknown.partial_classes.iter().any(|pattern| may_paint(pattern, cascade))
}

impl Holes {
    pub(super) fn new(document: &Document, cascade: &Cascade) -> Self {
        let mut nearest: Vec<Option<u16>> = Vec::with_capacity(document.elements.len());
        for (id, element) in document.elements.iter().enumerate() {
            let own = has_hole(element, cascade).then(|| document.lineage(id).count() as u16 - 1);
            nearest.push(own.or(element.parent.and_then(|parent| nearest[parent])));
        }
        Self(nearest)
    }

    /// False if elements inside the nearest hole set both the text color and an opaque background.
    pub(super) fn could_change(&self, id: ElementId, measured: &Measurement) -> bool {
        self.0[id].is_some_and(|depth| depth >= measured.settled_depth())
    }
}
