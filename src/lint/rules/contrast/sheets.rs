//! Judges stylesheets alone, on a witness page for each selector.

use std::hash::BuildHasher;
use std::rc::Rc;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::assumptions::{Basis, Presence};
use super::exempt::{is_ignored, witness_is_disabled};
use super::naming::Naming;
use super::seeds::{Guessed, Seed, seeds};
use super::{compound, next, on_declared_backdrop, own_doubt, pseudo_name, style_options};
use crate::Rule;
use crate::cascade::{Media, Query, Scene, Situation, StyleId, Styler};
use crate::diagnostic::{Details, WitnessPage};
use crate::lint::explore::{Next, Target, explore};
use crate::lint::recorder::{Recorder, Sighting};
use crate::lint::verdict::{Judge, Judged, Reason, Verdict};
use crate::page::{Matcher, Sketch, Switch, Witness, selector_text, to_html};

/// How many alternatives of an `:is()` get a witness each.
const MOST_VARIANTS: usize = 32;
/// Seeds in one batch share their styles. Smaller batches would repeat work, and larger ones hold more memory.
const BATCH: std::ops::RangeInclusive<usize> = 64..=2048;

pub(crate) fn check(recorder: &mut Recorder<'_>, unit: u64) {
    let (settings, loaded, options) = (recorder.settings, recorder.loaded, recorder.options);
    let naming = Naming::new(&loaded.cascade);
    let seeds = seeds(&loaded.cascade, &naming);
    let size = seeds.len().div_ceil(rayon::current_num_threads() * 4).clamp(*BATCH.start(), *BATCH.end());
    let batch = |(at, seeds): (usize, &[Seed<'_>])| {
        let mut styler = Styler::new(&loaded.cascade, style_options(settings, false));
        let mut checker = Checker {
            recorder: Recorder::new(settings, loaded, options),
            judge: Judge::new(settings),
            naming: &naming,
            site: 0,
        };
        for (offset, seed) in seeds.iter().enumerate() {
            checker.site = FxBuildHasher.hash_one((unit, at * size + offset));
            checker.seed(&mut styler, seed);
        }
        if let Some((file, refusal)) =
            styler.refusal.and_then(|refusal| Some((checker.recorder.file(refusal.0)?, refusal)))
        {
            checker.recorder.refuse(&file.source, refusal);
        }
        checker.recorder.findings
    };
    let batches: Vec<_> = if seeds.len() > size {
        seeds.par_chunks(size).enumerate().map(batch).collect()
    } else {
        vec![batch((0, &seeds))]
    };
    batches.into_iter().for_each(|findings| recorder.findings.append(findings));
}

struct Checker<'a, 'n> {
    recorder: Recorder<'a>,
    judge: Judge<'a>,
    naming: &'n Naming<'a>,
    /// Tells the current seed from every other.
    site: u64,
}

/// One witness of one seed.
struct Trial<'t> {
    seed: &'t Seed<'t>,
    guessed: &'t Guessed,
    witness: &'t Witness,
    /// Report only what the stylesheet proves, as a better-informed witness reports the rest.
    only_proven: bool,
    /// The pair in the situation that the selector asks for.
    first: Option<Rc<Judged>>,
}

impl<'a> Checker<'a, '_> {
    fn seed(&mut self, styler: &mut Styler<'a>, seed: &Seed<'_>) {
        let selector = || selector_text(&seed.selector.selector);
        let condition = seed.block.condition.as_deref();
        let Some(media) = condition.map_or(Some(Media::default()), |condition| condition.satisfy(Media::default()))
        else {
            let mut is_unknown = false;
            condition.inspect(|condition| condition.visit(&mut |part| is_unknown |= *part == Query::Unknown));
            if is_unknown && seed.paints {
                self.recorder.skip(&seed.block.rule, &selector, Reason::Condition);
            }
            return;
        };
        let (theme, mut variant, mut variants, mut has_witness) = (seed.selector.theme(), 0, 1, false);
        while variant < variants.min(MOST_VARIANTS) {
            let sketch = Sketch::new(&seed.selector.selector, &theme, variant);
            variants = variants.max(sketch.variants);
            has_witness |= self.variant(styler, seed, Guessed::plain(sketch), media);
            variant += 1;
        }
        if !has_witness && seed.paints && !seed.selector.is_for_page() {
            self.recorder.skip(&seed.block.rule, &selector, Reason::NoWitness);
        }
    }

    /// Returns whether the selector has a witness.
    fn variant(&mut self, styler: &mut Styler<'a>, seed: &Seed<'_>, plain: Guessed, media: Media) -> bool {
        let Some(witness) = build(seed, &plain) else { return false };
        let (document, settings) = (&witness.document, self.recorder.settings);
        if !document[witness.text].can_show_text()
            || !settings.include_disabled && witness_is_disabled(document, witness.text)
        {
            return true;
        }
        let mut family = plain.clone();
        family.add_family(self.naming);
        let informed = self.settle(styler, seed, &mut family, media).filter(|_| !family.guesses.is_empty());
        let in_family = informed.as_ref().and_then(|witness| self.run(styler, seed, &family, witness, media, false));
        let alone = self.run(styler, seed, &plain, &witness, media, in_family.is_some());
        match (informed.zip(in_family), alone) {
            (Some((witness, first)), _) => self.extend(styler, seed, &family, &witness, &first, media),
            (None, Some(first)) => self.extend(styler, seed, &plain, &witness, &first, media),
            (None, None) => {}
        }
        true
    }

    /// Puts the sketch inside the elements that set the variables it lacks.
    fn settle(
        &mut self,
        styler: &mut Styler<'a>,
        seed: &Seed<'_>,
        guessed: &mut Guessed,
        media: Media,
    ) -> Option<Witness> {
        if guessed.guesses.is_empty() && !self.naming.has_owners() {
            return None;
        }
        loop {
            let witness = build(seed, guessed)?;
            let situation = Situation { media, toggles: witness.toggles.clone() };
            let style =
                Scene::new(styler, &witness.document, &[]).style(witness.text, guessed.sketch.pseudo, &situation);
            let owner = match &self.judge.judge(styler, style).verdict {
                Verdict::Undecided(Reason::Variable(name), _) => self.naming.owner_of(name),
                _ => None,
            };
            // A variable that only modifiers set is covered by the witnesses of those modifiers.
            let is_container = |classes: &&super::naming::Classes| {
                let is_modifier = |class| {
                    self.naming.base_of(class).is_some_and(|(base, _)| guessed.sketch.classes().contains(&base))
                };
                !classes.iter().any(|class| guessed.sketch.has_class(class) || is_modifier(class))
            };
            match owner.filter(is_container).filter(|_| !witness.document.is_page(witness.text)) {
                Some(classes) => guessed.wrap(classes),
                None => return Some(witness),
            }
        }
    }

    /// Tries what else is likely to go with a witness: modifiers on its ancestors, and links and code in it.
    fn extend(
        &mut self,
        styler: &mut Styler<'a>,
        seed: &Seed<'_>,
        guessed: &Guessed,
        witness: &Witness,
        first: &Judged,
        media: Media,
    ) {
        let mut further = Vec::new();
        let document = &witness.document;
        for ancestor in document.lineage(witness.subject).skip(1).map(|id| &document[id]) {
            let [base] = ancestor.classes.as_slice() else { continue };
            for (modifier, rule) in self
                .naming
                .modifiers_of(base)
                .iter()
                .filter(|(_, rule)| rule.writes & styler[first.style].paint_reads != 0)
            {
                let names = first.trail.iter().filter_map(|&id| styler.values[id].declared.name.as_ref());
                if names.into_iter().any(|name| rule.variable(name).is_some()) && !guessed.sketch.has_class(modifier) {
                    let mut modified = guessed.clone();
                    modified.add_beside(base, modifier);
                    further.push(modified);
                }
            }
        }
        let sets_surface = first
            .stack
            .surface
            .and_then(|surface| surface.value)
            .is_some_and(|id| std::ptr::eq(styler.values[id].rule, &*seed.block.rule));
        if sets_surface
            && (Basis { witness, pseudo: guessed.sketch.pseudo, judged: first }).is_container_surface(styler)
        {
            further.extend(self.naming.colored_tags.iter().map(|tag| guessed.with_child(tag)));
        }
        for guessed in &further {
            if let Some(witness) = build(seed, guessed) {
                self.run(styler, seed, guessed, &witness, media, false);
            }
        }
    }

    /// Judges a witness in each situation. Returns its first pair, if that is one with text.
    fn run(
        &mut self,
        styler: &mut Styler<'a>,
        seed: &Seed<'_>,
        guessed: &Guessed,
        witness: &Witness,
        media: Media,
        only_proven: bool,
    ) -> Option<Rc<Judged>> {
        let mut trial = Trial { seed, guessed, witness, only_proven, first: None };
        let start = Situation { media, toggles: witness.toggles.clone() };
        let target = Target {
            element: witness.text,
            pseudo: guessed.sketch.pseudo,
            start,
            within: seed.block.condition.as_deref(),
        };
        let mut scene = Scene::new(styler, &witness.document, &[]);
        let explored = explore(&mut scene, target, |scene, situation, style, steps| {
            self.visit(scene.styler, &mut trial, situation, style, steps)
        });
        if let Err(limit) = explored {
            self.recorder.refuse(&seed.block.rule.source, (seed.block.rule.prelude, limit));
        }
        trial.first
    }

    fn visit(
        &mut self,
        styler: &Styler<'_>,
        trial: &mut Trial<'_>,
        situation: &Situation,
        style: StyleId,
        steps: usize,
    ) -> Option<Next> {
        let Trial { seed, guessed, witness, .. } = *trial;
        let (rule, pseudo, document) = (&*seed.block.rule, guessed.sketch.pseudo, &witness.document);
        let mut judged = self.judge.judge(styler, style);
        let presence = Basis { witness, pseudo, judged: &judged }.presence(styler, self.naming);
        let onward = Some(next(styler, &judged, matches!(presence, Presence::Hidden)));
        match presence {
            Presence::NoText => return None,
            Presence::Hidden => return onward,
            _ if steps == 0 => trial.first = Some(judged.clone()),
            _ => {}
        }
        // Where the rule has no part, the witnesses of the rules that do will report the pair.
        let has_part = if seed.paints {
            judged.trail.iter().any(|&id| std::ptr::eq(styler.values[id].rule, rule))
        } else {
            judged.text.depth > 1
        };
        let is_state = |toggle: &crate::page::Toggle| !document.is_page(toggle.element);
        if !has_part || guessed.has_child && situation.toggles.iter().any(is_state) {
            return onward.filter(|_| steps == 0 && seed.paints);
        }
        let spans = [rule.prelude].into_iter().chain(
            judged.text.value.map(|id| styler.values[id].declared.written.value).filter(|_| judged.text.depth > 1),
        );
        let own_depth = styler.lineage(style).count() - document.lineage(witness.text).count()
            + document.lineage(witness.subject).count();
        let declared = on_declared_backdrop(
            &self.recorder,
            &self.judge,
            styler,
            &judged,
            (own_depth - 1 - usize::from(pseudo.is_some())) as u16,
            spans,
        );
        judged = declared.unwrap_or(judged);

        let basis = Basis { witness, pseudo, judged: &judged };
        let (mut verdict, mut doubts) = (judged.verdict.clone(), guessed.guesses.clone());
        let is_failure = matches!(verdict, Verdict::Fail { .. });
        let needs_page = basis.shows_page() && !(is_failure && basis.fails_on_any_page());
        doubts.extend(needs_page.then(|| "it lies on the page background".to_owned()));
        doubts.extend(basis.inherits_page_text().then(|| "it inherits the page's text color".to_owned()));
        if trial.only_proven && (!doubts.is_empty() || matches!(verdict, Verdict::Undecided(..)))
            || !seed.paints && !doubts.is_empty()
        {
            return None;
        }
        if let Verdict::Fail { pair, .. } = verdict {
            // Text that reads well in one theme and vanishes in another was forgotten there, not meant for elsewhere.
            let was_fine = trial
                .first
                .as_ref()
                .is_some_and(|first| matches!(first.verdict, Verdict::Pass(_)) && situation.theme(document).is_some());
            let is_forgotten = was_fine
                && !guessed.has_child
                && !document[witness.subject].classes.iter().any(|class| names_a_shade(class));
            let has_assumptions = !doubts.is_empty() || basis.shows_page();
            let mismatch =
                basis.mismatch(styler, pair, !guessed.guesses.is_empty()).filter(|_| has_assumptions && !is_forgotten);
            let reason = mismatch.or(matches!(presence, Presence::InHiddenAncestor).then_some(Reason::HiddenAncestor));
            verdict = reason.map_or(verdict, |reason| Verdict::Undecided(reason, Some(pair)));
        }
        doubts.extend(own_doubt(&verdict).map(str::to_owned));
        if is_ignored(self.recorder.settings, document, witness.text, &situation.toggles, pseudo) {
            return onward;
        }

        let sighting = Sighting {
            rule: Rule::Contrast,
            verdict,
            required: judged.required,
            text: judged.text,
            stack: &judged.stack,
            scheme: styler[style].scheme,
            trail: &judged.trail,
            assumption: (!doubts.is_empty()).then(|| doubts.join(" and ")),
            seed: Some(rule),
            element: None,
            distance: situation.toggles.len()
                + usize::from(situation.media != Media::default())
                + guessed.guesses.len(),
            site: FxBuildHasher.hash_one((
                self.site,
                guessed.sketch.variant(),
                &guessed.guesses,
                situation.fingerprint(),
            )),
            may_change: [!basis.inherits_page_text() && !guessed.has_child, !basis.shows_page() && !guessed.has_child],
        };
        self.recorder.record(&styler.values, sighting, &|| trial.selector(situation), &|| trial.details(situation));
        onward
    }
}

/// `.text-dark` is dark on purpose, in every theme.
fn names_a_shade(class: &str) -> bool {
    crate::page::words(class).any(|word| matches!(word, "dark" | "black" | "light" | "white"))
}

/// The witness of a sketch, if HTML can hold it and the selector really matches there.
fn build(seed: &Seed<'_>, guessed: &Guessed) -> Option<Witness> {
    let witness = guessed.sketch.finish()?;
    let subject = if guessed.has_child { witness.document[witness.subject].parent? } else { witness.subject };
    let matches = Matcher::new(&witness.document, &witness.toggles).matches(&seed.selector.selector, subject);
    matches.then_some(witness)
}

impl Trial<'_> {
    fn selector(&self, situation: &Situation) -> String {
        let (document, pseudo) = (&self.witness.document, pseudo_name(self.guessed.sketch.pseudo));
        if !self.guessed.guesses.is_empty() {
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
        let witness = WitnessPage { html, pseudo: self.guessed.sketch.pseudo.map(crate::page::Pseudo::name), media };
        Details {
            theme: situation.theme(document),
            state: situation.state(document),
            witness: Some(witness),
            ..Details::default()
        }
    }
}
