//! Blend modes and Porter-Duff operators. Source: Compositing and Blending Level 2.

use super::{Channels, Color, Gamut, Space, dot, keyword_enum, largest, smallest};

keyword_enum! {
    /// How a source and its backdrop combine where they overlap.
    #[derive(Default)]
    pub enum BlendMode {
        #[default]
        Normal = "normal",
        Multiply = "multiply",
        Screen = "screen",
        Overlay = "overlay",
        Darken = "darken",
        Lighten = "lighten",
        ColorDodge = "color-dodge",
        ColorBurn = "color-burn",
        HardLight = "hard-light",
        SoftLight = "soft-light",
        Difference = "difference",
        Exclusion = "exclusion",
        Hue = "hue",
        Saturation = "saturation",
        Color = "color",
        Luminosity = "luminosity",
    }
}

keyword_enum! {
    /// A Porter-Duff operator: how much of the source and of the backdrop remains.
    #[derive(Default)]
    pub enum Operator {
        Clear = "clear",
        Copy = "copy",
        Destination = "destination",
        #[default]
        SourceOver = "source-over",
        DestinationOver = "destination-over",
        SourceIn = "source-in",
        DestinationIn = "destination-in",
        SourceOut = "source-out",
        DestinationOut = "destination-out",
        SourceAtop = "source-atop",
        DestinationAtop = "destination-atop",
        Xor = "xor",
        PlusLighter = "plus-lighter",
    }
}

keyword_enum! {
    /// The encoding in which colors are blended.
    #[derive(Default)]
    pub enum BlendSpace {
        /// as browsers do.
        #[default]
        Srgb = "srgb",
        SrgbLinear = "srgb-linear",
    }
}

/// How to paint one color on another. The default is what browsers do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blend {
    /// The blend mode.
    pub mode: BlendMode,
    /// The compositing operator.
    pub operator: Operator,
    /// The encoding to work in.
    pub space: BlendSpace,
}

impl Color {
    /// This color painted on `backdrop`, as a browser does.
    #[must_use]
    pub fn over(self, backdrop: Self) -> Self {
        self.blend(backdrop, Blend::default())
    }

    /// This color painted on `backdrop` with a blend mode and an operator.
    #[must_use]
    pub fn blend(self, backdrop: Self, how: Blend) -> Self {
        let space = if how.space == BlendSpace::Srgb { Space::Srgb } else { Space::SrgbLinear };
        // The modes are defined from 0 to 1 only; plain compositing can carry a wide color.
        let [source, under] = [self, backdrop].map(|color| {
            let color = if how.mode == BlendMode::Normal { color } else { color.to_gamut(Gamut::Clip) };
            color.to_space(space).channels()
        });
        let source_alpha = self.alpha();
        let under_alpha = backdrop.alpha();
        let blended = how.mode.apply(source, under);
        let (of_source, of_backdrop) = how.operator.fractions(source_alpha, under_alpha);
        let ceiling = if how.operator == Operator::PlusLighter { 1.0 } else { f64::INFINITY };
        let alpha = (source_alpha * of_source + under_alpha * of_backdrop).min(1.0);
        if alpha <= 0.0 {
            return Self::TRANSPARENT;
        }
        let channels = [0, 1, 2].map(|at| {
            let top = source[at] + (blended[at] - source[at]) * under_alpha;
            (top * source_alpha * of_source + under[at] * under_alpha * of_backdrop).min(ceiling) / alpha
        });
        Self::new(space, channels, alpha)
    }
}

impl Operator {
    /// Given the two alphas, how much remains of the source and of the backdrop: `Fa` and `Fb` in the specification.
    fn fractions(self, source: f64, backdrop: f64) -> (f64, f64) {
        match self {
            Self::Clear => (0.0, 0.0),
            Self::Copy => (1.0, 0.0),
            Self::Destination => (0.0, 1.0),
            Self::SourceOver => (1.0, 1.0 - source),
            Self::DestinationOver => (1.0 - backdrop, 1.0),
            Self::SourceIn => (backdrop, 0.0),
            Self::DestinationIn => (0.0, source),
            Self::SourceOut => (1.0 - backdrop, 0.0),
            Self::DestinationOut => (0.0, 1.0 - source),
            Self::SourceAtop => (backdrop, 1.0 - source),
            Self::DestinationAtop => (1.0 - backdrop, source),
            Self::Xor => (1.0 - backdrop, 1.0 - source),
            Self::PlusLighter => (1.0, 1.0),
        }
    }
}

impl BlendMode {
    /// The mixing function, `B(Cb, Cs)` in the specification.
    fn apply(self, source: Channels, backdrop: Channels) -> Channels {
        let each = |blend: fn(f64, f64) -> f64| [0, 1, 2].map(|at| blend(source[at], backdrop[at]));
        match self {
            Self::Normal => source,
            Self::Multiply => each(|s, b| s * b),
            Self::Screen => each(|s, b| s + b - s * b),
            Self::Overlay => each(|s, b| hard_light(b, s)),
            Self::Darken => each(f64::min),
            Self::Lighten => each(f64::max),
            Self::ColorDodge => each(dodge),
            Self::ColorBurn => each(|s, b| 1.0 - dodge(1.0 - s, 1.0 - b)),
            Self::HardLight => each(hard_light),
            Self::SoftLight => each(soft_light),
            Self::Difference => each(|s, b| (s - b).abs()),
            Self::Exclusion => each(|s, b| s + b - 2.0 * s * b),
            Self::Hue => with_luminosity(with_saturation_of(source, backdrop), luminosity(backdrop)),
            Self::Saturation => with_luminosity(with_saturation_of(backdrop, source), luminosity(backdrop)),
            Self::Color => with_luminosity(source, luminosity(backdrop)),
            Self::Luminosity => with_luminosity(backdrop, luminosity(source)),
        }
    }
}

/// Below this, a difference is conversion noise and must not be divided by.
const NOISE: f64 = 1e-9;

fn dodge(source: f64, backdrop: f64) -> f64 {
    if backdrop < NOISE { 0.0 } else { (backdrop / (1.0 - source).max(0.0)).min(1.0) }
}

fn hard_light(source: f64, backdrop: f64) -> f64 {
    if source <= 0.5 { 2.0 * source * backdrop } else { 1.0 - 2.0 * (1.0 - source) * (1.0 - backdrop) }
}

fn soft_light(source: f64, backdrop: f64) -> f64 {
    if source <= 0.5 {
        return backdrop - (1.0 - 2.0 * source) * backdrop * (1.0 - backdrop);
    }
    let lifted =
        if backdrop <= 0.25 { ((16.0 * backdrop - 12.0) * backdrop + 4.0) * backdrop } else { backdrop.sqrt() };
    backdrop + (2.0 * source - 1.0) * (lifted - backdrop)
}

fn luminosity(color: Channels) -> f64 {
    dot(color, [0.3, 0.59, 0.11])
}

/// `SetLum` and `ClipColor` in the specification.
fn with_luminosity(color: Channels, target: f64) -> Channels {
    let offsets = color.map(|channel| channel - luminosity(color));
    let room_below = if target + smallest(offsets) < -NOISE { target / -smallest(offsets) } else { 1.0 };
    let room_above = if target + largest(offsets) > 1.0 + NOISE { (1.0 - target) / largest(offsets) } else { 1.0 };
    offsets.map(|offset| target + offset * room_below.min(room_above))
}

/// `SetSat` in the specification, with the saturation of `model`.
fn with_saturation_of(color: Channels, model: Channels) -> Channels {
    let range = largest(color) - smallest(color);
    let scale = if range < NOISE { 0.0 } else { (largest(model) - smallest(model)) / range };
    color.map(|channel| (channel - smallest(color)) * scale)
}
