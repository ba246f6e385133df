//! A computed style.

use super::variables::{Place, ValueId};
use super::{Image, Traits};
use crate::color::{BlendMode, Color};
use crate::tree::Pseudo;
use crate::value::Scheme;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StyleId(pub(super) u32);

/// Which part an element plays where the cascade or painting treats it specially.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// With what it takes from the device: the preferred scheme and the viewport.
    Root(Scheme, [u32; 2]),
    Body,
    Element,
    Pseudo(Pseudo),
}

/// A color with its provenance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ink {
    /// `None` if it cannot be known.
    pub color: Option<Color>,
    /// `None` for an initial value.
    pub value: Option<ValueId>,
    /// The depth of the element whose declaration it is; the root's is 0.
    pub depth: u16,
}

impl Ink {
    pub(super) const fn initial(color: Color) -> Self {
        Self { color: Some(color), value: None, depth: 0 }
    }

    pub(crate) fn is_opaque(&self) -> bool {
        self.color.is_some_and(|color| color.alpha() >= 1.0)
    }

    pub(crate) fn is_clear(&self) -> bool {
        self.color.is_some_and(|color| color.alpha() <= 0.0)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Style {
    pub parent: Option<StyleId>,
    pub role: Role,
    pub depth: u16,
    pub color: Ink,
    /// `-webkit-text-fill-color`, unless it follows `color`.
    pub fill: Option<Ink>,
    pub background: Ink,
    /// The lowest first.
    pub images: Vec<Image>,
    pub image_value: Option<ValueId>,
    pub(super) shadow_value: Option<ValueId>,
    pub grid_area: Option<ValueId>,
    /// `None` if it cannot be known.
    pub opacity: Option<f64>,
    pub opacity_value: Option<ValueId>,
    pub blend: BlendMode,
    /// In pixels; NaN if it cannot be known.
    pub font_size: f64,
    pub font_weight: f64,
    /// The scheme that it is drawn in, and whether that follows the user's preference.
    pub scheme: Scheme,
    pub follows_preference: bool,
    pub traits: Traits,
    /// Bloom filters of the variables that the colors and the font depend on, here or above.
    pub paint_reads: u128,
    pub font_reads: u128,
    pub(super) place: Place,
    pub(super) root: RootFacts,
}

/// What every element takes from the root.
#[derive(Clone, Copy, Debug)]
pub(super) struct RootFacts {
    pub font_size: f64,
    pub viewport: [f64; 2],
    pub preference: Scheme,
}

impl Style {
    /// The color that glyphs are filled with.
    pub(crate) fn text(&self) -> Ink {
        self.fill.unwrap_or(self.color)
    }

    pub(crate) fn paints_background(&self) -> bool {
        !self.traits.contains(Traits::NO_BOX) && (!self.background.is_clear() || !self.images.is_empty())
    }
}
