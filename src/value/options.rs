//! The settings that evaluating a color depends on.

use crate::color::{BlendSpace, Gamut, MixSpace, Profiles};

/// The choices that the color language leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColorOptions {
    /// How a color is brought into sRGB.
    pub gamut: Gamut,
    /// Where a `mix()` without `in` mixes.
    pub mix_space: MixSpace,
    /// Where a `blend()` without `in` blends.
    pub blend_space: BlendSpace,
    /// Whether `build` leaves inks in the output, for print. A mix of inks is then one too.
    pub(crate) keeps_inks: bool,
    /// The ICC profiles that `color(--name …)` and `device-cmyk()` go through.
    pub(crate) profiles: Profiles,
}
