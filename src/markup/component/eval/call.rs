//! Calls and statements.

use super::Evaluator;
use super::value::{Role, Site, Value, mix, unknown};
use crate::markup::component::ir::{At, Expr, Function, Kind, Stmt};
use crate::markup::component::names::is_among;

/// How often a function or a component may be inside itself. Deeper levels would show nothing new.
const MOST_RECURSIONS: usize = 2;
/// Whatever a project defines under these names joins classes, however it does so.
const CLASS_JOINERS: &str = "clsx classNames classnames";

/// A call of a function, or an instance of a component.
pub(super) struct Activation {
    callee: u64,
    caller: Option<usize>,
    /// Tells two calls of a hook in one component apart.
    pub path: u64,
}

pub(super) enum Exit<'a> {
    Onwards,
    Break,
    Return(Value<'a>),
}

impl<'a> Evaluator<'a> {
    pub(super) fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr], site: Site) -> Value<'a> {
        let list = self.array(arguments, site);
        let arguments = self.lists[list].items.clone();
        if let Kind::Member(owner, key) = &callee.kind
            && let Some(name) = key.as_text()
        {
            let owner = self.eval(owner, site.frame);
            if let Some(result) = self.method(owner, name, &arguments, site) {
                return result;
            }
            let function = self.member(owner, name, site);
            return self.apply(function, &arguments, site);
        }
        let function = self.shallow(callee, site.frame);
        if matches!(function, Value::Function(..))
            && callee.last_name().is_some_and(|name| is_among(name, CLASS_JOINERS))
        {
            return self.join_classes(&arguments, false, site);
        }
        self.apply(function, &arguments, site)
    }

    pub(super) fn apply(&mut self, callee: Value<'a>, arguments: &[Value<'a>], site: Site) -> Value<'a> {
        if let (Value::Ref(inner), []) = (self.peek(callee), arguments) {
            return Value::Lazy(inner);
        }
        match self.force(callee) {
            Value::Function(function, home) => {
                let path = self.frames[site.frame].activation.map(|caller| self.activations[caller].path);
                let result = self.invoke(function, home, arguments, site, mix((path, site.spot)));
                result.unwrap_or_else(|| self.list(Vec::new(), site.spot))
            }
            Value::Package(package) => self.call_package(package, arguments, site),
            Value::Recipe(recipe) => self.follow_recipe(recipe, arguments, site),
            Value::Styled(styled) => self.add_rules(styled, arguments, site),
            // Slots and snippets are called to be shown.
            content @ (Value::Nothing | Value::List(_) | Value::Node(_)) => content,
            Value::Unknown(symbol) if symbol.role == Role::Slot => Value::Unknown(symbol),
            other => {
                let callee = self.identity(other);
                self.result_of(callee, arguments)
            }
        }
    }

    /// A frame for a call from `site`, unless the callee is too deep inside itself.
    pub(super) fn activate(&mut self, callee: u64, home: usize, site: Site, path: u64) -> Option<usize> {
        let caller = self.frames[site.frame].activation;
        let callers = std::iter::successors(caller, |&index| self.activations[index].caller);
        if callers.filter(|&index| self.activations[index].callee == callee).count() >= MOST_RECURSIONS {
            return None;
        }
        let frame = self.child_frame(home);
        self.frames[frame].activation = Some(self.activations.len());
        self.activations.push(Activation { callee, caller, path });
        Some(frame)
    }

    pub(super) fn invoke(
        &mut self,
        function: &'a Function,
        home: usize,
        arguments: &[Value<'a>],
        site: Site,
        path: u64,
    ) -> Option<Value<'a>> {
        let spot = self.site(home, function.at).spot;
        let frame = self.activate(mix(spot), home, site, path)?;
        let inside = Site { frame, spot };
        for (index, param) in function.params.iter().enumerate() {
            self.bind(param, arguments.get(index).copied().unwrap_or(Value::Nothing), inside);
        }
        if let Some(rest) = &function.rest {
            let others = self.list(arguments.iter().skip(function.params.len()).copied().collect(), site.spot);
            self.bind(rest, others, inside);
        }
        self.reach(spot.file, function.at.start);
        Some(if let Exit::Return(result) = self.run(&function.body, frame) { result } else { Value::Nothing })
    }

    /// A method whose `this` is an object.
    pub(super) fn bound(&mut self, method: Value<'a>, this: usize) -> Value<'a> {
        let Value::Function(function, home) = self.force(method) else { return method };
        let frame = self.child_frame(home);
        self.define(frame, "this", Value::Object(this));
        Value::Function(function, frame)
    }

    pub(super) fn run(&mut self, statements: &'a [Stmt], frame: usize) -> Exit<'a> {
        for statement in statements {
            match self.deeper(|this| this.execute(statement, frame)).unwrap_or(Exit::Break) {
                Exit::Onwards => {}
                exit => return exit,
            }
        }
        Exit::Onwards
    }

    fn run_block(&mut self, statements: &'a [Stmt], frame: usize) -> Exit<'a> {
        let inner = self.child_frame(frame);
        self.run(statements, inner)
    }

    pub(super) fn execute(&mut self, statement: &'a Stmt, frame: usize) -> Exit<'a> {
        match statement {
            Stmt::Const(pattern, value) => {
                let lazy = self.lazy(value, frame);
                self.bind(pattern, lazy, self.site(frame, value.at));
            }
            Stmt::Let(name, value) => {
                let changes = self.body(self.frames[frame].file).reassigned.contains(name);
                let value = self.variable(value, changes, frame);
                self.define(frame, name, value);
            }
            Stmt::Effect(effect) => {
                if let Kind::Assign(target, value) = &effect.kind {
                    self.assign(target, value, frame);
                } else {
                    self.shallow(effect, frame);
                }
            }
            Stmt::Return(result) => return Exit::Return(self.shallow(result, frame)),
            Stmt::If(test, then, otherwise) => {
                let taken = if self.test(test, frame) { then } else { otherwise };
                return self.run_block(taken, frame);
            }
            Stmt::Switch(subject, cases) => return self.switch(subject, cases, frame),
            Stmt::Block(statements) => return self.run_block(statements, frame),
            Stmt::Loop(pattern, items, body) => {
                let collection = self.eval(items, frame);
                for [item, _] in self.rounds(collection).0 {
                    let inner = self.child_frame(frame);
                    self.bind(pattern, item, self.site(inner, items.at));
                    if let Exit::Return(result) = self.run(body, inner) {
                        return Exit::Return(result);
                    }
                }
            }
            Stmt::Break => return Exit::Break,
        }
        Exit::Onwards
    }

    /// A variable or a field with its first value, which tells only its type if it `changes`.
    pub(super) fn variable(&mut self, first: &'a Expr, changes: bool, frame: usize) -> Value<'a> {
        if !changes {
            return self.lazy(first, frame);
        }
        let site = self.site(frame, At { start: first.at.start, end: first.at.start });
        let state = unknown(site.spot);
        if let Kind::Typed(_, shape) = &first.kind { self.typed(state, (&**shape, site.spot.file)) } else { state }
    }

    fn switch(&mut self, subject: &'a Expr, cases: &'a [(Option<Expr>, Vec<Stmt>)], frame: usize) -> Exit<'a> {
        let subject = self.eval(subject, frame);
        let matching = cases.iter().position(|(test, _)| {
            test.as_ref().is_some_and(|test| {
                let value = self.eval(test, frame);
                self.are_equal(subject, value)
            })
        });
        let first = matching.or_else(|| cases.iter().position(|(test, _)| test.is_none())).unwrap_or(cases.len());
        let inner = self.child_frame(frame);
        for (_, body) in &cases[first..] {
            match self.run(body, inner) {
                Exit::Onwards => {}
                Exit::Break => break,
                exit @ Exit::Return(_) => return exit,
            }
        }
        Exit::Onwards
    }
}
