//! The rule `link-contrast`.

use super::definition::{Criterion, EntryPoints, RuleDefinition};
use super::pages::{StyledPage, judge_each_page};
use crate::diagnostic::Rule;
use crate::findings::{Findings, RuleContext};
use crate::judge::Judged;

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::LinkContrast,
    summary: "Only a weak difference in color sets a link apart from the text around it.",
    wcag: &[Criterion::USE_OF_COLOR],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints {
        pages: Some(judge_pages),
        opt_in: Some(|settings| settings.links),
        ..EntryPoints::NONE
    },
};

const EXPLANATION: &str = "
A reader who cannot tell colors apart still has to find the links in a paragraph. With `--links`, or `links = true` in the
settings, this rule reports a link in running text that has no underline, border, background image or font of its own, and
whose color and background both have a contrast below 3 with those of the text. It follows axe-core's `link-in-text-block`, in every theme.
";

const GUIDANCE: &str = "
Underline the link. An underline on hover alone is not enough. Without one, the text needs a contrast of 13.5 on its
background, so that the link can have both 4.5 on the background and 3 with the text.

The rule needs markup. In JSON, `foreground` is the link's color and `background` that of the text around it.
`--fix` never creates such a failure in the markup that it checks, even while the rule is off.
";

fn judge_pages(context: RuleContext<'_>, pages: &[StyledPage<'_>]) -> Findings {
    let Some(recorder) = RULE.reporting_or_guarding(context) else { return Findings::default() };
    judge_each_page(context, pages, Judged::Links, recorder)
}
