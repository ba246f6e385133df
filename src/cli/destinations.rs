//! Decides which inputs `build` works on and where each result goes, and refuses whatever would lose a file.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::Build;
use crate::load;
use crate::load::is_partial;
use crate::project::{Files, Input, Inputs, map_comment, unknown_type};
use crate::source::{Error, FileKind, Language, absolute, display_path};

/// One input, and where its result goes: `None` for standard output.
pub(super) struct Job {
    pub input: Input,
    pub target: Option<PathBuf>,
}

impl Job {
    /// Where its source map goes, if one is asked for.
    pub(super) fn map_target(&self) -> Option<PathBuf> {
        Some(self.target.as_ref()?.with_added_extension("map"))
    }
}

/// Whether a file gives a result of its own. One that was found in a folder and gives none is passed over.
fn is_built(arguments: &Build, input: &Input, inputs: &Inputs, files: &Files) -> Result<bool, Error> {
    let path = &input.path;
    let is_named = !inputs.folders.contains(&input.base);
    let refuse = |why: &str| if is_named { Err(Error::at(path, why)) } else { Ok(false) };
    match Language::of(path) {
        Some(language) if language.is_preprocessed() && arguments.write => {
            refuse("--write would replace the source with its CSS; use -o or --out-dir")
        }
        Some(language) if language.is_preprocessed() && !is_named => {
            Ok(!is_partial(path) && !load::importers(&input.project, files).is_imported(path))
        }
        Some(Language::Css) if !is_named && !arguments.write => Ok(!is_compiled_from_sibling(path, files)),
        // Most templates have nothing to build, and are no part of what a site serves.
        Some(Language::Template) if !is_named => Ok(files.get(path).is_ok_and(|file| file.may_need_building())),
        Some(Language::Script) => refuse("build rewrites stylesheets and style blocks, and this is a script"),
        _ => Ok(true),
    }
}

/// Whether a compiler has left this CSS beside its source, which is then the one to build.
fn is_compiled_from_sibling(path: &Path, files: &Files) -> bool {
    ["scss", "sass", "less"].iter().any(|extension| files.exists(&path.with_extension(extension)))
        && files.get(path).is_ok_and(|file| map_comment(file.source.text()).is_some())
}

pub(super) fn plan(arguments: &Build, inputs: &Inputs, files: &Files) -> Result<Vec<Job>, Error> {
    if let Some(path) = inputs.skipped.of_unknown_type.first() {
        return Err(unknown_type(path));
    }
    let mut built = Vec::new();
    for input in &inputs.files {
        if is_built(arguments, input, inputs, files)? {
            built.push(input);
        }
    }
    if inputs.errors.is_empty()
        && let Some(folder) =
            inputs.folders.iter().find(|folder| !built.iter().any(|input| input.path.starts_with(folder)))
    {
        let what = if arguments.write {
            "CSS, page or component"
        } else {
            "stylesheet that is not a partial, and no page or component"
        };
        return Err(Error::new(format!("nothing to build in `{}`: it has no {what}", display_path(folder))));
    }
    if built.len() > 1 && arguments.out_dir.is_none() && !arguments.write {
        let count = built.len();
        return Err(Error::new(format!(
            "there are {count} inputs, so say where the results go: --out-dir DIR or --write"
        )));
    }
    let first_base = built.first().map_or(Path::new(""), |input| &input.base);
    let mut above_first = first_base.ancestors();
    let shared_base =
        above_first.find(|above| built.iter().all(|input| input.path.starts_with(above))).unwrap_or(first_base);
    let job = |input: &&Input| Job { input: (*input).clone(), target: target_of(arguments, input, shared_base) };
    let jobs: Vec<_> = built.iter().map(job).collect();
    refuse_shared_targets(&jobs, files)?;
    for job in &jobs {
        refuse_leaving_project(arguments, job, files)?;
    }
    if !arguments.write {
        refuse_replacing(&jobs.iter().collect::<Vec<_>>(), inputs.files.iter().map(|input| &input.path), files)?;
    }
    Ok(jobs)
}

fn target_of(arguments: &Build, input: &Input, shared_base: &Path) -> Option<PathBuf> {
    if let Some(file) = &arguments.output {
        return (file.as_os_str() != "-").then(|| absolute(file));
    }
    let Some(folder) = &arguments.out_dir else { return arguments.write.then(|| input.path.clone()) };
    let mirrored = absolute(&folder.join(input.path.strip_prefix(shared_base).unwrap_or(&input.path)));
    let is_compiled = Language::of(&mirrored).is_some_and(Language::is_preprocessed);
    Some(if is_compiled { mirrored.with_extension("css") } else { mirrored })
}

fn refuse_shared_targets(jobs: &[Job], files: &Files) -> Result<(), Error> {
    let mut writers = FxHashMap::default();
    for job in jobs {
        let Some(target) = &job.target else { continue };
        if let Some(other) = writers.insert(files.real_path(target), &job.input.path) {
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
fn refuse_leaving_project(arguments: &Build, job: &Job, files: &Files) -> Result<(), Error> {
    let Some(target) = job.target.as_ref().filter(|target| files.system.is_file(target)) else { return Ok(()) };
    let named_folder = match (&arguments.out_dir, &arguments.output) {
        (Some(folder), _) => Some(absolute(folder)),
        (None, Some(_)) => target.parent().map(Path::to_owned),
        (None, None) => None,
    };
    let real = files.real_path(target);
    // As `/dev/stdout` is, while the shell sends that to a file.
    let is_device = target.starts_with("/dev") || target.starts_with("/proc");
    let is_in_named_folder = named_folder.is_some_and(|folder| real.starts_with(files.real_folder(&folder)));
    if is_device || is_in_named_folder || job.input.project.contains(target, files) {
        return Ok(());
    }
    Err(Error::at(
        target,
        format_args!("is a link to `{}`, outside the project, so it is not replaced", display_path(&real)),
    ))
}

/// Refuses an output that would replace one of the files that were `read`.
pub(super) fn refuse_replacing<'p>(
    jobs: &[&Job],
    read: impl Iterator<Item = &'p PathBuf>,
    files: &Files,
) -> Result<(), Error> {
    let targets = jobs.iter().flat_map(|job| job.target.clone().into_iter().chain(job.map_target()));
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
pub(super) fn refuse_other_type(job: &Job, files: &Files) -> Result<(), Error> {
    let Some(target) = &job.target else { return Ok(()) };
    let has_contents = files.system.metadata(target).is_ok_and(|found| found.kind == FileKind::File && found.size > 0);
    let is_result_type = matches!(
        Language::of(&files.real_path(target)),
        Some(Language::Css | Language::Html | Language::Template | Language::Component)
    );
    if has_contents && !is_result_type {
        return Err(Error::at(target, "is not CSS, a page or a component, so it is not replaced; delete it first"));
    }
    Ok(())
}
