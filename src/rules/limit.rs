//! The rule `limit`.
//!
//! This file reports the limits that the readers of components and templates have met. The others are raised where
//! they are met, with `Diagnostic::refusal`. `source/limits.rs` lists them all.

use super::definition::{EntryPoints, FileInput, RuleDefinition};
use crate::diagnostic::{Diagnostic, Rule};
use crate::markup::ReadFailure;

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::Limit,
    summary: "The input is over one of huelint's limits.",
    wcag: &[],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints { file: Some(check_file), ..EntryPoints::NONE },
};

const EXPLANATION: &str = r#"
The input is past one of the [bounds](limits.md), or a compiler crashed. A check that was cut short
must not look like a pass, so no setting, comment or baseline turns this off. It is an error, unless
[`unchecked`](#unchecked) is set to `"warning"`.
"#;

const GUIDANCE: &str = "
Simplify the input, or list the file under `exclude`.
";

fn check_file(input: FileInput<'_>) -> Vec<Diagnostic> {
    let file = input.file;
    let mut findings = Vec::new();
    if file.source.language.is_component()
        && let Some((span, ReadFailure::OverLimit(limit))) = file.module().and_then(|module| module.error())
    {
        findings.push(Diagnostic::refusal(&file.source, (span, *limit)));
    }
    if let Some((span, ReadFailure::OverLimit(limit))) = file.template().and_then(|template| template.problem()) {
        findings.push(Diagnostic::refusal(&file.source, (span, limit)));
    }
    input.unless_conflicted(findings)
}
