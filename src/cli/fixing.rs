//! `--fix` and `--diff`: writing the edits, showing them, and saying what was left.

use std::io::IsTerminal;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::terminal;
use crate::fix::{Declined, Fixed, Obstacle};
use crate::project::{File, Workspace};
use crate::report;
use crate::report::{counted, printable};
use crate::source::{Error, Place, Replacement, display_path};

pub(super) fn preview(fixed: &[Fixed]) -> Result<(), Error> {
    terminal::print(&fixed.iter().flat_map(diff).collect::<Vec<_>>())?;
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

fn describe(verb: &str, fixed: &[Fixed]) -> String {
    let colors = fixed.iter().map(|file| file.edits.len()).sum();
    format!("{verb} {} in {}.\n", counted(colors, "color"), counted(fixed.len(), "file"))
}

/// Writes all the fixes or none, as one file's may be right only with another's. Then the workspace sees them.
pub(super) fn apply(workspace: &mut Workspace, fixed: &[Fixed], piped: Option<&Path>) -> Result<(), Error> {
    let edited: Vec<_> = fixed.iter().map(|Fixed { file, edits }| File::new(file.source.edited(edits))).collect();
    if piped.is_none() && !fixed.is_empty() {
        let mut all = Vec::new();
        for (Fixed { file: old, .. }, new) in fixed.iter().zip(&edited) {
            all.push(Replacement { path: &old.source.path, old: old.source.bytes(), new: new.source.bytes() });
        }
        workspace.system().replace_all(&all)?;
    }
    for file in edited {
        workspace.set_overlay(&file.source.path.clone(), Some(file));
    }
    if let Some(name) = piped {
        terminal::print(workspace.files.get(name)?.source.bytes())?;
    }
    terminal::tell(&describe("Changed", fixed));
    Ok(())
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
