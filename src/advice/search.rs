//! Finds the nearest color, for one side of a failing pair, with which the pair passes.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::color::{Color, Space, nearest_of_hue};
use crate::diagnostic::Pair;
use crate::paint::{Form, PlainLayers, Stack};
use crate::project::lock;

/// Which color of a pair is to change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Changed {
    Text,
    Surface,
}

/// A pair with one color left open.
#[derive(Clone, Copy)]
pub(super) struct OpenPair<'p> {
    pub stack: &'p Stack,
    /// The text's color as it is now.
    pub text: Color,
    pub changed: Changed,
    /// The contrast ratio to reach.
    pub required: f64,
}

impl OpenPair<'_> {
    /// Whether the pair passes everywhere with `color` on its open side.
    pub(super) fn passes(&self, color: Color) -> bool {
        match self.changed {
            Changed::Text => self.stack.always_reaches(color, self.required),
            Changed::Surface => self.stack.with_surface(color).always_reaches(self.text, self.required),
        }
    }

    /// The pair at its worst point, with `color` on its open side.
    pub(super) fn painted(&self, color: Color) -> Pair {
        match self.changed {
            Changed::Text => self.stack.extremes(color).worst,
            Changed::Surface => self.stack.with_surface(color).extremes(self.text).worst,
        }
    }
}

/// The colors among which a search looks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Strategy {
    /// Those of the same hue and saturation in HSL.
    HslLightness,
    /// Those of `HslLightness`, and if none passes, those of `SameHue`.
    HslLightnessFirst,
    /// Those that are perceived as the same hue.
    SameHue,
}

impl Strategy {
    /// The strategy whose results suit the way in which a color is written.
    pub(super) fn for_form(form: Form) -> Self {
        match form {
            Form::Lightness => Self::HslLightness,
            _ if form.is_hsl() => Self::HslLightnessFirst,
            _ => Self::SameHue,
        }
    }

    fn search(self, pair: &OpenPair<'_>, start: Color) -> Option<Color> {
        let passes = |color: Color| pair.passes(color);
        match self {
            Self::HslLightness => nearest_in_lightness(start, &passes),
            Self::HslLightnessFirst => nearest_in_lightness(start, &passes).or_else(|| nearest_of_hue(start, &passes)),
            Self::SameHue => nearest_of_hue(start, &passes),
        }
    }
}

/// Tries the whole percents of HSL lightness, outwards from the color's own.
fn nearest_in_lightness(color: Color, passes: &dyn Fn(Color) -> bool) -> Option<Color> {
    let [hue, saturation, start] = color.to_space(Space::Hsl).channels();
    for step in 0..=100 {
        for lightness in [start.floor() - f64::from(step), start.ceil() + f64::from(step)] {
            let shade = Color::new(Space::Hsl, [hue, saturation, lightness], color.alpha());
            if (0.0..=100.0).contains(&lightness) && passes(shade) {
                return Some(shade);
            }
        }
    }
    None
}

/// A color as its exact bits, which can be hashed.
#[derive(PartialEq, Eq, Hash)]
struct ColorKey {
    space: Space,
    components: [u64; 4],
}

impl ColorKey {
    fn new(color: Color) -> Self {
        Self { space: color.space(), components: color.components().map(f64::to_bits) }
    }
}

/// All that the result of a search depends on.
#[derive(PartialEq, Eq, Hash)]
struct SearchKey {
    /// From the lowest up.
    layers: Vec<ColorKey>,
    text: ColorKey,
    /// The index of the layer that is to change; `None` if the text is.
    changed_layer: Option<usize>,
    start: ColorKey,
    strategy: Strategy,
    /// The bits of the required ratio.
    required: u64,
}

impl SearchKey {
    /// `None` unless all that is painted is plain colors.
    fn new(pair: &OpenPair<'_>, start: Color, strategy: Strategy) -> Option<Self> {
        let PlainLayers { colors, surface } = pair.stack.plain_layers()?;
        let changed_layer = match pair.changed {
            Changed::Text => None,
            Changed::Surface => Some(surface?),
        };
        Some(Self {
            layers: colors.into_iter().map(ColorKey::new).collect(),
            text: ColorKey::new(pair.text),
            changed_layer,
            start: ColorKey::new(start),
            strategy,
            required: pair.required.to_bits(),
        })
    }
}

/// The nearest passing colors that a run has found. Many findings have the same colors.
#[derive(Default)]
pub(crate) struct Searches(Mutex<FxHashMap<SearchKey, Option<Color>>>);

impl Searches {
    /// The color nearest to `start` with which the pair passes, if there is one.
    pub(super) fn nearest_passing(&self, pair: &OpenPair<'_>, start: Color, strategy: Strategy) -> Option<Color> {
        let Some(key) = SearchKey::new(pair, start, strategy) else { return strategy.search(pair, start) };
        if let Some(&known) = lock(&self.0).get(&key) {
            return known;
        }
        // The lock is not held meanwhile. At worst, two threads make the same search.
        let found = strategy.search(pair, start);
        lock(&self.0).insert(key, found);
        found
    }
}
