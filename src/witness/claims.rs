//! The selectors that are worth a witness.

use rustc_hash::FxHashMap;

use super::guess::{Guess, Reach};
use super::naming::Naming;
use super::sketch::Witness;
use crate::cascade::{Block, Cascade, Longhand, Longhands, Media, Origin, RuleSelector, Styler};
use crate::judge::Measurement;
use crate::tree::{Component, Matcher, Pseudo, Selector, compounds};

/// One selector of a rule: the claim that some element matches it.
#[derive(Clone, Copy)]
pub(crate) struct Claim<'a> {
    pub block: &'a Block,
    pub selector: &'a RuleSelector,
    /// Whether the rule has a part in colors; if not, it only styles text that others color.
    pub paints: bool,
}

impl Claim<'_> {
    /// Whether it applies to an element with no state, theme or special device.
    pub(super) fn is_at_rest(&self) -> bool {
        self.block.condition.is_none()
            && self.selector.pseudo.is_none()
            && self.selector.switches.is_none()
            && !self.selector.is_stateful()
    }

    /// The device nearest to the default on which it applies.
    pub(super) fn media(&self) -> Option<Media> {
        self.block.condition.as_ref().map_or(Some(Media::default()), |condition| condition.satisfy(Media::default()))
    }

    pub(super) fn is_for_all_links(&self) -> bool {
        self.selector.selector.len() == 1 && subject_is_link(&self.selector.selector)
    }

    pub(super) fn has_part_in(&self, styler: &Styler<'_>, measured: &Measurement) -> bool {
        measured.trail.iter().any(|&id| std::ptr::eq(styler.values[id].rule, &*self.block.rule))
    }

    fn is_overridden_by(&self, later: &Self) -> bool {
        let is_plain = |claim: &Self| {
            claim.block.condition.is_none() && claim.block.rule.scope.is_none() && !claim.block.rule.has_important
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
    pub(super) fn witness(&self, guessed: &Guess) -> Option<Witness> {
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

pub(super) fn claims<'a>(cascade: &'a Cascade, naming: &Naming<'_>) -> Vec<Claim<'a>> {
    let mut claims = Vec::new();
    for block in
        cascade.blocks.iter().filter(|block| block.origin == Origin::Author && !block.rule.is_made_by_tailwind())
    {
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
            .selectors()
            .iter()
            .filter(|selector| selector.pseudo != Some(Pseudo::Textless))
            .filter(is_worth_it);
        claims.extend(selectors.map(|selector| Claim { block, selector, paints }));
    }
    // Of rules that repeat a selector, each witness would match them all.
    let mut latest = FxHashMap::<u64, Claim<'_>>::default();
    claims.reverse();
    claims.retain(|claim| {
        latest.insert(claim.selector.likeness(), *claim).is_none_or(|later| !claim.is_overridden_by(&later))
    });
    claims.reverse();
    claims
}
