//! What the rules about controls have in common.

use crate::cascade::{StyleOptions, Styler};
use crate::findings::{Findings, Recorder, RuleContext};
use crate::judge::Judged;
use crate::witness::judge_controls;

/// Judges the borders, outlines and shadows that the stylesheets alone give to controls.
pub(super) fn judge_control_rules(context: RuleContext<'_>, judged: Judged, mut recorder: Recorder<'_>) -> Findings {
    let options = StyleOptions { with_edges: true, ..context.settings.style_options() };
    let mut styler = Styler::new(&context.loaded.cascade, options);
    judge_controls(&mut context.new_judge(), &mut styler, judged, context.cascade_id, &mut recorder);
    recorder.finish(&styler)
}
