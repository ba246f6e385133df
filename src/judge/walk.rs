//! The one walk: a piece of text in a tree, through each situation that can change it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::controls::browser_drawing;
use super::exemptions::is_ignored;
use super::judgment::{Judgment, MayChange, Verdicts};
use super::links::measure_link;
use super::marks::{ForcedStyles, Marks};
use super::markup_evidence::{MarkupEvidence, WitnessVerdict};
use super::measurement::{Measurement, PairKey};
use super::requirement::Standard;
use super::situations::{Next, Target, explore};
use super::tree::{Backdrop, Inspection, JudgedTree, Visit};
use super::vanished_text::is_meant_to_be_read;
use crate::cascade::{Scene, Situation, StyleId, Styler};
use crate::diagnostic::{Aspect, Assumption, Exemption, Verdict};
use crate::load::{ClassUsage, Loaded};
use crate::paint::{OwnBackground, Stack, Underlays};
use crate::settings::{Level, Settings};
use crate::source::Limit;
use crate::tree::{States, Switch};

/// Judges the texts of any number of trees. It remembers measurements by their styles' ids, so it serves one styler.
pub(crate) struct Judge<'a> {
    pub settings: &'a Settings,
    pub loaded: &'a Loaded,
    pub evidence: &'a MarkupEvidence,
    class_usage: ClassUsage<'a>,
    measured_texts: FxHashMap<TextKey, Rc<Measurement>>,
}

/// All that the measurement of a text depends on.
#[derive(PartialEq, Eq, Hash)]
struct TextKey {
    style: StyleId,
    underlays: Underlays,
    level: Level,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(
        settings: &'a Settings,
        loaded: &'a Loaded,
        evidence: &'a MarkupEvidence,
        class_usage: ClassUsage<'a>,
    ) -> Self {
        Self { settings, loaded, evidence, class_usage, measured_texts: FxHashMap::default() }
    }

    /// Gives `verdicts` a judgment of the target in each situation that can change its colors.
    ///
    /// # Errors
    /// If the target has too many situations.
    pub(crate) fn walk(
        &mut self,
        scene: &mut Scene<'_, '_>,
        tree: &mut dyn JudgedTree,
        target: Target<'_>,
        verdicts: &mut dyn Verdicts,
    ) -> Result<(), Limit> {
        let Target { aspect, element, pseudo, .. } = target;
        explore(scene, target, |scene, situation, style, changes| {
            self.judge(scene, tree, Visit { aspect, element, pseudo, situation, style, changes }, verdicts)
        })
    }

    /// Judges one situation, and returns which others to try from it.
    fn judge(
        &mut self,
        scene: &mut Scene<'_, '_>,
        tree: &mut dyn JudgedTree,
        visit: Visit<'_>,
        verdicts: &mut dyn Verdicts,
    ) -> Option<Next<Option<PairKey>>> {
        if is_mark_needless(visit) || self.settings.ignores_theme_of(visit.situation) {
            return None;
        }
        let mut measured = self.measure_visit(scene, tree, visit);
        let Inspection { exemption, mut next } = tree.inspect(scene, visit, &measured);
        let mut backdrop = Backdrop::default();
        let mut verdict;
        if let Some(exemption) = exemption {
            verdict = Verdict::Exempt(exemption);
        } else {
            if !matches!(visit.aspect, Aspect::Link | Aspect::ForcedFocus) {
                backdrop = tree.backdrop(scene, visit, &measured);
            }
            verdict = self.verdict_on(&backdrop, scene.styler, visit, &mut measured);
            if let Verdict::Fail { assumptions, .. } = &mut verdict
                && assumptions.as_slice() == [Assumption::NotHiddenOnPurpose]
                && is_meant_to_be_read(scene, visit, self.settings.page_background)
            {
                assumptions.clear();
            }
            verdict = tree.qualify(scene.styler, visit, &measured, verdict);
            if matches!(verdict, Verdict::Exempt(Exemption::JudgedElsewhere)) {
                next = None;
            } else if is_ignored(self.settings, scene.document, (visit.element, visit.pseudo), &visit.situation.toggles)
            {
                verdict = Verdict::Exempt(Exemption::Ignored);
            }
        }

        let mut subject = tree.subject(visit, &measured);
        if visit.aspect != Aspect::Text {
            // What surrounds a control is not recolored for the sake of its border or icon.
            subject.may_change = MayChange::TEXT_ONLY;
        }
        if let Some(rule) = subject.rule {
            let witness = WitnessVerdict {
                verdict,
                rule,
                document: scene.document,
                is_guessed: subject.is_guessed,
                text: measured.text,
                surface: measured.stack.surface,
            };
            verdict = self.evidence.correct(witness, &scene.styler.values, self.loaded, self.class_usage);
        }
        let judgment = Judgment {
            aspect: visit.aspect,
            verdict: verdict.clone(),
            required: measured.required,
            text: measured.text,
            stack: &measured.stack,
            style: visit.style,
            trail: &measured.trail,
            covers: &backdrop.covers,
            subject,
            document: scene.document,
            element: visit.element,
            situation: visit.situation,
            selector: &|| tree.selector(visit),
            details: &|| tree.details(scene.styler, visit, &measured, &verdict),
            class_place: &|class| tree.class_place(visit, class),
        };
        verdicts.take(scene.styler, judgment);
        next
    }

    /// Measures text in a style on its ancestors' backgrounds, without judging it.
    pub(crate) fn measure(&mut self, styler: &Styler<'_>, style: StyleId) -> Rc<Measurement> {
        self.measure_text(styler, TextKey { style, underlays: Underlays::new(), level: self.settings.level })
    }

    fn measure_text(&mut self, styler: &Styler<'_>, key: TextKey) -> Rc<Measurement> {
        let canvas = self.settings.page_background;
        let measure = |TextKey { style, underlays, level }: &TextKey| {
            let stack = Stack::of(styler, *style, canvas, underlays, OwnBackground::Behind);
            Rc::new(Measurement::new(styler, *style, styler[*style].text(), stack, Standard::Text(*level)))
        };
        Rc::clone(self.measured_texts.entry(key).or_insert_with_key(measure))
    }

    fn measure_visit(
        &mut self,
        scene: &mut Scene<'_, '_>,
        tree: &mut dyn JudgedTree,
        visit: Visit<'_>,
    ) -> Rc<Measurement> {
        let canvas = self.settings.page_background;
        match visit.aspect {
            Aspect::Text => {
                let underlays = tree.underlays(scene, visit);
                let level = self.settings.level_in(visit.situation);
                self.measure_text(scene.styler, TextKey { style: visit.style, underlays, level })
            }
            Aspect::Boundary => {
                let drawing = browser_drawing(&scene.document[visit.element]);
                Rc::new(Marks::new(scene.styler, visit.style, canvas).boundary(drawing))
            }
            Aspect::FocusIndicator => {
                let unfocused = scene.style(visit.element, None, &without_focus(visit.situation));
                Rc::new(Marks::new(scene.styler, visit.style, canvas).focus_indicator(unfocused))
            }
            Aspect::ForcedFocus => {
                let unfocused = scene.style(visit.element, None, &without_focus(visit.situation));
                let mut forced = visit.situation.clone();
                forced.media.forces_colors = true;
                let forced = ForcedStyles {
                    focused: scene.style(visit.element, None, &forced),
                    unfocused: scene.style(visit.element, None, &without_focus(&forced)),
                };
                Rc::new(Marks::new(scene.styler, visit.style, canvas).forced_focus(unfocused, forced))
            }
            Aspect::Link => Rc::new(measure_link(scene, visit, canvas)),
            Aspect::Icon => Rc::new(Marks::new(scene.styler, visit.style, canvas).icon()),
        }
    }

    /// The verdict, given what else lies behind the text. On a declared backdrop, `measured` is replaced as well.
    fn verdict_on(
        &self,
        backdrop: &Backdrop,
        styler: &Styler<'_>,
        visit: Visit<'_>,
        measured: &mut Rc<Measurement>,
    ) -> Verdict {
        if let Some(declared) = backdrop.declared {
            let stack = measured.stack.on_backdrop(declared.depth, declared.color);
            let level = self.settings.level_in(visit.situation);
            let standard = if visit.aspect == Aspect::Text { Standard::Text(level) } else { Standard::NonText };
            *measured = Rc::new(Measurement::new(styler, visit.style, measured.text, stack, standard));
            return measured.verdict.clone();
        }
        match backdrop.overlap {
            Some(depth) => measured.verdict_over_anything(depth),
            None => measured.verdict.clone(),
        }
    }
}

fn without_focus(situation: &Situation) -> Situation {
    let mut unfocused = situation.clone();
    unfocused.toggles.retain(|toggle| toggle.switch != Switch::State(States::FOCUS_VISIBLE));
    unfocused
}

/// Whether a control's mark has no job in this situation. A boundary helps to find a control before it is used, and a
/// user who points at a control needs no focus indicator. A link has to stand out before it is used.
fn is_mark_needless(visit: Visit<'_>) -> bool {
    match visit.aspect {
        Aspect::Boundary => visit.situation.has_any(States::FOCUS_WITHIN | States::HOVER),
        Aspect::FocusIndicator => visit.situation.has_any(States::HOVER),
        Aspect::Link => visit.situation.toggles.iter().any(|toggle| toggle.switch.is_state()),
        Aspect::ForcedFocus => !visit.is_start(),
        Aspect::Text | Aspect::Icon => false,
    }
}
