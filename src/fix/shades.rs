//! The values that a fix may give one color: lighter and darker shades of its hue, numbered from the written one.

use crate::color::{Color, Space};

/// Finer than the steps between 8-bit greys.
const OKLCH_LIGHTNESS_PER_SHADE: f64 = 0.0025;
const HSL_LIGHTNESS_PER_SHADE: f64 = 0.01;
const ALPHA_PER_SHADE: f64 = 0.01;
/// Keeps a lightness of 49.9999999% from being rounded as one below 50%.
const PERCENT_TOLERANCE: f64 = 1e-6;

/// The number of a shade. 0 is the color as it is written, and higher ones are lighter or more opaque.
pub(super) type Offset = i32;

/// A way along the shades of a color.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    /// To lighter or more opaque shades.
    Up,
    Down,
}

impl Direction {
    /// The difference in offset from one shade to the next.
    pub(super) fn sign(self) -> Offset {
        match self {
            Self::Up => 1,
            Self::Down => -1,
        }
    }
}

/// The shades of a color. Each variant holds the color as it is written.
#[derive(Clone, Copy)]
pub(super) enum Shades {
    /// They differ in perceived lightness.
    Oklch(Color),
    /// They differ in HSL lightness, by whole percents, as people write it.
    Hsl(Color),
    /// They differ in alpha, as translucent white or black stays white or black.
    Alpha(Color),
}

impl Shades {
    pub(super) fn new(color: Color, is_written_in_hsl: bool) -> Self {
        if color.alpha() < 1.0 && color.with_alpha(1.0).is_white_or_black() {
            Self::Alpha(color)
        } else if is_written_in_hsl {
            Self::Hsl(color.to_space(Space::Hsl))
        } else {
            Self::Oklch(color)
        }
    }

    /// The color as it is written.
    pub(super) fn start(self) -> Color {
        let (Self::Oklch(color) | Self::Hsl(color) | Self::Alpha(color)) = self;
        color
    }

    /// The last shade in a direction.
    pub(super) fn end(self, direction: Direction) -> Offset {
        let (value, per_shade) = match self {
            Self::Oklch(color) => (color.lightness(), OKLCH_LIGHTNESS_PER_SHADE),
            Self::Hsl(color) => {
                let [_, _, percent] = color.channels();
                (percent / 100.0, HSL_LIGHTNESS_PER_SHADE)
            }
            Self::Alpha(color) => (color.alpha(), ALPHA_PER_SHADE),
        };
        let room = match direction {
            Direction::Up => 1.0 - value,
            Direction::Down => value,
        };
        direction.sign() * (room / per_shade).ceil().max(0.0) as Offset
    }

    pub(super) fn at(self, offset: Offset) -> Color {
        if offset == 0 {
            return self.start();
        }
        let shades = f64::from(offset);
        match self {
            Self::Oklch(color) => {
                color.with_lightness((color.lightness() + shades * OKLCH_LIGHTNESS_PER_SHADE).clamp(0.0, 1.0))
            }
            Self::Hsl(color) => {
                // From 42.5%, the first shade up is 43%, and the first down is 42%.
                let [hue, saturation, percent] = color.channels();
                let whole = if offset > 0 {
                    (percent + PERCENT_TOLERANCE).floor()
                } else {
                    (percent - PERCENT_TOLERANCE).ceil()
                };
                Color::new(Space::Hsl, [hue, saturation, (whole + shades).clamp(0.0, 100.0)], color.alpha())
            }
            Self::Alpha(color) => {
                color.with_alpha((color.alpha() / ALPHA_PER_SHADE + shades).round() * ALPHA_PER_SHADE)
            }
        }
    }

    /// The perceptual distance of a shade from the written color.
    pub(super) fn distance(self, shade: Color) -> f64 {
        shade.distance(self.start()) + (shade.alpha() - self.start().alpha()).abs()
    }
}
