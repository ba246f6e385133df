//! Notices a rule that a theme restates with the widget's full path, as `.tabs .tab-item .tab-link` does
//! `.tabs .tab-link`. In real markup the first then wins, though the second's own witness does not match it.

use smallvec::SmallVec;

use super::claims::Claim;
use super::vocabulary::is_part_word;
use crate::cascade::{Longhands, StyleRule};
use crate::syntax::{Name, NameMap};
use crate::tree::{Component, Selector, compounds, words};

/// Bounds the search among the rules for one class; a theme's come last.
const MOST_COMPARED_RULES: usize = 64;
/// Classes that start with this many equal bytes are taken to belong to one widget. It is tuned to Bootstrap, whose
/// `.page-link` lies in `.pagination`.
const SHARED_PREFIX_BYTES: usize = 3;

type ClassNames<'s> = SmallVec<[&'s Name; 4]>;

/// The claims that apply at rest and have an ancestor in their selector, by the first class of their subject.
#[derive(Default)]
pub(super) struct Restatements<'a>(NameMap<Vec<Claim<'a>>>);

impl<'a> Restatements<'a> {
    pub(super) fn new(claims: &[Claim<'a>]) -> Self {
        let mut found = Self::default();
        for claim in claims.iter().filter(|claim| claim.paints && claim.is_at_rest()) {
            let selector = &claim.selector.selector;
            let has_ancestor = compounds(selector).nth(1).is_some();
            if has_ancestor && let Some(&class) = subject_classes(selector).first() {
                found.0.entry(class.clone()).or_default().push(*claim);
            }
        }
        found
    }

    /// Whether another rule replaces all of this one's colors wherever the widget's own markup is around it.
    pub(super) fn override_colors_of(&self, claim: &Claim<'_>) -> bool {
        let selector = &claim.selector.selector;
        let subject = subject_classes(selector);
        let Some(others) = subject.first().and_then(|&class| self.0.get(class)) else { return false };
        let own = classes_in(selector.iter_raw_match_order());
        others.iter().rev().take(MOST_COMPARED_RULES).any(|other| {
            let other_selector = &other.selector.selector;
            is_full_path_of(&classes_in(other_selector.iter_raw_match_order()), &own)
                && subject_classes(other_selector) == subject
                && sets_all_colors_of(&other.block.rule, &claim.block.rule)
        })
    }
}

fn classes_in<'s>(components: impl IntoIterator<Item = &'s Component>) -> ClassNames<'s> {
    let mut classes = ClassNames::new();
    for component in components {
        if let Component::Class(name) = component {
            classes.push(name);
        }
    }
    classes
}

fn subject_classes(selector: &Selector) -> ClassNames<'_> {
    classes_in(compounds(selector).next().unwrap_or_default())
}

/// Whether `longer` has all the classes of `shorter`, and besides those only the widget's own structure.
fn is_full_path_of(longer: &[&Name], shorter: &[&Name]) -> bool {
    longer.len() > shorter.len()
        && shorter.iter().all(|class| longer.contains(class))
        && longer.iter().all(|class| shorter.contains(class) || is_structure_of(class, shorter))
}

/// Whether `class` names the widget of `known`, or a part of it, and no variant.
fn is_structure_of(class: &str, known: &[&Name]) -> bool {
    let shares_prefix =
        |other: &&Name| other.get(..SHARED_PREFIX_BYTES).is_some_and(|prefix| class.starts_with(prefix));
    known.iter().any(shares_prefix) && words(class).skip(1).all(is_part_word)
}

/// Whether `rule` sets the text color if `other` does, and the background if `other` does.
fn sets_all_colors_of(rule: &StyleRule, other: &StyleRule) -> bool {
    [Longhands::TEXT_COLOR, Longhands::SURFACE]
        .into_iter()
        .all(|color| rule.sets.meets(color) || !other.sets.meets(color))
}
