//! The selectors that are worth a witness.

use rustc_hash::FxHashMap;

use super::assemble::Witness;
use super::guess::{Guess, GuessKind};
use super::naming::Naming;
use crate::cascade::{Block, Cascade, Longhand, Longhands, Media, Origin, RuleSelector, Styler, ValueId};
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

    /// The device nearest to the default on which it applies; `None` if there is none that we model.
    pub(super) fn media(&self) -> Option<Media> {
        match &self.block.condition {
            Some(condition) => condition.satisfy(Media::default()),
            None => Some(Media::default()),
        }
    }

    /// Whether the selector is a plain `a`.
    pub(super) fn is_for_all_links(&self) -> bool {
        self.selector.selector.len() == 1 && subject_is_link(&self.selector.selector)
    }

    /// Whether a value is declared in the claim's own rule.
    pub(super) fn declares(&self, styler: &Styler<'_>, value: ValueId) -> bool {
        std::ptr::eq(styler.values[value].rule, &*self.block.rule)
    }

    /// Whether the claim's rule has a part in the measured colors.
    pub(super) fn has_part_in(&self, styler: &Styler<'_>, measured: &Measurement) -> bool {
        measured.trail.iter().any(|&value| self.declares(styler, value))
    }

    /// Whether a later rule with the same selector always replaces all that this one sets.
    fn is_overridden_by(&self, later: &Self) -> bool {
        let is_plain =
            |block: &Block| block.condition.is_none() && block.rule.scope.is_none() && !block.rule.has_important;
        let own = &self.block.rule;
        let other = &later.block.rule;
        let sets_variables = !own.writes.is_empty();
        let sets_no_more = own.sets | other.sets == other.sets;
        self.selector.selector == later.selector.selector
            && is_plain(self.block)
            && is_plain(later.block)
            && self.block.layer == later.block.layer
            && !sets_variables
            && sets_no_more
            && other.declarations.iter().all(|declared| declared.is_valid(&other.source))
    }

    /// The witness of a guess, if HTML can hold it and the selector really matches there.
    pub(super) fn witness(&self, guess: &Guess) -> Option<Witness> {
        let witness = guess.sketch.finish()?;
        let subject = match guess.kind {
            GuessKind::Child => witness.document[witness.subject].parent?,
            _ => witness.subject,
        };
        let matches = Matcher::new(&witness.document, &witness.toggles).matches(&self.selector.selector, subject);
        if matches { Some(witness) } else { None }
    }
}

fn subject_is_link(selector: &Selector) -> bool {
    matches!(compounds(selector).next(), Some([Component::LocalName(tag)]) if tag.lower_name.as_str() == "a")
}

/// The rules that get witnesses: the author's, apart from Tailwind's utilities, which mean nothing without markup.
pub(super) fn witnessed_blocks(cascade: &Cascade) -> impl Iterator<Item = &Block> {
    cascade.blocks.iter().filter(|block| block.origin == Origin::Author && !block.rule.is_made_by_tailwind())
}

/// The selectors whose witnesses can show something about text.
pub(super) fn claims<'a>(cascade: &'a Cascade, naming: &Naming<'_>) -> Vec<Claim<'a>> {
    let mut claims = Vec::new();
    for block in witnessed_blocks(cascade) {
        let rule = &block.rule;
        let paints = rule.sets.meets(Longhands::PAINT) || naming.sets_color_variable(rule);
        for selector in rule.selectors() {
            let may_have_text = selector.pseudo != Some(Pseudo::Textless);
            if may_have_text && (paints || styles_colored_text(rule.sets, &selector.selector)) {
                claims.push(Claim { block, selector, paints });
            }
        }
    }
    remove_overridden(&mut claims);
    claims
}

/// Whether a rule that sets no colors may yet show a pair that the witnesses of other rules do not.
fn styles_colored_text(sets: Longhands, selector: &Selector) -> bool {
    // A size matters only to text that other rules color, which takes more than one simple selector.
    let sizes_colored_text = sets.meets(Longhands::SIZE) && selector.len() > 1;
    // Links always have a color of their own, so any rule that styles their text shows where they stand.
    let joins_classes = sets.has(Longhand::Composes) && sets != Longhands::ALL;
    sizes_colored_text || joins_classes || (sets.has(Longhand::TextLayout) && subject_is_link(selector))
}

/// Of rules that repeat a selector, each witness would match them all, so those that lose everywhere need none.
fn remove_overridden(claims: &mut Vec<Claim<'_>>) {
    // The hash only finds a candidate. `is_overridden_by` compares the selectors themselves.
    let mut next_alike = FxHashMap::default();
    claims.reverse();
    claims.retain(|claim| match next_alike.insert(claim.selector.likeness(), *claim) {
        Some(later) => !claim.is_overridden_by(&later),
        None => true,
    });
    claims.reverse();
}
