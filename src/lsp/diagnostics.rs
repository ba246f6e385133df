//! `textDocument/publishDiagnostics`.

use serde_json::{Value, json};

use super::session::Session;
use crate::diagnostic::{Diagnostic, Severity};
use crate::report::all_related;
use crate::source::{Place, Source, Span};

/// Where a finding shows in a document: at its own place, or else at the elements or the other place that it has there.
pub(super) fn anchors(found: &Diagnostic, source: &Source) -> Vec<Span> {
    let here = |place: &Place| (place.span.file == source.id).then_some(place.span);
    let elements: Vec<_> = found.details.elements.iter().filter_map(here).collect();
    match here(&found.place) {
        Some(span) => vec![span],
        None if elements.is_empty() => all_related(found).find_map(|(place, _)| here(place)).into_iter().collect(),
        None => elements,
    }
}

pub(super) fn converted(session: &Session, found: &Diagnostic, source: &Source, anchor: Span) -> Value {
    let own = [(&found.place, found.label.as_str())].into_iter();
    let related = own.chain(all_related(found)).filter(|(place, _)| place.span != anchor).map(|(place, label)| {
        let range = session.positions.range(&place.source, place.span);
        json!({ "location": { "uri": session.uri_of(place.path()), "range": range }, "message": label })
    });
    let help = found.help.as_ref().filter(|_| found.fix.is_none()).map(|help| format!("; {help}"));
    json!({
        "range": session.positions.range(source, anchor),
        "severity": if found.severity == Severity::Error { 1 } else { 2 },
        "source": "huelint",
        "code": found.rule.keyword(),
        "message": format!("{}{}", found.message, help.unwrap_or_default()),
        "relatedInformation": related.collect::<Vec<_>>(),
    })
}

pub(super) fn published(session: &mut Session, uri: &str) -> Option<Value> {
    let findings = session.findings(uri, false)?;
    let (session, document) = (&*session, session.document(uri)?);
    let source = &document.file.source;
    let each = findings
        .iter()
        .flat_map(|found| anchors(found, source).into_iter().map(|anchor| converted(session, found, source, anchor)));
    Some(json!({ "uri": uri, "version": document.version, "diagnostics": each.collect::<Vec<_>>() }))
}
