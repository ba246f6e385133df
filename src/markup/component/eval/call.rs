//! Calls of functions.

use super::evaluator::Evaluator;
use super::frame::{Activation, CallPath};
use super::identity::Location;
use super::statement::Completion;
use super::value::{Closure, CodeSite, FrameId, ObjectId, Piece, SymbolRole, Value, argument};
use crate::markup::component::ir::{Expr, ExprKind, Function};
use crate::markup::known::functions::TRANSLATION_FUNCTIONS;
use crate::markup::known::functions::{self, Does};
use crate::markup::known::rows::Origin;

/// How often a function or a component may be inside itself. Deeper levels would show nothing new.
const MOST_RECURSIONS: usize = 2;

impl<'a> Evaluator<'a> {
    /// Evaluates a call as it is written.
    pub(super) fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr], site: CodeSite) -> Value<'a> {
        if is_translation(callee, arguments) {
            return self.translation(arguments, site);
        }
        let list = self.array(arguments, site);
        let arguments = self.lists[list].items.clone();
        if let ExprKind::Member(owner, key) = &callee.kind
            && let Some(name) = key.as_text()
        {
            let owner = self.eval(owner, site.frame);
            if let Some(result) = self.built_in_method(owner, name, &arguments, site) {
                return result;
            }
            let method = self.member(owner, name, site);
            return self.apply(method, &arguments, site);
        }
        let function = self.eval_keeping_ref(callee, site.frame);
        if matches!(function, Value::Function(_))
            && let Some(name) = callee.last_name()
            && functions::function(Origin::Project, name) == Some(Does::JoinClasses)
        {
            return self.join_classes(&arguments, site);
        }
        self.apply(function, &arguments, site)
    }

    /// An unknown message. Any markup among its values is shown in it, as with `t("terms", { link: <a /> })`.
    fn translation(&mut self, arguments: &'a [Expr], site: CodeSite) -> Value<'a> {
        let message = self.unknown_at(site);
        let message = Piece::hole(self.identity(message), site.location);
        let mut parts = vec![self.text(vec![message])];
        for markup in arguments.iter().flat_map(markup_in) {
            let value = self.lazy(markup, site.frame);
            // A function gets the words between a pair of tags in the message.
            let is_function = matches!(value, Value::Function(_));
            parts.push(if is_function { self.defer_call(value, vec![Value::Words], site) } else { value });
        }
        if parts.len() == 1 { parts[0] } else { self.list(parts, site.location) }
    }

    /// Calls any value.
    pub(super) fn apply(&mut self, callee: Value<'a>, arguments: &[Value<'a>], site: CodeSite) -> Value<'a> {
        // Angular's and Solid's signals are read by calling them.
        if let Value::Ref(inner) = self.force_keeping_ref(callee)
            && arguments.is_empty()
        {
            return Value::Lazy(inner);
        }
        match self.force(callee) {
            Value::Function(function) => {
                let path = CallPath::of_call(self.call_path(site.frame), site.location);
                // Where a recursion is cut off, an empty list shows nothing and can still be spread or mapped.
                self.invoke(function, arguments, site, path).unwrap_or_else(|| self.list(Vec::new(), site.location))
            }
            Value::Package(package) => self.call_package(package, arguments, site),
            Value::Recipe(recipe) => self.call_recipe(recipe, arguments, site),
            Value::Styled(styled) => self.with_rules(styled, arguments, site),
            // Slots and snippets are called to be shown.
            content @ (Value::Nothing | Value::List(_) | Value::Node(_)) => content,
            slot @ Value::Unknown(symbol) if symbol.role == SymbolRole::Slot => slot,
            other => {
                let callee = self.identity(other);
                self.unknown_result(callee, arguments)
            }
        }
    }

    /// The calls that led to the code of a frame. `None` at the top of a module.
    pub(super) fn call_path(&self, frame: FrameId) -> Option<CallPath> {
        self.frames[frame].activation.map(|activation| self.activations[activation].path)
    }

    /// Runs a function of the project. `None` if it is too deep inside itself.
    pub(super) fn invoke(
        &mut self,
        function: Closure<'a, Function>,
        arguments: &[Value<'a>],
        site: CodeSite,
        path: CallPath,
    ) -> Option<Value<'a>> {
        let code = function.code;
        let location = self.site(function.frame, code.at).location;
        let frame = self.activate(location, function.frame, site, path)?;
        if self.lowered(location.file).scoped_functions.contains(&code.at.start) {
            self.frames[frame].style_scope = Some(location.style_scope());
        }
        let inside = CodeSite { frame, location };
        for (index, param) in code.params.iter().enumerate() {
            self.bind(param, argument(arguments, index), inside);
        }
        if let Some(rest) = &code.rest {
            let others = self.list(arguments.iter().skip(code.params.len()).copied().collect(), site.location);
            self.bind(rest, others, inside);
        }
        self.mark_reached(location.file, code.at.start);
        let result = self.result_of_call(function, arguments, path, |this| match this.run(&code.body, frame) {
            Completion::Return(result) => result,
            Completion::Normal | Completion::Break => Value::Nothing,
        });
        if self.frames[function.frame].parent.is_some() {
            let is_plain = matches!(result, Value::Nothing | Value::Bool(_) | Value::Number(_) | Value::Unknown(_));
            *self.called.entry(location).or_default() |= !is_plain;
        }
        Some(result)
    }

    /// A frame inside `enclosing` for a call from `site`, unless the callee is too deep inside itself.
    pub(super) fn activate(
        &mut self,
        callee: Location,
        enclosing: FrameId,
        site: CodeSite,
        path: CallPath,
    ) -> Option<FrameId> {
        let caller = self.frames[site.frame].activation;
        let callers = std::iter::successors(caller, |&inner| self.activations[inner].caller);
        if callers.filter(|&outer| self.activations[outer].callee == callee).count() >= MOST_RECURSIONS {
            return None;
        }
        let frame = self.child_frame(enclosing);
        self.frames[frame].activation = Some(self.activations.push(Activation { callee, caller, path }));
        Some(frame)
    }

    /// `method.bind(this)`. What is no function stays as it is.
    pub(super) fn bind_this(&mut self, method: Value<'a>, this: ObjectId) -> Value<'a> {
        let Value::Function(function) = self.force(method) else { return method };
        let frame = self.child_frame(function.frame);
        self.define(frame, "this", Value::Object(this));
        Value::Function(Closure { code: function.code, frame })
    }
}

/// Whether a call only looks up a message. How it does that is often a long way, with conditions of its own.
fn is_translation(callee: &Expr, arguments: &[Expr]) -> bool {
    let has_key = arguments
        .first()
        .is_some_and(|key| !matches!(key.kind, ExprKind::Tagged(..) | ExprKind::Element(_) | ExprKind::Function(_)));
    has_key && callee.last_name().is_some_and(|name| TRANSLATION_FUNCTIONS.contains(&name))
}

/// The tags and the functions in an argument, or in its properties.
fn markup_in(argument: &Expr) -> Vec<&Expr> {
    match &argument.kind {
        ExprKind::Element(_) | ExprKind::Function(_) => vec![argument],
        ExprKind::Object(properties) => properties.iter().flat_map(|property| markup_in(&property.value)).collect(),
        _ => Vec::new(),
    }
}
