//! `textDocument/hover`: a color in each theme, and the pairs that it has a part in.

use gen_lsp_types::TextDocumentPositionParams;
use serde_json::{Value, json};

use super::session::Session;
use crate::color::number;
use crate::diagnostic::{Diagnostic, Severity};
use crate::report::all_related;
use crate::source::Span;

const MOST_LINES: usize = 12;

/// Users' text in Markdown, where it must stay text.
fn literal(text: &str) -> String {
    let escaped = |character: char| character.is_ascii_punctuation().then_some('\\').into_iter().chain([character]);
    crate::report::printable(text).chars().flat_map(escaped).collect()
}

fn pair_line(found: &Diagnostic) -> String {
    let details = &found.details;
    let required = number(details.required.unwrap_or_default(), 2);
    let verdict = match (found.pair, &details.reason) {
        (_, Some(reason)) => format!("undecided, {}", literal(reason)),
        (Some(pair), _) => {
            let ([text, background], word) =
                (pair.hex(), if found.severity == Severity::Pass { "meets" } else { "is below" });
            format!("**{:.2}** {word} {required}: `{text}` on `{background}`", pair.shown_ratio())
        }
        (None, None) => literal(&found.message),
    };
    let situation = details.theme.iter().chain(&details.state).map(|part| format!(", {}", literal(part)));
    format!("- {verdict}{}", situation.collect::<String>())
}

fn places(found: &Diagnostic) -> impl Iterator<Item = Span> {
    [&found.place].into_iter().chain(all_related(found).map(|(place, _)| place)).map(|place| place.span)
}

pub(super) fn hover(session: &mut Session, params: TextDocumentPositionParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let (findings, inputs) = (session.findings(uri, true)?, session.inputs(uri)?);
    let file = &session.document(uri)?.file;
    let offset = session.positions.offset(&file.source, params.position);
    let themed =
        super::swatches::colors_by_theme(file, &inputs.files.first()?.project, &session.workspace.files, offset as u32);
    // A preprocessor's variable or a class is no color, but has a part in pairs all the same.
    let involved = findings.iter().filter(|found| found.details.required.is_some()).flat_map(places);
    let under_cursor =
        involved.filter(|span| span.overlaps(file.source.span(offset..offset))).min_by_key(|span| span.range().len());
    let (span, colors) = themed.or_else(|| Some((under_cursor?, Vec::new())))?;

    let color_line = |(theme, color): &(Option<String>, crate::color::Color)| {
        let name = color.name().map(|name| format!(" {name}")).unwrap_or_default();
        let theme = theme.as_deref().map(literal).or((colors.len() > 1).then(|| "default".to_owned()));
        format!("- `{}`{name}{}", color.to_css(), theme.map(|theme| format!(" ({theme})")).unwrap_or_default())
    };
    let has_part =
        |found: &&Diagnostic| found.details.required.is_some() && places(found).any(|own| own.overlaps(span));
    let mut pairs: Vec<_> = findings.iter().filter(has_part).collect();
    pairs.sort_by_key(|found| found.severity);
    let mut lines: Vec<_> = (!colors.is_empty())
        .then(|| "**Color**".to_owned())
        .into_iter()
        .chain(colors.iter().take(MOST_LINES).map(color_line))
        .collect();
    lines.extend((!pairs.is_empty()).then(|| "\n**Contrast**".to_owned()));
    lines.extend(pairs.into_iter().take(MOST_LINES).map(pair_line));
    lines.dedup();
    Some(
        json!({ "contents": { "kind": "markdown", "value": lines.join("\n") }, "range": session.positions.range(&file.source, span) }),
    )
}
