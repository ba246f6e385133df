//! A witness as a tree for the judge: whether it shows text, and what a verdict on that text rests on.

use std::rc::Rc;

use super::assemble::Witness;
use super::guess::GuessKind;
use super::pair::{NameHints, Presence, WitnessPair};
use super::stylesheet::Stylesheet;
use super::trial::Trial;
use super::vocabulary::{is_surface_utility, names_a_shade, names_resting_surface};
use crate::cascade::{Longhand, Longhands, Media, Origin, Scene, Situation, Styler};
use crate::diagnostic::{Assumption, Assumptions, Details, Doubt, Exemption, Pair, Verdict};
use crate::judge::{
    Backdrop, DeclaredBackdrop, Inspection, JudgedTree, MayChange, Measurement, OVER_ALL_BACKGROUNDS, Subject,
    SubjectKey, Visibility, Visit,
};
use crate::load::Loaded;
use crate::paint::{GeneratedBox, is_covered, painted_generated_boxes, place_of};
use crate::source::Fingerprint;
use crate::syntax::Name;
use crate::tree::{BODY_DEPTH, States, compounds};

/// Below this, nobody would have put a link on the surface without noticing.
const LEAST_PLAUSIBLE_RATIO: f64 = 3.0;

/// Below this, text is hard to make out at all.
const UNREADABLE_RATIO: f64 = 2.0;

/// What a witness shows in the situation that its selector asks for.
pub(super) enum Shown {
    Text(Rc<Measurement>),
    Hidden,
    NoText,
}

/// The text of one witness, as the walk sees it.
pub(super) struct TextTree<'t, 'a> {
    trial: Trial<'t>,
    sheet: &'t Stylesheet<'a>,
    loaded: &'t Loaded,
    /// Tells the trial's claim from every other in the run.
    claim_id: Fingerprint,
    /// The generated boxes that could paint behind the text.
    generated: Vec<GeneratedBox>,
    hints: NameHints,
    /// What the first visit found.
    pub at_start: Shown,
    /// What `inspect` found at the current visit.
    presence: Presence,
    /// Whether `backdrop` found a comment that declares one, at the current visit.
    has_declared_backdrop: bool,
}

impl JudgedTree for TextTree<'_, '_> {
    fn inspect(&mut self, scene: &mut Scene<'_, '_>, visit: Visit<'_>, measured: &Rc<Measurement>) -> Inspection {
        let Trial { claim, guess, .. } = self.trial;
        let styler = &*scene.styler;
        self.presence = self.trial.pair(measured).presence(styler, &self.sheet.revealers, self.hints);
        let next = |visibility| {
            // A theme or a state on top of such a guess would be one guess too many.
            if guess.is_speculative() { None } else { Some(measured.next(styler, visibility)) }
        };
        if self.presence == Presence::Hidden {
            return Inspection { exemption: Some(Exemption::Hidden), next: next(Visibility::Hidden) };
        }
        if visit.is_start() {
            self.at_start = match self.presence {
                Presence::NoText | Presence::Graphic => Shown::NoText,
                _ => Shown::Text(Rc::clone(measured)),
            };
        }

        // Where the rule has no part, the witnesses of the rules that do will report the pair.
        let has_part =
            if claim.paints { claim.has_part_in(styler, measured) } else { measured.text.depth > BODY_DEPTH };
        if !has_part {
            let may_gain_part = visit.is_start() && claim.paints;
            let next = if may_gain_part { next(Visibility::Visible) } else { None };
            return Inspection { exemption: Some(Exemption::JudgedElsewhere), next };
        }
        // A graphic that fails is left undecided, as its name may mislead.
        let fails_at_start = visit.is_start() && measured.verdict.failure().is_some();
        if self.presence == Presence::NoText || (self.presence == Presence::Graphic && !fails_at_start) {
            return Inspection { exemption: Some(Exemption::NoText), next: None };
        }
        Inspection { exemption: None, next: next(Visibility::Visible) }
    }

    fn backdrop(&mut self, scene: &mut Scene<'_, '_>, visit: Visit<'_>, measured: &Measurement) -> Backdrop {
        let Trial { claim, witness, .. } = self.trial;
        // The comment may be in the claim's rule, or in the one that gives the text a color other than the page's.
        let own_text = if measured.text.depth > BODY_DEPTH { measured.text.value } else { None };
        let text_place = own_text.into_iter().map(|id| place_of(&scene.styler.values, id));
        let places = std::iter::once_with(|| claim.block.rule.place()).chain(text_place);

        let mut backdrop = Backdrop::default();
        if let Some(color) = self.loaded.backdrop(places) {
            let depth = witness.document.lineage(witness.subject).count() as u16 - 1;
            backdrop.declared = Some(DeclaredBackdrop { color, depth });
        }
        self.has_declared_backdrop = backdrop.declared.is_some();
        if is_covered(scene, &self.generated, visit.style, visit.situation) {
            backdrop.overlap = Some(OVER_ALL_BACKGROUNDS);
        }
        backdrop
    }

    fn qualify(&self, styler: &Styler<'_>, visit: Visit<'_>, measured: &Measurement, verdict: Verdict) -> Verdict {
        let Trial { claim, guess, only_proven, .. } = self.trial;
        let pair = self.trial.pair(measured);
        // A theme that sets only tokens leaves the page to the markup, so its ratio on the browser's page is a guess.
        let is_theme_without_page =
            || measured.stack.floor.is_none() && visit.situation.theme(&self.trial.witness.document).is_some();
        let fails_anywhere = || verdict.failure().is_some() && pair.fails_on_any_page() && !is_theme_without_page();
        let needs_page_background = pair.shows_page() && !fails_anywhere();
        let is_assumed = needs_page_background || pair.inherits_page_text() || guess.goes_beyond_selector();

        // The author has said what lies behind the text, so no guess about that is needed.
        let is_superseded = self.has_declared_backdrop && guess.is_speculative();
        let needs_proof = only_proven || (!claim.paints && !claim.is_for_all_links());
        let is_proven = !is_assumed && !matches!(verdict, Verdict::Undecided(..));
        if is_superseded || (needs_proof && !is_proven) {
            return Verdict::Exempt(Exemption::JudgedElsewhere);
        }
        let Some(failing) = verdict.failure() else { return verdict };

        let doubt = self.doubt_about_failure(styler, visit, &pair, failing);
        if doubt.is_some() && guess.kind == GuessKind::Surface {
            return Verdict::Exempt(Exemption::JudgedElsewhere);
        }
        let doubt = match self.presence {
            Presence::Graphic => Some(Doubt::Graphic),
            Presence::InHiddenAncestor => doubt.or(Some(Doubt::HiddenAncestor)),
            _ => doubt,
        };
        if let Some(doubt) = doubt {
            return verdict.doubted(doubt);
        }

        let mut assumptions = Assumptions::new();
        if guess.goes_beyond_selector() {
            assumptions.push(Assumption::GuessedMarkup);
        }
        if needs_page_background {
            assumptions.push(Assumption::PageBackground);
        }
        if pair.inherits_page_text() {
            assumptions.push(Assumption::PageTextColor);
        }
        let restatements = &self.sheet.restatements;
        let has_family = || restatements.override_colors_of(claim) || restatements.repeats_text_of_other_class(claim);
        if self.trial.is_overridden || (!is_assumed && has_family()) {
            assumptions.push(Assumption::WithoutFamily);
        }
        if !is_assumed && self.has_default_that_a_class_may_replace(styler, measured) {
            assumptions.push(Assumption::BrowserColor);
        }
        if !is_assumed && *visit.situation == Situation::default() && pair.is_lost_on_a_variant(failing) {
            assumptions.push(Assumption::VariantKeepsBackground);
        }
        if !is_assumed && self.may_take_text_from_modifier(styler, measured, failing) {
            assumptions.push(Assumption::WithoutModifier);
        }
        if is_faded_out_of_use(styler, measured) {
            assumptions.push(Assumption::NotDisabled);
        }
        if is_pressed_without_focus(styler, visit, measured) {
            assumptions.push(Assumption::UserState);
        }
        if pair.floats_over_its_surface(styler) {
            assumptions.push(Assumption::NotOverOtherContent);
        }
        verdict.assuming(assumptions)
    }

    fn subject(&self, visit: Visit<'_>, measured: &Measurement) -> Subject<'_> {
        let Trial { claim, guess, .. } = self.trial;
        let pair = self.trial.pair(measured);
        let has_other_device = visit.situation.media != Media::default();
        let departures = visit.situation.toggles.len() + usize::from(has_other_device) + guess.count;
        let key =
            SubjectKey::Witness { claim: self.claim_id, alternative: guess.alternative, additions: guess.additions };
        // A color that the witness only guesses is not changed for this pair's sake.
        let mut may_change = MayChange {
            text: !pair.inherits_page_text() && guess.kind != GuessKind::Child,
            background: !pair.shows_page() && !guess.is_speculative(),
        };
        // A link's hover or pressed color is no reason to repaint the box around it.
        let lies_on_ancestor = measured.stack.surface.is_some_and(|surface| surface.depth < measured.text.depth);
        if claim.selector.is_stateful() && lies_on_ancestor && !claim.block.rule.sets.meets(Longhands::SURFACE) {
            may_change.background = false;
        }
        Subject {
            running: None,
            rule: Some(&claim.block.rule),
            element: None,
            written_in: None,
            is_guessed: guess.goes_beyond_selector()
                || pair.is_page()
                || pair.shows_page()
                || pair.inherits_page_text(),
            // Of two witnesses of one situation, the one whose selector names it comes first.
            distance: 2 * departures + usize::from(!visit.is_start()),
            key,
            may_change,
        }
    }

    fn selector(&self, visit: Visit<'_>) -> String {
        self.trial.selector(visit.situation)
    }

    fn details(&self, _: &Styler<'_>, visit: Visit<'_>, _: &Measurement, _: &Verdict) -> Details {
        self.trial.details(visit.situation)
    }
}

impl<'t, 'a> TextTree<'t, 'a> {
    pub(super) fn new(
        trial: Trial<'t>,
        sheet: &'t Stylesheet<'a>,
        loaded: &'t Loaded,
        claim_id: Fingerprint,
        scene: &mut Scene<'_, '_>,
    ) -> Self {
        let generated = match trial.pseudo() {
            None => painted_generated_boxes(scene, trial.witness.text),
            Some(_) => Vec::new(),
        };
        Self {
            trial,
            sheet,
            loaded,
            claim_id,
            generated,
            hints: NameHints::of(trial.witness, &sheet.contents),
            at_start: Shown::Hidden,
            presence: Presence::Hidden,
            has_declared_backdrop: false,
        }
    }

    fn subject_classes(&self) -> &[Name] {
        &self.trial.witness.document[self.trial.witness.subject].classes
    }

    /// Why a failure is better left undecided: the two colors may well never meet.
    fn doubt_about_failure(
        &self,
        styler: &Styler<'_>,
        visit: Visit<'_>,
        pair: &WitnessPair<'_>,
        failing: Pair,
    ) -> Option<Doubt> {
        let Trial { claim, guess, .. } = self.trial;
        if pair.is_page() || guess.kind == GuessKind::NestedTheme {
            return None;
        }
        if self.has_default_that_is_overridden(styler, pair.measured) {
            return Some(Doubt::OtherStylesheet);
        }
        if guess.kind == GuessKind::Child {
            let is_implausible = failing.ratio < LEAST_PLAUSIBLE_RATIO && !self.is_child_named_by_a_selector();
            return if is_implausible { Some(Doubt::OtherText) } else { None };
        }
        // The text of a container's modifier is in its parts, which have witnesses of their own.
        let only_sets_variables = !claim.block.rule.sets.meets(Longhands::PAINT);
        if self.sheet.restatements.leaves_text_to_its_body(claim) || self.leaves_state_to_a_part() {
            return Some(Doubt::OtherText);
        }
        if self.leaves_text_to_another_utility(styler, pair) || (pair.inherits_page_text() && only_sets_variables) {
            return Some(Doubt::OtherText);
        }
        if pair.shows_page() {
            if self.sheet.naming.is_palette_step(self.subject_classes()) {
                return Some(Doubt::Palette);
            }
            let suggests_surface = self.sheet.surfaces.page_is_frame || self.sets_unused_surface(styler, pair.measured);
            if suggests_surface && !pair.fails_on_any_page() {
                return Some(Doubt::OtherSurface);
            }
        }
        if self.starts_failing_in_theme(visit) {
            // A theme that changes the text and leaves the browser's page as it is expects a surface of its own.
            if pair.shows_page() && pair.measured.stack.surface.is_none() && self.had_background(failing) {
                return Some(Doubt::OtherSurface);
            }
            return None;
        }
        pair.mismatch(styler, failing, guess.goes_beyond_selector())
    }

    /// Whether the rule gives a state only a background, and that state recolors the text of one of the subject's parts.
    fn leaves_state_to_a_part(&self) -> bool {
        let claim = self.trial.claim;
        claim.selector.is_stateful()
            && !claim.block.rule.sets.meets(Longhands::TEXT_COLOR)
            && self.subject_classes().iter().any(|class| self.sheet.contents.recolors_part_in_state(class))
    }

    /// Whether a context gives a class a background on which nobody would leave its text, and a modifier has another.
    fn may_take_text_from_modifier(&self, styler: &Styler<'_>, measured: &Measurement, failing: Pair) -> bool {
        let claim = self.trial.claim;
        let sets_text = measured.text.value.is_some_and(|value| claim.declares(styler, value));
        failing.ratio < UNREADABLE_RATIO
            && !sets_text
            && compounds(&claim.selector.selector).nth(1).is_some()
            && matches!(self.subject_classes(), [class] if self.sheet.contents.has_modifier_with_text_color(class))
    }

    fn had_background(&self, failing: Pair) -> bool {
        matches!(&self.at_start, Shown::Text(start) if start.verdict.pair().is_some_and(|pair| pair.background == failing.background))
    }

    /// Whether a color of the pair is the browser's, on a tag that another stylesheet of the project colors.
    fn has_default_that_is_overridden(&self, styler: &Styler<'_>, measured: &Measurement) -> bool {
        let Witness { document, text, .. } = self.trial.witness;
        has_browser_color(styler, measured)
            && document.lineage(*text).any(|id| self.loaded.tags_styled_elsewhere.contains(&document[id].name))
    }

    /// Whether a color of the pair is the browser's, and the stylesheet has a class that would replace it.
    fn has_default_that_a_class_may_replace(&self, styler: &Styler<'_>, measured: &Measurement) -> bool {
        let element = &self.trial.witness.document[self.trial.witness.text];
        let naming = &self.sheet.naming;
        let has_class_for_tag = match element.name.as_str() {
            "button" => naming.has_button_class,
            "input" | "select" | "textarea" => naming.has_field_class,
            _ => false,
        };
        let may_be_reset = naming.has_reset_class && (element.is_control() || element.is_link());
        (may_be_reset || (has_class_for_tag && element.classes.is_empty())) && has_browser_color(styler, measured)
    }

    /// Whether some selector puts the guessed child's tag into one of its parent's classes.
    fn is_child_named_by_a_selector(&self) -> bool {
        let document = &self.trial.witness.document;
        let child = &document[self.trial.witness.subject];
        let Some(parent) = child.parent else { return false };
        document[parent].classes.iter().any(|class| self.sheet.naming.holds_tag(class, &child.name))
    }

    /// Whether the rule is one such as `.bg-primary`, and no rule pairs the text's color with a background.
    fn leaves_text_to_another_utility(&self, styler: &Styler<'_>, pair: &WitnessPair<'_>) -> bool {
        if self.trial.claim.block.rule.sets.meets(Longhands::TEXT_COLOR) {
            return false;
        }
        let text_rule = pair.measured.text.value.map(|id| styler.values[id].rule);
        let is_text_paired =
            !pair.inherits_page_text() && text_rule.is_some_and(|rule| rule.sets.meets(Longhands::SURFACE));
        !is_text_paired && self.subject_classes().iter().any(|class| is_surface_utility(class))
    }

    /// Whether the rule sets a variable such as `--table-bg` that the witness does not show. Some element that the
    /// witness lacks then paints it.
    fn sets_unused_surface(&self, styler: &Styler<'_>, measured: &Measurement) -> bool {
        let is_used =
            |name: &str| measured.trail.iter().any(|&id| styler.values[id].declared.name.as_deref() == Some(name));
        let mut names = self.trial.claim.block.rule.variables.iter().filter_map(|declared| declared.name.as_deref());
        names.any(|name| names_resting_surface(name) && !is_used(name))
    }

    /// Whether text that passed at the start now fails in a theme. It is then not meant for another surface, unless
    /// its class names a shade, as `.text-dark` does.
    fn starts_failing_in_theme(&self, visit: Visit<'_>) -> bool {
        let passed_at_start = matches!(&self.at_start, Shown::Text(start) if matches!(start.verdict, Verdict::Pass(_)));
        passed_at_start
            && visit.situation.theme(&self.trial.witness.document).is_some()
            && !self.subject_classes().iter().any(|class| names_a_shade(class))
    }
}

fn has_browser_color(styler: &Styler<'_>, measured: &Measurement) -> bool {
    let mut inks = measured.stack.layer_inks().chain([measured.text]);
    inks.any(|ink| ink.value.is_some_and(|id| styler.values[id].origin == Origin::Browser))
}

/// Whether one rule both fades the text and takes it out of the pointer's reach, as is usual for what is disabled.
fn is_faded_out_of_use(styler: &Styler<'_>, measured: &Measurement) -> bool {
    let values = measured.stack.values.iter().map(|&id| &styler.values[id]);
    values.filter(|value| value.declared.sets().has(Longhand::Opacity)).any(|value| value.rule.ignores_pointer())
}

/// Whether the pair needs an element that is pressed and has no focus. Pressing a control mostly focuses it.
fn is_pressed_without_focus(styler: &Styler<'_>, visit: Visit<'_>, measured: &Measurement) -> bool {
    let mut rules = measured.trail.iter().map(|&id| styler.values[id].rule);
    visit.situation.has_any(States::ACTIVE)
        && rules.any(|rule| rule.source.slice(rule.prelude).contains(":not(:focus)"))
}
