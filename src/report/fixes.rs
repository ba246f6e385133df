//! What `--fix` and `--diff` print: the patch, the count of edits, and the reasons for the fixes that were left out.

use rustc_hash::FxHashSet;

use super::text::{counted, printable};
use crate::diagnostic::Pair;
use crate::fix::{Declined, Fixed, Obstacle};
use crate::source::{Place, display_path};

/// Such as "3 colors in 2 files".
pub(crate) fn extent(fixed: &[Fixed]) -> String {
    let colors = fixed.iter().map(|file| file.edits.len()).sum();
    format!("{} in {}", counted(colors, "color"), counted(fixed.len(), "file"))
}

/// A unified diff to be read on a terminal, which a file's text must not be able to steer.
pub(crate) fn readable_diff(fixed: &Fixed) -> Vec<u8> {
    let source = &fixed.file.source;
    let patch = header(fixed) + &hunks(source.text(), &source.edited_text(&fixed.edits));
    patch.lines().flat_map(|line| (printable(line) + "\n").into_bytes()).collect()
}

/// A unified diff of the saved bytes, which a patch tool can apply.
pub(crate) fn applicable_diff(fixed: &Fixed) -> Vec<u8> {
    let source = &fixed.file.source;
    // No patch tool reads UTF-16.
    if source.bytes().contains(&0) {
        return readable_diff(fixed);
    }
    // The diff works on text, so each byte passes through it as one character.
    let widened = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
    let hunks = hunks(&widened(source.bytes()), &widened(&source.edited_bytes(&fixed.edits)));
    header(fixed).bytes().chain(hunks.chars().map(|character| character as u8)).collect()
}

fn header(fixed: &Fixed) -> String {
    let name = display_path(&fixed.file.source.path);
    format!("--- a/{name}\n+++ b/{name}\n")
}

fn hunks(before: &str, after: &str) -> String {
    similar::TextDiff::from_lines(before, after).unified_diff().to_string()
}

/// One line for each two shades that the fixes leave too alike to tell apart.
pub(crate) fn lost_steps(steps: &[[Place; 2]]) -> String {
    let mut text = String::new();
    for [darker, lighter] in steps {
        let line = format!("{lighter}: `{}` is now hard to tell from `{}` ({darker})", lighter.text(), darker.text());
        text += &printable(&line);
        text.push('\n');
    }
    text
}

/// More would push the diff off the screen.
const MOST_DECLINED_LINES: usize = 40;

/// Which of the declined fixes get a line of their own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Listing {
    All,
    /// The fixes that were declined only because their finding rests on an assumption are just counted.
    WithoutWarnings,
}

/// The reasons why fixes were declined, and how many `--unsafe-fixes` would make.
pub(crate) fn declined(declined: &[Declined], listing: Listing) -> String {
    let mut text = String::new();
    // One pair can be several findings, as each page that shows it has its own. No line is printed twice.
    let mut printed = FxHashSet::default();
    for Declined { finding, obstacle } in declined {
        if listing == Listing::WithoutWarnings && matches!(obstacle, Obstacle::Assumption) {
            continue;
        }
        let colors = finding.pair.map(Pair::describe_colors).unwrap_or_default();
        let line = printable(&format!("{}: {colors} is not fixed: {obstacle}", finding.place)) + "\n";
        if printed.len() < MOST_DECLINED_LINES && !printed.contains(&line) {
            text += &line;
        }
        printed.insert(line);
    }
    if printed.len() > MOST_DECLINED_LINES {
        text += &format!("... and {} more that are not fixed.\n", printed.len() - MOST_DECLINED_LINES);
    }
    match declined.iter().filter(|one| one.obstacle.waits_for_unsafe_fixes()).count() {
        0 => {}
        1 => text += "1 more fix needs --unsafe-fixes.\n",
        count => text += &format!("{count} more fixes need --unsafe-fixes.\n"),
    }
    text
}
