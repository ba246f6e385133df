//! Marks what `build` will do with each color function, so that the cascade computes the colors that are shipped.
//!
//! A call is either *folded*, that is, replaced by a constant, or stays *live* for the browser to compute. The two can
//! give different colors: `build` maps its result into the gamut and rounds it, while a browser clips.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::cascade::order::Origin;
use crate::cascade::sheet::StyleRule;
use crate::source::{Language, Span, is_in_node_modules};
use crate::syntax::{Call, Kind, Shipping, Token, walk};
use crate::value::{is_own_syntax, looks_like_color};

/// What becomes of a call that has a `var()` in it. `folded_mixes` are the `mix()` calls that `build` can fold.
pub(super) fn with_variable(token: &Token, folded_mixes: &FxHashSet<Span>) -> Shipping {
    match token.call() {
        // Of huelint's own functions, only `mix()` can stay live, as `color-mix()`. The rest are computed by `build`.
        Some(call) if is_own_syntax(call) && (call.name != "mix" || folded_mixes.contains(&token.span)) => {
            call.shipping
        }
        _ => Shipping::Live,
    }
}

/// Whether `build` rewrites a rule. It leaves packages, attributes, scripts and Tailwind's output alone.
pub(super) fn is_built(rule: &StyleRule, origin: Origin) -> bool {
    let source = &rule.source;
    matches!(origin, Origin::Author | Origin::Project)
        && Language::of(&source.path) != Some(Language::Script)
        && source.utilities().is_none()
        && !is_in_node_modules(&source.path)
}

/// The tokens as `--to hex` and its like treat them: each color that `build` can compute is brought into sRGB.
pub(super) fn in_srgb(tokens: &[Token]) -> Vec<Token> {
    let convert = |token: &Token| {
        let Some(call) = token.call() else { return token.clone() };
        // A standard color with a `none` channel is not converted, as only the browser can fill that channel in.
        let mut has_none = false;
        walk(&call.arguments, &mut |inner| has_none |= inner.is("none"));
        let is_converted = looks_like_color(token) && (is_own_syntax(call) || !has_none);
        let shipping = if is_converted { Shipping::InSrgb } else { call.shipping };
        let call = Call { shipping, ..call.with_arguments(in_srgb(&call.arguments)) };
        Token { kind: Kind::Call(Arc::new(call)), span: token.span }
    };
    tokens.iter().map(convert).collect()
}
