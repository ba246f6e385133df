//! `huelint check`.

use std::path::{Path, PathBuf};

use super::arguments::Check;
use super::{Status, fixing, take_standard_input, terminal};
use crate::diagnostic::Report;
use crate::diagnostic::Rule;
use crate::error::Error;
use crate::fix::{Fixes, Request, fixes};
use crate::lint::{self, Baseline, CheckOptions};
use crate::project::{Overrides, Workspace};
use crate::report::{self, Format, Presentation};
use crate::source::absolute;
use crate::verdict::Severity;

pub(super) fn status_of(report: &Report, deny_warnings: bool) -> Status {
    let fails = report.count(Severity::Error) > 0 || deny_warnings && report.count(Severity::Warning) > 0;
    terminal::complain(&report.errors).max(if fails { Status::Findings } else { Status::Clean })
}

pub(super) fn run(arguments: &Check) -> Result<Status, Error> {
    let mut workspace = Workspace::new(Overrides {
        level: arguments.level,
        no_project_tools: arguments.no_project_tools,
        non_text: arguments.non_text,
        ..arguments.common.overrides()
    });
    let mut paths = arguments.paths.clone();
    if paths.is_empty() {
        paths.push(if arguments.stdin_filename.is_some() { "-" } else { "." }.into());
    }
    let piped = take_standard_input(&mut paths, arguments.stdin_filename.as_deref(), &mut workspace)?;
    let mut inputs = workspace.inputs(&paths)?;
    if arguments.dependents {
        inputs = crate::project::with_dependents(&workspace, &inputs, None);
    }
    let project = inputs
        .files
        .first()
        .map_or_else(|| workspace.project_in(&absolute(Path::new(""))), |input| Ok(input.project.clone()))?;
    let settings = &project.settings;
    let mut baseline =
        match arguments.baseline.clone().or_else(|| arguments.update_baseline.then(|| Baseline::path_in(&project))) {
            Some(path) => Some(Baseline::load(&path, arguments.update_baseline)?),
            None => Baseline::of(&project)?,
        };
    let mut options = CheckOptions::new(arguments.together, arguments.all || arguments.format == Format::Html);

    let mut write_errors = Vec::new();
    if arguments.fix || arguments.diff {
        let request = Request {
            together: arguments.together,
            is_unsafe: arguments.unsafe_fixes,
            wants: &|found| !baseline.as_ref().is_some_and(|baseline| baseline.holds(found)),
            only_in: piped.as_deref(),
        };
        let Fixes { files, declined, lost_steps } = fixes(&mut workspace, &inputs, request);
        if arguments.diff {
            fixing::preview(&files)?;
        } else {
            write_errors = fixing::apply(&mut workspace, files, piped.as_deref())?;
        }
        fixing::own_up(&lost_steps);
        fixing::explain(&declined, arguments.diff);
    }

    options.progress = terminal::progress();
    let checked = lint::check(&workspace, &inputs, options);
    let mut report = checked.report;
    report.errors.extend(write_errors);
    if let Some(baseline) = &mut baseline {
        if arguments.update_baseline {
            if !report.errors.is_empty()
                || report.diagnostics.iter().any(|found| found.rule == Rule::Limit && found.severity == Severity::Error)
            {
                report.errors.push(Error::new("the baseline was not updated, as not everything could be checked"));
            } else {
                baseline
                    .update(&report, &inputs.files.iter().map(|input| input.path.clone()).collect::<Vec<PathBuf>>())?;
            }
        }
        baseline.hold_back(&mut report);
    }
    let presentation = |stream_in_color| Presentation {
        format: arguments.format,
        level: settings.level,
        in_color: stream_in_color,
        is_quiet: arguments.quiet,
    };
    if arguments.diff {
        terminal::tell(&format!("{}\n", report::summary(&report)));
    } else if arguments.fix && piped.is_some() {
        // Standard output holds the fixed text.
        terminal::tell(&report::render(&report, presentation(terminal::wants_color(&std::io::stderr()))));
    } else {
        terminal::print(report::render(&report, presentation(terminal::wants_color(&std::io::stdout()))).as_bytes())?;
    }
    let status = status_of(&report, arguments.deny_warnings || settings.deny_warnings);
    // The process is about to end, which frees all of this at once.
    std::mem::forget((workspace, report, checked.dependencies));
    Ok(status)
}
