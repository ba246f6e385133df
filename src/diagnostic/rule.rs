//! The names of the rules. What each rule checks, and why, is in its file in `rules/`.

use crate::color::keyword_enum;

keyword_enum! {
    /// The kinds of finding, in the order in which the manual lists them.
    #[derive(PartialOrd, Ord)]
    pub enum Rule {
        Contrast = "contrast",
        NonTextContrast = "non-text-contrast",
        ForcedColors = "forced-colors",
        LinkContrast = "link-contrast",
        TokenContrast = "token-contrast",
        InvalidColor = "invalid-color",
        Syntax = "syntax",
        MissingStylesheet = "missing-stylesheet",
        UnusedDisable = "unused-disable",
        Unchecked = "unchecked",
        Limit = "limit",
    }
}

impl Rule {
    /// Whether a finding of this rule says that huelint stopped part of the way.
    pub(crate) fn reports_stopped_check(self) -> bool {
        self == Self::Limit
    }

    /// Whether settings and comments may name the rule. A check that was cut short must never look like a pass.
    pub(crate) fn can_be_turned_off(self) -> bool {
        !self.reports_stopped_check()
    }
}
