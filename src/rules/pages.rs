//! What the rules that judge pages have in common.

use crate::cascade::{Block, StyleOptions, Styler};
use crate::findings::{Findings, Recorder, RuleContext};
use crate::judge::{EarlierPages, Judged, PageJudge};
use crate::load::{Loaded, Page, PageKind};
use crate::tree::ElementId;

/// A page that is ready to be judged.
pub(crate) struct StyledPage<'p> {
    /// Tells the page from the others of its cascade, and stays the same across edits of colors.
    pub number: u64,
    pub page: &'p Page,
    /// The rules that its `style` attributes and presentational attributes stand for.
    pub attribute_rules: Vec<(ElementId, Block)>,
}

/// Whether every style that applies to these pages is loaded, so that a variable which is not set is not set anywhere.
fn has_all_styles(loaded: &Loaded, pages: &[StyledPage<'_>]) -> bool {
    let names_all_its_styles =
        |page: &Page| !page.is_fragment && !page.guesses_sheets && page.kind != PageKind::Component;
    loaded.unread.is_empty() && pages.iter().all(|styled| names_all_its_styles(styled.page))
}

/// Judges whole pages element by element, and components once for each context.
pub(super) fn judge_each_page<'a>(
    context: RuleContext<'a>,
    pages: &'a [StyledPage<'_>],
    judged: Judged,
    mut recorder: Recorder<'a>,
) -> Findings {
    let sees_everything = has_all_styles(context.loaded, pages);
    let options =
        StyleOptions { sees_everything, with_edges: judged != Judged::Text, ..context.settings.style_options() };
    let mut styler = Styler::new(&context.loaded.cascade, options);
    let mut judge = PageJudge {
        judge: context.new_judge(),
        judged,
        verdicts: &mut recorder,
        cancellation: context.cancellation,
        earlier_pages: EarlierPages::default(),
    };
    for StyledPage { number, page, attribute_rules } in pages {
        let id = context.id_of(number);
        match &page.components {
            Some(trees) => judge.judge_components(&mut styler, page, trees, attribute_rules, id),
            None => judge.judge_page(&mut styler, page, attribute_rules, id),
        }
    }
    recorder.finish(&styler)
}
