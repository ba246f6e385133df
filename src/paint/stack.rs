//! Paints text on everything behind it, as Chromium composites: in gamma-encoded sRGB.

use std::sync::Arc;

use smallvec::SmallVec;

use super::underlay::Underlay;
use crate::cascade::{Effects, Image, Ink, Role, Style, StyleId, Styler, Traits, ValueId};
use crate::color::{Blend, BlendMode, Color, Filter, Gamut, Space};
use crate::diagnostic::{NEARLY_OPAQUE, Pair};
use crate::tree::Pseudo;
use crate::value::system_color;

/// Gradients and unknown colors multiply; this bounds the steps that are painted over all combinations.
const MOST_PAINTED_STEPS: usize = 16_384;
const STEPS_BETWEEN_STOPS: usize = 31;

/// One step of painting, from the canvas upwards.
#[derive(Clone, Debug)]
enum Step {
    /// Starts a group that lasts to the end and is faded and blended as a whole.
    Group { opacity: f64, blend: BlendMode, filters: Option<Arc<[Filter]>> },
    /// Filters all that is painted so far.
    Backdrop(Arc<[Filter]>),
    /// Lies over all that follows, the text too.
    Veil(Color),
    /// One of these colors lies here.
    Layer { colors: SmallVec<[Color; 1]>, blend: BlendMode, only_in_glyphs: bool, depth: u16, is_surface: bool },
}

/// All that is painted at one place.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stack {
    steps: SmallVec<[Step; 2]>,
    /// The nearest background that shows.
    pub surface: Option<Ink>,
    /// The depth of the lowest element whose background shows; `None` if the canvas does.
    pub floor: Option<u16>,
    /// The declarations of the backgrounds and opacities that have a part.
    pub values: SmallVec<[ValueId; 4]>,
    /// The first background that cannot be known.
    pub unknown: Option<ValueId>,
    pub has_gradient: bool,
    /// The background colors, each with its step counted from the top.
    pub(super) inks: SmallVec<[(usize, Ink); 2]>,
}

/// Where the innermost box's own background lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OwnBackground {
    /// Behind and beside what is judged, as for text.
    Behind,
    /// Under it only, as for a border that is held against what surrounds the box.
    UnderMark,
    Absent,
}

/// The worst and the best that text can look.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extremes {
    pub worst: Pair,
    pub best: Pair,
}

/// Enough of sRGB to bound the contrast on any backdrop: its corners, and its greys for the crossing.
fn any_color() -> SmallVec<[Color; 1]> {
    let corners = (1..7_u8).map(|bits| Color::srgb([bits & 1, bits >> 1 & 1, bits >> 2].map(f64::from)));
    (0..=8).map(|step| Color::srgb([f64::from(step) / 8.0; 3])).chain(corners).collect()
}

/// Chromium clips negative channels before compositing, and those above 1 after.
fn paintable(color: Color) -> Color {
    let most = if color.alpha() >= 1.0 { 1.0 } else { f64::MAX };
    Color::new(Space::Srgb, color.to_srgb().map(|channel| channel.clamp(0.0, most)), color.alpha())
}

fn blended(top: Color, under: Color, mode: BlendMode) -> Color {
    match top.alpha() {
        alpha if alpha >= 1.0 && mode == BlendMode::Normal => top,
        alpha if alpha <= 0.0 => under,
        _ => top.blend(under, Blend { mode, ..Blend::default() }),
    }
}

fn layer(colors: SmallVec<[Color; 1]>, depth: u16) -> Step {
    Step::Layer { colors, blend: BlendMode::Normal, only_in_glyphs: false, depth, is_surface: false }
}

impl Stack {
    /// A plain surface on a page.
    pub(crate) fn on_page(surface: Ink, page: Color) -> Option<Self> {
        let colors = [paintable(surface.color?)].into();
        let top = Step::Layer { colors, blend: BlendMode::Normal, only_in_glyphs: false, depth: 0, is_surface: true };
        Some(Self {
            steps: [layer([paintable(page)].into(), 0), top].into(),
            surface: Some(surface),
            inks: [(0, surface)].into_iter().collect(),
            ..Self::default()
        })
    }

    /// The stack behind text in a style. `page` replaces the browser's canvas.
    pub(crate) fn behind(styler: &Styler<'_>, id: StyleId, page: Option<Color>) -> Self {
        Self::of(styler, id, page, &[], OwnBackground::Behind)
    }

    /// `underlays` are in the order of painting.
    pub(crate) fn of(
        styler: &Styler<'_>,
        id: StyleId,
        page: Option<Color>,
        underlays: &[Underlay],
        own: OwnBackground,
    ) -> Self {
        let mut lineage = SmallVec::<[&Style; 24]>::new();
        styler.lineage(id).for_each(|style| lineage.push(style));
        let (text, root) = (lineage[0], lineage[lineage.len() - 1]);
        // The canvas takes the body's background if the root has none, and that is outside the body's group.
        let canvas_owner = lineage.iter().find(|style| style.role == Role::Body && !root.paints_background());
        let (mut stack, mut is_covered, mut is_blending, mut is_beside) = (Self::default(), false, false, false);
        for &style in &lineage {
            for underlay in underlays.iter().rev().filter(|underlay| underlay.above == style.depth) {
                stack.add_underlay(&styler[underlay.style], underlay, &mut is_covered);
            }
            let painter = match canvas_owner {
                Some(body) if style.depth == 0 => Some(*body),
                Some(body) if style.depth == body.depth => None,
                _ if style.depth == text.depth && own == OwnBackground::Absent => None,
                _ => Some(style).filter(|_| !is_beside),
            };
            // Text can be made visible inside a box that is not.
            let is_seen = |style: &&Style| !style.traits.difference(text.traits).contains(Traits::INVISIBLE);
            if let Some(painter) = painter.filter(|painter| !is_covered && painter.paints_background()).filter(is_seen)
            {
                let only_in_glyphs = painter.traits.contains(Traits::CLIPS_TO_TEXT)
                    || style.depth == text.depth && own == OwnBackground::UnderMark;
                is_covered = stack.add_background(painter, painter.depth, only_in_glyphs);
                stack.floor = Some(painter.depth);
            }
            is_beside = style.traits.contains(Traits::CAPTION)
                || style.role == Role::Pseudo(Pseudo::Marker) && !style.traits.contains(Traits::MARKER_INSIDE);
            if !style.traits.contains(Traits::NO_BOX) {
                is_covered &= !stack.add_group(style, is_blending);
                is_blending =
                    is_blending && !style.traits.contains(Traits::ISOLATES) || style.blend != BlendMode::Normal;
            }
        }
        if !is_covered {
            let canvas = page.or(system_color("canvas", root.scheme)).unwrap_or(Color::WHITE);
            stack.steps.push(layer([paintable(canvas).over(Color::WHITE)].into(), 0));
            stack.floor = None;
        }
        stack.steps.reverse();
        stack
    }

    /// Makes a group of a box and all in it, where that changes the result. Returns whether what is below shows through.
    fn add_group(&mut self, style: &Style, holds_blending: bool) -> bool {
        if style.opacity == Some(1.0) && style.effects.is_none() && style.blend == BlendMode::Normal && !holds_blending
        {
            return false;
        }
        let (opacity, effects) = (style.opacity.unwrap_or(1.0), style.effects.as_deref());
        let filters = effects.map(|effects| effects.filters.clone()).filter(|filters| !filters.is_empty());
        let fades = filters.as_ref().is_some_and(|filters| filters.iter().any(Filter::fades));
        let shows_through = opacity < 1.0 || fades || style.blend != BlendMode::Normal;
        if shows_through || filters.is_some() || holds_blending && style.traits.contains(Traits::ISOLATES) {
            self.steps.push(Step::Group { opacity, blend: style.blend, filters });
            self.values.extend(style.opacity_value);
        }
        if let Some(Effects { backdrop_filters, values, .. }) = effects {
            self.steps.extend((!backdrop_filters.is_empty()).then(|| Step::Backdrop(backdrop_filters.clone())));
            self.values.extend(values.iter().flatten().copied());
        }
        shows_through
    }

    fn add_underlay(&mut self, style: &Style, underlay: &Underlay, is_covered: &mut bool) {
        let (opacity, depth) = (style.opacity.unwrap_or(1.0), underlay.above);
        let faded = style.background.color.map(|color| paintable(color.with_alpha(color.alpha() * opacity)));
        match faded {
            Some(color) if underlay.is_veil => self.steps.push(Step::Veil(color)),
            _ if *is_covered => return,
            Some(color) if opacity < 1.0 => self.steps.push(layer([color].into(), depth)),
            _ => {
                (*is_covered, self.floor) = (self.add_background(style, depth, false), Some(depth));
                return;
            }
        }
        self.values.extend(style.background.value.into_iter().chain(style.opacity_value));
    }

    /// Adds a box's background, top layer first. Returns whether it hides all below.
    fn add_background(&mut self, style: &Style, depth: u16, only_in_glyphs: bool) -> bool {
        for &shadow in &style.filling_shadows {
            if self.add_color(shadow, depth, only_in_glyphs, shadow.is_opaque()) {
                return true;
            }
        }
        for image in style.images.iter().rev() {
            let colors = self.image_colors(image, style);
            self.steps.push(Step::Layer { colors, blend: image.blend, only_in_glyphs, depth, is_surface: false });
            self.values.extend(style.image_value);
            self.surface =
                self.surface.or((!only_in_glyphs).then_some(Ink { color: None, value: style.image_value, depth }));
            let is_opaque = image.gradient.as_ref().is_none_or(|gradient| gradient.is_opaque() && !image.is_partial);
            if is_opaque && image.blend == BlendMode::Normal && !only_in_glyphs {
                return true;
            }
        }
        !style.background.is_clear() && self.add_color(style.background, depth, only_in_glyphs, true)
    }

    fn add_color(&mut self, ink: Ink, depth: u16, only_in_glyphs: bool, may_be_surface: bool) -> bool {
        let ink = Ink { depth, ..ink };
        let is_surface = may_be_surface && self.surface.is_none() && !only_in_glyphs;
        self.unknown = self.unknown.or(ink.value.filter(|_| ink.color.is_none()));
        let colors = ink.color.map_or_else(any_color, |color| [paintable(color)].into());
        if ink.color.is_some() {
            self.inks.push((self.steps.len(), ink));
        }
        self.steps.push(Step::Layer { colors, blend: BlendMode::Normal, only_in_glyphs, depth, is_surface });
        ink.value.into_iter().for_each(|value| self.values.push(value));
        self.surface = self.surface.or(is_surface.then_some(ink));
        (ink.is_opaque() || ink.color.is_none()) && !only_in_glyphs
    }

    fn image_colors(&mut self, image: &Image, style: &Style) -> SmallVec<[Color; 1]> {
        let Some(gradient) = &image.gradient else {
            self.unknown = self.unknown.or(style.image_value);
            return any_color();
        };
        let between = if self.has_gradient { 3 } else { STEPS_BETWEEN_STOPS.min(256 / gradient.stop_count()) };
        self.has_gradient = true;
        gradient
            .samples(between)
            .into_iter()
            .map(paintable)
            .chain(image.is_partial.then_some(Color::TRANSPARENT))
            .collect()
    }

    /// The same, with all that lies below `depth` replaced by one of `colors`.
    fn on(&self, depth: u16, colors: SmallVec<[Color; 1]>) -> Self {
        let stays = |step: &&Step| !matches!(step, Step::Layer { depth: own, .. } if *own < depth);
        let moved = |&(above, ink): &(usize, Ink)| {
            (ink.depth >= depth).then(|| (self.steps.iter().rev().take(above).filter(stays).count(), ink))
        };
        Self {
            steps: [layer(colors, 0)].into_iter().chain(self.steps.iter().filter(stays).cloned()).collect(),
            inks: self.inks.iter().filter_map(moved).collect(),
            ..self.clone()
        }
    }

    pub(crate) fn on_any_backdrop(&self, depth: u16) -> Self {
        self.on(depth, any_color())
    }

    /// A declared backdrop stands for all that lies below `depth`, and for any picture.
    pub(crate) fn on_backdrop(&self, depth: u16, backdrop: Color) -> Self {
        let backdrop = paintable(backdrop).over(Color::WHITE);
        let mut stack = self.on(depth, [backdrop].into());
        let unknown = any_color().len();
        for step in &mut stack.steps {
            if let Step::Layer { colors, .. } = step
                && self.unknown.is_some()
                && colors.len() == unknown
            {
                *colors = [backdrop].into();
            }
        }
        let surface = self.surface.filter(|surface| surface.depth >= depth && self.unknown.is_none());
        Self { surface, unknown: None, floor: Some(depth), ..stack }
    }

    pub(crate) fn with_surface(&self, color: Color) -> Self {
        let mut stack = self.clone();
        for step in &mut stack.steps {
            if let Step::Layer { colors, is_surface: true, .. } = step {
                *colors = [paintable(color)].into();
            }
        }
        stack
    }

    /// Gives one of [`Self::inks`] another color.
    pub(super) fn repaint(&mut self, from_top: usize, color: Color) {
        if let Some(Step::Layer { colors, .. }) = self.steps.iter_mut().nth_back(from_top) {
            *colors = [paintable(color)].into();
        }
    }

    /// If it is nothing but single colors on each other: those from the lowest up, and which is the surface.
    pub(crate) fn plain_layers(&self) -> Option<(Vec<Color>, Option<usize>)> {
        let color = |step: &Step| match step {
            Step::Layer { colors, blend: BlendMode::Normal, only_in_glyphs: false, .. } if colors.len() == 1 => {
                Some(colors[0])
            }
            _ => None,
        };
        let surface = self.steps.iter().position(|step| matches!(step, Step::Layer { is_surface: true, .. }));
        Some((self.steps.iter().map(color).collect::<Option<_>>()?, surface))
    }

    /// Whether a box at `depth` or inside it has a background that lets little through.
    pub(crate) fn has_surface_from(&self, depth: u16) -> bool {
        self.inks
            .iter()
            .any(|(_, ink)| ink.depth >= depth && ink.color.is_some_and(|color| color.alpha() >= NEARLY_OPAQUE))
    }

    /// Whether a background is painted into the glyphs.
    pub(crate) fn fills_glyphs(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Layer { only_in_glyphs: true, .. }))
    }

    /// The lowest color, which for a witness is the page's.
    pub(crate) fn base(&self) -> Option<Color> {
        self.steps
            .iter()
            .find_map(|step| if let Step::Layer { colors, .. } = step { colors.first().copied() } else { None })
    }

    pub(crate) fn is_faded(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Group { opacity, .. } if *opacity < 1.0))
    }

    /// The ratio before the result of compositing is rounded; `None` if nothing is composited, or in several ways.
    pub(crate) fn unrounded_ratio(&self, text: Color) -> Option<f64> {
        let is_single = !self.has_gradient && self.unknown.is_none();
        let painted = |text: Option<Color>| paint(&self.steps, 0, Color::TRANSPARENT, text).to_gamut(Gamut::Clip);
        (is_single && (text.alpha() < 1.0 || self.steps.len() > 1))
            .then(|| painted(Some(paintable(text))).contrast(painted(None)))
    }

    /// The pair in each way that the layers can lie.
    fn pairs(&self, text: Color) -> impl Iterator<Item = Pair> {
        let text = paintable(text);
        let choices = |step: &Step| if let Step::Layer { colors, .. } = step { colors.len() } else { 1 };
        let total = self.steps.iter().map(choices).fold(1, usize::saturating_mul);
        let is_flat = self.steps.iter().all(|step| matches!(step, Step::Layer { only_in_glyphs: false, .. }));
        let pair = move |combination: usize| {
            let background = paint(&self.steps, combination, Color::TRANSPARENT, None);
            let foreground = match is_flat {
                true => blended(text, background, BlendMode::Normal),
                false => paint(&self.steps, combination, Color::TRANSPARENT, Some(text)),
            };
            Pair::new(foreground.to_rgb8(), background.to_rgb8())
        };
        // Past the bound, an odd stride still varies every layer.
        let most = (MOST_PAINTED_STEPS / self.steps.len().max(1)).max(2);
        let stride = if total > most { (total / most) | 1 } else { 1 };
        std::iter::successors(Some(0), move |&at: &usize| at.checked_add(stride).filter(|&next| next < total)).map(pair)
    }

    /// Whether text reaches a ratio wherever it lies.
    pub(crate) fn always_reaches(&self, text: Color, ratio: f64) -> bool {
        self.pairs(text).all(|pair| pair.ratio >= ratio)
    }

    pub(crate) fn ever_reaches(&self, text: Color, ratio: f64) -> bool {
        self.pairs(text).any(|pair| pair.ratio >= ratio)
    }

    pub(crate) fn extremes(&self, text: Color) -> Extremes {
        let mut pairs = self.pairs(text);
        let first = pairs.next().unwrap_or_else(|| Pair::new([0; 3], [0; 3]));
        pairs.fold(Extremes { worst: first, best: first }, |known, pair| Extremes {
            worst: if pair.ratio < known.worst.ratio { pair } else { known.worst },
            best: if pair.ratio > known.best.ratio { pair } else { known.best },
        })
    }
}

/// Paints `steps` and then `text`. `combination` picks a color for each layer, as digits of a number.
fn paint(steps: &[Step], mut combination: usize, mut under: Color, text: Option<Color>) -> Color {
    for (at, step) in steps.iter().enumerate() {
        match step {
            Step::Backdrop(filters) => under = filters.iter().fold(under, |color, filter| filter.apply(color)),
            Step::Veil(veil) => {
                return blended(*veil, paint(&steps[at + 1..], combination, under, text), BlendMode::Normal);
            }
            Step::Group { opacity, blend, filters } => {
                let group = paint(&steps[at + 1..], combination, Color::TRANSPARENT, text);
                let group = filters.iter().flat_map(|all| all.iter()).fold(group, |color, filter| filter.apply(color));
                return blended(group.with_alpha(group.alpha() * opacity), under, *blend);
            }
            Step::Layer { colors, blend, only_in_glyphs, .. } => {
                let color = match &colors[..] {
                    [only] => *only,
                    several => {
                        let digit = combination % several.len();
                        combination /= several.len();
                        several[digit]
                    }
                };
                if text.is_some() || !only_in_glyphs {
                    under = blended(color, under, *blend);
                }
            }
        }
    }
    text.map_or(under, |text| blended(text, under, BlendMode::Normal))
}
