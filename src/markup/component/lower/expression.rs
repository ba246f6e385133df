//! Expressions and functions.

use std::mem::take;
use std::sync::Arc;

use oxc_ast::ast::{self as js, Expression as Js};
use oxc_span::GetSpan;
use oxc_syntax::operator::{AssignmentOperator, BinaryOperator, LogicalOperator, UnaryOperator};

use super::Lowerer;
use super::types::listed_strings;
use crate::markup::component::ir::{At, Expr, Function, Kind, Need, Operator, Pattern, Property, Stmt, Unit, UnitKind};

pub(super) fn logical_operator(operator: LogicalOperator) -> Operator {
    match operator {
        LogicalOperator::And => Operator::And,
        LogicalOperator::Or => Operator::Or,
        LogicalOperator::Coalesce => Operator::Coalesce,
    }
}

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expression: &Js<'_>) -> Expr {
        let at = self.at(expression.span());
        self.nested(at, |this| this.any_expression(expression, at)).unwrap_or_else(|| at.with(Kind::State))
    }

    fn any_expression(&mut self, expression: &Js<'_>, at: At) -> Expr {
        if let Some(chain) = self.long_chain(expression, at) {
            return chain;
        }
        if let Some(member) = expression.as_member_expression() {
            return self.member(member);
        }
        match expression {
            Js::BooleanLiteral(literal) => at.with(Kind::Bool(literal.value)),
            Js::NullLiteral(_) => at.with(Kind::Nothing),
            Js::NumericLiteral(literal) => at.with(Kind::Number(literal.value)),
            Js::StringLiteral(literal) => self.string(literal),
            Js::TemplateLiteral(literal) => self.template(literal, at),
            Js::TaggedTemplateExpression(tagged) => self.tagged(tagged, at),
            Js::Identifier(name) => self.identifier(name.name.as_str(), at),
            Js::ThisExpression(_) => at.name("this"),
            Js::ImportMeta(_) => at.name("import.meta"),
            Js::ArrayExpression(array) => self.array(array, at),
            Js::ObjectExpression(object) => self.object(object, at),
            Js::ArrowFunctionExpression(arrow) => self.arrow(arrow, at),
            Js::FunctionExpression(function) => self.function(function),
            Js::ClassExpression(class) => self.class(class),
            Js::AssignmentExpression(assignment) => self.assignment(assignment, at),
            Js::UpdateExpression(update) => {
                let target = self.target(&update.argument);
                at.with(Kind::Assign(Box::new(target), Box::new(at.with(Kind::State))))
            }
            Js::BinaryExpression(binary) => self.binary(binary, at),
            Js::LogicalExpression(logical) => self.logical(logical, at),
            Js::UnaryExpression(unary) => self.unary(unary, at),
            Js::ConditionalExpression(conditional) => self.conditional(conditional, at),
            Js::CallExpression(call) => self.call(call),
            Js::NewExpression(new) => self.construction(new, at),
            Js::ChainExpression(chain) => self.chain(&chain.expression, at),
            Js::ImportExpression(import) => {
                let source = self.expression(&import.source);
                self.import_of(&source, at)
            }
            Js::SequenceExpression(sequence) => {
                let mut all: Vec<Expr> = sequence.expressions.iter().map(|one| self.expression(one)).collect();
                all.pop().unwrap_or_else(|| at.with(Kind::Nothing))
            }
            Js::JSXElement(element) => self.jsx_element(element),
            Js::JSXFragment(fragment) => self.jsx_fragment(fragment),
            Js::TSAsExpression(cast) => self.expression(&cast.expression).typed(self.shape(&cast.type_annotation, 0)),
            Js::AwaitExpression(inner) => self.expression(&inner.argument),
            Js::ParenthesizedExpression(inner) => self.expression(&inner.expression),
            Js::TSSatisfiesExpression(inner) => self.expression(&inner.expression),
            Js::TSTypeAssertion(inner) => self.expression(&inner.expression),
            Js::TSNonNullExpression(inner) => self.expression(&inner.expression),
            Js::TSInstantiationExpression(inner) => self.expression(&inner.expression),
            _ => at.with(Kind::State),
        }
    }

    fn identifier(&mut self, name: &str, at: At) -> Expr {
        match self.embedded.remove(&at.start) {
            Some(markup) => markup,
            None if name == "undefined" => at.with(Kind::Nothing),
            None => at.name(name),
        }
    }

    pub(super) fn string(&self, literal: &js::StringLiteral<'_>) -> Expr {
        let quoted = self.at(literal.span).range();
        At::new(quoted.start + 1, quoted.end.saturating_sub(1)).text(literal.value.as_str())
    }

    pub(super) fn import_of(&mut self, source: &Expr, at: At) -> Expr {
        match source.as_text() {
            Some(specifier) => at.with(Kind::Import(self.request(specifier, source.at, Need::Code))),
            None => at.with(Kind::State),
        }
    }

    fn template(&mut self, literal: &js::TemplateLiteral<'_>, at: At) -> Expr {
        let mut parts = self.template_parts(literal);
        if parts.len() == 1 { parts.remove(0) } else { at.with(Kind::Template(parts)) }
    }

    /// Texts and expressions in turn.
    pub(super) fn template_parts(&mut self, literal: &js::TemplateLiteral<'_>) -> Vec<Expr> {
        let mut parts = Vec::new();
        for (index, quasi) in literal.quasis.iter().enumerate() {
            let at = self.at(quasi.span);
            let written = at.of(self.text);
            let cooked = quasi.value.cooked.as_ref().filter(|_| written.contains('\\'));
            parts.push(at.text(cooked.map_or(written, |cooked| cooked.as_str())));
            parts.extend(literal.expressions.get(index).map(|expression| self.expression(expression)));
        }
        parts
    }

    fn array(&mut self, array: &js::ArrayExpression<'_>, at: At) -> Expr {
        let mut items = Vec::new();
        for element in array.elements.iter() {
            items.push(match (element, element.as_expression()) {
                (js::ArrayExpressionElement::SpreadElement(spread), _) => self.spread(spread),
                (_, Some(item)) => self.expression(item),
                _ => at.with(Kind::Nothing),
            });
        }
        at.with(Kind::Array(items))
    }

    pub(super) fn spread(&mut self, spread: &js::SpreadElement<'_>) -> Expr {
        let inner = self.expression(&spread.argument);
        inner.at.with(Kind::Spread(Box::new(inner)))
    }

    fn object(&mut self, object: &js::ObjectExpression<'_>, at: At) -> Expr {
        let mut properties = Vec::new();
        for property in object.properties.iter() {
            properties.push(match property {
                js::ObjectPropertyKind::SpreadProperty(spread) => {
                    Property::new(None, self.expression(&spread.argument))
                }
                js::ObjectPropertyKind::ObjectProperty(property) => self.property(property),
            });
        }
        at.with(Kind::Object(properties))
    }

    fn property(&mut self, property: &js::ObjectProperty<'_>) -> Property {
        let key = match property.key.as_expression() {
            Some(key) => self.expression(key),
            None => self.at(property.key.span()).text(&property.key.name().unwrap_or_default()),
        };
        let mut value = self.expression(&property.value);
        match key.as_text() {
            _ if matches!(property.kind, js::PropertyKind::Get) => value = value.at.call(value, Vec::new()),
            Some("validator") => {
                if let Some(shape) = listed_strings(&value) {
                    value = value.at.with(Kind::State).typed(shape);
                }
            }
            Some("inheritAttrs") => self.body.props.keeps_attributes = matches!(value.kind, Kind::Bool(false)),
            _ => {}
        }
        Property::new(Some(key), value)
    }

    fn member(&mut self, member: &js::MemberExpression<'_>) -> Expr {
        let (object, key) = match member {
            js::MemberExpression::ComputedMemberExpression(member) => {
                (self.expression(&member.object), self.expression(&member.expression))
            }
            js::MemberExpression::StaticMemberExpression(member) => {
                (self.expression(&member.object), self.at(member.property.span).text(member.property.name.as_str()))
            }
            js::MemberExpression::PrivateFieldExpression(member) => {
                (self.expression(&member.object), self.at(member.field.span).text(member.field.name.as_str()))
            }
        };
        self.at(member.span()).with(Kind::Member(Box::new(object), Box::new(key)))
    }

    fn chain(&mut self, chain: &js::ChainElement<'_>, at: At) -> Expr {
        match (chain, chain.as_member_expression()) {
            (_, Some(member)) => self.member(member),
            (js::ChainElement::CallExpression(call), _) => self.call(call),
            (js::ChainElement::TSNonNullExpression(inner), _) => self.expression(&inner.expression),
            _ => at.with(Kind::State),
        }
    }

    fn conditional(&mut self, conditional: &js::ConditionalExpression<'_>, at: At) -> Expr {
        let first = (Some(self.expression(&conditional.test)), self.expression(&conditional.consequent));
        at.with(Kind::Conditional(vec![first, (None, self.expression(&conditional.alternate))]))
    }

    fn logical(&mut self, logical: &js::LogicalExpression<'_>, at: At) -> Expr {
        at.binary(logical_operator(logical.operator), self.expression(&logical.left), self.expression(&logical.right))
    }

    fn binary(&mut self, binary: &js::BinaryExpression<'_>, at: At) -> Expr {
        let (left, right) = (self.expression(&binary.left), self.expression(&binary.right));
        match binary.operator {
            BinaryOperator::Equality | BinaryOperator::StrictEquality => at.binary(Operator::Equal, left, right),
            BinaryOperator::Inequality | BinaryOperator::StrictInequality => {
                at.binary(Operator::Equal, left, right).negated()
            }
            BinaryOperator::LessThan => at.binary(Operator::Less, left, right),
            BinaryOperator::GreaterThan => at.binary(Operator::Less, right, left),
            BinaryOperator::GreaterEqualThan => at.binary(Operator::Less, left, right).negated(),
            BinaryOperator::LessEqualThan => at.binary(Operator::Less, right, left).negated(),
            BinaryOperator::Addition => at.binary(Operator::Add, left, right),
            other => at.with(Kind::Derived(other.as_str(), vec![left, right])),
        }
    }

    fn unary(&mut self, unary: &js::UnaryExpression<'_>, at: At) -> Expr {
        let operand = self.expression(&unary.argument);
        match (unary.operator, &operand.kind) {
            (UnaryOperator::LogicalNot, _) => operand.negated(),
            (UnaryOperator::Typeof, _) => at.with(Kind::TypeOf(Box::new(operand))),
            (UnaryOperator::Void, _) => at.with(Kind::Nothing),
            (UnaryOperator::UnaryNegation, Kind::Number(number)) => at.with(Kind::Number(-*number)),
            (other, _) => at.with(Kind::Derived(other.as_str(), vec![operand])),
        }
    }

    fn assignment(&mut self, assignment: &js::AssignmentExpression<'_>, at: At) -> Expr {
        let value = self.expression(&assignment.right);
        let Some(target) = assignment.left.as_simple_assignment_target() else { return value };
        let target = self.target(target);
        if let Kind::Member(owner, key) = &target.kind
            && let (Some(owner), Some("propTypes")) = (owner.last_name(), key.as_text())
        {
            self.prop_types(owner, &value);
            return value;
        }
        let value = match assignment.operator {
            AssignmentOperator::Assign => value,
            AssignmentOperator::Addition => at.binary(Operator::Add, target.clone(), value),
            AssignmentOperator::LogicalOr => at.binary(Operator::Or, target.clone(), value),
            AssignmentOperator::LogicalNullish => at.binary(Operator::Coalesce, target.clone(), value),
            _ => at.with(Kind::State),
        };
        at.with(Kind::Assign(Box::new(target), Box::new(value)))
    }

    fn target(&mut self, target: &js::SimpleAssignmentTarget<'_>) -> Expr {
        let at = self.at(target.span());
        let lowered = match (target.as_member_expression(), target.get_identifier_name()) {
            (Some(member), _) => self.member(member),
            (None, Some(name)) => at.name(name),
            (None, None) => at.with(Kind::State),
        };
        let changed = match &lowered.kind {
            Kind::Member(owner, key) if owner.last_name() == Some("this") => key.as_text(),
            Kind::Name(name) if !self.locals.last().is_some_and(|own| own.contains(name)) => Some(name.as_str()),
            _ => None,
        };
        self.body.reassigned.extend(changed.map(smol_str::SmolStr::new));
        lowered
    }

    pub(super) fn function(&mut self, function: &js::Function<'_>) -> Expr {
        self.callable(self.at(function.span), &function.params, |this| match &function.body {
            Some(body) => this.statements(&body.statements),
            None => Vec::new(),
        })
    }

    fn arrow(&mut self, arrow: &js::ArrowFunctionExpression<'_>, at: At) -> Expr {
        self.callable(at, &arrow.params, |this| match (&arrow.body, arrow.body.as_expression()) {
            (js::ArrowFunctionBody::FunctionBody(body), _) => this.statements(&body.statements),
            (_, Some(result)) => vec![Stmt::Return(this.expression(result))],
            _ => Vec::new(),
        })
    }

    fn callable(&mut self, at: At, list: &js::FormalParameters<'_>, body: impl FnOnce(&mut Self) -> Vec<Stmt>) -> Expr {
        let first_unit = self.body.units.len();
        let mut hint = take(&mut self.props_hint);
        let function = Arc::new(self.enclosed(|this| {
            let mut params = Vec::new();
            for param in list.items.iter() {
                let mut pattern = this.pattern(&param.pattern);
                if let Some(default) = &param.initializer {
                    pattern = Pattern::Default(Box::new(pattern), this.expression(default));
                }
                let hinted = take(&mut hint);
                let written = param.type_annotation.as_ref().map(|written| this.shape(&written.type_annotation, 0));
                params.push(pattern.typed(written.unwrap_or(hinted)));
            }
            let rest = list.rest.as_ref().map(|rest| this.pattern(&rest.rest.argument));
            Function { at, params, rest, body: body(this) }
        }));
        for unit in &mut self.body.units[first_unit..] {
            if let UnitKind::Island(_, around) = &mut unit.kind {
                around.push(function.clone());
            }
        }
        let lowered = at.with(Kind::Function(function));
        if self.is_at_top() && self.body.units.len() > first_unit {
            self.define(at, lowered.clone());
        }
        lowered
    }

    /// Notes a component. The declaration around it gives it its name.
    pub(super) fn define(&mut self, at: At, value: Expr) {
        self.body.units.push(Unit { start: at.start, name: "".into(), kind: UnitKind::Definition(value) });
    }
}
