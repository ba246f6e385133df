//! Witnesses for the rules that draw a field's boundary or a focus indicator.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::claims::Claim;
use super::evidence::Evidence;
use super::guess::{Guess, Reach};
use super::naming::Naming;
use super::sketch::Sketch;
use super::trial::Trial;
use super::vocabulary::{names_a_field, says_disabled};
use crate::cascade::{Longhands, Origin, Scene, Situation, Styler};
use crate::diagnostic::{Aspect, Assumption, Details, Doubt, Exemption, SAME_SHADE_RATIO, Verdict};
use crate::judge::{
    Behind, Judge, Measurement, Moment, Sight, Subject, Target, Tree, Verdicts, focused, needs_boundary,
};
use crate::tree::States;

struct ControlTree<'t> {
    trial: Trial<'t>,
    id: u64,
    /// Whether only a name says that the element is a field.
    is_named_so: bool,
}

/// `unit` tells the cascade from any other.
pub(crate) fn judge_controls(judge: &mut Judge<'_>, styler: &mut Styler<'_>, unit: u64, verdicts: &mut dyn Verdicts) {
    let (cascade, naming) = (styler.cascade, Naming::new(styler.cascade));
    let blocks =
        cascade.blocks.iter().filter(|block| block.origin == Origin::Author && !block.rule.is_made_by_tailwind());
    let drawing = blocks.filter(|block| block.rule.sets.meets(Longhands::EDGES | Longhands::SURFACE));
    let claims = drawing
        .flat_map(|block| block.rule.selectors().iter().map(move |selector| Claim { block, selector, paints: true }));
    for (at, claim) in claims.filter(|claim| claim.selector.pseudo.is_none()).enumerate() {
        let plain = Guess::plain(Sketch::new(&claim.selector.selector, &claim.selector.theme(), 0), 0);
        let (guessed, within) = (plain.with_family(&naming).unwrap_or(plain), claim.block.condition.as_deref());
        let Some((witness, media)) = claim.witness(&guessed).zip(claim.media()) else { continue };
        let (document, subject) = (&witness.document, witness.subject);
        let start = Situation { media, toggles: witness.toggles.clone() };
        let (is_field, is_named) =
            (needs_boundary(&document[subject]), document[subject].classes.iter().any(|class| names_a_field(class)));
        let target = match document.states(subject, &start.toggles).contains(States::FOCUS) {
            _ if !judge.settings.include_disabled && says_disabled(document) => continue,
            true => focused(subject, start),
            false if is_field || is_named => {
                Target { aspect: Aspect::Boundary, start, ..Target::at_rest(subject, None) }
            }
            false => continue,
        };
        let (trial, id) = (Trial::new(&claim, &guessed, &witness, media), FxBuildHasher.hash_one((unit, at)));
        let mut tree = ControlTree { trial, id, is_named_so: target.aspect == Aspect::Boundary && !is_field };

        if let Err(limit) =
            judge.walk(&mut Scene::new(styler, document, &[]), &mut tree, Target { within, ..target }, verdicts)
        {
            return verdicts.refuse(&claim.block.rule.source, (claim.block.rule.prelude, limit));
        }
    }
}

impl ControlTree<'_> {
    fn shows_page(&self, measured: &Measurement) -> bool {
        Evidence { witness: self.trial.witness, pseudo: None, measured }.shows_page()
    }
}

impl Tree for ControlTree<'_> {
    fn sight(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>, measured: &Rc<Measurement>) -> Sight {
        let exemption = match measured.is_hidden(scene.styler[at.style].traits) {
            true => Some(Exemption::Hidden),
            false => (!self.trial.claim.has_part_in(scene.styler, measured)).then_some(Exemption::JudgedElsewhere),
        };
        Sight { exemption, next: Some(measured.next(scene.styler, false)).filter(|_| exemption.is_none()) }
    }

    fn behind(&mut self, _: &mut Scene<'_, '_>, _: Moment<'_>, _: &Measurement) -> Behind {
        Behind::default()
    }

    fn weigh(&self, _: &Styler<'_>, at: Moment<'_>, measured: &Measurement, verdict: Verdict) -> Verdict {
        let is_guessed = self.is_named_so || self.trial.guessed.reach != Reach::Selector;
        // A pale boundary is the usual failure, but a white ring is meant for a dark surface.
        let is_for_elsewhere = at.aspect == Aspect::FocusIndicator
            && self.shows_page(measured)
            && measured
                .text
                .color
                .zip(measured.stack.base())
                .is_some_and(|(mark, page)| mark.with_alpha(1.0).contrast(page) < SAME_SHADE_RATIO);
        let assumptions = [
            is_guessed.then_some(Assumption::GuessedMarkup),
            self.shows_page(measured).then_some(Assumption::PageBackground),
        ];
        verdict
            .failure_doubted(is_for_elsewhere.then_some(Doubt::OtherSurface))
            .assuming(assumptions.into_iter().flatten())
    }

    fn subject(&self, at: Moment<'_>, measured: &Measurement) -> Subject<'_> {
        Subject {
            rule: Some(&self.trial.claim.block.rule),
            element: None,
            written_in: None,
            is_guessed: self.is_named_so || self.shows_page(measured),
            distance: at.steps,
            id: self.id,
            may_change: [true, false],
        }
    }

    fn selector(&self, at: Moment<'_>) -> String {
        self.trial.selector(at.situation)
    }

    fn details(&self, at: Moment<'_>) -> Details {
        self.trial.details(at.situation)
    }
}
