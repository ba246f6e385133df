//! Judges the text in one style.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::paint::Stack;
use super::provenance::trail;
use crate::cascade::{Ink, StyleId, Styler, Traits, ValueId};
use crate::color::Color;
use crate::syntax::Name;
use crate::value::Unresolved;
use crate::{Pair, Settings};

/// WCAG's 18 point, and 14 point in bold, in pixels.
const LARGE: f64 = 24.0;
const LARGE_BOLD: f64 = 14.0 * 4.0 / 3.0;
const BOLD: f64 = 700.0;

/// Why a pair cannot be decided.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reason {
    Image,
    Variable(Name),
    Value,
    Filter,
    InsetShadow,
    Rounding,
    Outline,
    FontSize,
    Animation,
    OtherSurface,
    OtherText,
    Palette,
    Graphic,
    Overlap,
    OffScreen,
    Closed,
    HiddenAncestor,
    Template,
    Condition,
    NoWitness,
}

impl Reason {
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Variable(name) => return format!("unknown variable: `{name}` has no value here"),
            Self::Image => "image: the text lies on a background image",
            Self::Value => "unknown value: a color is filled in by the browser or by another tool",
            Self::Filter => "filter: a filter changes the colors",
            Self::InsetShadow => "inset shadow: a box shadow fills the background",
            Self::Rounding => "rounding: the pair passes or fails by how a browser rounds its translucent colors",
            Self::Outline => "text shadow: a shadow or stroke may set the text off",
            Self::FontSize => "unknown size: the pair passes only if the text is large",
            Self::Animation => "animation: the text is invisible until an animation runs",
            Self::OtherSurface => "other surface: the text seems meant for another surface than the page",
            Self::OtherText => "other text: the surface seems meant for text with a color of its own",
            Self::Palette => "palette: the class is one step of a scale, to be paired with a surface in the markup",
            Self::Overlap => "overlap: only layout can tell what lies behind the text",
            Self::Graphic => "graphic: the name suggests a drawing, such as an icon, and no text",
            Self::OffScreen => "off screen: the text may be placed outside the page",
            Self::Closed => "closed: the text is in a dialog, popover or details element that is not open",
            Self::HiddenAncestor => "hidden ancestor: the text shows only if a script reveals it",
            Self::Template => "template: a template decides which styles apply",
            Self::Condition => "condition: the rule depends on a query that needs a browser",
            Self::NoWitness => "no witness: no plain HTML page matches the selector",
        }
        .to_owned()
    }
}

#[derive(Clone, Debug)]
pub(super) enum Verdict {
    /// There is nothing to see: the text is transparent or has no size.
    Unseen,
    Pass(Pair),
    /// `in_part` if a gradient passes somewhere.
    Fail {
        pair: Pair,
        in_part: bool,
    },
    Undecided(Reason, Option<Pair>),
}

pub(super) struct Judged {
    pub style: StyleId,
    pub verdict: Verdict,
    pub required: f64,
    pub text: Ink,
    pub stack: Stack,
    /// Every declaration that has a part in the colors, variables included.
    pub trail: Vec<ValueId>,
    /// Equal for pairs that the same declarations paint in the same way.
    pub identity: u64,
    /// Whether smaller text would need more contrast than there is.
    pub leans_on_size: bool,
    /// The traits of the element and of all its ancestors.
    pub traits_above: Traits,
}

impl Judged {
    pub(super) fn is_hidden(&self, own: Traits) -> bool {
        matches!(self.verdict, Verdict::Unseen)
            || self.traits_above.intersects(Traits::DISPLAY_NONE | Traits::CONCEALED)
            || own.intersects(Traits::INVISIBLE | Traits::INDENTED_AWAY)
    }
}

/// Judges styles, each once.
pub(super) struct Judge<'a> {
    settings: &'a Settings,
    known: FxHashMap<StyleId, Rc<Judged>>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        Self { settings, known: FxHashMap::default() }
    }

    pub(super) fn judge(&mut self, styler: &Styler<'_>, style: StyleId) -> Rc<Judged> {
        let settings = self.settings;
        let judge = || Rc::new(judge(styler, style, Stack::behind(styler, style, settings.page_background), settings));
        self.known.entry(style).or_insert_with(judge).clone()
    }

    /// Judges again, with a declared backdrop for all that lies below `depth`.
    pub(super) fn on_backdrop(&self, styler: &Styler<'_>, judged: &Judged, depth: u16, backdrop: Color) -> Rc<Judged> {
        Rc::new(judge(styler, judged.style, judged.stack.on_backdrop(depth, backdrop), self.settings))
    }
}

pub(super) fn why_unknown(styler: &Styler<'_>, value: Option<ValueId>, otherwise: Reason) -> Reason {
    match value.map(|id| &styler.values[id].tokens) {
        Some(Err(Unresolved::Undefined(name))) => Reason::Variable(name.clone()),
        Some(Err(_)) => Reason::Value,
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

fn judge(styler: &Styler<'_>, id: StyleId, stack: Stack, settings: &Settings) -> Judged {
    let style = &styler[id];
    let (normal, large) = settings.level.ratios();
    // Sizes come out of arithmetic, so 14pt must not miss the mark by a rounding error.
    let size = style.font_size + 1e-3;
    let is_large = size >= LARGE || size >= LARGE_BOLD && style.font_weight >= BOLD;
    let may_be_large = !is_large && (size.is_nan() || size >= LARGE_BOLD && style.font_weight.is_nan());
    let required = if is_large { large } else { normal };
    let traits_above = styler.lineage(id).fold(Traits::empty(), |all, style| all | style.traits);
    let faded = styler.lineage(id).find(|style| style.opacity.is_none_or(|opacity| opacity <= 0.0));
    let mut over_surface = styler.lineage(id).take_while(|style| stack.floor.is_none_or(|floor| style.depth >= floor));
    let is_filled = traits_above.contains(Traits::FILLED_BY_SHADOW)
        && over_surface.any(|style| style.traits.contains(Traits::FILLED_BY_SHADOW));
    let text = style.text();

    let extremes = text.color.map(|color| stack.extremes(color));
    let verdict = match (faded, extremes) {
        _ if style.font_size < 1.0 || text.is_clear() && !stack.fills_glyphs() => Verdict::Unseen,
        (Some(faded), _) if faded.opacity.is_none() => {
            Verdict::Undecided(why_unknown(styler, faded.opacity_value, Reason::Value), None)
        }
        (Some(faded), _) if faded.traits.contains(Traits::ANIMATED) => Verdict::Undecided(Reason::Animation, None),
        (Some(_), _) => Verdict::Unseen,
        (None, None) => Verdict::Undecided(why_unknown(styler, text.value, Reason::Value), None),
        (None, Some(extremes)) => match (extremes.worst, extremes.best) {
            (worst, _) if traits_above.contains(Traits::FILTERED) => Verdict::Undecided(Reason::Filter, Some(worst)),
            (worst, _) if is_filled => Verdict::Undecided(Reason::InsetShadow, Some(worst)),
            (worst, _) if worst.ratio >= required => Verdict::Pass(worst),
            (worst, _)
                if text.color.and_then(|color| stack.unrounded_ratio(color)).is_some_and(|ratio| ratio >= required) =>
            {
                Verdict::Undecided(Reason::Rounding, Some(worst))
            }
            (_, best) if stack.unknown.is_some() && best.ratio >= required => {
                let is_picture =
                    styler.lineage(id).any(|style| style.image_value == stack.unknown && !style.images.is_empty());
                Verdict::Undecided(
                    why_unknown(styler, stack.unknown, if is_picture { Reason::Image } else { Reason::Value }),
                    None,
                )
            }
            (worst, _)
                if style.traits.contains(Traits::TEXT_STROKE) || shadow_may_help(styler, id, worst, required) =>
            {
                Verdict::Undecided(Reason::Outline, Some(worst))
            }
            (worst, _) if may_be_large && worst.ratio >= large => Verdict::Undecided(Reason::FontSize, Some(worst)),
            // It fails on every backdrop; the kindest one is the claim that surely holds.
            (_, best) if stack.unknown.is_some() => Verdict::Fail { pair: best, in_part: false },
            (worst, best) => Verdict::Fail { pair: worst, in_part: best.ratio >= required },
        },
    };
    let hiding =
        Traits::DISPLAY_NONE | Traits::CONCEALED | Traits::INVISIBLE | Traits::GENERATES_WORDS | Traits::FILTERED;
    let root_scheme = styler.lineage(id).last().map(|root| root.scheme);
    let seen = (
        is_large,
        is_filled,
        style.scheme,
        root_scheme,
        (traits_above & hiding).bits(),
        matches!(verdict, Verdict::Unseen),
    );
    Judged {
        style: id,
        required,
        trail: trail(&styler.values, text.value.into_iter().chain(stack.values.iter().copied())),
        identity: FxBuildHasher.hash_one((text.value, &stack.values, seen)),
        leans_on_size: is_large && extremes.is_some_and(|extremes| extremes.worst.ratio < normal),
        verdict,
        text,
        stack,
        traits_above,
    }
}
