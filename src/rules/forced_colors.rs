//! The rule `forced-colors`.

use super::controls::judge_control_rules;
use super::definition::{Criterion, EntryPoints, RuleDefinition};
use super::pages::{StyledPage, judge_each_page};
use crate::diagnostic::Rule;
use crate::findings::{Findings, Recorder, RuleContext};
use crate::judge::Judged;

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::ForcedColors,
    summary: "A focus indicator disappears in forced-colors mode.",
    wcag: &[Criterion::FOCUS_VISIBLE],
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
In forced-colors mode, as with the contrast themes of Windows, browsers drop box shadows and replace the colors of borders and
backgrounds. With `--non-text`, this rule warns about a control that has `outline: none` and shows its focus only in those ways.
";

const GUIDANCE: &str = "
Write `outline: 2px solid transparent` in place of `outline: none`: it shows only with forced colors. An outline inside
`@media (forced-colors: active)` works too.
";

/// A fix has nothing to gain or to lose here, as no color can bring an indicator back.
fn is_wanted(context: RuleContext<'_>) -> bool {
    RULE.is_enabled(context.settings) && !context.options.trace
}

fn judge_pages(context: RuleContext<'_>, pages: &[StyledPage<'_>]) -> Findings {
    if !is_wanted(context) {
        return Findings::default();
    }
    judge_each_page(context, pages, Judged::ForcedFocus, Recorder::new(RULE.rule, context))
}

fn judge_stylesheets(context: RuleContext<'_>) -> Findings {
    if !is_wanted(context) {
        return Findings::default();
    }
    judge_control_rules(context, Judged::ForcedFocus, Recorder::new(RULE.rule, context))
}
