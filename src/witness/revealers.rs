//! The selectors that bring faded or tucked-away elements into view, such as `.toast.show` and `.wrap:hover .tip`.

use smallvec::SmallVec;

use super::naming::Naming;
use crate::cascade::{Cascade, Longhand, Longhands, Origin, StyleRule};
use crate::syntax::{Name, NameMap};
use crate::tree::{Component, Document, ElementId, Selector, compounds};

/// The longhands with which an element can be hidden, and so shown again.
const REVEALING: Longhands = Longhands::of(&[
    Longhand::Display,
    Longhand::Visibility,
    Longhand::Animation,
    Longhand::Opacity,
    Longhand::Transform,
    Longhand::Clip,
    Longhand::ClipPath,
    Longhand::Top,
    Longhand::Right,
    Longhand::Bottom,
    Longhand::Left,
    Longhand::Width,
    Longhand::Height,
    Longhand::MaxWidth,
    Longhand::MaxHeight,
]);
/// The rule that reveals an element usually follows soon after the one that hides it.
const MOST_REVEALERS_PER_CLASS: usize = 8;

/// Whether a rule sets `display` or `visibility` to a value that shows its element.
fn displays(rule: &StyleRule) -> bool {
    rule.declarations.iter().any(|declared| {
        declared.sets().meets(Longhands::of(&[Longhand::Display, Longhand::Visibility]))
            && !matches!(rule.source.slice(declared.written.value), "none" | "hidden")
    })
}

/// How the elements with one class come into view.
#[derive(Default)]
struct ClassRevealers<'a> {
    /// Whether some rule undoes `display: none` or `visibility: hidden`.
    can_display: bool,
    selectors: SmallVec<[&'a Selector; MOST_REVEALERS_PER_CLASS]>,
}

/// A selector that may bring the elements with a class into view.
pub(super) struct Revealer<'r> {
    pub class: &'r Name,
    pub selector: &'r Selector,
}

/// The revealing selectors of a cascade, by the class that each reveals.
#[derive(Default)]
pub(super) struct Revealers<'a>(NameMap<ClassRevealers<'a>>);

impl<'a> Revealers<'a> {
    pub(super) fn new(cascade: &'a Cascade, naming: &Naming<'_>) -> Self {
        let mut revealers = Self::default();
        for block in &cascade.blocks {
            if block.origin != Origin::Author || !block.rule.sets.meets(REVEALING) {
                continue;
            }
            let displays = displays(&block.rule);
            let is_conditional = block.condition.is_some();
            for selector in block.rule.selectors().iter().filter(|own| own.pseudo.is_none()).map(|own| &own.selector) {
                let is_lone_class = selector.len() == 1;
                for component in compounds(selector).next().unwrap_or_default() {
                    let Component::Class(class) = component else { continue };
                    // A plain rule for the class alone is what the witness has already.
                    if displays && (is_conditional || !is_lone_class) {
                        revealers.0.entry(class.clone()).or_default().can_display = true;
                    }
                    if is_conditional {
                        continue;
                    }
                    if !is_lone_class {
                        revealers.add(class.clone(), selector);
                    } else if let Some(base) = naming.modified_by(class) {
                        // Alone, `.toast--visible` reveals the class that it modifies.
                        revealers.add(base, selector);
                    }
                }
            }
        }
        revealers
    }

    fn add(&mut self, hidden: Name, selector: &'a Selector) {
        let known = &mut self.0.entry(hidden).or_default().selectors;
        if known.len() < MOST_REVEALERS_PER_CLASS {
            known.push(selector);
        }
    }

    /// Whether some rule undoes `display: none` or `visibility: hidden` for a class.
    pub(super) fn can_display(&self, class: &Name) -> bool {
        self.0.get(class).is_some_and(|revealers| revealers.can_display)
    }

    /// The selectors that may reveal an element or one of its ancestors.
    pub(super) fn of<'r>(&'r self, document: &'r Document, id: ElementId) -> impl Iterator<Item = Revealer<'r>> {
        let classes = document.lineage(id).flat_map(|at| &document[at].classes);
        classes.flat_map(|class| {
            let selectors = self.0.get(class).into_iter().flat_map(|revealers| &revealers.selectors);
            selectors.map(move |&selector| Revealer { class, selector })
        })
    }
}
