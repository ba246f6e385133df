//! The selectors that bring faded or tucked-away elements into view, such as `.toast.show` and `.wrap:hover .tip`.

use smallvec::SmallVec;

use super::naming::Naming;
use crate::cascade::{Cascade, Longhand as L, Longhands, Origin, StyleRule};
use crate::syntax::{Name, NameMap};
use crate::tree::{Component, Document, ElementId, Selector, compounds};

const REVEALING: Longhands = Longhands::of(&[
    L::Display,
    L::Visibility,
    L::Animation,
    L::Opacity,
    L::Transform,
    L::Clip,
    L::ClipPath,
    L::Top,
    L::Right,
    L::Bottom,
    L::Left,
    L::Width,
    L::Height,
    L::MaxWidth,
    L::MaxHeight,
]);
/// The rule that reveals an element usually follows soon after the one that hides it.
const MOST_REVEALERS_PER_CLASS: usize = 8;

fn displays(rule: &StyleRule) -> bool {
    let showing =
        rule.declarations.iter().filter(|declared| declared.sets().meets(Longhands::of(&[L::Display, L::Visibility])));
    showing.map(|declared| rule.source.slice(declared.written.value)).any(|value| !["none", "hidden"].contains(&value))
}

/// How the elements with one class come into view.
#[derive(Default)]
struct Ways<'a> {
    /// Whether some rule undoes `display: none` or `visibility: hidden`.
    is_displayed: bool,
    selectors: SmallVec<[&'a Selector; MOST_REVEALERS_PER_CLASS]>,
}

/// By each class of their subject.
#[derive(Default)]
pub(super) struct Revealers<'a>(NameMap<Ways<'a>>);

impl<'a> Revealers<'a> {
    pub(super) fn new(cascade: &'a Cascade, naming: &Naming<'_>) -> Self {
        let mut found = Self::default();
        let authored = cascade.blocks.iter().filter(|block| block.origin == Origin::Author);
        for block in authored.filter(|block| block.rule.sets.meets(REVEALING)) {
            let (displays, is_conditional) = (displays(&block.rule), block.condition.is_some());
            for selector in block.rule.selectors().iter().filter(|own| own.pseudo.is_none()).map(|own| &own.selector) {
                for component in compounds(selector).next().unwrap_or_default() {
                    let Component::Class(class) = component else { continue };
                    if displays && (selector.len() > 1 || is_conditional) {
                        found.0.entry(class.clone()).or_default().is_displayed = true;
                    }
                    // Alone, `.toast--visible` reveals the class that it modifies.
                    let hidden = || if selector.len() > 1 { Some(class.clone()) } else { naming.modified_by(class) };
                    if let Some(hidden) = (!is_conditional).then(hidden).flatten() {
                        let known = &mut found.0.entry(hidden).or_default().selectors;
                        known.extend((known.len() < MOST_REVEALERS_PER_CLASS).then_some(selector));
                    }
                }
            }
        }
        found
    }

    pub(super) fn display(&self, class: &Name) -> bool {
        self.0.get(class).is_some_and(|ways| ways.is_displayed)
    }

    /// The selectors that may reveal an element or one of its ancestors, each with the class that it applies to.
    pub(super) fn of<'d>(
        &'d self,
        document: &'d Document,
        id: ElementId,
    ) -> impl Iterator<Item = (&'d Name, &'a Selector)> {
        let classes = document.lineage(id).flat_map(|at| &document[at].classes);
        classes.flat_map(|class| {
            self.0.get(class).into_iter().flat_map(|ways| &ways.selectors).map(move |&selector| (class, selector))
        })
    }
}
