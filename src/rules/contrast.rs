//! `contrast`: text that has too little contrast with what lies behind it.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::cascade::{Block, Longhands, Media, Scene, StyleOptions, Styler};
use crate::diagnostic::{Doubt, Rule};
use crate::findings::{Context, Findings, Recorder};
use crate::judge::{Judge, Verdicts, judge_page};
use crate::load::{Page, PageKind};
use crate::tree::ElementId;
use crate::witness::{Search, Stylesheet};

/// Claims in one batch share their styles. Larger batches outgrow the processor's cache, and leave a thread idle at the end.
const CLAIMS_PER_BATCH: usize = 64;

/// A page with its number in the unit, and the rules of its attributes.
pub(crate) type NumberedPage<'p> = (u64, &'p Page, Vec<(ElementId, Block)>);

/// Judges pages that load the same styles.
pub(crate) fn on_pages(context: Context<'_>, pages: &[NumberedPage<'_>]) -> Findings {
    judge_pages(Rule::Contrast, context, pages)
}

pub(super) fn judge_pages(rule: Rule, context: Context<'_>, pages: &[NumberedPage<'_>]) -> Findings {
    let Context { settings, loaded, unit, .. } = context;
    // What a guess or a missing tool leaves out may define variables.
    let sees_everything = loaded.unread.is_empty()
        && pages
            .iter()
            .all(|(_, page, _)| !page.is_fragment && !page.guesses_sheets && page.kind != PageKind::Component);
    let with_edges = rule == Rule::NonTextContrast;
    let mut styler =
        Styler::new(&loaded.cascade, StyleOptions { sees_everything, with_edges, ..settings.style_options() });
    let (mut judge, mut recorder) = (Judge::new(settings, loaded, context.evidence), Recorder::new(rule, context));
    for (number, page, own_blocks) in pages {
        let id = FxBuildHasher.hash_one((unit, number));
        judge_page(
            &mut judge,
            &mut Scene::new(&mut styler, &page.document, own_blocks),
            page,
            id,
            !with_edges,
            &mut recorder,
        );
    }
    if !with_edges {
        count_print_rules(context, &mut recorder);
    }
    recorder.finish(&styler)
}

/// A stylesheet's print rules get witnesses. Those in a page's own `<style>` get none, so they are counted here.
fn count_print_rules(context: Context<'_>, recorder: &mut Recorder<'_>) {
    for Block { rule, condition, .. } in &context.loaded.cascade.blocks {
        let Some(condition) = condition.as_ref().filter(|_| rule.source.language.is_page()) else { continue };
        if rule.sets.meets(Longhands::PAINT) && condition.satisfy(Media::default()).is_some_and(|media| media.print) {
            recorder.skip(rule.place(), &|| rule.place().text().to_owned(), Doubt::Print);
        }
    }
}

pub(crate) fn in_stylesheets(context: Context<'_>) -> Findings {
    let Context { settings, loaded, options, unit, .. } = context;
    let mut sheet = Stylesheet::new(&loaded.cascade);
    let count = sheet.claims.len();
    // Comparing themes pays only over many claims, and a fix must see every spelling that it is about to edit.
    let skips_repeated_themes = count > CLAIMS_PER_BATCH && !options.trace;
    let new_styler =
        || Styler::new(&loaded.cascade, StyleOptions { skips_repeated_themes, ..settings.style_options() });
    let mut first_styler = new_styler();
    sheet.find_surfaces(&mut first_styler, settings.page_background);
    let is_refused = AtomicBool::new(false);
    let batch = |mut styler, first: usize| {
        let (mut judge, mut recorder) =
            (Judge::new(settings, loaded, context.evidence), Recorder::new(Rule::Contrast, context));
        // After a refusal the result is an error whatever else is found, and it should come quickly.
        for at in (first..count.min(first + CLAIMS_PER_BATCH)).take_while(|_| !is_refused.load(Ordering::Relaxed)) {
            let id = FxBuildHasher.hash_one((unit, at));
            Search { sheet: &sheet, judge: &mut judge, verdicts: &mut recorder, id, is_exhaustive: options.trace }
                .try_claim(&mut styler, &sheet.claims[at]);
            if recorder.has_refused() {
                is_refused.store(true, Ordering::Relaxed);
            }
        }
        recorder.finish(&styler)
    };
    if count <= CLAIMS_PER_BATCH {
        return batch(first_styler, 0);
    }
    let starts = (0..count).into_par_iter().step_by(CLAIMS_PER_BATCH).with_max_len(1);
    let joined = |mut earlier: Findings, later| {
        earlier.append(later);
        earlier
    };
    starts.map(|first| batch(new_styler(), first)).reduce_with(joined).unwrap_or_default()
}
