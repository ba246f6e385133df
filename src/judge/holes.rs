//! The elements whose styles are not known before a page is served or a script has run.

use super::measurement::Measurement;
use crate::cascade::{Cascade, Longhands};
use crate::source::HOLE;
use crate::syntax::has_template_syntax;
use crate::tree::{Component, Document, Element, ElementId, visit_components};

/// Stands around markup that some unknown code may wrap in its own.
pub(crate) const UNKNOWN_TAG: &str = "huelint-unknown";

/// For each element, the depth of the nearest one, among it and its ancestors, that may have any colors.
pub(super) struct Holes(Vec<Option<u16>>);

/// Whether a class with a hole in it could be one that has a part in colors.
fn may_paint(pattern: &str, cascade: &Cascade) -> bool {
    let (start, end) =
        (pattern.split(HOLE).next().unwrap_or_default(), pattern.rsplit(HOLE).next().unwrap_or_default());
    let painting = cascade.all_rules().filter(|rule| rule.sets.meets(Longhands::PAINT) || rule.writes != 0);
    start.is_empty() && end.is_empty()
        || painting.flat_map(|rule| rule.selectors()).any(|selector| {
            let mut fits = false;
            visit_components(&selector.selector, false, &mut |component, _| {
                fits |= matches!(component, Component::Class(name) if name.starts_with(start) && name.ends_with(end));
            });
            fits
        })
}

fn has_hole(element: &Element, cascade: &Cascade) -> bool {
    let is_open = |(name, value): &(crate::syntax::Name, smol_str::SmolStr)| match name.as_str() {
        "class" if value.contains(HOLE) => {
            element.classes.iter().any(|class| class.contains(HOLE) && may_paint(class, cascade))
        }
        // An unknown value is the cascade's business; an unknown property could be any.
        "style" if value.contains(HOLE) => {
            value.split(';').any(|one| one.split(':').next().is_some_and(|property| property.contains(HOLE)))
        }
        "class" | "style" => has_template_syntax(value),
        name => name.contains(['{', '<', '[', HOLE]) || name.ends_with(":class") || name.ends_with(":style"),
    };
    element.is(UNKNOWN_TAG) || element.name.contains(HOLE) || element.attributes.iter().any(is_open)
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
