//! The steps of a build, for one run and for `--watch`: plan, build in memory, check, write.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use base64::Engine;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::arguments::Build;
use super::{Status, terminal};
use crate::error::Error;
use crate::lint::{self, Baseline, CheckOptions};
use crate::project::{File, Input, Inputs, Workspace, is_partial};
use crate::report::render_pretty;
use crate::rewrite::{self, BuildOptions, Output};
use crate::source::{Language, absolute, display_path, replace_unchanged, url_path, write_atomically};

/// One input, and where its result goes: `None` for standard output.
pub(super) struct Job {
    pub input: Input,
    pub target: Option<PathBuf>,
}

pub(super) struct Done<'a> {
    pub job: &'a Job,
    file: Arc<File>,
    pub output: Output,
}

/// Whether a file gives a result of its own. One that was found in a folder and gives none is passed over.
fn is_built(arguments: &Build, input: &Input, workspace: &Workspace) -> Result<bool, Error> {
    let (path, is_named) = (&input.path, arguments.paths.iter().any(|named| absolute(named) == input.path));
    let refuse = |why: &str| if is_named { Err(Error::at(path, why)) } else { Ok(false) };
    match Language::of(path) {
        Some(language) if language.is_preprocessed() && arguments.write => {
            refuse("--write would replace the source with its CSS; use -o or --out-dir")
        }
        Some(language) if language.is_preprocessed() && !is_named => {
            let is_part = is_partial(path) || input.project.importers(&workspace.files).is_imported(path);
            Ok(!is_part && !path.with_extension("css").exists())
        }
        Some(Language::Template | Language::Script) if !is_named => Ok(false),
        Some(Language::Script) => {
            Err(Error::at(path, "build rewrites stylesheets and style blocks, and this is a script"))
        }
        _ => Ok(true),
    }
}

pub(super) fn plan(arguments: &Build, inputs: &Inputs, workspace: &Workspace) -> Result<Vec<Job>, Error> {
    let mut built = Inputs::default();
    for input in &inputs.files {
        built.files.extend(is_built(arguments, input, workspace)?.then(|| input.clone()));
    }
    let inputs = &built;
    if inputs.files.len() > 1 && arguments.out_dir.is_none() && !arguments.write {
        return Err(Error::new(format!(
            "there are {} inputs, so say where the results go: --out-dir DIR or --write",
            inputs.files.len()
        )));
    }
    let first_base = inputs.files.first().map_or(Path::new(""), |input| &input.base);
    let shared_base = first_base
        .ancestors()
        .find(|above| inputs.files.iter().all(|input| input.base.starts_with(above)))
        .unwrap_or(first_base);
    let target = |input: &Input| match (&arguments.output, &arguments.out_dir) {
        (Some(file), _) => (file.as_os_str() != "-").then(|| absolute(file)),
        (_, Some(folder)) => {
            let mirrored = absolute(&folder.join(input.path.strip_prefix(shared_base).unwrap_or(&input.path)));
            let is_compiled = Language::of(&mirrored).is_some_and(Language::is_preprocessed);
            Some(if is_compiled { mirrored.with_extension("css") } else { mirrored })
        }
        _ => arguments.write.then(|| input.path.clone()),
    };
    let jobs: Vec<_> = inputs.files.iter().map(|input| Job { input: input.clone(), target: target(input) }).collect();
    if !arguments.write {
        refuse_overwriting(
            jobs.iter().filter_map(|job| job.target.as_ref()),
            inputs.files.iter().map(|input| &input.path),
        )?;
    }
    Ok(jobs)
}

fn refuse_overwriting<'a>(
    targets: impl Iterator<Item = &'a PathBuf>,
    sources: impl Iterator<Item = &'a PathBuf>,
) -> Result<(), Error> {
    let existing: FxHashSet<_> = targets.filter_map(|target| target.canonicalize().ok()).collect();
    match sources
        .filter(|_| !existing.is_empty())
        .find(|source| source.canonicalize().is_ok_and(|real| existing.contains(&real)))
    {
        Some(source) => Err(Error::new(format!(
            "the output would overwrite the input `{}`; choose another place, or use --write",
            display_path(source)
        ))),
        None => Ok(()),
    }
}

/// Builds in memory, and prints what is wrong.
pub(super) fn build<'a>(arguments: &Build, workspace: &Workspace, jobs: &[&'a Job]) -> (Vec<Done<'a>>, Status) {
    let (progress, count) = (terminal::progress(), AtomicUsize::new(0));
    let one = |&job: &&'a Job| {
        let folder = || absolute(job.target.as_deref().and_then(Path::parent).unwrap_or(Path::new("")));
        let options = BuildOptions { bundle: arguments.bundle, map_from: arguments.source_map.then(folder) };
        let done = workspace.files.get(&job.input.path).and_then(|file| {
            let output = rewrite::build(&file, &job.input.project, &workspace.files, &options)?;
            refuse_overwriting(job.target.iter(), output.dependencies.iter()).map(|()| Done { job, file, output })
        });
        progress.inspect(|report| report(count.fetch_add(1, Ordering::Relaxed) + 1, jobs.len()));
        done
    };
    let (mut done, mut errors) = (Vec::new(), Vec::new());
    for result in jobs.par_iter().map(one).collect::<Vec<_>>() {
        result.map(|one| done.push(one)).unwrap_or_else(|error| errors.push(error));
    }
    errors.dedup();
    done.iter().for_each(|done| {
        terminal::tell(&render_pretty(&done.output.diagnostics, terminal::wants_color(&std::io::stderr())))
    });
    (done, terminal::complain(&errors))
}

pub(super) fn passes_check(workspace: &Workspace, inputs: &Inputs) -> Result<bool, Error> {
    let Some(project) = inputs.files.first().map(|input| &input.project) else { return Ok(true) };
    let mut report = lint::check(workspace, inputs, CheckOptions::default()).report;
    // Unreadable files have been named by the build.
    report.errors.clear();
    Baseline::of(project)?.inspect(|baseline| baseline.hold_back(&mut report));
    terminal::tell(&render_pretty(&report.diagnostics, terminal::wants_color(&std::io::stderr())));
    terminal::tell(&format!("{}\n", crate::report::summary(&report)));
    Ok(super::check::status_of(&report, project.settings.deny_warnings) == Status::Clean)
}

/// Writes one result. Returns whether anything changed.
pub(super) fn write(arguments: &Build, Done { job, file, output }: &Done<'_>) -> Result<bool, Error> {
    let map_path = job.target.as_ref().map(|target| target.with_added_extension("map"));
    let map_url = output.map.as_ref().map(|map| match map_path.as_ref().and_then(|path| path.file_name()) {
        Some(name) => url_path(&name.to_string_lossy()),
        None => format!("data:application/json;base64,{}", base64::prelude::BASE64_STANDARD.encode(map)),
    });
    let Some(bytes) = output.bytes(file, map_url.as_deref()) else { return Ok(false) };
    let Some(target) = &job.target else { return terminal::print(&bytes).map(|()| true) };
    // An unchanged file keeps its time, so that watchers downstream stay quiet.
    let differs = |path: &Path, bytes: &[u8]| !(path.is_file() && std::fs::read(path).is_ok_and(|old| old == bytes));
    if let Some((path, map)) =
        map_path.as_ref().zip(output.map.as_ref()).filter(|(path, map)| differs(path, map.as_bytes()))
    {
        write_atomically(path, map.as_bytes())?;
    }
    match arguments.write {
        true if *bytes != *file.source.bytes() => replace_unchanged(target, file.source.bytes(), &bytes).map(|()| true),
        false if differs(target, &bytes) => write_atomically(target, &bytes).map(|()| true),
        _ => Ok(false),
    }
}
