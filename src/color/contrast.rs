//! Luminance, brightness and contrast. Source: WCAG 2.2, "relative luminance" and "contrast ratio".

use super::{Color, Gamut, Space, dot, rgb};

const LUMINANCE_WEIGHTS: [f64; 3] = [0.2126, 0.7152, 0.0722];

impl Color {
    /// WCAG relative luminance, from 0 to 1, of the color clipped to sRGB. Alpha is ignored.
    pub fn luminance(self) -> f64 {
        dot(self.to_gamut(Gamut::Clip).channels().map(rgb::srgb_decode), LUMINANCE_WEIGHTS)
    }

    /// NTSC brightness, from 0 to 255.
    pub fn brightness(self) -> f64 {
        dot(self.to_rgb8().map(f64::from), [299.0, 587.0, 114.0]) / 1000.0
    }

    /// Whether the brightness is under 128.
    pub fn is_dark(self) -> bool {
        self.brightness() < 128.0
    }

    /// Whether it is opaque white or black. Designs choose these two for what they are, so a fix leaves them.
    pub(crate) fn is_white_or_black(self) -> bool {
        self.alpha() >= 1.0 && matches!(self.to_rgb8(), [0, 0, 0] | [255, 255, 255])
    }

    /// The 8-bit color of this hue and opacity with another Oklch lightness.
    pub(crate) fn with_lightness(self, lightness: f64) -> Self {
        self.shades()(lightness)
    }

    /// [`Self::with_lightness`], for many lightnesses.
    fn shades(self) -> impl Fn(f64) -> Self + Copy {
        let [_, chroma, hue] = self.to_gamut(Gamut::Clip).to_space(Space::Oklch).channels();
        let direction = hue.to_radians().sin_cos();
        move |lightness| most_vivid(lightness, chroma, direction).with_alpha(self.alpha()).quantized()
    }

    /// The Oklch lightness of the color clipped to sRGB.
    pub(crate) fn lightness(self) -> f64 {
        self.to_gamut(Gamut::Clip).to_space(Space::Oklab).channels()[0]
    }

    /// The WCAG contrast, from 1 to 21, of text in this color on `background`.
    /// Translucent text is painted on the background, and a translucent background on white.
    pub fn contrast(self, background: Self) -> f64 {
        let (text, background) = self.painted_on(background);
        ratio(text.luminance(), background.luminance())
    }

    /// Like [`Self::contrast`], after rounding to the 8 bits that a screen shows.
    pub(crate) fn screen_contrast(self, background: Self) -> f64 {
        let (text, background) = self.painted_on(background);
        Self::contrast_of_bytes(text.to_rgb8(), background.to_rgb8())
    }

    /// The WCAG contrast of two opaque 8-bit sRGB colors.
    pub(crate) fn contrast_of_bytes(text: [u8; 3], background: [u8; 3]) -> f64 {
        let linear = &*rgb::LINEAR_BYTES;
        let luminance = |bytes: [u8; 3]| dot(bytes.map(|byte| linear[usize::from(byte)]), LUMINANCE_WEIGHTS);
        ratio(luminance(text), luminance(background))
    }

    /// The opaque colors of the text and of the background that end up on the screen.
    fn painted_on(self, background: Self) -> (Self, Self) {
        let background = background.to_gamut(Gamut::Clip).over(Self::WHITE);
        (self.to_gamut(Gamut::Clip).over(background), background)
    }

    /// The first candidate that reaches `target` on this background, else the best one.
    pub fn readable(self, candidates: &[Self], target: f64) -> Option<Self> {
        let mut best = None;
        let mut best_contrast = 0.0;
        for &candidate in candidates {
            let contrast = candidate.screen_contrast(self);
            if contrast >= target {
                return Some(candidate);
            }
            if best.is_none() || contrast > best_contrast {
                best = Some(candidate);
                best_contrast = contrast;
            }
        }
        best
    }

    /// This color if it reaches `target` on `background`, else the nearest of its hue that does,
    /// also after rounding to 8 bits. `None` if no color can.
    pub fn ensure_contrast(self, background: Self, target: f64) -> Option<Self> {
        self.ensure_contrast_on_all(&[background], target)
    }

    /// As [`Self::ensure_contrast`], for a color that has to reach `target` on each of the backgrounds.
    pub(crate) fn ensure_contrast_on_all(self, backgrounds: &[Self], target: f64) -> Option<Self> {
        let reaches = |color: Self| backgrounds.iter().all(|&background| color.screen_contrast(background) >= target);
        // A color outside sRGB must hold whichever way it is brought in.
        if reaches(self) && reaches(self.to_gamut(Gamut::Perceptual).quantized()) {
            return Some(self);
        }
        let nearest = nearest_of_hue(self, &reaches);
        if nearest.is_some() || backgrounds.len() == 1 {
            return nearest;
        }
        // Between a light and a dark background, only a band of middle shades passes, and bisection does not find that.
        const STEPS: u16 = 1024;
        let shade = self.with_alpha(1.0).shades();
        let passing = (0..=STEPS).map(|step| shade(f64::from(step) / f64::from(STEPS))).filter(|&color| reaches(color));
        passing.min_by(|a, b| a.distance(self).total_cmp(&b.distance(self)))
    }

    /// The color of this hue with the least contrast on `background` that still reaches `target` after rounding to 8
    /// bits. It lies on the same side of the background as this color, if one there does. `None` if no color can.
    pub fn at_contrast(self, background: Self, target: f64) -> Option<Self> {
        let reaches = |color: Self| color.screen_contrast(background) >= target;
        let (_, painted) = self.painted_on(background);
        let ends = if self.luminance() <= painted.luminance() { [0.0, 1.0] } else { [1.0, 0.0] };
        let on_either_side = |color: Self| {
            let shade = color.shades();
            // The search starts at the shade that is as bright as the background, where the contrast is least.
            let is_as_bright = |one: Self| one.luminance() >= painted.luminance();
            let least = first_passing(0.0, 1.0, shade, is_as_bright).map_or(1.0, Self::lightness);
            ends.into_iter().find_map(|end| first_passing(least, end, shade, reaches))
        };
        on_either_side(self).or_else(|| on_either_side(self.with_alpha(1.0)))
    }
}

fn ratio(a: f64, b: f64) -> f64 {
    // Rounded far below any threshold, so that white on black is exactly 21.
    ((a.max(b) + 0.05) / (a.min(b) + 0.05) * 1e12 + 0.5) as i64 as f64 / 1e12
}

/// The nearest 8-bit color with the Oklch hue of `color` that `passes`.
/// Its opacity is raised only if no lightness would do.
pub(crate) fn nearest_of_hue(color: Color, passes: &dyn Fn(Color) -> bool) -> Option<Color> {
    let shade = color.shades();
    let by_lightness = [0.0, 1.0].into_iter().filter_map(|end| first_passing(color.lightness(), end, shade, passes));
    let nearest = |a: &Color, b: &Color| a.distance(color).total_cmp(&b.distance(color));
    if let Some(found) = by_lightness.min_by(nearest) {
        return Some(found);
    }
    if color.alpha() >= 1.0 {
        return None;
    }
    let denser = |alpha: f64| color.quantized().with_alpha((alpha * 100.0).ceil() / 100.0);
    first_passing(color.alpha(), 1.0, denser, passes).or_else(|| nearest_of_hue(color.with_alpha(1.0), passes))
}

/// Bisects for the passing color nearest to `from`, on the way to `to`. `None` if not even that at `to` passes.
fn first_passing(from: f64, to: f64, color_at: impl Fn(f64) -> Color, passes: impl Fn(Color) -> bool) -> Option<Color> {
    const PRECISION: f64 = 0.0005;
    let mut best = color_at(to);
    if !passes(best) {
        return None;
    }
    let mut failing = from;
    let mut passing = to;
    while (passing - failing).abs() > PRECISION {
        let middle = (failing + passing) / 2.0;
        let candidate = color_at(middle);
        if passes(candidate) {
            passing = middle;
            best = candidate;
        } else {
            failing = middle;
        }
    }
    Some(best)
}

/// The sRGB color of this lightness and hue that keeps the most of `chroma`. The hue is given by its sine and cosine.
fn most_vivid(lightness: f64, chroma: f64, (sine, cosine): (f64, f64)) -> Color {
    const PRECISION: f64 = 0.0002;
    let with = |chroma: f64| {
        Color::new(Space::Oklab, [lightness, chroma * cosine, chroma * sine], 1.0).to_space(Space::SrgbLinear)
    };
    let fits = |chroma: f64| with(chroma).channels().iter().all(|channel| (-1e-5..=1.00001).contains(channel));
    if fits(chroma) {
        return with(chroma);
    }
    let mut inside = 0.0;
    let mut outside = chroma;
    while outside - inside > PRECISION {
        let middle = (inside + outside) / 2.0;
        if fits(middle) {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    with(inside)
}
