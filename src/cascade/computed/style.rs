//! A computed style.

use std::rc::Rc;
use std::sync::Arc;

use super::color_scheme::{SupportedSchemes, UsedScheme};
use super::edges::Edges;
use super::font::{Font, SizeBasis};
use super::ink::Ink;
use super::traits::Traits;
use crate::cascade::NameFilter;
use crate::cascade::properties::Image;
use crate::cascade::variables::{Environment, ValueId};
use crate::color::{BlendMode, Color, Filter};
use crate::tree::Pseudo;
use crate::value::{Scheme, Viewport};

/// A [`Style`] of one styler. Boxes with the same id have the same style, and so do all their ancestors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StyleId(pub(super) u32);

/// Which part an element plays where the cascade or painting treats it specially.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// The root, with what it takes from the device: the preferred scheme and the viewport.
    Root {
        preference: Scheme,
        width: u32,
        height: u32,
    },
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

/// The computed style of one box, as far as it bears on contrast. A field that ends in `_value` holds the declaration
/// that another came from.
#[derive(Clone, Debug)]
pub(crate) struct Style {
    pub parent: Option<StyleId>,
    pub role: Role,
    /// How many ancestors the box has.
    pub depth: u16,
    pub color: Ink,
    /// `-webkit-text-fill-color`, unless it follows `color`. Inside `<svg>`, the paint of the element.
    pub fill: Option<Ink>,
    /// The background's color.
    pub background: Ink,
    /// The background's images, the lowest first.
    pub images: Vec<Image>,
    pub image_value: Option<ValueId>,
    /// Whether it has any image, also one that is too small to lie behind text.
    pub has_background_image: bool,
    /// The box's own `text-shadow`.
    pub(in crate::cascade) text_shadow_value: Option<ValueId>,
    /// The inset shadows that fill the box, the uppermost first.
    pub filling_shadows: Vec<Ink>,
    /// A number that is equal exactly for the styles of one styler that name the same cells of a grid.
    pub grid_area: Option<u64>,
    pub z_index: Option<i32>,
    /// `None` if it has no filter that changes colors, or one that we cannot compute.
    pub effects: Option<Box<Effects>>,
    /// Borders, the outline and shadows, if the styler was asked for them.
    pub edges: Option<Box<Edges>>,
    /// `None` until some element sets a property of SVG.
    pub(super) svg_paint: Option<Rc<SvgPaint>>,
    /// `None` if it cannot be known.
    pub opacity: Option<f64>,
    pub opacity_value: Option<ValueId>,
    /// `mix-blend-mode`.
    pub blend: BlendMode,
    /// In pixels; NaN if it cannot be known.
    pub font_size: f64,
    /// NaN if it cannot be known.
    pub(super) font_weight: f64,
    pub(super) variation_weight: Option<f64>,
    pub(super) font_size_basis: SizeBasis,
    /// The color scheme that it is drawn in.
    pub scheme: Scheme,
    /// Whether `scheme` would change with the user's preference.
    pub follows_preference: bool,
    /// The nearest `color-scheme`, on the box or above it.
    pub scheme_value: Option<ValueId>,
    pub traits: Traits,
    /// The variables that its colors and its ancestors' depend on.
    pub paint_reads: NameFilter,
    /// The variables that its font's size and weight and its ancestors' depend on.
    pub font_reads: NameFilter,
    pub(in crate::cascade) variables: Environment,
    pub(super) root: RootFacts,
}

/// The filters of a box and of its backdrop.
#[derive(Clone, Debug)]
pub(crate) struct Effects {
    pub filters: Arc<[Filter]>,
    pub backdrop_filters: Arc<[Filter]>,
    /// The declarations of `filter` and of `backdrop-filter`.
    pub values: [Option<ValueId>; 2],
}

/// The inherited properties of SVG. A paint of `None` is `currentcolor`.
#[derive(Clone, Copy, Debug)]
pub(super) struct SvgPaint {
    pub fill: Option<Ink>,
    pub stroke: Option<Ink>,
    pub fill_opacity: f64,
}

impl SvgPaint {
    /// The fill, or the stroke of a shape that has none.
    pub(super) fn ink(self, current: Ink) -> Ink {
        let fill = self.fill.unwrap_or(current);
        let faded = Ink { color: fill.color.map(|color| color.with_alpha(color.alpha() * self.fill_opacity)), ..fill };
        if faded.is_clear() { self.stroke.unwrap_or(current) } else { faded }
    }
}

impl Default for SvgPaint {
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
    pub viewport: Viewport,
    /// The color scheme that the user prefers.
    pub preference: Scheme,
    /// What the page's `<meta name="color-scheme">` names.
    pub page_schemes: SupportedSchemes,
}

impl Style {
    /// The color that glyphs are filled with.
    pub(crate) fn text(&self) -> Ink {
        self.fill.unwrap_or(self.color)
    }

    /// The weight that glyphs are drawn in; NaN if it cannot be known.
    pub(crate) fn weight(&self) -> f64 {
        self.variation_weight.unwrap_or(self.font_weight)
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

    pub(super) fn used_scheme(&self) -> UsedScheme {
        UsedScheme { scheme: self.scheme, follows_preference: self.follows_preference }
    }

    pub(super) fn font(&self) -> Font {
        Font {
            size: self.font_size,
            weight: self.font_weight,
            variation_weight: self.variation_weight,
            size_basis: self.font_size_basis,
        }
    }

    /// Whether the box paints anything behind its content.
    pub(crate) fn paints_background(&self) -> bool {
        let has_box = !self.traits.contains(Traits::NO_BOX) && self.role != Role::Drawing;
        has_box && (!self.background.is_clear() || !self.images.is_empty() || !self.filling_shadows.is_empty())
    }
}
