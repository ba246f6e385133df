//! JUnit XML, with one suite for each file and one test case for each finding.

use super::parts::{Position, full_message};
use super::text::printable;
use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::source::repository_path;

pub(super) fn report(report: &Report) -> String {
    let mut suites = String::new();
    for findings in report.diagnostics.chunk_by(|a, b| a.place.path() == b.place.path()) {
        let file = escape(&repository_path(findings[0].place.path()));
        let failures = findings.iter().filter(|finding| finding.is_failure()).count();
        let skipped = findings.iter().filter(|finding| finding.severity == Severity::Undecided).count();
        let tests = findings.len();
        suites += &format!(
            "  <testsuite name=\"{file}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"0\" skipped=\"{skipped}\">\n"
        );
        suites.extend(findings.iter().map(|finding| test_case(finding, &file)));
        suites += "  </testsuite>\n";
    }
    // Some readers take a report without any test for a broken one, so the run itself is a test.
    let errors: Vec<_> = report.errors.iter().map(|error| escape(&error.to_string())).collect();
    let outcome = if errors.is_empty() { String::new() } else { format!("<error message=\"{}\"/>", errors.join("; ")) };
    let error_count = errors.len().min(1);
    suites +=
        &format!("  <testsuite name=\"huelint\" tests=\"1\" failures=\"0\" errors=\"{error_count}\" skipped=\"0\">\n");
    suites += &format!(
        "    <testcase name=\"all inputs can be read\" classname=\"huelint\">{outcome}</testcase>\n  </testsuite>\n"
    );

    let tests = report.diagnostics.len() + 1;
    let failures = report.count(Severity::Error) + report.count(Severity::Warning);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites name=\"huelint\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{error_count}\">\n{suites}</testsuites>\n"
    )
}

fn test_case(finding: &Diagnostic, file: &str) -> String {
    let Position { line, column } = Position::start_of(&finding.place);
    let message = escape(&finding.message);
    let outcome = match finding.severity {
        Severity::Pass => String::new(),
        Severity::Undecided => format!("<skipped message=\"{message}\"/>"),
        Severity::Error | Severity::Warning => {
            let (kind, text) = (finding.severity.keyword(), escape(&full_message(finding, "; ")));
            format!("<failure type=\"{kind}\" message=\"{message}\">{file}:{line}:{column}: {text}</failure>")
        }
    };
    let name = format!("{} at {line}:{column}: {message}", finding.rule.keyword());
    format!("    <testcase name=\"{name}\" classname=\"{file}\">{outcome}</testcase>\n")
}

fn escape(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
