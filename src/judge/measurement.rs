//! Measures the text in one style, whatever tree it is in.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::situations::Next;
use crate::cascade::{Ink, Longhand, Longhands, Origin, StyleId, Styler, Traits, ValueId};
use crate::color::Color;
use crate::diagnostic::{Assumption, Doubt, Exemption, Pair, Verdict};
use crate::paint::{Extremes, Stack, Trail, trail};
use crate::settings::Settings;
use crate::value::Unresolved;

/// WCAG's 18 point, and 14 point in bold, in pixels.
const LARGE_TEXT_PX: f64 = 24.0;
const LARGE_BOLD_TEXT_PX: f64 = 14.0 * 4.0 / 3.0;
const BOLD_WEIGHT: f64 = 700.0;
/// What WCAG asks of marks that are no text, and the least that it asks of any text.
pub(super) const LEAST_RATIO: f64 = 3.0;

pub(crate) struct Measurement {
    pub style: StyleId,
    /// What the style alone gives; the tree has yet to weigh it.
    pub verdict: Verdict,
    pub required: f64,
    pub text: Ink,
    pub stack: Stack,
    /// Every declaration that has a part in the colors, variables included.
    pub trail: Trail,
    /// Equal for pairs that the same declarations paint in the same way.
    pub identity: u64,
    /// Whether smaller text would need more contrast than there is.
    pub leans_on_size: bool,
    /// The traits of the element and of all its ancestors.
    pub traits_above: Traits,
    /// What else can change it than the longhands of all paint.
    pub(super) further: Longhands,
}

pub(crate) fn why_unknown(styler: &Styler<'_>, value: Option<ValueId>, otherwise: Doubt) -> Doubt {
    match value.map(|id| &styler.values[id].tokens) {
        Some(Err(Unresolved::Undefined(name))) => Doubt::Variable(name.clone()),
        Some(Err(_)) => Doubt::Value,
        _ => otherwise,
    }
}

/// Whether the text has a shadow against which it could reach its target.
fn shadow_may_help(styler: &Styler<'_>, id: StyleId, pair: Pair, required: f64) -> bool {
    let [text, background] = [pair.foreground, pair.background].map(Color::from_rgb8);
    let helps = |shadows: Vec<Color>| {
        let stacked = shadows.iter().rfold(background, |under, shadow| shadow.over(under));
        shadows
            .iter()
            .map(|shadow| shadow.over(background))
            .chain([stacked])
            .any(|under| text.contrast(under) >= required)
    };
    styler[id].traits.contains(Traits::TEXT_SHADOW) && styler.shadow_colors(id).is_none_or(helps)
}

/// A failure, with what keeps it from being an error wherever it is found.
fn failure(pair: Pair, passes_in_part: bool) -> Verdict {
    let is_unseen = pair.foreground == pair.background;
    let assumption =
        passes_in_part.then_some(Assumption::GradientUnderText).or(is_unseen.then_some(Assumption::NotHiddenOnPurpose));
    Verdict::Fail { pair, assumptions: assumption.into_iter().collect() }
}

/// Text in a style, on its stack.
struct Painted<'p, 'a> {
    styler: &'p Styler<'a>,
    id: StyleId,
    ink: Ink,
    is_text: bool,
    stack: &'p Stack,
    traits_above: Traits,
    is_filled_by_shadow: bool,
    required: f64,
    /// What large text needs, if the size is unknown.
    required_if_large: Option<f64>,
}

impl Painted<'_, '_> {
    fn verdict(&self, extremes: Option<Extremes>) -> Verdict {
        let (styler, style) = (self.styler, &self.styler[self.id]);
        if self.is_text && style.font_size < 1.0 || self.ink.is_clear() && !self.stack.fills_glyphs() {
            return Verdict::Exempt(Exemption::Invisible);
        }
        let unknown = |value| Verdict::Undecided(why_unknown(styler, value, Doubt::Value), None);
        match styler.lineage(self.id).find(|style| style.opacity.is_none_or(|opacity| opacity <= 0.0)) {
            Some(faded) if faded.opacity.is_none() => unknown(faded.opacity_value),
            Some(faded) if faded.traits.contains(Traits::ANIMATED) => Verdict::Undecided(Doubt::Animation, None),
            Some(_) => Verdict::Exempt(Exemption::Invisible),
            None => extremes.map_or_else(|| unknown(self.ink.value), |extremes| self.visible_verdict(extremes)),
        }
    }

    fn visible_verdict(&self, Extremes { worst, best }: Extremes) -> Verdict {
        let Self { styler, id, stack, required, .. } = *self;
        let (style, undecided) = (&styler[id], |doubt| Verdict::Undecided(doubt, Some(worst)));
        if self.traits_above.contains(Traits::FILTERED) {
            return undecided(Doubt::Filter);
        }
        if self.is_filled_by_shadow {
            return undecided(Doubt::InsetShadow);
        }
        if worst.ratio >= required {
            return Verdict::Pass(worst);
        }
        if self.ink.color.and_then(|color| stack.unrounded_ratio(color)).is_some_and(|ratio| ratio >= required) {
            return undecided(Doubt::Rounding);
        }
        if stack.unknown.is_some() && best.ratio >= required {
            let is_picture = styler.lineage(id).any(|own| own.image_value == stack.unknown && !own.images.is_empty());
            let otherwise = if is_picture { Doubt::Image } else { Doubt::Value };
            return Verdict::Undecided(why_unknown(styler, stack.unknown, otherwise), None);
        }
        if self.is_text && (style.traits.contains(Traits::TEXT_STROKE) || shadow_may_help(styler, id, worst, required))
        {
            return undecided(Doubt::Outline);
        }
        if self.required_if_large.is_some_and(|large| worst.ratio >= large) {
            return undecided(Doubt::FontSize);
        }
        // If it fails on every backdrop, the kindest one is the claim that surely holds.
        if stack.unknown.is_some() { failure(best, false) } else { failure(worst, best.ratio >= required) }
    }
}

impl Measurement {
    pub(super) fn of_text(styler: &Styler<'_>, id: StyleId, stack: Stack, settings: &Settings) -> Self {
        Self::new(styler, id, styler[id].text(), stack, Some(settings.level.ratios()))
    }

    /// `for_text` is what normal and large text need; `None` for a mark that is no text.
    pub(super) fn new(styler: &Styler<'_>, id: StyleId, text: Ink, stack: Stack, for_text: Option<(f64, f64)>) -> Self {
        let (style, is_text) = (&styler[id], for_text.is_some());
        let (normal, large) = for_text.unwrap_or((LEAST_RATIO, LEAST_RATIO));
        // Sizes come out of arithmetic, so 14pt must not miss the mark by a rounding error.
        let size = style.font_size + 1e-3;
        let is_large = size >= LARGE_TEXT_PX || size >= LARGE_BOLD_TEXT_PX && style.font_weight >= BOLD_WEIGHT;
        let may_be_large = !is_large && (size.is_nan() || size >= LARGE_BOLD_TEXT_PX && style.font_weight.is_nan());
        let required = if is_large { large } else { normal };
        let traits_above = styler.lineage(id).fold(Traits::empty(), |all, style| all | style.traits);
        let mut over_surface = styler.lineage(id).take_while(|own| stack.floor.is_none_or(|floor| own.depth >= floor));
        let is_filled_by_shadow = traits_above.contains(Traits::FILLED_BY_SHADOW)
            && over_surface.any(|style| style.traits.contains(Traits::FILLED_BY_SHADOW));
        let extremes = text.color.map(|color| stack.extremes(color));
        let required_if_large = may_be_large.then_some(large);
        let verdict = Painted {
            styler,
            id,
            ink: text,
            is_text,
            stack: &stack,
            traits_above,
            is_filled_by_shadow,
            required,
            required_if_large,
        }
        .verdict(extremes);

        let hiding =
            Traits::DISPLAY_NONE | Traits::CONCEALED | Traits::INVISIBLE | Traits::GENERATES_WORDS | Traits::FILTERED;
        let schemes = (style.scheme, styler.lineage(id).last().map(|root| root.scheme));
        // The browser's own colors clash only where an author mixes two schemes.
        let is_default = |id: &ValueId| styler.values[*id].origin == Origin::Browser;
        let is_mixed = Some(schemes.0) != schemes.1 && text.value.iter().chain(&stack.values).all(is_default);
        let is_invisible = matches!(verdict, Verdict::Exempt(_));
        let seen = (is_large, is_filled_by_shadow, schemes, (traits_above & hiding).bits(), is_invisible);
        Self {
            style: id,
            required,
            trail: trail(
                &styler.values,
                text.value
                    .into_iter()
                    .chain(stack.values.iter().copied())
                    .chain(style.scheme_value.filter(|_| is_mixed)),
            ),
            identity: FxBuildHasher.hash_one((text.value, &stack.values, seen)),
            leans_on_size: is_large && extremes.is_some_and(|extremes| extremes.worst.ratio < normal),
            verdict,
            text,
            stack,
            traits_above,
            further: if is_text { Longhands::RARE_PAINT } else { Longhands::RARE_PAINT | Longhands::EDGES },
        }
    }

    /// The verdict where anything may lie below the box at `depth`. A nearly opaque surface in it settles most of that.
    pub(super) fn over_anything(&self, depth: u16) -> Verdict {
        let color = self.text.color.filter(|_| self.stack.has_surface_from(depth));
        match (self.verdict.clone(), color) {
            (failure @ Verdict::Fail { .. }, Some(_)) => failure.assuming([Assumption::NotOverOtherContent]),
            (pass @ Verdict::Pass(_), Some(color))
                if self.stack.on_any_backdrop(depth).always_reaches(color, self.required) =>
            {
                pass
            }
            (verdict, _) => verdict.doubted(Doubt::Overlap),
        }
    }

    /// The depth of the outermost element that has a part in the colors. What lies above it cannot show.
    pub(crate) fn settled_depth(&self) -> u16 {
        self.text.depth.min(self.stack.floor.unwrap_or(0))
    }

    pub(crate) fn is_invisible(&self) -> bool {
        matches!(self.verdict, Verdict::Exempt(_))
    }

    pub(crate) fn is_hidden(&self, own: Traits) -> bool {
        self.is_invisible()
            || self.traits_above.intersects(Traits::DISPLAY_NONE | Traits::CONCEALED)
            || own.intersects(Traits::INVISIBLE | Traits::INDENTED_AWAY)
    }

    /// What could change the pair: only showing it if it is hidden, and its size only if it leans on that.
    pub(crate) fn next(&self, styler: &Styler<'_>, is_hidden: bool) -> Next {
        let (style, next) = (&styler[self.style], |sets, reads| Next { identity: self.identity, sets, reads });
        let paint = Longhands::PAINT | self.further;
        if self.is_invisible() {
            return next(paint | Longhands::PRESENCE, style.paint_reads);
        }
        if is_hidden {
            return next(Longhands::PRESENCE | Longhands::of(&[Longhand::Opacity]), 0);
        }
        if self.leans_on_size {
            return next(paint | Longhands::SIZE, style.paint_reads | style.font_reads);
        }
        next(paint, style.paint_reads)
    }
}
