//! SARIF 2.1.0, for code scanning services.

use std::path::Path;

use serde_json::{Value, json};

use super::json::object;
use super::parts::{LabeledPlace, Position, all_related, committed_original, full_message};
use super::summary;
use crate::diagnostic::{Diagnostic, Fix, Report, Severity};
use crate::rules::{self, RuleDefinition};
use crate::source::{Place, file_url, is_url, repository_path, url_path};

/// GitHub keeps no more related places than this, and rejects a whole file that has many more.
const MOST_RELATED: usize = 100;
/// GitHub rejects a whole file that has more results.
const MOST_RESULTS: usize = 25_000;

pub(super) fn log(report: &Report) -> Value {
    let mut notifications = Vec::new();
    for error in &report.errors {
        notifications.push(notification("error", &error.to_string()));
    }
    for note in summary::notes(report) {
        notifications.push(notification("warning", &note));
    }
    let mut listed: Vec<_> = report.diagnostics.iter().collect();
    if listed.len() > MOST_RESULTS {
        let surplus = listed.len() - MOST_RESULTS;
        listed.sort_by_key(|finding| finding.severity);
        listed.truncate(MOST_RESULTS);
        notifications
            .push(notification("warning", &format!("The {surplus} least severe of the results are left out.")));
    }
    let rules: Vec<_> = rules::ALL.iter().map(rule).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "huelint", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{
                "executionSuccessful": report.is_complete(),
                "toolExecutionNotifications": notifications,
            }],
            "columnKind": "unicodeCodePoints",
            "results": listed.into_iter().map(result).collect::<Vec<_>>(),
            "properties": { "summary": report.summary },
        }],
    })
}

fn notification(level: &str, text: &str) -> Value {
    json!({ "level": level, "message": message(text) })
}

fn rule(definition: &RuleDefinition) -> Value {
    let summary = definition.summary;
    let text = format!("{summary} The alert says what to change; `huelint check` shows it with the source around it.");
    let prose = format!("{}\n\n{}", definition.explanation.trim(), definition.guidance.trim());
    let mut markdown = without_relative_links(&prose);
    if let Some(links) = definition.wcag_links() {
        markdown += &format!("\n\n{links}");
    }
    object([
        ("id", definition.rule.keyword().into()),
        ("shortDescription", json!({ "text": summary })),
        ("fullDescription", json!({ "text": summary })),
        ("help", json!({ "text": text, "markdown": markdown })),
        ("helpUri", definition.wcag.first().map(|criterion| criterion.url).into()),
    ])
}

/// Keeps only the text of links into the manual, which would lead nowhere from a code host.
fn without_relative_links(markdown: &str) -> String {
    let mut result = String::new();
    let mut rest = markdown;
    while let Some((up_to_label_end, after_label)) = rest.split_once("](")
        && let Some((before, label)) = up_to_label_end.rsplit_once('[')
        && let Some((target, after)) = after_label.split_once(')')
    {
        result += before;
        if target.contains("://") {
            result += &format!("[{label}]({target})");
        } else {
            result += label;
        }
        rest = after;
    }
    result + rest
}

fn result(finding: &Diagnostic) -> Value {
    let (kind, level) = match finding.severity {
        Severity::Error => ("fail", "error"),
        Severity::Warning => ("fail", "warning"),
        Severity::Undecided => ("review", "none"),
        Severity::Pass => ("pass", "none"),
    };
    let main_location = match committed_original(finding) {
        Some(original) => json!({
            "artifactLocation": artifact(&original.path),
            "region": { "startLine": original.line, "startColumn": original.column },
        }),
        None => location(&finding.place),
    };
    object([
        ("ruleId", finding.rule.keyword().into()),
        ("kind", kind.into()),
        ("level", level.into()),
        ("message", message(&full_message(finding, "; "))),
        ("locations", json!([{ "physicalLocation": main_location }])),
        ("relatedLocations", related_locations(finding)),
        ("fixes", finding.fix.as_ref().map(fixes).into()),
    ])
}

fn related_locations(finding: &Diagnostic) -> Value {
    // If the result points at the source, the compiled text is a related place.
    let compiled =
        committed_original(finding).map(|_| LabeledPlace { place: &finding.place, label: "it compiles to this" });
    let elements = finding.details.elements.iter().map(|place| LabeledPlace { place, label: "this element shows it" });
    let places = compiled.into_iter().chain(all_related(finding)).chain(elements);
    let mut locations = Vec::new();
    for LabeledPlace { place, label } in places.take(MOST_RELATED) {
        let id = locations.len() + 1;
        locations.push(json!({ "id": id, "physicalLocation": location(place), "message": message(label) }));
    }
    Value::Array(locations)
}

fn fixes(Fix { place, text }: &Fix) -> Value {
    json!([{
        "description": message(&format!("Use {text}")),
        "artifactChanges": [{
            "artifactLocation": artifact(place.path()),
            "replacements": [{ "deletedRegion": region(place), "insertedContent": { "text": text } }],
        }],
    }])
}

fn location(place: &Place) -> Value {
    json!({ "artifactLocation": artifact(place.path()), "region": region(place) })
}

fn artifact(path: &Path) -> Value {
    if is_url(path) {
        return json!({ "uri": path.to_string_lossy() });
    }
    let in_repository = repository_path(path);
    let uri = if Path::new(&in_repository).is_absolute() { file_url(path) } else { url_path(&in_repository) };
    json!({ "uri": uri })
}

fn region(place: &Place) -> Value {
    let start = Position::start_of(place);
    let end = Position::end_of(place);
    json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column })
}

/// In a message, brackets would make a link, and braces a placeholder.
fn message(text: &str) -> Value {
    let without_links = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    json!({ "text": without_links.replace('{', "{{").replace('}', "}}") })
}
