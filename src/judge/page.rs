//! Judges every element of a page, whether that was read from HTML or rendered from a template or a component.

use std::cell::Cell;
use std::mem::take;
use std::rc::Rc;

use super::assumptions::TextOnPage;
use super::controls::{control_targets, focused, takes_focus};
use super::judgment::{MayChange, RunningSubject, Subject, SubjectKey, Verdicts};
use super::link_runs::LinkRuns;
use super::measurement::{Measurement, Visibility};
use super::naming::{conditions_that_matter, selector_on_page};
use super::repeats::Repeats;
use super::requirement::LEAST_RATIO;
use super::running::{as_captured, is_on_screen, needs_pixels, verdict_of_pixels};
use super::situations::{Next, Target};
use super::status::{Status, Statuses};
use super::texts::{holds_unjudged_text, is_in_closed_element, may_be_scaled, text_targets};
use super::tree::{Backdrop, DeclaredBackdrop, Inspection, JudgedTree, OVER_ALL_BACKGROUNDS, Visit};
use super::walk::Judge;
use crate::cascade::{Block, Longhand, Longhands, NameFilter, Scene, Situation, Styler, Traits};
use crate::diagnostic::{Aspect, Assumption, Details, Doubt, Exemption, Verdict};
use crate::load::{Loaded, Page, PageKind, Situations};
use crate::paint::{
    GeneratedBox, GeneratedCovers, Overlaps, Underlays, column_underlays, generated_underlays, is_covered,
    may_be_off_screen, painted_generated_boxes, place_of,
};
use crate::settings::Settings;
use crate::source::{Cancellation, Fingerprint, Limit, Place};
use crate::tree::{BODY_DEPTH, Document, ElementId};
use crate::value::Scheme;

/// What is judged on a page.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Judged {
    Text,
    /// What controls show without text.
    Controls,
    /// The focus indicators of controls, with forced colors.
    ForcedFocus,
    Links,
}

/// Judges the pages of one cascade.
pub(crate) struct PageJudge<'j, 'a> {
    pub judge: Judge<'a>,
    pub judged: Judged,
    pub verdicts: &'j mut dyn Verdicts,
    pub cancellation: &'a Cancellation,
    pub earlier_pages: EarlierPages,
}

/// What is remembered from one page of a cascade to the next.
#[derive(Default)]
pub(crate) struct EarlierPages {
    repeats: Repeats,
    statuses: Statuses,
}

/// What is remembered about a page from one element to the next.
#[derive(Default)]
pub(super) struct PageMemory {
    pub statuses: Statuses,
    pub overlaps: Overlaps,
    pub link_runs: LinkRuns,
}

/// A page, with the styles of its elements.
pub(super) struct PageView<'v, 'a> {
    pub page: &'v Page,
    pub scene: Scene<'v, 'a>,
    pub memory: &'v mut PageMemory,
}

impl<'a> PageJudge<'_, 'a> {
    /// `own_blocks` are those from the page's attributes. `page_id` tells this page from any other in the run.
    pub(crate) fn judge_page(
        &mut self,
        styler: &mut Styler<'a>,
        page: &Page,
        own_blocks: &'a [(ElementId, Block)],
        page_id: Fingerprint,
    ) {
        let mut memory = PageMemory { statuses: take(&mut self.earlier_pages.statuses), ..PageMemory::default() };
        memory.statuses.truncate(0);
        memory.statuses.has_columns = false;
        self.earlier_pages.repeats.start_page(page);
        memory.statuses.update(&page.document, styler.cascade);
        let mut view = PageView { page, scene: Scene::new(styler, &page.document, own_blocks), memory: &mut memory };
        if page.running.as_ref().is_some_and(|state| state.has_unread_frames) {
            self.verdicts.skip(Place::at(&page.file.source, 0), &|| "iframe".to_owned(), Doubt::Embedded);
        }
        for id in 0..page.document.elements.len() {
            if page.running.as_ref().is_some_and(|state| !state.elements[id].is_in_scope) {
                continue;
            }
            if self.judge_element(&mut view, id, page_id).is_err() {
                break;
            }
        }
        self.earlier_pages.statuses = memory.statuses;
    }

    /// Whether nothing in an element is judged, other than what [`Self::judge_element`] says of the element itself.
    pub(super) fn is_exempt(&self, status: Status) -> bool {
        (status.is_disabled && !self.judge.settings.include_disabled)
            || (self.judged == Judged::Text && status.is_textless)
    }

    /// Judges one element, and not those in it.
    ///
    /// # Errors
    /// If it has met a limit. That has been reported.
    pub(super) fn judge_element(
        &mut self,
        PageView { page, scene, memory }: &mut PageView<'_, 'a>,
        id: ElementId,
        page_id: Fingerprint,
    ) -> Result<(), Limit> {
        let document = scene.document;
        let element = &document[id];
        let source = &page.file.source;
        if self.is_exempt(memory.statuses[id]) {
            let is_outermost = element.parent.is_some_and(|parent| !self.is_exempt(memory.statuses[parent]));
            if let Some(tag) = element.start_tag
                && is_outermost
                && !memory.statuses[id].is_disabled
                && holds_unjudged_text(document, id)
                && !(page.running.is_some() && element.is("iframe"))
            {
                self.verdicts.skip(Place::new(source, tag), &|| document.compound(id, &[]), Doubt::Embedded);
            }
            return Ok(());
        }
        let targets = match self.judged {
            Judged::Text => text_targets(scene, id),
            Judged::Controls => control_targets(scene, id),
            Judged::ForcedFocus if takes_focus(element) => {
                vec![Target { aspect: Aspect::ForcedFocus, ..focused(id, Situation::default()) }]
            }
            Judged::Links if memory.link_runs.stands_in_text(scene, id) => {
                vec![Target { aspect: Aspect::Link, ..Target::at_rest(id, None) }]
            }
            Judged::ForcedFocus | Judged::Links => Vec::new(),
        };
        let may_repeat = self.judged == Judged::Text && !targets.is_empty() && !memory.statuses.has_columns;
        if may_repeat && self.earlier_pages.repeats.is_repeat(page, scene, &mut memory.overlaps, id) {
            return Ok(());
        }
        for mut target in targets {
            if let Some(state) = &page.running {
                target = as_captured(target, state);
            }
            let is_own_text = self.judged == Judged::Text && target.pseudo.is_none();
            let generated = if is_own_text { painted_generated_boxes(scene, id) } else { Vec::new() };
            let mut tree = PageTree {
                page,
                page_id,
                document,
                loaded: self.judge.loaded,
                settings: self.judge.settings,
                overlaps: &mut memory.overlaps,
                statuses: &memory.statuses,
                generated: &generated,
                generated_are_placed: false,
                overlapping: None,
                rests_on_pixels: Cell::new(false),
            };
            if let Err(limit) =
                self.judge.walk(scene, &mut tree, Target { generated: &generated, ..target }, self.verdicts)
            {
                self.verdicts.refuse(source, (element.start_tag.unwrap_or(source.span(0..0)), limit));
                return Err(limit);
            }
        }
        Ok(())
    }
}

/// A page, as the walk of one text sees it.
struct PageTree<'p> {
    page: &'p Page,
    page_id: Fingerprint,
    document: &'p Document,
    loaded: &'p Loaded,
    settings: &'p Settings,
    overlaps: &'p mut Overlaps,
    statuses: &'p Statuses,
    /// The generated boxes that could paint where the text is.
    generated: &'p [GeneratedBox],
    /// Whether the generated boxes are all placed in the stack of the current visit, so that none is left in doubt.
    generated_are_placed: bool,
    /// The element that may lie behind the text at the current visit.
    overlapping: Option<ElementId>,
    /// Whether only the screen can give the verdict of the current visit.
    rests_on_pixels: Cell<bool>,
}

impl PageTree<'_> {
    /// The depth of the box around the text behind which a positioned box may lie.
    fn overlap(&mut self, scene: &mut Scene<'_, '_>, visit: Visit<'_>) -> Option<u16> {
        if self.generated_are_placed {
            return self.overlaps.depth_of_overlap(scene, visit.element, visit.style, GeneratedCovers::Ignore);
        }
        if is_covered(scene, self.generated, visit.style, visit.situation) {
            return Some(OVER_ALL_BACKGROUNDS);
        }
        self.overlaps.depth_of_overlap(scene, visit.element, visit.style, GeneratedCovers::Count)
    }

    /// On a running page, what the pixels say of a pair that styles alone leave open.
    fn ask_screen(&self, visit: Visit<'_>, measured: &Measurement, verdict: Verdict) -> Verdict {
        let Some(state) = &self.page.running else { return verdict };
        // A frame without a background of its own shows the page around it.
        let shows_outer_page = !state.frame.is_empty() && measured.stack.floor.is_none();
        let verdict = if shows_outer_page { verdict.doubted(Doubt::Overlap) } else { verdict };
        if !is_on_screen(self.document, visit) || !needs_pixels(&verdict) {
            return verdict;
        }
        self.rests_on_pixels.set(true);
        state.pixels_of(visit.element).map_or(verdict, |pixels| verdict_of_pixels(pixels, measured.required))
    }

    /// Whether failing text would pass if it were large, and lies in a drawing that may scale it.
    fn may_pass_when_scaled(&self, visit: Visit<'_>, verdict: &Verdict) -> bool {
        visit.aspect == Aspect::Text
            && verdict.failure().is_some_and(|pair| pair.ratio >= LEAST_RATIO)
            && may_be_scaled(self.document, visit.element)
    }
}

fn is_off_screen(styler: &Styler<'_>, visit: Visit<'_>, measured: &Measurement) -> bool {
    measured.traits_above.contains(Traits::OUTLYING) && may_be_off_screen(styler, visit.style)
}

/// Why text that is judged may not be on the screen. The only hidden text that is judged is in a closed element.
fn doubt_about_visibility(styler: &Styler<'_>, visit: Visit<'_>, measured: &Measurement) -> Option<Doubt> {
    if measured.is_hidden(styler) {
        Some(Doubt::Closed)
    } else if is_off_screen(styler, visit, measured) {
        Some(Doubt::OffScreen)
    } else {
        None
    }
}

impl JudgedTree for PageTree<'_> {
    fn underlays(&mut self, scene: &mut Scene<'_, '_>, visit: Visit<'_>) -> Underlays {
        let generated = generated_underlays(scene, self.generated, visit.style, visit.situation);
        self.generated_are_placed = generated.is_some() && visit.pseudo.is_none();
        let generated = generated.unwrap_or_default();
        if !self.statuses.has_columns {
            return generated;
        }
        let mut underlays = column_underlays(scene, visit.element, visit.situation);
        underlays.extend(generated);
        underlays
    }

    fn inspect(&mut self, scene: &mut Scene<'_, '_>, visit: Visit<'_>, measured: &Rc<Measurement>) -> Inspection {
        self.rests_on_pixels.set(false);
        let styler = &*scene.styler;
        if visit.aspect == Aspect::Text && !styler[visit.style].pseudo_has_words() {
            let next = Next { identity: None, sets: Longhands::of(&[Longhand::Content]), reads: NameFilter::EMPTY };
            return Inspection { exemption: Some(Exemption::NoText), next: Some(next) };
        }
        let is_hidden = measured.is_hidden(styler);
        let visibility = if is_off_screen(styler, visit, measured) {
            Visibility::OffScreen
        } else if is_hidden {
            Visibility::Hidden
        } else {
            Visibility::Visible
        };
        let mut next = measured.next(styler, visibility);
        if is_hidden || !self.generated.is_empty() {
            // A rule that unfolds a box may reveal the text, or stretch a generated box behind it.
            next.sets = next.sets | Longhands::EXTENT | Longhands::PRESENCE;
        }
        let fails_once_open = || {
            visit.is_start()
                && measured.verdict.failure().is_some()
                && is_in_closed_element(self.document, visit.element)
        };
        let exemption = if is_hidden && !fails_once_open() { Some(Exemption::Hidden) } else { None };
        let stops_here = self.page.running.as_ref().is_some_and(|state| state.situations == Situations::AsCaptured);
        Inspection { exemption, next: if stops_here { None } else { Some(next) } }
    }

    fn backdrop(&mut self, scene: &mut Scene<'_, '_>, visit: Visit<'_>, measured: &Measurement) -> Backdrop {
        let mut backdrop = Backdrop::default();
        if doubt_about_visibility(scene.styler, visit, measured).is_some() {
            return backdrop;
        }
        backdrop.overlap = self.overlap(scene, visit);
        self.overlapping = backdrop.overlap.and_then(|depth| self.overlaps.likely_cause(scene, visit.element, depth));
        let may_overlap = backdrop.overlap.is_some();
        // A comment has a say only where the page itself leaves the backdrop open.
        if may_overlap || measured.stack.unknown.is_some() {
            let places = measured.trail.iter().map(|&value| place_of(&scene.styler.values, value));
            let depth = if may_overlap { measured.text.depth } else { 0 };
            backdrop.declared = self.loaded.backdrop(places).map(|color| DeclaredBackdrop { color, depth });
        }
        if may_overlap {
            backdrop.covers = self.overlaps.covers(scene, visit.element, visit.style, visit.situation);
        }
        backdrop
    }

    fn qualify(&self, styler: &Styler<'_>, visit: Visit<'_>, measured: &Measurement, verdict: Verdict) -> Verdict {
        let mut doubt = doubt_about_visibility(styler, visit, measured);
        if doubt.is_none() && self.may_pass_when_scaled(visit, &verdict) {
            doubt = Some(Doubt::FontSize);
        }
        let mut verdict = verdict.failure_doubted(doubt);
        if visit.aspect != Aspect::Link {
            verdict = self.ask_screen(visit, measured, verdict);
        } else if self.page.kind == PageKind::Component {
            verdict = verdict.assuming([Assumption::LinkInText]);
        }
        let text =
            TextOnPage { page: self.page, loaded: self.loaded, settings: self.settings, styler, visit, measured };
        match self.statuses[visit.element].hole_over(measured) {
            Some(depth) => text.qualify_in_hole(verdict, depth),
            None => text.qualify(verdict),
        }
    }

    fn subject(&self, visit: Visit<'_>, measured: &Measurement) -> Subject<'_> {
        let source = &self.page.file.source;
        // An element that the parser implied has no tag of its own.
        let start_tag = self.document.lineage(visit.element).find_map(|id| self.document[id].start_tag);
        // The page's background is changed only for the page's own text color.
        let has_page_text_color = measured.text.depth <= BODY_DEPTH;
        let background =
            measured.stack.surface.is_some_and(|surface| surface.depth > BODY_DEPTH || has_page_text_color);
        let mut subject = Subject {
            running: None,
            rule: None,
            element: Some(Place::new(source, start_tag.unwrap_or(source.span(0..0)))),
            written_in: self.page.notes.get(visit.element).and_then(|note| note.text.clone()),
            is_guessed: false,
            distance: visit.changes,
            key: SubjectKey::OnPage { page: self.page_id, element: visit.element, pseudo: visit.pseudo },
            may_change: MayChange { text: true, background },
        };
        if let Some(state) = &self.page.running {
            let own = &state.elements[visit.element];
            // A slot shows the text of its host.
            let host_text = self.document.host_of(visit.element).map_or("", |host| &state.elements[host].text);
            let text =
                if own.text.is_empty() && self.document[visit.element].is("slot") { host_text } else { &own.text };
            subject.running =
                Some(RunningSubject { url: &state.url, text, rests_on_pixels: self.rests_on_pixels.get() });
            subject.element = own.written_tag.clone().or(subject.element);
            // The dark scheme is further from rest than the light one, and nearer than any change of state or width.
            subject.distance = 2 * visit.changes + usize::from(state.media.scheme() == Scheme::Dark);
        }
        subject
    }

    fn selector(&self, visit: Visit<'_>) -> String {
        selector_on_page(self.page, visit)
    }

    fn details(&self, styler: &Styler<'_>, visit: Visit<'_>, measured: &Measurement, verdict: &Verdict) -> Details {
        let blamed = match verdict {
            Verdict::Undecided(Doubt::Overlap, _) => self.overlapping,
            Verdict::Undecided(Doubt::Template, _) | Verdict::Fail { .. } => {
                let depth = self.statuses[visit.element].hole_over(measured);
                self.document.lineage(visit.element).find(|&id| Some(self.statuses[id].depth) == depth)
            }
            _ => None,
        };
        let start_tag = blamed.and_then(|id| self.document[id].start_tag);
        Details {
            branch: conditions_that_matter(self.page, &styler.values, visit.element, measured),
            cause_of_doubt: start_tag.map(|tag| Place::new(&self.page.file.source, tag)),
            ..Details::of(visit.situation, self.document)
        }
    }

    fn class_place(&self, visit: Visit<'_>, class: &str) -> Option<Place> {
        let span = self.document.lineage(visit.element).find_map(|id| self.document[id].class_span(class))?;
        Some(Place::new(&self.page.file.source, span))
    }
}
