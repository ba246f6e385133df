//! The one walk: a piece of text in a tree, through each situation that can change it.

use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::controls::is_toggle;
use super::exemptions::is_ignored;
use super::marks::Marks;
use super::markup_evidence::{MarkupEvidence, WitnessVerdict};
use super::measurement::Measurement;
use super::situations::{Next, Target, explore};
use crate::cascade::{Ink, Scene, Situation, StyleId, StyleRule, Styler, ValueId, Values};
use crate::color::Color;
use crate::diagnostic::{Aspect, Details, Doubt, Exemption, Verdict};
use crate::load::Loaded;
use crate::paint::{OwnBackground, Stack, Underlays, place_of};
use crate::settings::Settings;
use crate::source::{Limit, Place, Source, Span};
use crate::tree::{Document, ElementId, Pseudo, States, Switch};

/// One piece of text in one situation.
#[derive(Clone, Copy)]
pub(crate) struct Moment<'m> {
    pub aspect: Aspect,
    pub element: ElementId,
    pub pseudo: Option<Pseudo>,
    pub situation: &'m Situation,
    pub style: StyleId,
    /// How many triggers were pulled to get here from the start.
    pub steps: usize,
}

/// Whether there is text to judge, and where to go from here.
pub(crate) struct Sight {
    pub exemption: Option<Exemption>,
    pub next: Option<Next>,
}

/// What lies behind text, beside its ancestors' backgrounds.
#[derive(Default)]
pub(crate) struct Behind {
    /// The depth of the box from which on something else may, which only layout could tell.
    pub overlap: Option<u16>,
    /// The boxes that may, if they are all known.
    pub covers: Vec<StyleId>,
    /// The backdrop that a comment declares, and the depth below which it stands for all.
    pub declared: Option<(Color, u16)>,
}

/// What a judgment is about.
pub(crate) struct Subject<'s> {
    /// The rule that a witness was built for, or the element of a page.
    pub rule: Option<&'s StyleRule>,
    pub element: Option<Place>,
    /// The tag of the component that was handed the text, if that is not the element.
    pub written_in: Option<Place>,
    /// Whether the tree leaves open what lies around the text.
    pub is_guessed: bool,
    /// How far the situation is from a page at rest.
    pub distance: usize,
    /// Tells the text from any other in a run, and stays the same across edits of colors.
    pub id: u64,
    /// Whether a fix may change the text color, and the background.
    pub may_change: [bool; 2],
}

/// All that one kind of tree brings to the walk: what it knows of its text, and what it assumes.
pub(crate) trait Tree {
    /// The boxes beside its ancestors that are known to be painted where the text is.
    fn underlays(&mut self, _scene: &mut Scene<'_, '_>, _at: Moment<'_>) -> Underlays {
        Underlays::new()
    }

    fn sight(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>, measured: &Rc<Measurement>) -> Sight;

    fn behind(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>, measured: &Measurement) -> Behind;

    /// The verdict with this tree's doubts and assumptions. Text that is judged elsewhere is followed no further.
    fn weigh(&self, styler: &Styler<'_>, at: Moment<'_>, measured: &Measurement, verdict: Verdict) -> Verdict;

    fn subject(&self, at: Moment<'_>, measured: &Measurement) -> Subject<'_>;

    fn selector(&self, at: Moment<'_>) -> String;

    fn details(&self, at: Moment<'_>) -> Details;

    /// Where the markup gives a class to the element with the text, or else to the nearest one around it.
    fn class_place(&self, _at: Moment<'_>, _class: &str) -> Option<Place> {
        None
    }
}

/// A verdict on one pair in one situation, with what it was drawn from.
pub(crate) struct Judgment<'j> {
    pub aspect: Aspect,
    pub verdict: Verdict,
    pub required: f64,
    pub text: Ink,
    pub stack: &'j Stack,
    pub style: StyleId,
    pub trail: &'j [ValueId],
    /// For an overlap, all the boxes that may lie behind the text, if they are known.
    pub covers: &'j [StyleId],
    pub subject: Subject<'j>,
    pub document: &'j Document,
    pub situation: &'j Situation,
    /// These two are called only for what is shown.
    pub selector: &'j dyn Fn() -> String,
    pub details: &'j dyn Fn() -> Details,
    pub class_place: &'j dyn Fn(&str) -> Option<Place>,
    /// The element that has the text.
    pub element: ElementId,
}

impl Judgment<'_> {
    /// Where a value is written. For one of Tailwind's utilities, that is its class in the markup.
    pub(crate) fn place_of(&self, values: &Values<'_>, id: ValueId) -> Place {
        values[id].rule.utility().and_then(self.class_place).unwrap_or_else(|| place_of(values, id))
    }
}

/// Receives what the judge yields.
pub(crate) trait Verdicts {
    fn take(&mut self, styler: &Styler<'_>, judgment: Judgment<'_>);

    /// A rule or an element that could not be judged at all.
    fn skip(&mut self, place: Place, selector: &dyn Fn() -> String, doubt: Doubt);

    fn refuse(&mut self, source: &Arc<Source>, refusal: (Span, Limit));
}

/// It measures each style once, so it serves only one styler.
pub(crate) struct Judge<'a> {
    pub settings: &'a Settings,
    pub loaded: &'a Loaded,
    evidence: &'a MarkupEvidence,
    measured: FxHashMap<(StyleId, Underlays), Rc<Measurement>>,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(settings: &'a Settings, loaded: &'a Loaded, evidence: &'a MarkupEvidence) -> Self {
        Self { settings, loaded, evidence, measured: FxHashMap::default() }
    }

    pub(crate) fn measure(&mut self, styler: &Styler<'_>, style: StyleId) -> Rc<Measurement> {
        self.measure_on(styler, style, Underlays::new())
    }

    fn measure_on(&mut self, styler: &Styler<'_>, style: StyleId, underlays: Underlays) -> Rc<Measurement> {
        let settings = self.settings;
        let measure = |(_, underlays): &(StyleId, Underlays)| {
            let stack = Stack::of(styler, style, settings.page_background, underlays, OwnBackground::Behind);
            Rc::new(Measurement::of_text(styler, style, stack, settings))
        };
        self.measured.entry((style, underlays)).or_insert_with_key(measure).clone()
    }

    fn measure_aspect(&mut self, scene: &mut Scene<'_, '_>, tree: &mut dyn Tree, at: Moment<'_>) -> Rc<Measurement> {
        let (element, canvas) = (&scene.document[at.element], self.settings.page_background);
        Rc::new(match at.aspect {
            Aspect::Text => {
                let underlays = tree.underlays(scene, at);
                return self.measure_on(scene.styler, at.style, underlays);
            }
            Aspect::Boundary => Marks { styler: scene.styler, id: at.style, canvas }
                .boundary(is_toggle(element), element.is_control() && !element.is("button")),
            Aspect::FocusIndicator => {
                let mut unfocused = at.situation.clone();
                unfocused.toggles.retain(|toggle| toggle.switch != Switch::State(States::FOCUS_VISIBLE));
                let at_rest = scene.style(at.element, None, &unfocused);
                Marks { styler: scene.styler, id: at.style, canvas }.focus_indicator(at_rest)
            }
            Aspect::Icon => Marks { styler: scene.styler, id: at.style, canvas }.icon(),
        })
    }

    /// # Errors
    /// If the text has too many situations.
    pub(crate) fn walk(
        &mut self,
        scene: &mut Scene<'_, '_>,
        tree: &mut dyn Tree,
        target: Target<'_>,
        verdicts: &mut dyn Verdicts,
    ) -> Result<(), Limit> {
        let Target { aspect, element, pseudo, .. } = target;
        explore(scene, target, |scene, situation, style, steps| {
            let at = Moment { aspect, element, pseudo, situation, style, steps };
            // A control is found before it is used, and the pointer needs no focus indicator.
            let passing =
                if at.aspect == Aspect::Boundary { States::FOCUS_WITHIN | States::HOVER } else { States::HOVER };
            if matches!(at.aspect, Aspect::Boundary | Aspect::FocusIndicator) && situation.has_any(passing) {
                return None;
            }
            let mut measured = self.measure_aspect(scene, tree, at);
            let Sight { exemption, mut next } = tree.sight(scene, at, &measured);
            let behind = if exemption.is_none() { tree.behind(scene, at, &measured) } else { Behind::default() };
            let mut verdict =
                exemption.map_or_else(|| self.verdict(scene.styler, tree, at, &behind, &mut measured), Verdict::Exempt);
            if exemption.is_none() && matches!(verdict, Verdict::Exempt(Exemption::JudgedElsewhere)) {
                next = None;
            } else if exemption.is_none() && is_ignored(self.settings, scene.document, at) {
                verdict = Verdict::Exempt(Exemption::Ignored);
            }
            let mut subject = tree.subject(at, &measured);
            if at.aspect != Aspect::Text {
                (subject.id, subject.may_change) = (FxBuildHasher.hash_one((subject.id, at.aspect)), [true, false]);
            }
            if let Some(rule) = subject.rule {
                let surface = measured.stack.surface;
                let witness =
                    WitnessVerdict { verdict, rule, is_guessed: subject.is_guessed, text: measured.text, surface };
                verdict = self.evidence.correct(witness, &scene.styler.values, self.loaded);
            }
            let judgment = Judgment {
                aspect: at.aspect,
                verdict,
                required: measured.required,
                text: measured.text,
                stack: &measured.stack,
                style,
                trail: &measured.trail,
                covers: &behind.covers,
                subject,
                document: scene.document,
                situation,
                selector: &|| tree.selector(at),
                details: &|| tree.details(at),
                element,
                class_place: &|class| tree.class_place(at, class),
            };
            verdicts.take(scene.styler, judgment);
            next
        })
    }

    fn verdict(
        &self,
        styler: &Styler<'_>,
        tree: &dyn Tree,
        at: Moment<'_>,
        behind: &Behind,
        measured: &mut Rc<Measurement>,
    ) -> Verdict {
        let Behind { overlap, declared, .. } = *behind;
        if let Some((backdrop, depth)) = declared {
            let stack = measured.stack.on_backdrop(depth, backdrop);
            *measured = Rc::new(Measurement::new(
                styler,
                at.style,
                measured.text,
                stack,
                (at.aspect == Aspect::Text).then(|| self.settings.level.ratios()),
            ));
        }
        let verdict = measured.verdict.clone();
        let verdict = overlap.filter(|_| declared.is_none()).map_or(verdict, |depth| measured.over_anything(depth));
        tree.weigh(styler, at, measured, verdict)
    }
}
