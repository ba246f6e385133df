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
        match space {
            MixSpace::Pigment => pigment::mix(parts),
            MixSpace::Sass => mix_in_turn(first, first_weight, rest, sass_mix),
            MixSpace::Space(space, method) => {
                let mix_two =
                    |from: Self, to: Self, progress: f64| interpolate(from, to.carried_into(space), progress, method);
                mix_in_turn(first.carried_into(space), first_weight, rest, mix_two)
            }
        }
    }

    /// Converts, keeping a missing component missing where the new space has its like.
    pub(crate) fn carried_into(self, space: Space) -> Self {
        let mut converted = self.to_space(space);
        if space == self.space || !self.channels.iter().any(|channel| channel.is_nan()) {
            return converted;
        }
        let from = meanings(self.space);
        let to = meanings(space);
        // The channels without an analogue count as one set, which is missing if all of it is.
        let unmatched_are_missing = (0..3).all(|at| to.contains(&from[at]) || self.channels[at].is_nan());
        for (channel, meaning) in converted.channels.iter_mut().zip(to) {
            let is_missing = match from.iter().position(|&other| other == meaning) {
                Some(analogue) => self.channels[analogue].is_nan(),
                None => unmatched_are_missing,
            };
            if is_missing {
                *channel = f64::NAN;
            }
        }
        converted
    }
}

/// What a channel measures. Channels of two spaces with the same meaning are "analogous components".
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Red,
    Green,
    Blue,
    Hue,
    Colorfulness,
    Lightness,
    Value,
    Whiteness,
    Blackness,
    OpponentA,
    OpponentB,
}

fn meanings(space: Space) -> [Meaning; 3] {
    match space {
        Space::Hsl => [Meaning::Hue, Meaning::Colorfulness, Meaning::Lightness],
        Space::Hsv => [Meaning::Hue, Meaning::Colorfulness, Meaning::Value],
        Space::Hwb => [Meaning::Hue, Meaning::Whiteness, Meaning::Blackness],
        Space::Lab | Space::LabD65 | Space::Oklab => [Meaning::Lightness, Meaning::OpponentA, Meaning::OpponentB],
        Space::Lch | Space::Oklch => [Meaning::Lightness, Meaning::Colorfulness, Meaning::Hue],
        _ => [Meaning::Red, Meaning::Green, Meaning::Blue],
    }
}

/// Mixes each of `rest` into the result so far, by its share of the weight so far.
fn mix_in_turn(
    first: Color,
    first_weight: f64,
    rest: &[(Color, f64)],
    mix_two: impl Fn(Color, Color, f64) -> Color,
) -> Color {
    let mut mixed = first;
    let mut total = first_weight;
    for &(color, weight) in rest {
        total += weight;
        mixed = mix_two(mixed, color, if total > 0.0 { weight / total } else { 0.5 });
    }
    mixed
}

/// Both colors are in one space. All channels but a hue are premultiplied by their alpha.
fn interpolate(from: Color, to: Color, progress: f64, method: HueMethod) -> Color {
    // A missing component takes the value of the other color's.
    let filled = |a: f64, b: f64| (if a.is_nan() { b } else { a }, if b.is_nan() { a } else { b });
    let between = |a: f64, b: f64| a + (b - a) * progress;
    let (from_alpha, to_alpha) = filled(from.alpha, to.alpha);
    let alpha = between(from_alpha, to_alpha);
    let channels = [0, 1, 2].map(|at| {
        let (a, b) = filled(from.channels[at], to.channels[at]);
        if from.space.hue_index() == Some(at) {
            let (a, b) = unwrap_hues(a, b, method);
            between(a, b).rem_euclid(360.0)
        } else if alpha.is_nan() {
            between(a, b)
        } else {
            let premultiplied = between(a * from_alpha, b * to_alpha);
            if alpha == 0.0 { premultiplied } else { premultiplied / alpha }
        }
    });
    Color::new(from.space, channels, alpha)
}

/// Adds a full turn to one of two hues, so that the straight way between them is the one that `method` asks for.
fn unwrap_hues(from: f64, to: f64, method: HueMethod) -> (f64, f64) {
    let from = from.rem_euclid(360.0);
    let to = to.rem_euclid(360.0);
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
    // Both run from -1, for all of the second color, to 1, for all of the first.
    let lean = 1.0 - 2.0 * progress;
    let alpha_gap = first.alpha() - second.alpha();
    let combined = if lean * alpha_gap == -1.0 { lean } else { (lean + alpha_gap) / (1.0 + lean * alpha_gap) };
    let weight = (combined + 1.0) / 2.0;
    let [a, b] = [first, second].map(Color::to_srgb);
    let alpha = first.alpha() - alpha_gap * progress;
    Color::new(Space::Srgb, [0, 1, 2].map(|at| a[at] * weight + b[at] * (1.0 - weight)), alpha)
}
