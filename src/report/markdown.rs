//! A short comment for a pull request.

use super::digest::causes;
use super::summary::summary;
use super::text::{counted, escape_markdown};
use crate::diagnostic::Report;

/// Code hosts limit the length of a comment, and nobody reads more.
const MOST_ROWS: usize = 20;

pub(super) fn comment(listed: &Report, whole: &Report) -> String {
    let mut text = "### huelint\n\n".to_owned();
    let causes = causes(&listed.diagnostics);
    if !causes.is_empty() {
        text += "| Cause | Findings | First finding | What to change |\n| --- | --- | --- | --- |\n";
        for cause in causes.iter().take(MOST_ROWS) {
            let first = cause.findings[0];
            let advice = if first.pair.is_some() { cause.advice() } else { first.help.clone().unwrap_or_default() };
            let cells = [&cause.name, &cause.extent(), &format!("{}: {}", first.place, first.message), &advice];
            text += &format!("| {} |\n", cells.map(|cell| escape_markdown(cell)).join(" | "));
        }
        text.push('\n');
    }
    if causes.len() > MOST_ROWS {
        text += &format!("And {}.\n\n", counted(causes.len() - MOST_ROWS, "more cause"));
    }
    let lines: Vec<_> = summary(whole).lines().map(escape_markdown).collect();
    text + &lines.join("\n\n") + "\n"
}
