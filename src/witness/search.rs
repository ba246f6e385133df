//! Decides which witnesses to try for each selector.

use std::rc::Rc;

use super::claims::Claim;
use super::evidence::Evidence;
use super::guess::Guess;
use super::naming::Classes;
use super::sketch::{Sketch, Witness};
use super::stylesheet::Stylesheet;
use super::trial::{Shown, Trial, WitnessTree};
use super::vocabulary::says_disabled;
use crate::cascade::{Media, Scene, Situation, Styler, Traits};
use crate::diagnostic::{Doubt, Verdict};
use crate::judge::{Judge, Measurement, Target, Verdicts};
use crate::syntax::Name;
use crate::tree::{Document, selector_text};

/// How many alternatives of an `:is()` get a witness each.
const MOST_IS_ALTERNATIVES: usize = 256;

pub(crate) struct Search<'s, 'a> {
    pub sheet: &'s Stylesheet<'a>,
    pub judge: &'s mut Judge<'a>,
    pub verdicts: &'s mut dyn Verdicts,
    /// Tells the claim from every other.
    pub id: u64,
    /// Also try what would only add to a known failure, as a fix must see it.
    pub is_exhaustive: bool,
}

impl<'a> Search<'_, 'a> {
    /// Judges one claim on each witness that is worth it.
    pub(crate) fn try_claim(&mut self, styler: &mut Styler<'a>, claim: &Claim<'_>) {
        let selector = || selector_text(&claim.selector.selector);
        let condition = claim.block.condition.as_deref();
        let Some(media) = claim.media() else {
            let mut is_unknown = false;
            condition.inspect(|condition| condition.visit(&mut |part| is_unknown |= part.is_beyond_us()));
            if is_unknown && claim.paints {
                self.verdicts.skip(claim.block.rule.place(), &selector, Doubt::Condition);
            }
            return;
        };
        let (theme, mut variant, mut variants, mut has_witness) = (claim.selector.theme(), 0, 1, false);
        while variant < variants.min(MOST_IS_ALTERNATIVES) {
            let mut sketch = Sketch::new(&claim.selector.selector, &theme, variant);
            sketch.compose(&styler.cascade.composed);
            variants = variants.max(sketch.variants);
            has_witness |= self.variant(styler, claim, &Guess::plain(sketch, variant), media).is_some();
            variant += 1;
        }
        if variants > MOST_IS_ALTERNATIVES && claim.paints {
            self.verdicts.skip(claim.block.rule.place(), &selector, Doubt::LongList);
        }
        // In `:root, :host` the first selector stands for both.
        let is_covered = claim.selector.is_for_page() && claim.block.rule.selectors().len() > 1;
        if !has_witness && claim.paints && !is_covered {
            self.verdicts.skip(claim.block.rule.place(), &selector, Doubt::NoWitness);
        }
    }

    fn run(&mut self, styler: &mut Styler<'a>, trial: Trial<'_>) -> Shown {
        let Trial { claim, guessed, witness, media, .. } = trial;
        let (start, within) = (Situation { media, toggles: witness.toggles.clone() }, claim.block.condition.as_deref());
        let target = Target { start, within, ..Target::at_rest(witness.text, guessed.sketch.pseudo) };
        let mut scene = Scene::new(styler, &witness.document, &[]);
        let mut tree = WitnessTree::new(trial, self.sheet, self.judge.loaded, self.id, &mut scene);
        if let Err(limit) = self.judge.walk(&mut scene, &mut tree, target, self.verdicts) {
            self.verdicts.refuse(&claim.block.rule.source, (claim.block.rule.prelude, limit));
        }
        tree.at_start
    }

    /// `None` if the selector has no witness.
    fn variant(&mut self, styler: &mut Styler<'a>, claim: &Claim<'_>, plain: &Guess, media: Media) -> Option<()> {
        let witness = claim.witness(plain)?;
        let document = &witness.document;
        if !document[witness.text].can_show_text()
            || plain.sketch.pseudo.is_some_and(|pseudo| !document[witness.subject].can_have(pseudo))
            || self.is_exempt(document)
        {
            return Some(());
        }
        let alone = Trial::new(claim, plain, &witness, media);
        if self.with_guesses(styler, alone) || !claim.paints {
            return Some(());
        }
        for (guessed, witness) in &self.revealed(alone) {
            if self.with_guesses(styler, Trial::new(claim, guessed, witness, media)) {
                break;
            }
        }
        Some(())
    }

    fn is_exempt(&self, document: &Document) -> bool {
        !self.judge.settings.include_disabled && says_disabled(document)
    }

    /// A hidden witness, in each way that the stylesheet has to bring it into view.
    fn revealed(&self, Trial { claim, guessed, witness, .. }: Trial<'_>) -> Vec<(Guess, Witness)> {
        let all = self
            .sheet
            .revealers
            .of(&witness.document, witness.subject)
            .map(|(class, revealer)| guessed.revealed_by(class, revealer));
        all.filter_map(|guessed| Some((claim.witness(&guessed)?, guessed)))
            .filter(|(witness, _)| !self.is_exempt(&witness.document))
            .map(|(witness, guessed)| (guessed, witness))
            .collect()
    }

    /// Judges a witness alone and in its likely company. Returns false if it is hidden.
    fn with_guesses(&mut self, styler: &mut Styler<'a>, alone: Trial<'_>) -> bool {
        let family = alone.claim.paints.then(|| self.family(styler, &alone)).flatten();
        let in_family =
            family.as_ref().map(|(guessed, witness)| Trial::new(alone.claim, guessed, witness, alone.media));
        let mut shown = in_family.map(|trial| (trial, self.run(styler, trial)));
        let revealed = match shown {
            Some((hidden, Shown::Hidden)) => self.revealed(hidden),
            _ => Vec::new(),
        };
        for (guessed, witness) in &revealed {
            let trial = Trial::new(alone.claim, guessed, witness, alone.media);
            if let text @ Shown::Text(_) = self.run(styler, trial) {
                shown = Some((trial, text));
                break;
            }
        }
        let (trial, first) = match shown {
            Some((trial, Shown::Text(first))) => {
                let is_overridden = !alone.claim.has_part_in(styler, &first);
                self.run(styler, Trial { only_proven: true, is_overridden, ..alone });
                (trial, Shown::Text(first))
            }
            Some((_, Shown::NoText)) => return true,
            Some((_, Shown::Hidden)) | None => (alone, self.run(styler, alone)),
        };
        match first {
            Shown::Text(first) => {
                self.extend(styler, trial, &first);
                !first.traits_above.contains(Traits::CONCEALED)
            }
            Shown::Hidden => false,
            Shown::NoText => true,
        }
    }

    /// The witness among the classes that its names imply, inside the elements that set the variables it lacks.
    fn family(&mut self, styler: &mut Styler<'a>, alone: &Trial<'_>) -> Option<(Guess, Witness)> {
        let grown = |guessed: Guess| alone.claim.witness(&guessed).map(|witness| (guessed, witness));
        let mut family = alone.guessed.with_family(&self.sheet.naming).and_then(grown);
        while self.sheet.naming.has_owners() && !alone.witness.document.is_page(alone.witness.text) {
            let (guessed, witness) =
                family.as_ref().map_or((alone.guessed, alone.witness), |(guessed, witness)| (guessed, witness));
            let situation = Situation { media: alone.media, toggles: witness.toggles.clone() };
            let style =
                Scene::new(styler, &witness.document, &[]).style(witness.text, guessed.sketch.pseudo, &situation);
            let Verdict::Undecided(Doubt::Variable(name), _) = &self.judge.measure(styler, style).verdict else {
                break;
            };
            // A variable that only modifiers set is covered by the witnesses of those modifiers.
            let is_modifier =
                |class: &Name| self.sheet.naming.modified_by(class).is_some_and(|base| guessed.sketch.has_class(&base));
            let is_container =
                |classes: &&Classes| !classes.iter().any(|class| guessed.sketch.has_class(class) || is_modifier(class));
            let Some(classes) = self.sheet.naming.owner_of(name).filter(is_container) else { break };
            let mut wrapped = guessed.clone();
            wrapped.wrap(classes);
            let Some(next) = grown(wrapped) else { break };
            family = Some(next);
        }
        family
    }

    /// Tries what else is likely to go with a witness: modifiers on its ancestors, links and code in it, other surfaces under it.
    fn extend(&mut self, styler: &mut Styler<'a>, trial: Trial<'_>, first: &Rc<Measurement>) {
        let Trial { claim, guessed, witness, media, .. } = trial;
        if !claim.paints {
            return;
        }
        let mut further = self.with_modifiers(styler, trial, first);
        let evidence = Evidence { witness, pseudo: guessed.sketch.pseudo, measured: first };
        let is_own =
            |value: Option<_>| value.is_some_and(|id| std::ptr::eq(styler.values[id].rule, &*claim.block.rule));
        let sets_resting_surface = claim.is_at_rest() && is_own(first.stack.surface.and_then(|surface| surface.value));
        if sets_resting_surface
            && evidence.is_plain_surface(styler)
            && !self.sheet.naming.is_palette_step(guessed.sketch.classes())
        {
            let tags = self.sheet.naming.colored_tags.iter().filter(|&&tag| tag == "a" || evidence.is_container());
            further.extend(tags.map(|tag| guessed.with_child(tag)));
        }
        if claim.is_at_rest()
            && is_own(first.text.value)
            && evidence.is_loose_text()
            && !self.sheet.naming.is_palette_step(guessed.sketch.classes())
        {
            // What already fails on the page needs no list of further places where it fails.
            let count =
                if first.verdict.failure().is_some() && !self.sheet.surfaces.page_is_frame && !self.is_exhaustive {
                    1
                } else {
                    usize::MAX
                };
            further.extend(self.sheet.surfaces.common.iter().take(count).map(|surface| guessed.on_surface(surface)));
        }
        // The browser's grey placeholder stays when a field gets a background.
        if sets_resting_surface && witness.document[witness.text].is_field() {
            further.push(guessed.with_placeholder());
        }
        for guessed in &further {
            if let Some(witness) = claim.witness(guessed) {
                self.run(styler, Trial::new(claim, guessed, &witness, media));
            }
        }
    }

    fn with_modifiers(
        &self,
        styler: &Styler<'_>,
        Trial { guessed, witness, .. }: Trial<'_>,
        first: &Measurement,
    ) -> Vec<Guess> {
        let (document, mut found) = (&witness.document, Vec::new());
        let names = || first.trail.iter().filter_map(|&id| styler.values[id].declared.name.as_ref());
        for ancestor in document.lineage(witness.subject).skip(1).map(|id| &document[id]) {
            let [base] = ancestor.classes.as_slice() else { continue };
            for (modifier, rule) in self
                .sheet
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
