//! Judges every element with text on an HTML page.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::exempt::{disabled_on_page, is_ignored};
use super::layout::{Layout, may_be_off_screen};
use super::{compound, next, on_declared_backdrop, own_doubt, pseudo_name, style_options};
use crate::cascade::{
    Longhand, Longhands, Scene, Situation, StyleId, StyleOptions, Styler, Traits, attribute_span, element_rules,
};
use crate::diagnostic::Details;
use crate::lint::explore::{Next, Target, explore};
use crate::lint::recorder::{Recorder, Sighting};
use crate::lint::verdict::{Judge, Reason, Verdict};
use crate::page::{Document, ElementId, Pseudo};
use crate::source::Source;
use crate::syntax::has_template_syntax;
use crate::{Place, Rule};

struct Page<'r, 'a> {
    recorder: &'r mut Recorder<'a>,
    judge: Judge<'a>,
    layout: Layout,
    source: &'r Arc<Source>,
    /// The elements whose classes or styles a template decides, and all inside them.
    templated: Vec<bool>,
    /// Whether it is a piece of a template, or links stylesheets that a template names.
    is_partial: bool,
    unit: u64,
}

fn shows_own_text(document: &Document, id: ElementId) -> bool {
    let element = &document[id];
    let is_drop_down =
        |select: &crate::page::Element| select.is("select") && !select.has("multiple") && !select.has("size");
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
    found.extend(element.attribute("placeholder").is_some_and(crate::page::has_words).then_some(Pseudo::Placeholder));
    found.push(Pseudo::FileButton);
    found.retain(|&pseudo| element.can_have(pseudo));
    found
}

pub(crate) fn check(recorder: &mut Recorder<'_>, source: &Arc<Source>, document: &Document, unit: u64) {
    let (settings, loaded) = (recorder.settings, recorder.loaded);
    let own_blocks = element_rules(source, document);
    let mut styler = Styler::new(&loaded.cascade, StyleOptions { sees_everything: true, ..style_options(settings) });
    let mut scene = Scene::new(&mut styler, document, &own_blocks);
    let disabled = disabled_on_page(document);

    let has_template = has_template_syntax(source.text());
    let is_templated = |id: ElementId, attribute: &str| {
        has_template
            && attribute_span(source, &document[id], attribute)
                .is_some_and(|span| has_template_syntax(source.slice(span)))
    };
    let (mut templated, mut is_text_free) = (Vec::new(), Vec::new());
    for (id, element) in document.elements.iter().enumerate() {
        let is_bound = element
            .attributes
            .iter()
            .any(|(name, _)| name.contains(['{', '<', '[']) || name.ends_with(":class") || name.ends_with(":style"));
        templated.push(
            element.parent.is_some_and(|parent| templated[parent])
                || is_bound
                || is_templated(id, "class")
                || is_templated(id, "style"),
        );
        is_text_free.push(
            element.parent.is_some_and(|parent| is_text_free[parent])
                || !element.can_show_text() && !element.is("picture"),
        );
    }
    let links_by_template = (0..document.elements.len()).any(|id| document[id].is("link") && is_templated(id, "href"));
    let is_partial =
        links_by_template || has_template && document.body.is_none_or(|body| document[body].start_tag.is_none());

    let mut page =
        Page { recorder, judge: Judge::new(settings), layout: Layout::default(), source, templated, is_partial, unit };
    for id in
        (0..document.elements.len()).filter(|&id| !is_text_free[id] && (settings.include_disabled || !disabled[id]))
    {
        let has_text = shows_own_text(document, id);
        for pseudo in has_text
            .then_some(None)
            .into_iter()
            .chain(pseudos_with_text(&mut scene, id, has_text).into_iter().map(Some))
        {
            let target = Target { element: id, pseudo, start: Situation::default(), within: None };
            let explored = explore(&mut scene, target, |scene, situation, style, steps| {
                page.visit(scene, (id, pseudo), situation, style, steps)
            });
            if let Err(limit) = explored {
                return page.recorder.refuse(source, (document[id].start_tag.unwrap_or(source.span(0..0)), limit));
            }
        }
    }
    recorder.report_values(&styler);
}

impl Page<'_, '_> {
    fn visit(
        &mut self,
        scene: &mut Scene<'_, '_>,
        (id, pseudo): (ElementId, Option<Pseudo>),
        situation: &Situation,
        style: StyleId,
        steps: usize,
    ) -> Option<Next> {
        let (document, traits) = (scene.document, scene.styler[style].traits);
        if matches!(pseudo, Some(Pseudo::Before | Pseudo::After)) && !traits.contains(Traits::GENERATES_WORDS) {
            return Some(Next { identity: 0, sets: Longhands::of(&[Longhand::Content]), reads: 0 });
        }
        let mut judged = self.judge.judge(scene.styler, style);
        let is_hidden = judged.is_hidden(traits);
        let is_off_screen = may_be_off_screen(scene.styler, style);
        let is_in_sight = !is_hidden && !is_off_screen;
        // The same colors are a new pair once they come onto the screen.
        let identity = judged.identity ^ u64::from(is_off_screen);
        let onward = Some(Next { identity, ..next(scene.styler, &judged, !is_in_sight) });
        let mut verdict = match judged.verdict {
            Verdict::Fail { pair, .. } if is_hidden && steps == 0 && is_in_closed_element(document, id) => {
                Verdict::Undecided(Reason::Closed, Some(pair))
            }
            _ if is_hidden => return onward,
            Verdict::Fail { pair, .. } if is_off_screen => Verdict::Undecided(Reason::OffScreen, Some(pair)),
            _ => judged.verdict.clone(),
        };
        if is_ignored(self.recorder.settings, document, id, &situation.toggles, pseudo) {
            return onward;
        }
        let overlaps = is_in_sight && self.layout.may_overlap(scene, id, style);
        if overlaps || is_in_sight && judged.stack.unknown.is_some() {
            let spans = judged.trail.iter().map(|&value| scene.styler.values[value].declared.written.value);
            let depth = if overlaps { judged.text.depth } else { 0 };
            match (on_declared_backdrop(self.recorder, &self.judge, scene.styler, &judged, depth, spans), &verdict) {
                (Some(declared), _) => (verdict, judged) = (declared.verdict.clone(), declared),
                (None, Verdict::Pass(pair) | Verdict::Fail { pair, .. }) if overlaps => {
                    verdict = Verdict::Undecided(Reason::Overlap, Some(*pair))
                }
                (None, _) => {}
            }
        }
        if let (Verdict::Pass(pair) | Verdict::Fail { pair, .. }, true) = (&verdict, self.templated[id]) {
            verdict = Verdict::Undecided(Reason::Template, Some(*pair));
        }
        let assumption = own_doubt(&verdict).or(match () {
            () if self.is_partial => Some("the template that holds this markup adds no styles"),
            () if situation.needs_script() => Some("a script switches the page to this theme or state"),
            () if situation.media.container != 0 => Some("the container can be this wide"),
            () if !situation.toggles.is_empty() => Some("the user brings about this state"),
            () if pseudo == Some(Pseudo::Placeholder) => Some("the field is left empty"),
            () if pseudo == Some(Pseudo::Selection) => Some("the user selects the text"),
            () => None,
        });
        let start_tag = document.lineage(id).find_map(|at| document[at].start_tag).unwrap_or(self.source.span(0..0));
        let sighting = Sighting {
            rule: Rule::Contrast,
            verdict,
            required: judged.required,
            text: judged.text,
            stack: &judged.stack,
            scheme: scene.styler[style].scheme,
            trail: &judged.trail,
            is_guessed: false,
            assumptions: &[assumption],
            seed: None,
            element: Some(Place::new(self.source, start_tag)),
            distance: steps,
            site: FxBuildHasher.hash_one((self.unit, id, pseudo, situation.fingerprint())),
            may_change: [true, judged.stack.surface.is_some_and(|surface| surface.depth > 1 || judged.text.depth <= 1)],
        };
        let selector = || {
            let is_named = |at: &ElementId| !document[*at].classes.is_empty() || document[*at].id.is_some();
            let anchor = document.lineage(id).find(is_named).filter(|&anchor| anchor != id);
            let compounds: Vec<_> =
                anchor.into_iter().chain([id]).map(|at| compound(document, at, &situation.toggles)).collect();
            compounds.join(" ") + pseudo_name(pseudo)
        };
        let describe =
            || Details { theme: situation.theme(document), state: situation.state(document), ..Details::default() };
        self.recorder.record(&scene.styler.values, sighting, &selector, &describe);
        onward
    }
}
