//! Color arithmetic: spaces, gamut mapping, mixing, blending, contrast and printing.
//!
//! A [`Color`] is three channels in some [`Space`], and an alpha. It is neither clipped nor rounded until it is
//! brought into sRGB or printed, so nested functions lose no precision. Each file adds the methods for one topic, and
//! names the specification that it follows.
//!
//! ```
//! use huelint::color::{Color, Notation, Space};
//!
//! let sky: Color = "#00bfff".parse()?;
//! assert_eq!(sky.name(), Some("deepskyblue"));
//! assert_eq!(sky.to_space(Space::Hsl).channels()[0].round(), 195.0);
//! assert_eq!(sky.format(Notation::Rgb), "rgb(0, 191, 255)");
//! assert_eq!(Color::WHITE.contrast(Color::BLACK), 21.0);
//! # Ok::<(), huelint::ColorError>(())
//! ```

mod blend;
mod contrast;
mod cylinder;
mod filter;
mod gamut;
mod lab;
mod mix;
mod names;
mod pigment;
mod print;
mod profile;
mod rgb;
mod space;
mod spectrum;

pub use blend::{Blend, BlendMode, BlendSpace, Operator};
pub(crate) use contrast::nearest_of_hue;
pub(crate) use filter::Filter;
pub use gamut::Gamut;
pub use mix::{HueMethod, MixSpace};
pub use print::Notation;
pub(crate) use print::number;
pub(crate) use profile::{DEVICE_CMYK, DeviceChannels, Intent, NamedProfile, Profile, Profiles};
pub(crate) use rgb::rec2020_from_camera_curve;
pub use space::Space;

/// The three channels of a color, in the order of its space.
type Channels = [f64; 3];

/// Declares an enum whose variants have CSS keywords.
macro_rules! keyword_enum {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$doc:meta])* $variant:ident = $keyword:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", $keyword, "`")] $(#[$doc])* $variant,)+
        }

        impl $name {
            /// All keywords, in the order of the variants.
            pub(crate) const KEYWORDS: &[&str] = &[$($keyword),+];

            /// The keyword that names this value.
            pub fn keyword(self) -> &'static str {
                Self::KEYWORDS[self as usize]
            }

            /// The value with this keyword, in any letter case.
            pub fn from_keyword(keyword: &str) -> Option<Self> {
                $(if keyword.eq_ignore_ascii_case($keyword) { return Some(Self::$variant); })+
                None
            }
        }
    };
}
pub(crate) use keyword_enum;

/// A color in floating point, with straight alpha. It may lie outside any gamut.
#[derive(Clone, Copy, Debug)]
pub struct Color {
    space: Space,
    /// NaN stands for CSS's missing component, `none`; so it does in `alpha`.
    channels: Channels,
    alpha: f64,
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

    /// Cyan, magenta, yellow and black, each from 0 to 1, without a profile.
    pub fn to_cmyk(self) -> [f64; 4] {
        let rgb = self.to_gamut(Gamut::Clip).channels();
        let value = largest(rgb);
        let [cyan, magenta, yellow] = rgb.map(|channel| if value == 0.0 { 0.0 } else { 1.0 - channel / value });
        [cyan, magenta, yellow, 1.0 - value]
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

/// A component, with 0 for a missing one.
fn present(component: f64) -> f64 {
    if component.is_nan() { 0.0 } else { component }
}

fn largest([a, b, c]: Channels) -> f64 {
    a.max(b).max(c)
}

fn smallest([a, b, c]: Channels) -> f64 {
    a.min(b).min(c)
}

fn dot(a: Channels, b: Channels) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
