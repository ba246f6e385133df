//! Judges one witness in each situation that matters to it.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::assumptions::{Basis, Presence};
use super::exempt::is_ignored;
use super::fuller::FullerRules;
use super::layout::{is_covered, painted_pseudos};
use super::naming::Naming;
use super::revealers::Revealers;
use super::seeds::{Guessed, Reach, Seed};
use super::surfaces::Surfaces;
use super::vocabulary::{is_surface_utility, names_a_shade, names_resting_surface};
use super::{compound, next, on_declared_backdrop, own_doubt, pseudo_name};
use crate::cascade::{Longhands, Media, Query, Scene, Situation, StyleId, Styler};
use crate::diagnostic::{Details, WitnessPage};
use crate::lint::explore::{Next, Target, explore};
use crate::lint::recorder::{Recorder, Sighting};
use crate::lint::verdict::{Judge, Judged, Reason, Verdict};
use crate::page::{Pseudo, Switch, Witness, selector_text, to_html};
use crate::{Pair, Rule};

/// Below this, nobody would have put a link on the surface without noticing.
const PLAUSIBLE: f64 = 3.0;

pub(super) struct Checker<'a, 'n> {
    pub recorder: Recorder<'a>,
    pub judge: Judge<'a>,
    pub naming: &'n Naming<'a>,
    pub revealers: &'n Revealers<'a>,
    pub fuller: &'n FullerRules<'a>,
    pub surfaces: &'n Surfaces<'a>,
    /// Tells the current seed from every other.
    pub site: u64,
}

/// One witness of one seed.
#[derive(Clone, Copy)]
pub(super) struct Trial<'t> {
    pub seed: &'t Seed<'t>,
    pub guessed: &'t Guessed,
    pub witness: &'t Witness,
    pub media: Media,
    /// Report only what the stylesheet proves, as a better-informed witness reports the rest.
    pub only_proven: bool,
    /// Whether the rule loses to others once the element has the classes that its names imply.
    pub is_overridden: bool,
    /// Whether a pseudo-element lies between the text and its surface, in the current situation.
    pub is_covered: bool,
}

/// What a witness shows in the situation that its selector asks for.
pub(super) enum First {
    Text(Rc<Judged>),
    Hidden,
    NoText,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn run(&mut self, styler: &mut Styler<'a>, trial: Trial<'_>) -> First {
        let Trial { seed, guessed, witness, media, .. } = trial;
        let start = Situation { media, toggles: witness.toggles.clone() };
        let target = Target {
            element: witness.text,
            pseudo: guessed.sketch.pseudo,
            start,
            within: seed.block.condition.as_deref(),
        };
        let mut first = First::Hidden;
        let mut scene = Scene::new(styler, &witness.document, &[]);
        let pseudos =
            if guessed.sketch.pseudo.is_none() { painted_pseudos(&mut scene, witness.text) } else { Vec::new() };
        let explored = explore(&mut scene, target, |scene, situation, style, steps| {
            let trial = Trial { is_covered: is_covered(scene, &pseudos, style, situation), ..trial };
            let onward = self.visit(scene.styler, trial, situation, style, steps, &mut first);
            // A guess on top of a theme or a state would be one too many.
            onward.filter(|_| matches!(guessed.reach, Reach::Selector | Reach::Family))
        });
        if let Err(limit) = explored {
            self.recorder.refuse(&seed.block.rule.source, (seed.block.rule.prelude, limit));
        }
        first
    }

    fn visit(
        &mut self,
        styler: &Styler<'_>,
        trial: Trial<'_>,
        situation: &Situation,
        style: StyleId,
        steps: usize,
        first: &mut First,
    ) -> Option<Next> {
        let Trial { seed, guessed, witness, .. } = trial;
        let (rule, pseudo, document) = (&*seed.block.rule, guessed.sketch.pseudo, &witness.document);
        let mut judged = self.judge.judge(styler, style);
        let presence = Basis { witness, pseudo, judged: &judged }.presence(styler, self.naming);
        let onward = Some(next(styler, &judged, matches!(presence, Presence::Hidden)));
        match (&presence, steps) {
            (Presence::Hidden, _) => return onward,
            (Presence::NoText | Presence::Graphic, 0) => *first = First::NoText,
            (_, 0) => *first = First::Text(judged.clone()),
            _ => {}
        }
        // Where the rule has no part, the witnesses of the rules that do will report the pair.
        let has_part = if seed.paints { seed.has_part_in(styler, &judged) } else { judged.text.depth > 1 };
        if matches!(presence, Presence::NoText) || !has_part {
            return onward.filter(|_| steps == 0 && seed.paints && !has_part);
        }
        if matches!(presence, Presence::Graphic) && (steps > 0 || !matches!(judged.verdict, Verdict::Fail { .. })) {
            return None;
        }
        let own_text =
            judged.text.value.filter(|_| judged.text.depth > 1).map(|id| styler.values[id].declared.written.value);
        let (depth, mut is_covered) = (document.lineage(witness.subject).count() as u16 - 1, trial.is_covered);
        if let Some(declared) = on_declared_backdrop(
            &self.recorder,
            &self.judge,
            styler,
            &judged,
            depth,
            [rule.prelude].into_iter().chain(own_text),
        ) {
            if matches!(guessed.reach, Reach::Child | Reach::Surface) {
                return None;
            }
            (judged, is_covered) = (declared, false);
        }

        let basis = Basis { witness, pseudo, judged: &judged };
        let mut verdict = match judged.verdict {
            Verdict::Pass(pair) | Verdict::Fail { pair, .. } if is_covered => {
                Verdict::Undecided(Reason::Overlap, Some(pair))
            }
            _ => judged.verdict.clone(),
        };
        let needs_page = basis.shows_page() && !(matches!(verdict, Verdict::Fail { .. }) && basis.fails_on_any_page());
        let is_assumed = needs_page || basis.inherits_page_text() || guessed.reach != Reach::Selector;
        if (trial.only_proven || !seed.paints && !seed.is_for_all_links())
            && (is_assumed || matches!(verdict, Verdict::Undecided(..)))
        {
            return None;
        }
        if let Verdict::Fail { pair, .. } = verdict {
            let was_fine = matches!(first, First::Text(first) if matches!(first.verdict, Verdict::Pass(_)))
                && situation.theme(document).is_some();
            let reason = self.second_thought(styler, trial, &basis, pair, was_fine);
            if reason.is_some() && guessed.reach == Reach::Surface {
                return None;
            }
            let reason = match presence {
                Presence::Graphic => Some(Reason::Graphic),
                Presence::InHiddenAncestor => reason.or(Some(Reason::HiddenAncestor)),
                _ => reason,
            };
            verdict = reason.map_or(verdict, |reason| Verdict::Undecided(reason, Some(pair)));
        }
        if is_ignored(self.recorder.settings, document, witness.text, &situation.toggles, pseudo) {
            return onward;
        }

        let failure = if let Verdict::Fail { pair, .. } = verdict { Some(pair) } else { None };
        let is_overridden =
            trial.is_overridden || failure.is_some() && !is_assumed && self.fuller.override_colors_of(seed);
        let is_lost =
            failure.is_some_and(|pair| *situation == Situation::default() && basis.is_lost_on_a_variant(pair));
        let doubts = [
            needs_page.then_some("it lies on the page background"),
            basis.inherits_page_text().then_some("it inherits the page's text color"),
            is_overridden.then_some("it is used without the classes that its names imply"),
            (is_lost && !is_assumed).then_some("the variant keeps this background"),
            (failure.is_some() && basis.floats_over_its_surface(styler))
                .then_some("it is not positioned over something else"),
            own_doubt(&verdict),
        ];
        let sighting = Sighting {
            rule: Rule::Contrast,
            is_guessed: guessed.reach != Reach::Selector,
            assumptions: &doubts,
            verdict,
            required: judged.required,
            text: judged.text,
            stack: &judged.stack,
            scheme: styler[style].scheme,
            trail: &judged.trail,
            seed: Some(rule),
            element: None,
            // Of two witnesses of one situation, the one whose selector names it comes first.
            distance: 2 * (situation.toggles.len() + usize::from(situation.media != Media::default()) + guessed.count)
                + steps.min(1),
            site: FxBuildHasher.hash_one((self.site, guessed.id, situation.fingerprint())),
            may_change: [
                !basis.inherits_page_text() && guessed.reach != Reach::Child,
                !basis.shows_page() && matches!(guessed.reach, Reach::Selector | Reach::Family),
            ],
        };
        self.recorder.record(&styler.values, sighting, &|| trial.selector(situation), &|| trial.details(situation));
        onward
    }

    /// Why a failure that rests on assumptions is better left undecided.
    /// Text that `was_fine` until the theme changed was forgotten there, not meant for elsewhere.
    fn second_thought(
        &self,
        styler: &Styler<'_>,
        trial: Trial<'_>,
        basis: &Basis<'_>,
        pair: Pair,
        was_fine: bool,
    ) -> Option<Reason> {
        let (rule, judged, reach) = (&trial.seed.block.rule, basis.judged, trial.guessed.reach);
        let classes = &trial.witness.document[trial.witness.subject].classes;
        let sets_no_text_color = !rule.sets.meets(Longhands::TEXT_COLOR);
        let has_unused_surface = || {
            let is_used =
                |name: &str| judged.trail.iter().any(|&id| styler.values[id].declared.name.as_deref() == Some(name));
            rule.variables
                .iter()
                .filter_map(|declared| declared.name.as_deref())
                .any(|name| names_resting_surface(name) && !is_used(name))
        };
        let is_utility = || {
            sets_no_text_color
                && (basis.inherits_page_text()
                    || judged.text.value.is_none_or(|id| !styler.values[id].rule.sets.meets(Longhands::SURFACE)))
                && classes.iter().any(|class| is_surface_utility(class))
        };
        match () {
            () if basis.is_page() => None,
            () if reach == Reach::Child => {
                let document = &trial.witness.document;
                let (child, holder) = (&document[trial.witness.subject], document[trial.witness.subject].parent?);
                let is_named = document[holder].classes.iter().any(|class| self.naming.holds_tag(class, &child.name));
                (pair.ratio < PLAUSIBLE && !is_named).then_some(Reason::OtherText)
            }
            () if is_utility() => Some(Reason::OtherText),
            // A modifier of a container: the text is in its parts, which have witnesses of their own.
            () if basis.inherits_page_text() && !rule.sets.meets(Longhands::PAINT) => Some(Reason::OtherText),
            () if basis.shows_page() && self.naming.is_palette_step(classes) => Some(Reason::Palette),
            () if basis.shows_page()
                && (self.surfaces.page_is_frame || has_unused_surface())
                && !basis.fails_on_any_page() =>
            {
                Some(Reason::OtherSurface)
            }
            () if was_fine && !classes.iter().any(|class| names_a_shade(class)) => None,
            () => basis.mismatch(styler, pair, reach != Reach::Selector),
        }
    }
}

impl<'t> Trial<'t> {
    pub(super) fn new(seed: &'t Seed<'t>, guessed: &'t Guessed, witness: &'t Witness, media: Media) -> Self {
        Self { seed, guessed, witness, media, only_proven: false, is_overridden: false, is_covered: false }
    }

    fn selector(&self, situation: &Situation) -> String {
        let (document, pseudo) = (&self.witness.document, pseudo_name(self.guessed.sketch.pseudo));
        if self.guessed.reach != Reach::Selector {
            let is_telling = |&id: &usize| {
                id == self.witness.subject || !document.is_page(id) && compound(document, id, &[]) != "div"
            };
            let mut compounds: Vec<_> = document
                .lineage(self.witness.subject)
                .filter(is_telling)
                .map(|id| compound(document, id, &situation.toggles))
                .collect();
            compounds.reverse();
            return compounds.join(" ") + pseudo;
        }
        let added = situation.toggles[self.witness.toggles.len()..]
            .iter()
            .filter(|toggle| toggle.element == self.witness.subject && pseudo.is_empty());
        let states =
            added.filter(|toggle| matches!(toggle.switch, Switch::State(_))).map(|toggle| toggle.switch.describe());
        [selector_text(&self.seed.selector.selector)].into_iter().chain(states).collect()
    }

    fn details(&self, situation: &Situation) -> Details {
        let (document, media) = (&self.witness.document, situation.media);
        let mut names = String::new();
        self.seed.block.condition.iter().for_each(|condition| {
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
        Details {
            theme: situation.theme(document),
            state: situation.state(document),
            witness: Some(witness),
            ..Details::default()
        }
    }
}
