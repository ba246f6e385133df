//! Decides which inputs `build` works on and where each result goes, and refuses whatever would lose a file.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::load::{self, is_partial};
use crate::project::{Files, Input, Inputs, map_comment, unknown_type};
use crate::source::{Error, FileKind, Language, absolute, display_path};

/// Where the results of a build go. The paths are absolute.
#[derive(PartialEq, Eq)]
pub(super) enum Destination {
    StandardOutput,
    File(PathBuf),
    /// A folder, in which the results mirror the tree of the inputs.
    Folder(PathBuf),
    /// Each result replaces its input.
    InPlace,
}

/// One input, and where its result goes.
pub(super) struct Job {
    pub input: Input,
    /// `None` for standard output.
    pub target: Option<PathBuf>,
}

impl Job {
    /// Where the source map goes, if one is asked for. `None` if it is to be inlined.
    pub(super) fn map_target(&self) -> Option<PathBuf> {
        Some(self.target.as_ref()?.with_added_extension("map"))
    }
}

/// One job for each input that gives a result.
pub(super) fn plan(destination: &Destination, inputs: &Inputs, files: &Files) -> Result<Vec<Job>, Error> {
    if let Some(path) = inputs.skipped.of_unknown_type.first() {
        return Err(unknown_type(path));
    }
    let mut built = Vec::new();
    for input in &inputs.files {
        let is_found_in_folder = inputs.folders.contains(&input.base);
        if !is_found_in_folder {
            refuse_unbuildable(input, destination)?;
            built.push(input);
        } else if gives_own_result(input, destination, files) {
            built.push(input);
        }
    }
    if inputs.errors.is_empty() {
        refuse_folders_without_results(&inputs.folders, &built, destination)?;
    }
    if built.len() > 1 && matches!(destination, Destination::StandardOutput | Destination::File(_)) {
        let count = built.len();
        return Err(Error::new(format!(
            "there are {count} inputs, so say where the results go: --out-dir DIR or --write"
        )));
    }

    let base = shared_base(&built);
    let jobs: Vec<_> =
        built.iter().map(|&input| Job { input: input.clone(), target: target_of(input, destination, base) }).collect();
    refuse_shared_targets(&jobs, files)?;
    for job in &jobs {
        refuse_leaving_project(job, destination, files)?;
    }
    if *destination != Destination::InPlace {
        refuse_replacing(&jobs, inputs.files.iter().map(|input| &input.path), files)?;
    }
    Ok(jobs)
}

/// A file that was named gives a result or an error.
fn refuse_unbuildable(input: &Input, destination: &Destination) -> Result<(), Error> {
    let reason = match Language::of(&input.path) {
        Some(language) if language.is_preprocessed() && *destination == Destination::InPlace => {
            "--write would replace the source with its CSS; use -o or --out-dir"
        }
        Some(Language::Script) => "build rewrites stylesheets and style blocks, and this is a script",
        _ => return Ok(()),
    };
    Err(Error::at(&input.path, reason))
}

/// Whether a file that was found in a folder is built. One that is not is passed over without a word.
fn gives_own_result(input: &Input, destination: &Destination, files: &Files) -> bool {
    let path = &input.path;
    let is_in_place = *destination == Destination::InPlace;
    match Language::of(path) {
        // The project's own tool builds its tokens, with other names.
        Some(Language::Tokens) => false,
        Some(language) if language.is_preprocessed() => {
            !is_in_place && !is_partial(path) && !load::importers(&input.project, files).is_imported(path)
        }
        Some(Language::Css) => is_in_place || !is_compiled_from_sibling(path, files),
        // Most templates have nothing to build, and are no part of what a site serves. Nor is an unreadable one.
        Some(Language::Template) => files.get(path).is_ok_and(|file| file.may_need_building()),
        Some(Language::Script) => false,
        _ => true,
    }
}

/// Whether a compiler has left this CSS beside its source, which is then the one to build.
fn is_compiled_from_sibling(path: &Path, files: &Files) -> bool {
    let has_source = ["scss", "sass", "less"].iter().any(|extension| files.exists(&path.with_extension(extension)));
    // CSS that cannot be read gets a job, which reports that.
    has_source && files.get(path).is_ok_and(|file| map_comment(file.source.text()).is_some())
}

fn refuse_folders_without_results(
    folders: &[PathBuf],
    built: &[&Input],
    destination: &Destination,
) -> Result<(), Error> {
    let has_result = |folder: &Path| built.iter().any(|input| input.path.starts_with(folder));
    let Some(folder) = folders.iter().find(|folder| !has_result(folder)) else { return Ok(()) };
    let what = match destination {
        Destination::InPlace => "CSS, page or component",
        _ => "stylesheet that is not a partial, and no page or component",
    };
    Err(Error::new(format!("nothing to build in `{}`: it has no {what}", display_path(folder))))
}

/// The folder that an output folder mirrors: the first input's base, or the nearest above it that holds all inputs.
fn shared_base<'i>(built: &[&'i Input]) -> &'i Path {
    let first = built.first().map_or(Path::new(""), |input| &input.base);
    first.ancestors().find(|above| built.iter().all(|input| input.path.starts_with(above))).unwrap_or(first)
}

fn target_of(input: &Input, destination: &Destination, base: &Path) -> Option<PathBuf> {
    match destination {
        Destination::StandardOutput => None,
        Destination::File(file) => Some(file.clone()),
        Destination::InPlace => Some(input.path.clone()),
        Destination::Folder(folder) => {
            let mirrored = absolute(&folder.join(input.path.strip_prefix(base).unwrap_or(&input.path)));
            let is_compiled = Language::of(&mirrored).is_some_and(Language::is_preprocessed);
            Some(if is_compiled { mirrored.with_extension("css") } else { mirrored })
        }
    }
}

fn refuse_shared_targets(jobs: &[Job], files: &Files) -> Result<(), Error> {
    let mut inputs_by_target = FxHashMap::default();
    for job in jobs {
        let Some(target) = &job.target else { continue };
        if let Some(other) = inputs_by_target.insert(files.real_path(target), &job.input.path) {
            return Err(Error::new(format!(
                "`{}` and `{}` would both be written to `{}`; rename or exclude one, or delete it if the other made it",
                display_path(other),
                display_path(&job.input.path),
                display_path(target)
            )));
        }
    }
    Ok(())
}

/// A link must not lead a write out of the project, or out of the place that the user has named for it.
fn refuse_leaving_project(job: &Job, destination: &Destination, files: &Files) -> Result<(), Error> {
    let Some(target) = job.target.as_ref().filter(|target| files.system.is_file(target)) else { return Ok(()) };
    let named_folder = match destination {
        Destination::Folder(folder) => Some(folder.as_path()),
        Destination::File(file) => file.parent(),
        Destination::StandardOutput | Destination::InPlace => None,
    };
    let real = files.real_path(target);
    // `/dev/stdout` is a link to a file elsewhere, while the shell sends the output to one.
    let is_device = target.starts_with("/dev") || target.starts_with("/proc");
    let is_in_named_folder = named_folder.is_some_and(|folder| real.starts_with(files.real_folder(folder)));
    if is_device || is_in_named_folder || job.input.project.contains(target, files) {
        return Ok(());
    }
    let real = display_path(&real);
    Err(Error::at(target, format_args!("is a link to `{real}`, outside the project, so it is not replaced")))
}

/// Refuses an output that would replace one of the files that were `read`.
pub(super) fn refuse_replacing<'a>(
    jobs: impl IntoIterator<Item = &'a Job>,
    read: impl IntoIterator<Item = &'a PathBuf>,
    files: &Files,
) -> Result<(), Error> {
    let targets = jobs.into_iter().flat_map(|job| job.target.clone().into_iter().chain(job.map_target()));
    let existing: FxHashSet<_> =
        targets.filter(|target| files.system.is_file(target)).map(|target| files.real_path(&target)).collect();
    if existing.is_empty() {
        return Ok(());
    }
    for source in read {
        if existing.contains(&files.real_path(source)) {
            let source = display_path(source);
            return Err(Error::new(format!(
                "the output would overwrite the input `{source}`; choose another place, or use --write"
            )));
        }
    }
    Ok(())
}

/// Refuses to replace a file that cannot be an earlier result: one of another type than a stylesheet or markup.
pub(super) fn refuse_other_type(target: &Path, files: &Files) -> Result<(), Error> {
    let has_contents = files.system.stamp(target).is_some_and(|found| found.kind == FileKind::File && found.size > 0);
    let is_result_type = matches!(
        Language::of(&files.real_path(target)),
        Some(Language::Css | Language::Html | Language::Template | Language::Component)
    );
    if has_contents && !is_result_type {
        return Err(Error::at(target, "is not CSS, a page or a component, so it is not replaced; delete it first"));
    }
    Ok(())
}
