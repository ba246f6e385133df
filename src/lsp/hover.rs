//! `textDocument/hover`: a color in each theme, and the pairs that it has a part in.

use gen_lsp_types::TextDocumentPositionParams;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::session::{Listing, Session};
use crate::color::number;
use crate::diagnostic::{Diagnostic, Severity, wording};
use crate::report::swatches::{ColorsByTheme, ThemedColor, colors_by_theme};
use crate::report::{all_related, escape_markdown};
use crate::source::Span;

/// Each of the two lists is cut after this many lines.
const MOST_LINES: usize = 12;

pub(super) fn hover(session: &mut Session, params: TextDocumentPositionParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let findings = session.findings(uri, Listing::AllPairs)?;
    let inputs = session.inputs(uri)?;
    let project = &inputs.files.first()?.project;
    let file = &session.document(uri)?.file;
    let offset = session.positions.offset(&file.source, params.position);
    let mut pairs: Vec<_> = findings.iter().filter(|finding| finding.details.required.is_some()).collect();

    let ColorsByTheme { span, colors } = match colors_by_theme(file, project, &session.workspace.files, offset) {
        Some(found) => found,
        // A preprocessor's variable or a class is no color, but has a part in pairs all the same.
        None => {
            let cursor = file.source.span(offset..offset);
            let under_cursor = pairs.iter().flat_map(|finding| spans_of(finding)).filter(|span| span.overlaps(cursor));
            ColorsByTheme { span: under_cursor.min_by_key(|span| span.range().len())?, colors: Vec::new() }
        }
    };
    pairs.retain(|finding| spans_of(finding).any(|own| own.overlaps(span)));
    pairs.sort_by_key(|finding| finding.severity);

    let mut lines = Vec::new();
    if !colors.is_empty() {
        lines.push("**Color**".to_owned());
        lines.extend(colors.iter().take(MOST_LINES).map(|color| color_line(color, colors.len())));
    }
    if !pairs.is_empty() {
        lines.push("\n**Contrast**".to_owned());
        lines.extend(pairs.into_iter().take(MOST_LINES).map(pair_line));
    }
    let mut seen = FxHashSet::default();
    lines.retain(|line| seen.insert(line.clone()));
    Some(json!({
        "contents": { "kind": "markdown", "value": lines.join("\n") },
        "range": session.positions.range(&file.source, span),
    }))
}

/// All the places that have a part in a finding.
fn spans_of(finding: &Diagnostic) -> impl Iterator<Item = Span> {
    std::iter::once(finding.place.span).chain(all_related(finding).map(|related| related.place.span))
}

fn color_line(ThemedColor { theme, color }: &ThemedColor, theme_count: usize) -> String {
    let mut line = format!("- `{}`", color.to_css());
    if let Some(name) = color.name() {
        line += &format!(" {name}");
    }
    if let Some(theme) = theme {
        line += &format!(" ({})", escape_markdown(theme));
    } else if theme_count > 1 {
        line += " (default)";
    }
    line
}

fn pair_line(finding: &Diagnostic) -> String {
    let details = &finding.details;
    let mut line = if let Some(doubt) = &details.doubt {
        format!("- undecided, {}", escape_markdown(&wording::doubt(doubt)))
    } else if let Some(pair) = finding.pair {
        let comparison = if finding.severity == Severity::Pass { "meets" } else { "is below" };
        let required = number(details.required.unwrap_or_default(), 2);
        let colors = format!("`{}` on `{}`", pair.foreground_hex(), pair.background_hex());
        format!("- **{:.2}** {comparison} {required}: {colors}", pair.shown_ratio())
    } else {
        format!("- {}", escape_markdown(&finding.message))
    };
    for part in details.theme.iter().chain(&details.state) {
        line += &format!(", {}", escape_markdown(part));
    }
    line
}
