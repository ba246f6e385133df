//! The device that a page is shown on.

use std::hash::{Hash, Hasher};

use crate::value::Scheme;

/// A media feature that users differ in, and whose values are keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    ColorScheme,
    Contrast,
    ReducedMotion,
    ReducedTransparency,
    Hover,
    Pointer,
}

impl Feature {
    pub(super) const ALL: [Self; 6] =
        [Self::ColorScheme, Self::Contrast, Self::ReducedMotion, Self::ReducedTransparency, Self::Hover, Self::Pointer];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::ColorScheme => "prefers-color-scheme",
            Self::Contrast => "prefers-contrast",
            Self::ReducedMotion => "prefers-reduced-motion",
            Self::ReducedTransparency => "prefers-reduced-transparency",
            Self::Hover => "hover",
            Self::Pointer => "pointer",
        }
    }

    /// Its values, the default first. Elsewhere a value is an index into this list.
    pub(super) fn keywords(self) -> &'static [&'static str] {
        match self {
            Self::ColorScheme => &["light", "dark"],
            Self::Contrast => &["no-preference", "more", "less", "custom"],
            Self::ReducedMotion | Self::ReducedTransparency => &["no-preference", "reduce"],
            Self::Hover => &["hover", "none"],
            Self::Pointer => &["fine", "coarse", "none"],
        }
    }

    fn makes_a_theme(self) -> bool {
        matches!(self, Self::ColorScheme | Self::Contrast)
    }
}

/// A device and its user's preferences: all that media and container queries can ask. Sizes are in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Media {
    pub width: u32,
    pub height: u32,
    /// The width of the query container; 0 if there is none.
    pub container: u32,
    pub print: bool,
    /// Whether the system replaces the author's colors. Only focus indicators are looked at on such a device.
    pub forces_colors: bool,
    /// For each [`Feature`], the index of its keyword.
    pub(super) features: [u8; Feature::ALL.len()],
}

impl Default for Media {
    fn default() -> Self {
        Self {
            width: 1280,
            height: 720,
            container: 0,
            print: false,
            forces_colors: false,
            features: [0; Feature::ALL.len()],
        }
    }
}

/// Packs the fields into three words, as a device is hashed for nearly every style that is asked for.
impl Hash for Media {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self { width, height, container, print, forces_colors, features: [a, b, c, d, e, f] } = *self;
        state.write_u64(u64::from(width) << 32 | u64::from(height));
        state.write_u64(u64::from_le_bytes([a, b, c, d, e, f, print.into(), forces_colors.into()]));
        state.write_u32(container);
    }
}

impl Media {
    /// A screen of this size, whose user prefers this scheme.
    pub(crate) fn screen(width: u32, height: u32, scheme: Scheme) -> Self {
        Self { width, height, ..Self::default() }.with_feature(Feature::ColorScheme, (scheme == Scheme::Dark).into())
    }

    /// The color scheme that the user prefers.
    pub(crate) fn scheme(self) -> Scheme {
        if self.has_default(Feature::ColorScheme) { Scheme::Light } else { Scheme::Dark }
    }

    /// The index of a feature's keyword.
    pub(super) fn value_of(self, feature: Feature) -> u8 {
        self.features[feature as usize]
    }

    pub(super) fn with_feature(mut self, feature: Feature, value: u8) -> Self {
        self.features[feature as usize] = value;
        self
    }

    fn has_default(self, feature: Feature) -> bool {
        self.value_of(feature) == 0
    }

    fn keyword_of(self, feature: Feature) -> &'static str {
        feature.keywords()[usize::from(self.value_of(feature))]
    }

    /// The name and the value of each feature that a witness must state: the color scheme, and whatever is not the
    /// default.
    pub(crate) fn stated_features(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let is_stated = move |&feature: &Feature| feature == Feature::ColorScheme || !self.has_default(feature);
        Feature::ALL.into_iter().filter(is_stated).map(move |feature| (feature.name(), self.keyword_of(feature)))
    }

    /// How it differs from the default in what makes a theme, in words.
    pub(in crate::cascade) fn describe_theme(self) -> Vec<String> {
        self.describe_features(Feature::makes_a_theme)
    }

    /// How it differs from the default in all but the theme, in words.
    pub(in crate::cascade) fn describe_device(self) -> Vec<String> {
        let default = Self::default();
        let mut differences = self.describe_features(|feature| !feature.makes_a_theme());
        if self.print {
            differences.push("print".to_owned());
        }
        if self.width != default.width {
            differences.push(format!("{}px wide", self.width));
        }
        if self.height != default.height {
            differences.push(format!("{}px high", self.height));
        }
        if self.container != 0 {
            differences.push(format!("in a container {}px wide", self.container));
        }
        differences
    }

    fn describe_features(self, is_wanted: impl Fn(Feature) -> bool) -> Vec<String> {
        let changed = Feature::ALL.into_iter().filter(|&feature| is_wanted(feature) && !self.has_default(feature));
        changed.map(|feature| format!("{}: {}", feature.name(), self.keyword_of(feature))).collect()
    }
}
