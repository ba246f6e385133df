//! The selectors that bring faded or tucked-away elements into view, such as `.toast.show` and `.wrap:hover .tip`.

use smallvec::SmallVec;

use super::naming::Naming;
use crate::cascade::{Cascade, Longhand as L, Longhands, Origin};
use crate::page::{Component, Document, ElementId, Selector, compounds};
use crate::syntax::{Name, NameMap};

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
const MOST_FOR_A_CLASS: usize = 8;

/// By each class of their subject.
#[derive(Default)]
pub(super) struct Revealers<'a>(NameMap<SmallVec<[&'a Selector; MOST_FOR_A_CLASS]>>);

impl<'a> Revealers<'a> {
    pub(super) fn new(cascade: &'a Cascade, naming: &Naming<'_>) -> Self {
        let mut found = Self::default();
        let blocks = cascade.blocks.iter().filter(|block| block.origin == Origin::Author && block.condition.is_none());
        let selectors = blocks.filter(|block| block.rule.sets.meets(REVEALING)).flat_map(|block| &block.rule.selectors);
        for selector in selectors.filter(|own| own.pseudo.is_none()).map(|own| &own.selector) {
            for component in compounds(selector).next().unwrap_or_default() {
                let Component::Class(class) = component else { continue };
                // Alone, `.toast--visible` reveals the class that it modifies.
                let hidden = if selector.len() > 1 { Some(class.clone()) } else { naming.modified_by(class) };
                if let Some(hidden) = hidden {
                    let known = found.0.entry(hidden).or_default();
                    known.extend((known.len() < MOST_FOR_A_CLASS).then_some(selector));
                }
            }
        }
        found
    }

    /// The selectors that may reveal an element or one of its ancestors, each with the class that it applies to.
    pub(super) fn of<'d>(
        &'d self,
        document: &'d Document,
        id: ElementId,
    ) -> impl Iterator<Item = (&'d Name, &'a Selector)> {
        let classes = document.lineage(id).flat_map(|at| &document[at].classes);
        classes.flat_map(|class| self.0.get(class).into_iter().flatten().map(move |&selector| (class, selector)))
    }
}
