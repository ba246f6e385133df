//! `check`: the rules, and their findings grouped, labelled and suppressed.

mod advice;
mod baseline;
mod findings;
mod kindred;
mod labels;
mod ownership;
mod readings;
mod recorder;
mod rules;
mod units;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Report, Rule, Summary};
use crate::project::{File, Inputs, Project, Workspace};
pub(crate) use baseline::Baseline;
use findings::{Findings, Kind};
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
    pub readings: Readings,
}

pub(crate) fn check(workspace: &Workspace, inputs: &Inputs, options: CheckOptions) -> Checked {
    let (outcomes, files_read, errors) = units::run(workspace, inputs, options);
    let (mut findings, mut files, mut dependencies) = (Findings::default(), FxHashMap::default(), Vec::new());
    let (mut to_read, mut seen) = (Vec::new(), FxHashSet::default());
    for Outcome { findings: own, files: loaded, missing, authored, project } in outcomes {
        findings.append(own);
        files.extend(loaded);
        dependencies.extend(missing);
        to_read.extend(
            authored.into_iter().filter(|file| seen.insert(file.source.id)).map(|file| (file, project.clone())),
        );
    }
    let in_text = |(file, project): &(Arc<File>, Arc<Project>)| {
        let found = rules::FOR_FILES.iter().flat_map(|check| check(file, project, &workspace.files));
        units::admitted(found, project, &|_| Some(file))
    };
    findings.others.extend(if to_read.len() > 1 {
        to_read.par_iter().flat_map_iter(in_text).collect::<Vec<_>>()
    } else {
        to_read.iter().flat_map(in_text).collect()
    });
    dependencies.extend(files.values().map(|file: &Arc<File>| file.source.path.clone()));
    dependencies.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    dependencies.dedup();

    let summary = Summary {
        files: files_read,
        passed: findings.count(|kind| *kind == Kind::Passed),
        failed: findings.count(|kind| *kind == Kind::Failed),
        undecided: findings.count(|kind| matches!(kind, Kind::Undecided(_))),
        baselined: 0,
        foreign: findings.count(|kind| *kind == Kind::FailedElsewhere),
    };
    let readings = std::mem::take(&mut findings.readings);
    let mut diagnostics = in_order(kindred::merged(in_order(findings.into_diagnostics())));
    for diagnostic in &mut diagnostics {
        let place = &diagnostic.place;
        let map = files.get(&place.span.file).and_then(|file| file.input_map());
        diagnostic.original = map.and_then(|map| map.original(&place.source, place.span.start as usize));
    }
    let mut unread = BTreeMap::new();
    for extension in inputs.unread.iter().filter_map(|path| path.extension()) {
        *unread.entry(extension.to_string_lossy().to_lowercase()).or_default() += 1;
    }
    let errors = inputs.errors.iter().cloned().chain(inputs.absent_in_settings()).chain(errors).collect();
    let report = Report { diagnostics, summary, errors, unread };
    Checked { report, dependencies, readings }
}

/// By file and place, with what several cascades found alike said once.
fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by(|a, b| {
        (a.place.order(), a.severity, a.rule, &a.message).cmp(&(b.place.order(), b.severity, b.rule, &b.message))
    });
    diagnostics
        .dedup_by(|a, b| a.pair.is_none() && (a.place.span, a.rule, &a.message) == (b.place.span, b.rule, &b.message));
    let mut missing = FxHashSet::default();
    diagnostics.retain(|found| found.rule != Rule::MissingStylesheet || missing.insert(found.message.clone()));
    diagnostics
}
