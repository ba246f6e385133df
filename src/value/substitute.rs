//! Replaces `var()` by tokens. Source: CSS Custom Properties 1, "Using Cascading Variables".

use std::sync::Arc;

use crate::source::Limit;
use crate::syntax::{Call, Kind, Name, Shipping, Token, walk};

/// Why a value with `var()` in it gives no tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unresolved {
    /// No rule that we have defines this variable. A fallback applies.
    Undefined(Name),
    /// The variable is `initial` or lies on a cycle, or the result does not fit its property. A fallback applies.
    Invalid,
    /// The variable has a value that we cannot know, so the fallback does not apply.
    Unknowable,
    /// Substituting would go over a limit.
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
    let mut result = Vec::with_capacity(tokens.len());
    let mut size = 0;
    append(tokens, shipping, lookup, &mut result, &mut size)?;
    // Fewer tokens than that cannot be nested too deeply.
    if size > Limit::FunctionNesting.max() {
        Limit::FunctionNesting.check(depth(&result)).map_err(Unresolved::Over)?;
    }
    Ok((result, size))
}

fn depth(tokens: &[Token]) -> usize {
    tokens.iter().filter_map(Token::call).map(|call| 1 + depth(&call.arguments)).max().unwrap_or(0)
}

/// Appends the substituted tokens to `result`, and adds their count at all depths to `size`.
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
                walk(std::slice::from_ref(token), &mut |_| *size += 1);
                result.push(token.clone());
            }
        }
        Limit::VariableExpansion.check(*size).map_err(Unresolved::Over)?;
    }
    Ok(())
}
