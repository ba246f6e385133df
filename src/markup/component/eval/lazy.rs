//! Lazy values: making thunks, forcing them, and binding patterns without evaluating anything.

use std::mem::{replace, take};
use std::rc::Rc;

use smol_str::SmolStr;

use super::evaluator::{Evaluator, Undo};
use super::frame::{Grounds, Thunk, Work};
use super::value::{Closure, CodeSite, FrameId, SymbolRole, ThunkId, TypeRef, Value, unknown};
use crate::markup::component::ir::{Expr, ExprKind, Pattern};

impl<'a> Evaluator<'a> {
    pub(super) fn new_thunk(&mut self, work: Work<'a>) -> ThunkId {
        self.thunks.push(Thunk {
            work,
            result: None,
            key: None,
            grounds: None,
            is_relevant: None,
            is_being_searched: false,
        })
    }

    /// The lazy result of some work.
    pub(super) fn defer(&mut self, work: Work<'a>) -> Value<'a> {
        Value::Lazy(self.new_thunk(work))
    }

    /// The lazy value of an expression.
    pub(super) fn lazy(&mut self, expr: &'a Expr, frame: FrameId) -> Value<'a> {
        match &expr.kind {
            // These cost less than a thunk does.
            ExprKind::Words => Value::Words,
            ExprKind::Function(function) => Value::Function(Closure { code: function, frame }),
            _ => self.defer(Work::Evaluate(expr, frame)),
        }
    }

    /// The lazy result of a call.
    pub(super) fn defer_call(&mut self, callee: Value<'a>, arguments: Vec<Value<'a>>, site: CodeSite) -> Value<'a> {
        let arguments = self.new_list(arguments, site.location);
        self.defer(Work::Call { callee, arguments, site })
    }

    /// Evaluates a value until it is neither lazy nor a ref. Its parts may still be lazy.
    pub(super) fn force(&mut self, value: Value<'a>) -> Value<'a> {
        match self.force_keeping_ref(value) {
            Value::Ref(inner) => self.deeper(|this| this.force(Value::Lazy(inner))).unwrap_or(Value::Nothing),
            plain => plain,
        }
    }

    /// Evaluates a lazy value. If that gives a ref, the ref stays closed, so that `.value` can still open it.
    pub(super) fn force_keeping_ref(&mut self, value: Value<'a>) -> Value<'a> {
        let Value::Lazy(thunk) = value else { return value };
        let result = self.thunks[thunk].result.unwrap_or_else(|| self.run_thunk(thunk));
        if let Some(grounds) = self.thunks[thunk].grounds.clone() {
            self.rest_on(&grounds);
        }
        result
    }

    /// Notes that a result is used, which has these grounds.
    pub(super) fn rest_on(&mut self, grounds: &Grounds) {
        self.knowledge.read_again(&grounds.subjects);
        for branch in &grounds.trail {
            self.note_branch(branch.clone());
        }
    }

    /// Whether a value is a string that takes no work to tell, and is the same on every branch.
    pub(super) fn is_plain_string(&self, value: Value<'a>) -> bool {
        let Value::Lazy(thunk) = value else { return matches!(value, Value::Text(_)) };
        match self.thunks[thunk].work {
            Work::Prop { value, .. } => self.is_plain_string(value),
            Work::Evaluate(expr, _) => matches!(expr.kind, ExprKind::Text(_)),
            _ => false,
        }
    }

    fn run_thunk(&mut self, thunk: ThunkId) -> Value<'a> {
        self.garbage.note_forced(thunk);
        // A value that needs itself finds this, and so is unknown.
        self.thunks[thunk].result = Some(Value::Unknown(self.circular_value));
        let outer_trail = take(&mut self.trail);
        let read_count = self.knowledge.read_count();
        let result = self.deeper(|this| this.perform_or_sum_up(thunk)).unwrap_or(Value::Nothing);
        let trail = replace(&mut self.trail, outer_trail);
        self.thunks[thunk].result = Some(result);
        if self.knowledge.read_count() > read_count {
            let subjects = self.knowledge.reads_since(read_count);
            self.thunks[thunk].grounds = Some(Rc::new(Grounds { trail, subjects }));
            self.undo_log.push(Undo::Thunk(thunk));
        }
        result
    }

    pub(super) fn perform(&mut self, work: Work<'a>) -> Value<'a> {
        let result = match work {
            Work::Evaluate(expr, frame) => self.eval_keeping_ref(expr, frame),
            Work::Member { owner, key, site } => self.member(owner, key, site),
            Work::Rest { owner, named } => self.rest_of(owner, named),
            Work::Default { given, default } => self.given_or_default(given, default),
            Work::Typed(value, declared) => self.with_type(value, declared),
            Work::Call { callee, arguments, site } => {
                let arguments = self.lists[arguments].items.clone();
                self.apply(callee, &arguments, site)
            }
            Work::Run { statement, frame, name } => self.run_deferred(statement, frame, name),
            Work::Copy(value) => {
                let value = self.force_keeping_ref(value);
                self.unshared(value)
            }
            Work::Prop { value, of, index } => {
                self.uses[of].add(index);
                value
            }
        };
        self.force_keeping_ref(result)
    }

    fn given_or_default(&mut self, given: Value<'a>, default: Value<'a>) -> Value<'a> {
        let forced = self.force(given);
        let is_missing = match forced {
            Value::Nothing => !self.is_null(given),
            // Nothing shows that another value ever comes with what the component adds.
            Value::Unknown(symbol) if symbol.role == SymbolRole::UnpassedProp && self.is_only_forwarded(default) => {
                true
            }
            Value::Unknown(symbol) => self.holds((symbol.id, "is missing")),
            _ => false,
        };
        if is_missing { default } else { forced }
    }

    /// Whether a default is that of a prop which its component only passes on.
    fn is_only_forwarded(&self, default: Value<'a>) -> bool {
        let Value::Lazy(thunk) = default else { return false };
        let Work::Evaluate(expr, frame) = self.thunks[thunk].work else { return false };
        expr.as_text().is_some() && self.lowered(self.frames[frame].file).forwarded_defaults.contains(&expr.at.start)
    }

    /// Whether a value that has been forced to `Nothing` is written as `null`. Unlike `undefined`, that takes no default.
    pub(super) fn is_null(&mut self, value: Value<'a>) -> bool {
        let Value::Lazy(thunk) = value else { return false };
        let source = match self.thunks[thunk].work {
            Work::Evaluate(Expr { kind: ExprKind::Name(name), .. }, frame) => self.find_local(name, frame),
            Work::Evaluate(expr, frame) => return expr.at.of(self.source(self.frames[frame].file).text()) == "null",
            Work::Prop { value, .. } | Work::Typed(value, _) => Some(value),
            Work::Member { owner, key, .. } => match self.force(owner) {
                Value::Object(object) => self.field(object, key).map(|field| field.value),
                _ => None,
            },
            _ => None,
        };
        source.is_some_and(|source| self.deeper(|this| this.is_null(source)) == Some(true))
    }

    /// The `rest` of `{ a, b, ...rest } = owner`.
    fn rest_of(&mut self, owner: Value<'a>, named: &[(SmolStr, Pattern)]) -> Value<'a> {
        let Value::Object(object) = self.force(owner) else { return unknown((self.identity(owner), "rest")) };
        let is_named = |key: &str| named.iter().any(|(name, _)| name == key);
        let rest = self.copy_without(object, is_named);
        // Unknown props are taken to have children, but the pattern has taken those out.
        if self.objects[rest].has_unknown_props() && is_named("children") {
            self.set(rest, "children", Value::Nothing);
        }
        Value::Object(rest)
    }

    /// Defines the variables of a pattern in the frame of `site`, each with a lazy part of a value.
    pub(super) fn bind(&mut self, pattern: &'a Pattern, value: Value<'a>, site: CodeSite) {
        match pattern {
            Pattern::Name(name) => self.define(site.frame, name, value),
            Pattern::Fields(fields, rest) => {
                for (key, inner) in fields {
                    let part = self.defer(Work::Member { owner: value, key, site });
                    self.bind(inner, part, site);
                }
                if let Some(rest) = rest {
                    let others = self.defer(Work::Rest { owner: value, named: fields });
                    self.bind(rest, others, site);
                }
            }
            Pattern::Default(inner, default) => {
                let default = self.lazy(default, site.frame);
                let either = self.defer(Work::Default { given: value, default });
                self.bind(inner, either, site);
            }
            Pattern::Typed(inner, written) => {
                let typed = self.defer(Work::Typed(value, TypeRef { written, file: site.location.file }));
                self.bind(inner, typed, site);
            }
        }
    }
}
