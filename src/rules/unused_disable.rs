//! The rule `unused-disable`.

use super::definition::{EntryPoints, FileInput, RuleDefinition};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::settings::Settings;
use crate::source::Place;

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::UnusedDisable,
    summary: "A `huelint-disable` comment suppresses nothing.",
    wcag: &[],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints { after_run: Some(check_file), ..EntryPoints::NONE },
};

const EXPLANATION: &str = "
A comment that outlives its finding would hide the next one.
";

const GUIDANCE: &str = "
Delete the comment. This is a warning, and is reported only when a project's whole folder is checked, because another file
may need the comment. One that names a rule which is off is left alone.
";

fn check_file(
    FileInput { file, project, .. }: FileInput<'_>,
    is_enabled: fn(Rule, &Settings) -> bool,
) -> Vec<Diagnostic> {
    let settings = &project.settings;
    let mut findings = Vec::new();
    for (comment, rules) in file.directives().unused() {
        let has_run = |&rule: &Rule| is_enabled(rule, settings) && settings.severity(rule, Severity::Error).is_some();
        if rules.iter().all(has_run) {
            let place = Place::new(&file.source, comment);
            findings.push(
                Diagnostic::new(RULE.rule, Severity::Warning, place, "this comment suppresses nothing")
                    .with_help("delete it"),
            );
        }
    }
    findings
}
