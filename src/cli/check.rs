//! `huelint check`.

use std::path::{Path, PathBuf};

use super::arguments::Check;
use super::host::{Host, Status};
use super::paths::{STANDARD_INPUT, expand_patterns, take_standard_input};
use super::{fixing, urls};
use crate::check::{Checked, RunningPages, Selection, check_with_progress, keep_only_worse, staged_system, system_at};
use crate::diagnostic::{Report, Severity};
use crate::findings::{BaselineMode, Baselines, Dependents};
use crate::project::{Inputs, Overrides, Workspace};
use crate::report::{self, Format, Presentation};
use crate::report::{Coloring, Cut};
use crate::settings::{CheckOptions, Level};
use crate::source::{Error, System, absolute};

pub(super) fn run(arguments: &Check, host: &mut Host<'_>) -> Result<Status, Error> {
    let mut paths = paths_to_check(arguments, host);
    let browsing = urls::take_urls(&mut paths, arguments)?;
    if arguments.since.is_some() && browsing.is_some() {
        return Err(Error::new("--since compares files in Git; for running pages, use a baseline"));
    }
    let mut workspace = open_workspace(arguments, &paths, host)?;
    let piped = take_standard_input(&mut paths, arguments.stdin_filename.as_deref(), &mut workspace, host)?;
    let selection = Selection {
        paths: &paths,
        is_staged: arguments.staged,
        with_dependents: arguments.dependents,
        takes_whole_commit: arguments.paths.is_empty() && !arguments.only_named,
    };
    let mut inputs = selection.inputs(&mut workspace)?;
    let running = browsing.map(|options| urls::capture(&options, &mut workspace, &mut inputs, host)).transpose()?;
    let mode = if arguments.update_baseline { BaselineMode::AcceptAll } else { BaselineMode::ReportNew };
    let baselines = Baselines::open(&inputs, arguments.baseline.as_deref(), mode)?;

    let mut status = Status::Clean;
    if arguments.fix || arguments.diff {
        status = fixing::run(arguments, &mut workspace, &inputs, &baselines, piped.as_deref(), host)?;
    }
    let mut checked = check(arguments, &workspace, &inputs, running, &baselines, host);
    checked.coverage.has_all_running_pages =
        arguments.prune_baseline && checked.report.summary.pages > 0 && checked.report.errors.is_empty();
    revise_baselines(arguments, &mut workspace, &inputs, &baselines, &mut checked, host)?;

    if let Some(revision) = &arguments.since {
        let mut earlier = Workspace::new(
            system_at(revision, host.system.clone(), &paths)?,
            overrides(arguments, &paths, &*host.system),
        );
        keep_only_worse(&mut checked.report, &mut earlier, &paths, arguments.together)?;
    }
    let report = &checked.report;
    let presentation = Presentation {
        format: arguments.format,
        level: outermost_level(&inputs, &mut workspace)?,
        coloring: host.output_coloring(),
        is_quiet: arguments.quiet,
        cut: match arguments.max_findings {
            Some(0) => Cut::Never,
            Some(count) => Cut::After(count),
            None if arguments.all || arguments.output_file.is_some() => Cut::Never,
            None => Cut::Automatic,
        },
        is_statistics: arguments.statistics,
    };
    if arguments.diff {
        // Standard output holds the patch.
        host.tell(&format!("{}\n", report::summary(report)));
    } else if let Some(path) = &arguments.output_file {
        let text = report::render(report, Presentation { coloring: Coloring::Plain, ..presentation });
        host.system.write(&absolute(path), text.as_bytes())?;
        // The log of a job that fails should say why.
        host.print(
            report::render(report, Presentation { format: Format::Pretty, cut: Cut::Automatic, ..presentation })
                .as_bytes(),
        )?;
    } else if arguments.fix && piped.is_some() {
        // Standard output holds the fixed text.
        host.tell(&report::render(report, Presentation { coloring: host.error_coloring(), ..presentation }));
    } else if is_empty_commit_for_people(arguments, &inputs) {
        host.print(b"This commit changes nothing that huelint checks.\n")?;
    } else {
        host.print(report::render(report, presentation).as_bytes())?;
    }
    if let Some(most) = arguments.max_warnings.filter(|&most| report.count(Severity::Warning) > most) {
        host.tell(&format!("Too many warnings: --max-warnings allows {most}.\n"));
    }
    status = status.max(host.report_errors(&report.errors)).max(status_of_findings(arguments, report));
    host.discard((workspace, checked));
    Ok(status)
}

/// Whether the run is a hook's, which checks what the next commit affects.
fn checks_commit(arguments: &Check) -> bool {
    arguments.staged && arguments.dependents
}

fn paths_to_check(arguments: &Check, host: &Host<'_>) -> Vec<PathBuf> {
    if !arguments.paths.is_empty() || checks_commit(arguments) {
        return expand_patterns(&arguments.paths, &*host.system);
    }
    let default = if arguments.stdin_filename.is_some() { STANDARD_INPUT } else { "." };
    vec![default.into()]
}

fn open_workspace(arguments: &Check, paths: &[PathBuf], host: &Host<'_>) -> Result<Workspace, Error> {
    let system = if arguments.staged { staged_system(host.system.clone())? } else { host.system.clone() };
    let overrides = overrides(arguments, paths, &*system);
    Ok(Workspace::new(system, overrides))
}

fn overrides(arguments: &Check, paths: &[PathBuf], system: &dyn System) -> Overrides {
    Overrides {
        excludes: arguments.exclude.clone(),
        level: arguments.level,
        no_project_tools: arguments.no_project_tools,
        non_text: arguments.non_text,
        links: arguments.links,
        // Hooks name files, and `exclude` has to hold for those. Only a person names a folder.
        requested: paths.iter().map(|path| absolute(path)).filter(|path| system.is_folder(path)).collect(),
        ..arguments.common.overrides()
    }
}

fn check(
    arguments: &Check,
    workspace: &Workspace,
    inputs: &Inputs,
    running: Option<RunningPages>,
    baselines: &Baselines,
    host: &Host<'_>,
) -> Checked {
    let options = CheckOptions {
        together: arguments.together,
        // The HTML page has filters of its own.
        all: arguments.all || arguments.format == Format::Html,
        dependents: arguments.dependents,
        ..CheckOptions::default()
    };
    let progress = host.progress("Checking");
    check_with_progress(workspace, inputs, running, baselines, options, &|total| progress.advance(total))
}

/// Saves the baselines if that was asked for, and otherwise counts the entries that could go.
fn revise_baselines(
    arguments: &Check,
    workspace: &mut Workspace,
    inputs: &Inputs,
    baselines: &Baselines,
    checked: &mut Checked,
    host: &mut Host<'_>,
) -> Result<(), Error> {
    let dependents = if arguments.dependents { Dependents::Included } else { Dependents::NotIncluded };
    let revisions = baselines.revise(workspace, inputs, &checked.coverage, dependents)?;
    if !arguments.update_baseline && !arguments.prune_baseline {
        checked.report.summary.prunable = revisions.fixed_count();
        return Ok(());
    }
    revisions.save()?;
    if arguments.prune_baseline {
        let removed = report::counted(revisions.fixed_count(), "fixed finding");
        host.tell(&format!("Removed {removed} from the baseline.\n"));
    }
    if !checked.coverage.unchecked.is_empty() {
        host.tell("Some files could not be checked, so the baseline keeps the entries that it had for those.\n");
    }
    Ok(())
}

/// The level to name in a report that may span several projects.
fn outermost_level(inputs: &Inputs, workspace: &mut Workspace) -> Result<Level, Error> {
    match inputs.projects().min_by_key(|project| &project.root) {
        Some(outermost) => Ok(outermost.settings.level),
        None => Ok(workspace.project_in(&absolute(Path::new("")))?.settings.level),
    }
}

/// Whether to say in one line that a commit holds nothing to check. A program still needs its usual format.
fn is_empty_commit_for_people(arguments: &Check, inputs: &Inputs) -> bool {
    let is_for_people = matches!(arguments.format, Format::Pretty | Format::Short);
    checks_commit(arguments) && is_for_people && inputs.files.is_empty() && inputs.unread.is_empty()
}

fn status_of_findings(arguments: &Check, report: &Report) -> Status {
    let most_warnings = if arguments.deny_warnings { Some(0) } else { arguments.max_warnings };
    let has_denied_warning = most_warnings.is_some_and(|most| report.count(Severity::Warning) > most);
    if report.has_failing_finding() || has_denied_warning { Status::Findings } else { Status::Clean }
}
