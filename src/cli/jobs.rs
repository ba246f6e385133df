//! The steps of a build, for one run and for `--watch`: build in memory, check, write.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use base64::Engine;
use rayon::prelude::*;

use super::arguments::Build;
use super::destinations::{Job, refuse_other_type, refuse_replacing};
use super::{Status, terminal};
use crate::build::{BuildOptions, Output};
use crate::findings::{BaselineMode, Baselines};
use crate::project::{File, Files, Inputs, Workspace};
use crate::report::render_pretty;
use crate::settings::CheckOptions;
use crate::source::{Error, Replacement, absolute, url_path};
use crate::{check, load};

/// A job with its result, which has not been written yet.
pub(super) struct Done<'a> {
    pub job: &'a Job,
    file: Arc<File>,
    pub output: Output,
}

fn build_one<'a>(arguments: &Build, files: &Files, job: &'a Job) -> Result<Done<'a>, Error> {
    let output_folder = job.target.as_deref().and_then(Path::parent).map(Path::to_owned);
    let map_folder = || output_folder.clone().unwrap_or_else(|| absolute(Path::new("")));
    let options = BuildOptions {
        bundle: arguments.bundle,
        map_from: arguments.source_map.then(map_folder),
        // A device, such as /dev/stdout, has no folder that URLs could count from.
        output_folder: output_folder.filter(|folder| !folder.starts_with("/dev")),
        replaces_input: arguments.write,
    };
    let file = files.get(&job.input.path)?;
    let output = crate::build::build(&file, &job.input.project, files, &options)?;
    Ok(Done { job, file, output })
}

/// Builds in memory, and prints what is wrong.
pub(super) fn build<'a>(arguments: &Build, workspace: &Workspace, jobs: &[&'a Job]) -> (Vec<Done<'a>>, Status) {
    let files = &workspace.files;
    let progress = terminal::progress();
    let count = AtomicUsize::new(0);
    let build_and_count = |&job: &&'a Job| {
        let done = build_one(arguments, files, job);
        progress.inspect(|report| report(count.fetch_add(1, Ordering::Relaxed) + 1, jobs.len()));
        done
    };
    let mut done = Vec::new();
    let mut errors = Vec::new();
    for result in jobs.par_iter().map(build_and_count).collect::<Vec<_>>() {
        match result {
            Ok(one) => done.push(one),
            Err(error) => errors.push(error),
        }
    }
    errors.dedup();
    for one in &done {
        terminal::tell(&render_pretty(&one.output.diagnostics, terminal::wants_color(&std::io::stderr())));
    }
    if !arguments.write && jobs.iter().any(|job| job.target.is_some()) {
        let mut read: Vec<PathBuf> = Vec::new();
        for one in &done {
            read.extend_from_slice(&one.output.dependencies);
            read.extend(load::imports_of(&one.job.input.project, one.output.stylesheet(&one.file), files));
        }
        if let Err(error) = refuse_replacing(jobs, read.iter(), files) {
            errors.push(error);
            done.clear();
        }
    }
    (done, terminal::complain(&errors))
}

pub(super) fn passes_check(workspace: &Workspace, inputs: &Inputs) -> Result<bool, Error> {
    if inputs.files.is_empty() {
        return Ok(true);
    }
    let baselines = Baselines::open(inputs, None, BaselineMode::ReportNew)?;
    let mut report = check::check(workspace, inputs, &baselines, CheckOptions::default()).report;
    // Unreadable files have been named by the build.
    report.errors.clear();
    terminal::tell(&render_pretty(&report.diagnostics, terminal::wants_color(&std::io::stderr())));
    terminal::tell(&format!("{}\n", crate::report::summary(&report)));
    Ok(super::check::status_of(&report, false) == Status::Clean)
}

impl Done<'_> {
    /// The result, ending in the link to its map. `None` if it has errors.
    fn bytes(&self) -> Option<Cow<'_, [u8]>> {
        let map_name = self.job.map_target().and_then(|path| Some(path.file_name()?.to_string_lossy().into_owned()));
        let map_url = self.output.map.as_ref().map(|map| match map_name {
            Some(name) => url_path(&name),
            None => format!("data:application/json;base64,{}", base64::prelude::BASE64_STANDARD.encode(map)),
        });
        self.output.bytes(&self.file, map_url.as_deref())
    }
}

/// A file to write.
struct Pending<'d> {
    path: PathBuf,
    bytes: Cow<'d, [u8]>,
    /// What the file held, if it is an input that `--write` replaces.
    old: Option<&'d [u8]>,
}

/// Writes the results, and returns the paths of those that changed. Inputs are replaced all together or not at all.
pub(super) fn write(arguments: &Build, files: &Files, done: &[Done<'_>]) -> Result<Vec<PathBuf>, Error> {
    let system = &*files.system;
    // An unchanged file keeps its time, so that watchers downstream stay quiet.
    let differs =
        |path: &Path, bytes: &[u8]| !(system.is_file(path) && system.read(path).is_ok_and(|old| old == bytes));
    let mut results = Vec::new();
    let mut maps = Vec::new();
    for one in done {
        let Some(bytes) = one.bytes() else { continue };
        let Some(path) = one.job.target.clone() else {
            terminal::print(&bytes)?;
            continue;
        };
        if let Some((path, map)) = one.job.map_target().zip(one.output.map.as_ref())
            && differs(&path, map.as_bytes())
        {
            maps.push(Pending { path, bytes: map.as_bytes().into(), old: None });
        }
        let old = arguments.write.then(|| one.file.source.bytes());
        if old.map_or_else(|| differs(&path, &bytes), |old| old != &*bytes) {
            refuse_other_type(one.job, files)?;
            results.push(Pending { path, bytes, old });
        }
    }
    let replacements =
        results.iter().filter_map(|one| Some(Replacement { path: &one.path, old: one.old?, new: &one.bytes }));
    let replacements: Vec<_> = replacements.collect();
    if !replacements.is_empty() {
        system.replace_all(&replacements)?;
    }
    let outputs: Vec<_> = maps.iter().chain(&results).filter(|one| one.old.is_none()).collect();
    outputs.par_iter().try_for_each(|one| system.write(&one.path, &one.bytes))?;
    Ok(results.into_iter().map(|one| one.path).collect())
}
