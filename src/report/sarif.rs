//! SARIF 2.1.0, for code scanning services.

use serde_json::{Value, json};

use super::json::object;
use super::{all_related, summary};
use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::source::{Place, Unit, display_path, file_url, url_path};
use crate::verdict::Severity;

fn describe(rule: Rule) -> &'static str {
    match rule {
        Rule::Contrast => "Text has less contrast with its background than WCAG asks for.",
        Rule::NonTextContrast => "The boundary of a field, a focus indicator or an icon has too little contrast.",
        Rule::TokenContrast => "Two custom properties that go together have too little contrast.",
        Rule::InvalidColor => "A color is not valid.",
        Rule::Syntax => "Browsers drop this CSS.",
        Rule::MissingStylesheet => "A linked or imported stylesheet could not be read.",
        Rule::Unchecked => "These styles are not plain CSS and were not checked.",
        Rule::Limit => "The input is over one of huelint's limits.",
    }
}

fn artifact(place: &Place) -> Value {
    let path = display_path(place.path());
    let uri = if std::path::Path::new(&path).is_absolute() { file_url(place.path()) } else { url_path(&path) };
    json!({ "uri": uri })
}

fn region(place: &Place) -> Value {
    let [start, end] =
        [place.span.start, place.span.end].map(|offset| place.source.position(offset as usize, Unit::Character));
    json!({ "startLine": start.0 + 1, "startColumn": start.1 + 1, "endLine": end.0 + 1, "endColumn": end.1 + 1 })
}

fn location(place: &Place) -> Value {
    json!({ "artifactLocation": artifact(place), "region": region(place) })
}

/// Brackets would make a link, and braces a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}") })
}

fn result(found: &Diagnostic) -> Value {
    let (kind, level) = match found.severity {
        Severity::Error => ("fail", "error"),
        Severity::Warning => ("fail", "warning"),
        Severity::Undecided => ("review", "none"),
        Severity::Pass => ("pass", "none"),
    };
    let elements = found.details.elements.iter().map(|place| (place, "this element shows it"));
    let related = all_related(found).chain(elements).zip(1..);
    let fix = found.fix.as_ref().map(|fix| {
        let replacement = json!({ "deletedRegion": region(&fix.place), "insertedContent": { "text": fix.text } });
        json!([{ "description": message(&format!("Use {}", fix.text)), "artifactChanges": [{ "artifactLocation": artifact(&fix.place), "replacements": [replacement] }] }])
    });
    let parts: Vec<_> = [&found.message]
        .into_iter()
        .chain(found.details.selectors.first())
        .chain(&found.help)
        .map(String::as_str)
        .collect();
    object([
        ("ruleId", found.rule.keyword().into()),
        ("kind", kind.into()),
        ("level", level.into()),
        ("message", message(&parts.join("; "))),
        ("locations", json!([{ "physicalLocation": location(&found.place) }])),
        ("relatedLocations", related.map(|((place, label), id): (_, usize)| json!({ "id": id, "physicalLocation": location(place), "message": message(label) })).collect()),
        ("fixes", fix.into()),
    ])
}

pub(super) fn log(report: &Report) -> Value {
    let rules = Rule::KEYWORDS.iter().filter_map(|name| {
        Some(json!({ "id": name, "shortDescription": { "text": describe(Rule::from_keyword(name)?) } }))
    });
    let errors = report.errors.iter().map(|error| ("error", error.to_string()));
    let notes = summary::notes(report).into_iter().map(|note| ("warning", note));
    let notifications: Vec<_> =
        errors.chain(notes).map(|(level, text)| json!({ "level": level, "message": message(&text) })).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "huelint", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Vec<_>>() } },
            "invocations": [{ "executionSuccessful": report.errors.is_empty(), "toolExecutionNotifications": notifications }],
            "columnKind": "unicodeCodePoints",
            "results": report.diagnostics.iter().map(result).collect::<Vec<_>>(),
            "properties": { "summary": summary::as_json(report) },
        }],
    })
}
