//! The one type for a color, and its conversions.

use super::channels::{Channels, present};
use super::space::Space;

/// A color in floating point, with straight alpha. It may lie outside any gamut.
#[derive(Clone, Copy, Debug)]
pub struct Color {
    pub(super) space: Space,
    /// NaN stands for CSS's missing component, `none`; so it does in `alpha`.
    pub(super) channels: Channels,
    pub(super) alpha: f64,
}

impl Color {
    /// Opaque white.
    pub const WHITE: Self = Self::srgb([1.0; 3]);
    /// Opaque black.
    pub const BLACK: Self = Self::srgb([0.0; 3]);
    /// Transparent black.
    pub const TRANSPARENT: Self = Self { alpha: 0.0, ..Self::BLACK };

    /// A color from channels in the units that [`Space`] lists. NaN is a missing component.
    pub fn new(space: Space, channels: [f64; 3], alpha: f64) -> Self {
        // Far outside every gamut, yet small enough that no conversion overflows.
        const LARGEST: f64 = 1e30;
        Self { space, channels: channels.map(|c| c.clamp(-LARGEST, LARGEST)), alpha: alpha.clamp(0.0, 1.0) }
    }

    pub(crate) const fn srgb(channels: Channels) -> Self {
        Self { space: Space::Srgb, channels, alpha: 1.0 }
    }

    /// An opaque sRGB color from 8-bit channels.
    pub fn from_rgb8(rgb: [u8; 3]) -> Self {
        Self::srgb(rgb.map(|byte| f64::from(byte) / 255.0))
    }

    /// An opaque color from cyan, magenta, yellow and black, each from 0 to 1, without a profile.
    pub fn from_cmyk(inks: [f64; 4]) -> Self {
        let [cyan, magenta, yellow, black] = inks.map(|ink| present(ink).clamp(0.0, 1.0));
        Self::srgb([cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black)))
    }

    /// The space that the channels are in.
    pub fn space(self) -> Space {
        self.space
    }

    /// The channels; a missing one counts as 0.
    pub fn channels(self) -> [f64; 3] {
        self.channels.map(present)
    }

    /// The opacity, from 0 to 1; a missing one counts as 0.
    pub fn alpha(self) -> f64 {
        present(self.alpha)
    }

    /// The channels and the alpha, with NaN for the missing ones.
    pub(crate) fn components(self) -> [f64; 4] {
        let [first, second, third] = self.channels;
        [first, second, third, self.alpha]
    }

    /// The same color with another opacity.
    #[must_use]
    pub fn with_alpha(self, alpha: f64) -> Self {
        Self { alpha: alpha.clamp(0.0, 1.0), ..self }
    }

    /// The same color in another space, neither clipped nor rounded.
    #[must_use]
    pub fn to_space(self, space: Space) -> Self {
        if space == self.space {
            return self;
        }
        Self::new(space, self.space.convert(self.channels(), space), self.alpha)
    }

    /// Gamma-encoded sRGB, neither clipped nor rounded.
    pub fn to_srgb(self) -> [f64; 3] {
        self.to_space(Space::Srgb).channels()
    }

    /// 8-bit sRGB, clipped.
    pub fn to_rgb8(self) -> [u8; 3] {
        // The nudge keeps an exact half, such as 50% grey, from falling short through rounding error.
        self.to_srgb().map(|channel| (channel * 255.0 + 1e-6 + 0.5) as u8)
    }

    /// The 8-bit sRGB channels and the 8-bit alpha, for telling whether two colors paint alike.
    pub(crate) fn to_rgba8(self) -> ([u8; 3], u8) {
        (self.to_rgb8(), (self.alpha() * 255.0) as u8)
    }

    /// The color as an 8-bit screen shows it.
    pub(crate) fn quantized(self) -> Self {
        Self::from_rgb8(self.to_rgb8()).with_alpha(self.alpha())
    }

    /// The distance to another color in Oklab (ΔE OK). About 0.02 is just noticeable.
    pub fn distance(self, other: Self) -> f64 {
        let [a, b] = [self, other].map(|color| color.to_space(Space::Oklab).channels());
        (0..3).map(|at| (a[at] - b[at]).powi(2)).sum::<f64>().sqrt()
    }
}
