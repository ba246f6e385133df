//! One line for each finding.

use super::printable;
use crate::diagnostic::Diagnostic;

pub(super) fn line(found: &Diagnostic) -> String {
    let mut line =
        format!("{}: {}[{}]: {}", found.place, found.severity.keyword(), found.rule.keyword(), found.message);
    if let [first, rest @ ..] = found.details.selectors.as_slice() {
        let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        line += &format!(" [{}{more}]", first.chars().take(200).collect::<String>());
    }
    if !found.details.kindred.is_empty() {
        line += &format!(" (and {} with this token)", super::counted(found.details.kindred.len(), "more pair"));
    }
    if let Some(variable) = found.details.variable.as_ref().filter(|place| place.span != found.place.span) {
        line += &format!(" (from {variable})");
    }
    if let Some(original) = &found.original {
        line += &format!(" (from {original})");
    }
    if let Some(help) = found.help.as_ref().filter(|_| found.pair.is_none()) {
        line += &format!("; {help}");
    }
    printable(&line) + "\n"
}
