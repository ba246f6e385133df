//! The rule `contrast`.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::definition::{Criterion, EntryPoints, RuleDefinition};
use super::pages::{StyledPage, judge_each_page};
use crate::cascade::{Block, Longhands, Media, StyleOptions, Styler};
use crate::diagnostic::{Doubt, Rule};
use crate::findings::{Findings, Recorder, RuleContext};
use crate::judge::{Judged, Verdicts};
use crate::witness::{Search, Stylesheet};

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::Contrast,
    summary: "Text has less contrast with its background than WCAG asks for.",
    wcag: &[Criterion::CONTRAST_MINIMUM, Criterion::CONTRAST_ENHANCED],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints { stylesheets: Some(judge_stylesheets), pages: Some(judge_pages), ..EntryPoints::NONE },
};

const EXPLANATION: &str = "
Faint text is hard to read with low vision or in bright light. This rule holds text to the ratios of WCAG 2's criteria
1.4.3 and 1.4.6. Large text is at least 24px, or 14pt at weight 700.

| Level | Normal text | Large text |
| --- | --- | --- |
| `aa` | 4.5 | 3 |
| `aaa` | 7 | 4.5 |
";

const GUIDANCE: &str = "
Take the suggested color, or run [`--fix`](fixing-and-ignoring.md). If a warning assumes the wrong surface,
[declare the right one](fixing-and-ignoring.md).

The colors come from the cascade, and are [painted as Chromium paints them](how-it-works.md). Disabled controls, hidden text
and boxes that hold no text are exempt.

Findings are grouped by cause. A weak token that gives the same pair in forty rules is one finding, which lists them.
";

/// The selectors of one batch share their computed styles. Larger batches outgrow the processor's cache, and leave a
/// thread idle at the end.
const SELECTORS_PER_BATCH: usize = 64;

fn judge_pages(context: RuleContext<'_>, pages: &[StyledPage<'_>]) -> Findings {
    let mut recorder = Recorder::new(RULE.rule, context);
    count_print_rules(context, &mut recorder);
    judge_each_page(context, pages, Judged::Text, recorder)
}

/// A stylesheet's print rules get witnesses. Those in a page's own `<style>` get none, so they are counted here.
fn count_print_rules(context: RuleContext<'_>, recorder: &mut Recorder<'_>) {
    for Block { rule, condition, .. } in &context.loaded.cascade.blocks {
        let Some(condition) = condition else { continue };
        if !rule.source.language.is_page() || !rule.sets.meets(Longhands::PAINT) {
            continue;
        }
        let needs_paper = condition.satisfy(Media::default()).is_some_and(|media| media.print);
        if needs_paper {
            recorder.skip(rule.place(), &|| rule.place().text().to_owned(), Doubt::Print);
        }
    }
}

/// Builds a small page for each selector that sets a color, and judges its text.
fn judge_stylesheets(context: RuleContext<'_>) -> Findings {
    let cascade = &context.loaded.cascade;
    let mut sheet = Stylesheet::new(cascade);
    let is_one_batch = sheet.claims.len() <= SELECTORS_PER_BATCH;
    // Comparing themes pays only over many selectors, and a fix must see every spelling that it is about to edit.
    let skips_repeated_themes = !is_one_batch && !context.options.trace;
    let new_styler =
        || Styler::new(cascade, StyleOptions { skips_repeated_themes, ..context.settings.style_options() });
    let mut first_styler = new_styler();
    sheet.find_surfaces(&mut first_styler, context.settings.page_background);

    let has_met_limit = AtomicBool::new(false);
    if is_one_batch {
        return judge_batch(context, &sheet, first_styler, 0, &has_met_limit);
    }
    let starts = (0..sheet.claims.len()).into_par_iter().step_by(SELECTORS_PER_BATCH).with_max_len(1);
    let batches = starts.map(|start| judge_batch(context, &sheet, new_styler(), start, &has_met_limit));
    let join = |mut earlier: Findings, later: Findings| {
        earlier.append(later);
        earlier
    };
    batches.reduce_with(join).unwrap_or_default()
}

/// Judges one batch of selectors, from the one with the index `start`.
fn judge_batch<'a>(
    context: RuleContext<'a>,
    sheet: &Stylesheet<'a>,
    mut styler: Styler<'a>,
    start: usize,
    has_met_limit: &AtomicBool,
) -> Findings {
    let mut judge = context.new_judge();
    let mut recorder = Recorder::new(RULE.rule, context);
    for (index, claim) in sheet.claims.iter().enumerate().skip(start).take(SELECTORS_PER_BATCH) {
        // After a limit the result is an error whatever else is found, and it should come quickly.
        if has_met_limit.load(Ordering::Relaxed) {
            break;
        }
        let id = context.id_of(index);
        Search { sheet, judge: &mut judge, verdicts: &mut recorder, id, is_exhaustive: context.options.trace }
            .try_claim(&mut styler, claim);
        if recorder.has_refused() {
            has_met_limit.store(true, Ordering::Relaxed);
        }
    }
    recorder.finish(&styler)
}
