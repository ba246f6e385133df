//! Expressions.

use super::Evaluator;
use super::scope::Work;
use super::value::{Field, Key, Node, Piece, Site, Spot, Symbol, Value, joined, unknown};
use crate::markup::component::ir::{Expr, Kind, Operator, Property, Tag};
use crate::markup::component::names::{camel_case, is_capitalized};

impl<'a> Evaluator<'a> {
    pub(super) fn eval(&mut self, expr: &'a Expr, frame: usize) -> Value<'a> {
        let value = self.shallow(expr, frame);
        let value = self.force(value);
        named(value, expr)
    }

    /// Evaluates an expression, but leaves a box closed.
    pub(super) fn shallow(&mut self, expr: &'a Expr, frame: usize) -> Value<'a> {
        let site = self.site(frame, expr.at);
        let value = self.deeper(|this| {
            let value = this.raw(expr, site);
            this.peek(value)
        });
        named(value.unwrap_or(Value::Nothing), expr)
    }

    fn raw(&mut self, expr: &'a Expr, site: Site) -> Value<'a> {
        let frame = site.frame;
        match &expr.kind {
            Kind::Nothing => Value::Nothing,
            Kind::Bool(flag) => Value::Bool(*flag),
            Kind::Number(number) => Value::Number(*number),
            Kind::Text(text) => self.text(vec![Piece { text: text.clone(), ..Piece::new("", site.spot) }]),
            Kind::Words => Value::Words,
            Kind::Template(parts) => self.template(parts, frame),
            Kind::Tagged(tag, parts) => self.tagged(tag, parts, site),
            Kind::Name(name) => self.look_up(name, frame),
            Kind::Component(name) => self.vue_component(name, site),
            Kind::Array(items) => Value::List(self.array(items, site)),
            Kind::Spread(inner) => self.shallow(inner, frame),
            Kind::Object(properties) => Value::Object(self.object(properties, site)),
            Kind::Member(owner, key) => self.member_expression(owner, key, site, false),
            Kind::Call(callee, arguments) => self.call(callee, arguments, site),
            Kind::Function(function) => Value::Function(function, frame),
            Kind::Class(class) => Value::Class(class, frame),
            Kind::Not(operand) => Value::Bool(!self.test(operand, frame)),
            Kind::TypeOf(operand) => self.type_of(operand, site),
            Kind::Binary(operator, left, right) => self.binary(*operator, left, right, site),
            Kind::Conditional(arms) => self.conditional(arms, frame),
            Kind::Assign(target, value) => self.assign(target, value, frame),
            Kind::Import(request) => self.requested(site.spot.file, *request),
            Kind::Element(tag) => self.element_node(tag, site),
            Kind::Derived(operator, operands) => self.derived(operator, operands, frame),
            Kind::State => self.state(site),
            Kind::Ref(inner) => Value::Ref(self.thunk(Work::Expr(inner, frame))),
            Kind::Typed(inner, shape) => {
                let inner = self.lazy(inner, frame);
                self.typed(inner, (&**shape, site.spot.file))
            }
            Kind::Prop(name, default) => self.prop(name, default, site),
            Kind::Slot(key, handed, fallback) => self.slot(key, handed, fallback, site),
            Kind::Each(items, render) => {
                let (items, render) = (self.eval(items, frame), self.lazy(render, frame));
                self.map(items, render, site)
            }
            Kind::Let(declarations, content) => {
                let inner = self.child_frame(frame);
                self.run(declarations, inner);
                self.lazy(content, inner)
            }
        }
    }

    /// An unknown value of its own for this place and the calls that led to it.
    pub(super) fn state(&self, site: Site) -> Value<'a> {
        let calls = self.frames[site.frame].activation.map(|activation| self.activations[activation].path);
        unknown((site.spot, calls))
    }

    fn conditional(&mut self, arms: &'a [(Option<Expr>, Expr)], frame: usize) -> Value<'a> {
        let taken = arms.iter().find(|(test, _)| test.as_ref().is_none_or(|test| self.test(test, frame)));
        taken.map_or(Value::Nothing, |(_, result)| self.shallow(result, frame))
    }

    fn template(&mut self, parts: &'a [Expr], frame: usize) -> Value<'a> {
        let mut pieces = Vec::new();
        for part in parts {
            let value = self.eval(part, frame);
            self.pieces(value, self.site(frame, part.at), &mut pieces);
        }
        self.text(pieces)
    }

    /// Appends a value as a string.
    pub(super) fn pieces(&mut self, value: Value<'a>, site: Site, out: &mut Vec<Piece<'a>>) {
        match self.narrow(value) {
            Value::Text(text) => out.extend_from_slice(&self.texts[text]),
            Value::Nothing => {}
            plain @ (Value::Bool(_) | Value::Number(_)) => {
                out.extend(self.key_of(plain).map(|text| Piece::new(&text, site.spot)));
            }
            classes @ (Value::Object(_) | Value::Css(_)) => self.class_pieces(classes, site, out),
            Value::List(list) if self.lists[list].is_children => {
                for item in self.lists[list].items.clone() {
                    self.deeper(|this| this.pieces(item, site, out));
                }
            }
            other => out.push(Piece::hole(self.identity(other), site.spot)),
        }
    }

    pub(super) fn array(&mut self, items: &'a [Expr], site: Site) -> usize {
        let (mut values, mut is_open) = (Vec::with_capacity(items.len()), false);
        for item in items {
            if matches!(item.kind, Kind::Spread(_)) {
                let spread = self.eval(item, site.frame);
                let (inner, is_inner_open) = self.items(spread);
                values.extend(inner);
                is_open |= is_inner_open;
            } else {
                values.push(self.lazy(item, site.frame));
            }
        }
        let list = self.new_list(values, site.spot);
        self.lists[list].is_open = is_open;
        list
    }

    pub(super) fn object(&mut self, properties: &'a [Property], site: Site) -> usize {
        let object = self.new_object(site.spot);
        for property in properties {
            let value = self.lazy(&property.value, site.frame);
            let Some(key) = &property.key else {
                self.spread(object, value, property.merges);
                continue;
            };
            let key_spot = Spot { at: key.at, ..site.spot };
            let (name, written) = if let Kind::Text(name) = &key.kind {
                (name.clone(), Key::At(key_spot))
            } else {
                let (computed, mut pieces) = (self.eval(key, site.frame), Vec::new());
                self.pieces(computed, Site { spot: key_spot, ..site }, &mut pieces);
                (joined(&pieces), Key::Computed(self.text(pieces)))
            };
            let spot = Spot { at: property.value.at, ..site.spot };
            self.put(object, Field { key: name, written, value, spot }, property.merges);
        }
        object
    }

    pub(super) fn spread(&mut self, object: usize, value: Value<'a>, merges: bool) {
        match self.force(value) {
            Value::Object(other) => {
                let other = self.objects[other].clone();
                self.spend(other.fields.len());
                for field in other.fields {
                    self.put(object, field, merges);
                }
                self.objects[object].rest = other.rest.or(self.objects[object].rest);
            }
            Value::Unknown(symbol) => self.objects[object].rest = Some(symbol),
            _ => {}
        }
    }

    fn element_node(&mut self, tag: &'a Tag, site: Site) -> Value<'a> {
        let props = self.object(&tag.attributes, site);
        if !tag.children.is_empty() {
            let children = self.array(&tag.children, site);
            self.lists[children].is_children = !matches!(tag.name.kind, Kind::Nothing);
            self.set(props, "children", Value::List(children));
        }
        let may_be_markup = |attribute: &Property| match &attribute.value.kind {
            Kind::Element(_) => true,
            Kind::Name(name) if is_capitalized(name) => true,
            _ => attribute
                .name()
                .is_none_or(|name| name == "children" || name.starts_with('#') || name.starts_with("render")),
        };
        let has_content = !tag.children.is_empty() || tag.attributes.iter().any(may_be_markup);
        let (kind, scopes) = (self.lazy(&tag.name, site.frame), self.frames[site.frame].scope.into_iter().collect());
        self.add_node(Node { kind, props, site, scopes, is_island: tag.is_island, has_content })
    }

    fn binary(&mut self, operator: Operator, left: &'a Expr, right: &'a Expr, site: Site) -> Value<'a> {
        let frame = site.frame;
        let first = match (&left.kind, operator) {
            (Kind::Member(owner, key), Operator::Or | Operator::Coalesce) => {
                let found = self.member_expression(owner, key, self.site(frame, left.at), true);
                named(self.force(found), left)
            }
            _ => self.eval(left, frame),
        };
        let keeps_first = match (operator, first) {
            (Operator::Coalesce, Value::Nothing) => false,
            (Operator::Coalesce, Value::Unknown(_)) | (Operator::Or, _) => self.is_truthy(first),
            (Operator::Coalesce, _) => true,
            (Operator::And, _) if !self.is_truthy(first) => return Value::Bool(false),
            (Operator::And, _) => false,
            (Operator::Equal | Operator::Less | Operator::Add, _) => {
                let second = self.eval(right, frame);
                return match (operator, first, second) {
                    (Operator::Equal, ..) => Value::Bool(self.are_equal(first, second)),
                    (Operator::Less, ..) => Value::Bool(self.is_less(first, second)),
                    (_, Value::Number(one), Value::Number(other)) => Value::Number(one + other),
                    (_, Value::Text(_), _) | (_, _, Value::Text(_)) => {
                        let mut pieces = Vec::new();
                        self.pieces(first, self.site(frame, left.at), &mut pieces);
                        self.pieces(second, self.site(frame, right.at), &mut pieces);
                        self.text(pieces)
                    }
                    _ => unknown(("+", self.identity(first), self.identity(second))),
                };
            }
        };
        if keeps_first { first } else { self.shallow(right, frame) }
    }

    fn derived(&mut self, operator: &str, operands: &'a [Expr], frame: usize) -> Value<'a> {
        let values: Vec<Value<'a>> = operands.iter().map(|operand| self.eval(operand, frame)).collect();
        match (operator, values.as_slice()) {
            ("-", &[Value::Number(one), Value::Number(other)]) => Value::Number(one - other),
            ("*", &[Value::Number(one), Value::Number(other)]) => Value::Number(one * other),
            ("%", &[Value::Number(one), Value::Number(other)]) => Value::Number(one % other),
            _ => self.result_of(operator, &values),
        }
    }

    /// The unknown result of something that is done with some values.
    pub(super) fn result_of(&mut self, operation: impl std::hash::Hash, values: &[Value<'a>]) -> Value<'a> {
        let identities: Vec<u64> = values.iter().map(|&value| self.identity(value)).collect();
        unknown((operation, identities))
    }

    fn type_of(&mut self, operand: &'a Expr, site: Site) -> Value<'a> {
        let name = match self.eval(operand, site.frame) {
            Value::Nothing => "undefined",
            Value::Bool(_) => "boolean",
            Value::Number(_) => "number",
            Value::Text(_) => "string",
            Value::Function(..) => "function",
            Value::Object(_) | Value::Node(_) => "object",
            other => return self.result_of("typeof", &[other]),
        };
        self.literal(name, site.spot)
    }

    pub(super) fn assign(&mut self, target: &'a Expr, value: &'a Expr, frame: usize) -> Value<'a> {
        match &target.kind {
            Kind::Name(name) => {
                let value = self.eval(value, frame);
                self.reassign(name, frame, value);
                value
            }
            Kind::Member(owner, key) => {
                let (owner, key) = (self.shallow(owner, frame), self.eval(key, frame));
                let is_update = matches!(value.kind, Kind::Binary(..));
                let value = if is_update { self.eval(value, frame) } else { self.lazy(value, frame) };
                if let (Some(object), Some(key)) = (self.holder(owner), self.key_of(key)) {
                    self.set(object, &key, value);
                }
                value
            }
            _ => Value::Nothing,
        }
    }

    fn prop(&mut self, name: &str, default: &'a Expr, site: Site) -> Value<'a> {
        let props = self.props_in(site.frame);
        let mut given = self.member(props, name, site);
        if matches!(given, Value::Nothing) {
            let fields = self.fields(props);
            let is_spelling = |field: &&Field<'a>| camel_case(&field.key).eq_ignore_ascii_case(name);
            given = fields.iter().find(is_spelling).map_or(Value::Nothing, |field| field.value);
        }
        if matches!(default.kind, Kind::Nothing) {
            return given;
        }
        let default = self.lazy(default, site.frame);
        self.later(Work::Default(given, default))
    }

    fn slot(&mut self, key: &str, handed: &'a Expr, fallback: &'a [Expr], site: Site) -> Value<'a> {
        let props = self.props_in(site.frame);
        let content = self.member(props, key, site);
        match self.force(content) {
            function @ Value::Function(..) => {
                let handed = self.lazy(handed, site.frame);
                self.apply(function, &[handed], site)
            }
            content if fallback.is_empty() || self.is_truthy(content) => content,
            _ => Value::List(self.array(fallback, site)),
        }
    }
}

/// Gives an unknown value the name that an expression has for it.
fn named<'a>(value: Value<'a>, expr: &'a Expr) -> Value<'a> {
    let name = match &expr.kind {
        Kind::Member(owner, key) if key.as_text() == Some("value") => owner.last_name(),
        Kind::Call(callee, _) => callee.last_name(),
        _ => expr.last_name(),
    };
    match (value, name) {
        (Value::Unknown(symbol), Some(name)) => Value::Unknown(Symbol { name, ..symbol }),
        _ => value,
    }
}
