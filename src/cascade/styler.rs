//! Computes styles. A style depends only on its parent's and on the matching rules, so equal ones are shared.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::computer::{Computer, scheme, schemes_in};
use super::kinship::Kin;
use super::order::{Block, Blocks, Cascade, Origin};
use super::property::Wide;
use super::scene::Matched;
use super::style::Role;
use super::variables::{Place, Values};
use super::{Ink, Longhand as L, Longhands, Style, StyleId, Traits, ValueId};
use crate::color::Color;
use crate::source::{Limit, Span};
use crate::syntax::{Kind, Name, Token, split_commas};
use crate::tree::{Pseudo, States};
use crate::value::{ColorOptions, Context, Scheme, Unresolved, looks_like_color};

#[derive(Clone, Copy, Debug)]
pub(crate) struct StyleOptions {
    pub colors: ColorOptions,
    /// Whether `build` rewrites every color in a notation that has only sRGB.
    pub builds_to_srgb: bool,
    /// The browser's default font size.
    pub medium_size: f64,
    /// Whether every rule is in sight, so that a variable that is not set here is not set at all.
    pub sees_everything: bool,
    /// Visit only one spelling of a theme that is written several ways.
    pub skips_repeated_themes: bool,
    /// Also compute borders, outlines and shadows.
    pub with_edges: bool,
}

/// A node's number, the parent's style, the box, and as much of a situation as the node depends on.
type NodeInSituation = (u32, Option<StyleId>, Option<Pseudo>, States, u64);

pub(crate) struct Styler<'a> {
    pub cascade: &'a Cascade,
    pub values: Values<'a>,
    /// The first value that went over a limit.
    pub refusal: Option<(Span, Limit)>,
    pub(super) kin: Kin<'a>,
    /// The root and the body of a witness that asks nothing of them.
    pub(super) bare_page: Option<[Matched<'a>; 2]>,
    pub(super) by_node: FxHashMap<NodeInSituation, StyleId>,
    pub(super) options: StyleOptions,
    pub(super) traits: RefCell<FxHashMap<u64, Traits>>,
    #[expect(clippy::vec_box, reason = "styles are large, and a list that grows moves them all")]
    styles: Vec<Box<Style>>,
    /// By a hash of all that a style depends on, with the place of its blocks in `blocks`.
    shared: FxHashMap<u64, (StyleId, Range<u32>)>,
    blocks: Vec<&'a Block>,
}

#[derive(Clone, Copy, Hash)]
pub(super) enum Winner {
    /// No declaration, or `unset`.
    Unset,
    Inherit,
    Initial,
    Value(ValueId),
    Unknown(ValueId),
}

pub(super) struct Winners {
    pub each: [Winner; Longhands::COUNT],
    /// The longhands that some declaration has won.
    pub declared: Longhands,
    /// Bloom filters of the variables that those for paint and for the font read.
    pub reads: [u128; 2],
}

impl Winners {
    fn set(&mut self, longhands: Longhands, winner: Winner) {
        longhands.indices().for_each(|longhand| self.each[longhand] = winner);
        self.declared = self.declared | longhands;
    }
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
            values: Values::new(cascade, options),
            refusal: None,
            kin: Kin::default(),
            bare_page: None,
            by_node: FxHashMap::default(),
            traits: RefCell::default(),
            blocks: Vec::new(),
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
        let mut hasher = FxHasher::default();
        (parent, role).hash(&mut hasher);
        blocks.iter().for_each(|&block| std::ptr::hash(block, &mut hasher));
        if let Some((id, own)) = self.shared.get(&hasher.finish())
            && (self[*id].parent, self[*id].role, own.len()) == (parent, role, blocks.len())
            && self.blocks[own.start as usize..].iter().zip(blocks).all(|(&own, &block)| std::ptr::eq(own, block))
        {
            return *id;
        }
        let place = self.values.enter(parent.map(|parent| self[parent].place).unwrap_or_default(), blocks);
        let in_meta =
            || blocks.iter().find(|block| block.origin == Origin::Hint).and_then(|hint| declared_scheme(hint));
        let page_schemes =
            parent.map_or_else(|| schemes_in(in_meta().unwrap_or_default()), |parent| self[parent].page_schemes);
        if self.cascade.registers_colors {
            let scheme = self.scheme_of(parent, role, blocks, page_schemes);
            self.values.note_scheme(place, scheme);
        }
        let mut winners = self.winners(blocks, place);
        if let Some(frame) = self.resting_frame(&winners) {
            winners = self.winners(&[blocks, &[frame]].concat(), place);
        }
        let inapplicable = match role {
            Role::Pseudo(Pseudo::Marker) => Longhands::SURFACE | Longhands::of(&[L::Opacity]),
            Role::Pseudo(Pseudo::FirstLine) => Longhands::PRESENCE | Longhands::of(&[L::Opacity]),
            _ => Longhands::default(),
        };
        winners.set(inapplicable, Winner::Unset);
        let style =
            Computer { styler: self, winners: &winners, page_schemes, parent: parent.map(|parent| &self[parent]) }
                .compute(parent, role, place);
        let id = StyleId(self.styles.len() as u32);
        self.styles.push(Box::new(style));
        let start = self.blocks.len() as u32;
        self.blocks.extend_from_slice(blocks);
        self.shared.insert(hasher.finish(), (id, start..self.blocks.len() as u32));
        id
    }

    /// A registered color is computed in its element's scheme, so that is needed before any variable.
    fn scheme_of(&self, parent: Option<StyleId>, role: Role, blocks: &[&'a Block], of_page: [bool; 2]) -> Scheme {
        let own = blocks.iter().rev().find_map(|block| declared_scheme(block));
        let parent = parent.map(|parent| &self[parent]);
        let preference = if let Role::Root(preference, _) = role {
            Some(preference)
        } else {
            parent.map(|parent| parent.root.preference)
        };
        scheme(own, parent, preference.unwrap_or_default(), of_page).0
    }

    /// The keyframe that a finished animation leaves in force.
    fn resting_frame(&self, winners: &Winners) -> Option<&'a Block> {
        if !winners.declared.has(L::Animation) {
            return None;
        }
        let tokens = |longhand: L| match winners.each[longhand as usize] {
            Winner::Value(id) => self.values[id].tokens.as_deref().unwrap_or_default(),
            _ => &[],
        };
        let resting = split_commas(tokens(L::Animation)).rev().filter(|one| {
            let says = |words: &[&str]| one.iter().chain(tokens(L::AnimationFillMode)).any(|token| token.is_any(words));
            says(&["forwards", "both"]) && !says(&["infinite", "reverse", "alternate", "alternate-reverse", "paused"])
        });
        resting.flatten().find_map(|word| self.cascade.last_frames.get(&word.ident()?.into()))
    }

    fn winners(&mut self, blocks: &[&'a Block], place: Place) -> Winners {
        let mut important = Blocks::new();
        blocks.iter().filter(|block| block.rule.has_important).for_each(|&block| important.push(block));
        important.sort_by_key(|block| (block.shadow_depth, block.origin, Reverse(block.layer)));
        let by_priority =
            important.iter().rev().map(|block| (block, true)).chain(blocks.iter().rev().map(|block| (block, false)));

        let mut winners =
            Winners { each: [Winner::Unset; Longhands::COUNT], declared: Longhands::default(), reads: [0; 2] };
        let paint = Longhands::PAINT
            | Longhands::RARE_PAINT
            | if self.options.with_edges { Longhands::EDGES } else { Longhands::default() };
        let mut reverted = SmallVec::<[(Longhands, Wide, &Block); 1]>::new();
        for (&block, important) in by_priority {
            if block.rule.sets.without(winners.declared) == Longhands::default() {
                continue;
            }
            for declared in
                block.rule.declarations.iter().rev().filter(|declared| declared.written.important == important)
            {
                let mut sets = declared.sets().without(winners.declared);
                for &(longhands, keyword, by) in &reverted {
                    // An important `revert-layer` also passes over all that lies between its layer's two places.
                    let same_layer =
                        block.origin != Origin::Browser && (block.origin, block.layer) >= (by.origin, by.layer);
                    if same_layer || keyword == Wide::Revert && block.origin != Origin::Browser {
                        sets = sets.without(longhands);
                    }
                }
                if sets == Longhands::default() || !declared.is_valid(&block.rule.source) {
                    continue;
                }
                let id = self.values.of(&block.rule, declared, block.origin, place);
                let value = &self.values[id];
                for (reads, group) in winners.reads.iter_mut().zip([paint, Longhands::SIZE]) {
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
                winners.set(sets, winner);
            }
        }
        winners
    }
}

fn declared_scheme(block: &Block) -> Option<&[Token]> {
    let declared = block.rule.declarations.iter().rfind(|declared| declared.sets().has(L::ColorScheme))?;
    Some(&declared.parsed(&block.rule.source).tokens)
}
