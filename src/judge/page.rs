//! Judges every element with text on an HTML page.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::assumptions::TextOnPage;
use super::controls;
use super::exemptions::disabled_on_page;
use super::holes::Holes;
use super::measurement::{LEAST_RATIO, Measurement};
use super::situations::{Next, Target};
use super::texts::{holds_unjudged_text, is_in_closed_element, text_free, texts};
use super::walk::{Behind, Judge, Moment, Sight, Subject, Tree, Verdicts};
use crate::cascade::{Longhand, Longhands, Scene, Styler, Traits};
use crate::diagnostic::{Aspect, Details, Doubt, Exemption, Verdict};
use crate::load::{Loaded, Page};
use crate::paint::{
    Overlaps, Underlays, column_underlays, generated_underlays, is_covered, may_be_off_screen, painted_pseudos,
    place_of,
};
use crate::source::Place;
use crate::tree::{BODY_DEPTH, Document, ElementId, Pseudo};

struct PageTree<'p> {
    document: &'p Document,
    loaded: &'p Loaded,
    overlaps: Overlaps,
    page: &'p Page,
    holes: Holes,
    unit: u64,
    has_columns: bool,
    /// The generated boxes that could paint where the text is, and whether it is known which do.
    pseudos: Vec<(ElementId, Pseudo)>,
    knows_generated: bool,
}

/// Judges its text, or else what its controls show without text. `unit` tells this page from any other.
pub(crate) fn judge_page(
    judge: &mut Judge<'_>,
    scene: &mut Scene<'_, '_>,
    page: &Page,
    unit: u64,
    of_text: bool,
    verdicts: &mut dyn Verdicts,
) {
    let (settings, loaded, document, source) = (judge.settings, judge.loaded, scene.document, &page.file.source);
    let disabled = disabled_on_page(document);

    let (is_text_free, holes) = (text_free(document), Holes::new(document, &loaded.cascade));
    let (overlaps, pseudos) = Default::default();
    let has_columns = document.elements.iter().any(|element| element.is("colgroup"));
    let mut tree =
        PageTree { document, loaded, overlaps, page, holes, unit, has_columns, pseudos, knows_generated: false };
    for id in (0..document.elements.len()).filter(|&id| settings.include_disabled || !disabled[id]) {
        let all = match of_text {
            true if is_text_free[id] => {
                let is_outermost = document[id].parent.is_some_and(|parent| !is_text_free[parent]);
                if let Some(tag) = document[id].start_tag
                    && is_outermost
                    && holds_unjudged_text(document, id)
                {
                    verdicts.skip(Place::new(source, tag), &|| document.compound(id, &[]), Doubt::Embedded);
                }
                continue;
            }
            true => texts(scene, id).into_iter().map(|pseudo| Target::at_rest(id, pseudo)).collect(),
            false => controls::targets(scene, id),
        };
        for target in all {
            let beside = if of_text && target.pseudo.is_none() { painted_pseudos(scene, id) } else { Vec::new() };
            tree.pseudos.clone_from(&beside);
            if let Err(limit) = judge.walk(scene, &mut tree, Target { beside: &beside, ..target }, verdicts) {
                return verdicts.refuse(source, (document[id].start_tag.unwrap_or(source.span(0..0)), limit));
            }
        }
    }
}

fn is_outlying(styler: &Styler<'_>, at: Moment<'_>, measured: &Measurement) -> bool {
    measured.traits_above.contains(Traits::OUTLYING) && may_be_off_screen(styler, at.style)
}

impl PageTree<'_> {
    /// Why text that is not plainly on the screen may yet be seen.
    fn out_of_sight(&self, styler: &Styler<'_>, at: Moment<'_>, measured: &Measurement) -> Option<Doubt> {
        if measured.is_hidden(styler[at.style].traits) {
            return Some(Doubt::Closed);
        }
        is_outlying(styler, at, measured).then_some(Doubt::OffScreen)
    }
}

impl Tree for PageTree<'_> {
    fn underlays(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>) -> Underlays {
        let generated = generated_underlays(scene, &self.pseudos, at.style, at.situation);
        self.knows_generated = generated.is_some() && at.pseudo.is_none();
        if !self.has_columns {
            return generated.unwrap_or_default();
        }
        column_underlays(scene, at.element, at.situation).into_iter().chain(generated.into_iter().flatten()).collect()
    }

    fn sight(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>, measured: &Rc<Measurement>) -> Sight {
        let traits = scene.styler[at.style].traits;
        if at.aspect == Aspect::Text && !scene.styler[at.style].pseudo_has_words() {
            let next = Next { identity: 0, sets: Longhands::of(&[Longhand::Content]), reads: 0 };
            return Sight { exemption: Some(Exemption::NoText), next: Some(next) };
        }
        let (is_hidden, is_off_screen) = (measured.is_hidden(traits), is_outlying(scene.styler, at, measured));
        // The same colors are a new pair once they come onto the screen.
        let identity = measured.identity ^ u64::from(is_off_screen);
        let fails_once_open =
            || at.steps == 0 && measured.verdict.failure().is_some() && is_in_closed_element(self.document, at.element);
        let mut next = Next { identity, ..measured.next(scene.styler, is_hidden || is_off_screen) };
        if is_hidden || !self.pseudos.is_empty() {
            next.sets = next.sets | Longhands::EXTENT | Longhands::PRESENCE;
        }
        Sight { exemption: (is_hidden && !fails_once_open()).then_some(Exemption::Hidden), next: Some(next) }
    }

    fn behind(&mut self, scene: &mut Scene<'_, '_>, at: Moment<'_>, measured: &Measurement) -> Behind {
        if self.out_of_sight(scene.styler, at, measured).is_some() {
            return Behind::default();
        }
        let is_covered = !self.knows_generated && is_covered(scene, &self.pseudos, at.style, at.situation);
        let overlap = is_covered
            .then_some(u16::MAX)
            .or_else(|| self.overlaps.depth_of_overlap(scene, at.element, at.style, !self.knows_generated));
        let may_overlap = overlap.is_some();
        let places = measured.trail.iter().map(|&value| place_of(&scene.styler.values, value));
        let backdrop =
            (may_overlap || measured.stack.unknown.is_some()).then(|| self.loaded.backdrop(places)).flatten();
        let covers =
            if may_overlap { self.overlaps.covers(scene, at.element, at.style, at.situation) } else { Vec::new() };
        Behind { overlap, covers, declared: backdrop.zip(Some(if may_overlap { measured.text.depth } else { 0 })) }
    }

    fn weigh(&self, styler: &Styler<'_>, at: Moment<'_>, measured: &Measurement, verdict: Verdict) -> Verdict {
        let is_scaled = |id: ElementId| {
            self.document[id].is_foreign && ["viewBox", "transform"].iter().any(|name| self.document[id].has(name))
        };
        let may_be_large = at.aspect == Aspect::Text
            && verdict.failure().is_some_and(|pair| pair.ratio >= LEAST_RATIO)
            && self.document.lineage(at.element).any(is_scaled);
        let mut doubt = self.out_of_sight(styler, at, measured);
        if doubt.is_none() && may_be_large {
            doubt = Some(Doubt::FontSize);
        }
        let verdict = verdict.failure_doubted(doubt);
        if self.holes.could_change(at.element, measured) {
            return verdict.doubted(Doubt::Template);
        }
        TextOnPage { page: self.page, loaded: self.loaded, styler, at, measured }.qualify(verdict)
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
        let span = self.document.lineage(at.element).find_map(|id| self.document[id].class_span(class))?;
        Some(Place::new(&self.page.file.source, span))
    }
}
