//! The computed size and weight of a font, which decide whether text counts as large.

use super::winners::CascadedValues;
use crate::cascade::properties::Longhand;
use crate::cascade::properties::font::{self, NORMAL_WEIGHT, SizeKeyword};
use crate::syntax::{Kind, Token};
use crate::value::{Lengths, Viewport};

/// What a size relative to `medium` is multiplied by where `monospace` alone is the family.
const MONOSPACE_SCALE: f64 = 13.0 / 16.0;

/// A computed font. Its size and its weight are NaN if they cannot be known.
#[derive(Clone, Copy)]
pub(super) struct Font {
    /// In pixels.
    pub size: f64,
    pub weight: f64,
    /// The `wght` axis of a variable font, which overrides `weight`.
    pub variation_weight: Option<f64>,
    pub size_basis: SizeBasis,
}

/// What a font size is derived from. Browsers shrink monospace text only if its size goes back to a keyword.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SizeBasis {
    Keyword(&'static SizeKeyword),
    /// A keyword, by way of `em`, percentages, `larger` or `smaller`.
    RelativeToKeyword,
    Length,
}

/// What a box's font depends on, besides its own declarations.
pub(super) struct FontContext {
    pub inherited: Font,
    /// Whether the parent's only family is `monospace`.
    pub was_monospace: bool,
    /// The browser's default size.
    pub medium: f64,
    pub root_size: f64,
    pub viewport: Viewport,
}

impl Font {
    pub(super) fn initial(medium: f64) -> Self {
        Self { size: medium, weight: NORMAL_WEIGHT, variation_weight: None, size_basis: SizeBasis::MEDIUM }
    }

    pub(super) fn compute(cascaded: CascadedValues<'_, '_>, context: &FontContext) -> Self {
        let (size, size_basis) = context.size(cascaded);
        let is_monospace = cascaded.tokens(Longhand::FontFamily).map_or(context.was_monospace, font::is_monospace);
        let size = match size_basis {
            SizeBasis::Keyword(keyword) if is_monospace => keyword.monospace_size(context.medium),
            SizeBasis::Keyword(keyword) => keyword.size(context.medium),
            SizeBasis::RelativeToKeyword if is_monospace && !context.was_monospace => size * MONOSPACE_SCALE,
            SizeBasis::RelativeToKeyword if !is_monospace && context.was_monospace => size / MONOSPACE_SCALE,
            SizeBasis::RelativeToKeyword | SizeBasis::Length => size,
        };
        let variations = cascaded.tokens(Longhand::FontVariationSettings);
        let variation_weight = variations.map_or(context.inherited.variation_weight, font::variation_weight);
        Self { size, weight: context.weight(cascaded), variation_weight, size_basis }
    }
}

impl FontContext {
    /// The size before it is adjusted for monospace, and its basis.
    fn size(&self, cascaded: CascadedValues<'_, '_>) -> (f64, SizeBasis) {
        const UNKNOWN: (f64, SizeBasis) = (f64::NAN, SizeBasis::Length);
        match cascaded.tokens(Longhand::FontSize) {
            Some([token]) => match self.size_in_pixels(token) {
                Some(size) => (size, SizeBasis::of(token, self.inherited.size_basis)),
                None => UNKNOWN,
            },
            Some(_) => (self.medium, SizeBasis::MEDIUM),
            None if cascaded.is_unknown(Longhand::FontSize) => UNKNOWN,
            None => (self.inherited.size, self.inherited.size_basis),
        }
    }

    fn size_in_pixels(&self, token: &Token) -> Option<f64> {
        let em = self.inherited.size;
        let size =
            font::size(token, Lengths { em, rem: self.root_size, viewport: self.viewport, whole: em }, self.medium)?;
        // A size relative to an unknown one comes out as zero, which would pass for hidden text.
        let may_rest_on_unknown = em.is_nan() || self.root_size.is_nan();
        if size > 0.0 || !may_rest_on_unknown { Some(size) } else { None }
    }

    fn weight(&self, cascaded: CascadedValues<'_, '_>) -> f64 {
        match cascaded.tokens(Longhand::FontWeight) {
            Some([token]) => font::weight(token, self.inherited.weight).unwrap_or(f64::NAN),
            Some(_) => NORMAL_WEIGHT,
            None if cascaded.is_unknown(Longhand::FontWeight) => f64::NAN,
            None => self.inherited.weight,
        }
    }
}

impl SizeBasis {
    const MEDIUM: Self = Self::Keyword(&SizeKeyword::MEDIUM);

    fn of(size: &Token, inherited: Self) -> Self {
        if let Some(keyword) = SizeKeyword::of(size) {
            return Self::Keyword(keyword);
        }
        let is_relative = match &size.kind {
            Kind::Dimension(_, unit) => unit == "em",
            kind => matches!(kind, Kind::Percentage(_) | Kind::Ident(_)),
        };
        if is_relative && inherited != Self::Length { Self::RelativeToKeyword } else { Self::Length }
    }
}
