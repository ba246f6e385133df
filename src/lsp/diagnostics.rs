//! Findings as the diagnostics of `textDocument/publishDiagnostics`.

use gen_lsp_types::{Position, Range};
use serde_json::{Value, json};

use super::last_complete::Complete;
use super::session::{Listing, Session};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::report::{all_related, assumption_note};
use crate::source::{Place, Source, Span};

/// The protocol's `DiagnosticSeverity`.
const ERROR: u32 = 1;
const WARNING: u32 = 2;

/// Checks a document, and gives a diagnostic for each place in it where a finding shows.
pub(super) fn of_document(session: &mut Session, uri: &str, listing: Listing) -> Vec<Value> {
    let Some(findings) = session.findings(uri, listing) else { return Vec::new() };
    let Some(source) = session.document(uri).map(|document| document.file.source.clone()) else { return Vec::new() };
    let mut diagnostics = Vec::new();
    for finding in findings.iter() {
        for anchor in anchors(finding, &source) {
            diagnostics.push((anchor, to_protocol(session, finding, &source, anchor)));
        }
    }
    let mut all: Vec<_> = diagnostics.iter().map(|(_, diagnostic)| diagnostic.clone()).collect();
    let is_unfinished = findings.iter().any(|finding| finding.is_unchecked && finding.place.span.file == source.id);
    if !is_unfinished {
        session.last_complete.insert(uri.to_owned(), Complete { source, diagnostics });
    } else if findings.iter().all(|finding| finding.pair.is_none())
        && let Some(earlier) = session.last_complete.get(uri)
    {
        all.extend(earlier.moved_into(&source, session.positions));
    }
    all
}

/// The diagnostic at the start of a document whose check has panicked. No diagnostics at all would look like a pass.
pub(super) fn for_stopped_check() -> Value {
    let start = Position { line: 0, character: 0 };
    json!({
        "range": Range { start, end: start },
        "severity": ERROR,
        "source": "huelint",
        "code": Rule::Unchecked.keyword(),
        "message": "this file was not checked, as huelint was stopped by a bug",
    })
}

/// Where a finding shows in a document: at its own place, or else at its elements, or else at one related place.
pub(super) fn anchors(finding: &Diagnostic, source: &Source) -> Vec<Span> {
    let is_here = |span: &Span| span.file == source.id;
    if is_here(&finding.place.span) {
        return vec![finding.place.span];
    }
    let elements: Vec<_> = finding.details.elements.iter().map(|tag| tag.span).filter(is_here).collect();
    if !elements.is_empty() {
        return elements;
    }
    all_related(finding).map(|related| related.place.span).filter(is_here).take(1).collect()
}

/// The diagnostic for a finding at one of its [`anchors`]. Its other places become related information.
pub(super) fn to_protocol(session: &Session, finding: &Diagnostic, source: &Source, anchor: Span) -> Value {
    let mut related = Vec::new();
    let mut relate = |place: &Place, label: &str| {
        if place.span != anchor {
            let range = session.positions.range(&place.source, place.span);
            let location = json!({ "uri": session.uri_of(place.path()), "range": range });
            related.push(json!({ "location": location, "message": label }));
        }
    };
    relate(&finding.place, &finding.label);
    for other in all_related(finding) {
        relate(other.place, other.label);
    }
    let mut message = finding.message.clone();
    if let Some(assumption) = assumption_note(finding) {
        message += &format!("\n{assumption}");
    }
    // Where there is a fix, its code action says what the help would.
    if let Some(help) = &finding.help
        && finding.fix.is_none()
    {
        message += &format!("; {help}");
    }
    json!({
        "range": session.positions.range(source, anchor),
        "severity": if finding.severity == Severity::Error { ERROR } else { WARNING },
        "source": "huelint",
        "code": finding.rule.keyword(),
        "message": message,
        "relatedInformation": related,
    })
}
