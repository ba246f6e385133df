//! Mixing. Sources: CSS Color 4, "Color Interpolation"; CSS Color 5, "Mixing Colors"; Sass's `color.mix`.

use super::{Color, Space, keyword_enum, pigment};

keyword_enum! {
    /// Which way round the hue circle a mix goes.
    #[derive(Default)]
    pub enum HueMethod {
        #[default]
        Shorter = "shorter",
        Longer = "longer",
        Increasing = "increasing",
        Decreasing = "decreasing",
    }
}

/// Where colors are mixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MixSpace {
    /// Premultiplied interpolation in a color space, as `color-mix()` does.
    Space(Space, HueMethod),
    /// Kubelka-Munk over reflectance spectra: blue and yellow give green.
    Pigment,
    /// As Sass's `mix()`: sRGB, with the more opaque color weighing more.
    Sass,
}

impl Default for MixSpace {
    fn default() -> Self {
        Self::Space(Space::Oklab, HueMethod::Shorter)
    }
}

impl MixSpace {
    /// The space with this keyword: a color space, `pigment` or `sass`.
    pub fn from_keyword(keyword: &str) -> Option<Self> {
        match keyword.to_ascii_lowercase().as_str() {
            "pigment" => Some(Self::Pigment),
            "sass" => Some(Self::Sass),
            other => Space::from_css(other).map(|space| Self::Space(space, HueMethod::Shorter)),
        }
    }

    pub(crate) fn keywords() -> Vec<&'static str> {
        [Space::KEYWORDS, &["xyz", "pigment", "sass"]].concat()
    }
}

impl Color {
    /// Mixes in `other`, which makes up `share` (from 0 to 1) of the result.
    #[must_use]
    pub fn mix(self, other: Self, share: f64, space: MixSpace) -> Self {
        let share = share.clamp(0.0, 1.0);
        Self::mix_all(&[(self, 1.0 - share), (other, share)], space)
    }

    /// Mixes any number of colors by their relative weights. No colors give transparent.
    pub fn mix_all(parts: &[(Self, f64)], space: MixSpace) -> Self {
        let Some((&(first, first_weight), rest)) = parts.split_first() else { return Self::TRANSPARENT };
        let fold = |start: Self, step: &dyn Fn(Self, Self, f64) -> Self| {
            let add = |(mixed, so_far): (Self, f64), &(color, weight): &(Self, f64)| {
                let total = so_far + weight;
                (step(mixed, color, if total > 0.0 { weight / total } else { 0.5 }), total)
            };
            rest.iter().fold((start, first_weight), add).0
        };
        match space {
            MixSpace::Pigment => pigment::mix(parts),
            MixSpace::Sass => fold(first, &sass_mix),
            MixSpace::Space(space, method) => fold(first.carried_into(space), &|from, to, progress| {
                interpolate(from, to.carried_into(space), progress, method)
            }),
        }
    }

    /// Converts, keeping a missing component missing where the new space has its like.
    pub(crate) fn carried_into(self, space: Space) -> Self {
        let mut converted = self.to_space(space);
        if space == self.space || !self.channels.iter().any(|channel| channel.is_nan()) {
            return converted;
        }
        let (from, to) = (roles(self.space), roles(space));
        let unmatched_are_missing = (0..3).all(|at| to.contains(&from[at]) || self.channels[at].is_nan());
        for (channel, role) in converted.channels.iter_mut().zip(to) {
            let like = from.iter().position(|other| *other == role);
            if like.map_or(unmatched_are_missing, |at| self.channels[at].is_nan()) {
                *channel = f64::NAN;
            }
        }
        converted
    }
}

/// What each channel measures; channels with the same role are analogous.
fn roles(space: Space) -> [&'static str; 3] {
    match space {
        Space::Hsl => ["hue", "colorfulness", "lightness"],
        Space::Hsv => ["hue", "colorfulness", "value"],
        Space::Hwb => ["hue", "whiteness", "blackness"],
        Space::Lab | Space::LabD65 | Space::Oklab => ["lightness", "a", "b"],
        Space::Lch | Space::Oklch => ["lightness", "colorfulness", "hue"],
        _ => ["red", "green", "blue"],
    }
}

fn interpolate(from: Color, to: Color, progress: f64, method: HueMethod) -> Color {
    let filled = |a: f64, b: f64| (if a.is_nan() { b } else { a }, if b.is_nan() { a } else { b });
    let between = |(a, b): (f64, f64)| a + (b - a) * progress;
    let alphas = filled(from.alpha, to.alpha);
    let alpha = between(alphas);
    let channels = [0, 1, 2].map(|at| {
        let (a, b) = filled(from.channels[at], to.channels[at]);
        if from.space.hue_index() == Some(at) {
            between(unwrap_hues(a, b, method)).rem_euclid(360.0)
        } else if alpha.is_nan() {
            between((a, b))
        } else {
            between((a * alphas.0, b * alphas.1)) / if alpha == 0.0 { 1.0 } else { alpha }
        }
    });
    Color::new(from.space, channels, alpha)
}

fn unwrap_hues(from: f64, to: f64, method: HueMethod) -> (f64, f64) {
    let (from, to) = (from.rem_euclid(360.0), to.rem_euclid(360.0));
    // Rounded so that conversion noise does not choose the way between opposite or equal hues.
    let turn = ((to - from) * 1e8).round() / 1e8;
    match method {
        HueMethod::Shorter if turn > 180.0 => (from + 360.0, to),
        HueMethod::Shorter if turn < -180.0 => (from, to + 360.0),
        HueMethod::Longer if turn > 0.0 && turn < 180.0 => (from + 360.0, to),
        HueMethod::Longer if turn > -180.0 && turn <= 0.0 => (from, to + 360.0),
        HueMethod::Increasing if turn < 0.0 => (from, to + 360.0),
        HueMethod::Decreasing if turn > 0.0 => (from + 360.0, to),
        _ => (from, to),
    }
}

fn sass_mix(first: Color, second: Color, progress: f64) -> Color {
    let (lean, alpha_gap) = (1.0 - 2.0 * progress, first.alpha() - second.alpha());
    let combined = if lean * alpha_gap == -1.0 { lean } else { (lean + alpha_gap) / (1.0 + lean * alpha_gap) };
    let weight = (combined + 1.0) / 2.0;
    let (a, b) = (first.to_srgb(), second.to_srgb());
    let alpha = first.alpha() - alpha_gap * progress;
    Color::new(Space::Srgb, [0, 1, 2].map(|at| a[at] * weight + b[at] * (1.0 - weight)), alpha)
}
