//! One witness of one claim, and how a finding describes it.

use cssparser::ToCss;

use super::assemble::Witness;
use super::claims::Claim;
use super::guess::Guess;
use super::pair::WitnessPair;
use super::serialize::to_html;
use crate::cascade::{Media, Query, Situation};
use crate::diagnostic::{Details, WitnessPage};
use crate::judge::Measurement;
use crate::syntax::Name;
use crate::tree::{ElementId, Pseudo, Switch, selector_text};

/// A witness that is to be judged, with what it was made from.
#[derive(Clone, Copy)]
pub(super) struct Trial<'t> {
    pub claim: &'t Claim<'t>,
    pub guess: &'t Guess,
    pub witness: &'t Witness,
    /// The device on which the claim's rule applies.
    pub media: Media,
    /// Report only what the stylesheet proves, as a better-informed witness reports the rest.
    pub only_proven: bool,
    /// Whether the rule loses to others once the element has the classes that its names imply.
    pub is_overridden: bool,
}

impl<'t> Trial<'t> {
    pub(super) fn new(claim: &'t Claim<'t>, guess: &'t Guess, witness: &'t Witness, media: Media) -> Self {
        Self { claim, guess, witness, media, only_proven: false, is_overridden: false }
    }

    /// The pseudo-element that has the text, if the element itself does not.
    pub(super) fn pseudo(&self) -> Option<Pseudo> {
        self.guess.sketch.pseudo
    }

    /// The situation that the selector asks for.
    pub(super) fn start(&self) -> Situation {
        Situation { media: self.media, toggles: self.witness.toggles.clone() }
    }

    pub(super) fn pair(&self, measured: &'t Measurement) -> WitnessPair<'t> {
        WitnessPair { witness: self.witness, pseudo: self.pseudo(), measured }
    }

    /// A selector for the text in a situation.
    pub(super) fn selector(&self, situation: &Situation) -> String {
        if self.guess.goes_beyond_selector() {
            return self.selector_from_document(situation);
        }
        // The author's own selector, with the states that the walk has added to its subject.
        let mut text = selector_text(&self.claim.selector.selector);
        if matches!(self.pseudo(), None | Some(Pseudo::Textless)) {
            for toggle in situation.toggles.iter().skip(self.witness.toggles.len()) {
                if toggle.element == self.witness.subject && matches!(toggle.switch, Switch::State(_)) {
                    text.push_str(&toggle.switch.describe());
                }
            }
        }
        text
    }

    /// The subject and its ancestors inside the body, apart from those that only fill a gap.
    fn selector_from_document(&self, situation: &Situation) -> String {
        let Witness { document, subject, .. } = self.witness;
        let is_telling =
            |&id: &ElementId| id == *subject || (!document.is_page(id) && document.compound(id, &[]) != "div");
        let telling = document.lineage(*subject).filter(is_telling);
        let mut compounds: Vec<_> = telling.map(|id| document.compound(id, &situation.toggles)).collect();
        compounds.reverse();
        compounds.join(" ") + self.pseudo().map_or("", Pseudo::name)
    }

    /// The situation in words, and the witness as HTML.
    pub(super) fn details(&self, situation: &Situation) -> Details {
        let document = &self.witness.document;
        let body_style = self.container_style(situation.media);
        let html = to_html(document, &situation.toggles, self.witness.text, body_style.as_deref());
        let witness = WitnessPage { html, pseudo: self.pseudo().map(Pseudo::name), media: situation.media };
        Details { witness: Some(witness), ..Details::of(situation, document) }
    }

    /// The declarations that make the body the container that the rule's `@container` asks for, if there is one.
    fn container_style(&self, media: Media) -> Option<String> {
        if media.container == 0 {
            return None;
        }
        let mut names = String::new();
        if let Some(condition) = &self.claim.block.condition {
            condition.visit(&mut |part| {
                if let Query::Container(name, _) = part {
                    names.push(' ');
                    names.push_str(&Name::from(name.as_str()).to_css_string());
                }
            });
        }
        let names = if names.trim().is_empty() { "none" } else { names.trim() };
        Some(format!("container: {names} / inline-size; box-sizing: content-box; width: {}px", media.container))
    }
}
