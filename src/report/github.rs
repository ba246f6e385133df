//! Workflow commands that GitHub Actions shows as annotations.

use super::{committed_original, printable};
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{Unit, repository_path};

fn data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

pub(super) fn annotation(found: &Diagnostic) -> Option<String> {
    let command = match found.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Undecided => "notice",
        Severity::Pass => return None,
    };
    let (line, column) = found.place.line_and_column();
    let (end_line, end_column) = found.place.source.position(found.place.span.end as usize, Unit::Character);
    let (path, line, column, end) = match committed_original(found) {
        Some(original) => (original.path.as_path(), original.line, original.column, String::new()),
        None => (found.place.path(), line, column, format!(",endLine={},endColumn={}", end_line + 1, end_column + 1)),
    };
    let file = repository_path(path);
    let place = format!("file={},line={line},col={column}{end}", property(&file));
    let lines: Vec<_> = [&found.message]
        .into_iter()
        .chain(found.details.selectors.first())
        .chain(&found.help)
        .map(String::as_str)
        .collect();
    // GitHub annotates only ten of each kind. Of the others, its log shows the message alone.
    Some(format!(
        "::{command} {place},title={}::{}\n",
        property(&format!("huelint {}", found.rule.keyword())),
        data(&format!("{file}:{line}:{column}: {}", lines.join("\n")))
    ))
}
