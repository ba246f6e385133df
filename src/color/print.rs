//! Colors as text.

use super::{Color, Gamut, Space, keyword_enum};

keyword_enum! {
    /// A way to write a color.
    pub enum Notation {
        Hex = "hex",
        /// (hex for a color that has none)
        Name = "name",
        Rgb = "rgb",
        RgbPercent = "rgb-percent",
        Hsl = "hsl",
        Hsv = "hsv",
        Hwb = "hwb",
        Cmyk = "cmyk",
        DeviceCmyk = "device-cmyk",
        Xyz = "xyz",
        Lab = "lab",
        LabD65 = "lab-d65",
        Lch = "lch",
        Oklab = "oklab",
        Oklch = "oklch",
        /// in the color's own space, or `srgb` if `color()` does not take that.
        Color = "color",
    }
}

impl Notation {
    /// The notations that `build` can be asked to write.
    pub(crate) const FOR_BROWSERS: [Self; 8] =
        [Self::Hex, Self::Rgb, Self::Hsl, Self::Hwb, Self::Lab, Self::Lch, Self::Oklab, Self::Oklch];

    /// Whether the notation reaches past sRGB.
    pub(crate) fn is_wide(self) -> bool {
        matches!(self, Self::Xyz | Self::Lab | Self::LabD65 | Self::Lch | Self::Oklab | Self::Oklch | Self::Color)
    }
}

/// A number with at most `decimals` places and no trailing zeros.
pub(crate) fn number(value: f64, decimals: i32) -> String {
    let scale = 10_f64.powi(decimals);
    // Adding zero turns -0 into 0.
    ((value * scale).round() / scale + 0.0).to_string()
}

impl Color {
    /// `#rrggbb`, or `#rrggbbaa` when translucent. A color outside sRGB is mapped into it.
    pub fn to_hex(self) -> String {
        let opaque = Self::hex_of_bytes(self.to_gamut(Gamut::Perceptual).to_rgb8());
        match (self.alpha() * 255.0).round() as u8 {
            255 => opaque,
            alpha => format!("{opaque}{alpha:02x}"),
        }
    }

    /// `#rrggbb` for 8-bit sRGB channels.
    pub(crate) fn hex_of_bytes([red, green, blue]: [u8; 3]) -> String {
        format!("#{:06x}", u32::from_be_bytes([0, red, green, blue]))
    }

    /// Hex when opaque and `rgba()` otherwise, which keeps the alpha exact; past sRGB, a wide notation.
    pub fn to_css(self) -> String {
        if self.in_srgb() {
            let is_opaque = self.alpha_text().is_none();
            return if is_opaque { Self::hex_of_bytes(self.to_rgb8()) } else { self.format(Notation::Rgb) };
        }
        self.format(match self.space {
            Space::Lab | Space::LabD65 => Notation::Lab,
            Space::Lch => Notation::Lch,
            Space::Oklab => Notation::Oklab,
            Space::Oklch => Notation::Oklch,
            _ => Notation::Color,
        })
    }

    /// `None` if the alpha would be printed as 1.
    fn alpha_text(self) -> Option<String> {
        if self.alpha() >= 1.0 {
            return None;
        }
        let text = number(self.alpha(), 6);
        if text == "1" { None } else { Some(text) }
    }

    /// The color in a notation, with enough digits to read back as the same 8-bit color.
    /// If the notation cannot hold it, it is first mapped into sRGB.
    pub fn format(self, notation: Notation) -> String {
        let color = if notation.is_wide() { self } else { self.to_gamut(Gamut::Perceptual) };
        let plain = |space: Space, places: [i32; 3]| {
            let channels = color.to_space(space).channels();
            [0, 1, 2].map(|at| number(channels[at], places[at]))
        };
        let cylinder = |space: Space| {
            let [hue, second, third] = plain(space, [2; 3]);
            [hue, second + "%", third + "%"]
        };
        let percent = |fraction: f64| number(fraction * 100.0, 2) + "%";
        let commas = |name: &str, with_alpha: &str, channels: &[String]| match self.alpha_text() {
            Some(alpha) => format!("{with_alpha}({}, {alpha})", channels.join(", ")),
            None => format!("{name}({})", channels.join(", ")),
        };
        let spaces = |opening: &str, channels: &[String]| match self.alpha_text() {
            Some(alpha) => format!("{opening}{} / {alpha})", channels.join(" ")),
            None => format!("{opening}{})", channels.join(" ")),
        };
        match notation {
            Notation::Hex => color.to_hex(),
            Notation::Name => color.name().map_or_else(|| color.to_hex(), str::to_owned),
            Notation::Rgb => commas("rgb", "rgba", &color.to_rgb8().map(|byte| byte.to_string())),
            Notation::RgbPercent => commas("rgb", "rgba", &color.to_srgb().map(percent)),
            Notation::Hsl => commas("hsl", "hsla", &cylinder(Space::Hsl)),
            Notation::Hsv => commas("hsv", "hsva", &cylinder(Space::Hsv)),
            Notation::Hwb => spaces("hwb(", &cylinder(Space::Hwb)),
            Notation::Cmyk => commas("cmyk", "cmyk", &color.to_cmyk().map(percent)),
            Notation::DeviceCmyk => spaces("device-cmyk(", &color.to_cmyk().map(percent)),
            Notation::Xyz => {
                commas("xyz", "xyz", &color.to_space(Space::XyzD65).channels().map(|c| number(c * 100.0, 3)))
            }
            Notation::Lab => spaces("lab(", &plain(Space::Lab, [3; 3])),
            Notation::LabD65 => spaces("lab-d65(", &plain(Space::LabD65, [3; 3])),
            Notation::Lch => spaces("lch(", &plain(Space::Lch, [3; 3])),
            Notation::Oklab => spaces("oklab(", &plain(Space::Oklab, [5; 3])),
            Notation::Oklch => spaces("oklch(", &plain(Space::Oklch, [5, 5, 3])),
            Notation::Color => {
                let space = if self.space.is_predefined() { self.space } else { Space::Srgb };
                spaces(&format!("color({} ", space.keyword()), &plain(space, [5; 3]))
            }
        }
    }
}
