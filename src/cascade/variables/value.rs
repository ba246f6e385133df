//! The value of one declaration, after `var()` is substituted.

use std::borrow::Cow;
use std::cell::Cell;

use smallvec::SmallVec;

use crate::cascade::name_filter::NameFilter;
use crate::cascade::order::Origin;
use crate::cascade::properties::Longhand;
use crate::cascade::sheet::{Declared, StyleRule};
use crate::color::Color;
use crate::syntax::Token;
use crate::value::{Context, Scheme, Unresolved};

/// A [`Value`] in the [`Values`](super::Values) of one styler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueId(pub(super) u32);

impl ValueId {
    /// Its bit in a small Bloom filter.
    pub(crate) fn bit(self) -> u64 {
        1 << (self.0 % 64)
    }
}

/// A declaration's value on the elements where its variables have certain values.
pub(crate) struct Value<'a> {
    pub rule: &'a StyleRule,
    pub declared: &'a Declared,
    pub origin: Origin,
    /// With every `var()` replaced.
    pub tokens: Result<Cow<'a, [Token]>, Unresolved>,
    /// The values of the variables that it read, in order.
    pub inputs: SmallVec<[ValueId; 4]>,
    /// Every variable that was looked up for it, at any depth.
    pub reads: NameFilter,
    /// How many tokens it has, at all depths. A limit on this stops variables that double at each step.
    pub(super) size: usize,
    pub(super) latest_color: Cell<Option<CachedColor>>,
}

/// A token of a value that was evaluated as a color, and does not depend on `currentcolor`.
#[derive(Clone, Copy)]
pub(super) struct CachedColor {
    /// Only compared, to recognize the token.
    pub token: *const Token,
    /// The scheme that it was evaluated in. `None` if it is known not to matter.
    pub scheme: Option<Scheme>,
    pub color: Color,
}

impl Value<'_> {
    /// The tokens that set one longhand. `None` if the value cannot be known.
    pub(in crate::cascade) fn part(&self, longhand: Longhand) -> Option<&[Token]> {
        Some(self.declared.property.part(longhand, self.known_tokens()?))
    }

    /// `None` if the value is invalid or cannot be known. The reason stays in `tokens`, for the verdict to give.
    pub(in crate::cascade) fn known_tokens(&self) -> Option<&[Token]> {
        self.tokens.as_deref().ok()
    }

    /// The color that one of its tokens comes to. `None` if that cannot be known.
    pub(in crate::cascade) fn color(&self, token: &Token, context: &Context) -> Option<Color> {
        if let Some(cached) = self.latest_color.get()
            && std::ptr::eq(cached.token, token)
            && (cached.scheme.is_none() || cached.scheme == context.scheme)
        {
            return Some(cached.color);
        }
        // Only a color that does without `currentcolor` is the same on other elements.
        let without_current_color = Context { current_color: None, ..context.clone() };
        let Some(color) = without_current_color.known_color(token) else { return context.known_color(token) };
        self.latest_color.set(Some(CachedColor { token, scheme: context.scheme, color }));
        Some(color)
    }
}
