//! The rule `missing-stylesheet`.
//!
//! `load` raises its findings as it follows links and imports. This file decides which of them are reported.

use super::definition::{EntryPoints, LoadFacts, RuleDefinition};
use crate::diagnostic::{Diagnostic, Rule};

pub(super) const RULE: RuleDefinition = RuleDefinition {
    rule: Rule::MissingStylesheet,
    summary: "A linked or imported stylesheet could not be read.",
    wcag: &[],
    explanation: EXPLANATION,
    guidance: GUIDANCE,
    entry_points: EntryPoints { filter_load_finding: Some(is_reported), ..EntryPoints::NONE },
};

const EXPLANATION: &str = "
A `<link>` or an import names a file that is remote or absent. The missing rules could change any verdict, so this is a
warning. CSS and pages are judged without the file. Sass and Less that need it are [unchecked](#unchecked).
";

const GUIDANCE: &str = "
Correct the path, install or build the file, or tell huelint [where to look](settings-and-projects.md). If only web fonts are
remote, turn the rule off.
";

/// The user cannot change what a package imports. That is worth saying only if it may explain uncompiled styles.
fn is_reported(finding: &Diagnostic, facts: LoadFacts<'_>) -> bool {
    facts.has_uncompiled_styles || facts.ownership.is_users(&finding.place.source)
}
