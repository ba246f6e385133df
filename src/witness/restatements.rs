//! Notices rules that real markup brings together, though neither one's witness matches the other.
//!
//! A theme may restate a rule with the widget's full path, as `.tabs .tab-item .tab-link` does `.tabs .tab-link`. A box
//! may leave its text color to its body. A part may repeat the text color of a class that it is used with.

use rustc_hash::FxHashMap;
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

#[derive(Default)]
pub(super) struct Restatements<'a> {
    /// The claims that apply at rest and have an ancestor in their selector, by the first class of their subject.
    nested: NameMap<Vec<Claim<'a>>>,
    /// The claims such as `.alert .alert__body` that set a text color, by the first class of the subject's parent.
    bodies: NameMap<Vec<Claim<'a>>>,
    /// The claims such as `.link:focus` that set both colors, by the last word of their class.
    paired_states: FxHashMap<&'a str, Vec<Claim<'a>>>,
}

impl<'a> Restatements<'a> {
    pub(super) fn new(claims: &[Claim<'a>]) -> Self {
        let mut found = Self::default();
        for claim in claims.iter().filter(|claim| claim.paints) {
            let selector = &claim.selector.selector;
            let sets = claim.block.rule.sets;
            let Some(&class) = subject_classes(selector).first() else { continue };
            let Some(parent) = compounds(selector).nth(1) else {
                if claim.selector.is_stateful() && sets.meets(Longhands::TEXT_COLOR) && sets.meets(Longhands::SURFACE) {
                    found.paired_states.entry(last_word(class)).or_default().push(*claim);
                }
                continue;
            };
            if !claim.is_at_rest() {
                continue;
            }
            found.nested.entry(class.clone()).or_default().push(*claim);
            if sets.meets(Longhands::TEXT_COLOR)
                && let Some(&parent_class) = classes_in(parent).first()
                && class.starts_with(parent_class.as_str())
                && matches!(last_word(class), "body" | "content" | "inner")
            {
                found.bodies.entry(parent_class.clone()).or_default().push(*claim);
            }
        }
        found
    }

    /// Whether the rule sets no text color, and one with the same selector and then `.x__body` does.
    pub(super) fn leaves_text_to_its_body(&self, claim: &Claim<'_>) -> bool {
        let selector = &claim.selector.selector;
        let Some(bodies) = subject_classes(selector).first().and_then(|&class| self.bodies.get(class)) else {
            return false;
        };
        let is_in_subject = |body: &Claim<'_>| compounds(&body.selector.selector).skip(1).eq(compounds(selector));
        !claim.block.rule.sets.meets(Longhands::TEXT_COLOR)
            && bodies.iter().rev().take(MOST_COMPARED_RULES).any(is_in_subject)
    }

    /// Whether a rule such as `.pager .pager__link:focus` sets only the text color, to what `.link:focus` sets beside
    /// a background. It then restores that pair on an element that has both classes.
    pub(super) fn repeats_text_of_other_class(&self, claim: &Claim<'_>) -> bool {
        let rule = &claim.block.rule;
        let selector = &claim.selector.selector;
        let others = subject_classes(selector).first().and_then(|class| self.paired_states.get(last_word(class)));
        let (Some(others), Some(color)) = (others, written_text_color(rule)) else { return false };
        !rule.sets.meets(Longhands::SURFACE)
            && others.iter().rev().take(MOST_COMPARED_RULES).any(|other| {
                written_text_color(&other.block.rule) == Some(color)
                    && subject_states(&other.selector.selector).eq(subject_states(selector))
            })
    }

    /// Whether another rule replaces all of this one's colors wherever the widget's own markup is around it.
    pub(super) fn override_colors_of(&self, claim: &Claim<'_>) -> bool {
        let selector = &claim.selector.selector;
        let subject = subject_classes(selector);
        let Some(others) = subject.first().and_then(|&class| self.nested.get(class)) else { return false };
        let own = classes_in(selector.iter_raw_match_order());
        others.iter().rev().take(MOST_COMPARED_RULES).any(|other| {
            let other_selector = &other.selector.selector;
            is_full_path_of(&classes_in(other_selector.iter_raw_match_order()), &own)
                && subject_classes(other_selector) == subject
                && sets_all_colors_of(&other.block.rule, &claim.block.rule)
        })
    }
}

pub(super) fn classes_in<'s>(components: impl IntoIterator<Item = &'s Component>) -> ClassNames<'s> {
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

fn subject_states(selector: &Selector) -> impl Iterator<Item = &Component> {
    let subject = compounds(selector).next().unwrap_or_default();
    subject.iter().filter(|component| matches!(component, Component::NonTSPseudoClass(_)))
}

fn last_word(class: &str) -> &str {
    words(class).next_back().unwrap_or_default()
}

fn written_text_color(rule: &StyleRule) -> Option<&str> {
    let declared = rule.declarations.iter().rfind(|declared| declared.sets().meets(Longhands::TEXT_COLOR))?;
    Some(rule.source.slice(declared.written.value))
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
