//! Finds the variables that a statement may change, if that is all that it does.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::markup::component::ir::{Expr, ExprKind, Stmt};

/// A variable that a statement may change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Change<'a> {
    pub name: &'a str,
    /// Whether its object or list is changed, and not the variable itself.
    pub is_in_place: bool,
}

/// What each statement changes. `None` for one that has to run at once.
#[derive(Default)]
pub(super) struct Changes<'a>(FxHashMap<*const Stmt, Option<Rc<[Change<'a>]>>>);

impl<'a> Changes<'a> {
    pub(super) fn of(&mut self, statement: &'a Stmt) -> Option<Rc<[Change<'a>]>> {
        let find = || {
            let mut found = Vec::new();
            add_statement(statement, Exits::default(), &mut found)?;
            Some(found.into())
        };
        self.0.entry(statement).or_insert_with(find).clone()
    }
}

/// The ways to leave a block that end inside the statement which is put off.
#[derive(Clone, Copy, Default)]
struct Exits {
    by_break: bool,
    by_return: bool,
}

/// `None` if the statement may do more than change variables.
fn add_statement<'a>(statement: &'a Stmt, exits: Exits, found: &mut Vec<Change<'a>>) -> Option<()> {
    let breakable = Exits { by_break: true, ..exits };
    let mut add_all =
        |body: &'a [Stmt], exits: Exits| body.iter().try_for_each(|inner| add_statement(inner, exits, found));
    match statement {
        Stmt::Const(..) | Stmt::Let(..) => Some(()),
        Stmt::Break if exits.by_break => Some(()),
        // This is how `item => list.push(item)` is lowered.
        Stmt::Return(result) if exits.by_return => add_effect(result, found),
        Stmt::Break | Stmt::Return(_) => None,
        Stmt::Effect(effect) => add_effect(effect, found),
        Stmt::If { then, otherwise, .. } => add_all(then, exits).and_then(|()| add_all(otherwise, exits)),
        Stmt::Block(body) => add_all(body, exits),
        Stmt::Switch(_, cases) => cases.iter().try_for_each(|case| add_all(&case.body, breakable)),
        Stmt::Loop { body, .. } => add_all(body, breakable),
    }
}

fn add_effect<'a>(effect: &'a Expr, found: &mut Vec<Change<'a>>) -> Option<()> {
    let (target, is_in_place) = match &effect.kind {
        ExprKind::Binary(_, _, right) => return add_effect(right, found),
        ExprKind::Conditional(arms) => return arms.iter().try_for_each(|arm| add_effect(&arm.result, found)),
        ExprKind::Assign(target, value) => {
            add_effect(value, found)?;
            match &target.kind {
                ExprKind::Member(owner, _) => (&**owner, true),
                _ => (&**target, false),
            }
        }
        ExprKind::Call(callee, arguments) => match (callee.last_name(), &callee.kind) {
            (Some("push" | "unshift"), ExprKind::Member(list, _)) => (&**list, true),
            (Some("assign"), _) => (arguments.first()?, true),
            (Some("forEach"), _) => {
                let ExprKind::Function(callback) = &arguments.last()?.kind else { return None };
                let exits = Exits { by_break: false, by_return: true };
                return callback.body.iter().try_for_each(|inner| add_statement(inner, exits, found));
            }
            _ => return Some(()),
        },
        _ => return Some(()),
    };
    let ExprKind::Name(name) = &target.untyped().kind else { return None };
    let change = Change { name, is_in_place };
    if name == "this" {
        return None;
    }
    if !found.contains(&change) {
        found.push(change);
    }
    Some(())
}
