//! What one run of `check` is asked for, beyond the settings of its projects.

use super::Settings;
use crate::cascade::Properties;

/// The options of a check.
#[derive(Clone, Copy, Default)]
pub(crate) struct CheckOptions {
    /// The stylesheets load together, in their order.
    pub together: bool,
    /// Also list the pairs that pass and those that are undecided.
    pub all: bool,
    /// Told how many cascades are done, and how many there are.
    pub progress: Option<fn(usize, usize)>,
    /// Keep the constraints for a fix, also those of the rule `non-text-contrast` if it is off.
    pub trace: bool,
}

impl CheckOptions {
    pub(crate) fn new(together: bool, all: bool) -> Self {
        Self { together, all, ..Self::default() }
    }

    pub(crate) fn judges_non_text(&self, settings: &Settings) -> bool {
        settings.non_text || self.trace
    }

    pub(crate) fn properties(&self, settings: &Settings) -> Properties {
        if self.judges_non_text(settings) { Properties::WithEdges } else { Properties::OfText }
    }
}
