//! `check`: the rules, and their findings grouped, labelled and suppressed.

mod components;
mod plan;
mod units;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::advice::Readings;
use crate::diagnostic::{Diagnostic, Report, Rule, Severity, Summary};
use crate::findings::{Baselines, Coverage, Kind, merge_by_token};
use crate::project::{File, Files, Inputs, Project, Workspace};
use crate::rules;
use crate::settings::CheckOptions;
use crate::source::{FileId, is_in_node_modules};
use plan::{Plan, both, each};
use units::Outcome;

/// All that a check has found, for a report, a fix or an update of the baseline.
pub(crate) struct Checked {
    pub report: Report,
    /// Every file that was read, or that would have been if it existed.
    pub dependencies: Vec<PathBuf>,
    pub files: FxHashMap<FileId, Arc<File>>,
    pub readings: Readings,
    pub coverage: Coverage,
}

const WAYS_OUT: &str = "to go on without it, list the file under `exclude`, or set `unchecked = \"warning\"` under \
    `[rules]` in huelint.toml";

pub(crate) fn check(workspace: &Workspace, inputs: &Inputs, baselines: &Baselines, options: CheckOptions) -> Checked {
    let files = &workspace.files;
    let plan = Plan::new(files, inputs, options);
    let mut seen = FxHashSet::default();
    let mut unseen = |mut files: Vec<(Arc<File>, _)>| {
        files.retain(|(file, _)| seen.insert(file.source.id));
        files
    };
    let to_read = unseen(plan.named.clone());
    let (mut outcome, in_named) =
        both(|| units::run(&plan.units, files, baselines, options), || in_texts(&to_read, files, baselines));
    outcome.append(in_named);
    outcome.append(in_texts(&unseen(outcome.authored.clone()), files, baselines));
    let Outcome { mut findings, files: loaded, missing: mut dependencies, .. } = outcome;
    dependencies.extend(loaded.values().map(|file| file.source.path.clone()));
    dependencies.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    dependencies.dedup();

    findings.settle();
    let suppressed = findings.apply_baselines(baselines);
    let unread: FxHashSet<_> = outcome.unread.iter().chain(&inputs.unread).chain(&plan.generated).collect();
    let summary = Summary {
        files: plan.named.iter().filter(|(file, _)| !unread.contains(&file.source.path)).count(),
        passed: findings.count(|kind| *kind == Kind::Passed),
        failed: findings.count(|kind| *kind == Kind::Failed),
        undecided: findings.count(|kind| matches!(kind, Kind::Undecided(_))),
        baselined: suppressed.count,
        foreign: findings.count(|kind| *kind == Kind::FailedElsewhere),
        prunable: 0,
    };
    let readings = std::mem::take(&mut findings.readings);
    let mut diagnostics = in_order(merge_by_token(findings.into_diagnostics()));
    for diagnostic in &mut diagnostics {
        let place = &diagnostic.place;
        if let Some((file, project)) = loaded.get(&place.span.file).zip(inputs.project_around(place.path()))
            && let Some(map) = file.input_map(project)
        {
            diagnostic.original = map.original(&place.source, place.span.start as usize, &*project.system);
        }
        if diagnostic.is_unchecked && diagnostic.severity == Severity::Error && diagnostic.rule != Rule::Limit {
            diagnostic.help = Some(format!("{}; {WAYS_OUT}", diagnostic.help.take().unwrap_or_default()));
        }
    }
    let mut by_extension = BTreeMap::new();
    for extension in unread.iter().filter_map(|path| path.extension()) {
        *by_extension.entry(extension.to_string_lossy().to_lowercase()).or_default() += 1;
    }
    let errors = inputs.errors.iter().cloned().chain(inputs.absent_in_settings()).chain(plan.errors).collect();
    let report = Report { diagnostics, summary, errors, unread: by_extension, skipped: inputs.skipped.clone() };
    let unchecked: FxHashSet<_> = outcome.unchecked.into_iter().chain(plan.unreadable).collect();
    let affected_by_unchecked = outcome.affected_by_unchecked.into_iter().chain(unchecked.iter().cloned()).collect();
    let loaded_paths = loaded.values().map(|file| file.source.path.clone()).collect();
    let coverage = Coverage { loaded: loaded_paths, unchecked, affected_by_unchecked, tallies: suppressed.tallies };
    Checked { report, dependencies, files: loaded, readings, coverage }
}

/// What the rules for single files find.
fn in_texts(to_read: &[(Arc<File>, Arc<Project>)], files: &Files, baselines: &Baselines) -> Outcome {
    let in_text = |(file, project): &(Arc<File>, Arc<Project>)| {
        let mut found: Vec<_> = rules::FOR_FILES.iter().flat_map(|check| check(file, project, files)).collect();
        // Compiled CSS holds the text of packages too.
        found.retain(|found| {
            found.place.is_written()
                && (found.place.path() == file.source.path || !is_in_node_modules(found.place.path()))
        });
        let unchecked = found.iter().any(|found| found.is_unchecked).then(|| file.source.path.clone());
        (unchecked, units::admitted(found.into_iter(), project, files, baselines))
    };
    let mut outcome = Outcome::default();
    for (unchecked, others) in each(to_read, in_text) {
        outcome.unchecked.extend(unchecked);
        outcome.findings.others.extend(others);
    }
    outcome
}

/// By file and place, with what several cascades found alike said once.
fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by(|a, b| {
        (a.place.order(), a.severity, a.rule, &a.message).cmp(&(b.place.order(), b.severity, b.rule, &b.message))
    });
    diagnostics.dedup_by(|a, b| {
        (a.place.span, a.rule, &a.message, &a.details.selectors)
            == (b.place.span, b.rule, &b.message, &b.details.selectors)
            && a.details.elements.is_empty()
    });
    // Projects may differ in what they make of one message, and the stricter must not be lost.
    let mut said = FxHashSet::default();
    diagnostics
        .retain(|found| !found.is_said_once || said.insert((found.message.clone(), found.severity, found.is_denied)));
    diagnostics
}
