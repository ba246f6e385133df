//! The selectors that are worth a witness, and the surroundings that are guessed for them.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::naming::{Naming, Relation};
use crate::cascade::{Block, Cascade, Longhand, Longhands, Origin, RuleSelector, Styler};
use crate::lint::verdict::Judged;
use crate::page::{Component, Matcher, Pseudo, Selector, Sketch, Witness, compounds};
use crate::syntax::Name;

/// A family is rarely deeper than `.card .card-header .card-header-title`.
const MOST_GUESSES: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Seed<'a> {
    pub block: &'a Block,
    pub selector: &'a RuleSelector,
    /// Whether the rule has a part in colors; if not, it only styles text that others color.
    pub paints: bool,
}

impl Seed<'_> {
    /// Whether it applies to an element with no state, theme or special device.
    pub(super) fn is_at_rest(&self) -> bool {
        self.block.condition.is_none()
            && self.selector.pseudo.is_none()
            && self.selector.switches.is_none()
            && !self.selector.is_stateful
    }

    pub(super) fn is_for_all_links(&self) -> bool {
        self.selector.selector.len() == 1 && subject_is_link(&self.selector.selector)
    }

    pub(super) fn has_part_in(&self, styler: &Styler<'_>, judged: &Judged) -> bool {
        judged.trail.iter().any(|&id| std::ptr::eq(styler.values[id].rule, &*self.block.rule))
    }

    fn is_overridden_by(&self, later: &Self) -> bool {
        let is_plain = |seed: &Self| {
            seed.block.condition.is_none() && seed.block.rule.scope.is_none() && !seed.block.rule.has_important
        };
        let (own, other) = (&self.block.rule, &later.block.rule);
        self.selector.selector == later.selector.selector
            && is_plain(self)
            && is_plain(later)
            && self.block.layer == later.block.layer
            && own.writes == 0
            && own.sets | other.sets == other.sets
            && other.declarations.iter().all(|declared| declared.is_valid(&other.source))
    }

    /// The witness of a sketch, if HTML can hold it and the selector really matches there.
    pub(super) fn witness(&self, guessed: &Guessed) -> Option<Witness> {
        let witness = guessed.sketch.finish()?;
        let subject =
            if guessed.reach == Reach::Child { witness.document[witness.subject].parent? } else { witness.subject };
        let matches = Matcher::new(&witness.document, &witness.toggles).matches(&self.selector.selector, subject);
        matches.then_some(witness)
    }
}

fn subject_is_link(selector: &Selector) -> bool {
    matches!(compounds(selector).next(), Some([Component::LocalName(tag)]) if tag.lower_name.as_str() == "a")
}

pub(super) fn seeds<'a>(cascade: &'a Cascade, naming: &Naming<'_>) -> Vec<Seed<'a>> {
    let mut seeds = Vec::new();
    for block in cascade.blocks.iter().filter(|block| block.origin == Origin::Author) {
        let paints = block.rule.sets.meets(Longhands::PAINT) || naming.sets_colored_variable(&block.rule);
        // A size matters only to text that other rules color, which takes more than one simple selector.
        // Links always have a color of their own, so any rule that styles their text shows where they stand.
        let is_worth_it = |selector: &&RuleSelector| {
            paints
                || block.rule.sets.meets(Longhands::SIZE) && selector.selector.len() > 1
                || block.rule.sets.has(Longhand::TextLayout) && subject_is_link(&selector.selector)
        };
        let selectors = block
            .rule
            .selectors
            .iter()
            .filter(|selector| selector.pseudo != Some(Pseudo::Textless))
            .filter(is_worth_it);
        seeds.extend(selectors.map(|selector| Seed { block, selector, paints }));
    }
    // Of rules that repeat a selector, each witness would match them all.
    let mut latest = FxHashMap::<u64, Seed<'_>>::default();
    seeds.reverse();
    seeds.retain(|seed| {
        latest.insert(seed.selector.likeness(), *seed).is_none_or(|later| !seed.is_overridden_by(&later))
    });
    seeds.reverse();
    seeds
}

/// How far a witness goes beyond what its selector says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Selector,
    /// It has the classes that its names and variables call for.
    Family,
    /// The text lies in a link or in code, of which the rule knows nothing.
    Child,
    /// It lies on one of the site's common surfaces.
    Surface,
}

/// A sketch with guesses in it.
#[derive(Clone)]
pub(super) struct Guessed {
    pub sketch: Sketch,
    pub reach: Reach,
    pub count: usize,
    /// Tells these guesses from others for the same seed.
    pub id: u64,
}

impl Guessed {
    pub(super) fn plain(sketch: Sketch, variant: usize) -> Self {
        Self { sketch, reach: Reach::Selector, count: 0, id: variant as u64 }
    }

    fn note(&mut self, reach: Reach, guess: impl std::hash::Hash) {
        (self.reach, self.count, self.id) = (reach, self.count + 1, FxBuildHasher.hash_one((self.id, guess)));
    }

    /// With the classes that the names of the outermost element and of the subject imply; `None` if they imply none.
    pub(super) fn with_family(&self, naming: &Naming<'_>) -> Option<Self> {
        let mut family: Option<Self> = None;
        for _ in 0..MOST_GUESSES {
            let sketch = &family.as_ref().unwrap_or(self).sketch;
            let unmet = |class: &Name| {
                naming.base_of(class).filter(|(base, _)| !sketch.has_class(base)).map(|found| (class.clone(), found))
            };
            let of_subject =
                || sketch.classes().iter().filter_map(unmet).find(|(_, (_, relation))| *relation == Relation::Modifier);
            let Some((class, (base, relation))) = sketch.outer_classes().iter().find_map(unmet).or_else(of_subject)
            else {
                break;
            };
            let grown = family.get_or_insert_with(|| self.clone());
            match relation {
                Relation::Modifier => grown.add_beside(&class, &base),
                Relation::Part => grown.wrap(&[base]),
            }
        }
        family
    }

    pub(super) fn add_beside(&mut self, known: &Name, class: &Name) {
        self.note(Reach::Family, class);
        self.sketch.add_class_beside(known, class);
    }

    pub(super) fn wrap(&mut self, classes: &[Name]) {
        self.note(Reach::Family, classes);
        self.sketch.wrap(classes);
    }

    /// No guess, if the stylesheet itself says that this is how the element comes to be seen.
    pub(super) fn revealed_by(&self, class: &Name, revealer: &Selector) -> Self {
        let mut revealed = self.clone();
        let is_lone_modifier = revealer.len() == 1;
        revealed.note(if is_lone_modifier { Reach::Family } else { self.reach }, crate::page::selector_text(revealer));
        revealed.sketch.require_of(class, revealer);
        revealed
    }

    pub(super) fn with_placeholder(&self) -> Self {
        let mut guessed = self.clone();
        guessed.note(Reach::Family, Pseudo::Placeholder);
        guessed.sketch.add_placeholder();
        guessed
    }

    pub(super) fn with_child(&self, tag: &str) -> Self {
        let mut guessed = self.clone();
        guessed.note(Reach::Child, tag);
        guessed.sketch.add_child(tag);
        guessed
    }

    pub(super) fn on_surface(&self, surface: &Selector) -> Self {
        let mut guessed = self.clone();
        guessed.note(Reach::Surface, crate::page::selector_text(surface));
        guessed.sketch.put_inside(surface);
        guessed
    }
}
