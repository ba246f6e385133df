//! Calls with variables in them: which variables they read, and what is left once some of those are known.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::load::COLOR_SCHEME;
use crate::source::Fingerprint;
use crate::syntax::{Call, Kind, Name, Reference, Token, walk};

/// What is known of a variable.
pub(super) enum Known<'v> {
    Nothing,
    /// It has no value, so a fallback applies.
    Unset,
    Value(&'v [Token]),
}

/// The variables in some tokens, also in fallbacks, each once.
pub(super) fn variables_in(tokens: &[Token]) -> Vec<Name> {
    let mut names = Vec::new();
    walk(tokens, &mut |token| {
        if let Kind::Variable(reference) = &token.kind
            && !names.contains(&reference.name)
        {
            names.push(reference.name.clone());
        }
    });
    names
}

/// The tokens with the known variables replaced. Variables in their values stay. `None` if one that is needed is unset.
pub(super) fn with_known<'v>(tokens: &[Token], known: &dyn Fn(&Name) -> Known<'v>) -> Option<Vec<Token>> {
    let mut result = Vec::with_capacity(tokens.len());
    for token in tokens {
        match &token.kind {
            Kind::Variable(reference) => {
                let fallback = || with_known(reference.fallback.as_ref()?, known);
                match known(&reference.name) {
                    Known::Value(value) => result.extend_from_slice(value),
                    Known::Unset => result.extend(fallback()?),
                    Known::Nothing => {
                        let kind =
                            Kind::Variable(Arc::new(Reference { name: reference.name.clone(), fallback: fallback() }));
                        result.push(Token { kind, span: token.span });
                    }
                }
            }
            Kind::Call(call) if call.has_variable => {
                result.push(with_arguments(token, call, with_known(&call.arguments, known)?))
            }
            _ => result.push(token.clone()),
        }
    }
    Some(result)
}

fn with_arguments(token: &Token, call: &Call, arguments: Vec<Token>) -> Token {
    // These come from `with_scheme_as_variable`, and the scheme is now known.
    if call.name == "light-dark"
        && let [scheme, light, _comma, dark] = arguments.as_slice()
        && scheme.ident().is_some()
    {
        return if scheme.is("dark") { dark.clone() } else { light.clone() };
    }
    Token { kind: Kind::Call(Arc::new(call.with_arguments(arguments))), span: token.span }
}

/// Has each `light-dark()` read `color-scheme` as a variable, for browsers that lack the function.
pub(in crate::build::colors) fn with_scheme_as_variable(token: &Token) -> Token {
    let Some(call) = token.call() else { return token.clone() };
    let mut arguments: Vec<_> = call.arguments.iter().map(with_scheme_as_variable).collect();
    if call.name == "light-dark" && arguments.len() == 3 {
        let scheme = Reference { name: COLOR_SCHEME.into(), fallback: None };
        arguments.insert(0, Token { kind: Kind::Variable(Arc::new(scheme)), span: token.span });
    }
    Token { kind: Kind::Call(Arc::new(call.with_arguments(arguments))), span: token.span }
}

/// A key that is the same for equal tokens, wherever they are written.
pub(super) fn key_of(tokens: &[Token]) -> Fingerprint {
    Fingerprint::of(&WithoutSpans(tokens))
}

struct WithoutSpans<'t>(&'t [Token]);

impl Hash for WithoutSpans<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.len().hash(state);
        for token in self.0 {
            std::mem::discriminant(&token.kind).hash(state);
            match &token.kind {
                Kind::Ident(text) | Kind::Hash(text) | Kind::String(text) | Kind::Url(text) => text.hash(state),
                Kind::Number(value) | Kind::Percentage(value) => value.to_bits().hash(state),
                Kind::Dimension(value, unit) => (value.to_bits(), unit).hash(state),
                Kind::Delim(sign) => sign.hash(state),
                Kind::Call(call) => (&call.name, WithoutSpans(&call.arguments)).hash(state),
                Kind::Variable(reference) => {
                    (reference.name.as_str(), reference.fallback.as_deref().map(WithoutSpans)).hash(state)
                }
                Kind::Comma | Kind::Other => {}
            }
        }
    }
}
