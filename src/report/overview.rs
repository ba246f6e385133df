//! The findings for a terminal. A large run shows its worst causes in full, and then a digest.

use super::digest::{self, causes};
use super::pretty::{render, render_all};
use super::text::{Coloring, counted};
use crate::diagnostic::Diagnostic;

/// Findings that take more lines than this are cut.
const MOST_LINES: usize = 130;
/// The findings in full then take at most this many, which leaves room for the digest and the summary.
const MOST_LINES_IN_FULL: usize = 95;
const MOST_IN_FULL: usize = 5;
const MOST_CAUSES: usize = 12;

/// How many findings to print in full.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cut {
    /// All, unless they take several screens.
    Automatic,
    After(usize),
    Never,
}

pub(super) fn text(findings: &[Diagnostic], cut: Cut, coloring: Coloring) -> String {
    let fits = match cut {
        Cut::Automatic => fits_in(findings, MOST_LINES),
        Cut::After(count) => findings.len() <= count,
        Cut::Never => true,
    };
    if fits {
        return render_all(findings, coloring);
    }
    let causes = causes(findings);
    // One finding of each cause comes before a second of any.
    let leaders = causes.iter().map(|cause| cause.findings[0]);
    let others = causes.iter().flat_map(|cause| &cause.findings[1..]).copied();
    let worst: Vec<_> = match cut {
        Cut::After(count) => {
            leaders.chain(others).chain(findings.iter().filter(|one| !one.is_failure())).take(count).collect()
        }
        _ => leaders.take(MOST_IN_FULL).collect(),
    };
    let mut text = String::new();
    let mut shown_count = 0;
    for finding in worst {
        let rendered = render(finding, coloring);
        if cut == Cut::Automatic
            && shown_count > 0
            && text.lines().count() + rendered.lines().count() > MOST_LINES_IN_FULL
        {
            break;
        }
        text += &rendered;
        shown_count += 1;
    }
    let all = counted(findings.len(), "finding");
    text +=
        &format!("Shown: {shown_count} of {all}; --max-findings 0 shows them all. By cause, the largest first:\n\n");
    text + &digest::text(&causes, MOST_CAUSES) + "\n"
}

fn fits_in(findings: &[Diagnostic], most_lines: usize) -> bool {
    let mut line_count = 0;
    findings.iter().all(|finding| {
        line_count += render(finding, Coloring::Plain).lines().count();
        line_count <= most_lines
    })
}
