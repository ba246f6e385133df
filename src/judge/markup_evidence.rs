//! What a run's pages and components have shown about its stylesheets.
//!
//! Markup is judged first. A stylesheet is then judged alone, on witnesses, and this evidence corrects their guesses.

use rustc_hash::FxHashSet;

use crate::cascade::{Ink, Origin, StyleRule, Values};
use crate::diagnostic::{Assumption, Doubt, Exemption, Severity, Verdict};
use crate::load::{ClassUsage, Loaded};
use crate::project::is_copied_library;
use crate::source::{FileId, Span, is_css_module};
use crate::tree::Document;

/// The rules and stylesheets that color text in some markup.
#[derive(Default)]
pub(crate) struct MarkupEvidence {
    /// The rules, by the spans of their selectors as the user wrote them.
    rules: FxHashSet<Span>,
    /// The files that those rules are written in.
    files: FxHashSet<FileId>,
    pages: FxHashSet<PageSheets>,
    /// The CSS modules and the scoped stylesheets whose components have been judged.
    local_files: FxHashSet<FileId>,
}

/// The stylesheets of one page.
#[derive(PartialEq, Eq, Hash)]
struct PageSheets {
    loaded: Vec<FileId>,
    /// The loaded stylesheets that color some text.
    coloring: Vec<FileId>,
}

/// A verdict on a witness, with what it was drawn from.
pub(super) struct WitnessVerdict<'w> {
    pub verdict: Verdict,
    /// The rule that the witness was built for.
    pub rule: &'w StyleRule,
    pub document: &'w Document,
    /// Whether the witness leaves open what lies around the text.
    pub is_guessed: bool,
    pub text: Ink,
    pub surface: Option<Ink>,
}

fn written_selectors(rule: &StyleRule) -> Span {
    rule.source.underlying(rule.prelude)
}

impl MarkupEvidence {
    /// Notes a rule that has a part in the colors of some text.
    pub(crate) fn add_rule(&mut self, rule: &StyleRule) {
        let selectors = written_selectors(rule);
        if self.rules.insert(selectors) {
            self.files.insert(selectors.file);
        }
    }

    /// Notes the stylesheets of the pages whose rules were just added.
    pub(crate) fn add_page(&mut self, loaded: Vec<FileId>) {
        let coloring = loaded.iter().copied().filter(|file| self.files.contains(file)).collect();
        self.pages.insert(PageSheets { loaded, coloring });
    }

    /// Notes stylesheets that can reach only the markup that has just been judged.
    pub(crate) fn add_local_files(&mut self, files: impl Iterator<Item = FileId>) {
        self.local_files.extend(files);
    }

    /// Whether a rule has a part in the colors of some text.
    pub(crate) fn has_rule(&self, rule: &StyleRule) -> bool {
        self.rules.contains(&written_selectors(rule))
    }

    /// Adds what other pages have shown.
    pub(crate) fn append(&mut self, other: Self) {
        self.rules.extend(other.rules);
        self.files.extend(other.files);
        self.pages.extend(other.pages);
        self.local_files.extend(other.local_files);
    }

    /// The verdict on a witness, given what markup has shown.
    pub(super) fn correct(
        &self,
        mut witness: WitnessVerdict<'_>,
        values: &Values<'_>,
        loaded: &Loaded,
        usage: ClassUsage<'_>,
    ) -> Verdict {
        if self.may_lack_companions(&witness, values, loaded) {
            witness.verdict = witness.verdict.assuming([Assumption::OtherStylesheets]);
        }
        let is_error = witness.verdict.severity() == Some(Severity::Error);
        // The rule may be compiled from the component's Sass.
        let is_local = is_error && self.local_files.contains(&witness.rule.place().span.file);
        if is_local && !self.has_rule(witness.rule) {
            // The component shows no text with this rule, though a script may yet add some.
            witness.verdict = witness.verdict.assuming([Assumption::GuessedMarkup]);
        }
        if is_error && !is_local && self.seems_unused(&witness, usage) {
            witness.verdict = witness.verdict.assuming([Assumption::RuleIsUsed]);
        }
        // In markup, the element may also have classes that the witness lacks.
        let has_default_surface =
            witness.surface.and_then(|ink| ink.value).is_none_or(|id| values[id].origin == Origin::Browser);
        witness.is_guessed |= has_default_surface;
        if self.replaces(&witness) {
            return Verdict::Exempt(Exemption::JudgedElsewhere);
        }
        witness.verdict
    }

    /// Whether the witness has a class that the application never names, or is for a rule of a copied library that colors
    /// none of the run's markup.
    fn seems_unused(&self, witness: &WitnessVerdict<'_>, usage: ClassUsage<'_>) -> bool {
        let source = witness.rule.place().source;
        if self.has_rule(witness.rule) || is_css_module(&source.path) {
            return false;
        }
        let mut classes = witness.document.elements.iter().flat_map(|element| &element.classes);
        (!self.files.is_empty() && is_copied_library(&source)) || classes.any(|class| usage.is_unused(class))
    }

    /// Whether a witness joins the colors of two rules, in a sheet that pages load with sheets that the witness lacks.
    fn may_lack_companions(&self, witness: &WitnessVerdict<'_>, values: &Values<'_>, loaded: &Loaded) -> bool {
        let rule_of = |ink: Ink| ink.value.map(|id| std::ptr::from_ref(values[id].rule));
        let is_loaded = |id: &FileId| loaded.own.iter().any(|file| file.source.id == *id);
        let has_companions =
            |page: &PageSheets| page.loaded.contains(&witness.rule.source.id) && !page.coloring.iter().all(is_loaded);
        witness.verdict.severity() == Some(Severity::Error)
            && rule_of(witness.text) != witness.surface.and_then(rule_of)
            && self.pages.iter().any(has_companions)
    }

    /// Whether markup shows how the witness's rule is used, which replaces the guess from the stylesheet alone.
    fn replaces(&self, witness: &WitnessVerdict<'_>) -> bool {
        let is_guess = match &witness.verdict {
            Verdict::Fail { assumptions, .. } => assumptions.iter().any(Assumption::is_about_markup),
            // These only ask for the markup, and that has been seen.
            Verdict::Undecided(Doubt::OtherText | Doubt::OtherSurface | Doubt::OtherStylesheet | Doubt::Palette, _) => {
                return self.files.contains(&written_selectors(witness.rule).file);
            }
            Verdict::Undecided(..) => true,
            Verdict::Pass(_) | Verdict::Exempt(_) => false,
        };
        (is_guess || witness.is_guessed) && self.has_rule(witness.rule)
    }
}
