//! Workflow commands that GitHub Actions shows as annotations.

use super::parts::{Position, annotated_original, full_message};
use super::text::printable;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::repository_path;

/// One line, or `None` for a pair that passes.
pub(super) fn annotation(finding: &Diagnostic) -> Option<String> {
    let command = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Undecided => "notice",
        Severity::Pass => return None,
    };
    let mut path = finding.place.path();
    let mut start = Position::start_of(&finding.place);
    let mut end = Some(Position::end_of(&finding.place));
    if let Some(original) = annotated_original(finding) {
        path = &original.path;
        start = Position { line: original.line, column: original.column };
        // A source map gives only starts.
        end = None;
    }

    let file = repository_path(path);
    let mut properties = format!("file={},line={},col={}", escape_property(&file), start.line, start.column);
    if let Some(end) = end {
        properties += &format!(",endLine={},endColumn={}", end.line, end.column);
    }
    let title = escape_property(&format!("huelint {}", finding.rule.keyword()));
    // GitHub annotates only ten of each kind. Of the others its log shows the message alone, so that names the place.
    let message = format!("{file}:{}:{}: {}", start.line, start.column, full_message(finding, "\n"));
    Some(format!("::{command} {properties},title={title}::{}\n", escape_message(&message)))
}

fn escape_message(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

fn escape_property(text: &str) -> String {
    escape_message(text).replace(':', "%3A").replace(',', "%2C")
}
