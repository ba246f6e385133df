//! The result of a whole check: its findings, its counts, and what it left out.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::finding::Diagnostic;
use super::verdict::Severity;
use crate::source::Error;

/// The result of a check.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The findings, by file and place.
    pub diagnostics: Vec<Diagnostic>,
    /// The counts.
    pub summary: Summary,
    /// The files that could not be read. The others were still checked.
    pub errors: Vec<Error>,
    pub(crate) skipped: Skipped,
}

/// The counts of a check. Pairs with one cause count once.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The files that were checked.
    pub files: usize,
    /// The running pages that were checked.
    #[serde(skip_serializing_if = "is_zero")]
    pub pages: usize,
    /// The pairs that pass.
    pub passed: usize,
    /// The pairs reported as errors or warnings.
    pub failed: usize,
    /// The pairs that only a browser could decide.
    pub undecided: usize,
    /// The findings that the baseline suppresses.
    #[serde(skip_serializing_if = "is_zero")]
    pub baselined: usize,
    /// The failing pairs that are made wholly in a package or an excluded file, and are not reported.
    #[serde(skip_serializing_if = "is_zero")]
    pub foreign: usize,
    /// The baseline's entries whose findings have been fixed.
    #[serde(skip_serializing_if = "is_zero")]
    pub prunable: usize,
    /// The findings that `--since` leaves out, as they are no worse than at that revision.
    #[serde(skip_serializing_if = "is_zero")]
    pub unchanged: usize,
    /// The themes that were tried beside the default one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub themes: Vec<String>,
    /// How many files that may hold styles or markup were not read, by their extension in lower case. JSON files go
    /// by their whole names.
    pub unread: BTreeMap<String, usize>,
    /// How many tags come from each package that makes its CSS at run time.
    #[serde(rename = "runTimeKits", skip_serializing_if = "BTreeMap::is_empty")]
    pub run_time_kits: BTreeMap<&'static str, usize>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// The paths that a run was given or found, and left out on purpose.
#[derive(Clone, Debug, Default)]
pub(crate) struct Skipped {
    /// Named files that `exclude` lists.
    pub excluded: Vec<PathBuf>,
    /// Named files that are no stylesheets, pages, templates or components.
    pub of_unknown_type: Vec<PathBuf>,
    /// Symbolic links that lead out of the project or nowhere.
    pub links: Vec<PathBuf>,
    /// The links of a crawl that lead to another origin, or to no HTML page.
    pub urls: Vec<PathBuf>,
}

impl Report {
    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|found| found.severity == severity).count()
    }

    /// Whether a finding fails the run: an error, or a warning in a project that denies warnings.
    pub(crate) fn has_failing_finding(&self) -> bool {
        self.diagnostics.iter().any(|found| match found.severity {
            Severity::Error => true,
            Severity::Warning => found.is_denied,
            Severity::Undecided | Severity::Pass => false,
        })
    }

    /// Whether all input that should have been checked was.
    pub(crate) fn is_complete(&self) -> bool {
        self.errors.is_empty() && !self.diagnostics.iter().any(|found| found.is_unchecked)
    }

    /// Whether a limit kept some input from being checked in full.
    pub(crate) fn was_cut_short(&self) -> bool {
        self.diagnostics.iter().any(|found| found.rule.reports_stopped_check())
    }
}
