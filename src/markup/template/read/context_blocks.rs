//! The blocks that Go and Handlebars have in common.

use smol_str::SmolStr;

use super::builder::Builder;
use crate::markup::template::expression::{Argument, CONTEXT, Expression};
use crate::markup::template::statement::StatementKind;

/// The label of a block that an `else` opens, as in `{{ else with .B }}`. It has no end of its own.
pub(super) const CHAINED: &str = "else";

/// Closes the block that an end tag is for, and the blocks that are chained to it.
pub(super) fn close_chain(builder: &mut Builder<'_>) {
    builder.close_while(CHAINED);
    builder.close_innermost();
}

/// Opens a block that runs if `value` is true, with that as its context and as the value of each of `names`.
pub(super) fn open_with(builder: &mut Builder<'_>, label: &str, value: Expression, mut names: Vec<SmolStr>) {
    names.push(CONTEXT.into());
    let variables = names.iter().map(|name| Argument::named(name, value.clone())).collect();
    builder.open_when(label, StatementKind::With(variables), value);
}
