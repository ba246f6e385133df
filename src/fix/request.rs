//! What a caller asks of a fix.

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::findings::Baselines;

/// Which findings to fix, and how far a fix may go.
#[derive(Clone, Copy)]
pub(crate) struct Request<'r> {
    /// Check the named stylesheets as one cascade, as `--together` does.
    pub together: bool,
    /// Also fix what rests on an assumption, and edit what undecided text depends on.
    pub is_unsafe: bool,
    /// Picks the findings to fix.
    pub wants: &'r dyn Fn(&Diagnostic) -> bool,
    /// The one file that may be edited, if not all of the project's may.
    pub only_in: Option<&'r Path>,
    /// The findings that these suppress are left as they are.
    pub baselines: &'r Baselines,
    /// Leave the files alone that Git does not track, unless they were named.
    pub spares_untracked: bool,
    /// Also move the plain colors of other rules, if a fix would leave them too alike to tell apart.
    pub keeps_tiers: bool,
}

impl Request<'_> {
    /// Whether a finding is certain enough to be fixed.
    pub(super) fn tries(&self, finding: &Diagnostic) -> bool {
        self.is_unsafe || finding.details.assumptions.is_empty()
    }
}
