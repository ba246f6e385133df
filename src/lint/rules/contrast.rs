//! `contrast`: text that has too little contrast with what lies behind it.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::cascade::{Block, Scene, StyleOptions, Styler};
use crate::diagnostic::Rule;
use crate::judge::{Judge, judge_page};
use crate::lint::findings::Findings;
use crate::lint::recorder::{Context, Recorder};
use crate::project::Page;
use crate::tree::ElementId;
use crate::witness::{Search, Stylesheet};

/// Claims in one batch share their styles. Smaller batches would repeat work, and larger ones hold more memory.
const CLAIMS_PER_BATCH: std::ops::RangeInclusive<usize> = 64..=512;

/// Judges pages that load the same styles. Each comes with its number in the unit, and the rules of its attributes.
pub(crate) fn on_pages(context: Context<'_>, pages: &[(u64, &Page, Vec<(ElementId, Block)>)]) -> Findings {
    let Context { settings, loaded, unit, .. } = context;
    // What a guess or a missing tool leaves out may define variables.
    let sees_everything = loaded.unread.is_empty()
        && pages.iter().all(|(_, page, _)| !page.is_fragment && !page.guesses_sheets && page.notes.is_empty());
    let mut styler = Styler::new(&loaded.cascade, StyleOptions { sees_everything, ..settings.style_options() });
    let (mut judge, mut recorder) = (Judge::new(settings, loaded), Recorder::new(Rule::Contrast, context));
    for (number, page, own_blocks) in pages {
        let id = FxBuildHasher.hash_one((unit, number));
        judge_page(&mut judge, &mut Scene::new(&mut styler, &page.document, own_blocks), page, id, &mut recorder);
    }
    recorder.finish(&styler)
}

pub(crate) fn in_stylesheets(context: Context<'_>) -> Findings {
    let Context { settings, loaded, options, unit, .. } = context;
    let mut sheet = Stylesheet::new(&loaded.cascade);
    let (count, fewest, most) = (sheet.claims.len(), *CLAIMS_PER_BATCH.start(), *CLAIMS_PER_BATCH.end());
    // Comparing themes pays only over many claims, and a fix must see every spelling that it is about to edit.
    let skips_repeated_themes = count > fewest && !options.trace;
    let new_styler =
        || Styler::new(&loaded.cascade, StyleOptions { skips_repeated_themes, ..settings.style_options() });
    let mut first_styler = new_styler();
    sheet.find_surfaces(&mut first_styler, settings.page_background);
    let size = count.div_ceil(rayon::current_num_threads() * 4).clamp(fewest, most);
    let is_refused = AtomicBool::new(false);
    let batch = |mut styler, first: usize| {
        let (mut judge, mut recorder) = (Judge::new(settings, loaded), Recorder::new(Rule::Contrast, context));
        // After a refusal the result is an error whatever else is found, and it should come quickly.
        for at in (first..count.min(first + size)).take_while(|_| !is_refused.load(Ordering::Relaxed)) {
            let id = FxBuildHasher.hash_one((unit, at));
            Search { sheet: &sheet, judge: &mut judge, verdicts: &mut recorder, id, is_exhaustive: options.trace }
                .try_claim(&mut styler, &sheet.claims[at]);
            if recorder.has_refused() {
                is_refused.store(true, Ordering::Relaxed);
            }
        }
        recorder.finish(&styler)
    };
    if count <= size {
        return batch(first_styler, 0);
    }
    let batches: Vec<_> = (0..count.div_ceil(size)).into_par_iter().map(|at| batch(new_styler(), at * size)).collect();
    batches.into_iter().collect()
}
