//! `non-text-contrast`: boundaries of fields, focus indicators and icons that have too little contrast.

use super::contrast::{NumberedPage, judge_pages};
use crate::cascade::{StyleOptions, Styler};
use crate::diagnostic::Rule;
use crate::findings::{Context, Findings, Recorder};
use crate::judge::Judge;
use crate::witness::judge_controls;

pub(crate) fn on_pages(context: Context<'_>, pages: &[NumberedPage<'_>]) -> Findings {
    if context.options.judges_non_text(context.settings) {
        judge_pages(Rule::NonTextContrast, context, pages)
    } else {
        Findings::default()
    }
}

pub(crate) fn in_stylesheets(context: Context<'_>) -> Findings {
    let Context { settings, loaded, unit, .. } = context;
    if !context.options.judges_non_text(settings) {
        return Findings::default();
    }
    let mut styler = Styler::new(&loaded.cascade, StyleOptions { with_edges: true, ..settings.style_options() });
    let mut recorder = Recorder::new(Rule::NonTextContrast, context);
    judge_controls(&mut Judge::new(settings, loaded, context.evidence), &mut styler, unit, &mut recorder);
    recorder.finish(&styler)
}
