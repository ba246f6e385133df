//! The operators between two operands, in the spellings of all dialects.

use super::code::Code;
use crate::markup::known::helpers::Helper;
use crate::markup::template::expression::{Argument, CallKind, Expression};

/// How tightly an operator binds, from the loosest on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    /// Looser than any operator.
    Lowest,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

impl Precedence {
    /// `None` if the text is no operator. `not` is the start of `not in`.
    pub(super) fn of(operator: &str) -> Option<Self> {
        Some(match operator {
            "or" | "||" | "??" => Self::Or,
            "and" | "&&" => Self::And,
            "==" | "===" | "!=" | "!==" | "<>" | "<" | ">" | "<=" | ">=" => Self::Comparison,
            "in" | "is" | "not" | "contains" => Self::Comparison,
            "~" | "+" | "-" | ".." | "." => Self::Sum,
            "*" | "/" | "%" => Self::Product,
            _ => return None,
        })
    }
}

/// Spells each operation one way, so that `a >= b` is known to be the opposite of `a < b`.
pub(super) fn operation(operator: &str, left: Expression, right: Expression) -> Expression {
    match operator {
        "or" | "||" => Expression::builtin(Helper::Or, [left, right]),
        "??" => Expression::builtin(Helper::IfMissing, [left, right]),
        "and" | "&&" => Expression::builtin(Helper::And, [left, right]),
        "==" | "===" => Expression::builtin(Helper::Equal, [left, right]),
        "!=" | "!==" | "<>" => Expression::builtin(Helper::Equal, [left, right]).negated(),
        ">" => Expression::builtin(Helper::Greater, [left, right]),
        "<" => Expression::builtin(Helper::Greater, [right, left]),
        "<=" => Expression::builtin(Helper::Greater, [left, right]).negated(),
        ">=" => Expression::builtin(Helper::Greater, [right, left]).negated(),
        "in" => Expression::builtin(Helper::In, [left, right]),
        "contains" => Expression::builtin(Helper::In, [right, left]),
        "~" | "." => concatenation(left, right),
        "+" => Expression::builtin(Helper::Add, [left, right]),
        _ => Expression::opaque(operator, [left, right]),
    }
}

/// A long concatenation stays flat, so that it does not count as deep.
fn concatenation(left: Expression, right: Expression) -> Expression {
    match left {
        Expression::Call(mut call) if call.kind == CallKind::Builtin && call.helper == Some(Helper::Concat) => {
            call.arguments.push(Argument::positional(right));
            Expression::Call(call)
        }
        _ => Expression::builtin(Helper::Concat, [left, right]),
    }
}

/// Jinja's `subject is test`.
pub(super) fn test(code: Code<'_>, subject: Expression, test: Expression) -> Expression {
    match test {
        Expression::Variable(name) if name == "odd" => {
            code.function("even", vec![Argument::positional(subject)]).negated()
        }
        Expression::Variable(name) => code.function(&name, vec![Argument::positional(subject)]),
        Expression::Null | Expression::Bool(_) => Expression::builtin(Helper::Equal, [subject, test]),
        _ => Expression::opaque("is", [subject, test]),
    }
}
