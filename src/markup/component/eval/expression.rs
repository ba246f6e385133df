//! Evaluates expressions.

use super::condition::Options;
use super::evaluator::Evaluator;
use super::frame::Work;
use super::identity::Identity;
use super::value::{
    Closure, CodeSite, Field, FrameId, KeyOrigin, ListId, ObjectId, Piece, Symbol, TypeRef, VNode, Value, joined,
    unknown,
};
use crate::markup::component::ir::{Arm, Expr, ExprKind, Operator, PROPS, Property, Tag};
use crate::markup::component::names::{camel_case, is_capitalized, is_slot_key};

impl<'a> Evaluator<'a> {
    /// The forced value of an expression.
    pub(super) fn eval(&mut self, expr: &'a Expr, frame: FrameId) -> Value<'a> {
        let value = self.eval_keeping_ref(expr, frame);
        named_after(self.force(value), expr)
    }

    /// The value of an expression. It is not lazy, but it may be a ref.
    pub(super) fn eval_keeping_ref(&mut self, expr: &'a Expr, frame: FrameId) -> Value<'a> {
        let site = self.site(frame, expr.at);
        let value = self.deeper(|this| {
            let value = this.eval_by_kind(expr, site);
            this.force_keeping_ref(value)
        });
        named_after(value.unwrap_or(Value::Nothing), expr)
    }

    /// The result may be lazy.
    fn eval_by_kind(&mut self, expr: &'a Expr, site: CodeSite) -> Value<'a> {
        let frame = site.frame;
        match &expr.kind {
            ExprKind::Nothing => Value::Nothing,
            ExprKind::Bool(flag) => Value::Bool(*flag),
            ExprKind::Number(number) => Value::Number(*number),
            ExprKind::Text(text) => self.text(vec![Piece::new(text.clone(), site.location)]),
            ExprKind::Words => Value::Words,
            ExprKind::Template(parts) => self.template_literal(parts, site),
            ExprKind::Tagged(tag, parts) => self.tagged_literal(tag, parts, site),
            ExprKind::Name(name) => self.look_up(name, frame),
            ExprKind::VueComponent(tag) => self.vue_component(tag, site),
            ExprKind::Array(items) => Value::List(self.array(items, site)),
            ExprKind::Spread(inner) => self.eval_keeping_ref(inner, frame),
            ExprKind::Object(properties) => Value::Object(self.object(properties, site)),
            ExprKind::Member(owner, key) => self.member_expression(owner, key, site, Options::Exhaustive),
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, site),
            ExprKind::Function(function) => Value::Function(Closure { code: function, frame }),
            ExprKind::Class(class) => Value::Class(Closure { code: class, frame }),
            ExprKind::Not(operand) => Value::Bool(!self.test(operand, frame)),
            ExprKind::TypeOf(operand) => self.type_of(operand, site),
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, site),
            ExprKind::Conditional(arms) => self.conditional(arms, frame),
            ExprKind::Assign(target, value) => self.assign(target, value, frame),
            ExprKind::Import(request) => self.requested_module(site.location.file, *request),
            ExprKind::Element(tag) => self.node_for_tag(tag, site),
            ExprKind::Operation(operator, operands) => self.operation(operator, operands, frame),
            ExprKind::Unknown => self.unknown_at(site),
            ExprKind::Ref(inner) => Value::Ref(self.new_thunk(Work::Evaluate(inner, frame))),
            ExprKind::Typed(inner, written) => {
                let inner = self.lazy(inner, frame);
                self.with_type(inner, TypeRef { written, file: site.location.file })
            }
            ExprKind::Prop(name, default) => self.prop(name, default, site),
            ExprKind::Slot { key, slot_props, fallback } => self.slot(key, slot_props, fallback, site),
            ExprKind::Each { items, render } => {
                let items = self.eval(items, frame);
                let render = self.lazy(render, frame);
                self.map(items, render, site)
            }
            ExprKind::Let(declarations, content) => {
                let inner = self.child_frame(frame);
                self.run(declarations, inner);
                self.lazy(content, inner)
            }
        }
    }

    /// A symbol of its own for this place and the calls that led to it.
    pub(super) fn unknown_at(&self, site: CodeSite) -> Value<'a> {
        unknown((site.location, self.call_path(site.frame)))
    }

    fn conditional(&mut self, arms: &'a [Arm], frame: FrameId) -> Value<'a> {
        for arm in arms {
            if arm.test.as_ref().is_none_or(|test| self.test(test, frame)) {
                return self.eval_keeping_ref(&arm.result, frame);
            }
        }
        Value::Nothing
    }

    fn template_literal(&mut self, parts: &'a [Expr], site: CodeSite) -> Value<'a> {
        let mut pieces = Vec::new();
        for part in parts {
            let value = self.eval(part, site.frame);
            self.append_as_string(value, site.with_range(part.at), &mut pieces);
        }
        self.text(pieces)
    }

    /// Appends a value as a string. What is not known becomes a hole.
    pub(super) fn append_as_string(&mut self, value: Value<'a>, site: CodeSite, out: &mut Vec<Piece<'a>>) {
        match self.narrow(value) {
            Value::Text(text) => out.extend_from_slice(&self.texts[text]),
            Value::Nothing => {}
            Value::Bool(flag) => out.push(Piece::new(flag.to_string(), site.location)),
            Value::Number(number) => out.push(Piece::new(number.to_string(), site.location)),
            // Lit's `classMap` and Emotion's `css` stand for classes in a string.
            classes @ (Value::Object(_) | Value::Css(_)) => self.append_classes(classes, site, out),
            Value::List(list) if self.lists[list].is_children => {
                for item in self.lists[list].items.clone() {
                    self.deeper(|this| this.append_as_string(item, site, out));
                }
            }
            other => out.push(Piece::hole(self.identity(other), site.location)),
        }
    }

    /// A list of lazy items. Only a spread is evaluated, as it decides how many there are.
    pub(super) fn array(&mut self, items: &'a [Expr], site: CodeSite) -> ListId {
        let mut values = Vec::with_capacity(items.len());
        let mut is_open = false;
        for item in items {
            if matches!(item.kind, ExprKind::Spread(_)) {
                let collection = self.eval(item, site.frame);
                let spread = self.items(collection);
                values.extend(spread.values);
                is_open |= spread.is_open;
            } else {
                values.push(self.lazy(item, site.frame));
            }
        }
        let list = self.new_list(values, site.location);
        self.lists[list].is_open = is_open;
        list
    }

    /// An object with lazy values. Spreads and computed keys are evaluated.
    pub(super) fn object(&mut self, properties: &'a [Property], site: CodeSite) -> ObjectId {
        let object = self.new_object(site.location);
        for property in properties {
            let value = self.lazy(&property.value, site.frame);
            let Some(key) = &property.key else {
                self.spread(object, value, property.on_repeat);
                continue;
            };
            let key_site = site.with_range(key.at);
            let (key, key_origin) = if let ExprKind::Text(name) = &key.kind {
                (name.clone(), KeyOrigin::Written(key_site.location))
            } else {
                let computed = self.eval(key, site.frame);
                let mut pieces = Vec::new();
                self.append_as_string(computed, key_site, &mut pieces);
                (joined(&pieces), KeyOrigin::Computed(self.new_text(pieces)))
            };
            let location = site.location.with_range(property.value.at);
            self.put_field(object, Field { key, key_origin, value, location }, property.on_repeat);
        }
        object
    }

    fn node_for_tag(&mut self, tag: &'a Tag, site: CodeSite) -> Value<'a> {
        let props = self.object(&tag.attributes, site);
        if !tag.children.is_empty() {
            let children = self.array(&tag.children, site);
            // The text in a fragment belongs to the tag around the fragment.
            self.lists[children].is_children = !matches!(tag.name.kind, ExprKind::Nothing);
            self.set(props, "children", Value::List(children));
        }
        let node = VNode {
            tag: self.lazy(&tag.name, site.frame),
            props,
            site,
            scopes: self.frames[site.frame].style_scope.into_iter().collect(),
            is_unit: tag.is_unit,
            has_content: !tag.children.is_empty() || tag.attributes.iter().any(may_pass_markup),
            outlet: None,
        };
        self.add_node(node)
    }

    fn binary(&mut self, operator: Operator, left: &'a Expr, right: &'a Expr, site: CodeSite) -> Value<'a> {
        let frame = site.frame;
        let first = match (&left.kind, operator) {
            (ExprKind::Member(owner, key), Operator::Or | Operator::Coalesce) => {
                let found = self.member_expression(owner, key, site.with_range(left.at), Options::Open);
                named_after(self.force(found), left)
            }
            _ => self.eval(left, frame),
        };
        match operator {
            Operator::And if self.is_truthy(first) => self.eval_keeping_ref(right, frame),
            Operator::And => Value::Bool(false),
            Operator::Or if self.is_truthy(first) => first,
            Operator::Coalesce if !self.is_nullish(first) => first,
            Operator::Or | Operator::Coalesce => self.eval_keeping_ref(right, frame),
            Operator::Equal => {
                let second = self.eval(right, frame);
                Value::Bool(self.are_equal(first, second))
            }
            Operator::Less => {
                let second = self.eval(right, frame);
                Value::Bool(self.is_less(first, second))
            }
            Operator::Add => {
                let second = self.eval(right, frame);
                self.add(first, site.with_range(left.at), second, site.with_range(right.at))
            }
        }
    }

    /// A symbol is taken to be nullish if it is falsy, so that `x ?? y` agrees with plain tests of `x`.
    fn is_nullish(&mut self, value: Value<'a>) -> bool {
        match value {
            Value::Nothing => true,
            Value::Unknown(_) => !self.is_truthy(value),
            _ => false,
        }
    }

    fn add(&mut self, left: Value<'a>, left_site: CodeSite, right: Value<'a>, right_site: CodeSite) -> Value<'a> {
        match (left, right) {
            (Value::Number(left), Value::Number(right)) => Value::Number(left + right),
            (Value::Text(_), _) | (_, Value::Text(_)) => {
                let mut pieces = Vec::new();
                self.append_as_string(left, left_site, &mut pieces);
                self.append_as_string(right, right_site, &mut pieces);
                self.text(pieces)
            }
            _ => unknown(("+", self.identity(left), self.identity(right))),
        }
    }

    /// Only the arithmetic that lists use to pick classes, such as `index % 2`, is done.
    fn operation(&mut self, operator: &str, operands: &'a [Expr], frame: FrameId) -> Value<'a> {
        let values: Vec<Value<'a>> = operands.iter().map(|operand| self.eval(operand, frame)).collect();
        match (operator, values.as_slice()) {
            ("-", &[Value::Number(left), Value::Number(right)]) => Value::Number(left - right),
            ("*", &[Value::Number(left), Value::Number(right)]) => Value::Number(left * right),
            ("%", &[Value::Number(left), Value::Number(right)]) => Value::Number(left % right),
            _ => self.unknown_result(operator, &values),
        }
    }

    fn type_of(&mut self, operand: &'a Expr, site: CodeSite) -> Value<'a> {
        let name = match self.eval(operand, site.frame) {
            Value::Nothing => "undefined",
            Value::Bool(_) => "boolean",
            Value::Number(_) => "number",
            Value::Text(_) => "string",
            Value::Function(_) => "function",
            Value::Object(_) | Value::Node(_) => "object",
            other => return self.unknown_result("typeof", &[other]),
        };
        self.literal(name, site.location)
    }

    pub(super) fn assign(&mut self, target: &'a Expr, value: &'a Expr, frame: FrameId) -> Value<'a> {
        match &target.kind {
            ExprKind::Name(name) => {
                // The parts of the value are lazy. In `body = <Panel>{body}</Panel>` they must see the old one.
                let old = self.look_up(name, frame);
                let before = self.child_frame(frame);
                self.define(before, name, old);
                let value = self.eval(value, if matches!(value.kind, ExprKind::Function(_)) { frame } else { before });
                self.reassign(frame, name, value);
                value
            }
            ExprKind::Member(owner, key) => {
                let owner = self.eval_keeping_ref(owner, frame);
                let key = self.eval(key, frame);
                // In `a.b += c`, the old value must be read before it is replaced.
                let may_read_target = matches!(value.kind, ExprKind::Binary(..));
                let value = if may_read_target { self.eval(value, frame) } else { self.lazy(value, frame) };
                if let (Some(object), Some(key)) = (self.object_for_assignments(owner), self.known_string(key)) {
                    self.set(object, &key, value);
                    if let Some(instance) = self.objects[object].instance_key {
                        self.objects[object].instance_key = Some(Identity::of((instance, key, self.key_of(value))));
                    }
                }
                value
            }
            _ => Value::Nothing,
        }
    }

    fn prop(&mut self, name: &str, default: &'a Expr, site: CodeSite) -> Value<'a> {
        let props = self.look_up(PROPS, site.frame);
        let mut given = self.member(props, name, site);
        if matches!(given, Value::Nothing) {
            // A template may spell `isOpen` as `is-open` or as `isopen`.
            let is_other_spelling = |field: &&Field<'a>| camel_case(&field.key).eq_ignore_ascii_case(name);
            given = self.fields(props).iter().find(is_other_spelling).map_or(Value::Nothing, |field| field.value);
        }
        if matches!(default.kind, ExprKind::Nothing) {
            return given;
        }
        let default = self.lazy(default, site.frame);
        self.defer(Work::Default { given, default })
    }

    fn slot(&mut self, key: &str, slot_props: &'a Expr, fallback: &'a [Expr], site: CodeSite) -> Value<'a> {
        let props = self.look_up(PROPS, site.frame);
        let content = self.member(props, key, site);
        let content = self.force(content);
        if matches!(content, Value::Function(_)) {
            let slot_props = self.lazy(slot_props, site.frame);
            self.apply(content, &[slot_props], site)
        } else if fallback.is_empty() || self.is_truthy(content) {
            content
        } else {
            Value::List(self.array(fallback, site))
        }
    }
}

/// Whether an attribute may hand markup or a component on, going by how it is written.
fn may_pass_markup(attribute: &Property) -> bool {
    match &attribute.value.kind {
        ExprKind::Element(_) => true,
        ExprKind::Name(name) if is_capitalized(name) => true,
        _ => attribute.name().is_none_or(|name| is_slot_key(name) || name.starts_with("render")),
    }
}

/// Gives a symbol the name that an expression has for it: `open` for `props.open`, `open.value` and `open()`.
fn named_after<'a>(value: Value<'a>, expr: &'a Expr) -> Value<'a> {
    let Value::Unknown(symbol) = value else { return value };
    let name = match &expr.kind {
        ExprKind::Member(owner, key) if key.as_text() == Some("value") => owner.last_name(),
        ExprKind::Call(callee, _) => callee.last_name(),
        _ => expr.last_name(),
    };
    Value::Unknown(Symbol { name: name.unwrap_or(symbol.name), ..symbol })
}
