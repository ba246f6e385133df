//! The values that one color may take: a ladder of its hue, on which rung 0 is the color as it is written.

use crate::color::{Color, Space};

/// Finer than the steps between 8-bit greys.
const LIGHTNESS_PER_RUNG: f64 = 0.0025;
const ALPHA_PER_RUNG: f64 = 0.01;

#[derive(Clone, Copy)]
pub(super) enum Ladder {
    Oklch(Color),
    /// In whole percents, as people write them.
    Hsl(Color),
    /// Translucent white or black, which stays so.
    Alpha(Color),
}

impl Ladder {
    pub(super) fn new(color: Color, is_hsl: bool) -> Self {
        if color.alpha() < 1.0 && color.with_alpha(1.0).is_white_or_black() {
            return Self::Alpha(color);
        }
        if is_hsl { Self::Hsl(color.to_space(Space::Hsl)) } else { Self::Oklch(color) }
    }

    pub(super) fn start(self) -> Color {
        let (Self::Oklch(color) | Self::Hsl(color) | Self::Alpha(color)) = self;
        color
    }

    /// The last rung in a direction, which is 1 or -1.
    pub(super) fn end(self, direction: i32) -> i32 {
        let (value, per_rung) = match self {
            Self::Oklch(color) => (color.lightness(), LIGHTNESS_PER_RUNG),
            Self::Hsl(color) => (color.channels()[2] / 100.0, 0.01),
            Self::Alpha(color) => (color.alpha(), ALPHA_PER_RUNG),
        };
        direction * ((if direction > 0 { 1.0 - value } else { value }) / per_rung).ceil().max(0.0) as i32
    }

    pub(super) fn at(self, rung: i32) -> Color {
        let rungs = f64::from(rung);
        match self {
            _ if rung == 0 => self.start(),
            Self::Oklch(color) => {
                color.with_lightness((color.lightness() + rungs * LIGHTNESS_PER_RUNG).clamp(0.0, 1.0))
            }
            Self::Hsl(color) => {
                let [hue, saturation, lightness] = color.channels();
                let whole = if rung > 0 { (lightness + 1e-6).floor() } else { (lightness - 1e-6).ceil() };
                Color::new(Space::Hsl, [hue, saturation, (whole + rungs).clamp(0.0, 100.0)], color.alpha())
            }
            Self::Alpha(color) => color.with_alpha((color.alpha() / ALPHA_PER_RUNG + rungs).round() * ALPHA_PER_RUNG),
        }
    }

    /// The perceptual distance from the start.
    pub(super) fn distance(self, shade: Color) -> f64 {
        shade.distance(self.start()) + (shade.alpha() - self.start().alpha()).abs()
    }
}
