//! The steps of painting, and the color that they give. As in Chromium, they are composited in gamma-encoded sRGB.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::color::{Blend, BlendMode, Color, Filter, Space};

/// The colors that one layer may have under the text: one, or samples of a gradient or of an unknown color.
pub(super) type Colors = SmallVec<[Color; 1]>;

/// One step of painting, from the canvas upwards.
#[derive(Clone, Debug)]
pub(super) enum Step {
    Layer(Layer),
    /// Starts a group of all later steps and the text, which is filtered, faded and blended as a whole.
    Group {
        opacity: f64,
        blend: BlendMode,
        filters: Option<Arc<[Filter]>>,
    },
    /// Filters all that is painted so far.
    BackdropFilter(Arc<[Filter]>),
    /// A color that lies over all later steps, and over the text too.
    Overlay(Color),
}

/// One background color, gradient or picture.
#[derive(Clone, Debug)]
pub(super) struct Layer {
    pub colors: Colors,
    pub blend: BlendMode,
    pub clip: Clip,
    /// The depth of the element that paints it.
    pub depth: u16,
    /// Whether it is the background color that is nearest to the text.
    pub is_surface: bool,
}

/// Where a layer shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clip {
    /// Under the text and around it.
    Box,
    /// Under the text only, as with `background-clip: text`.
    Glyphs,
}

impl Layer {
    /// A layer that fills its box and blends normally.
    pub(super) fn plain(colors: Colors, depth: u16) -> Self {
        Self { colors, blend: BlendMode::Normal, clip: Clip::Box, depth, is_surface: false }
    }
}

impl Step {
    pub(super) fn as_layer(&self) -> Option<&Layer> {
        match self {
            Self::Layer(layer) => Some(layer),
            _ => None,
        }
    }
}

/// Enough of sRGB to bound the contrast on any backdrop: its greys, one of which is near the luminance of any text,
/// and its six colored corners.
pub(super) fn any_color() -> Colors {
    let greys = (0..=8).map(|step| Color::srgb([f64::from(step) / 8.0; 3]));
    let corners = (1..7_u8).map(|bits| Color::srgb([bits & 1, bits >> 1 & 1, bits >> 2].map(f64::from)));
    greys.chain(corners).collect()
}

/// A color as it enters compositing. Chromium clips negative channels before compositing, and those above 1 after.
pub(super) fn paintable(color: Color) -> Color {
    let most = if color.alpha() >= 1.0 { 1.0 } else { f64::MAX };
    Color::new(Space::Srgb, color.to_srgb().map(|channel| channel.clamp(0.0, most)), color.alpha())
}

/// `top` composited on `under`.
pub(super) fn blended(top: Color, under: Color, mode: BlendMode) -> Color {
    if top.alpha() >= 1.0 && mode == BlendMode::Normal {
        top
    } else if top.alpha() <= 0.0 {
        under
    } else {
        top.blend(under, Blend { mode, ..Blend::default() })
    }
}

fn filtered(color: Color, filters: &[Filter]) -> Color {
    filters.iter().fold(color, |color, filter| filter.apply(color))
}

/// Paints `steps` on `under`, and then `text`. Without `text`, the result is the color beside the glyphs.
///
/// `combination` picks one color of each layer. It is read as a number with one digit for each layer, whose base is
/// that layer's count of colors.
pub(super) fn paint(steps: &[Step], mut combination: usize, mut under: Color, text: Option<Color>) -> Color {
    for (at, step) in steps.iter().enumerate() {
        match step {
            Step::BackdropFilter(filters) => under = filtered(under, filters),
            Step::Overlay(overlay) => {
                let covered = paint(&steps[at + 1..], combination, under, text);
                return blended(*overlay, covered, BlendMode::Normal);
            }
            Step::Group { opacity, blend, filters } => {
                let mut group = paint(&steps[at + 1..], combination, Color::TRANSPARENT, text);
                if let Some(filters) = filters {
                    group = filtered(group, filters);
                }
                return blended(group.with_alpha(group.alpha() * opacity), under, *blend);
            }
            Step::Layer(layer) => {
                let color = match &layer.colors[..] {
                    [only] => *only,
                    several => {
                        let digit = combination % several.len();
                        combination /= several.len();
                        several[digit]
                    }
                };
                if text.is_some() || layer.clip == Clip::Box {
                    under = blended(color, under, layer.blend);
                }
            }
        }
    }
    match text {
        Some(text) => blended(text, under, BlendMode::Normal),
        None => under,
    }
}
