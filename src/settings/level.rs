//! The contrast ratios that text needs. Source: WCAG 2.2, success criteria 1.4.3 and 1.4.6.

use crate::color::keyword_enum;

keyword_enum! {
    /// A WCAG conformance level.
    #[derive(Default)]
    pub enum Level {
        /// asks for 4.5, and 3 of large text.
        #[default]
        Aa = "aa",
        /// asks for 7, and 4.5 of large text.
        Aaa = "aaa",
    }
}

impl Level {
    pub(crate) fn normal_text_ratio(self) -> f64 {
        match self {
            Self::Aa => 4.5,
            Self::Aaa => 7.0,
        }
    }

    pub(crate) fn large_text_ratio(self) -> f64 {
        match self {
            Self::Aa => 3.0,
            Self::Aaa => 4.5,
        }
    }

    /// The ratios for normal and for large text.
    pub(crate) fn ratios(self) -> (f64, f64) {
        (self.normal_text_ratio(), self.large_text_ratio())
    }
}
