//! The failures that an edited token causes in files that are not open. The hook would stop those, so they must show.

use std::collections::BTreeMap;

use serde_json::Value;

use super::diagnostics::to_protocol;
use super::session::Session;
use crate::report::all_related;
use crate::settings::CheckOptions;
use crate::{check, load};

/// Diagnostics by the URI of their file.
pub(super) type ByFile = BTreeMap<String, Vec<Value>>;

/// What has been published for closed files, by the URI of the open document that causes it.
#[derive(Default)]
pub(super) struct ClosedFiles(BTreeMap<String, ByFile>);

impl ClosedFiles {
    /// Returns all diagnostics of each file that this changes.
    pub(super) fn replace(&mut self, cause: &str, by_file: ByFile) -> ByFile {
        let mut changed: Vec<_> = by_file.keys().cloned().collect();
        changed.extend(self.0.insert(cause.to_owned(), by_file).unwrap_or_default().into_keys());
        let mut all = ByFile::new();
        for uri in changed {
            let mut diagnostics: Vec<Value> = Vec::new();
            for diagnostic in self.0.values().filter_map(|by_file| by_file.get(&uri)).flatten() {
                if !diagnostics.contains(diagnostic) {
                    diagnostics.push(diagnostic.clone());
                }
            }
            all.insert(uri, diagnostics);
        }
        all
    }
}

/// The failures in other files that get a color from a document. `None` if the check was stopped.
pub(super) fn failures_from(session: &mut Session, uri: &str) -> Option<ByFile> {
    let mut inputs = session.inputs(uri)?;
    let file = session.document(uri)?.file.clone();
    let dependents = load::dependents(&mut session.workspace, std::slice::from_ref(&file));
    inputs.add(session.or_report(dependents));
    let baselines = session.baselines(&inputs);
    let checked = check::check(
        &session.workspace,
        &inputs,
        &baselines,
        CheckOptions { dependents: true, ..CheckOptions::default() },
    );
    if session.workspace.files.cancellation.is_cancelled() {
        return None;
    }
    let mut by_file = ByFile::new();
    for finding in &checked.report.diagnostics {
        let place = &finding.place;
        if place.span.file != file.source.id
            && all_related(finding).any(|related| related.place.span.file == file.source.id)
        {
            by_file.entry(session.uri_of(place.path())).or_default().push(to_protocol(
                session,
                finding,
                &place.source,
                place.span,
            ));
        }
    }
    Some(by_file)
}
