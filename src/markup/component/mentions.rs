//! The variables that a piece of lowered code mentions.
//!
//! Those that it declares itself are listed too. That only makes the code seem to depend on more than it does.

use smol_str::SmolStr;

use super::ir::{Expr, ExprKind, PROPS};
use super::names::{camel_case, pascal_case};
use super::visit::{Visitor, walk_expression};

/// A list of names in the making.
#[derive(Default)]
pub(super) struct Mentions(Vec<SmolStr>);

impl Mentions {
    /// Each name once.
    pub(super) fn finish(mut self) -> Vec<SmolStr> {
        self.0.sort_unstable();
        self.0.dedup();
        self.0
    }
}

impl Visitor for Mentions {
    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name(name) => self.0.push(name.clone()),
            ExprKind::VueComponent(tag) => self.0.extend([pascal_case(tag).into(), camel_case(tag).into()]),
            ExprKind::Prop(..) | ExprKind::Slot { .. } => self.0.push(PROPS.into()),
            _ => {}
        }
        walk_expression(self, expr);
    }
}
