//! Computes styles. A style depends only on its parent's and on the matching rules, so equal ones are shared.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::background::Layers;
use super::candidates::Node;
use super::order::{Block, Blocks, Cascade, Origin};
use super::property::{Property, Wide};
use super::style::{Role, RootFacts};
use super::variables::{Place, Values};
use super::{Image, Ink, Longhand as L, Longhands, Style, StyleId, Traits, ValueId, box_traits, font};
use crate::color::{BlendMode, Color};
use crate::limits::Limit;
use crate::source::Span;
use crate::syntax::{Kind, Name, Token, split_commas};
use crate::value::{
    ColorOptions, Context, Lengths, Scheme, Unresolved, looks_like_color, number_or_percentage, system_color,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct StyleOptions {
    pub colors: ColorOptions,
    /// The browser's default font size.
    pub medium_size: f64,
    /// Whether every rule is in sight, so that a variable that is not set here is not set at all.
    pub sees_everything: bool,
    /// Visit only one spelling of a theme that is written several ways.
    pub skips_repeated_themes: bool,
}

/// All that a style depends on: the parent's, the element's role, and the blocks that match.
type Inputs = (Option<StyleId>, Role, SmallVec<[*const Block; 12]>);

pub(crate) struct Styler<'a> {
    pub cascade: &'a Cascade,
    pub values: Values<'a>,
    /// The first value that went over a limit.
    pub refusal: Option<(Span, Limit)>,
    /// The root and the body of a witness that asks nothing of them.
    pub(super) bare_page: [Option<Rc<Node<'a>>>; 2],
    pub(super) options: StyleOptions,
    styles: Vec<Style>,
    shared: FxHashMap<Inputs, StyleId>,
}

#[derive(Clone, Copy)]
enum Winner {
    /// No declaration, or `unset`.
    Unset,
    Inherit,
    Initial,
    Value(ValueId),
    Unknown(ValueId),
}

impl std::ops::Index<StyleId> for Styler<'_> {
    type Output = Style;

    fn index(&self, id: StyleId) -> &Style {
        &self.styles[id.0 as usize]
    }
}

impl<'a> Styler<'a> {
    pub(crate) fn new(cascade: &'a Cascade, options: StyleOptions) -> Self {
        Self {
            cascade,
            values: Values::new(cascade),
            refusal: None,
            bare_page: [None, None],
            options,
            styles: Vec::new(),
            shared: FxHashMap::default(),
        }
    }

    /// A style and those of its ancestors, innermost first.
    pub(crate) fn lineage(&self, id: StyleId) -> impl Iterator<Item = &Style> {
        std::iter::successors(Some(&self[id]), |style| style.parent.map(|parent| &self[parent]))
    }

    /// A custom property of an element, as a color.
    pub(crate) fn variable_ink(&mut self, id: StyleId, name: &'a Name) -> Option<Ink> {
        let value = self.values.variable(self[id].place, name)?;
        let context = self.context(self[id].scheme, self[id].color.color);
        let color = match self.values[value].tokens.as_deref() {
            Ok([only]) => context.shown(only).ok(),
            // Tokens are often bare channels, to be used as `hsl(var(--x))` or `rgb(var(--x))`.
            Ok(channels) => crate::value::bare_channels(channels).and_then(|wrapped| context.shown(&wrapped).ok()),
            Err(_) => None,
        };
        Some(Ink { color, value: Some(value), depth: self[id].depth })
    }

    /// What a token comes to on an element, if that is a color.
    pub(crate) fn color_of(&mut self, id: StyleId, token: &'a Token) -> Option<Color> {
        match self.values.substitute_at(std::slice::from_ref(token), self[id].place).ok()?.as_slice() {
            [only] => self.context(self[id].scheme, self[id].color.color).shown(only).ok(),
            _ => None,
        }
    }

    /// The colors of the text's shadows, the uppermost first; `None` if one cannot be known.
    /// A lone, faint and sharp one only embosses an edge, and is left out.
    pub(crate) fn shadow_colors(&self, id: StyleId) -> Option<Vec<Color>> {
        let tokens = self.values[self.lineage(id).find_map(|style| style.shadow_value)?].tokens.as_deref().ok()?;
        let context = self.context(self[id].scheme, self[id].color.color);
        let color = |shadow: &[Token]| context.shown(shadow.iter().find(|token| looks_like_color(token))?).ok();
        let mut colors: Vec<_> = split_commas(tokens).map(color).collect::<Option<_>>()?;
        let mut sizes = tokens.iter().filter(|token| !looks_like_color(token));
        let is_sharp = sizes.nth(2).is_none_or(|blur| matches!(blur.kind, Kind::Number(0.0) | Kind::Dimension(0.0, _)));
        if matches!(colors[..], [only] if only.alpha() <= 0.5) && is_sharp {
            colors.clear();
        }
        Some(colors)
    }

    pub(crate) fn context(&self, scheme: Scheme, current_color: Option<Color>) -> Context {
        let options = ColorOptions { profiles: self.cascade.profiles, ..self.options.colors };
        Context { options, current_color, scheme: Some(scheme), as_chromium: true }
    }

    /// The style of an element that matches `blocks`, the weakest first.
    pub(super) fn style(&mut self, parent: Option<StyleId>, role: Role, blocks: &[&'a Block]) -> StyleId {
        let key = (parent, role, blocks.iter().map(|&block| std::ptr::from_ref(block)).collect());
        if let Some(&id) = self.shared.get(&key) {
            return id;
        }
        let place = self.values.enter(parent.map(|parent| self[parent].place).unwrap_or_default(), blocks);
        let (winners, reads) = self.winners(blocks, place);
        let style = Computer { styler: self, winners, parent: parent.map(|parent| &self[parent]) }
            .compute(parent, role, place, reads);
        let id = StyleId(self.styles.len() as u32);
        self.styles.push(style);
        self.shared.insert(key, id);
        id
    }

    /// The winner for each longhand, and the variables that those for paint and for the font read.
    fn winners(&mut self, blocks: &[&'a Block], place: Place) -> ([Winner; Longhands::COUNT], [u128; 2]) {
        let mut important: Blocks<'a> = blocks.iter().copied().filter(|block| block.rule.has_important).collect();
        important.sort_by_key(|block| (block.origin, Reverse(block.layer)));
        let by_priority =
            important.iter().rev().map(|block| (block, true)).chain(blocks.iter().rev().map(|block| (block, false)));

        let (mut winners, mut reads) = ([Winner::Unset; Longhands::COUNT], [0; 2]);
        let mut open = Longhands::ALL;
        let mut reverted = SmallVec::<[(Longhands, Wide, &Block); 1]>::new();
        for (&block, important) in by_priority {
            for declared in
                block.rule.declarations.iter().rev().filter(|declared| declared.written.important == important)
            {
                let mut sets = declared.sets().without(Longhands::ALL.without(open));
                for &(longhands, keyword, by) in &reverted {
                    let same_layer = (by.origin, by.layer) == (block.origin, block.layer);
                    if same_layer || keyword == Wide::Revert && block.origin != Origin::Browser {
                        sets = sets.without(longhands);
                    }
                }
                if sets == Longhands::default() || !declared.is_valid(&block.rule.source) {
                    continue;
                }
                let id = self.values.of(&block.rule, declared, block.origin, place);
                let value = &self.values[id];
                for (reads, group) in reads.iter_mut().zip([Longhands::PAINT, Longhands::SIZE]) {
                    *reads |= if sets.meets(group) { value.reads } else { 0 };
                }
                let winner = match value.tokens.as_deref().map(Wide::of) {
                    Ok(None) => Winner::Value(id),
                    Ok(Some(Wide::Initial)) => Winner::Initial,
                    Ok(Some(Wide::Inherit)) => Winner::Inherit,
                    Ok(Some(keyword @ (Wide::Revert | Wide::RevertLayer))) => {
                        reverted.push((sets, keyword, block));
                        continue;
                    }
                    Ok(Some(Wide::Unset)) | Err(Unresolved::Invalid) => Winner::Unset,
                    Err(Unresolved::Undefined(_)) if self.options.sees_everything => Winner::Unset,
                    Err(Unresolved::Undefined(_) | Unresolved::Unknowable) => Winner::Unknown(id),
                    Err(&Unresolved::Over(limit)) => {
                        self.refusal = self.refusal.or(Some((declared.written.value, limit)));
                        Winner::Unknown(id)
                    }
                };
                sets.indices().for_each(|longhand| winners[longhand] = winner);
                open = open.without(sets);
            }
        }
        (winners, reads)
    }
}

/// Turns the winning declarations of one element into its style.
struct Computer<'s, 'a> {
    styler: &'s Styler<'a>,
    winners: [Winner; Longhands::COUNT],
    parent: Option<&'s Style>,
}

impl<'s> Computer<'s, '_> {
    fn winner(&self, longhand: L) -> Winner {
        self.winners[longhand as usize]
    }

    fn value_id(&self, longhand: L) -> Option<ValueId> {
        if let Winner::Value(id) | Winner::Unknown(id) = self.winner(longhand) { Some(id) } else { None }
    }

    /// The specified tokens: empty for the initial value, and `None` if it is inherited, unset or unknown.
    fn tokens(&self, longhand: L) -> Option<&'s [Token]> {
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
    fn own_ink(&self, longhand: L, context: &Context, depth: u16) -> Option<Ink> {
        let value = Some(self.value_id(longhand)?);
        let color = match self.tokens(longhand) {
            Some([token]) => context.shown(token).ok(),
            Some(_) => Some(Color::TRANSPARENT),
            None => None,
        };
        Some(Ink { color, value, depth })
    }

    fn scheme(&self, preference: Scheme) -> (Scheme, bool) {
        let Some(tokens) = self.tokens(L::ColorScheme) else {
            return self.parent.map_or((Scheme::Light, false), |parent| (parent.scheme, parent.follows_preference));
        };
        match ["light", "dark"].map(|scheme| tokens.iter().any(|token| token.is(scheme))) {
            [true, true] => (preference, true),
            [false, true] => (Scheme::Dark, false),
            _ => (Scheme::Light, false),
        }
    }

    fn font(&self, root: RootFacts) -> (f64, f64) {
        let medium = self.styler.options.medium_size;
        let (size, weight) = self.parent.map_or((medium, 400.0), |parent| (parent.font_size, parent.font_weight));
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
        (
            computed(L::FontSize, size, medium, &read_size),
            computed(L::FontWeight, weight, 400.0, &|token| font::weight(token, weight)),
        )
    }

    fn images(&self, context: &Context) -> Vec<Image> {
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

    fn compute(
        &self,
        parent_id: Option<StyleId>,
        role: Role,
        place: Place,
        [paint_reads, font_reads]: [u128; 2],
    ) -> Style {
        let (styler, parent) = (self.styler, self.parent);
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
        let (scheme, follows_preference) = self.scheme(root.preference);
        let (font_size, font_weight) = self.font(root);
        if parent.is_none() {
            root.font_size = font_size;
        }

        let canvas_text = || Ink::initial(system_color("canvastext", scheme).unwrap_or(Color::BLACK));
        let follows_color = |longhand: L| matches!(self.tokens(longhand), Some([token]) if token.is("currentcolor"));
        let inherited = parent.map_or_else(canvas_text, |parent| parent.color);
        let color = match self.winner(L::Color) {
            Winner::Initial => canvas_text(),
            _ if follows_color(L::Color) => inherited,
            _ => self.own_ink(L::Color, &styler.context(scheme, inherited.color), depth).unwrap_or(inherited),
        };
        let context = styler.context(scheme, color.color);
        let fill = match self.winner(L::TextFillColor) {
            Winner::Initial => None,
            _ if follows_color(L::TextFillColor) => None,
            _ => self.own_ink(L::TextFillColor, &context, depth).or(parent.and_then(|parent| parent.fill)),
        };
        let background = self.own_ink(L::BackgroundColor, &context, depth).unwrap_or_else(|| {
            self.asked_of_parent(L::BackgroundColor)
                .map_or(Ink::initial(Color::TRANSPARENT), |parent| parent.background)
        });

        let lengths = Lengths { em: font_size, rem: root.font_size, viewport: root.viewport, whole: 0.0 };
        let mut traits = box_traits::read(
            &|longhand| self.tokens(longhand),
            parent.map_or(Traits::empty(), |parent| parent.traits),
            lengths,
        );
        if matches!(self.winner(L::TextShadow), Winner::Unknown(_)) {
            traits |= Traits::TEXT_SHADOW;
        }
        Style {
            parent: parent_id,
            role,
            depth,
            color,
            fill,
            background,
            images: self.images(&context),
            image_value: self.value_id(L::BackgroundImage),
            shadow_value: self.value_id(L::TextShadow),
            grid_area: self.value_id(L::GridArea),
            opacity: self.opacity(),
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
