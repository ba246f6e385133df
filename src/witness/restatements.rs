//! Notices a rule that a theme restates with the widget's full path, as `.tabs .tab-item .tab-link` does `.tabs .tab-link`.

use smallvec::SmallVec;

use super::claims::Claim;
use super::vocabulary::is_part_word;
use crate::cascade::Longhands;
use crate::syntax::{Name, NameMap};
use crate::tree::{Component, Selector, compounds, words};

/// Bounds the search among the rules for one class; a theme's come last.
const MOST_COMPARED_RULES: usize = 64;
/// Enough for `page` and `pagination` to be kin.
const SHARED_PREFIX_BYTES: usize = 3;

/// The resting rules with an ancestor in their selector, by the first class of their subject.
#[derive(Default)]
pub(super) struct Restatements<'a>(NameMap<Vec<Claim<'a>>>);

fn classes_in<'s>(components: impl IntoIterator<Item = &'s Component>) -> SmallVec<[&'s Name; 4]> {
    let class = |component: &'s Component| if let Component::Class(name) = component { Some(name) } else { None };
    components.into_iter().filter_map(class).collect()
}

fn subject_classes(selector: &Selector) -> SmallVec<[&Name; 4]> {
    classes_in(compounds(selector).next().unwrap_or_default())
}

/// Whether `class` names the widget of `known`, or a part of it, and no variant.
fn is_structure_of(class: &str, known: &[&Name]) -> bool {
    let is_kin = known.iter().any(|own| own.get(..SHARED_PREFIX_BYTES).is_some_and(|stem| class.starts_with(stem)));
    is_kin && words(class).skip(1).all(is_part_word)
}

impl<'a> Restatements<'a> {
    pub(super) fn new(claims: &[Claim<'a>]) -> Self {
        let mut found = Self::default();
        for claim in claims.iter().filter(|claim| claim.paints && claim.is_at_rest()) {
            let selector = &claim.selector.selector;
            if let Some(&class) = subject_classes(selector).first().filter(|_| compounds(selector).nth(1).is_some()) {
                found.0.entry(class.clone()).or_default().push(*claim);
            }
        }
        found
    }

    /// Whether another rule replaces all of this one's colors wherever the widget's own markup is around it.
    pub(super) fn override_colors_of(&self, claim: &Claim<'_>) -> bool {
        let (selector, rule) = (&claim.selector.selector, &claim.block.rule);
        let (subject, own) = (subject_classes(selector), classes_in(selector.iter_raw_match_order()));
        let overrides = |other: &Claim<'_>| {
            let longer = classes_in(other.selector.selector.iter_raw_match_order());
            let colors = [Longhands::TEXT_COLOR, Longhands::SURFACE];
            longer.len() > own.len()
                && subject_classes(&other.selector.selector) == subject
                && own.iter().all(|class| longer.contains(class))
                && longer.iter().all(|class| own.contains(class) || is_structure_of(class, &own))
                && colors.iter().all(|&color| other.block.rule.sets.meets(color) || !rule.sets.meets(color))
        };
        let others = subject.first().and_then(|&class| self.0.get(class)).map_or(&[][..], Vec::as_slice);
        others.iter().rev().take(MOST_COMPARED_RULES).any(overrides)
    }
}
