//! `check --fix` and `check --diff`.

use std::path::Path;

use super::arguments::Check;
use super::host::{Host, Status};
use crate::findings::Baselines;
use crate::fix::{Fixed, Fixes, Request, fixes};
use crate::project::{File, Inputs, Workspace};
use crate::report::fixes::{self as wording, Listing};
use crate::source::{Error, Replacement};

/// Finds the fixes, applies or shows them, and says which were left out. `piped` is the name of standard input.
pub(super) fn run(
    arguments: &Check,
    workspace: &mut Workspace,
    inputs: &Inputs,
    baselines: &Baselines,
    piped: Option<&Path>,
    host: &mut Host<'_>,
) -> Result<Status, Error> {
    // An update stores what is left after the fixes, so until then only the stored findings are left alone.
    let stored = baselines.as_stored();
    let request = Request {
        together: arguments.together,
        is_unsafe: arguments.unsafe_fixes,
        wants: &|_| true,
        only_in: piped,
        baselines: &stored,
        spares_untracked: arguments.dependents,
        keeps_tiers: true,
    };
    let progress = host.progress("Fixing");
    let Fixes { files, declined, lost_steps } = fixes(workspace, inputs, request)?;
    drop(progress);

    let mut status = Status::Clean;
    if arguments.diff {
        preview(&files, host)?;
    } else if let Err(error) = apply(&files, workspace, piped, host) {
        status = host.report_errors(&[error]);
    } else if arguments.staged && !files.is_empty() {
        host.tell("The fixes are not staged yet. Review them, and add them to the commit.\n");
        status = Status::Findings;
    }
    host.tell(&wording::lost_steps(&lost_steps));
    host.tell(&wording::declined(&declined, if arguments.diff { Listing::All } else { Listing::WithoutWarnings }));
    Ok(status)
}

fn preview(fixed: &[Fixed], host: &mut Host<'_>) -> Result<(), Error> {
    let diff = if host.streams.output.is_terminal { wording::readable_diff } else { wording::applicable_diff };
    host.print(&fixed.iter().flat_map(diff).collect::<Vec<_>>())?;
    host.tell(&format!("Would change {}.\n", wording::extent(fixed)));
    Ok(())
}

/// Writes all the fixes or none, as one file's may be right only with another's. Then the workspace sees them.
/// The fixed text of standard input is printed instead.
fn apply(fixed: &[Fixed], workspace: &mut Workspace, piped: Option<&Path>, host: &mut Host<'_>) -> Result<(), Error> {
    let edited: Vec<_> = fixed.iter().map(|Fixed { file, edits }| File::new(file.source.edited(edits))).collect();
    if piped.is_none() && !fixed.is_empty() {
        let mut replacements = Vec::new();
        for (Fixed { file: old, .. }, new) in fixed.iter().zip(&edited) {
            replacements.push(Replacement { path: &old.source.path, old: old.source.bytes(), new: new.source.bytes() });
        }
        workspace.system().replace_all(&replacements)?;
    }
    for file in edited {
        let path = file.source.path.clone();
        workspace.set_overlay(&path, Some(file));
    }
    if let Some(name) = piped {
        host.print(workspace.files.get(name)?.source.bytes())?;
    }
    host.tell(&format!("Changed {}.\n", wording::extent(fixed)));
    Ok(())
}
