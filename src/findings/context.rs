//! What a rule is given to judge one cascade.

use std::hash::Hash;

use super::baseline::{Baseline, BaselineId};
use super::ownership::Ownership;
use crate::advice::Searches;
use crate::judge::{Judge, MarkupEvidence};
use crate::load::{ClassUsage, Loaded};
use crate::settings::{CheckOptions, Settings};
use crate::source::{Cancellation, Fingerprint};

/// One cascade that is being checked, with all that a rule needs to judge it and to record its verdicts.
#[derive(Clone, Copy)]
pub(crate) struct RuleContext<'a> {
    pub settings: &'a Settings,
    pub loaded: &'a Loaded,
    pub options: CheckOptions,
    /// Tells the cascade from the others in a run. It stays the same across edits, so that a fix can compare two runs.
    pub cascade_id: Fingerprint,
    pub ownership: &'a Ownership<'a>,
    /// What the pages of the run have shown of the stylesheets' rules.
    pub evidence: &'a MarkupEvidence,
    pub class_usage: ClassUsage<'a>,
    /// The run's cache of searches for a passing color.
    pub searches: &'a Searches,
    pub cancellation: &'a Cancellation,
    /// The baseline of the cascade's project.
    pub baseline: Option<(BaselineId, &'a Baseline)>,
}

impl<'a> RuleContext<'a> {
    /// A judge for this cascade. Each styler needs its own.
    pub(crate) fn new_judge(&self) -> Judge<'a> {
        Judge::new(self.settings, self.loaded, self.evidence, self.class_usage)
    }

    /// An id for the page, selector or pair of tokens with this number in the cascade.
    pub(crate) fn id_of(&self, number: impl Hash) -> Fingerprint {
        Fingerprint::of(&(self.cascade_id, number))
    }
}
