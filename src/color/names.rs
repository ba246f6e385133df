//! CSS color names, and names for hues.

use cssparser::color::{all_named_colors, parse_named_color};

use super::{Color, Gamut, Space};

/// One for every 15° of HSL hue, from 0°.
#[rustfmt::skip]
const HUE_FAMILIES: [&str; 24] = [
    "red", "vermilion", "orange", "amber", "yellow", "lime", "chartreuse", "harlequin",
    "green", "emerald", "spring green", "aquamarine", "cyan", "sky blue", "azure", "cobalt",
    "blue", "indigo", "violet", "purple", "magenta", "cerise", "rose", "crimson",
];

impl Color {
    /// The color with this CSS name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("transparent") {
            return Some(Self::TRANSPARENT);
        }
        parse_named_color(name).ok().map(|rgb| Self::from_rgb8(rgb.into()))
    }

    /// The CSS name of exactly this color, at 8 bits. Of two names, the first in the alphabet.
    pub fn name(self) -> Option<&'static str> {
        let rgb = self.to_rgb8();
        if self.alpha() == 0.0 && rgb == [0; 3] {
            return Some("transparent");
        }
        if self.alpha() < 1.0 || !self.in_srgb() {
            return None;
        }
        all_named_colors().filter(|(_, named)| *named == rgb.into()).map(|(name, _)| name).min()
    }

    /// The CSS name that looks most like this color, ignoring alpha.
    pub fn nearest_name(self) -> &'static str {
        let distances = all_named_colors().map(|(name, rgb)| (self.distance(Self::from_rgb8(rgb.into())), name));
        distances
            .min_by(|(a, a_name), (b, b_name)| a.total_cmp(b).then(a_name.cmp(b_name)))
            .map_or("black", |(_, name)| name)
    }

    /// The name of the hue, in steps of 15°; `None` for a grey.
    pub fn hue_family(self) -> Option<&'static str> {
        let hue = self.to_gamut(Gamut::Perceptual).quantized().to_space(Space::Hsl).channels[0];
        if hue.is_nan() {
            return None;
        }
        Some(HUE_FAMILIES[(hue / 15.0).round() as usize % HUE_FAMILIES.len()])
    }
}
