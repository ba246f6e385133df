//! Runs the rules that look at the text of one file, and need no cascade.

use super::outcome::{Outcome, apply_settings};
use super::parallel::each;
use super::plan::ProjectFile;
use crate::diagnostic::Diagnostic;
use crate::findings::{Baselines, Ungrouped};
use crate::project::{File, Files};
use crate::rules::{self, FileInput};
use crate::source::is_in_node_modules;

/// What the rules have found in one file.
struct InFile {
    findings: Vec<Ungrouped>,
    /// Whether some of the file was not checked. That holds even if the settings turn the finding off.
    is_unchecked: bool,
}

pub(super) fn check_texts(entries: &[&ProjectFile], files: &Files, baselines: &Baselines) -> Outcome {
    let results = each(entries, |entry| check_text(entry, files, baselines));
    let mut outcome = Outcome::default();
    for (entry, result) in entries.iter().zip(results) {
        if result.is_unchecked {
            outcome.unchecked.push(entry.file.source.path.clone());
        }
        outcome.findings.ungrouped.extend(result.findings);
    }
    outcome
}

fn check_text(ProjectFile { file, project }: &ProjectFile, files: &Files, baselines: &Baselines) -> InFile {
    let mut found = Vec::new();
    for check in rules::all_entry_points().filter_map(|rule| rule.file) {
        found.extend(check(FileInput { file, project, files }));
    }
    found.retain(|finding| is_in_users_text(finding, file));
    InFile {
        is_unchecked: found.iter().any(|finding| finding.is_unchecked),
        findings: found.into_iter().filter_map(|finding| apply_settings(finding, project, files, baselines)).collect(),
    }
}

/// Compiled CSS also holds text that a tool made up, and text from packages.
fn is_in_users_text(finding: &Diagnostic, checked: &File) -> bool {
    let path = finding.place.path();
    finding.place.is_written() && (path == checked.source.path || !is_in_node_modules(path))
}

/// Runs the rules that need to know what the rest of the run has found.
pub(super) fn check_after_run(entries: &[&ProjectFile], files: &Files, baselines: &Baselines) -> Vec<Ungrouped> {
    let mut findings = Vec::new();
    for ProjectFile { file, project } in entries {
        for check in rules::all_entry_points().filter_map(|rule| rule.after_run) {
            let found = check(FileInput { file, project, files }, rules::is_enabled).into_iter();
            findings.extend(found.filter_map(|finding| apply_settings(finding, project, files, baselines)));
        }
    }
    findings
}
