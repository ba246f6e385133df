//! Judges every element with text on an HTML page.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::exemptions::disabled_on_page;
use super::holes::Holes;
use super::measurement::Measurement;
use super::situations::{Next, Target};
use super::walk::{Behind, Judge, Moment, Sight, Subject, Tree, Verdicts};
use crate::cascade::{Ink, Longhand, Longhands, Origin, Scene, Situation, Styler, Traits, attribute_span};
use crate::diagnostic::Details;
use crate::paint::{Overlaps, may_be_off_screen, place_of};
use crate::project::{Loaded, Page};
use crate::source::Place;
use crate::tree::{BODY_DEPTH, Document, ElementId, Pseudo};
use crate::verdict::{Assumption, Doubt, Exemption, SAME_SHADE_RATIO, Verdict};

struct PageTree<'p> {
    document: &'p Document,
    loaded: &'p Loaded,
    overlaps: Overlaps,
    page: &'p Page,
    holes: Holes,
    unit: u64,
}

fn shows_own_text(document: &Document, id: ElementId) -> bool {
    let element = &document[id];
    let is_drop_down =
        |select: &crate::tree::Element| select.is("select") && !select.has("multiple") && !select.has("size");
    match element.name.as_str() {
        "select" => is_drop_down(element) && element.first_child.is_some(),
        "option" | "optgroup" => element.has_words && !document.lineage(id).any(|above| is_drop_down(&document[above])),
        "input" | "textarea" => true,
        _ => element.has_words,
    }
}

fn is_in_closed_element(document: &Document, id: ElementId) -> bool {
    let mut around = document.lineage(id).map(|at| &document[at]);
    around.any(|element| {
        (element.is("details") || element.is("dialog")) && !element.has("open") || element.has("popover")
    })
}

fn pseudos_with_text(scene: &mut Scene<'_, '_>, id: ElementId, has_text: bool) -> Vec<Pseudo> {
    let element = &scene.document[id];
    let mut found = scene.styled_pseudos(id, Longhands::PAINT | Longhands::of(&[Longhand::Content])).into_vec();
    found.retain(|pseudo| match pseudo {
        Pseudo::Before | Pseudo::After => true,
        Pseudo::Selection | Pseudo::FirstLine | Pseudo::FirstLetter => has_text,
        _ => false,
    });
    // The browser's own styles show these two, even if no rule names them.
    found.extend(element.attribute("placeholder").is_some_and(crate::tree::has_words).then_some(Pseudo::Placeholder));
    found.push(Pseudo::FileButton);
    found.retain(|&pseudo| element.can_have(pseudo));
    found
}

/// `unit` tells this page from any other.
pub(crate) fn judge_page(
    judge: &mut Judge<'_>,
    scene: &mut Scene<'_, '_>,
    page: &Page,
    unit: u64,
    verdicts: &mut dyn Verdicts,
) {
    let (settings, loaded, document, source) = (judge.settings, judge.loaded, scene.document, &page.file.source);
    let disabled = disabled_on_page(document);

    let mut is_text_free = Vec::<bool>::with_capacity(document.elements.len());
    for element in &document.elements {
        let is_inherited = element.parent.is_some_and(|parent| is_text_free[parent]);
        is_text_free.push(is_inherited || !element.can_show_text() && !element.is("picture"));
    }
    let holes = Holes::new(document, &loaded.cascade);
    let mut tree = PageTree { document, loaded, overlaps: Overlaps::default(), page, holes, unit };
    let is_judged = |&id: &ElementId| !is_text_free[id] && (settings.include_disabled || !disabled[id]);
    for id in (0..document.elements.len()).filter(is_judged) {
        let has_text = shows_own_text(document, id);
        let pseudos = pseudos_with_text(scene, id, has_text).into_iter().map(Some);
        for pseudo in has_text.then_some(None).into_iter().chain(pseudos) {
            let target = Target { element: id, pseudo, start: Situation::default(), within: None };
            if let Err(limit) = judge.walk(scene, &mut tree, target, verdicts) {
                return verdicts.refuse(source, (document[id].start_tag.unwrap_or(source.span(0..0)), limit));
            }
        }
    }
}

fn origin_of(styler: &Styler<'_>, ink: Option<Ink>) -> Origin {
    ink.and_then(|ink| ink.value).map_or(Origin::Browser, |id| styler.values[id].origin)
}

impl PageTree<'_> {
    /// Why text that is not plainly on the screen may yet be seen.
    fn out_of_sight(&self, styler: &Styler<'_>, at: Moment<'_>, measured: &Measurement) -> Option<Doubt> {
        if measured.is_hidden(styler[at.style].traits) {
            return Some(Doubt::Closed);
        }
        may_be_off_screen(styler, at.style).then_some(Doubt::OffScreen)
    }

    /// Whether a stylesheet that did not load could well change the pair.
    fn may_lack_styles(&self, styler: &Styler<'_>, id: ElementId, measured: &Measurement) -> bool {
        let is_default = |ink: Option<Ink>| origin_of(styler, ink) == Origin::Browser;
        let mut classes = self.document.lineage(id).flat_map(|at| &self.document[at].classes);
        (is_default(Some(measured.text)) || is_default(measured.stack.surface))
            && classes.any(|class| !self.loaded.names_class(class))
    }

    /// Whether a color of the pair comes from around a component whose place is a guess.
    fn rests_on_guess(&self, id: ElementId, measured: &Measurement) -> bool {
        self.page.notes.get(id).is_some_and(|note| measured.settled_depth() < note.guessed_depth)
    }

    /// What it takes for the text to be seen like this.
    fn assumption(&self, styler: &Styler<'_>, at: Moment<'_>, measured: &Measurement) -> Option<Assumption> {
        let Moment { element, situation, pseudo, .. } = at;
        let is_inline = [Some(measured.text), measured.stack.surface]
            .into_iter()
            .all(|ink| origin_of(styler, ink) == Origin::Inline);
        // An app has its scripts, so a theme that it has styles for is one that it shows.
        let is_app_theme =
            !self.page.notes.is_empty() && situation.toggles.iter().all(|toggle| self.document.is_page(toggle.element));
        let needs = [
            (self.page.guesses_sheets && !is_inline, Assumption::ProjectStylesheets),
            (
                self.page.is_fragment && self.page.further_sheets.is_empty() && !is_inline,
                Assumption::TemplateAddsNoStyles,
            ),
            (
                self.page.is_fragment && measured.settled_depth() <= BODY_DEPTH
                    || self.rests_on_guess(element, measured),
                Assumption::Unincluded,
            ),
            (
                self.loaded.lacks_styles && self.may_lack_styles(styler, element, measured),
                Assumption::MissingStylesheet,
            ),
            (situation.needs_script() && !is_app_theme, Assumption::ScriptSwitches),
            (situation.media.container != 0, Assumption::ContainerWidth),
            (!situation.toggles.is_empty() && !is_app_theme, Assumption::UserState),
            (pseudo == Some(Pseudo::Placeholder), Assumption::EmptyField),
            (pseudo == Some(Pseudo::Selection), Assumption::Selection),
        ];
        needs.into_iter().find_map(|(is_needed, assumption)| is_needed.then_some(assumption))
    }
}

impl Tree for PageTree<'_> {
    fn sight(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>, measured: &Rc<Measurement>) -> Sight {
        let traits = scene.styler[at.style].traits;
        if matches!(at.pseudo, Some(Pseudo::Before | Pseudo::After)) && !traits.contains(Traits::GENERATES_WORDS) {
            let next = Next { identity: 0, sets: Longhands::of(&[Longhand::Content]), reads: 0 };
            return Sight { exemption: Some(Exemption::NoText), next: Some(next) };
        }
        let (is_hidden, is_off_screen) = (measured.is_hidden(traits), may_be_off_screen(scene.styler, at.style));
        // The same colors are a new pair once they come onto the screen.
        let identity = measured.identity ^ u64::from(is_off_screen);
        let fails_once_open =
            || at.steps == 0 && measured.verdict.failure().is_some() && is_in_closed_element(self.document, at.element);
        Sight {
            exemption: (is_hidden && !fails_once_open()).then_some(Exemption::Hidden),
            next: Some(Next { identity, ..measured.next(scene.styler, is_hidden || is_off_screen) }),
        }
    }

    fn behind(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>, measured: &Measurement) -> Behind {
        if self.out_of_sight(scene.styler, at, measured).is_some() {
            return Behind::default();
        }
        let may_overlap = self.overlaps.may_overlap(scene, at.element, at.style);
        let places = measured.trail.iter().map(|&value| place_of(&scene.styler.values, value));
        let backdrop =
            (may_overlap || measured.stack.unknown.is_some()).then(|| self.loaded.backdrop(places)).flatten();
        let covers =
            if may_overlap { self.overlaps.covers(scene, at.element, at.style, at.situation) } else { Vec::new() };
        Behind { may_overlap, covers, declared: backdrop.zip(Some(if may_overlap { measured.text.depth } else { 0 })) }
    }

    fn weigh(&self, styler: &Styler<'_>, at: Moment<'_>, measured: &Measurement, verdict: Verdict) -> Verdict {
        match verdict.failure_doubted(self.out_of_sight(styler, at, measured)) {
            verdict if self.holes.could_change(at.element, measured) => verdict.doubted(Doubt::Template),
            verdict
                if self.loaded.lacks_utilities
                    && self.document.lineage(at.element).any(|id| !self.document[id].classes.is_empty()) =>
            {
                verdict.doubted(Doubt::Unstyled)
            }
            Verdict::Fail { pair, .. }
                if pair.ratio < SAME_SHADE_RATIO && self.rests_on_guess(at.element, measured) =>
            {
                let has_own_text = measured.text.depth >= self.page.notes[at.element].guessed_depth;
                Verdict::Undecided(if has_own_text { Doubt::OtherSurface } else { Doubt::OtherText }, Some(pair))
            }
            // In the browser's default colors, anything passes.
            verdict @ Verdict::Pass(_)
                if (self.page.is_fragment && self.page.further_sheets.is_empty()
                    || !self.page.notes.is_empty() && !self.loaded.has_rules())
                    && self.may_lack_styles(styler, at.element, measured) =>
            {
                verdict.doubted(Doubt::Unstyled)
            }
            Verdict::Fail { pair, assumptions } if assumptions.is_empty() => {
                Verdict::Fail { pair, assumptions: self.assumption(styler, at, measured).into_iter().collect() }
            }
            verdict => verdict,
        }
    }

    fn subject(&self, at: Moment<'_>, measured: &Measurement) -> Subject<'_> {
        let start_tag = self.document.lineage(at.element).find_map(|id| self.document[id].start_tag);
        let is_near = |depth: u16| depth > BODY_DEPTH || measured.text.depth <= BODY_DEPTH;
        Subject {
            rule: None,
            written_in: self.page.notes.get(at.element).and_then(|note| note.text.clone()),
            is_guessed: false,
            element: Some(Place::new(&self.page.file.source, start_tag.unwrap_or(self.page.file.source.span(0..0)))),
            distance: at.steps,
            id: FxBuildHasher.hash_one((self.unit, at.element, at.pseudo)),
            may_change: [true, measured.stack.surface.is_some_and(|surface| is_near(surface.depth))],
        }
    }

    fn selector(&self, at: Moment<'_>) -> String {
        let document = self.document;
        let is_named = |id: &ElementId| !document[*id].classes.is_empty() || document[*id].id.is_some();
        let anchor = document.lineage(at.element).find(is_named).filter(|&anchor| anchor != at.element);
        let compounds: Vec<_> =
            anchor.into_iter().chain([at.element]).map(|id| document.compound(id, &at.situation.toggles)).collect();
        compounds.join(" ") + at.pseudo.map_or("", Pseudo::name)
    }

    fn details(&self, at: Moment<'_>) -> Details {
        let notes = self.document.lineage(at.element).filter_map(|id| self.page.notes.get(id));
        let mut branches = Vec::new();
        for branch in notes.flat_map(|note| &note.branches) {
            branches.extend((!branches.contains(&branch.as_str())).then_some(branch.as_str()));
        }
        Details {
            branch: (!branches.is_empty()).then(|| branches.join(", ")),
            ..Details::of(at.situation, self.document)
        }
    }

    fn class_place(&self, at: Moment<'_>, class: &str) -> Option<Place> {
        let (document, source) = (self.document, &self.page.file.source);
        let holder =
            document.lineage(at.element).find(|&id| document[id].classes.iter().any(|own| own.as_str() == class))?;
        let all = attribute_span(source, &document[holder], "class")?;
        let word = source.slice(all).split_ascii_whitespace().rfind(|word| *word == class);
        let start = word.map(|word| word.as_ptr().addr() - source.text().as_ptr().addr());
        Some(Place::new(source, start.map_or(all, |start| source.span(start..start + class.len()))))
    }
}
