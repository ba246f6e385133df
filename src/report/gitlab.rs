//! GitLab's Code Quality report. Source: docs.gitlab.com/ci/testing/code_quality, "Code Quality report format".

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_128;

use super::parts::{Position, annotated_original, full_message};
use crate::diagnostic::{Diagnostic, Pair, Severity};
use crate::source::repository_path;

pub(super) fn report(findings: &[Diagnostic]) -> Value {
    let mut counts = FxHashMap::<u128, usize>::default();
    let mut issues = Vec::new();
    for finding in findings {
        let severity = match finding.severity {
            Severity::Error => "major",
            Severity::Warning => "minor",
            Severity::Undecided => "info",
            Severity::Pass => continue,
        };
        let (path, line) = match annotated_original(finding) {
            Some(original) => (repository_path(&original.path), original.line),
            None => (repository_path(finding.place.path()), Position::start_of(&finding.place).line),
        };
        // GitLab compares two branches by these, so a line number must have no part in them.
        let subject = finding.details.selectors.first().map_or(finding.place.text(), String::as_str);
        let colors = finding.pair.map(Pair::describe_colors).unwrap_or_default();
        let key = xxh3_128([&path, finding.rule.keyword(), subject, &colors].join("\n").as_bytes());
        let count = counts.entry(key).or_default();
        *count += 1;
        issues.push(json!({
            "description": full_message(finding, "; "),
            "check_name": format!("huelint/{}", finding.rule.keyword()),
            "fingerprint": format!("{key:032x}-{count}"),
            "severity": severity,
            "location": { "path": path, "lines": { "begin": line } },
        }));
    }
    Value::Array(issues)
}
