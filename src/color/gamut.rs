//! Bringing a color into sRGB. Source: CSS Color 4, "Binary Search Gamut Mapping with Local MINDE".

use super::{Color, Space, keyword_enum, largest};

keyword_enum! {
    /// How a color outside sRGB is brought into it.
    #[derive(Default)]
    pub enum Gamut {
        /// lowers the chroma and keeps lightness and hue.
        #[default]
        Perceptual = "perceptual",
        /// cuts each channel off, as browsers do.
        Clip = "clip",
    }
}

const JUST_NOTICEABLE: f64 = 0.02;
const PRECISION: f64 = 0.0001;
/// Far past the chroma of any real color; bounds the search.
const CHROMA_CEILING: f64 = 16.0;

impl Color {
    /// Whether the color lies in sRGB, to within half an 8-bit step.
    pub fn in_srgb(self) -> bool {
        const SLACK: f64 = 0.5 / 255.0;
        self.to_srgb().iter().all(|channel| (-SLACK..=1.0 + SLACK).contains(channel))
    }

    /// The color in sRGB, with every channel from 0 to 1.
    #[must_use]
    pub fn to_gamut(self, method: Gamut) -> Self {
        let clipped = Self::srgb(self.to_srgb().map(|channel| channel.clamp(0.0, 1.0))).with_alpha(self.alpha());
        if method == Gamut::Clip || self.in_srgb() {
            return clipped;
        }
        let [lightness, chroma, hue] = self.to_space(Space::Oklch).channels();
        if lightness >= 1.0 || lightness <= 0.0 {
            return Self::srgb([lightness.clamp(0.0, 1.0); 3]).with_alpha(self.alpha());
        }
        if clipped.distance(self) < JUST_NOTICEABLE {
            return clipped;
        }
        let (mut low, mut high, mut best) = (0.0, chroma.min(CHROMA_CEILING), clipped);
        while high - low > PRECISION {
            let middle = (low + high) / 2.0;
            let candidate = Self::new(Space::Oklch, [lightness, middle, hue], self.alpha());
            best = candidate.to_gamut(Gamut::Clip);
            match JUST_NOTICEABLE - best.distance(candidate) {
                spare if spare <= 0.0 => high = middle,
                spare if spare < PRECISION => break,
                _ => low = middle,
            }
        }
        best
    }
}

impl Color {
    /// Cyan, magenta, yellow and black, each from 0 to 1, without a profile.
    pub fn to_cmyk(self) -> [f64; 4] {
        let rgb = self.to_gamut(Gamut::Clip).channels();
        let value = largest(rgb);
        let [cyan, magenta, yellow] = rgb.map(|channel| if value == 0.0 { 0.0 } else { 1.0 - channel / value });
        [cyan, magenta, yellow, 1.0 - value]
    }
}
