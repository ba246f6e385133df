//! The rule `non-text-contrast`.

use super::controls::judge_control_rules;
use super::definition::{Criterion, EntryPoints, RuleDefinition};
use super::pages::{StyledPage, judge_each_page};
use crate::diagnostic::Rule;
use crate::findings::{Findings, RuleContext};
use crate::judge::Judged;

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::NonTextContrast,
    summary: "The boundary of a field, a focus indicator or an icon has too little contrast.",
    wcag: &[Criterion::NON_TEXT_CONTRAST],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints {
        stylesheets: Some(judge_stylesheets),
        pages: Some(judge_pages),
        opt_in: Some(|settings| settings.non_text),
        ..EntryPoints::NONE
    },
};

const EXPLANATION: &str = "
A control must be seen to be used. With `--non-text`, or `non-text = true` in the settings, this rule holds three kinds
of marks to the ratio of 3 that WCAG's criterion 1.4.11 asks for.

| Mark | What is measured |
| --- | --- |
| The boundary of a field, select, checkbox, radio or switch | Its fill, border, outline or shadow, whichever is strongest, against what surrounds it |
| A focus indicator | The strongest outline, ring, border or fill that focus adds |
| An icon in one color that is a button's or link's only content | That color against its background |
";

const GUIDANCE: &str = "
Controls and focus rings that the browser draws are exempt. So are disabled controls, and a button with text needs no
boundary. A blurred shadow that would pass at full strength is undecided. In JSON, `foreground` is the mark and
`background` the color next to it.
";

fn judge_pages(context: RuleContext<'_>, pages: &[StyledPage<'_>]) -> Findings {
    let Some(recorder) = RULE.reporting_or_guarding(context) else { return Findings::default() };
    judge_each_page(context, pages, Judged::Controls, recorder)
}

fn judge_stylesheets(context: RuleContext<'_>) -> Findings {
    let Some(recorder) = RULE.reporting_or_guarding(context) else { return Findings::default() };
    judge_control_rules(context, Judged::Controls, recorder)
}
