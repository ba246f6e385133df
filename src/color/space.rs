//! The color spaces, and the route between any two.

use super::rgb::{D50, D50_TO_D65, D65, signed_power};
use super::{Channels, cylinder, keyword_enum, lab, rgb};

keyword_enum! {
    /// A color space. RGB and XYZ channels run from 0 to 1, and hues are in degrees.
    pub enum Space {
        Srgb = "srgb",
        SrgbLinear = "srgb-linear",
        DisplayP3 = "display-p3",
        DisplayP3Linear = "display-p3-linear",
        A98Rgb = "a98-rgb",
        ProphotoRgb = "prophoto-rgb",
        Rec2020 = "rec2020",
        XyzD65 = "xyz-d65",
        XyzD50 = "xyz-d50",
        /// (saturation and lightness from 0 to 100)
        Hsl = "hsl",
        /// (saturation and value from 0 to 100)
        Hsv = "hsv",
        /// (whiteness and blackness from 0 to 100)
        Hwb = "hwb",
        /// (under D50, lightness from 0 to 100)
        Lab = "lab",
        /// (lightness from 0 to 100)
        LabD65 = "lab-d65",
        /// (under D50, lightness from 0 to 100)
        Lch = "lch",
        /// (lightness from 0 to 1)
        Oklab = "oklab",
        /// (lightness from 0 to 1)
        Oklch = "oklch",
    }
}

/// Up to this chroma, a hue in LCH is powerless.
const LCH_GREY_CHROMA: f64 = 0.0015;
/// Up to this chroma, a hue in Oklch is powerless.
const OKLCH_GREY_CHROMA: f64 = 0.000_004;

impl Space {
    /// Like `from_keyword`, with CSS's alias `xyz`.
    pub(crate) fn from_css(keyword: &str) -> Option<Self> {
        if keyword.eq_ignore_ascii_case("xyz") { Some(Self::XyzD65) } else { Self::from_keyword(keyword) }
    }

    /// Whether `color()` takes this space.
    pub(crate) fn is_predefined(self) -> bool {
        self.hue_index().is_none() && !matches!(self, Self::Lab | Self::LabD65 | Self::Oklab)
    }

    /// Which channel is a hue, if any is.
    pub(crate) fn hue_index(self) -> Option<usize> {
        match self {
            Self::Hsl | Self::Hsv | Self::Hwb => Some(0),
            Self::Lch | Self::Oklch => Some(2),
            _ => None,
        }
    }

    /// The space that this one is defined by. All chains end at XYZ under D65.
    fn base(self) -> Option<Self> {
        Some(match self {
            Self::XyzD65 => return None,
            Self::Hsl | Self::Hsv | Self::Hwb => Self::Srgb,
            Self::Srgb => Self::SrgbLinear,
            Self::DisplayP3 => Self::DisplayP3Linear,
            Self::Lch => Self::Lab,
            Self::Oklch => Self::Oklab,
            Self::Lab | Self::ProphotoRgb => Self::XyzD50,
            _ => Self::XyzD65,
        })
    }

    /// Whether `other` is this space's base, or a base of that.
    fn is_based_on(self, other: Self) -> bool {
        self.base().is_some_and(|base| base == other || base.is_based_on(other))
    }

    /// Converts by way of the nearest common base, so that `hsl` to `srgb` is exact.
    pub(super) fn convert(self, channels: Channels, target: Self) -> Channels {
        match (self.base(), target.base()) {
            _ if self == target => channels,
            // The commonest routes, spelled out: finding them costs more than the arithmetic.
            _ if (self, target) == (Self::Srgb, Self::Oklab) => {
                lab::oklab_from_xyz(rgb::SRGB.apply(channels.map(rgb::srgb_decode)))
            }
            _ if (self, target) == (Self::Oklab, Self::Srgb) => {
                rgb::SRGB.undo(lab::oklab_to_xyz(channels)).map(rgb::srgb_encode)
            }
            (_, Some(base)) if target.is_based_on(self) => target.out_of_base(self.convert(channels, base)),
            (Some(base), _) => base.convert(self.into_base(channels), target),
            (None, _) => channels,
        }
    }

    fn into_base(self, channels: Channels) -> Channels {
        match self {
            Self::Srgb | Self::DisplayP3 => channels.map(rgb::srgb_decode),
            Self::SrgbLinear => rgb::SRGB.apply(channels),
            Self::DisplayP3Linear => rgb::DISPLAY_P3.apply(channels),
            Self::A98Rgb => rgb::A98.apply(channels.map(|c| signed_power(c, rgb::A98_GAMMA))),
            Self::ProphotoRgb => rgb::PROPHOTO.apply(channels.map(rgb::prophoto_decode)),
            Self::Rec2020 => rgb::REC2020.apply(channels.map(|c| signed_power(c, rgb::REC2020_GAMMA))),
            Self::XyzD65 => channels,
            Self::XyzD50 => D50_TO_D65.apply(channels),
            Self::Hsl => cylinder::hsl_to_srgb(channels),
            Self::Hsv => cylinder::hsv_to_srgb(channels),
            Self::Hwb => cylinder::hwb_to_srgb(channels),
            Self::Lab => lab::lab_to_xyz(channels, D50),
            Self::LabD65 => lab::lab_to_xyz(channels, D65),
            Self::Oklab => lab::oklab_to_xyz(channels),
            Self::Lch | Self::Oklch => lab::from_polar(channels),
        }
    }

    fn out_of_base(self, channels: Channels) -> Channels {
        match self {
            Self::Srgb | Self::DisplayP3 => channels.map(rgb::srgb_encode),
            Self::SrgbLinear => rgb::SRGB.undo(channels),
            Self::DisplayP3Linear => rgb::DISPLAY_P3.undo(channels),
            Self::A98Rgb => rgb::A98.undo(channels).map(|c| signed_power(c, 1.0 / rgb::A98_GAMMA)),
            Self::ProphotoRgb => rgb::PROPHOTO.undo(channels).map(rgb::prophoto_encode),
            Self::Rec2020 => rgb::REC2020.undo(channels).map(|c| signed_power(c, 1.0 / rgb::REC2020_GAMMA)),
            Self::XyzD65 => channels,
            Self::XyzD50 => D50_TO_D65.undo(channels),
            Self::Hsl => cylinder::hsl_from_srgb(channels),
            Self::Hsv => cylinder::hsv_from_srgb(channels),
            Self::Hwb => cylinder::hwb_from_srgb(channels),
            Self::Lab => lab::lab_from_xyz(channels, D50),
            Self::LabD65 => lab::lab_from_xyz(channels, D65),
            Self::Oklab => lab::oklab_from_xyz(channels),
            Self::Lch => lab::to_polar(channels, LCH_GREY_CHROMA),
            Self::Oklch => lab::to_polar(channels, OKLCH_GREY_CHROMA),
        }
    }
}
