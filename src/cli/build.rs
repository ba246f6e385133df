//! `huelint build`.

use std::sync::Arc;

use super::arguments::Build;
use super::destinations::plan;
use super::jobs::{build, passes_check, write};
use super::{Status, expand_patterns, take_standard_input, terminal};
use crate::project::{Overrides, Workspace};
use crate::source::{Error, Os, System, absolute};

pub(super) fn run(arguments: &Build) -> Result<Status, Error> {
    let mut paths = if arguments.paths.is_empty() { vec!["-".into()] } else { expand_patterns(&arguments.paths) };
    let is_piped = paths.iter().any(|path| path.as_os_str() == "-");
    if is_piped
        && (arguments.write || arguments.watch || arguments.out_dir.is_some() && arguments.stdin_filename.is_none())
    {
        return Err(Error::new("standard input can go only to standard output or to -o FILE; name the files to build"));
    }
    if arguments.paths.is_empty() && std::io::IsTerminal::is_terminal(&std::io::stdin()) {
        return Err(Error::new("name the stylesheets to build, or `-` for standard input"));
    }
    // One stylesheet is built before a second thread has started.
    let is_small_job =
        matches!(&paths[..], [only] if !Os.is_folder(&absolute(only))) && !arguments.check && !arguments.bundle;
    super::start_threads(usize::from(is_small_job))?;
    // Earlier results are no inputs, and hold no tokens of the project.
    let destination = arguments.output.as_ref().or(arguments.out_dir.as_ref()).map(|path| absolute(path));
    let output = destination.filter(|destination| !paths.iter().any(|path| absolute(path).starts_with(destination)));
    let overrides = Overrides {
        to: arguments.to,
        no_project_tools: arguments.no_project_tools,
        minify: arguments.minify,
        targets: arguments.targets.clone(),
        output,
        // A named input gives output or an error, even if `exclude` lists it.
        requested: paths
            .iter()
            .map(|path| absolute(path))
            .chain(arguments.stdin_filename.as_deref().map(absolute))
            .collect(),
        ..arguments.common.overrides()
    };
    let mut workspace = Workspace::new(Arc::new(Os), overrides);
    take_standard_input(&mut paths, arguments.stdin_filename.as_deref(), &mut workspace)?;
    if arguments.watch {
        return super::watch::run(arguments, &paths, workspace);
    }

    let mut inputs = workspace.inputs(&paths)?;
    inputs.refuse_unusable_arguments();
    let jobs = plan(arguments, &inputs, &workspace.files)?;
    for link in &inputs.skipped.links {
        let path = crate::report::printable(&crate::source::display_path(link));
        terminal::tell(&format!("warning: {path}: not built, as this link leads out of the folder\n"));
    }
    let (done, mut status) = build(arguments, &workspace, &jobs.iter().collect::<Vec<_>>());
    let is_sound =
        done.iter().all(|done| !done.output.has_errors()) && (!arguments.check || passes_check(&workspace, &inputs)?);
    if is_sound {
        write(arguments, &workspace.files, &done)?;
    } else {
        status = status.max(Status::Findings);
    }
    // The process is about to end, which frees all of this at once.
    std::mem::forget((workspace, done));
    Ok(status.max(terminal::complain(&inputs.errors)))
}
