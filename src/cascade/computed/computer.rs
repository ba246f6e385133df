//! Turns the cascaded values of one box into its computed style.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::box_reader::{READ_FROM_PARENT, UNREAD, read_traits};
use super::color_scheme::UsedScheme;
use super::edges::EdgeReader;
use super::font::{Font, FontContext};
use super::ink::Ink;
use super::style::{Effects, Role, RootFacts, Style, SvgPaint};
use super::surroundings::Surroundings;
use super::traits::Traits;
use super::winners::{CascadedValues, Winner};
use crate::cascade::NameFilter;
use crate::cascade::options::StyleOptions;
use crate::cascade::properties::background::Layers;
use crate::cascade::properties::effects::{Shadow, filters};
use crate::cascade::properties::{Image, Longhand as L, Longhands, Property, is_image};
use crate::cascade::variables::Environment;
use crate::color::{BlendMode, Color};
use crate::syntax::{Kind, Token};
use crate::tree::Pseudo;
use crate::value::{Context, Lengths, Scheme, number_or_percentage, system_color};

/// What computing one style keeps for later ones.
#[derive(Default)]
pub(crate) struct ComputerCaches {
    /// Most styles differ from some other only in their colors, which have no part in the traits.
    traits: FxHashMap<TraitsKey, Traits>,
    /// A number for each way to name the cells of a grid.
    grid_areas: FxHashMap<String, u64>,
}

/// All that [`read_traits`] depends on.
#[derive(PartialEq, Eq, Hash)]
struct TraitsKey {
    inherited: u64,
    /// The bits of the font sizes and of the viewport's sides.
    lengths: [u64; 4],
    longhands: Longhands,
    /// One for each of `longhands`.
    winners: SmallVec<[Winner; 24]>,
}

/// Computes the style of one box.
pub(crate) struct Computer<'s, 'a> {
    pub cascaded: CascadedValues<'s, 'a>,
    pub variables: Environment,
    pub role: Role,
    pub surroundings: Surroundings<'s>,
    pub options: &'s StyleOptions,
}

impl<'s> Computer<'s, '_> {
    pub(crate) fn compute(&self, caches: &mut ComputerCaches) -> Style {
        let cascaded = self.cascaded;
        let parent = self.parent();
        let depth = self.depth();

        // Lengths depend on the font, and all other colors on the scheme and on `color`.
        let font = self.font();
        let mut root = self.surroundings.root;
        if parent.is_none() {
            root.font_size = font.size;
        }
        let lengths = Lengths { em: font.size, rem: root.font_size, viewport: root.viewport, whole: 0.0 };
        let UsedScheme { scheme, follows_preference } = self.used_scheme();
        let color = self.color(scheme);
        let context = cascaded.values.context(scheme, color.color);

        let svg_paint = self.svg_paint(&context);
        let opacity = self.opacity();
        let shadows = self.shadows_if_any_is_inset(&context, lengths);
        let effects = self.effects();
        let mut traits = self.traits(lengths, opacity, caches);
        traits.set(Traits::FILLED_BY_SHADOW, shadows.iter().any(Shadow::may_fill));
        traits.set(Traits::FILTERED, effects.is_err());
        let shadow_ink = |shadow: &Shadow| Ink { color: shadow.color, value: cascaded.value_id(L::BoxShadow), depth };
        let edges = if self.options.with_edges {
            let parent = parent.and_then(|parent| parent.edges.as_deref());
            Some(Box::new(EdgeReader { cascaded, color, context: &context, lengths, depth, parent }.edges()))
        } else {
            None
        };

        Style {
            parent: self.surroundings.parent_id,
            role: self.role,
            depth,
            color,
            fill: self.fill(color, svg_paint.as_deref(), &context),
            background: self.background_color(&context),
            images: self.images(&context),
            image_value: cascaded.value_id(L::BackgroundImage).or(cascaded.value_id(L::BorderImageSource)),
            has_background_image: cascaded.tokens(L::BackgroundImage).is_some_and(|layers| layers.iter().any(is_image)),
            text_shadow_value: cascaded.value_id(L::TextShadow),
            filling_shadows: shadows.iter().filter(|shadow| shadow.fills()).map(shadow_ink).collect(),
            grid_area: self.grid_area(caches),
            z_index: self.z_index(),
            effects: effects.unwrap_or_default(),
            edges,
            svg_paint,
            opacity,
            opacity_value: cascaded.value_id(L::Opacity),
            blend: self.blend_mode(),
            font_size: font.size,
            font_weight: font.weight,
            variation_weight: font.variation_weight,
            font_size_basis: font.size_basis,
            scheme,
            follows_preference,
            scheme_value: cascaded.value_id(L::ColorScheme).or(parent.and_then(|parent| parent.scheme_value)),
            traits,
            paint_reads: cascaded.winners.paint_reads | parent.map_or(NameFilter::EMPTY, |parent| parent.paint_reads),
            font_reads: cascaded.winners.font_reads | parent.map_or(NameFilter::EMPTY, |parent| parent.font_reads),
            variables: self.variables,
            root,
        }
    }

    fn parent(&self) -> Option<&'s Style> {
        self.surroundings.parent
    }

    fn depth(&self) -> u16 {
        self.parent().map_or(0, |parent| parent.depth + 1)
    }

    /// The parent, if a property that does not inherit by itself is set to `inherit`.
    fn parent_if_inherited(&self, longhand: L) -> Option<&'s Style> {
        if self.cascaded.winner(longhand) == Winner::Inherit { self.parent() } else { None }
    }

    fn font(&self) -> Font {
        let medium = self.options.medium_size;
        let inherited = match self.parent() {
            Some(parent) if self.role != Role::QuirksTable => parent.font(),
            _ => Font::initial(medium),
        };
        let was_monospace = self.parent().is_some_and(|parent| parent.traits.contains(Traits::MONOSPACE));
        let RootFacts { font_size: root_size, viewport, .. } = self.surroundings.root;
        Font::compute(self.cascaded, &FontContext { inherited, was_monospace, medium, root_size, viewport })
    }

    fn used_scheme(&self) -> UsedScheme {
        self.surroundings.used_scheme(self.cascaded.tokens(L::ColorScheme))
    }

    fn color(&self, scheme: Scheme) -> Ink {
        let initial = || Ink::initial(system_color("canvastext", scheme).unwrap_or(Color::BLACK));
        if self.cascaded.winner(L::Color) == Winner::Initial {
            return initial();
        }
        let inherited = self.surroundings.color_parent.map_or_else(initial, |parent| parent.color);
        if self.cascaded.is_current_color(L::Color) {
            return inherited;
        }
        // In `color` itself, `currentcolor` is the inherited color.
        let context = self.cascaded.values.context(scheme, inherited.color);
        self.cascaded.own_ink(L::Color, &context, self.depth()).unwrap_or(inherited)
    }

    /// What glyphs are filled with; `None` if that is `color`.
    fn fill(&self, color: Ink, svg_paint: Option<&SvgPaint>, context: &Context) -> Option<Ink> {
        if self.role == Role::Drawing {
            return Some(svg_paint.copied().unwrap_or_default().ink(color));
        }
        if self.cascaded.winner(L::TextFillColor) == Winner::Initial || self.cascaded.is_current_color(L::TextFillColor)
        {
            return None;
        }
        // HTML in a `<foreignObject>` does not take the paint of the drawing around it.
        let inherited = self.parent().filter(|parent| parent.role != Role::Drawing).and_then(|parent| parent.fill);
        self.cascaded.own_ink(L::TextFillColor, context, self.depth()).or(inherited)
    }

    fn svg_paint(&self, context: &Context) -> Option<Rc<SvgPaint>> {
        let inherited = self.parent().and_then(|parent| parent.svg_paint.as_ref());
        if [L::Fill, L::Stroke, L::FillOpacity].into_iter().all(|longhand| self.cascaded.value_id(longhand).is_none()) {
            return inherited.cloned();
        }
        let inherited = inherited.map_or_else(SvgPaint::default, |paint| **paint);
        let opacity = self.cascaded.first_token(L::FillOpacity).and_then(number_or_percentage);
        Some(Rc::new(SvgPaint {
            fill: self.paint(L::Fill, inherited.fill, context),
            stroke: self.paint(L::Stroke, inherited.stroke, context),
            fill_opacity: opacity.map_or(inherited.fill_opacity, |opacity| opacity.clamp(0.0, 1.0)),
        }))
    }

    /// The `fill` or the `stroke` of SVG; `None` for `currentcolor`.
    fn paint(&self, longhand: L, inherited: Option<Ink>, context: &Context) -> Option<Ink> {
        let ink =
            |color: Option<Color>| Some(Ink { color, value: self.cascaded.value_id(longhand), depth: self.depth() });
        match self.cascaded.tokens(longhand) {
            Some([only]) if only.is("currentcolor") => None,
            Some([only]) if only.is("none") => ink(Some(Color::TRANSPARENT)),
            // A reference to a gradient or a pattern, with a fallback.
            Some([_, _, ..]) => ink(None),
            _ => self.cascaded.own_ink(longhand, context, self.depth()).or(inherited),
        }
    }

    fn background_color(&self, context: &Context) -> Ink {
        if let Some(own) = self.cascaded.own_ink(L::BackgroundColor, context, self.depth()) {
            return own;
        }
        let Some(parent) = self.parent_if_inherited(L::BackgroundColor) else {
            return Ink::initial(Color::TRANSPARENT);
        };
        // What inherits is the value, so a `currentcolor` in it means this box's color.
        let values = self.cascaded.values;
        match parent.background.value.and_then(|id| values[id].part(L::BackgroundColor)) {
            Some([token]) => {
                let color = values.context(parent.scheme, context.current_color).known_color(token);
                Ink { color, ..parent.background }
            }
            _ => parent.background,
        }
    }

    /// The background's images, and on top a border image that fills the box.
    fn images(&self, context: &Context) -> Vec<Image> {
        let mut images = self.background_images(context);
        if self.cascaded.has_keyword(L::BorderImageSlice, "fill") {
            let source = self.cascaded.tokens(L::BorderImageSource).unwrap_or_default();
            images.extend(Layers { images: source, ..Layers::default() }.images(context));
        }
        images
    }

    fn background_images(&self, context: &Context) -> Vec<Image> {
        let tokens = |longhand: L| self.cascaded.tokens(longhand).unwrap_or_default();
        match self.cascaded.winner(L::BackgroundImage) {
            Winner::Value(_) => {
                let size = self.cascaded.value(L::BackgroundSize);
                let layers = Layers {
                    images: tokens(L::BackgroundImage),
                    sizes: tokens(L::BackgroundSize),
                    size_is_shorthand: size.is_some_and(|size| size.declared.property == Property::Background),
                    repeats: tokens(L::BackgroundRepeat),
                    blends: tokens(L::BackgroundBlendMode),
                    is_field: self.role == Role::Field,
                };
                layers.images(context)
            }
            Winner::Unknown(_) => vec![Image { gradient: None, is_partial: false, blend: BlendMode::Normal }],
            Winner::Inherit => self.parent().map(|parent| parent.images.clone()).unwrap_or_default(),
            Winner::Unset | Winner::Initial => Vec::new(),
        }
    }

    /// `None` if it cannot be known.
    fn opacity(&self) -> Option<f64> {
        match self.cascaded.tokens(L::Opacity) {
            Some([token]) => number_or_percentage(token).map(|opacity| opacity.clamp(0.0, 1.0)),
            None if self.cascaded.is_unknown(L::Opacity) => None,
            _ => self.parent_if_inherited(L::Opacity).map_or(Some(1.0), |parent| parent.opacity),
        }
    }

    fn blend_mode(&self) -> BlendMode {
        let keyword = self.cascaded.first_token(L::MixBlendMode).and_then(Token::ident);
        keyword.and_then(BlendMode::from_keyword).unwrap_or_default()
    }

    fn z_index(&self) -> Option<i32> {
        match self.cascaded.tokens(L::ZIndex)? {
            [Token { kind: Kind::Number(level), .. }] => Some(*level as i32),
            _ => None,
        }
    }

    /// Only an inset shadow can lie behind text, so the others are not worth evaluating.
    fn shadows_if_any_is_inset(&self, context: &Context, lengths: Lengths) -> Vec<Shadow> {
        if !self.cascaded.has_keyword(L::BoxShadow, "inset") {
            return Vec::new();
        }
        Shadow::all(self.cascaded.tokens(L::BoxShadow).unwrap_or_default(), context, lengths)
    }

    /// `Ok(None)` if no filter changes any color.
    fn effects(&self) -> Result<Option<Box<Effects>>, UnknownFilter> {
        let values = [L::Filter, L::BackdropFilter].map(|longhand| self.cascaded.value_id(longhand));
        if values.iter().all(Option::is_none) {
            return Ok(None);
        }
        let read = |longhand: L| filters(self.cascaded.tokens(longhand).unwrap_or_default()).ok_or(UnknownFilter);
        let own = read(L::Filter)?;
        let backdrop = read(L::BackdropFilter)?;
        if own.is_empty() && backdrop.is_empty() {
            return Ok(None);
        }
        Ok(Some(Box::new(Effects { filters: own.into(), backdrop_filters: backdrop.into(), values })))
    }

    /// All traits but those that come from box shadows and filters.
    fn traits(&self, lengths: Lengths, opacity: Option<f64>, caches: &mut ComputerCaches) -> Traits {
        let of_parent = self.parent().map_or(Traits::empty(), |parent| parent.traits);
        let inherited = of_parent & READ_FROM_PARENT;
        let longhands = self.cascaded.winners.declared.without(UNREAD);
        let key = TraitsKey {
            inherited: inherited.bits(),
            lengths: [lengths.em, lengths.rem, lengths.viewport.width, lengths.viewport.height].map(f64::to_bits),
            longhands,
            winners: longhands.indices().map(|longhand| self.cascaded.winners.each[longhand]).collect(),
        };
        let mut traits = *caches.traits.entry(key).or_insert_with(|| read_traits(self.cascaded, inherited, lengths));

        if self.cascaded.is_unknown(L::TextShadow) {
            traits |= Traits::TEXT_SHADOW;
        }
        let isolates = traits.contains(Traits::ISOLATES) || opacity != Some(1.0);
        let is_root = self.parent().is_none();
        traits.set(Traits::ISOLATES, is_root || (isolates && !traits.contains(Traits::NO_BOX)));
        if self.role == Role::Pseudo(Pseudo::Marker) {
            // A marker exists only on a list item.
            traits.set(Traits::LIST_ITEM, of_parent.contains(Traits::LIST_ITEM));
        }
        traits
    }

    /// `None` if the box is left to be placed automatically.
    fn grid_area(&self, caches: &mut ComputerCaches) -> Option<u64> {
        let written = |longhand: L| {
            let value = self.cascaded.value(longhand)?;
            let text = value.rule.source.slice(value.declared.written.value);
            if text.contains("auto") || text.starts_with("span") { None } else { Some(text.replace(' ', "")) }
        };
        let start = |longhand: L| Some(written(longhand)?.split('/').next()?.to_owned());
        let area =
            written(L::GridArea).or_else(|| Some(format!("{}/{}", start(L::GridRow)?, start(L::GridColumn)?)))?;
        let next_number = caches.grid_areas.len() as u64;
        Some(*caches.grid_areas.entry(area).or_insert(next_number))
    }
}

/// A box has a filter that we cannot compute.
struct UnknownFilter;
