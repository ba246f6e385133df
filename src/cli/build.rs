//! `huelint build`.

use std::path::PathBuf;

use super::arguments::Build;
use super::build_steps;
use super::destinations::{Destination, plan};
use super::host::{Host, Status};
use super::jobs::Builder;
use super::paths::{STANDARD_INPUT, expand_patterns, is_pattern, is_standard_input, take_standard_input};
use super::watch::Watch;
use crate::project::{Overrides, Workspace};
use crate::report::printable;
use crate::source::{Error, System, absolute, display_path};

/// Whether the command builds one stylesheet, which is done before a second thread has started.
pub(super) fn is_small_job(arguments: &Build, system: &dyn System) -> bool {
    let has_one_input = match &arguments.paths[..] {
        [] => true,
        [only] => !is_pattern(only, system) && !system.is_folder(&absolute(only)),
        _ => false,
    };
    has_one_input && !arguments.check && !arguments.bundle
}

pub(super) fn run(arguments: &Build, host: &mut Host<'_>) -> Result<Status, Error> {
    let mut paths = paths_to_build(arguments, host)?;
    let builder =
        Builder { destination: destination(arguments), bundle: arguments.bundle, source_map: arguments.source_map };
    let mut workspace = Workspace::new(host.system.clone(), overrides(arguments, &paths, &builder.destination));
    take_standard_input(&mut paths, arguments.stdin_filename.as_deref(), &mut workspace, host)?;
    if arguments.watch {
        return Watch::new(builder, paths, arguments.check).run(workspace, host);
    }

    let mut inputs = workspace.inputs(&paths)?;
    inputs.refuse_unusable_arguments();
    let jobs = plan(&builder.destination, &inputs, &workspace.files)?;
    for link in &inputs.skipped.links {
        let path = printable(&display_path(link));
        host.tell(&format!("warning: {path}: not built, as this link leads out of the folder\n"));
    }

    let (built, mut status) = build_steps::build(&builder, &jobs.iter().collect::<Vec<_>>(), &workspace.files, host);
    let mut is_sound = !built.iter().any(|one| one.output.has_errors());
    if is_sound && arguments.check {
        is_sound = build_steps::passes_check(&workspace, &inputs, host)?;
    }
    if is_sound {
        build_steps::write(&builder, &built, &workspace.files, host)?;
    } else {
        status = status.max(Status::Findings);
    }
    host.discard((workspace, built));
    Ok(status.max(host.report_errors(&inputs.errors)))
}

fn paths_to_build(arguments: &Build, host: &Host<'_>) -> Result<Vec<PathBuf>, Error> {
    let mut paths = expand_patterns(&arguments.paths, &*host.system);
    if paths.is_empty() {
        paths.push(STANDARD_INPUT.into());
    }
    // Standard input has no file to replace or to watch, and only `--stdin-filename` gives it a name in a folder.
    let lacks_name_for_folder = arguments.out_dir.is_some() && arguments.stdin_filename.is_none();
    let needs_files = arguments.write || arguments.watch || lacks_name_for_folder;
    if needs_files && paths.iter().any(|path| is_standard_input(path)) {
        return Err(Error::new("standard input can go only to standard output or to -o FILE; name the files to build"));
    }
    if arguments.paths.is_empty() && host.streams.input.is_terminal {
        return Err(Error::new("name the stylesheets to build, or `-` for standard input"));
    }
    Ok(paths)
}

fn destination(arguments: &Build) -> Destination {
    if let Some(file) = &arguments.output {
        if file.as_os_str() == "-" { Destination::StandardOutput } else { Destination::File(absolute(file)) }
    } else if let Some(folder) = &arguments.out_dir {
        Destination::Folder(absolute(folder))
    } else if arguments.write {
        Destination::InPlace
    } else {
        Destination::StandardOutput
    }
}

fn overrides(arguments: &Build, paths: &[PathBuf], destination: &Destination) -> Overrides {
    // A named input gives output or an error, even if `exclude` lists it.
    let mut requested: Vec<_> = paths.iter().map(|path| absolute(path)).collect();
    // Earlier results are no inputs, and hold no tokens of the project, unless the user names them as inputs.
    let mut output = None;
    if let Destination::File(place) | Destination::Folder(place) = destination
        && !requested.iter().any(|path| path.starts_with(place))
    {
        output = Some(place.clone());
    }
    requested.extend(arguments.stdin_filename.as_deref().map(absolute));
    Overrides {
        to: arguments.to,
        no_project_tools: arguments.no_project_tools,
        minify: arguments.minify,
        targets: arguments.targets.clone(),
        output,
        requested,
        ..arguments.common.overrides()
    }
}
