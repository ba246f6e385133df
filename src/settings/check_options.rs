//! What one run of `check` is asked for, beyond the settings of its projects.

use super::values::Settings;
use crate::cascade::Properties;

/// The options of a check.
#[derive(Clone, Copy, Default)]
pub(crate) struct CheckOptions {
    /// The named stylesheets load together, in their order, as one cascade.
    pub together: bool,
    /// Also list the pairs that pass and those that are undecided.
    pub all: bool,
    /// Also report what the named components change in those that they use or are handed.
    pub dependents: bool,
    /// Record the constraints that a fix must keep, also those of the rule `non-text-contrast` if it is off.
    pub trace: bool,
}

impl CheckOptions {
    pub(crate) fn new(together: bool, all: bool) -> Self {
        Self { together, all, dependents: false, trace: false }
    }

    /// The properties that a cascade has to keep. Borders, outlines and shadows are compiled only if they are judged.
    pub(crate) fn properties(&self, settings: &Settings) -> Properties {
        if settings.non_text || self.trace { Properties::WithEdges } else { Properties::OfText }
    }
}
