//! The steps of `build` with what each prints, for one run and for `--watch`: build in memory, check, write.

use std::path::PathBuf;

use rayon::prelude::*;

use super::destinations::Job;
use super::host::{Host, Status};
use super::jobs::{Builder, BuiltJob};
use crate::check;
use crate::findings::Baselines;
use crate::project::{Files, Inputs, Workspace};
use crate::report::{render_pretty, summary};
use crate::settings::CheckOptions;
use crate::source::Error;

/// Builds in memory, and prints what is wrong. The status is that of the jobs which could not be built at all.
pub(super) fn build<'a>(
    builder: &Builder,
    jobs: &[&'a Job],
    files: &Files,
    host: &mut Host<'_>,
) -> (Vec<BuiltJob<'a>>, Status) {
    let mut built = Vec::new();
    let mut errors = Vec::new();
    for result in build_in_parallel(builder, jobs, files, host) {
        match result {
            Ok(one) => built.push(one),
            Err(error) => errors.push(error),
        }
    }
    // A mistake in the browser targets fails every job alike.
    errors.dedup();
    let coloring = host.error_coloring();
    for one in &built {
        host.tell(&render_pretty(&one.output.diagnostics, coloring));
    }
    if let Err(error) = builder.refuse_replacing_imports(jobs, &built, files) {
        errors.push(error);
        built.clear();
    }
    (built, host.report_errors(&errors))
}

fn build_in_parallel<'a>(
    builder: &Builder,
    jobs: &[&'a Job],
    files: &Files,
    host: &Host<'_>,
) -> Vec<Result<BuiltJob<'a>, Error>> {
    let progress = host.progress("Building");
    let build_and_count = |&job: &&'a Job| {
        let result = builder.build(job, files);
        progress.advance(jobs.len());
        result
    };
    jobs.par_iter().map(build_and_count).collect()
}

/// Runs `check` for `--check`, and prints its report to standard error.
pub(super) fn passes_check(workspace: &Workspace, inputs: &Inputs, host: &mut Host<'_>) -> Result<bool, Error> {
    if inputs.files.is_empty() {
        return Ok(true);
    }
    let baselines = Baselines::of_projects(inputs)?;
    let mut report = check::check(workspace, inputs, &baselines, CheckOptions::default()).report;
    // Unreadable files have been named by the build.
    report.errors.clear();
    host.tell(&render_pretty(&report.diagnostics, host.error_coloring()));
    host.tell(&format!("{}\n", summary(&report)));
    Ok(!report.has_failing_finding())
}

/// Writes the results to their files or to standard output. Returns the paths of the files that changed.
pub(super) fn write(
    builder: &Builder,
    built: &[BuiltJob<'_>],
    files: &Files,
    host: &mut Host<'_>,
) -> Result<Vec<PathBuf>, Error> {
    for one in built.iter().filter(|one| one.job.target.is_none()) {
        if let Some(bytes) = one.bytes() {
            host.print(&bytes)?;
        }
    }
    builder.write_files(built, files)
}
