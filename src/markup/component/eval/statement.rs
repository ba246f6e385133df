//! Runs statements. A declaration only makes a lazy value, but the test of an `if` or a `switch` is decided at once.

use super::code::Code;
use super::evaluator::Evaluator;
use super::frame::Work;
use super::value::{FrameId, TypeRef, Value, unknown};
use crate::markup::component::ir::{Case, Expr, ExprKind, Pattern, Stmt};

/// How a statement ends.
pub(super) enum Completion<'a> {
    /// The next statement runs.
    Normal,
    Break,
    Return(Value<'a>),
}

impl<'a> Evaluator<'a> {
    /// Runs statements in a frame, until one of them leaves the block.
    pub(super) fn run(&mut self, statements: &'a [Stmt], frame: FrameId) -> Completion<'a> {
        for statement in statements {
            match self.deeper(|this| this.execute(statement, frame)).unwrap_or(Completion::Break) {
                Completion::Normal => {}
                abrupt => return abrupt,
            }
        }
        Completion::Normal
    }

    fn run_block(&mut self, statements: &'a [Stmt], frame: FrameId) -> Completion<'a> {
        let inner = self.child_frame(frame);
        self.run(statements, inner)
    }

    pub(super) fn execute(&mut self, statement: &'a Stmt, frame: FrameId) -> Completion<'a> {
        if self.defer_statement(statement, frame) {
            return Completion::Normal;
        }
        match statement {
            Stmt::Const(pattern, value) => {
                let lazy = self.lazy(value, frame);
                self.bind(pattern, lazy, self.site(frame, value.at));
                Completion::Normal
            }
            Stmt::Let(name, first) => {
                let is_reassigned = self.lowered(self.frames[frame].file).reassigned.contains(name);
                let value = if is_reassigned { self.changing_variable(first, frame) } else { self.lazy(first, frame) };
                self.define(frame, name, value);
                Completion::Normal
            }
            Stmt::Effect(effect) => {
                self.run_effect(effect, frame);
                Completion::Normal
            }
            Stmt::Return(result) => Completion::Return(self.eval_keeping_ref(result, frame)),
            Stmt::If { test, then, otherwise } => {
                let taken = if self.test(test, frame) { then } else { otherwise };
                self.run_block(taken, frame)
            }
            Stmt::Switch(subject, cases) => self.run_switch(subject, cases, frame),
            Stmt::Block(statements) => self.run_block(statements, frame),
            Stmt::Loop { item, items, body } => self.run_loop(item, items, body, frame),
            Stmt::Break => Completion::Break,
        }
    }

    fn run_effect(&mut self, effect: &'a Expr, frame: FrameId) {
        // Evaluating an assignment as an expression would force the assigned value.
        if let ExprKind::Assign(target, value) = &effect.kind {
            self.assign(target, value, frame);
        } else {
            self.eval_keeping_ref(effect, frame);
        }
        // A thunk may be reset, and its key tells only how it starts out. So a variable whose object or list may have
        // been changed holds that directly from here on.
        for name in self.keys.mentions_of(Code::Expression(effect)).iter() {
            if let Some(Value::Lazy(thunk)) = self.find_local(name, frame)
                && let Some(changed @ (Value::Object(_) | Value::List(_))) = self.thunks[thunk].result
            {
                self.reassign(frame, name, changed);
            }
        }
    }

    /// The symbol for a variable or a field that changes at run time. It may have any value of its type.
    pub(super) fn changing_variable(&mut self, first: &'a Expr, frame: FrameId) -> Value<'a> {
        let location = self.site(frame, first.at.collapsed()).location;
        let value = unknown(location);
        match &first.kind {
            ExprKind::Typed(_, written) => self.with_type(value, TypeRef { written, file: location.file }),
            // The first value is the one that is sure to be shown.
            ExprKind::Text(text) if !text.is_empty() => {
                let default = self.lazy(first, frame);
                self.defer(Work::Default { given: value, default })
            }
            _ => value,
        }
    }

    fn run_switch(&mut self, subject: &'a Expr, cases: &'a [Case], frame: FrameId) -> Completion<'a> {
        let subject = self.eval(subject, frame);
        let matching = cases.iter().position(|case| {
            let Some(test) = &case.test else { return false };
            let value = self.eval(test, frame);
            self.are_equal(subject, value)
        });
        let Some(first) = matching.or_else(|| cases.iter().position(|case| case.test.is_none())) else {
            return Completion::Normal;
        };
        let inner = self.child_frame(frame);
        for case in &cases[first..] {
            match self.run(&case.body, inner) {
                Completion::Normal => {}
                Completion::Break => break,
                Completion::Return(result) => return Completion::Return(result),
            }
        }
        Completion::Normal
    }

    /// A `break` ends only its own iteration, as `continue` does, so that the later items are still seen.
    fn run_loop(&mut self, item: &'a Pattern, items: &'a Expr, body: &'a [Stmt], frame: FrameId) -> Completion<'a> {
        let collection = self.eval(items, frame);
        for iteration in self.iterations(collection).values {
            let inner = self.child_frame(frame);
            self.bind(item, iteration.item, self.site(inner, items.at));
            if let Completion::Return(result) = self.run(body, inner) {
                return Completion::Return(result);
            }
        }
        Completion::Normal
    }
}
