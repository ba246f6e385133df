//! `huelint check`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arguments::Check;
use super::{Status, expand_patterns, fixing, selection, take_standard_input, terminal};
use crate::check::Checked;
use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::findings::{BaselineMode, Baselines};
use crate::fix::{Fixes, Request, fixes};
use crate::project::{Inputs, Overrides, Workspace};
use crate::report::{Format, Presentation};
use crate::settings::CheckOptions;
use crate::source::{Error, Os, Staged, System, absolute};
use crate::{check, report};

/// Prints the errors of a report that are no findings, and returns the status that all of it calls for.
pub(super) fn status_of(report: &Report, deny_warnings: bool) -> Status {
    let fails = |found: &Diagnostic| match found.severity {
        Severity::Error => true,
        Severity::Warning => deny_warnings || found.is_denied,
        Severity::Undecided | Severity::Pass => false,
    };
    let of_findings = if report.diagnostics.iter().any(fails) { Status::Findings } else { Status::Clean };
    terminal::complain(&report.errors).max(of_findings)
}

fn open_workspace(arguments: &Check, paths: &[PathBuf]) -> Result<Workspace, Error> {
    let mut system: Arc<dyn System> = Arc::new(Os);
    if arguments.staged {
        let root = selection::working_repository(&*system)?;
        system = Arc::new(Staged::new(system, &root)?);
    }
    let overrides = Overrides {
        level: arguments.level,
        no_project_tools: arguments.no_project_tools,
        non_text: arguments.non_text,
        // Hooks name files, and `exclude` has to hold for those. Only a person names a folder.
        requested: paths.iter().map(|path| absolute(path)).filter(|path| system.is_folder(path)).collect(),
        ..arguments.common.overrides()
    };
    Ok(Workspace::new(system, overrides))
}

pub(super) fn run(arguments: &Check) -> Result<Status, Error> {
    let mut paths = expand_patterns(&arguments.paths);
    let takes_commit = arguments.staged && arguments.dependents;
    if paths.is_empty() && !takes_commit && !arguments.only_named {
        paths.push(if arguments.stdin_filename.is_some() { "-" } else { "." }.into());
    }
    let mut workspace = open_workspace(arguments, &paths)?;
    let piped = take_standard_input(&mut paths, arguments.stdin_filename.as_deref(), &mut workspace)?;
    let inputs = selection::inputs(arguments, &paths, &mut workspace)?;
    let mode = if arguments.update_baseline { BaselineMode::AcceptAll } else { BaselineMode::ReportNew };
    let baselines = Baselines::open(&inputs, arguments.baseline.as_deref(), mode)?;

    let mut status = Status::Clean;
    if arguments.fix || arguments.diff {
        status = fix(arguments, &mut workspace, &inputs, &baselines, piped.as_deref())?;
    }
    let mut options = CheckOptions::new(arguments.together, arguments.all || arguments.format == Format::Html);
    options.progress = terminal::progress();
    let mut checked = check::check(&workspace, &inputs, &baselines, options);
    revise_baselines(arguments, &mut workspace, &inputs, &baselines, &mut checked)?;

    let level = match inputs.projects().min_by_key(|project| &project.root) {
        Some(outermost) => outermost.settings.level,
        None => workspace.project_in(&absolute(Path::new("")))?.settings.level,
    };
    let presentation = |in_color| Presentation { format: arguments.format, level, in_color, is_quiet: arguments.quiet };
    let report = &checked.report;
    let is_for_people = matches!(arguments.format, Format::Pretty | Format::Short);
    if arguments.diff {
        terminal::tell(&format!("{}\n", report::summary(report)));
    } else if arguments.fix && piped.is_some() {
        // Standard output holds the fixed text.
        terminal::tell(&report::render(report, presentation(terminal::wants_color(&std::io::stderr()))));
    } else if takes_commit && is_for_people && inputs.files.is_empty() && inputs.unread.is_empty() {
        terminal::print(b"This commit changes nothing that huelint checks.\n")?;
    } else {
        terminal::print(report::render(report, presentation(terminal::wants_color(&std::io::stdout()))).as_bytes())?;
    }
    let status = status.max(status_of(report, arguments.deny_warnings));
    // The process is about to end, which frees all of this at once.
    std::mem::forget((workspace, checked));
    Ok(status)
}

fn fix(
    arguments: &Check,
    workspace: &mut Workspace,
    inputs: &Inputs,
    baselines: &Baselines,
    piped: Option<&Path>,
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
    };
    let Fixes { files, declined, lost_steps } = fixes(workspace, inputs, request)?;
    let mut status = Status::Clean;
    if arguments.diff {
        fixing::preview(&files)?;
    } else if let Err(error) = fixing::apply(workspace, &files, piped) {
        status = terminal::complain(&[error]);
    } else if arguments.staged && !files.is_empty() {
        terminal::tell("The fixes are not staged yet. Review them, and add them to the commit.\n");
        status = Status::Findings;
    }
    fixing::own_up(&lost_steps);
    fixing::explain(&declined, arguments.diff);
    Ok(status)
}

/// Saves the baselines if that was asked for, and otherwise counts the entries that could go.
fn revise_baselines(
    arguments: &Check,
    workspace: &mut Workspace,
    inputs: &Inputs,
    baselines: &Baselines,
    checked: &mut Checked,
) -> Result<(), Error> {
    let revisions = baselines.revise(workspace, inputs, &checked.coverage, arguments.dependents)?;
    let fixed_count = revisions.iter().map(|revision| revision.fixed_count).sum();
    if !arguments.update_baseline && !arguments.prune_baseline {
        checked.report.summary.prunable = fixed_count;
        return Ok(());
    }
    for revision in &revisions {
        revision.save(revisions.len() == 1)?;
    }
    if arguments.prune_baseline {
        terminal::tell(&format!("Removed {} from the baseline.\n", report::counted(fixed_count, "fixed finding")));
    }
    if !checked.coverage.unchecked.is_empty() {
        terminal::tell("Some files could not be checked, so the baseline keeps the entries that it had for those.\n");
    }
    Ok(())
}
