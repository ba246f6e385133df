//! `--fix` and `--diff`: writing the edits, showing them, and saying what was left.

use std::io::IsTerminal;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::terminal;
use crate::error::Error;
use crate::fix::{Declined, Fixed, Obstacle};
use crate::project::{File, Workspace};
use crate::report::{self, counted, printable};
use crate::source::{Edit, Place, Source, display_path, replace_unchanged};

/// A changed line longer than this is minified, and nobody could read its diff.
const LONGEST_DIFFED_LINE: usize = 1000;

pub(super) fn preview(fixed: &[Fixed]) -> Result<(), Error> {
    let shown = |fixed: &Fixed| {
        let is_minified = |edit: &Edit| fixed.file.source.line_around(edit.range.start).len() > LONGEST_DIFFED_LINE;
        if fixed.edits.iter().any(is_minified) { color_list(fixed) } else { diff(fixed) }
    };
    terminal::print(&fixed.iter().flat_map(shown).collect::<Vec<_>>())?;
    terminal::tell(&describe("Would change", fixed));
    Ok(())
}

pub(super) fn own_up(lost_steps: &[[Place; 2]]) {
    for [darker, lighter] in lost_steps {
        let line =
            format!("{lighter}: `{}` loses its visible step from `{}` ({darker})", lighter.text(), darker.text());
        terminal::tell(&(printable(&line) + "\n"));
    }
}

/// Gives the reason for each fix that was declined. Unless `in_full`, those for warnings are only counted.
pub(super) fn explain(declined: &[Declined], in_full: bool) {
    let mut said = FxHashSet::default();
    for Declined { finding, obstacle } in
        declined.iter().filter(|one| in_full || !matches!(one.obstacle, Obstacle::Assumption))
    {
        let colors = finding.pair.map(|pair| pair.hex().join(" on ")).unwrap_or_default();
        let line = printable(&format!("{}: {colors} is not fixed: {obstacle}", finding.place)) + "\n";
        // One pair can be several findings, as each page that shows it has its own.
        if said.insert(line.clone()) {
            terminal::tell(&line);
        }
    }
    match declined.iter().filter(|one| one.obstacle.waits_for_unsafe_fixes()).count() {
        0 => {}
        1 => terminal::tell("1 fix waits for --unsafe-fixes.\n"),
        count => terminal::tell(&format!("{count} fixes wait for --unsafe-fixes.\n")),
    }
}

fn color_list(Fixed { file, edits }: &Fixed) -> Vec<u8> {
    let line = |edit: &Edit| {
        let place = Place::new(&file.source, file.source.span(edit.range.clone()));
        printable(&format!("{place}: {} -> {}", place.text(), edit.text.trim())) + "\n"
    };
    edits.iter().map(line).collect::<String>().into_bytes()
}

fn describe(verb: &str, fixed: &[Fixed]) -> String {
    let colors = fixed.iter().map(|file| file.edits.len()).sum();
    format!("{verb} {} in {}.\n", counted(colors, "color"), counted(fixed.len(), "file"))
}

/// Writes the fixes, and lets the workspace see them. Returns the errors of files that were left as they were.
pub(super) fn apply(
    workspace: &mut Workspace,
    mut fixed: Vec<Fixed>,
    piped: Option<&Path>,
) -> Result<Vec<Error>, Error> {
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
