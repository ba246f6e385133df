//! Witnesses for the rules that draw a field's boundary or a focus indicator.

use std::rc::Rc;

use super::claims::{Claim, witnessed_blocks};
use super::guess::Guess;
use super::naming::Naming;
use super::pair::WitnessPair;
use super::sketch::Sketch;
use super::trial::Trial;
use super::vocabulary::{names_a_field, says_disabled};
use crate::cascade::{Cascade, Longhands, Scene, Styler};
use crate::diagnostic::{Aspect, Assumption, Assumptions, Details, Doubt, Exemption, SAME_SHADE_RATIO, Verdict};
use crate::judge::{
    Backdrop, Inspection, Judge, Judged, JudgedTree, MayChange, Measurement, Subject, SubjectKey, Target, Verdicts,
    Visibility, Visit, focused, needs_boundary,
};
use crate::source::Fingerprint;
use crate::tree::States;

/// Judges the boundaries and focus indicators that a cascade draws. `cascade_id` tells it from any other in the run.
pub(crate) fn judge_controls(
    judge: &mut Judge<'_>,
    styler: &mut Styler<'_>,
    judged: Judged,
    cascade_id: Fingerprint,
    verdicts: &mut dyn Verdicts,
) {
    let cascade = styler.cascade;
    let naming = Naming::new(cascade);
    for (index, claim) in drawing_claims(cascade).enumerate() {
        let plain = Guess::plain(Sketch::new(&claim.selector.selector, &claim.selector.theme(), 0), 0);
        let guess = plain.with_family(&naming).unwrap_or(plain);
        let (Some(witness), Some(media)) = (claim.witness(&guess), claim.media()) else { continue };
        if !judge.settings.include_disabled && says_disabled(&witness.document) {
            continue;
        }
        let trial = Trial::new(&claim, &guess, &witness, media);
        let Some(mut target) = mark_to_judge(trial) else { continue };
        if judged == Judged::ForcedFocus {
            if target.aspect != Aspect::FocusIndicator {
                continue;
            }
            target.aspect = Aspect::ForcedFocus;
        }
        let mut tree = ControlTree {
            trial,
            key: SubjectKey::ControlWitness { cascade: cascade_id, claim: index },
            is_field_by_name_only: target.aspect == Aspect::Boundary
                && !needs_boundary(&witness.document[witness.subject]),
        };
        let mut scene = Scene::new(styler, &witness.document, &[]);
        if let Err(limit) = judge.walk(&mut scene, &mut tree, target, verdicts) {
            verdicts.refuse(&claim.block.rule.source, (claim.block.rule.prelude, limit));
            return;
        }
    }
}

/// The selectors of the rules that give an element a border, an outline, a shadow or a background.
fn drawing_claims(cascade: &Cascade) -> impl Iterator<Item = Claim<'_>> {
    let blocks = witnessed_blocks(cascade).filter(|block| block.rule.sets.meets(Longhands::EDGES | Longhands::SURFACE));
    blocks.flat_map(|block| {
        let selectors = block.rule.selectors().iter().filter(|selector| selector.pseudo.is_none());
        selectors.map(move |selector| Claim { block, selector, paints: true })
    })
}

/// The focus indicator if the selector asks for the focus, or else the boundary if its subject is a field.
fn mark_to_judge(trial: Trial<'_>) -> Option<Target<'_>> {
    let subject = trial.witness.subject;
    let document = &trial.witness.document;
    let within = trial.claim.block.condition.as_deref();
    if document.states(subject, &trial.witness.toggles).contains(States::FOCUS) {
        return Some(Target { within, ..focused(subject, trial.start()) });
    }
    let element = &document[subject];
    if needs_boundary(element) || element.classes.iter().any(|class| names_a_field(class)) {
        return Some(Target {
            aspect: Aspect::Boundary,
            start: trial.start(),
            within,
            ..Target::at_rest(subject, None)
        });
    }
    None
}

/// The mark of a control in one witness, as the walk sees it.
struct ControlTree<'t> {
    trial: Trial<'t>,
    key: SubjectKey,
    /// Whether only the name of a class says that the element is a field.
    is_field_by_name_only: bool,
}

impl ControlTree<'_> {
    fn pair<'m>(&'m self, measured: &'m Measurement) -> WitnessPair<'m> {
        WitnessPair { witness: self.trial.witness, pseudo: None, measured }
    }
}

impl JudgedTree for ControlTree<'_> {
    fn inspect(&mut self, scene: &mut Scene<'_, '_>, _: Visit<'_>, measured: &Rc<Measurement>) -> Inspection {
        if measured.is_hidden(scene.styler) {
            Inspection { exemption: Some(Exemption::Hidden), next: None }
        } else if !self.trial.claim.has_part_in(scene.styler, measured) {
            Inspection { exemption: Some(Exemption::JudgedElsewhere), next: None }
        } else {
            Inspection { exemption: None, next: Some(measured.next(scene.styler, Visibility::Visible)) }
        }
    }

    fn backdrop(&mut self, _: &mut Scene<'_, '_>, _: Visit<'_>, _: &Measurement) -> Backdrop {
        Backdrop::default()
    }

    fn qualify(&self, _: &Styler<'_>, visit: Visit<'_>, measured: &Measurement, verdict: Verdict) -> Verdict {
        if verdict.failure().is_none() || visit.aspect == Aspect::ForcedFocus {
            return verdict;
        }
        let pair = self.pair(measured);
        // A pale boundary is the usual failure, but a white focus ring is meant for a dark surface.
        if visit.aspect == Aspect::FocusIndicator
            && pair.shows_page()
            && pair.contrast_with_page().is_some_and(|ratio| ratio < SAME_SHADE_RATIO)
        {
            return verdict.doubted(Doubt::OtherSurface);
        }
        let mut assumptions = Assumptions::new();
        if self.is_field_by_name_only || self.trial.guess.goes_beyond_selector() {
            assumptions.push(Assumption::GuessedMarkup);
        }
        if pair.shows_page() {
            assumptions.push(Assumption::PageBackground);
        }
        verdict.assuming(assumptions)
    }

    fn subject(&self, visit: Visit<'_>, measured: &Measurement) -> Subject<'_> {
        Subject {
            running: None,
            rule: Some(&self.trial.claim.block.rule),
            element: None,
            written_in: None,
            is_guessed: self.is_field_by_name_only || self.pair(measured).shows_page(),
            distance: visit.changes,
            key: self.key,
            may_change: MayChange::TEXT_ONLY,
        }
    }

    fn selector(&self, visit: Visit<'_>) -> String {
        self.trial.selector(visit.situation)
    }

    fn details(&self, _: &Styler<'_>, visit: Visit<'_>, _: &Measurement, _: &Verdict) -> Details {
        self.trial.details(visit.situation)
    }
}
