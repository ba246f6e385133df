//! `huelint build`.

use rayon::prelude::*;

use super::arguments::Build;
use super::jobs::{build, passes_check, plan, write};
use super::{Status, take_standard_input, terminal};
use crate::error::Error;
use crate::project::{Overrides, Workspace};
use crate::source::absolute;

pub(super) fn run(arguments: &Build) -> Result<Status, Error> {
    let mut paths = if arguments.paths.is_empty() { vec!["-".into()] } else { arguments.paths.clone() };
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
    let is_small_job = matches!(&paths[..], [only] if !only.is_dir()) && !arguments.check && !arguments.bundle;
    super::start_threads(usize::from(is_small_job))?;
    // Earlier results are no inputs, and hold no tokens of the project.
    let destination = arguments.output.as_ref().or(arguments.out_dir.as_ref()).map(|path| absolute(path));
    let generated = destination.filter(|destination| !paths.iter().any(|path| absolute(path).starts_with(destination)));
    let overrides = Overrides {
        to: arguments.to,
        no_project_tools: arguments.no_project_tools,
        minify: arguments.minify,
        targets: arguments.targets.clone(),
        generated,
        ..arguments.common.overrides()
    };
    let mut workspace = Workspace::new(overrides);
    take_standard_input(&mut paths, arguments.stdin_filename.as_deref(), &mut workspace)?;
    if arguments.watch {
        return super::watch::run(arguments, workspace);
    }

    let inputs = workspace.inputs(&paths)?;
    let jobs = plan(arguments, &inputs, &workspace)?;
    let (done, mut status) = build(arguments, &workspace, &jobs.iter().collect::<Vec<_>>());
    let is_sound =
        done.iter().all(|done| !done.output.has_errors()) && (!arguments.check || passes_check(&workspace, &inputs)?);
    if is_sound {
        status = status.max(terminal::complain(
            &done.par_iter().filter_map(|done| write(arguments, done).err()).collect::<Vec<_>>(),
        ));
    } else {
        status = status.max(Status::Findings);
    }
    // The process is about to end, which frees all of this at once.
    std::mem::forget((workspace, done));
    Ok(status.max(terminal::complain(&inputs.errors)))
}
