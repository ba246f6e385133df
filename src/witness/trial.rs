//! A witness as a tree for the judge: what it shows, and what that rests on.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::claims::Claim;
use super::evidence::{Evidence, Named, Presence};
use super::guess::{Guess, Reach};
use super::serialize::to_html;
use super::sketch::Witness;
use super::stylesheet::Stylesheet;
use super::vocabulary::{is_surface_utility, names_a_shade, names_resting_surface};
use crate::cascade::{Longhands, Media, Query, Scene, Situation, Styler};
use crate::diagnostic::{Assumption, Details, Doubt, Exemption, Pair, Verdict, WitnessPage};
use crate::judge::{Behind, Measurement, Moment, Sight, Subject, Tree};
use crate::load::Loaded;
use crate::paint::{is_covered, painted_pseudos, place_of};
use crate::tree::{BODY_DEPTH, ElementId, Pseudo, Switch, selector_text};

/// Below this, nobody would have put a link on the surface without noticing.
const LEAST_PLAUSIBLE_RATIO: f64 = 3.0;

/// One witness of one claim.
#[derive(Clone, Copy)]
pub(super) struct Trial<'t> {
    pub claim: &'t Claim<'t>,
    pub guessed: &'t Guess,
    pub witness: &'t Witness,
    pub media: Media,
    /// Report only what the stylesheet proves, as a better-informed witness reports the rest.
    pub only_proven: bool,
    /// Whether the rule loses to others once the element has the classes that its names imply.
    pub is_overridden: bool,
}

/// What a witness shows in the situation that its selector asks for.
pub(super) enum Shown {
    Text(Rc<Measurement>),
    Hidden,
    NoText,
}

pub(super) struct WitnessTree<'t, 'a> {
    trial: Trial<'t>,
    sheet: &'t Stylesheet<'a>,
    loaded: &'t Loaded,
    id: u64,
    /// The generated boxes that could paint behind the text.
    pseudos: Vec<(ElementId, Pseudo)>,
    named: Named,
    pub at_start: Shown,
    /// These two are of the situation that is being judged.
    presence: Presence,
    has_backdrop: bool,
}

impl Tree for WitnessTree<'_, '_> {
    fn sight(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>, measured: &Rc<Measurement>) -> Sight {
        let (claim, styler) = (self.trial.claim, &*scene.styler);
        self.presence = self.evidence(measured).presence(styler, &self.sheet.revealers, self.named);
        // A guess on top of a theme or a state would be one too many.
        let next =
            Some(measured.next(styler, self.presence == Presence::Hidden)).filter(|_| !self.trial.is_far_fetched());
        let exempt = |why, next| Sight { exemption: Some(why), next };
        match (self.presence, at.steps) {
            (Presence::Hidden, _) => return exempt(Exemption::Hidden, next),
            (Presence::NoText | Presence::Graphic, 0) => self.at_start = Shown::NoText,
            (_, 0) => self.at_start = Shown::Text(measured.clone()),
            _ => {}
        }
        // Where the rule has no part, the witnesses of the rules that do will report the pair.
        let has_part =
            if claim.paints { claim.has_part_in(styler, measured) } else { measured.text.depth > BODY_DEPTH };
        if !has_part {
            return exempt(Exemption::JudgedElsewhere, next.filter(|_| at.steps == 0 && claim.paints));
        }
        let fails_at_start = at.steps == 0 && measured.verdict.failure().is_some();
        if self.presence == Presence::NoText || self.presence == Presence::Graphic && !fails_at_start {
            return exempt(Exemption::NoText, None);
        }
        Sight { exemption: None, next }
    }

    fn behind(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>, measured: &Measurement) -> Behind {
        let Trial { claim, witness, .. } = self.trial;
        let own_text = measured.text.value.filter(|_| measured.text.depth > BODY_DEPTH);
        let own_text = own_text.into_iter().map(|id| place_of(&scene.styler.values, id));
        let backdrop = self.loaded.backdrop(std::iter::once_with(|| claim.block.rule.place()).chain(own_text));
        self.has_backdrop = backdrop.is_some();
        Behind {
            overlap: is_covered(scene, &self.pseudos, at.style, at.situation).then_some(u16::MAX),
            covers: Vec::new(),
            declared: backdrop.map(|color| (color, witness.document.lineage(witness.subject).count() as u16 - 1)),
        }
    }

    fn weigh(&self, styler: &Styler<'_>, at: Moment<'_>, measured: &Measurement, verdict: Verdict) -> Verdict {
        let (Trial { claim, guessed, only_proven, .. }, evidence) = (self.trial, self.evidence(measured));
        let is_guessed = guessed.reach != Reach::Selector;
        let needs_page = evidence.shows_page() && !(verdict.failure().is_some() && evidence.fails_on_any_page());
        let is_assumed = needs_page || evidence.inherits_page_text() || is_guessed;
        let needs_proof = only_proven || !claim.paints && !claim.is_for_all_links();
        if self.has_backdrop && self.trial.is_far_fetched()
            || needs_proof && (is_assumed || matches!(verdict, Verdict::Undecided(..)))
        {
            return Verdict::Exempt(Exemption::JudgedElsewhere);
        }
        let Some(pair) = verdict.failure() else { return verdict };
        let passed_before_theme = matches!(&self.at_start, Shown::Text(start) if matches!(start.verdict, Verdict::Pass(_)))
            && at.situation.theme(&self.trial.witness.document).is_some();
        let doubt = match (self.doubt_about_failure(styler, &evidence, pair, passed_before_theme), self.presence) {
            (Some(_), _) if guessed.reach == Reach::Surface => return Verdict::Exempt(Exemption::JudgedElsewhere),
            (_, Presence::Graphic) => Some(Doubt::Graphic),
            (None, Presence::InHiddenAncestor) => Some(Doubt::HiddenAncestor),
            (doubt, _) => doubt,
        };
        if doubt.is_some() {
            return verdict.failure_doubted(doubt);
        }
        let is_overridden =
            self.trial.is_overridden || !is_assumed && self.sheet.restatements.override_colors_of(claim);
        let is_lost = !is_assumed && *at.situation == Situation::default() && evidence.is_lost_on_a_variant(pair);
        let assumptions = [
            is_guessed.then_some(Assumption::GuessedMarkup),
            needs_page.then_some(Assumption::PageBackground),
            evidence.inherits_page_text().then_some(Assumption::PageTextColor),
            is_overridden.then_some(Assumption::WithoutFamily),
            is_lost.then_some(Assumption::VariantKeepsBackground),
            evidence.floats_over_its_surface(styler).then_some(Assumption::NotOverOtherContent),
        ];
        verdict.assuming(assumptions.into_iter().flatten())
    }

    fn subject(&self, at: Moment<'_>, measured: &Measurement) -> Subject<'_> {
        let (Trial { claim, guessed, .. }, evidence) = (self.trial, self.evidence(measured));
        let departures = at.situation.toggles.len() + usize::from(at.situation.media != Media::default());
        Subject {
            written_in: None,
            rule: Some(&claim.block.rule),
            element: None,
            is_guessed: guessed.reach != Reach::Selector
                || evidence.is_page()
                || evidence.shows_page()
                || evidence.inherits_page_text(),
            // Of two witnesses of one situation, the one whose selector names it comes first.
            distance: 2 * (departures + guessed.count) + at.steps.min(1),
            id: FxBuildHasher.hash_one((self.id, guessed.id)),
            may_change: [
                !evidence.inherits_page_text() && guessed.reach != Reach::Child,
                !evidence.shows_page() && !self.trial.is_far_fetched(),
            ],
        }
    }

    fn selector(&self, at: Moment<'_>) -> String {
        self.trial.selector(at.situation)
    }

    fn details(&self, at: Moment<'_>) -> Details {
        self.trial.details(at.situation)
    }
}

impl<'t, 'a> WitnessTree<'t, 'a> {
    pub(super) fn new(
        trial: Trial<'t>,
        sheet: &'t Stylesheet<'a>,
        loaded: &'t Loaded,
        id: u64,
        scene: &mut Scene<'_, '_>,
    ) -> Self {
        let is_element = trial.guessed.sketch.pseudo.is_none();
        let pseudos = if is_element { painted_pseudos(scene, trial.witness.text) } else { Vec::new() };
        Self {
            trial,
            sheet,
            loaded,
            id,
            pseudos,
            named: Named::of(trial.witness),
            at_start: Shown::Hidden,
            presence: Presence::Hidden,
            has_backdrop: false,
        }
    }

    fn evidence<'e>(&'e self, measured: &'e Measurement) -> Evidence<'e> {
        Evidence { witness: self.trial.witness, pseudo: self.trial.guessed.sketch.pseudo, measured }
    }

    /// Why a failure that rests on assumptions is better left undecided.
    /// Text that `passed_before_theme` was forgotten in that theme, not meant for elsewhere.
    fn doubt_about_failure(
        &self,
        styler: &Styler<'_>,
        evidence: &Evidence<'_>,
        pair: Pair,
        passed_before_theme: bool,
    ) -> Option<Doubt> {
        let (trial, sheet) = (self.trial, self.sheet);
        let (rule, measured, reach) = (&trial.claim.block.rule, evidence.measured, trial.guessed.reach);
        let classes = &trial.witness.document[trial.witness.subject].classes;
        let sets_no_text_color = !rule.sets.meets(Longhands::TEXT_COLOR);
        let has_unused_surface = || {
            let is_used =
                |name: &str| measured.trail.iter().any(|&id| styler.values[id].declared.name.as_deref() == Some(name));
            rule.variables
                .iter()
                .filter_map(|declared| declared.name.as_deref())
                .any(|name| names_resting_surface(name) && !is_used(name))
        };
        let is_utility = || {
            sets_no_text_color
                && (evidence.inherits_page_text()
                    || measured.text.value.is_none_or(|id| !styler.values[id].rule.sets.meets(Longhands::SURFACE)))
                && classes.iter().any(|class| is_surface_utility(class))
        };
        if evidence.is_page() {
            return None;
        }
        if reach == Reach::Child {
            let document = &trial.witness.document;
            let (child, holder) = (&document[trial.witness.subject], document[trial.witness.subject].parent?);
            let is_named = document[holder].classes.iter().any(|class| sheet.naming.holds_tag(class, &child.name));
            return (pair.ratio < LEAST_PLAUSIBLE_RATIO && !is_named).then_some(Doubt::OtherText);
        }
        // The text of a container's modifier is in its parts, which have witnesses of their own.
        if is_utility() || evidence.inherits_page_text() && !rule.sets.meets(Longhands::PAINT) {
            return Some(Doubt::OtherText);
        }
        if evidence.shows_page() && sheet.naming.is_palette_step(classes) {
            return Some(Doubt::Palette);
        }
        if evidence.shows_page()
            && (sheet.surfaces.page_is_frame || has_unused_surface())
            && !evidence.fails_on_any_page()
        {
            return Some(Doubt::OtherSurface);
        }
        if passed_before_theme && !classes.iter().any(|class| names_a_shade(class)) {
            return None;
        }
        evidence.mismatch(styler, pair, reach != Reach::Selector)
    }
}

impl<'t> Trial<'t> {
    pub(super) fn new(claim: &'t Claim<'t>, guessed: &'t Guess, witness: &'t Witness, media: Media) -> Self {
        Self { claim, guessed, witness, media, only_proven: false, is_overridden: false }
    }

    /// Whether it goes beyond what the selector and its names say.
    fn is_far_fetched(&self) -> bool {
        matches!(self.guessed.reach, Reach::Child | Reach::Surface)
    }

    pub(super) fn selector(&self, situation: &Situation) -> String {
        let (document, pseudo) = (&self.witness.document, self.guessed.sketch.pseudo.map_or("", Pseudo::name));
        if self.guessed.reach != Reach::Selector {
            let is_telling = |&id: &usize| {
                id == self.witness.subject || !document.is_page(id) && document.compound(id, &[]) != "div"
            };
            let mut compounds: Vec<_> = document
                .lineage(self.witness.subject)
                .filter(is_telling)
                .map(|id| document.compound(id, &situation.toggles))
                .collect();
            compounds.reverse();
            return compounds.join(" ") + pseudo;
        }
        let added = situation
            .toggles
            .iter()
            .skip(self.witness.toggles.len())
            .filter(|toggle| toggle.element == self.witness.subject && pseudo.is_empty());
        let states =
            added.filter(|toggle| matches!(toggle.switch, Switch::State(_))).map(|toggle| toggle.switch.describe());
        [selector_text(&self.claim.selector.selector)].into_iter().chain(states).collect()
    }

    pub(super) fn details(&self, situation: &Situation) -> Details {
        let (document, media) = (&self.witness.document, situation.media);
        let mut names = String::new();
        self.claim.block.condition.iter().for_each(|condition| {
            condition.visit(&mut |part| {
                if let Query::Container(name, _) = part {
                    names = format!(
                        "{names} {}",
                        cssparser::ToCss::to_css_string(&crate::syntax::Name::from(name.as_str()))
                    );
                }
            });
        });
        let name = if names.trim().is_empty() { "none" } else { names.trim() };
        let container = (media.container != 0)
            .then(|| format!("container: {name} / inline-size; box-sizing: content-box; width: {}px", media.container));
        let html = to_html(document, &situation.toggles, self.witness.text, container.as_deref());
        let witness = WitnessPage { html, pseudo: self.guessed.sketch.pseudo.map(Pseudo::name), media };
        Details { witness: Some(witness), ..Details::of(situation, document) }
    }
}
