//! Makes the [`Stack`] behind some text, by going from its box outwards through the computed styles of its ancestors.

use smallvec::SmallVec;

use super::composite::{Clip, Colors, Layer, Step, any_color, paintable};
use super::stack::{LayerInk, Stack};
use super::underlay::Underlay;
use crate::cascade::{Effects, Image, Ink, Role, Style, StyleId, Styler, Traits};
use crate::color::{BlendMode, Color, Filter};
use crate::tree::Pseudo;
use crate::value::system_color;

/// The nearest gradient is sampled this finely, unless that would give more than [`MOST_GRADIENT_SAMPLES`].
const SAMPLES_BETWEEN_STOPS: usize = 31;
const MOST_GRADIENT_SAMPLES: usize = 256;
/// Each sample of a further gradient multiplies the combinations to paint.
const SAMPLES_BETWEEN_STOPS_OF_FURTHER_GRADIENT: usize = 3;

/// Where the innermost box's own background lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OwnBackground {
    /// Behind and beside what is judged, as for text.
    Behind,
    /// Only under what is judged, as for a border that is held against what surrounds the box.
    UnderMark,
    /// Neither under nor beside what is judged, as for an outline.
    Absent,
}

impl Stack {
    /// The stack behind text in a style. `page` replaces the browser's canvas.
    pub(crate) fn behind(styler: &Styler<'_>, id: StyleId, page: Option<Color>) -> Self {
        Self::of(styler, id, page, &[], OwnBackground::Behind)
    }

    /// Like [`Self::behind`], with further boxes in it. `underlays` are in the order of painting.
    pub(crate) fn of(
        styler: &Styler<'_>,
        id: StyleId,
        page: Option<Color>,
        underlays: &[Underlay],
        own: OwnBackground,
    ) -> Self {
        let mut lineage = SmallVec::<[&Style; 24]>::new();
        for style in styler.lineage(id) {
            lineage.push(style);
        }
        let text = lineage[0];
        let root = lineage[lineage.len() - 1];
        // The canvas takes the body's background if the root has none, and that is outside the body's group.
        let propagated_body = lineage.iter().find(|style| style.role == Role::Body && !root.paints_background());

        let mut builder = Builder::default();
        let mut child_lies_outside = false;
        for &style in &lineage {
            for underlay in underlays.iter().rev().filter(|underlay| underlay.above == style.depth) {
                builder.add_underlay(&styler[underlay.style], underlay);
            }
            let is_innermost = style.depth == text.depth;
            let painter = match propagated_body {
                Some(body) if style.depth == 0 => Some(*body),
                Some(body) if style.depth == body.depth => None,
                _ if is_innermost && own == OwnBackground::Absent => None,
                _ if child_lies_outside => None,
                _ => Some(style),
            };
            if let Some(painter) = painter
                && !builder.is_covered
                && shows_background_to(painter, text)
            {
                let is_under_mark = is_innermost && own == OwnBackground::UnderMark;
                let is_clipped = is_under_mark || painter.traits.contains(Traits::CLIPS_TO_TEXT);
                builder.add_background(painter, painter.depth, if is_clipped { Clip::Glyphs } else { Clip::Box });
            }
            child_lies_outside = lies_outside_parent(style);
            if !style.traits.contains(Traits::NO_BOX) {
                builder.add_group(style);
            }
        }
        builder.finish(root, page)
    }
}

/// Whether a box has a background that is seen along with the text. Text can be visible inside a box that is not.
fn shows_background_to(style: &Style, text: &Style) -> bool {
    style.paints_background() && !style.traits.difference(text.traits).contains(Traits::INVISIBLE)
}

/// Whether a box is beside its parent's background, as a table's caption and a list's marker are.
fn lies_outside_parent(style: &Style) -> bool {
    let is_outside_marker = style.role == Role::Pseudo(Pseudo::Marker) && !style.traits.contains(Traits::MARKER_INSIDE);
    is_outside_marker || style.traits.contains(Traits::CAPTION)
}

/// A stack in the making. Its steps are added from the text downwards, and are reversed at the end.
#[derive(Default)]
struct Builder {
    stack: Stack,
    /// Whether the steps so far hide all that lies below them.
    is_covered: bool,
    /// Whether a box with a blend mode has been added, and no stacking context around it yet.
    has_open_blending: bool,
}

impl Builder {
    /// Adds the canvas, if it shows.
    fn finish(mut self, root: &Style, page: Option<Color>) -> Stack {
        if !self.is_covered {
            let canvas = page.or_else(|| system_color("canvas", root.scheme)).unwrap_or(Color::WHITE);
            self.add_layer(Layer::plain([paintable(canvas).over(Color::WHITE)].into(), 0));
            self.stack.floor = None;
        }
        self.stack.steps.reverse();
        self.stack
    }

    fn add_layer(&mut self, layer: Layer) {
        self.stack.steps.push(Step::Layer(layer));
    }

    /// Makes a group of a box and all in it, where that changes the result.
    fn add_group(&mut self, style: &Style) {
        let blends = style.blend != BlendMode::Normal;
        if style.opacity == Some(1.0) && style.effects.is_none() && !blends && !self.has_open_blending {
            return;
        }
        let opacity = style.opacity.unwrap_or(1.0);
        let effects = style.effects.as_deref();
        let filters = effects.map(|effects| &effects.filters).filter(|filters| !filters.is_empty());
        let is_faded = opacity < 1.0 || filters.is_some_and(|filters| filters.iter().any(Filter::fades));
        let shows_through = is_faded || blends;
        let isolates = style.traits.contains(Traits::ISOLATES);

        if shows_through || filters.is_some() || (self.has_open_blending && isolates) {
            self.stack.steps.push(Step::Group { opacity, blend: style.blend, filters: filters.cloned() });
            self.stack.values.extend(style.opacity_value);
        }
        if let Some(Effects { backdrop_filters, values, .. }) = effects {
            if !backdrop_filters.is_empty() {
                self.stack.steps.push(Step::BackdropFilter(backdrop_filters.clone()));
            }
            self.stack.values.extend(values.iter().flatten().copied());
        }
        if shows_through {
            self.is_covered = false;
        }
        self.has_open_blending = blends || (self.has_open_blending && !isolates);
    }

    fn add_underlay(&mut self, style: &Style, underlay: &Underlay) {
        let opacity = style.opacity.unwrap_or(1.0);
        let faded = style.background.color.map(|color| paintable(color.with_alpha(color.alpha() * opacity)));
        match faded {
            Some(color) if underlay.covers_text => self.stack.steps.push(Step::Overlay(color)),
            _ if self.is_covered => return,
            Some(color) if opacity < 1.0 => self.add_layer(Layer::plain([color].into(), underlay.above)),
            _ => {
                self.add_background(style, underlay.above, Clip::Box);
                return;
            }
        }
        self.stack.values.extend(style.background.value);
        self.stack.values.extend(style.opacity_value);
    }

    /// Adds a box's inset shadows, images and background color, in that order, until one hides all below.
    fn add_background(&mut self, style: &Style, depth: u16, clip: Clip) {
        self.stack.floor = Some(depth);
        for &shadow in &style.filling_shadows {
            // A translucent shadow only tints the surface.
            let may_be_surface = shadow.is_opaque();
            self.add_color(Ink { depth, ..shadow }, clip, may_be_surface);
            if self.is_covered {
                return;
            }
        }
        for image in style.images.iter().rev() {
            self.add_image(image, style, depth, clip);
            if self.is_covered {
                return;
            }
        }
        if !style.background.is_clear() {
            let may_be_surface = true;
            self.add_color(Ink { depth, ..style.background }, clip, may_be_surface);
        }
    }

    fn add_color(&mut self, ink: Ink, clip: Clip, may_be_surface: bool) {
        let colors = match ink.color {
            Some(color) => {
                self.stack.inks.push(LayerInk { steps_above: self.stack.steps.len(), ink });
                [paintable(color)].into()
            }
            None => {
                self.stack.unknown = self.stack.unknown.or(ink.value);
                any_color()
            }
        };
        let is_surface = may_be_surface && clip == Clip::Box && self.stack.surface.is_none();
        if is_surface {
            self.stack.surface = Some(ink);
        }
        self.add_layer(Layer { colors, blend: BlendMode::Normal, clip, depth: ink.depth, is_surface });
        if let Some(value) = ink.value {
            self.stack.values.push(value);
        }
        self.is_covered = clip == Clip::Box && (ink.is_opaque() || ink.color.is_none());
    }

    fn add_image(&mut self, image: &Image, style: &Style, depth: u16, clip: Clip) {
        let colors = self.sample_image(image, style);
        self.add_layer(Layer { colors, blend: image.blend, clip, depth, is_surface: false });
        self.stack.values.extend(style.image_value);
        if clip == Clip::Box && self.stack.surface.is_none() {
            self.stack.surface = Some(Ink { color: None, value: style.image_value, depth });
        }
        let is_opaque = image.gradient.as_ref().is_none_or(|gradient| gradient.is_opaque() && !image.is_partial);
        self.is_covered = is_opaque && image.blend == BlendMode::Normal && clip == Clip::Box;
    }

    /// The colors that an image may have under the text. Notes in the stack that it has a picture or a gradient.
    fn sample_image(&mut self, image: &Image, style: &Style) -> Colors {
        let Some(gradient) = &image.gradient else {
            self.stack.unknown = self.stack.unknown.or(style.image_value);
            return any_color();
        };
        let between_stops = if self.stack.has_gradient {
            SAMPLES_BETWEEN_STOPS_OF_FURTHER_GRADIENT
        } else {
            SAMPLES_BETWEEN_STOPS.min(MOST_GRADIENT_SAMPLES / gradient.stop_count())
        };
        self.stack.has_gradient = true;
        let mut colors: Colors = gradient.samples(between_stops).into_iter().map(paintable).collect();
        if image.is_partial {
            colors.push(Color::TRANSPARENT);
        }
        colors
    }
}
