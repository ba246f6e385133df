//! Turns the winning declarations of one element into its style.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHasher};

use super::background::Layers;
use super::effects::Shadow;
use super::font::Basis;
use super::property::Property;
use super::style::{Drawing, Effects, Role, RootFacts};
use super::styler::{Winner, Winners};
use super::variables::Place;
use super::{Image, Ink, Longhand as L, Style, StyleId, Styler, Traits, ValueId, box_traits, effects, font};
use crate::color::{BlendMode, Color};
use crate::syntax::{Kind, Token};
use crate::tree::Pseudo;
use crate::value::{Context, Lengths, Scheme, number_or_percentage, system_color};

pub(super) struct Computer<'s, 'a> {
    pub styler: &'s Styler<'a>,
    pub winners: &'s Winners,
    pub parent: Option<&'s Style>,
    /// What the page's `<meta>` names, which `normal` stands for.
    pub page_schemes: [bool; 2],
}

impl<'s> Computer<'s, '_> {
    fn winner(&self, longhand: L) -> Winner {
        self.winners.each[longhand as usize]
    }

    pub(super) fn value_id(&self, longhand: L) -> Option<ValueId> {
        if let Winner::Value(id) | Winner::Unknown(id) = self.winner(longhand) { Some(id) } else { None }
    }

    /// The specified tokens: empty for the initial value, and `None` if it is inherited, unset or unknown.
    pub(super) fn tokens(&self, longhand: L) -> Option<&'s [Token]> {
        match self.winner(longhand) {
            Winner::Initial => Some(&[]),
            Winner::Value(id) => {
                let value = &self.styler.values[id];
                Some(value.declared.property.part(longhand, value.tokens.as_deref().ok()?))
            }
            _ => None,
        }
    }

    /// The parent, if a property that does not inherit by itself is told to.
    fn asked_of_parent(&self, longhand: L) -> Option<&'s Style> {
        self.parent.filter(|_| matches!(self.winner(longhand), Winner::Inherit))
    }

    /// The element's own color for a longhand, if it has one that is not the initial value.
    pub(super) fn own_ink(&self, longhand: L, context: &Context, depth: u16) -> Option<Ink> {
        let id = self.value_id(longhand)?;
        let value = Some(id);
        let color = match self.tokens(longhand) {
            Some([token]) => self.styler.values[id].color(token, context),
            Some(_) => Some(Color::TRANSPARENT),
            None => None,
        };
        Some(Ink { color, value, depth })
    }

    fn font(&self, root: RootFacts, role: Role) -> (f64, f64, Basis) {
        let medium = self.styler.options.medium_size;
        let parent = self.parent.filter(|_| role != Role::QuirksTable);
        let (size, weight, basis) = parent
            .map_or((medium, 400.0, Basis::MEDIUM), |parent| (parent.font_size, parent.font_weight, parent.font_basis));
        let basis = self
            .tokens(L::FontSize)
            .map_or(basis, |own| own.first().map_or(Basis::MEDIUM, |own| Basis::of(own, basis)));
        let was_monospace = self.parent.is_some_and(|parent| parent.traits.contains(Traits::MONOSPACE));
        let is_monospace = self.tokens(L::FontFamily).map_or(was_monospace, box_traits::is_monospace);
        let lengths = Lengths { em: size, rem: root.font_size, viewport: root.viewport, whole: size };
        let computed = |longhand: L, inherited: f64, initial: f64, read: &dyn Fn(&Token) -> Option<f64>| match self
            .tokens(longhand)
        {
            Some([token]) => read(token).unwrap_or(f64::NAN),
            Some(_) => initial,
            None if self.value_id(longhand).is_some() => f64::NAN,
            None => inherited,
        };
        // A size relative to an unknown one comes out as zero, which would pass for hidden text.
        let read_size = |token: &Token| {
            font::size(token, lengths, medium).filter(|&own| own > 0.0 || !(size + root.font_size).is_nan())
        };
        let own = computed(L::FontSize, size, medium, &read_size);
        let basis = if own.is_nan() { Basis::Length } else { basis };
        (
            basis.adjusted(own, medium, [was_monospace, is_monospace]),
            computed(L::FontWeight, weight, 400.0, &|token| font::weight(token, weight)),
            basis,
        )
    }

    /// With a border image that fills the box, which lies on top.
    fn images(&self, context: &Context, role: Role) -> Vec<Image> {
        let mut images = self.background_images(context, role);
        if self.tokens(L::BorderImageSlice).is_some_and(|slice| slice.iter().any(|token| token.is("fill"))) {
            let source = self.tokens(L::BorderImageSource).unwrap_or_default();
            images.extend(Layers { images: source, ..Layers::default() }.images(context));
        }
        images
    }

    fn background_images(&self, context: &Context, role: Role) -> Vec<Image> {
        if let Some(parent) = self.asked_of_parent(L::BackgroundImage) {
            return parent.images.clone();
        }
        let tokens = |longhand: L| self.tokens(longhand).unwrap_or_default();
        let is_shorthand = |longhand: L| {
            self.value_id(longhand).is_some_and(|id| self.styler.values[id].declared.property == Property::Background)
        };
        match self.winner(L::BackgroundImage) {
            Winner::Unknown(_) => vec![Image { gradient: None, is_partial: false, blend: BlendMode::Normal }],
            Winner::Value(_) => Layers {
                images: tokens(L::BackgroundImage),
                sizes: tokens(L::BackgroundSize),
                size_is_shorthand: is_shorthand(L::BackgroundSize),
                repeats: tokens(L::BackgroundRepeat),
                blends: tokens(L::BackgroundBlendMode),
                is_field: role == Role::Field,
            }
            .images(context),
            _ => Vec::new(),
        }
    }

    fn opacity(&self) -> Option<f64> {
        match self.tokens(L::Opacity) {
            Some([token]) => number_or_percentage(token).map(|opacity| opacity.clamp(0.0, 1.0)),
            None if self.value_id(L::Opacity).is_some() => None,
            _ => self.asked_of_parent(L::Opacity).map_or(Some(1.0), |parent| parent.opacity),
        }
    }

    /// What inherits is the value, so a `currentcolor` in it means this element's color.
    fn inherited_background(&self, parent: &Style, color: Option<Color>) -> Ink {
        let value = parent.background.value.map(|id| &self.styler.values[id]);
        let tokens = value
            .and_then(|value| Some(value.declared.property.part(L::BackgroundColor, value.tokens.as_deref().ok()?)));
        match tokens {
            Some([token]) => {
                Ink { color: self.styler.context(parent.scheme, color).shown(token).ok(), ..parent.background }
            }
            _ => parent.background,
        }
    }

    fn drawing(&self, context: &Context, depth: u16) -> Option<Rc<Drawing>> {
        let inherited = self.parent.and_then(|parent| parent.drawing.clone());
        if [L::Fill, L::Stroke, L::FillOpacity].into_iter().all(|longhand| self.value_id(longhand).is_none()) {
            return inherited;
        }
        let above = inherited.map_or_else(Drawing::default, |above| *above);
        let paint = |longhand: L, inherited: Option<Ink>| match (self.tokens(longhand), self.value_id(longhand)) {
            (Some([only]), _) if only.is("currentcolor") => None,
            (Some([only]), value) if only.is("none") => Some(Ink { color: Some(Color::TRANSPARENT), value, depth }),
            (Some([_, _, ..]), value) => Some(Ink { color: None, value, depth }),
            _ => self.own_ink(longhand, context, depth).or(inherited),
        };
        let opacity = self.tokens(L::FillOpacity).and_then(|tokens| number_or_percentage(tokens.first()?));
        Some(Rc::new(Drawing {
            fill: paint(L::Fill, above.fill),
            stroke: paint(L::Stroke, above.stroke),
            fill_opacity: opacity.map_or(above.fill_opacity, |opacity| opacity.clamp(0.0, 1.0)),
        }))
    }

    /// Notes in `traits` if they cannot be known.
    fn effects(&self, traits: &mut Traits) -> Option<Box<Effects>> {
        let longhands = [L::Filter, L::BackdropFilter];
        if longhands.iter().all(|&longhand| self.value_id(longhand).is_none()) {
            return None;
        }
        let [filters, backdrop] = longhands.map(|longhand| effects::filters(self.tokens(longhand).unwrap_or_default()));
        traits.set(Traits::FILTERED, filters.is_none() || backdrop.is_none());
        let (filters, backdrop) =
            filters.zip(backdrop).filter(|(own, behind)| !own.is_empty() || !behind.is_empty())?;
        let values = longhands.map(|longhand| self.value_id(longhand));
        Some(Box::new(Effects { filters: filters.into(), backdrop_filters: backdrop.into(), values }))
    }

    /// Most styles differ from some other only in their colors, which have no part in this.
    fn traits(&self, lengths: Lengths) -> Traits {
        let inherited = self.parent.map_or(Traits::empty(), |parent| parent.traits) & box_traits::READ_FROM_PARENT;
        let mut hasher = FxHasher::default();
        (inherited.bits(), [lengths.em, lengths.rem].map(f64::to_bits), lengths.viewport.map(f64::to_bits))
            .hash(&mut hasher);
        for longhand in self.winners.declared.without(box_traits::UNREAD).indices() {
            (longhand, self.winners.each[longhand]).hash(&mut hasher);
        }
        let read = || box_traits::read(&|longhand| self.tokens(longhand), inherited, lengths);
        *self.styler.traits.borrow_mut().entry(hasher.finish()).or_insert_with(read)
    }

    fn grid_area(&self) -> Option<u64> {
        let written = |longhand: L| {
            let value = &self.styler.values[self.value_id(longhand)?];
            let text = value.rule.source.slice(value.declared.written.value);
            (!text.contains("auto") && !text.starts_with("span")).then(|| text.replace(' ', ""))
        };
        let start = |longhand: L| Some(written(longhand)?.split('/').next()?.to_owned());
        written(L::GridArea)
            .or_else(|| Some(start(L::GridRow)? + "/" + &start(L::GridColumn)?))
            .map(|area| FxBuildHasher.hash_one(area))
    }

    pub(super) fn compute(&self, parent_id: Option<StyleId>, role: Role, place: Place) -> Style {
        let (styler, parent, [paint_reads, font_reads]) = (self.styler, self.parent, self.winners.reads);
        let mut root = match (parent, role) {
            (Some(parent), _) => parent.root,
            (None, Role::Root(preference, viewport)) => {
                RootFacts { font_size: styler.options.medium_size, viewport: viewport.map(f64::from), preference }
            }
            (None, _) => {
                RootFacts { font_size: styler.options.medium_size, viewport: [0.0; 2], preference: Scheme::Light }
            }
        };
        let depth = parent.map_or(0, |parent| parent.depth + 1);
        let (scheme, follows_preference) =
            scheme(self.tokens(L::ColorScheme), parent, root.preference, self.page_schemes);
        let (font_size, font_weight, font_basis) = self.font(root, role);
        if parent.is_none() {
            root.font_size = font_size;
        }

        let canvas_text = || Ink::initial(system_color("canvastext", scheme).unwrap_or(Color::BLACK));
        let follows_color = |longhand: L| matches!(self.tokens(longhand), Some([token]) if token.is("currentcolor"));
        let body = parent_id
            .filter(|_| role == Role::QuirksTable)
            .and_then(|id| styler.lineage(id).find(|above| above.role == Role::Body));
        let inherited = body.or(parent).map_or_else(canvas_text, |parent| parent.color);
        let color = match self.winner(L::Color) {
            Winner::Initial => canvas_text(),
            _ if follows_color(L::Color) => inherited,
            _ => self.own_ink(L::Color, &styler.context(scheme, inherited.color), depth).unwrap_or(inherited),
        };
        let context = styler.context(scheme, color.color);
        let drawing = self.drawing(&context, depth);
        let fill = match self.winner(L::TextFillColor) {
            _ if role == Role::Drawing => Some(drawing.as_deref().copied().unwrap_or_default().ink(color)),
            Winner::Initial => None,
            _ if follows_color(L::TextFillColor) => None,
            _ => self
                .own_ink(L::TextFillColor, &context, depth)
                .or(parent.filter(|parent| parent.role != Role::Drawing).and_then(|parent| parent.fill)),
        };
        let background = self.own_ink(L::BackgroundColor, &context, depth).unwrap_or_else(|| {
            self.asked_of_parent(L::BackgroundColor)
                .map_or(Ink::initial(Color::TRANSPARENT), |parent| self.inherited_background(parent, color.color))
        });

        let lengths = Lengths { em: font_size, rem: root.font_size, viewport: root.viewport, whole: 0.0 };
        let mut traits = self.traits(lengths);
        if matches!(self.winner(L::TextShadow), Winner::Unknown(_)) {
            traits |= Traits::TEXT_SHADOW;
        }
        let shadows = self.tokens(L::BoxShadow).filter(|tokens| tokens.iter().any(|token| token.is("inset")));
        let shadows = shadows.map(|tokens| Shadow::all(tokens, &context, lengths)).unwrap_or_default();
        traits.set(Traits::FILLED_BY_SHADOW, shadows.iter().any(Shadow::may_fill));
        let filling = shadows.iter().filter(|shadow| shadow.fills());
        let (opacity, effects) = (self.opacity(), self.effects(&mut traits));
        traits.set(
            Traits::ISOLATES,
            (traits.contains(Traits::ISOLATES) || opacity != Some(1.0)) && !traits.contains(Traits::NO_BOX)
                || parent.is_none(),
        );
        if role == Role::Pseudo(Pseudo::Marker) {
            traits.set(Traits::LIST_ITEM, parent.is_some_and(|item| item.traits.contains(Traits::LIST_ITEM)));
        }
        Style {
            filling_shadows: filling
                .map(|shadow| Ink { color: shadow.color, value: self.value_id(L::BoxShadow), depth })
                .collect(),
            z_index: match self.tokens(L::ZIndex) {
                Some([Token { kind: Kind::Number(level), .. }]) => Some(*level as i32),
                _ => None,
            },
            edges: styler.options.with_edges.then(|| Box::new(self.edges(color, &context, lengths, depth))),
            effects,
            page_schemes: self.page_schemes,
            scheme_value: self.value_id(L::ColorScheme).or(parent.and_then(|parent| parent.scheme_value)),
            drawing,
            font_basis,
            parent: parent_id,
            role,
            depth,
            color,
            fill,
            background,
            images: self.images(&context, role),
            image_value: self.value_id(L::BackgroundImage).or(self.value_id(L::BorderImageSource)),
            shadow_value: self.value_id(L::TextShadow),
            grid_area: self.grid_area(),
            opacity,
            opacity_value: self.value_id(L::Opacity),
            blend: self
                .tokens(L::MixBlendMode)
                .and_then(|tokens| BlendMode::from_keyword(tokens.first()?.ident()?))
                .unwrap_or_default(),
            font_size,
            font_weight,
            scheme,
            follows_preference,
            traits,
            paint_reads: paint_reads | parent.map_or(0, |parent| parent.paint_reads),
            font_reads: font_reads | parent.map_or(0, |parent| parent.font_reads),
            place,
            root,
        }
    }
}

/// Whether a value of `color-scheme` names the light scheme, and the dark one.
pub(super) fn schemes_in(tokens: &[Token]) -> [bool; 2] {
    ["light", "dark"].map(|scheme| tokens.iter().any(|token| token.is(scheme)))
}

/// The scheme that a value of `color-scheme` gives, and whether it follows the user's preference.
pub(super) fn scheme(
    own: Option<&[Token]>,
    parent: Option<&Style>,
    preference: Scheme,
    of_page: [bool; 2],
) -> (Scheme, bool) {
    let Some(tokens) = own else {
        return parent.map_or((Scheme::Light, false), |parent| (parent.scheme, parent.follows_preference));
    };
    match Some(schemes_in(tokens)).filter(|named| *named != [false; 2]).unwrap_or(of_page) {
        [true, true] => (preference, true),
        [false, true] => (Scheme::Dark, false),
        _ => (Scheme::Light, false),
    }
}
