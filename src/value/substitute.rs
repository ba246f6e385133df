//! Replaces `var()` by tokens. Source: CSS Custom Properties 1, "Using Cascading Variables".

use std::sync::Arc;

use crate::source::Limit;
use crate::syntax::{Call, Kind, Name, Shipping, Token};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unresolved {
    /// Nothing in sight defines it. A fallback applies.
    Undefined(Name),
    /// It is `initial`, or lies on a cycle. A fallback applies.
    Invalid,
    /// It has a value that we cannot know, so the fallback does not apply.
    Unknowable,
    Over(Limit),
}

/// Appends a variable's tokens, which hold no `var()` themselves, and returns their count at all depths.
type Lookup<'a> = dyn FnMut(&Name, &mut Vec<Token>) -> Result<usize, Unresolved> + 'a;

/// Tells what `build` does with a call that has a `var()` in it.
type ShippingOf<'a> = &'a dyn Fn(&Token) -> Shipping;

/// The tokens with every `var()` replaced, and their count at all depths.
pub(crate) fn substitute(
    tokens: &[Token],
    shipping: ShippingOf<'_>,
    lookup: &mut Lookup<'_>,
) -> Result<(Vec<Token>, usize), Unresolved> {
    let (mut result, mut size) = (Vec::with_capacity(tokens.len()), 0);
    append(tokens, shipping, lookup, &mut result, &mut size)?;
    if size > Limit::FunctionNesting.max() {
        Limit::FunctionNesting.check(depth(&result)).map_err(Unresolved::Over)?;
    }
    Ok((result, size))
}

fn depth(tokens: &[Token]) -> usize {
    tokens.iter().filter_map(Token::call).map(|call| 1 + depth(&call.arguments)).max().unwrap_or(0)
}

fn append(
    tokens: &[Token],
    shipping: ShippingOf<'_>,
    lookup: &mut Lookup<'_>,
    result: &mut Vec<Token>,
    size: &mut usize,
) -> Result<(), Unresolved> {
    for token in tokens {
        match &token.kind {
            Kind::Variable(reference) => match (lookup(&reference.name, result), &reference.fallback) {
                (Ok(added), _) => *size += added,
                (Err(Unresolved::Undefined(_) | Unresolved::Invalid), Some(fallback)) => {
                    append(fallback, shipping, lookup, result, size)?
                }
                (Err(cause), _) => return Err(cause),
            },
            Kind::Call(call) if call.has_variable => {
                let mut arguments = Vec::with_capacity(call.arguments.len() + 4);
                append(&call.arguments, shipping, lookup, &mut arguments, size)?;
                let call = Call { name: call.name.clone(), arguments, has_variable: false, shipping: shipping(token) };
                result.push(Token { kind: Kind::Call(Arc::new(call)), span: token.span });
                *size += 1;
            }
            _ => {
                crate::syntax::walk(std::slice::from_ref(token), &mut |_| *size += 1);
                result.push(token.clone());
            }
        }
        Limit::VariableExpansion.check(*size).map_err(Unresolved::Over)?;
    }
    Ok(())
}
