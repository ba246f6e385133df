//! What each element of a page takes over from its ancestors, apart from styles: whether it is disabled, whether it can
//! show text, and whether it lies in a *hole*, an element whose styles are not known before the page is served.

use rustc_hash::FxHashMap;

use super::exemptions::{Labels, is_marked_disabled};
use super::measurement::Measurement;
use super::texts::may_hold_text;
use crate::cascade::{Cascade, Longhands};
use crate::tree::{ClassPattern, Component, Document, Element, ElementId, visit_components};

/// The status of one element.
#[derive(Clone, Copy, Default)]
pub(super) struct Status {
    /// Whether it is disabled, or labels something that is.
    pub is_disabled: bool,
    /// Whether it or an ancestor is of a kind that shows no text, as `<script>` and `<video>` are.
    pub is_textless: bool,
    /// The depth of the nearest hole among it and its ancestors.
    pub hole_depth: Option<u16>,
    pub depth: u16,
}

impl Status {
    /// Whether a hole could change the pair of the element's text. It cannot if elements inside the hole set both the
    /// text color and an opaque background.
    pub(super) fn is_open_to_hole(self, measured: &Measurement) -> bool {
        self.hole_depth.is_some_and(|depth| depth >= measured.settled_depth())
    }
}

/// The statuses of a page's elements, indexed by [`ElementId`].
#[derive(Default)]
pub(super) struct Statuses {
    list: Vec<Status>,
    /// Whether any element has been a `<colgroup>`.
    pub has_columns: bool,
    /// For each partly known class, whether it could have a part in colors.
    patterns: FxHashMap<ClassPattern, bool>,
}

impl std::ops::Index<ElementId> for Statuses {
    type Output = Status;

    fn index(&self, id: ElementId) -> &Status {
        &self.list[id]
    }
}

impl Statuses {
    /// Adds the elements that the document has gained.
    pub(super) fn update(&mut self, document: &Document, cascade: &Cascade) {
        let start = self.list.len();
        let added = &document.elements[start..];
        for element in added {
            let mut status = element
                .parent
                .map_or(Status::default(), |parent| Status { depth: self.list[parent].depth + 1, ..self.list[parent] });
            status.is_disabled |= is_marked_disabled(element);
            status.is_textless = status.is_textless || !may_hold_text(element);
            if self.is_hole(element, cascade) {
                status.hole_depth = Some(status.depth);
            }
            self.has_columns |= element.is("colgroup");
            self.list.push(status);
        }
        if added.iter().any(|element| element.is("label") || element.id.is_some()) {
            self.disable_labels(document, start);
        }
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.list.truncate(count);
    }

    fn disable_labels(&mut self, document: &Document, start: ElementId) {
        let labels = Labels::of(document, (0..self.list.len()).filter(|&id| self.list[id].is_disabled));
        for (id, element) in document.elements.iter().enumerate().skip(start) {
            if element.parent.is_some_and(|parent| self.list[parent].is_disabled) || labels.contains(id, element) {
                self.list[id].is_disabled = true;
            }
        }
    }

    fn is_hole(&mut self, element: &Element, cascade: &Cascade) -> bool {
        let unknown = &element.unknown;
        let may_paint = |pattern: &ClassPattern| {
            *self.patterns.entry(pattern.clone()).or_insert_with(|| may_paint(pattern, cascade))
        };
        unknown.paint || unknown.classes || unknown.style || unknown.partial_classes.iter().any(may_paint)
    }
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
