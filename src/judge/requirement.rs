//! The contrast ratio that a text or a mark has to reach. Source: WCAG 2.2, 1.4.3, 1.4.6 and 1.4.11.

use crate::cascade::Style;
use crate::settings::Level;

/// WCAG's 18 point, and 14 point in bold, in pixels.
const LARGE_TEXT_PX: f64 = 24.0;
const LARGE_BOLD_TEXT_PX: f64 = 14.0 * 4.0 / 3.0;
const BOLD_WEIGHT: f64 = 700.0;
/// Sizes come out of arithmetic, and 14pt must not miss the mark by a rounding error.
const SIZE_TOLERANCE_PX: f64 = 1e-3;
/// What WCAG asks of marks that are no text, and the least that it asks of any text.
pub(super) const LEAST_RATIO: f64 = 3.0;

/// Which of WCAG's criteria applies.
#[derive(Clone, Copy)]
pub(super) enum Standard {
    Text(Level),
    /// For a boundary, a focus indicator or an icon.
    NonText,
}

/// What one style has to reach.
#[derive(Clone, Copy)]
pub(super) struct Requirement {
    pub ratio: f64,
    pub is_large: bool,
    /// What text of a normal size would need.
    pub if_normal: f64,
    /// What large text would need, if the size or the weight is unknown, so that this text may be large.
    pub if_large: Option<f64>,
}

impl Requirement {
    pub(super) fn new(standard: Standard, style: &Style) -> Self {
        let (normal, large) = match standard {
            Standard::Text(level) => level.ratios(),
            Standard::NonText => (LEAST_RATIO, LEAST_RATIO),
        };
        // An unknown size or weight is NaN, which fails every comparison.
        let size = style.font_size + SIZE_TOLERANCE_PX;
        let is_large_if_bold = size >= LARGE_BOLD_TEXT_PX;
        if size >= LARGE_TEXT_PX || (is_large_if_bold && style.weight() >= BOLD_WEIGHT) {
            return Self { ratio: large, is_large: true, if_normal: normal, if_large: None };
        }
        let may_be_large = size.is_nan() || (is_large_if_bold && style.weight().is_nan());
        let if_large = if may_be_large { Some(large) } else { None };
        Self { ratio: normal, is_large: false, if_normal: normal, if_large }
    }
}
