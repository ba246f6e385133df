//! Workflow commands that GitHub Actions shows as annotations.

use super::printable;
use crate::diagnostic::Diagnostic;
use crate::source::{Unit, display_path};
use crate::verdict::Severity;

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
    let place = match &found.original {
        // The generated file is seldom in the commit.
        Some(original) if original.path.exists() => {
            format!("file={},line={},col={}", property(&display_path(&original.path)), original.line, original.column)
        }
        _ => format!(
            "file={},line={line},col={column},endLine={},endColumn={}",
            property(&display_path(found.place.path())),
            end_line + 1,
            end_column + 1
        ),
    };
    let lines: Vec<_> = [&found.message]
        .into_iter()
        .chain(found.details.selectors.first())
        .chain(&found.help)
        .map(String::as_str)
        .collect();
    Some(format!(
        "::{command} {place},title={}::{}\n",
        property(&format!("huelint {}", found.rule.keyword())),
        data(&lines.join("\n"))
    ))
}
