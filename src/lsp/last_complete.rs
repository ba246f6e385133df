//! Keeps the findings of a document in view while a line is unfinished, so that it does not compile or parse.

use std::sync::Arc;

use serde_json::{Value, json};

use super::positions::Positions;
use crate::source::{Source, Span};

/// The diagnostics of one version of a document, each with where it shows.
pub(super) struct Complete {
    pub source: Arc<Source>,
    pub diagnostics: Vec<(Span, Value)>,
}

impl Complete {
    /// The diagnostics outside the text that has been edited since, at their places in the new text.
    pub(super) fn moved_into(&self, source: &Source, positions: Positions) -> Vec<Value> {
        let (old, new) = (self.source.text().as_bytes(), source.text().as_bytes());
        let same_start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let same_end =
            old[same_start..].iter().rev().zip(new[same_start..].iter().rev()).take_while(|(a, b)| a == b).count();
        let mut moved = Vec::new();
        for (span, diagnostic) in &self.diagnostics {
            let range = span.range();
            let start = if range.end <= same_start {
                range.start
            } else if range.start >= old.len() - same_end {
                range.start + new.len() - old.len()
            } else {
                continue;
            };
            let mut diagnostic = diagnostic.clone();
            diagnostic["range"] = json!(positions.range(source, source.span(start..start + range.len())));
            diagnostic["relatedInformation"] = json!([]);
            moved.push(diagnostic);
        }
        moved
    }
}
