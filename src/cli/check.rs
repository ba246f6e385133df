//! `huelint check`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use super::arguments::Check;
use super::{Status, take_standard_input, terminal};
use crate::diagnostic::Report;
use crate::error::Error;
use crate::fix::Fixed;
use crate::lint::{self, Baseline, CheckOptions};
use crate::project::{File, Overrides, Workspace};
use crate::report::{self, Format, Presentation, counted};
use crate::source::{Source, absolute, display_path, replace_unchanged};
use crate::verdict::Severity;

const DECLINED: &str = "Some suggestions were not applied. --fix declines one that would make another pair fail, that \
    would show hidden text, or that lies in a generated, excluded or third-party file.\n";

pub(super) fn status_of(report: &Report, deny_warnings: bool) -> Status {
    let fails = report.count(Severity::Error) > 0 || deny_warnings && report.count(Severity::Warning) > 0;
    terminal::complain(&report.errors).max(if fails { Status::Findings } else { Status::Clean })
}

pub(super) fn run(arguments: &Check) -> Result<Status, Error> {
    let mut workspace = Workspace::new(Overrides { level: arguments.level, ..arguments.common.overrides() });
    let mut paths = arguments.paths.clone();
    if paths.is_empty() {
        paths.push(if arguments.stdin_filename.is_some() { "-" } else { "." }.into());
    }
    let piped = take_standard_input(&mut paths, arguments.stdin_filename.as_deref(), &mut workspace)?;
    let mut inputs = workspace.inputs(&paths)?;
    if arguments.dependents {
        inputs = crate::project::with_dependents(&workspace, &inputs, &[]);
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
        let is_wanted = |found: &crate::diagnostic::Diagnostic, fix: &crate::diagnostic::Fix| {
            !baseline.as_ref().is_some_and(|baseline| baseline.holds(found))
                && piped.as_ref().is_none_or(|name| name == fix.place.path())
        };
        let fixed = crate::fix::safe_fixes(&mut workspace, &inputs, options, &is_wanted);
        if arguments.diff {
            terminal::print(&fixed.iter().flat_map(diff).collect::<Vec<_>>())?;
            terminal::tell(&describe("Would change", &fixed));
        } else {
            write_errors = apply(&mut workspace, fixed, piped.as_deref())?;
        }
    }

    options.progress = terminal::progress();
    let checked = lint::check(&workspace, &inputs, options);
    let mut report = checked.report;
    report.errors.extend(write_errors);
    if let Some(baseline) = &mut baseline {
        if arguments.update_baseline {
            if !report.errors.is_empty() || report.was_cut_short() {
                report.errors.push(Error::new("the baseline was not updated, as not everything could be checked"));
            } else {
                baseline
                    .update(&report, &inputs.files.iter().map(|input| input.path.clone()).collect::<Vec<PathBuf>>())?;
            }
        }
        baseline.hold_back(&mut report);
    }
    if arguments.fix && report.diagnostics.iter().any(|found| found.fix.is_some()) {
        terminal::tell(DECLINED);
    }
    let presentation =
        |stream_in_color| Presentation { format: arguments.format, level: settings.level, in_color: stream_in_color };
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

fn describe(verb: &str, fixed: &[Fixed]) -> String {
    let colors = fixed.iter().map(|file| file.edits.len()).sum();
    format!("{verb} {} in {}.\n", counted(colors, "color"), counted(fixed.len(), "file"))
}

/// Writes the fixes, and lets the workspace see them. Returns the errors of files that were left as they were.
fn apply(workspace: &mut Workspace, mut fixed: Vec<Fixed>, piped: Option<&Path>) -> Result<Vec<Error>, Error> {
    let mut errors = Vec::new();
    fixed.retain(|Fixed { file, edits }| {
        let (source, bytes) = (&file.source, file.source.edited_bytes(edits));
        let written = if piped.is_some() { Ok(()) } else { replace_unchanged(&source.path, source.bytes(), &bytes) };
        let fresh = written.and_then(|()| Source::from_bytes(source.path.clone(), source.language, bytes));
        fresh
            .map(|fresh| workspace.set_overlay(&source.path, Some(File::new(fresh))))
            .map_err(|error| errors.push(error))
            .is_ok()
    });
    if let Some(name) = piped {
        terminal::print(workspace.files.get(name)?.source.bytes())?;
    }
    terminal::tell(&describe("Changed", &fixed));
    Ok(errors)
}

fn diff(Fixed { file, edits }: &Fixed) -> Vec<u8> {
    let (source, name) = (&file.source, display_path(&file.source.path));
    let hunks = |before: &str, after: &str| similar::TextDiff::from_lines(before, after).unified_diff().to_string();
    let header = format!("--- a/{name}\n+++ b/{name}\n");
    // Only a terminal can be steered by what a file holds, and no patch tool reads UTF-16.
    if std::io::stdout().is_terminal() || source.bytes().contains(&0) {
        let patch = header + &hunks(source.text(), &source.edited_text(edits));
        return patch.lines().flat_map(|line| (report::printable(line) + "\n").into_bytes()).collect();
    }
    // A patch tool needs the saved bytes, so each passes through as one character.
    let widened = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
    let patch = hunks(&widened(source.bytes()), &widened(&source.edited_bytes(edits)));
    header.bytes().chain(patch.chars().map(|byte| byte as u8)).collect()
}
