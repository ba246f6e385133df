//! Goes through all the parts of a piece of lowered code.

use super::ir::{ClassDef, Expr, ExprKind, Function, Operator, Pattern, Property, Stmt};

/// Each method visits all the parts of its argument. One that is overridden can go on with a `walk_` function.
pub(super) trait Visitor: Sized {
    fn expression(&mut self, expr: &Expr) {
        walk_expression(self, expr);
    }

    fn statement(&mut self, statement: &Stmt) {
        walk_statement(self, statement);
    }

    fn function(&mut self, function: &Function) {
        walk_function(self, function);
    }

    /// An expression of which it only matters whether it holds, or what it equals.
    fn test(&mut self, test: &Expr) {
        self.expression(test);
    }

    /// The value of a property, an attribute or a member of a class, with its name if that is written out.
    fn field(&mut self, _name: Option<&str>, value: &Expr) {
        self.expression(value);
    }

    fn class(&mut self, class: &ClassDef) {
        for (name, value) in &class.members {
            self.field(Some(name), value);
        }
        walk_all(self, class.parent.iter().chain(&class.template).chain(&class.styles));
        walk_properties(self, &class.host);
    }
}

pub(super) fn walk_expression(visitor: &mut impl Visitor, expr: &Expr) {
    match &expr.kind {
        ExprKind::Nothing
        | ExprKind::Bool(_)
        | ExprKind::Number(_)
        | ExprKind::Text(_)
        | ExprKind::Words
        | ExprKind::Name(_)
        | ExprKind::VueComponent(_)
        | ExprKind::Import(_)
        | ExprKind::Unknown => {}
        ExprKind::Template(parts) | ExprKind::Array(parts) | ExprKind::Operation(_, parts) => walk_all(visitor, parts),
        ExprKind::Tagged(first, rest) | ExprKind::Call(first, rest) => walk_all(visitor, rest.iter().chain([&**first])),
        ExprKind::Not(test) | ExprKind::TypeOf(test) => visitor.test(test),
        ExprKind::Spread(inner) | ExprKind::Ref(inner) | ExprKind::Typed(inner, _) | ExprKind::Prop(_, inner) => {
            visitor.expression(inner);
        }
        ExprKind::Binary(Operator::Equal | Operator::Less, one, other) => {
            visitor.test(one);
            visitor.test(other);
        }
        ExprKind::Binary(Operator::And, test, result) => {
            visitor.test(test);
            visitor.expression(result);
        }
        ExprKind::Member(one, other)
        | ExprKind::Binary(_, one, other)
        | ExprKind::Assign(one, other)
        | ExprKind::Each { items: one, render: other } => walk_all(visitor, [&**one, other]),
        ExprKind::Object(properties) => walk_properties(visitor, properties),
        ExprKind::Function(function) => visitor.function(function),
        ExprKind::Class(class) => visitor.class(class),
        ExprKind::Conditional(arms) => {
            for arm in arms {
                arm.test.iter().for_each(|test| visitor.test(test));
                visitor.expression(&arm.result);
            }
        }
        ExprKind::Element(tag) => {
            walk_all(visitor, tag.children.iter().chain([&tag.name]));
            walk_properties(visitor, &tag.attributes);
        }
        ExprKind::Slot { slot_props, fallback, .. } => walk_all(visitor, fallback.iter().chain([&**slot_props])),
        ExprKind::Let(declarations, content) => {
            walk_statements(visitor, declarations);
            visitor.expression(content);
        }
    }
}

pub(super) fn walk_function(visitor: &mut impl Visitor, function: &Function) {
    for pattern in function.params.iter().chain(&function.rest) {
        walk_pattern(visitor, pattern);
    }
    walk_statements(visitor, &function.body);
}

pub(super) fn walk_statement(visitor: &mut impl Visitor, statement: &Stmt) {
    match statement {
        Stmt::Const(pattern, value) => {
            walk_pattern(visitor, pattern);
            visitor.expression(value);
        }
        Stmt::Let(_, value) | Stmt::Effect(value) | Stmt::Return(value) => visitor.expression(value),
        Stmt::If { test, then, otherwise } => {
            visitor.test(test);
            walk_statements(visitor, then);
            walk_statements(visitor, otherwise);
        }
        Stmt::Switch(subject, cases) => {
            visitor.test(subject);
            for case in cases {
                case.test.iter().for_each(|test| visitor.test(test));
                walk_statements(visitor, &case.body);
            }
        }
        Stmt::Block(body) => walk_statements(visitor, body),
        Stmt::Loop { item, items, body } => {
            walk_pattern(visitor, item);
            visitor.expression(items);
            walk_statements(visitor, body);
        }
        Stmt::Break => {}
    }
}

pub(super) fn walk_pattern(visitor: &mut impl Visitor, pattern: &Pattern) {
    match pattern {
        Pattern::Name(_) => {}
        Pattern::Fields(fields, rest) => {
            for inner in fields.iter().map(|(_, inner)| inner).chain(rest.as_deref()) {
                walk_pattern(visitor, inner);
            }
        }
        Pattern::Default(inner, default) => {
            walk_pattern(visitor, inner);
            visitor.expression(default);
        }
        Pattern::Typed(inner, _) => walk_pattern(visitor, inner),
    }
}

fn walk_statements(visitor: &mut impl Visitor, statements: &[Stmt]) {
    for statement in statements {
        visitor.statement(statement);
    }
}

fn walk_all<'e>(visitor: &mut impl Visitor, expressions: impl IntoIterator<Item = &'e Expr>) {
    for expr in expressions {
        visitor.expression(expr);
    }
}

fn walk_properties(visitor: &mut impl Visitor, properties: &[Property]) {
    for property in properties {
        walk_all(visitor, &property.key);
        visitor.field(property.name(), &property.value);
    }
}
