//! `check`: the rules, and their findings grouped, labelled and suppressed.

mod advice;
mod baseline;
mod components;
mod findings;
mod kindred;
mod labels;
mod ownership;
mod plan;
mod readings;
mod recorder;
mod rules;
mod shade_swap;
mod units;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Report, Rule, Summary};
use crate::project::{File, Files, Inputs, NOT_CHECKED, Project, Workspace};
use crate::source::{FileId, is_in_node_modules};
pub(crate) use baseline::Baseline;
use findings::Kind;
use plan::{Plan, both, each};
pub(crate) use readings::{Reading, Readings, Standing};
use units::Outcome;

#[derive(Clone, Copy, Default)]
pub(crate) struct CheckOptions {
    /// The stylesheets load together, in their order.
    pub together: bool,
    /// Also list the pairs that pass and those that are undecided.
    pub all: bool,
    /// Told how many cascades are done, and how many there are.
    pub progress: Option<fn(usize, usize)>,
    /// Keep the [`Readings`].
    pub trace: bool,
}

impl CheckOptions {
    pub(crate) fn new(together: bool, all: bool) -> Self {
        Self { together, all, ..Self::default() }
    }
}

pub(crate) struct Checked {
    pub report: Report,
    /// Every file that was read, or that would have been if it existed.
    pub dependencies: Vec<PathBuf>,
    pub files: FxHashMap<FileId, Arc<File>>,
    pub readings: Readings,
}

pub(crate) fn check(workspace: &Workspace, inputs: &Inputs, options: CheckOptions) -> Checked {
    let Plan { units, named, errors, .. } = Plan::new(&workspace.files, inputs, options.together);
    let mut seen = FxHashSet::default();
    let mut unseen = |mut files: Vec<(Arc<File>, _)>| {
        files.retain(|(file, _)| seen.insert(file.source.id));
        files
    };
    let to_read = unseen(named.clone());
    let (Outcome { mut findings, files, missing: mut dependencies, unread, authored }, in_named) =
        both(|| units::run(&units, &workspace.files, options), || in_texts(&to_read, &workspace.files));
    let unread: FxHashSet<_> = unread.iter().chain(&inputs.unread).collect();
    let files_read = named.iter().filter(|(file, _)| !unread.contains(&file.source.path)).count();
    findings.others.extend(in_named.into_iter().chain(in_texts(&unseen(authored), &workspace.files)));
    dependencies.extend(files.values().map(|file: &Arc<File>| file.source.path.clone()));
    dependencies.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    dependencies.dedup();

    findings.settle();
    let summary = Summary {
        files: files_read,
        passed: findings.count(|kind| *kind == Kind::Passed),
        failed: findings.count(|kind| *kind == Kind::Failed),
        undecided: findings.count(|kind| matches!(kind, Kind::Undecided(_))),
        baselined: 0,
        foreign: findings.count(|kind| *kind == Kind::FailedElsewhere),
    };
    let readings = std::mem::take(&mut findings.readings);
    let mut diagnostics = in_order(kindred::merged(findings.into_diagnostics()));
    for diagnostic in &mut diagnostics {
        let place = &diagnostic.place;
        let map = files.get(&place.span.file).and_then(|file| file.input_map());
        diagnostic.original = map.and_then(|map| map.original(&place.source, place.span.start as usize));
    }
    let mut by_extension = BTreeMap::new();
    for extension in unread.iter().filter_map(|path| path.extension()) {
        *by_extension.entry(extension.to_string_lossy().to_lowercase()).or_default() += 1;
    }
    let errors = inputs.errors.iter().cloned().chain(inputs.absent_in_settings()).chain(errors).collect();
    let report = Report { diagnostics, summary, errors, unread: by_extension };
    Checked { report, dependencies, files, readings }
}

/// What the rules for single files find.
fn in_texts(to_read: &[(Arc<File>, Arc<Project>)], files: &Files) -> Vec<Diagnostic> {
    let in_text = |(file, project): &(Arc<File>, Arc<Project>)| {
        let found = rules::FOR_FILES.iter().flat_map(|check| check(file, project, files));
        // Compiled CSS holds the text of packages too.
        let is_own = |found: &Diagnostic| {
            found.place.is_written()
                && (found.place.path() == file.source.path || !is_in_node_modules(found.place.path()))
        };
        units::admitted(found.filter(is_own), project, files)
    };
    each(to_read, in_text).into_iter().flatten().collect()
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
    let mut missing = FxHashSet::default();
    let is_about_all =
        |found: &Diagnostic| found.rule == Rule::MissingStylesheet || found.message.starts_with(NOT_CHECKED);
    diagnostics.retain(|found| !is_about_all(found) || missing.insert(found.message.clone()));
    diagnostics
}
