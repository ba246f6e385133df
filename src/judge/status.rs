//! What each element of a page takes over from its ancestors, apart from styles: whether it is disabled, whether it can
//! show text, and whether it lies in a *hole*, an element whose styles are not known before the page is served.

use rustc_hash::FxHashMap;

use super::exemptions::{Labels, is_marked_disabled};
use super::measurement::Measurement;
use super::texts::may_hold_text;
use crate::cascade::{Cascade, Longhands};
use crate::tree::{
    ClassPattern, Component, Document, Element, ElementId, Selector, Unknown, compounds, visit_components,
};

/// The status of one element.
#[derive(Clone, Copy, Default)]
pub(super) struct Status {
    /// Whether it is disabled, or labels something that is.
    pub is_disabled: bool,
    /// Whether it or an ancestor is of a kind that shows no text, as `<script>` and `<video>` are.
    pub is_textless: bool,
    /// The depth of the nearest hole among it and its ancestors.
    pub hole_depth: Option<u16>,
    /// Whether it or an ancestor has a partly known class that some rule with colors may name.
    pub has_pattern: bool,
    pub depth: u16,
}

impl Status {
    /// The depth of a hole that could change the pair of the element's text. None can if elements inside it set both
    /// the text color and an opaque background.
    pub(super) fn hole_over(self, measured: &Measurement) -> Option<u16> {
        self.hole_depth.filter(|&depth| depth >= measured.settled_depth())
    }
}

/// The statuses of a page's elements, indexed by [`ElementId`].
#[derive(Default)]
pub(super) struct Statuses {
    list: Vec<Status>,
    /// Whether any element has been a `<colgroup>`.
    pub has_columns: bool,
    patterns: FxHashMap<ClassPattern, PatternReach>,
}

/// The rules with a part in colors that a partly known class could bring to bear.
#[derive(Default)]
struct PatternReach {
    /// Whether one is for the element that has the class.
    has_own_rule: bool,
    /// The selectors of those for other elements.
    selectors: Vec<Selector>,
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
        for (id, element) in (start..).zip(added) {
            let mut status = element
                .parent
                .map_or(Status::default(), |parent| Status { depth: self.list[parent].depth + 1, ..self.list[parent] });
            status.is_disabled |= is_marked_disabled(element);
            status.is_textless = status.is_textless || !may_hold_text(element);
            for pattern in &element.unknown.partial_classes {
                let reach = self.patterns.entry(pattern.clone()).or_insert_with(|| reach_of(pattern, cascade));
                status.has_pattern |= reach.has_own_rule || !reach.selectors.is_empty();
            }
            let Unknown { paint, classes, style, .. } = element.unknown;
            if paint || classes || style || (status.has_pattern && self.is_reached_by_pattern(document, id)) {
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

    /// Whether a partly known class on an element or on one of its ancestors could give it other colors.
    fn is_reached_by_pattern(&self, document: &Document, id: ElementId) -> bool {
        document.lineage(id).any(|holder| {
            document[holder].unknown.partial_classes.iter().any(|pattern| {
                let reach = &self.patterns[pattern];
                if holder == id {
                    reach.has_own_rule
                } else {
                    reach.selectors.iter().any(|selector| may_be_subject(selector, &document[id]))
                }
            })
        })
    }
}

fn reach_of(pattern: &ClassPattern, cascade: &Cascade) -> PatternReach {
    let fits = |component: &Component| matches!(component, Component::Class(name) if pattern.matches(name));
    let mut reach = PatternReach::default();
    for rule in cascade.all_rules().filter(|rule| !rule.writes.is_empty() || rule.sets.meets(Longhands::PAINT)) {
        for selector in rule.selectors().iter().map(|one| &one.selector) {
            let mut names_class = false;
            visit_components(selector, false, &mut |component, _| names_class |= fits(component));
            if !names_class {
                continue;
            }
            if compounds(selector).skip(1).flatten().any(fits) {
                reach.selectors.push(selector.clone());
            } else {
                reach.has_own_rule = true;
            }
        }
    }
    reach
}

/// Whether an element has the name and the classes that a selector asks of its subject.
fn may_be_subject(selector: &Selector, element: &Element) -> bool {
    compounds(selector).take(1).flatten().all(|component| match component {
        Component::Class(name) => element.classes.contains(name),
        Component::LocalName(tag) => element.is(tag.lower_name.as_str()),
        _ => true,
    })
}
