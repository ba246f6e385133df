//! A short comment for a pull request.

use super::digest::causes;
use super::summary::summary;
use super::text::{counted, escape_markdown, printable};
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
            let finding = code_in_table(&format!("{}: {}", first.place, first.message));
            let cells = [code_in_table(&cause.name), cause.extent(), finding, prose_in_table(&advice)];
            text += &format!("| {} |\n", cells.join(" | "));
        }
        text.push('\n');
    }
    if causes.len() > MOST_ROWS {
        text += &format!("And {}.\n\n", counted(causes.len() - MOST_ROWS, "more cause"));
    }
    let lines: Vec<_> = summary(whole).lines().map(escape_markdown).collect();
    text + &lines.join("\n\n") + "\n"
}

/// Only in a code span do code hosts leave `@brand` and `#333` alone; a backslash does not stop a mention or a link.
fn code_in_table(text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let padding = if longest_run > 0 { " " } else { "" };
    format!("{fence}{padding}{}{padding}{fence}", printable(text).replace('|', "\\|"))
}

/// Keeps what a message has put between backticks as code.
fn prose_in_table(text: &str) -> String {
    let mut cell = String::new();
    for (index, part) in text.split('`').enumerate() {
        let is_code = index % 2 == 1 && !part.is_empty();
        // The fences of two code spans must not touch.
        cell += &match (is_code, part) {
            (true, _) => code_in_table(part),
            (false, "") => " ".to_owned(),
            (false, _) => escape_markdown(part),
        };
    }
    cell
}
