//! The device that a page is shown on.

use std::hash::{Hash, Hasher};

use crate::value::Scheme;

/// The media features that users differ in, each with its values, the default first.
pub(super) const FEATURES: [(&str, &[&str]); 6] = [
    ("prefers-color-scheme", &["light", "dark"]),
    ("prefers-contrast", &["no-preference", "more", "less", "custom"]),
    ("prefers-reduced-motion", &["no-preference", "reduce"]),
    ("prefers-reduced-transparency", &["no-preference", "reduce"]),
    ("hover", &["hover", "none"]),
    ("pointer", &["fine", "coarse", "none"]),
];
pub(super) const SCHEME: usize = 0;
const CONTRAST: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Media {
    pub width: u32,
    pub height: u32,
    /// The width of the query container; 0 if there is none.
    pub container: u32,
    pub print: bool,
    /// For each of [`FEATURES`], which value it has.
    pub(super) features: [u8; FEATURES.len()],
}

impl Default for Media {
    fn default() -> Self {
        Self { width: 1280, height: 720, container: 0, print: false, features: [0; FEATURES.len()] }
    }
}

/// In few words, as every style that is asked for takes it.
impl Hash for Media {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self { width, height, container, print, features: [a, b, c, d, e, f] } = *self;
        state.write_u64(u64::from(width) << 32 | u64::from(height));
        state.write_u64(u64::from_le_bytes([a, b, c, d, e, f, print.into(), 0]));
        state.write_u32(container);
    }
}

impl Media {
    pub(crate) fn scheme(self) -> Scheme {
        if self.features[SCHEME] == 0 { Scheme::Light } else { Scheme::Dark }
    }

    /// The features that a witness must state: the color scheme, and whatever is not the default.
    pub(crate) fn stated_features(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let stated = (0..FEATURES.len()).filter(move |&at| at == SCHEME || self.features[at] != 0);
        stated.map(move |at| (FEATURES[at].0, FEATURES[at].1[usize::from(self.features[at])]))
    }

    /// How it departs from the default: in what makes a theme, or else in all other ways.
    pub(crate) fn departures(self, of_theme: bool) -> Vec<String> {
        let changed = (0..FEATURES.len()).filter(|&at| self.features[at] != 0 && (at <= CONTRAST) == of_theme);
        let mut found: Vec<_> = changed
            .map(|at| format!("{}: {}", FEATURES[at].0, FEATURES[at].1[usize::from(self.features[at])]))
            .collect();
        if !of_theme {
            let default = Self::default();
            found.extend(self.print.then(|| "print".to_owned()));
            found.extend((self.width != default.width).then(|| format!("{}px wide", self.width)));
            found.extend((self.height != default.height).then(|| format!("{}px high", self.height)));
            found.extend((self.container != 0).then(|| format!("in a container {}px wide", self.container)));
        }
        found
    }
}
