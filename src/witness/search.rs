//! Decides which witnesses to try for each selector. What one witness shows decides which come next.

use super::assemble::Witness;
use super::claims::Claim;
use super::guess::Guess;
use super::sketch::Sketch;
use super::stylesheet::Stylesheet;
use super::text_tree::{Shown, TextTree};
use super::trial::Trial;
use super::vocabulary::says_disabled;
use crate::cascade::{Scene, Styler, Traits, ValueId};
use crate::diagnostic::{Doubt, Verdict};
use crate::judge::{Judge, Measurement, Target, Verdicts};
use crate::source::Fingerprint;
use crate::syntax::Name;
use crate::tree::{Document, selector_text};

/// How many alternatives of an `:is()` get a witness each.
const MOST_IS_ALTERNATIVES: usize = 256;

/// The search among the witnesses of one claim.
pub(crate) struct Search<'s, 'a> {
    pub sheet: &'s Stylesheet<'a>,
    pub judge: &'s mut Judge<'a>,
    pub verdicts: &'s mut dyn Verdicts,
    /// Tells the claim from every other in the run.
    pub id: Fingerprint,
    /// Also try what would only add to a known failure, as a fix must see it.
    pub is_exhaustive: bool,
}

/// A guess, and the witness that it gives.
struct Candidate {
    guess: Guess,
    witness: Witness,
}

impl Candidate {
    /// `None` if the claim's selector does not match in the guess's witness, or there is none.
    fn new(claim: &Claim<'_>, guess: Guess) -> Option<Self> {
        let witness = claim.witness(&guess)?;
        Some(Self { guess, witness })
    }

    /// This candidate as a trial of the same claim as `other`.
    fn trial<'t>(&'t self, other: Trial<'t>) -> Trial<'t> {
        Trial::new(other.claim, &self.guess, &self.witness, other.media)
    }
}

/// Whether a witness still needs a rule that brings it into view.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Done,
    StillHidden,
}

impl<'a> Search<'_, 'a> {
    /// Judges one claim on each witness that is worth it.
    pub(crate) fn try_claim(&mut self, styler: &mut Styler<'a>, claim: &Claim<'_>) {
        let Some(media) = claim.media() else {
            if has_unmodelled_condition(claim) {
                self.skip(claim, Doubt::Condition);
            }
            return;
        };
        let theme = styler.cascade.placed_theme(claim.selector);
        let mut has_witness = false;
        let mut alternative = 0;
        // A list inside an alternative is met only once that alternative is taken, so the count can grow.
        let mut alternative_count = 1;
        while alternative < alternative_count.min(MOST_IS_ALTERNATIVES) {
            let mut sketch = Sketch::new(&claim.selector.selector, &theme, alternative);
            sketch.compose(&styler.cascade.composed);
            alternative_count = alternative_count.max(sketch.alternative_count);
            let plain = Guess::plain(sketch, alternative);
            if let Some(witness) = claim.witness(&plain) {
                has_witness = true;
                self.try_alternative(styler, Trial::new(claim, &plain, &witness, media));
            }
            alternative += 1;
        }
        if alternative_count > MOST_IS_ALTERNATIVES {
            self.skip(claim, Doubt::LongList);
        }
        // In `:root, :host` the first selector stands for both.
        let has_stand_in = claim.selector.is_for_page() && claim.block.rule.selectors().len() > 1;
        if !has_witness && !has_stand_in && !self.judge.evidence.has_rule(&claim.block.rule) {
            self.skip(claim, Doubt::NoWitness);
        }
    }

    /// Reports that a claim was not judged, if its rule has a part in colors.
    fn skip(&mut self, claim: &Claim<'_>, doubt: Doubt) {
        if claim.paints {
            self.verdicts.skip(claim.block.rule.place(), &|| selector_text(&claim.selector.selector), doubt);
        }
    }

    /// Has the judge walk one witness.
    fn run(&mut self, styler: &mut Styler<'a>, trial: Trial<'_>) -> Shown {
        let block = trial.claim.block;
        let target = Target {
            start: trial.start(),
            within: block.condition.as_deref(),
            ..Target::at_rest(trial.witness.text, trial.pseudo())
        };
        let mut scene = Scene::new(styler, &trial.witness.document, &[]);
        let mut tree = TextTree::new(trial, self.sheet, self.judge.loaded, self.id, &mut scene);
        if let Err(limit) = self.judge.walk(&mut scene, &mut tree, target, self.verdicts) {
            self.verdicts.refuse(&block.rule.source, (block.rule.prelude, limit));
        }
        tree.at_start
    }

    /// Judges a witness that has nothing guessed. If that is hidden, tries the ways to bring it into view.
    fn try_alternative(&mut self, styler: &mut Styler<'a>, plain: Trial<'_>) {
        let Witness { document, subject, text, .. } = plain.witness;
        let can_have_text =
            document[*text].can_show_text() && plain.pseudo().is_none_or(|pseudo| document[*subject].can_have(pseudo));
        if !can_have_text || self.is_exempt(document) {
            return;
        }
        if self.try_with_guesses(styler, plain) == Progress::Done || !plain.claim.paints {
            return;
        }
        for revealed in &self.revealed(plain) {
            if self.try_with_guesses(styler, revealed.trial(plain)) == Progress::Done {
                break;
            }
        }
    }

    fn is_exempt(&self, document: &Document) -> bool {
        !self.judge.settings.include_disabled && says_disabled(document)
    }

    /// A hidden witness, in each way that the stylesheet has to bring it into view.
    fn revealed(&self, hidden: Trial<'_>) -> Vec<Candidate> {
        let mut found = Vec::new();
        for revealer in self.sheet.revealers.of(&hidden.witness.document, hidden.witness.subject) {
            let guess = hidden.guess.revealed_by(revealer.class, revealer.selector);
            if let Some(candidate) = Candidate::new(hidden.claim, guess)
                && !self.is_exempt(&candidate.witness.document)
            {
                found.push(candidate);
            }
        }
        found
    }

    /// Judges a witness among the classes that its names imply, and alone. Further guesses start from the former, if
    /// that shows text.
    fn try_with_guesses(&mut self, styler: &mut Styler<'a>, alone: Trial<'_>) -> Progress {
        if alone.claim.paints
            && let Some(family) = self.family(styler, alone)
            && let Some(progress) = self.try_in_family(styler, alone, family.trial(alone))
        {
            return progress;
        }
        match self.run(styler, alone) {
            Shown::Text(measured) => self.try_further(styler, alone, &measured),
            Shown::Hidden => Progress::StillHidden,
            Shown::NoText => Progress::Done,
        }
    }

    /// `None` if the witness is hidden in its family, and no rule reveals it there.
    fn try_in_family(&mut self, styler: &mut Styler<'a>, alone: Trial<'_>, in_family: Trial<'_>) -> Option<Progress> {
        match self.run(styler, in_family) {
            Shown::Text(measured) => return Some(self.continue_in_family(styler, alone, in_family, &measured)),
            Shown::NoText => return Some(Progress::Done),
            Shown::Hidden => {}
        }
        for revealed in &self.revealed(in_family) {
            let trial = revealed.trial(in_family);
            if let Shown::Text(measured) = self.run(styler, trial) {
                return Some(self.continue_in_family(styler, alone, trial, &measured));
            }
        }
        None
    }

    /// Once the witness has shown text in its family, the one without it need only report what it proves.
    fn continue_in_family(
        &mut self,
        styler: &mut Styler<'a>,
        alone: Trial<'_>,
        in_family: Trial<'_>,
        measured: &Measurement,
    ) -> Progress {
        let style =
            Scene::new(styler, &alone.witness.document, &[]).style(alone.witness.text, alone.pseudo(), &alone.start());
        let has_other_colors = self.judge.measure(styler, style).verdict.pair() != measured.verdict.pair();
        // A BEM modifier is never used without its base, nor a highlighter's class outside its block of code.
        let needs_family = in_family.guess.is_in_code_block
            || alone.guess.sketch.classes().iter().any(|class| self.sheet.naming.is_bem_modifier(class));
        if !(has_other_colors && needs_family) {
            let is_overridden = !alone.claim.has_part_in(styler, measured);
            self.run(styler, Trial { only_proven: true, is_overridden, ..alone });
        }
        self.try_further(styler, in_family, measured)
    }

    /// The witness among the classes that its names imply, inside the elements that set the variables it lacks.
    fn family(&mut self, styler: &mut Styler<'a>, alone: Trial<'_>) -> Option<Candidate> {
        let naming = &self.sheet.naming;
        let mut family = alone.guess.with_family(naming).and_then(|guess| Candidate::new(alone.claim, guess));
        if !naming.has_variable_owners() || alone.witness.document.is_page(alone.witness.text) {
            return family;
        }
        loop {
            let current = family.as_ref().map_or(alone, |family| family.trial(alone));
            match self.inside_variable_owner(styler, current) {
                Some(wrapped) => family = Some(wrapped),
                None => return family,
            }
        }
    }

    /// If a witness's pair reads an undefined variable: that witness inside the classes that set it.
    fn inside_variable_owner(&mut self, styler: &mut Styler<'a>, trial: Trial<'_>) -> Option<Candidate> {
        let Trial { claim, guess, witness, .. } = trial;
        let style = Scene::new(styler, &witness.document, &[]).style(witness.text, trial.pseudo(), &trial.start());
        let measured = self.judge.measure(styler, style);
        let Verdict::Undecided(Doubt::Variable(name), _) = &measured.verdict else { return None };

        let naming = &self.sheet.naming;
        let owner = naming.owner_of(name)?;
        // A variable that only modifiers set is covered by the witnesses of those modifiers.
        let is_modifier = |class: &Name| naming.modified_by(class).is_some_and(|base| guess.sketch.has_class(&base));
        if owner.iter().any(|class| guess.sketch.has_class(class) || is_modifier(class)) {
            return None;
        }
        let mut wrapped = guess.clone();
        wrapped.wrap(owner);
        Candidate::new(claim, wrapped)
    }

    /// Tries what else is likely to go with a witness that shows text. `measured` is that text at the start.
    fn try_further(&mut self, styler: &mut Styler<'a>, trial: Trial<'_>, measured: &Measurement) -> Progress {
        if trial.claim.paints {
            for guess in &self.further_guesses(styler, trial, measured) {
                if let Some(witness) = trial.claim.witness(guess) {
                    self.run(styler, Trial::new(trial.claim, guess, &witness, trial.media));
                }
            }
        }
        if measured.traits_above.contains(Traits::CONCEALED) { Progress::StillHidden } else { Progress::Done }
    }

    /// Modifiers on the witness's ancestors, links and code in it, other surfaces under it, and a placeholder.
    fn further_guesses(&self, styler: &Styler<'_>, trial: Trial<'_>, measured: &Measurement) -> Vec<Guess> {
        let Trial { claim, guess, witness, .. } = trial;
        let Stylesheet { naming, surfaces, .. } = self.sheet;
        let mut guesses = self.with_modifiers(styler, trial, measured);
        if !claim.is_at_rest() {
            return guesses;
        }
        for theme in self.sheet.nested_themes.making_stale(&styler.values, measured) {
            guesses.extend(guess.in_nested_theme(theme));
        }
        let is_own = |value: Option<ValueId>| value.is_some_and(|value| claim.declares(styler, value));
        let sets_surface = is_own(measured.stack.surface.and_then(|surface| surface.value));
        let is_palette_step = || naming.is_palette_step(guess.sketch.classes());
        let pair = trial.pair(measured);

        if sets_surface && pair.is_plain_surface(styler) && !is_palette_step() {
            // Any surface may hold a link, but only a container holds code.
            for &tag in &naming.colored_tags {
                if tag == "a" || pair.is_container() {
                    guesses.push(guess.with_child(tag));
                }
            }
        }
        if is_own(measured.text.value) && pair.is_loose_text() && !is_palette_step() {
            // What already fails on the page needs no list of further places where it fails.
            let fails_on_page = measured.verdict.failure().is_some() && !surfaces.page_is_frame;
            let count = if fails_on_page && !self.is_exhaustive { 1 } else { surfaces.common.len() };
            for surface in surfaces.common.iter().take(count) {
                guesses.push(guess.on_surface(surface));
            }
        }
        // The browser's grey placeholder stays when a field gets a background.
        if sets_surface && witness.document[witness.text].is_field() {
            guesses.push(guess.with_placeholder());
        }
        guesses
    }

    /// The witness with each modifier, on one of its ancestors, that sets a variable which the pair reads.
    fn with_modifiers(&self, styler: &Styler<'_>, trial: Trial<'_>, measured: &Measurement) -> Vec<Guess> {
        let Trial { guess, witness, .. } = trial;
        let read_variables = || measured.trail.iter().filter_map(|&id| styler.values[id].declared.name.as_ref());
        let mut found = Vec::new();
        for ancestor in witness.document.lineage(witness.subject).skip(1) {
            let [base] = witness.document[ancestor].classes.as_slice() else { continue };
            for modifier in self.sheet.naming.modifiers_of(base) {
                // The Bloom filters rule out most modifiers at once.
                let may_matter = modifier.rule.writes.may_intersect(styler[measured.style].paint_reads);
                if may_matter
                    && read_variables().any(|name| modifier.rule.variable(name).is_some())
                    && !guess.sketch.has_class(&modifier.class)
                {
                    let mut modified = guess.clone();
                    modified.add_beside(base, &modifier.class);
                    found.push(modified);
                }
            }
        }
        found
    }
}

/// Whether a claim's condition may hold on some device that huelint does not model.
fn has_unmodelled_condition(claim: &Claim<'_>) -> bool {
    let mut found = false;
    if let Some(condition) = &claim.block.condition {
        condition.visit(&mut |part| found |= part.is_beyond_us());
    }
    found
}
