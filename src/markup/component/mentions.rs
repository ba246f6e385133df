//! The variables that a piece of lowered code mentions.
//!
//! Those that it declares itself are listed too. That only makes the code seem to depend on more than it does.

use smol_str::SmolStr;

use super::ir::{ClassDef, Expr, ExprKind, Function, PROPS, Pattern, Property, Stmt};
use super::names::{camel_case, pascal_case};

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

    pub(super) fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Nothing
            | ExprKind::Bool(_)
            | ExprKind::Number(_)
            | ExprKind::Text(_)
            | ExprKind::Words
            | ExprKind::Import(_)
            | ExprKind::Unknown => {}
            ExprKind::Name(name) => self.0.push(name.clone()),
            ExprKind::VueComponent(tag) => self.0.extend([pascal_case(tag).into(), camel_case(tag).into()]),
            ExprKind::Template(parts) | ExprKind::Array(parts) | ExprKind::Operation(_, parts) => self.all(parts),
            ExprKind::Tagged(first, rest) | ExprKind::Call(first, rest) => self.all(rest.iter().chain([&**first])),
            ExprKind::Spread(inner)
            | ExprKind::Not(inner)
            | ExprKind::TypeOf(inner)
            | ExprKind::Ref(inner)
            | ExprKind::Typed(inner, _) => self.expression(inner),
            ExprKind::Member(one, other)
            | ExprKind::Binary(_, one, other)
            | ExprKind::Assign(one, other)
            | ExprKind::Each { items: one, render: other } => self.all([&**one, other]),
            ExprKind::Object(properties) => self.properties(properties),
            ExprKind::Function(function) => self.function(function),
            ExprKind::Class(class) => self.class(class),
            ExprKind::Conditional(arms) => self.all(arms.iter().flat_map(|arm| arm.test.iter().chain([&arm.result]))),
            ExprKind::Element(tag) => {
                self.all(tag.children.iter().chain([&tag.name]));
                self.properties(&tag.attributes);
            }
            ExprKind::Prop(_, default) => {
                self.0.push(PROPS.into());
                self.expression(default);
            }
            ExprKind::Slot { slot_props, fallback, .. } => {
                self.0.push(PROPS.into());
                self.all(fallback.iter().chain([&**slot_props]));
            }
            ExprKind::Let(declarations, content) => {
                self.statements(declarations);
                self.expression(content);
            }
        }
    }

    pub(super) fn function(&mut self, function: &Function) {
        for pattern in function.params.iter().chain(&function.rest) {
            self.pattern(pattern);
        }
        self.statements(&function.body);
    }

    pub(super) fn class(&mut self, class: &ClassDef) {
        self.all(class.members.iter().map(|(_, value)| value));
        self.all(class.parent.iter().chain(&class.template).chain(&class.styles));
        self.properties(&class.host);
    }

    fn all<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expr>) {
        for expr in expressions {
            self.expression(expr);
        }
    }

    fn properties(&mut self, properties: &[Property]) {
        self.all(properties.iter().flat_map(|property| property.key.iter().chain([&property.value])));
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Name(_) => {}
            Pattern::Fields(fields, rest) => {
                for inner in fields.iter().map(|(_, inner)| inner).chain(rest.as_deref()) {
                    self.pattern(inner);
                }
            }
            Pattern::Default(inner, default) => {
                self.pattern(inner);
                self.expression(default);
            }
            Pattern::Typed(inner, _) => self.pattern(inner),
        }
    }

    pub(super) fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            match statement {
                Stmt::Const(pattern, value) => {
                    self.pattern(pattern);
                    self.expression(value);
                }
                Stmt::Let(_, value) | Stmt::Effect(value) | Stmt::Return(value) => self.expression(value),
                Stmt::If { test, then, otherwise } => {
                    self.expression(test);
                    self.statements(then);
                    self.statements(otherwise);
                }
                Stmt::Switch(subject, cases) => {
                    self.expression(subject);
                    for case in cases {
                        self.all(&case.test);
                        self.statements(&case.body);
                    }
                }
                Stmt::Block(body) => self.statements(body),
                Stmt::Loop { item, items, body } => {
                    self.pattern(item);
                    self.expression(items);
                    self.statements(body);
                }
                Stmt::Break => {}
            }
        }
    }
}
