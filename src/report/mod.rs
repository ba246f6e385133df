//! One file for each output format.

mod color;
mod github;
mod html;
pub(crate) mod json;
mod pretty;
mod sarif;
mod short;
mod summary;

use std::ops::Range;

use rayon::prelude::*;

use crate::diagnostic::{Diagnostic, Original, Report, Severity};
use crate::settings::Level;
use crate::source::Place;
pub(crate) use color::ColorReport;
pub(crate) use summary::summary;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Pretty,
    Short,
    Json,
    Sarif,
    Github,
    Html,
}

#[derive(Clone, Copy)]
pub(crate) struct Presentation {
    pub format: Format,
    pub level: Level,
    pub in_color: bool,
    /// List only the errors.
    pub is_quiet: bool,
}

pub(crate) fn render(report: &Report, presentation: Presentation) -> String {
    let with_summary = |findings: String| format!("{findings}{}\n", summary(report));
    let errors = || report.diagnostics.iter().filter(|found| found.severity == Severity::Error).cloned().collect();
    let quiet = presentation.is_quiet.then(|| Report { diagnostics: errors(), ..report.clone() });
    let report = quiet.as_ref().unwrap_or(report);
    match presentation.format {
        Format::Pretty => with_summary(render_pretty(&report.diagnostics, presentation.in_color)),
        Format::Short => with_summary(report.diagnostics.iter().map(short::line).collect()),
        Format::Github => with_summary(report.diagnostics.iter().filter_map(github::annotation).collect()),
        Format::Json => json::text(report, &json::diagnostic_for_users, &[]) + "\n",
        Format::Sarif => format!("{:#}\n", sarif::log(report)),
        Format::Html => html::page(report, presentation.level),
    }
}

/// The place in the file that a stylesheet was compiled from, if that is here: the result is seldom in the commit.
fn committed_original(diagnostic: &Diagnostic) -> Option<&Original> {
    diagnostic.original.as_ref().filter(|original| original.exists)
}

pub(crate) fn render_pretty(diagnostics: &[Diagnostic], in_color: bool) -> String {
    const FEWEST_PER_TASK: usize = 8;
    let render = |diagnostic: &Diagnostic| pretty::render(diagnostic, in_color);
    if diagnostics.len() < 2 * FEWEST_PER_TASK {
        return diagnostics.iter().map(render).collect();
    }
    diagnostics.par_iter().with_min_len(FEWEST_PER_TASK).map(render).collect::<Vec<_>>().concat()
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Users' text with the characters that steer a terminal replaced, each by one of the same length in bytes.
pub(crate) fn printable(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.to_owned();
    }
    let harmless = |character: char| match character {
        '\t' | '\n' | '\r' | '\u{c}' => ' ',
        '\0'..='\u{1f}' | '\u{7f}' => '?',
        '\u{80}'..='\u{9f}' => '¿',
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        other => other,
    };
    text.chars().map(harmless).collect()
}

/// How much of a long line is shown on each side of a place, and of the place itself, in bytes.
const CONTEXT: usize = 48;
const LONGEST_MARK: usize = 120;

/// The part of a place's first line that is worth showing, and the part of that to mark.
fn excerpt(place: &Place) -> (Range<usize>, Range<usize>) {
    let (text, start) = (place.source.text(), place.span.start as usize);
    let line = place.source.line_around(start);
    let start = start.min(line.end);
    let mark =
        start..text.floor_char_boundary((place.span.end as usize).min(line.end).min(start + LONGEST_MARK)).max(start);
    if line.len() <= LONGEST_MARK + CONTEXT {
        return (line, mark);
    }
    let from = text.ceil_char_boundary(start.saturating_sub(CONTEXT).max(line.start));
    (from..text.floor_char_boundary((mark.end + CONTEXT).min(line.end)), mark)
}

/// Each related place with its label, then the other declarations that share the cause.
pub(crate) fn all_related(diagnostic: &Diagnostic) -> impl Iterator<Item = (&Place, &str)> {
    let related = diagnostic.related.iter().map(|related| (&related.place, related.label.as_str()));
    let kindred = diagnostic.details.kindred.iter().flat_map(|other| {
        [&other.place].into_iter().chain(&other.details.uses).map(|place| (place, other.message.as_str()))
    });
    related.chain(diagnostic.details.uses.iter().map(|place| (place, "the same pair is used here"))).chain(kindred)
}
