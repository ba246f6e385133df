//! Makes a source, or an error with its place, of a tool's answer.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::Value;
use smol_str::SmolStr;

use super::protocol::{Answer, Segment, SegmentOrigin, ToolError, ToolMap};
use crate::color::Color;
use crate::compile::error::CompileError;
use crate::compile::job::Job;
use crate::compile::origin::{CompilerOutput, word_at};
use crate::source::{Mapping, Source, Unit, Utilities, decode_mappings};

/// A tool's answer, with what it was given on the way.
#[derive(Default)]
pub(in crate::compile) struct Response {
    pub(super) answer: Answer,
    /// The stylesheets that it imported.
    pub(super) imported: Vec<Arc<Source>>,
    /// The URL of the latest import of a stylesheet that led nowhere.
    pub(super) not_found: Option<String>,
}

impl Response {
    /// The facts that a tool was asked for. `None` if it failed.
    pub(in crate::compile) fn into_data<T: DeserializeOwned>(self) -> Option<T> {
        serde_json::from_value(self.answer.data?).ok()
    }

    pub(in crate::compile) fn into_source(self, job: Job<'_>) -> Result<Source, CompileError> {
        let Self { answer, imported: mut inputs, not_found } = self;
        inputs.insert(0, job.source.clone());
        let find = |path: &Path| inputs.iter().find(|source| source.path == path).cloned().or_else(|| (job.open)(path));

        if let Some(error) = answer.error {
            let source = find(&error.file).unwrap_or_else(|| job.source.clone());
            return Err(explain(error, &source, not_found));
        }
        let css = answer.css.ok_or_else(|| CompileError::Breakdown("the tool gave no CSS".to_owned()))?;
        let map = answer.map.unwrap_or_default();
        let map_sources = map.sources.iter().map(|path| find(path.as_ref()?)).collect();
        let utilities = answer.palette.map(|palette| Utilities {
            palette: colors_of(palette),
            has_dark_variant: answer.dark_variant,
            skipped: answer.skipped,
            scanned: answer.scanned,
        });
        Ok(CompilerOutput { css, mappings: mappings_of(map), map_sources, inputs, utilities }.into_source(job.source))
    }
}

fn explain(error: ToolError, source: &Arc<Source>, not_found: Option<String>) -> CompileError {
    let start = source.offset(error.line.saturating_sub(1), error.column.saturating_sub(1), Unit::Utf16);
    let place = word_at(source, start);
    match not_found {
        // An import may be optional, and a tool's errors have no codes. Only the message shows whether it was the cause.
        Some(url) if error.message.contains(&url) => CompileError::NotFound(place, url),
        _ if error.needs_javascript => CompileError::InlineJavaScript(place),
        _ => CompileError::Mistake(place, error.message),
    }
}

fn mappings_of(map: ToolMap) -> Vec<Mapping> {
    if map.segments.is_empty() {
        // With a damaged map the CSS is still checked, and findings point into it.
        return decode_mappings(map.mappings, map.sources.len()).unwrap_or_default();
    }
    let mapping = |Segment(line, column, origin)| match origin {
        Some(SegmentOrigin(source, source_line, source_column)) => {
            Mapping::new(line, column, source_line, source_column, Some(source), None)
        }
        None => Mapping::unmapped(line, column),
    };
    map.segments.into_iter().map(mapping).collect()
}

/// The entries of Tailwind's palette that are constant colors. Others are `currentcolor` or a `var()`.
fn colors_of(palette: BTreeMap<String, Value>) -> Vec<(SmolStr, Color)> {
    let mut colors = Vec::new();
    for (name, value) in palette {
        if let Some(Ok(color)) = value.as_str().map(str::parse) {
            colors.push((name.into(), color));
        }
    }
    colors
}
