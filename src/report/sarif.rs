//! SARIF 2.1.0, for code scanning services.

use std::path::Path;

use serde_json::{Value, json};

use super::json::object;
use super::{all_related, committed_original, summary};
use crate::diagnostic::{Diagnostic, Report, Rule, Severity};
use crate::source::{Place, Unit, file_url, repository_path, url_path};

/// GitHub keeps no more related places than this, and rejects a whole file that has many more, or more results.
const MOST_RELATED: usize = 100;
const MOST_RESULTS: usize = 25_000;

fn describe(rule: Rule) -> &'static str {
    match rule {
        Rule::Contrast => "Text has less contrast with its background than WCAG asks for.",
        Rule::NonTextContrast => "The boundary of a field, a focus indicator or an icon has too little contrast.",
        Rule::TokenContrast => "Two custom properties that go together have too little contrast.",
        Rule::InvalidColor => "A color is not valid.",
        Rule::Syntax => "Browsers drop this CSS.",
        Rule::MissingStylesheet => "A linked or imported stylesheet could not be read.",
        Rule::Unchecked => "Input that should have been checked was not.",
        Rule::Limit => "The input is over one of huelint's limits.",
    }
}

fn artifact(path: &Path) -> Value {
    let named = repository_path(path);
    json!({ "uri": if Path::new(&named).is_absolute() { file_url(path) } else { url_path(&named) } })
}

fn region(place: &Place) -> Value {
    let [start, end] =
        [place.span.start, place.span.end].map(|offset| place.source.position(offset as usize, Unit::Character));
    json!({ "startLine": start.0 + 1, "startColumn": start.1 + 1, "endLine": end.0 + 1, "endColumn": end.1 + 1 })
}

fn location(place: &Place) -> Value {
    json!({ "artifactLocation": artifact(place.path()), "region": region(place) })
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
    let original = committed_original(found).map(|original| {
        json!({ "artifactLocation": artifact(&original.path), "region": { "startLine": original.line, "startColumn": original.column } })
    });
    let generated = original.is_some().then_some((&found.place, "it compiles to this"));
    let related = generated.into_iter().chain(all_related(found)).chain(elements).take(MOST_RELATED).zip(1..);
    let main = original.unwrap_or_else(|| location(&found.place));
    let fix = found.fix.as_ref().map(|fix| {
        let replacement = json!({ "deletedRegion": region(&fix.place), "insertedContent": { "text": fix.text } });
        json!([{ "description": message(&format!("Use {}", fix.text)), "artifactChanges": [{ "artifactLocation": artifact(fix.place.path()), "replacements": [replacement] }] }])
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
        ("locations", json!([{ "physicalLocation": main }])),
        ("relatedLocations", related.map(|((place, label), id): (_, usize)| json!({ "id": id, "physicalLocation": location(place), "message": message(label) })).collect()),
        ("fixes", fix.into()),
    ])
}

pub(super) fn log(report: &Report) -> Value {
    let rules = Rule::KEYWORDS.iter().filter_map(|name| {
        let text = describe(Rule::from_keyword(name)?);
        let help = format!("{text} The alert says what to change; `huelint check` shows it with the source around it.");
        Some(json!({ "id": name, "shortDescription": { "text": text }, "fullDescription": { "text": text }, "help": { "text": help } }))
    });
    let mut listed: Vec<_> = report.diagnostics.iter().collect();
    let surplus = listed.len().saturating_sub(MOST_RESULTS);
    if surplus > 0 {
        listed.sort_by_key(|found| found.severity);
        listed.truncate(MOST_RESULTS);
    }
    let left_out = (surplus > 0).then(|| format!("The {surplus} least severe of the results are left out."));
    let errors = report.errors.iter().map(|error| ("error", error.to_string()));
    let notes = summary::notes(report).into_iter().chain(left_out).map(|note| ("warning", note));
    let notifications: Vec<_> =
        errors.chain(notes).map(|(level, text)| json!({ "level": level, "message": message(&text) })).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "huelint", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Vec<_>>() } },
            "invocations": [{ "executionSuccessful": report.is_complete(), "toolExecutionNotifications": notifications }],
            "columnKind": "unicodeCodePoints",
            "results": listed.into_iter().map(result).collect::<Vec<_>>(),
            "properties": { "summary": summary::as_json(report) },
        }],
    })
}
