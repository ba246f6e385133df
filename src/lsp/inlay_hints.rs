//! `textDocument/inlayHint`: the lowest ratio of each declaration, over all themes and states.

use std::collections::BTreeMap;

use gen_lsp_types::InlayHintParams;
use serde_json::{Value, json};

use super::session::Session;
use crate::diagnostic::{Diagnostic, Pair, Severity};

pub(super) fn hints(session: &mut Session, params: InlayHintParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let (findings, source) = (session.findings(uri, true)?, &session.document(uri)?.file.source);
    let visible = session.positions.span(source, params.range);
    let mut lowest = BTreeMap::<u32, (Pair, &Diagnostic)>::new();
    for (pair, found) in findings
        .iter()
        .filter(|found| found.severity != Severity::Undecided)
        .filter_map(|found| Some((found.pair?, found)))
    {
        for place in [&found.place].into_iter().chain(&found.details.uses).filter(|place| visible.overlaps(place.span))
        {
            let known = lowest.entry(place.span.end).or_insert((pair, found));
            if (!found.is_failure(), pair.ratio) < (!known.1.is_failure(), known.0.ratio) {
                *known = (pair, found);
            }
        }
    }
    let hint = |(offset, (pair, found)): (u32, (Pair, &Diagnostic))| {
        let label = format!("{:.2} {}", pair.shown_ratio(), if found.is_failure() { "✗" } else { "✓" });
        json!({ "position": session.positions.position(source, offset as usize), "label": label, "tooltip": found.message, "paddingLeft": true })
    };
    Some(lowest.into_iter().map(hint).collect())
}
