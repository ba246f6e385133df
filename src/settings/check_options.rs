//! What one run of `check` is asked for, beyond the settings of its projects.

use super::values::Settings;
use crate::cascade::Properties;
use crate::source::Span;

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
    /// Report only the pairs that this line has a part in, and each of their situations on its own.
    pub line: Option<Span>,
}

impl CheckOptions {
    pub(crate) fn new(together: bool, all: bool) -> Self {
        Self { together, all, ..Self::default() }
    }

    /// The properties that a cascade has to keep. Borders, outlines and shadows are compiled only if they are judged.
    pub(crate) fn properties(&self, settings: &Settings) -> Properties {
        if settings.non_text || settings.links || self.trace { Properties::WithEdges } else { Properties::OfText }
    }
}
