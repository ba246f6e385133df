//! Custom properties and `var()`, resolved on demand. Source: CSS Custom Properties 1.
//!
//! A declaration with the same inputs is substituted once, so two values are the same exactly if their ids are.

use std::borrow::Cow;
use std::cell::Cell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::order::{Block, Cascade, Origin};
use super::property::Wide;
use super::registration::Registration;
use super::{Declared, Longhands, StyleOptions, StyleRule, shipping};
use crate::color::Color;
use crate::source::{Limit, Span};
use crate::syntax::{Kind, Name, Token, split_commas};
use crate::value::{ColorOptions, Context, Scheme, Unresolved, bare_channels, looks_like_color, substitute};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueId(u32);

impl ValueId {
    /// Its bit in a small Bloom filter.
    pub(crate) fn bit(self) -> u64 {
        1 << (self.0 % 64)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ScopeId(u32);

/// A declaration's value on some element.
pub(crate) struct Value<'a> {
    pub rule: &'a StyleRule,
    pub declared: &'a Declared,
    pub origin: Origin,
    /// With every `var()` replaced.
    pub tokens: Result<Cow<'a, [Token]>, Unresolved>,
    /// The variables that it read, in order.
    pub inputs: SmallVec<[ValueId; 4]>,
    /// A Bloom filter of every name that was looked up for it, at any depth.
    pub reads: u128,
    size: usize,
    /// The latest of its tokens that was read as a color without `currentcolor`, and the scheme if that matters.
    color: Cell<Option<(*const Token, Option<Scheme>, Color)>>,
}

impl Value<'_> {
    /// What one of its tokens comes to.
    pub(super) fn color(&self, token: &Token, context: &Context) -> Option<Color> {
        if let Some((known, scheme, color)) = self.color.get()
            && std::ptr::eq(known, token)
            && scheme.is_none_or(|scheme| Some(scheme) == context.scheme)
        {
            return Some(color);
        }
        let Ok(color) = Context { current_color: None, ..*context }.shown(token) else {
            return context.shown(token).ok();
        };
        self.color.set(Some((token, context.scheme, color)));
        Some(color)
    }
}

/// The custom properties that one element sets.
struct Scope<'a> {
    parent: Option<ScopeId>,
    /// The weakest first.
    blocks: SmallVec<[&'a Block; 4]>,
    writes: u128,
    scheme: Scheme,
    /// With many blocks, those that set each name.
    by_name: FxHashMap<&'a Name, SmallVec<[&'a Block; 1]>>,
}

const MOST_BLOCKS_SEARCHED_IN_TURN: usize = 16;

/// Where a lookup starts: in a scope that is the element's own, or one that it inherits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub scope: Option<ScopeId>,
    pub is_own: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Found {
    Value(ValueId),
    Undefined,
    Invalid,
    TooDeep,
}

type Inputs = SmallVec<[Found; 4]>;

/// How a variable is used in the wrong form, so that browsers drop the declaration.
#[derive(Clone, Copy)]
pub(crate) enum Misreading {
    /// `rgba(var(--hex), 0.5)`
    ColorAsChannels,
    /// `color: var(--channels)`
    ChannelsAsColor,
    /// `rgb(var(--with-commas) / 0.5)`, or `rgba(var(--with-spaces), 0.5)`
    MixedSeparators,
}

pub(crate) struct Values<'a> {
    pub cascade: &'a Cascade,
    /// Whether a variable that is not set here is not set at all.
    sees_everything: bool,
    builds_to_srgb: bool,
    /// For the colors that are the same on every element.
    context: Context,
    pub misread: Vec<(Span, Misreading)>,
    values: Vec<Value<'a>>,
    interned: FxHashMap<(*const Declared, Inputs), ValueId>,
    scopes: Vec<Scope<'a>>,
    /// Elements that set the same variables below the same scope share one, and so resolve each variable once.
    scope_ids: FxHashMap<(Option<ScopeId>, SmallVec<[*const Block; 4]>), ScopeId>,
    resolved: FxHashMap<(ScopeId, &'a Name), Found>,
    /// The lookups under way, and whether each has turned out to lie on a cycle.
    pending: Vec<((ScopeId, &'a Name), bool)>,
}

impl<'a> std::ops::Index<ValueId> for Values<'a> {
    type Output = Value<'a>;

    fn index(&self, id: ValueId) -> &Value<'a> {
        &self.values[id.0 as usize]
    }
}

impl<'a> Values<'a> {
    pub(super) fn new(cascade: &'a Cascade, options: StyleOptions) -> Self {
        let colors = ColorOptions { profiles: cascade.profiles, ..options.colors };
        Self {
            cascade,
            sees_everything: options.sees_everything,
            builds_to_srgb: options.builds_to_srgb,
            context: Context { as_chromium: true, ..Context::new(colors) },
            misread: Vec::new(),
            values: Vec::new(),
            interned: FxHashMap::default(),
            scopes: Vec::new(),
            scope_ids: FxHashMap::default(),
            resolved: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    /// The place of an element that matches `blocks`, the weakest first.
    pub(super) fn enter(&mut self, parent: Place, blocks: &[&'a Block]) -> Place {
        let writes = blocks.iter().fold(0, |writes, block| writes | block.rule.writes);
        if writes == 0 {
            return Place { is_own: false, ..parent };
        }
        let blocks: SmallVec<[&Block; 4]> = blocks.iter().copied().filter(|block| block.rule.writes != 0).collect();
        let key = (parent.scope, blocks.iter().map(|&block| std::ptr::from_ref(block)).collect());
        // With registered colors a scope also depends on its element's scheme.
        if let Some(&known) = self.scope_ids.get(&key).filter(|_| !self.cascade.registers_colors) {
            return Place { scope: Some(known), is_own: true };
        }
        self.scope_ids.insert(key, ScopeId(self.scopes.len() as u32));
        let mut by_name = FxHashMap::<_, SmallVec<_>>::default();
        for &block in blocks.iter().filter(|_| blocks.len() > MOST_BLOCKS_SEARCHED_IN_TURN) {
            block
                .rule
                .variables
                .iter()
                .filter_map(|declared| declared.name.as_ref())
                .for_each(|name| by_name.entry(name).or_default().push(block));
        }
        self.scopes.push(Scope { parent: parent.scope, blocks, writes, by_name, scheme: Scheme::Light });
        Place { scope: Some(ScopeId(self.scopes.len() as u32 - 1)), is_own: true }
    }

    pub(super) fn note_scheme(&mut self, place: Place, scheme: Scheme) {
        if let Some(id) = place.scope.filter(|_| place.is_own) {
            self.scopes[id.0 as usize].scheme = scheme;
        }
    }

    /// The value of a custom property, if it has one.
    pub(super) fn variable(&mut self, place: Place, name: &'a Name) -> Option<ValueId> {
        if let Found::Value(id) = self.lookup(place, name) { Some(id) } else { None }
    }

    fn lookup(&mut self, place: Place, name: &'a Name) -> Found {
        let registration = self.cascade.registered.get(name);
        let inherits = registration.is_none_or(|registration| registration.inherits);
        let mut next = place.scope.filter(|_| inherits || place.is_own);
        let mut fallback = Found::Undefined;
        while let Some(id) = next {
            let scope = &self.scopes[id.0 as usize];
            next = scope.parent.filter(|_| inherits);
            if scope.writes & name.bit() == 0 {
                continue;
            }
            if let Some(&found) = self.resolved.get(&(id, name)).filter(|_| registration.is_none()) {
                return found;
            }
            let Some((block, declared)) = winner(scope, name) else { continue };
            match declared.parsed(&block.rule.source).wide {
                Some(Wide::Initial) => (fallback, next) = (Found::Invalid, None),
                Some(Wide::Inherit) => next = scope.parent,
                Some(_) => {}
                None => {
                    let found = self.resolve(id, name, block, declared);
                    match registration.filter(|registration| registration.is_typed()) {
                        Some(registration) if self.is_mistyped(found, registration) => {}
                        Some(_) => return self.computed(found, id, name),
                        None => return found,
                    }
                }
            }
        }
        match registration.map(|registration| (&registration.initial, registration.initial.variables.first())) {
            Some((rule, Some(declared))) => Found::Value(self.of(rule, declared, Origin::Author, Place::default())),
            Some(_) => Found::Invalid,
            None => fallback,
        }
    }

    fn is_mistyped(&self, found: Found, registration: &Registration) -> bool {
        let Found::Value(id) = found else { return found == Found::Invalid };
        match &self[id].tokens {
            Ok(tokens) => !registration.accepts(tokens),
            Err(Unresolved::Undefined(_)) => self.sees_everything,
            Err(cause) => matches!(cause, Unresolved::Invalid),
        }
    }

    /// A registered color inherits as computed, so its `light-dark()` is settled where it is declared.
    fn computed(&mut self, found: Found, scope: ScopeId, name: &'a Name) -> Found {
        let Found::Value(id) = found else { return found };
        let Ok([only]) = self[id].tokens.as_deref() else { return found };
        let Some([light, _, dark]) =
            only.call().filter(|call| call.name == "light-dark").map(|call| &call.arguments[..])
        else {
            return found;
        };
        let chosen = if self.scopes[scope.0 as usize].scheme == Scheme::Dark { dark } else { light };
        let value = Value {
            tokens: Ok(Cow::Owned(vec![chosen.clone()])),
            inputs: self[id].inputs.clone(),
            color: Cell::default(),
            ..self[id]
        };
        let settled = Found::Value(ValueId(self.values.len() as u32));
        self.values.push(value);
        self.resolved.insert((scope, name), settled);
        settled
    }

    fn resolve(&mut self, scope: ScopeId, name: &'a Name, block: &'a Block, declared: &'a Declared) -> Found {
        let key = (scope, name);
        if let Some(&found) = self.resolved.get(&key) {
            return found;
        }
        if let Some(start) = self.pending.iter().position(|(open, _)| *open == key) {
            self.pending[start..].iter_mut().for_each(|(_, on_cycle)| *on_cycle = true);
            return Found::Invalid;
        }
        if Limit::VariableDepth.check(self.pending.len()).is_err() {
            return Found::TooDeep;
        }
        self.pending.push((key, false));
        let value = self.of(&block.rule, declared, block.origin, Place { scope: Some(scope), is_own: true });
        let found =
            if self.pending.pop().is_some_and(|(_, on_cycle)| on_cycle) { Found::Invalid } else { Found::Value(value) };
        self.resolved.insert(key, found);
        found
    }

    /// Looks up what substitution will ask for, in the same order.
    fn gather(&mut self, tokens: &'a [Token], place: Place, inputs: &mut Inputs, reads: &mut u128) {
        for token in tokens.iter().filter(|token| token.has_variable()) {
            if let Kind::Variable(reference) = &token.kind {
                let found = self.lookup(place, &reference.name);
                inputs.push(found);
                *reads |= reference.name.bit();
                if let Found::Value(id) = found {
                    *reads |= self[id].reads;
                    if !matches!(self[id].tokens, Err(Unresolved::Undefined(_) | Unresolved::Invalid)) {
                        continue;
                    }
                }
            }
            self.gather(token.children(), place, inputs, reads);
        }
    }

    pub(super) fn of(&mut self, rule: &'a StyleRule, declared: &'a Declared, origin: Origin, place: Place) -> ValueId {
        let parsed = declared.parsed(&rule.source);
        let (mut inputs, mut reads) = (Inputs::new(), 0);
        if declared.written.has_variable {
            self.gather(&parsed.tokens, place, &mut inputs, &mut reads);
        }
        let key = (std::ptr::from_ref(declared), inputs);
        if let Some(&id) = self.interned.get(&key) {
            return id;
        }
        let written = if self.builds_to_srgb && shipping::is_built(rule, origin) {
            Cow::Owned(shipping::in_srgb(&parsed.tokens))
        } else {
            Cow::Borrowed(parsed.tokens.as_slice())
        };
        let (tokens, size) = if parsed.is_templated {
            (Err(Unresolved::Unknowable), 0)
        } else if key.1.is_empty() {
            (Ok(written), parsed.tokens.len())
        } else {
            let substituted = self.substituted(&written, &key.1);
            substituted.map_or_else(|cause| (Err(cause), 0), |(tokens, size)| (Ok(Cow::Owned(tokens)), size))
        };
        // A color that can be evaluated is valid, and is about to be needed.
        let color = match tokens.as_deref() {
            Ok([only]) if !key.1.is_empty() && declared.property.takes_one_color() && only.call().is_some() => {
                let found = self.context.evaluate(only).ok().filter(|found| !found.uses_scheme && !found.own_syntax);
                found.map(|found| (std::ptr::from_ref(only), None, found.color))
            }
            _ => None,
        };
        let is_rejected = !key.1.is_empty()
            && color.is_none()
            && tokens.as_deref().is_ok_and(|tokens| !declared.property.accepts(tokens));
        // A value from another class may never meet this rule.
        let surely_applies = |found: &Found| matches!(*found, Found::Value(id) if self[id].rule.is_for_page() || std::ptr::eq(self[id].rule, rule));
        if is_rejected && key.1.iter().all(surely_applies) && declared.sets().meets(Longhands::PAINT) {
            self.misread
                .extend(tokens.as_deref().ok().and_then(Misreading::of).map(|how| (declared.written.value, how)));
        }
        let tokens = if is_rejected { Err(Unresolved::Invalid) } else { tokens };
        let mut inputs = SmallVec::new();
        for found in &key.1 {
            if let Found::Value(id) = found {
                inputs.push(*id);
            }
        }
        let id = ValueId(self.values.len() as u32);
        self.values.push(Value { rule, declared, origin, tokens, inputs, reads, size, color: Cell::new(color) });
        self.interned.insert(key, id);
        id
    }

    pub(super) fn substitute_at(&mut self, tokens: &'a [Token], place: Place) -> Result<Vec<Token>, Unresolved> {
        let mut inputs = Inputs::new();
        self.gather(tokens, place, &mut inputs, &mut 0);
        self.substituted(tokens, &inputs).map(|(tokens, _)| tokens)
    }

    fn substituted(&self, tokens: &[Token], inputs: &[Found]) -> Result<(Vec<Token>, usize), Unresolved> {
        let mut inputs = inputs.iter();
        let shipping = |call: &Token| shipping::with_variable(call, &self.cascade.folded_mixes);
        substitute(tokens, &shipping, &mut |name, into| match inputs.next() {
            Some(&Found::Value(id)) => {
                into.extend_from_slice(self[id].tokens.as_ref().map_err(Clone::clone)?);
                Ok(self[id].size)
            }
            Some(Found::Undefined) => Err(Unresolved::Undefined(name.clone())),
            Some(Found::TooDeep) => Err(Unresolved::Over(Limit::VariableDepth)),
            Some(Found::Invalid) | None => Err(Unresolved::Invalid),
        })
    }
}

fn winner<'a>(scope: &Scope<'a>, name: &Name) -> Option<(&'a Block, &'a Declared)> {
    let blocks: &[&Block] = if scope.by_name.is_empty() { &scope.blocks } else { scope.by_name.get(name)? };
    let all = || blocks.iter().filter_map(|&block| Some((block, block.rule.variable(name)?)));
    let important = blocks.iter().any(|block| block.rule.has_important).then(|| {
        all()
            .filter(|(_, declared)| declared.written.important)
            .max_by_key(|(block, _)| (block.shadow_depth, block.origin, std::cmp::Reverse(block.layer)))
    });
    let mut reverted = None;
    important.flatten().or_else(|| {
        all().rfind(|(block, declared)| {
            if declared.parsed(&block.rule.source).wide == Some(Wide::RevertLayer) {
                reverted = Some(block.layer);
            }
            reverted != Some(block.layer)
        })
    })
}

impl Misreading {
    fn of(dropped: &[Token]) -> Option<Self> {
        let mut calls = dropped.iter().filter_map(Token::call);
        let Some(call) = calls.find(|call| matches!(call.name.as_str(), "rgb" | "rgba" | "hsl" | "hsla")) else {
            return bare_channels(dropped).map(|_| Self::ChannelsAsColor);
        };
        let arguments = &call.arguments[..];
        let mixes = arguments.iter().any(Token::is_comma) && split_commas(arguments).any(|part| part.len() > 1);
        if arguments.first().is_some_and(looks_like_color) {
            Some(Self::ColorAsChannels)
        } else {
            mixes.then_some(Self::MixedSeparators)
        }
    }
}
