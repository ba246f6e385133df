//! From the outcome of all units to the report: applies the baselines, counts, sorts, and drops what is said twice.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::originals::Originals;
use super::outcome::Outcome;
use super::plan::Plan;
use crate::advice::Trace;
use crate::diagnostic::{Diagnostic, Report, Severity, Summary};
use crate::findings::{Baselines, Coverage, Findings, PairStatus, merge_by_token};
use crate::markup::component::count_kit_tags;
use crate::project::{File, Files, Inputs};
use crate::rules;
use crate::source::{FileId, Format};

/// All that a check has found, for a report, a fix or an update of the baseline.
pub(crate) struct Checked {
    pub report: Report,
    /// Every file that was read, or that would have been if it existed. Sorted.
    pub dependencies: Vec<PathBuf>,
    /// The files that were read.
    pub files: FxHashMap<FileId, Arc<File>>,
    /// The constraints that a fix must keep. Empty unless the options asked for them.
    pub trace: Trace,
    pub coverage: Coverage,
}

pub(super) fn conclude(
    outcome: Outcome,
    plan: &Plan,
    inputs: &Inputs,
    baselines: &Baselines,
    all_files: &Files,
) -> Checked {
    let Outcome { mut findings, files, missing, unread, unchecked, affected_by_unchecked, authored: _ } = outcome;
    findings.merge_warnings_into_errors();
    let suppressed = findings.apply_baselines(baselines);
    let trace = std::mem::take(&mut findings.trace);

    let unread: FxHashSet<_> = unread.iter().chain(&inputs.unread).chain(&plan.generated).collect();
    let summary = Summary { baselined: suppressed.count, ..summarize(&findings, plan, &unread) };
    let mut diagnostics = sorted_without_repeats(merge_by_token(findings.into_diagnostics()));
    let mut originals = Originals::new(&files, inputs, all_files);
    for diagnostic in &mut diagnostics {
        originals.add_to(diagnostic);
        add_ways_to_go_on(diagnostic);
    }
    let mut errors = inputs.errors.clone();
    errors.extend(inputs.absent_in_settings());
    errors.extend_from_slice(&plan.errors);
    let report = Report { diagnostics, summary, errors, skipped: inputs.skipped.clone() };

    let loaded: Vec<_> = files.values().map(|file| file.source.path.clone()).collect();
    let mut dependencies = missing;
    dependencies.extend_from_slice(&loaded);
    dependencies.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    dependencies.dedup();

    let unchecked: FxHashSet<_> = unchecked.into_iter().chain(plan.unreadable.iter().cloned()).collect();
    let coverage = Coverage {
        loaded,
        affected_by_unchecked: affected_by_unchecked.into_iter().chain(unchecked.iter().cloned()).collect(),
        unchecked,
        has_all_running_pages: false,
        is_rule_enabled: rules::is_enabled,
        tallies: suppressed.tallies,
    };
    Checked { report, dependencies, files, trace, coverage }
}

/// The counts that do not come from a baseline.
fn summarize(findings: &Findings, plan: &Plan, unread: &FxHashSet<&PathBuf>) -> Summary {
    let mut unread_by_extension = BTreeMap::new();
    for path in unread {
        let kind = if Format::of(path) == Some(Format::Json) { path.file_name() } else { path.extension() };
        if let Some(kind) = kind {
            *unread_by_extension.entry(kind.to_string_lossy().to_lowercase()).or_default() += 1;
        }
    }
    let components = plan.reported.iter().filter(|entry| entry.file.source.language.is_component());
    let modules: Vec<_> = components.filter_map(|entry| entry.file.module().map(Arc::as_ref)).collect();
    Summary {
        pages: plan.running_urls.len(),
        run_time_kits: count_kit_tags(&modules),
        files: plan.reported.iter().filter(|entry| !unread.contains(&entry.file.source.path)).count(),
        passed: findings.count(|status| *status == PairStatus::Passed),
        failed: findings.count(|status| *status == PairStatus::Failed),
        undecided: findings.count(|status| matches!(status, PairStatus::Undecided(_))),
        foreign: findings.count(|status| *status == PairStatus::Foreign),
        themes: findings.themes.iter().cloned().collect(),
        unread: unread_by_extension,
        ..Summary::default()
    }
}

/// Sorts by file and place, and keeps one of the findings that several cascades made alike.
fn sorted_without_repeats(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // The findings of one rule at one place are listed alphabetically.
    diagnostics.sort_by(|a, b| {
        (a.place.order(), a.severity, a.rule, &a.message).cmp(&(b.place.order(), b.severity, b.rule, &b.message))
    });
    diagnostics.dedup_by(|later, earlier| later.repeats(earlier));

    let mut reported = FxHashSet::default();
    diagnostics.retain(|finding| match finding.shared_cause() {
        // Projects may differ in what they make of one cause, and the stricter must not be lost.
        Some(cause) => reported.insert((cause, finding.severity, finding.is_denied)),
        None => true,
    });
    diagnostics
}

/// Tells how to get past an error for unchecked input.
fn add_ways_to_go_on(diagnostic: &mut Diagnostic) {
    const WAYS: &str = "to go on without it, list the file under `exclude`, or set `unchecked = \"warning\"` under \
        `[rules]` in huelint.toml";
    if diagnostic.is_unchecked && diagnostic.severity == Severity::Error && diagnostic.rule.can_be_turned_off() {
        let help = diagnostic.help.take().unwrap_or_default();
        diagnostic.help = Some(format!("{help}; {WAYS}"));
    }
}
