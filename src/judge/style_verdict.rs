//! The verdict that a computed style gives on its own, before the tree adds its doubts and assumptions.

use super::requirement::{Requirement, Standard};
use crate::cascade::{Ink, StyleId, Styler, Traits, ValueId};
use crate::color::Color;
use crate::diagnostic::{Assumption, Assumptions, Doubt, Exemption, Pair, Verdict};
use crate::paint::{Extremes, Stack};
use crate::value::Unresolved;

/// Text below this size is a way to hide it.
const LEAST_VISIBLE_TEXT_PX: f64 = 1.0;

/// Why a value gives no color: it reads an undefined variable, or does not resolve, or else `otherwise`.
pub(crate) fn why_unknown(styler: &Styler<'_>, value: Option<ValueId>, otherwise: Doubt) -> Doubt {
    match value.map(|id| &styler.values[id].tokens) {
        Some(Err(Unresolved::Undefined(name))) => Doubt::Variable(name.clone()),
        Some(Err(_)) => Doubt::Value,
        _ => otherwise,
    }
}

/// A text or a mark in a style, on its stack.
pub(super) struct PaintedInk<'p, 'a> {
    pub styler: &'p Styler<'a>,
    pub style: StyleId,
    pub ink: Ink,
    pub stack: &'p Stack,
    /// `None` if the ink's color cannot be known.
    pub extremes: Option<Extremes>,
    pub standard: Standard,
    pub requirement: Requirement,
    /// The traits of the element and of all its ancestors.
    pub traits_above: Traits,
    /// Whether an inset shadow may lie between the text and its background.
    pub is_filled_by_shadow: bool,
}

impl PaintedInk<'_, '_> {
    pub(super) fn verdict(&self) -> Verdict {
        let styler = self.styler;
        let has_no_size = self.is_text() && styler[self.style].font_size < LEAST_VISIBLE_TEXT_PX;
        let is_transparent = self.ink.is_clear() && !self.stack.fills_glyphs();
        if has_no_size || is_transparent {
            return Verdict::Exempt(Exemption::Invisible);
        }
        for style in styler.lineage(self.style) {
            let Some(opacity) = style.opacity else { return self.unknown(style.opacity_value) };
            if opacity <= 0.0 && style.traits.contains(Traits::ANIMATED) {
                return Verdict::Undecided(Doubt::Animation, None);
            }
            if opacity <= 0.0 {
                return Verdict::Exempt(Exemption::Invisible);
            }
        }
        match self.extremes {
            Some(extremes) => self.verdict_on_colors(extremes),
            None => self.unknown(self.ink.value),
        }
    }

    fn is_text(&self) -> bool {
        matches!(self.standard, Standard::Text(_))
    }

    fn unknown(&self, value: Option<ValueId>) -> Verdict {
        Verdict::Undecided(why_unknown(self.styler, value, Doubt::Value), None)
    }

    /// For an ink that is visible, and whose color is known.
    fn verdict_on_colors(&self, Extremes { worst, best }: Extremes) -> Verdict {
        let required = self.requirement.ratio;
        let undecided = |doubt| Verdict::Undecided(doubt, Some(worst));
        if self.traits_above.contains(Traits::FILTERED) {
            return undecided(Doubt::Filter);
        }
        if self.is_filled_by_shadow {
            return undecided(Doubt::InsetShadow);
        }
        if worst.ratio >= required {
            return Verdict::Pass(worst);
        }
        let unrounded_ratio = self.ink.color.and_then(|color| self.stack.unrounded_ratio(color));
        if unrounded_ratio.is_some_and(|ratio| ratio >= required) {
            return undecided(Doubt::Rounding);
        }
        let passes_in_part = best.ratio >= required;
        if self.stack.unknown.is_some() && passes_in_part {
            return Verdict::Undecided(self.why_background_is_unknown(), None);
        }
        if self.is_text() && self.may_be_outlined(worst) {
            return undecided(Doubt::Outline);
        }
        if self.requirement.if_large.is_some_and(|large| worst.ratio >= large) {
            return undecided(Doubt::FontSize);
        }

        // If it fails on every backdrop, the kindest one is the claim that surely holds.
        let pair = if self.stack.unknown.is_some() { best } else { worst };
        let mut assumptions = Assumptions::new();
        if passes_in_part {
            assumptions.push(Assumption::GradientUnderText);
        } else if pair.foreground == pair.background {
            assumptions.push(Assumption::NotHiddenOnPurpose);
        }
        Verdict::Fail { pair, assumptions }
    }

    fn why_background_is_unknown(&self) -> Doubt {
        let unknown = self.stack.unknown;
        let mut lineage = self.styler.lineage(self.style);
        let is_picture = lineage.any(|style| style.image_value == unknown && !style.images.is_empty());
        why_unknown(self.styler, unknown, if is_picture { Doubt::Image } else { Doubt::Value })
    }

    /// Whether the text has a stroke, or a shadow against which it could reach its ratio.
    fn may_be_outlined(&self, pair: Pair) -> bool {
        let traits = self.styler[self.style].traits;
        if traits.contains(Traits::TEXT_STROKE) {
            return true;
        }
        if !traits.contains(Traits::TEXT_SHADOW) {
            return false;
        }
        // A shadow of unknown color may be any.
        let Some(shadows) = self.styler.shadow_colors(self.style) else { return true };
        let text = Color::from_rgb8(pair.foreground);
        let background = Color::from_rgb8(pair.background);
        let is_enough = |under: Color| text.contrast(under) >= self.requirement.ratio;
        let all_stacked = shadows.iter().rfold(background, |under, shadow| shadow.over(under));
        is_enough(all_stacked) || shadows.iter().any(|shadow| is_enough(shadow.over(background)))
    }
}
