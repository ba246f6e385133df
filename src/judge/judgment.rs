//! What the judge yields: a verdict, with all that a finding or a fix needs to know about it.

use std::sync::Arc;

use crate::cascade::{Ink, Situation, StyleId, StyleRule, Styler, ValueId, Values};
use crate::diagnostic::{Aspect, Details, Doubt, Verdict};
use crate::paint::{Stack, place_of};
use crate::source::{Fingerprint, Limit, Place, Source, Span};
use crate::tree::{Document, ElementId, Pseudo};

/// Receives what the judge yields.
pub(crate) trait Verdicts {
    /// Called for each pair in each situation, whatever its verdict.
    fn take(&mut self, styler: &Styler<'_>, judgment: Judgment<'_>);

    /// Called for a rule or an element that could not be judged at all.
    fn skip(&mut self, place: Place, selector: &dyn Fn() -> String, doubt: Doubt);

    /// Called if judging what is at a span would pass a limit.
    fn refuse(&mut self, source: &Arc<Source>, refusal: (Span, Limit));
    /// Called if some components were left out. `by_cost` has a place in each file, the costliest first.
    fn exceed_budget(&mut self, limit: Limit, by_cost: &[Place]);
}

/// A verdict on one pair in one situation, with what it was drawn from.
pub(crate) struct Judgment<'j> {
    pub aspect: Aspect,
    pub verdict: Verdict,
    /// The contrast ratio that the pair has to reach.
    pub required: f64,
    /// The color of the text, or of the mark if the aspect is not text.
    pub text: Ink,
    pub stack: &'j Stack,
    pub style: StyleId,
    /// Every declaration that has a part in the colors, variables included.
    pub trail: &'j [ValueId],
    /// For an overlap, all the boxes that may lie behind the text, if they are known.
    pub covers: &'j [StyleId],
    pub subject: Subject<'j>,
    pub document: &'j Document,
    /// The element that has the text.
    pub element: ElementId,
    pub situation: &'j Situation,
    /// Gives a selector for the text. It is a function, as most judgments are never shown.
    pub selector: &'j dyn Fn() -> String,
    /// Gives the theme, the state and the witness in words, for a judgment that is shown.
    pub details: &'j dyn Fn() -> Details,
    /// Gives the place where the markup puts a class on the text's element, or else on the nearest one around it.
    pub class_place: &'j dyn Fn(&str) -> Option<Place>,
}

impl Judgment<'_> {
    /// Where a value is written. For one of Tailwind's utilities, that is its class in the markup.
    pub(crate) fn place_of(&self, values: &Values<'_>, id: ValueId) -> Place {
        values[id].rule.utility().and_then(self.class_place).unwrap_or_else(|| place_of(values, id))
    }
}

/// What a judgment is about.
pub(crate) struct Subject<'s> {
    /// The rule that a witness was built for; `None` on a page.
    pub rule: Option<&'s StyleRule>,
    /// The start tag of a page's element; `None` in a witness.
    pub element: Option<Place>,
    /// The tag of the component that was handed the text, if that is not the element.
    pub written_in: Option<Place>,
    /// Whether the tree leaves open what lies around the text.
    pub is_guessed: bool,
    /// How far the situation is from a page at rest. Of the judgments with one cause, the nearest is shown.
    pub distance: usize,
    pub key: SubjectKey,
    pub may_change: MayChange,
    /// Set on a running page.
    pub running: Option<RunningSubject<'s>>,
}

/// A text on a running page.
#[derive(Clone, Copy)]
pub(crate) struct RunningSubject<'s> {
    pub url: &'s str,
    /// The start of the text.
    pub text: &'s str,
    /// Whether the screen has to be asked, or else the verdict is what it gave.
    pub rests_on_pixels: bool,
}

/// What tells one subject from any other in a run. Nothing in it depends on a color or on an offset in a file, so a
/// fix finds the subject again after its edits.
#[derive(Clone, Copy, Hash)]
pub(crate) enum SubjectKey {
    /// An element of a page, or one of its pseudo-elements.
    OnPage { page: Fingerprint, element: ElementId, pseudo: Option<Pseudo> },
    /// The text in one of the witnesses of a selector, which differ in the alternative of `:is()` that they take, and
    /// in what was guessed.
    Witness { claim: Fingerprint, alternative: usize, additions: Fingerprint },
    /// One of the pairs of tokens that the rule `token-contrast` compares.
    TokenPair(Fingerprint),
    /// The control in the witness of a selector, by that selector's index in its cascade.
    ControlWitness { cascade: Fingerprint, claim: usize },
}

/// Which colors of a pair a fix may change for that pair's sake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MayChange {
    pub text: bool,
    pub background: bool,
}

impl MayChange {
    pub(crate) const BOTH: Self = Self { text: true, background: true };
    pub(crate) const TEXT_ONLY: Self = Self { text: true, background: false };
}
