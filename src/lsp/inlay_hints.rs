//! `textDocument/inlayHint`: the lowest ratio of each declaration, over all themes and states.

use std::collections::BTreeMap;

use gen_lsp_types::InlayHintParams;
use serde_json::{Value, json};

use super::session::{Listing, Session};
use crate::diagnostic::{Diagnostic, Pair, Severity};

/// A pair that passes or fails.
#[derive(Clone, Copy)]
struct Measured<'d> {
    pair: Pair,
    finding: &'d Diagnostic,
}

impl Measured<'_> {
    /// A failure is worse than any pass, even with a higher ratio: large text needs less.
    fn is_worse_than(self, other: Self) -> bool {
        if self.finding.is_failure() != other.finding.is_failure() {
            return self.finding.is_failure();
        }
        self.pair.ratio < other.pair.ratio
    }
}

pub(super) fn hints(session: &mut Session, params: InlayHintParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let findings = session.findings(uri, Listing::AllPairs)?;
    let source = &session.document(uri)?.file.source;
    let visible = session.positions.span(source, params.range);

    let mut worst_by_offset = BTreeMap::new();
    for finding in findings.iter().filter(|finding| finding.severity != Severity::Undecided) {
        let Some(pair) = finding.pair else { continue };
        let measured = Measured { pair, finding };
        for place in finding.all_uses().filter(|place| visible.overlaps(place.span)) {
            let worst = worst_by_offset.entry(place.span.end as usize).or_insert(measured);
            if measured.is_worse_than(*worst) {
                *worst = measured;
            }
        }
    }

    let mut hints = Vec::new();
    for (offset, Measured { pair, finding }) in worst_by_offset {
        let mark = if finding.is_failure() { "✗" } else { "✓" };
        hints.push(json!({
            "position": session.positions.position(source, offset),
            "label": format!("{:.2} {mark}", pair.shown_ratio()),
            "tooltip": finding.message,
            "paddingLeft": true,
        }));
    }
    Some(Value::Array(hints))
}
