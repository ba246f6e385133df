//! Judges stylesheets alone: decides which witnesses to try for each selector.

use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::assumptions::Basis;
use super::exempt::witness_is_disabled;
use super::fuller::FullerRules;
use super::naming::{Classes, Naming};
use super::revealers::Revealers;
use super::seeds::{Guessed, Seed, seeds};
use super::style_options;
use super::surfaces::Surfaces;
use super::trial::{Checker, First, Trial};
use crate::Rule;
use crate::cascade::{Media, Scene, Situation, StyleOptions, Styler, Traits};
use crate::lint::recorder::Recorder;
use crate::lint::verdict::{Judge, Judged, Reason, Verdict};
use crate::page::{Document, Sketch, Witness, selector_text};
use crate::syntax::Name;

/// How many alternatives of an `:is()` get a witness each.
const MOST_VARIANTS: usize = 32;
/// Seeds in one batch share their styles. Smaller batches would repeat work, and larger ones hold more memory.
const BATCH: std::ops::RangeInclusive<usize> = 64..=512;

pub(crate) fn check(recorder: &mut Recorder<'_>, unit: u64) {
    let (settings, loaded, options) = (recorder.settings, recorder.loaded, recorder.options);
    let naming = Naming::new(&loaded.cascade);
    let (seeds, revealers) = (seeds(&loaded.cascade, &naming), Revealers::new(&loaded.cascade, &naming));
    // Comparing themes pays only over many seeds, and a fix must see every spelling that it is about to edit.
    let skips_repeated_themes = seeds.len() > *BATCH.start() && !options.trace;
    let new_styler = || Styler::new(&loaded.cascade, StyleOptions { skips_repeated_themes, ..style_options(settings) });
    let fuller = FullerRules::new(&seeds);
    let mut first_styler = new_styler();
    let surfaces = Surfaces::new(&mut first_styler, &seeds, settings.page_background);
    let size = seeds.len().div_ceil(rayon::current_num_threads() * 4).clamp(*BATCH.start(), *BATCH.end());
    let is_refused = AtomicBool::new(false);
    let batch = |mut styler, first: usize, seeds: &[Seed<'_>]| {
        let (recorder, judge) = (Recorder::new(settings, loaded, options), Judge::new(settings));
        let mut checker = Checker {
            recorder,
            judge,
            naming: &naming,
            revealers: &revealers,
            fuller: &fuller,
            surfaces: &surfaces,
            site: 0,
        };
        // After a refusal the result is an error whatever else is found, and it should come quickly.
        for (offset, seed) in seeds.iter().enumerate().take_while(|_| !is_refused.load(Ordering::Relaxed)) {
            checker.site = FxBuildHasher.hash_one((unit, first + offset));
            checker.seed(&mut styler, seed);
            if !checker.recorder.findings.others.is_empty() {
                is_refused.store(true, Ordering::Relaxed);
            }
        }
        checker.recorder.report_values(&styler);
        checker.recorder.findings
    };
    if seeds.len() <= size {
        return recorder.findings.append(batch(first_styler, 0, &seeds));
    }
    let batches: Vec<_> =
        seeds.par_chunks(size).enumerate().map(|(at, seeds)| batch(new_styler(), at * size, seeds)).collect();
    batches.into_iter().for_each(|findings| recorder.findings.append(findings));
}

impl<'a> Checker<'a, '_> {
    fn seed(&mut self, styler: &mut Styler<'a>, seed: &Seed<'_>) {
        let selector = || selector_text(&seed.selector.selector);
        let condition = seed.block.condition.as_deref();
        let Some(media) = condition.map_or(Some(Media::default()), |condition| condition.satisfy(Media::default()))
        else {
            let mut is_unknown = false;
            condition.inspect(|condition| condition.visit(&mut |part| is_unknown |= part.is_beyond_us()));
            if is_unknown && seed.paints {
                self.recorder.skip(Rule::Contrast, &seed.block.rule, &selector, Reason::Condition);
            }
            return;
        };
        let (theme, mut variant, mut variants, mut has_witness) = (seed.selector.theme(), 0, 1, false);
        while variant < variants.min(MOST_VARIANTS) {
            let sketch = Sketch::new(&seed.selector.selector, &theme, variant);
            variants = variants.max(sketch.variants);
            has_witness |= self.variant(styler, seed, &Guessed::plain(sketch, variant), media).is_some();
            variant += 1;
        }
        // In `:root, :host` the first selector stands for both.
        let is_covered = seed.selector.is_for_page() && seed.block.rule.selectors.len() > 1;
        if !has_witness && seed.paints && !is_covered {
            self.recorder.skip(Rule::Contrast, &seed.block.rule, &selector, Reason::NoWitness);
        }
    }

    /// `None` if the selector has no witness.
    fn variant(&mut self, styler: &mut Styler<'a>, seed: &Seed<'_>, plain: &Guessed, media: Media) -> Option<()> {
        let witness = seed.witness(plain)?;
        let (document, settings) = (&witness.document, self.recorder.settings);
        let is_exempt = |document: &Document| !settings.include_disabled && witness_is_disabled(document);
        if !document[witness.text].can_show_text()
            || plain.sketch.pseudo.is_some_and(|pseudo| !document[witness.subject].can_have(pseudo))
            || is_exempt(document)
        {
            return Some(());
        }
        let alone = Trial::new(seed, plain, &witness, media);
        if self.with_guesses(styler, alone) || !seed.paints {
            return Some(());
        }
        for (class, revealer) in self.revealers.of(document, witness.subject) {
            let revealed = plain.revealed_by(class, revealer);
            if let Some(witness) = seed.witness(&revealed).filter(|witness| !is_exempt(&witness.document))
                && self.with_guesses(styler, Trial::new(seed, &revealed, &witness, media))
            {
                break;
            }
        }
        Some(())
    }

    /// Judges a witness alone and in its likely company. Returns false if it is hidden.
    fn with_guesses(&mut self, styler: &mut Styler<'a>, alone: Trial<'_>) -> bool {
        let family = alone.seed.paints.then(|| self.family(styler, &alone)).flatten();
        let in_family = family.as_ref().map(|(guessed, witness)| Trial::new(alone.seed, guessed, witness, alone.media));
        let (trial, first) = match in_family.map(|trial| (trial, self.run(styler, trial))) {
            Some((trial, First::Text(first))) => {
                let is_overridden = !alone.seed.has_part_in(styler, &first);
                self.run(styler, Trial { only_proven: true, is_overridden, ..alone });
                (trial, First::Text(first))
            }
            Some((_, First::NoText)) => return true,
            Some((_, First::Hidden)) | None => (alone, self.run(styler, alone)),
        };
        match first {
            First::Text(first) => {
                self.extend(styler, trial, &first);
                !first.traits_above.contains(Traits::CONCEALED)
            }
            First::Hidden => false,
            First::NoText => true,
        }
    }

    /// The witness among the classes that its names imply, inside the elements that set the variables it lacks.
    fn family(&mut self, styler: &mut Styler<'a>, alone: &Trial<'_>) -> Option<(Guessed, Witness)> {
        let grown = |guessed: Guessed| alone.seed.witness(&guessed).map(|witness| (guessed, witness));
        let mut family = alone.guessed.with_family(self.naming).and_then(grown);
        while self.naming.has_owners() && !alone.witness.document.is_page(alone.witness.text) {
            let (guessed, witness) =
                family.as_ref().map_or((alone.guessed, alone.witness), |(guessed, witness)| (guessed, witness));
            let situation = Situation { media: alone.media, toggles: witness.toggles.clone() };
            let style =
                Scene::new(styler, &witness.document, &[]).style(witness.text, guessed.sketch.pseudo, &situation);
            let Verdict::Undecided(Reason::Variable(name), _) = &self.judge.judge(styler, style).verdict else { break };
            // A variable that only modifiers set is covered by the witnesses of those modifiers.
            let is_modifier =
                |class: &Name| self.naming.modified_by(class).is_some_and(|base| guessed.sketch.has_class(&base));
            let is_container =
                |classes: &&Classes| !classes.iter().any(|class| guessed.sketch.has_class(class) || is_modifier(class));
            let Some(classes) = self.naming.owner_of(name).filter(is_container) else { break };
            let mut wrapped = guessed.clone();
            wrapped.wrap(classes);
            let Some(next) = grown(wrapped) else { break };
            family = Some(next);
        }
        family
    }

    /// Tries what else is likely to go with a witness: modifiers on its ancestors, links and code in it, other surfaces under it.
    fn extend(&mut self, styler: &mut Styler<'a>, trial: Trial<'_>, first: &Rc<Judged>) {
        let Trial { seed, guessed, witness, media, .. } = trial;
        if !seed.paints {
            return;
        }
        let mut further = self.with_modifiers(styler, trial, first);
        let basis = Basis { witness, pseudo: guessed.sketch.pseudo, judged: first };
        let is_own = |value: Option<_>| value.is_some_and(|id| std::ptr::eq(styler.values[id].rule, &*seed.block.rule));
        let sets_resting_surface = seed.is_at_rest() && is_own(first.stack.surface.and_then(|surface| surface.value));
        if sets_resting_surface
            && basis.is_plain_surface(styler)
            && !self.naming.is_palette_step(guessed.sketch.classes())
        {
            let tags = self.naming.colored_tags.iter().filter(|&&tag| tag == "a" || basis.is_container());
            further.extend(tags.map(|tag| guessed.with_child(tag)));
        }
        if seed.is_at_rest()
            && is_own(first.text.value)
            && basis.is_loose_text()
            && !self.naming.is_palette_step(guessed.sketch.classes())
        {
            // What already fails on the page needs no list of further places where it fails.
            let count = if matches!(first.verdict, Verdict::Fail { .. }) && !self.surfaces.page_is_frame {
                1
            } else {
                usize::MAX
            };
            further.extend(self.surfaces.common.iter().take(count).map(|surface| guessed.on_surface(surface)));
        }
        // The browser's grey placeholder stays when a field gets a background.
        if sets_resting_surface && witness.document[witness.text].is_field() {
            further.push(guessed.with_placeholder());
        }
        for guessed in &further {
            if let Some(witness) = seed.witness(guessed) {
                self.run(styler, Trial::new(seed, guessed, &witness, media));
            }
        }
    }

    fn with_modifiers(
        &self,
        styler: &Styler<'_>,
        Trial { guessed, witness, .. }: Trial<'_>,
        first: &Judged,
    ) -> Vec<Guessed> {
        let (document, mut found) = (&witness.document, Vec::new());
        let names = || first.trail.iter().filter_map(|&id| styler.values[id].declared.name.as_ref());
        for ancestor in document.lineage(witness.subject).skip(1).map(|id| &document[id]) {
            let [base] = ancestor.classes.as_slice() else { continue };
            for (modifier, rule) in self
                .naming
                .modifiers_of(base)
                .iter()
                .filter(|(_, rule)| rule.writes & styler[first.style].paint_reads != 0)
            {
                if names().any(|name| rule.variable(name).is_some()) && !guessed.sketch.has_class(modifier) {
                    let mut modified = guessed.clone();
                    modified.add_beside(base, modifier);
                    found.push(modified);
                }
            }
        }
        found
    }
}
