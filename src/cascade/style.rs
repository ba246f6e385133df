//! A computed style.

use std::rc::Rc;
use std::sync::Arc;

use super::edges::Edges;
use super::font::Basis;
use super::variables::{Place, ValueId};
use super::{Image, Traits};
use crate::color::{BlendMode, Color, Filter};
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
    /// An `<input>`, `<select>` or `<textarea>`.
    Field,
    /// A table in quirks mode, which starts again from the body's color and the default font.
    QuirksTable,
    /// An element inside `<svg>`, which is painted with `fill` and has no background.
    Drawing,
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
    /// The inset shadows that fill it, the uppermost first.
    pub filling_shadows: Vec<Ink>,
    /// The same for boxes that are placed in the same cells of a grid.
    pub grid_area: Option<u64>,
    pub z_index: Option<i32>,
    pub effects: Option<Box<Effects>>,
    /// Only if they were asked for.
    pub edges: Option<Box<Edges>>,
    pub(super) drawing: Option<Rc<Drawing>>,
    pub(super) font_basis: Basis,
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
    pub scheme_value: Option<ValueId>,
    pub(super) page_schemes: [bool; 2],
    pub traits: Traits,
    /// Bloom filters of the variables that the colors and the font depend on, here or above.
    pub paint_reads: u128,
    pub font_reads: u128,
    pub(super) place: Place,
    pub(super) root: RootFacts,
}

/// The filters of a box and of its backdrop.
#[derive(Clone, Debug)]
pub(crate) struct Effects {
    pub filters: Arc<[Filter]>,
    pub backdrop_filters: Arc<[Filter]>,
    pub values: [Option<ValueId>; 2],
}

/// The inherited properties of SVG. A paint of `None` is `currentcolor`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Drawing {
    pub fill: Option<Ink>,
    pub stroke: Option<Ink>,
    pub fill_opacity: f64,
}

impl Drawing {
    /// The fill, or the stroke of a shape that has none.
    pub(super) fn ink(self, current: Ink) -> Ink {
        let fill = self.fill.unwrap_or(current);
        let faded = Ink { color: fill.color.map(|color| color.with_alpha(color.alpha() * self.fill_opacity)), ..fill };
        if faded.is_clear() { self.stroke.unwrap_or(current) } else { faded }
    }
}

impl Default for Drawing {
    fn default() -> Self {
        Self {
            fill: Some(Ink::initial(Color::BLACK)),
            stroke: Some(Ink::initial(Color::TRANSPARENT)),
            fill_opacity: 1.0,
        }
    }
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

    /// Whether a pseudo-element shows anything to read.
    pub(crate) fn pseudo_has_words(&self) -> bool {
        match self.role {
            _ if self.traits.contains(Traits::ICON_FONT) => false,
            Role::Pseudo(Pseudo::Before | Pseudo::After) => self.traits.contains(Traits::GENERATES_WORDS),
            Role::Pseudo(Pseudo::Marker) if self.traits.contains(Traits::GENERATES_BOX) => {
                self.traits.contains(Traits::GENERATES_WORDS | Traits::LIST_ITEM)
            }
            Role::Pseudo(Pseudo::Marker) => self.traits.contains(Traits::NUMBERED | Traits::LIST_ITEM),
            _ => true,
        }
    }

    pub(crate) fn paints_background(&self) -> bool {
        !self.traits.contains(Traits::NO_BOX)
            && self.role != Role::Drawing
            && (!self.background.is_clear() || !self.images.is_empty() || !self.filling_shadows.is_empty())
    }
}
