//! Lowers expressions and functions.

use std::mem::{replace, take};
use std::sync::Arc;

use oxc_ast::ast::{self as js, Expression as Js};
use oxc_span::GetSpan;
use oxc_syntax::operator::{AssignmentOperator, BinaryOperator, LogicalOperator, UnaryOperator};

use super::lowerer::Lowerer;
use super::types::listed_strings;
use crate::markup::component::ir::{Arm, Expr, ExprKind, Function, Operator, Pattern, Property, Stmt, Type};
use crate::markup::component::lowered::{RequestKind, UnitKind};
use crate::markup::component::range::ByteRange;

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
        self.nested(at, |this| this.expression_by_kind(expression, at)).unwrap_or_else(|| at.unknown())
    }

    fn expression_by_kind(&mut self, expression: &Js<'_>, at: ByteRange) -> Expr {
        if let Some(chain) = self.long_chain(expression, at) {
            return chain;
        }
        if let Some(member) = expression.as_member_expression() {
            return self.member(member);
        }
        match expression {
            Js::BooleanLiteral(literal) => at.with(ExprKind::Bool(literal.value)),
            Js::NullLiteral(_) => at.nothing(),
            Js::NumericLiteral(literal) => at.with(ExprKind::Number(literal.value)),
            Js::StringLiteral(literal) => self.string(literal),
            Js::TemplateLiteral(literal) => self.template(literal, at),
            Js::TaggedTemplateExpression(tagged) => self.tagged(tagged, at),
            Js::Identifier(name) => self.identifier(name.name.as_str(), at),
            Js::ThisExpression(_) => at.name("this"),
            Js::ImportMeta(_) => at.name("import.meta"),
            Js::ArrayExpression(array) => self.array(array, at),
            Js::ObjectExpression(object) => {
                let object = self.object(object, at);
                self.request_nuxt_sheets(&object);
                object
            }
            Js::ArrowFunctionExpression(arrow) => self.arrow(arrow, at),
            Js::FunctionExpression(function) => self.function(function),
            Js::ClassExpression(class) => self.class(class),
            Js::AssignmentExpression(assignment) => self.assignment(assignment, at),
            Js::UpdateExpression(update) => {
                let target = self.assignment_target(&update.argument);
                at.with(ExprKind::Assign(Box::new(target), Box::new(at.unknown())))
            }
            Js::BinaryExpression(binary) => self.binary(binary, at),
            Js::LogicalExpression(logical) => self.logical(logical, at),
            Js::UnaryExpression(unary) => self.unary(unary, at),
            Js::ConditionalExpression(conditional) => self.conditional(conditional, at),
            Js::CallExpression(call) => self.call(call),
            Js::NewExpression(new) => self.construction(new, at),
            Js::ChainExpression(chain) => self.optional_chain(&chain.expression, at),
            Js::ImportExpression(import) => {
                let source = self.expression(&import.source);
                self.import_of(&source, at)
            }
            Js::SequenceExpression(sequence) => {
                // Each is lowered for what it notes about the file, and the last one is the value.
                let mut last = at.nothing();
                for part in sequence.expressions.iter() {
                    last = self.expression(part);
                }
                last
            }
            Js::JSXElement(element) => self.jsx_element(element),
            Js::JSXFragment(fragment) => self.jsx_fragment(fragment),
            Js::TSAsExpression(cast) => self.expression(&cast.expression).typed(self.lower_type(&cast.type_annotation)),
            Js::AwaitExpression(inner) => self.expression(&inner.argument),
            Js::ParenthesizedExpression(inner) => self.expression(&inner.expression),
            Js::TSSatisfiesExpression(inner) => self.expression(&inner.expression),
            Js::TSTypeAssertion(inner) => self.expression(&inner.expression),
            Js::TSNonNullExpression(inner) => self.expression(&inner.expression),
            Js::TSInstantiationExpression(inner) => self.expression(&inner.expression),
            _ => at.unknown(),
        }
    }

    /// A variable, or the markup that a name stands in for in one of Astro's expressions.
    fn identifier(&mut self, name: &str, at: ByteRange) -> Expr {
        match self.embedded.remove(&at.start) {
            Some(markup) => markup,
            None if name == "undefined" => at.nothing(),
            None => {
                self.examined_names.insert(name.into());
                at.name(name)
            }
        }
    }

    /// A string, whose range leaves out the quotes.
    pub(super) fn string(&self, literal: &js::StringLiteral<'_>) -> Expr {
        let quoted = self.at(literal.span).range();
        ByteRange::new(quoted.start + 1, quoted.end.saturating_sub(1)).text(literal.value.as_str())
    }

    /// `import(source)` or `require(source)`.
    pub(super) fn import_of(&mut self, source: &Expr, at: ByteRange) -> Expr {
        match source.as_text() {
            Some(specifier) => at.with(ExprKind::Import(self.request(specifier, source.at, RequestKind::Code))),
            None => at.unknown(),
        }
    }

    fn template(&mut self, literal: &js::TemplateLiteral<'_>, at: ByteRange) -> Expr {
        let mut parts = self.template_parts(literal);
        if parts.len() == 1 { parts.remove(0) } else { at.with(ExprKind::Template(parts)) }
    }

    /// The texts and the expressions of a template literal, in turn. It starts and ends with a text.
    pub(super) fn template_parts(&mut self, literal: &js::TemplateLiteral<'_>) -> Vec<Expr> {
        let mut parts = Vec::new();
        for (index, quasi) in literal.quasis.iter().enumerate() {
            let at = self.at(quasi.span);
            let written = at.of(self.text);
            // Without escapes it is kept as written, line ends too, so that offsets in it hold for the file.
            let text = match &quasi.value.cooked {
                Some(unescaped) if written.contains('\\') => unescaped.as_str(),
                _ => written,
            };
            parts.push(at.text(text));
            if let Some(expression) = literal.expressions.get(index) {
                parts.push(self.expression(expression));
            }
        }
        parts
    }

    fn array(&mut self, array: &js::ArrayExpression<'_>, at: ByteRange) -> Expr {
        let mut items = Vec::new();
        for element in array.elements.iter() {
            items.push(match (element, element.as_expression()) {
                (js::ArrayExpressionElement::SpreadElement(spread), _) => self.spread(spread),
                (_, Some(item)) => self.expression(item),
                _ => at.nothing(),
            });
        }
        at.with(ExprKind::Array(items))
    }

    pub(super) fn spread(&mut self, spread: &js::SpreadElement<'_>) -> Expr {
        let inner = self.expression(&spread.argument);
        inner.at.with(ExprKind::Spread(Box::new(inner)))
    }

    fn object(&mut self, object: &js::ObjectExpression<'_>, at: ByteRange) -> Expr {
        let mut properties = Vec::new();
        for property in object.properties.iter() {
            properties.push(match property {
                js::ObjectPropertyKind::SpreadProperty(spread) => Property::spread(self.expression(&spread.argument)),
                js::ObjectPropertyKind::ObjectProperty(property) => self.property(property),
            });
        }
        self.note_component_fields(&properties);
        at.with(ExprKind::Object(properties))
    }

    fn property(&mut self, property: &js::ObjectProperty<'_>) -> Property {
        let key = match property.key.as_expression() {
            Some(key) => self.expression(key),
            None => self.at(property.key.span()).text(&property.key.name().unwrap_or_default()),
        };
        let value = self.expression(&property.value);
        if matches!(property.kind, js::PropertyKind::Get) {
            return Property::new(key, value.at.call(value, Vec::new()));
        }
        // Two of Vue's options. A validator becomes a value whose type has the strings that it allows.
        if key.as_text() == Some("validator")
            && let Some(allowed) = listed_strings(&value)
        {
            return Property::new(key, value.at.unknown().typed(allowed));
        }
        if key.as_text() == Some("inheritAttrs") {
            self.file.props.keeps_attributes = matches!(value.kind, ExprKind::Bool(false));
        }
        Property::new(key, value)
    }

    /// Notes the props that have a default, and that the function only passes on.
    fn note_forwarded_defaults(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Typed(inner, _) => self.note_forwarded_defaults(inner),
            Pattern::Fields(fields, _) => fields.iter().for_each(|(_, inner)| self.note_forwarded_defaults(inner)),
            Pattern::Default(inner, default) => {
                if matches!(&**inner, Pattern::Name(name) if !self.examined_names.contains(name)) {
                    self.file.forwarded_defaults.push(default.at.start);
                }
            }
            Pattern::Name(_) => {}
        }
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
        self.at(member.span()).with(ExprKind::Member(Box::new(object), Box::new(key)))
    }

    fn optional_chain(&mut self, chain: &js::ChainElement<'_>, at: ByteRange) -> Expr {
        match (chain, chain.as_member_expression()) {
            (_, Some(member)) => self.member(member),
            (js::ChainElement::CallExpression(call), _) => self.call(call),
            (js::ChainElement::TSNonNullExpression(inner), _) => self.expression(&inner.expression),
            _ => at.unknown(),
        }
    }

    fn conditional(&mut self, conditional: &js::ConditionalExpression<'_>, at: ByteRange) -> Expr {
        let then =
            Arm { test: Some(self.expression(&conditional.test)), result: self.expression(&conditional.consequent) };
        let otherwise = Arm { test: None, result: self.expression(&conditional.alternate) };
        at.with(ExprKind::Conditional(vec![then, otherwise]))
    }

    fn logical(&mut self, logical: &js::LogicalExpression<'_>, at: ByteRange) -> Expr {
        at.binary(logical_operator(logical.operator), self.expression(&logical.left), self.expression(&logical.right))
    }

    fn binary(&mut self, binary: &js::BinaryExpression<'_>, at: ByteRange) -> Expr {
        let left = self.expression(&binary.left);
        let right = self.expression(&binary.right);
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
            other => at.with(ExprKind::Operation(other.as_str(), vec![left, right])),
        }
    }

    fn unary(&mut self, unary: &js::UnaryExpression<'_>, at: ByteRange) -> Expr {
        let operand = self.expression(&unary.argument);
        match (unary.operator, &operand.kind) {
            (UnaryOperator::LogicalNot, _) => operand.negated(),
            (UnaryOperator::Typeof, _) => at.with(ExprKind::TypeOf(Box::new(operand))),
            (UnaryOperator::Void, _) => at.nothing(),
            (UnaryOperator::UnaryNegation, ExprKind::Number(number)) => at.with(ExprKind::Number(-*number)),
            (other, _) => at.with(ExprKind::Operation(other.as_str(), vec![operand])),
        }
    }

    fn assignment(&mut self, assignment: &js::AssignmentExpression<'_>, at: ByteRange) -> Expr {
        let value = self.expression(&assignment.right);
        let Some(target) = assignment.left.as_simple_assignment_target() else { return value };
        let target = self.assignment_target(target);
        if let ExprKind::Member(owner, key) = &target.kind
            && let (Some(owner), Some("propTypes")) = (owner.last_name(), key.as_text())
        {
            self.note_prop_types(owner, &value);
            return value;
        }
        let value = match assignment.operator {
            AssignmentOperator::Assign => value,
            AssignmentOperator::Addition => at.binary(Operator::Add, target.clone(), value),
            AssignmentOperator::LogicalOr => at.binary(Operator::Or, target.clone(), value),
            AssignmentOperator::LogicalNullish => at.binary(Operator::Coalesce, target.clone(), value),
            _ => at.unknown(),
        };
        at.with(ExprKind::Assign(Box::new(target), Box::new(value)))
    }

    /// Also notes the target as reassigned if it is a field of `this`, or a variable from outside the function.
    fn assignment_target(&mut self, target: &js::SimpleAssignmentTarget<'_>) -> Expr {
        let at = self.at(target.span());
        let lowered = match (target.as_member_expression(), target.get_identifier_name()) {
            (Some(member), _) => self.member(member),
            (None, Some(name)) => at.name(name),
            (None, None) => at.unknown(),
        };
        let outlives_call = match &lowered.kind {
            ExprKind::Member(owner, _) => owner.last_name() == Some("this"),
            ExprKind::Name(name) => !self.locals.last().is_some_and(|own| own.contains(name)),
            _ => false,
        };
        if outlives_call {
            self.note_reassigned(&lowered);
        }
        lowered
    }

    pub(super) fn function(&mut self, function: &js::Function<'_>) -> Expr {
        self.callable(self.at(function.span), &function.params, |this| match &function.body {
            Some(body) => this.statements(&body.statements),
            None => Vec::new(),
        })
    }

    fn arrow(&mut self, arrow: &js::ArrowFunctionExpression<'_>, at: ByteRange) -> Expr {
        self.callable(at, &arrow.params, |this| match (&arrow.body, arrow.body.as_expression()) {
            (js::ArrowFunctionBody::FunctionBody(body), _) => this.statements(&body.statements),
            (_, Some(result)) => vec![Stmt::Return(this.expression(result))],
            _ => Vec::new(),
        })
    }

    /// A function of either kind. One at the top of the file that has markup in it is noted as a component.
    fn callable(
        &mut self,
        at: ByteRange,
        params: &js::FormalParameters<'_>,
        body: impl FnOnce(&mut Self) -> Vec<Stmt>,
    ) -> Expr {
        let units_before = self.file.units.len();
        let props_type = take(&mut self.props_type_hint);
        let outer_has_styled_jsx = take(&mut self.has_styled_jsx);
        let outer_examined = take(&mut self.examined_names);
        let function = Arc::new(self.in_function(|this| Function {
            at,
            params: this.parameters(params, props_type),
            rest: params.rest.as_ref().map(|rest| this.pattern(&rest.rest.argument)),
            body: body(this),
        }));
        if replace(&mut self.has_styled_jsx, outer_has_styled_jsx) {
            self.file.scoped_functions.push(at.start);
        }
        if let Some(props) = function.params.first() {
            self.note_forwarded_defaults(props);
        }
        self.examined_names.extend(outer_examined);
        for unit in self.file.units.added_since(units_before) {
            if let UnitKind::Expression { enclosing, .. } = &mut unit.kind {
                enclosing.push(function.clone());
            }
        }
        let lowered = at.with(ExprKind::Function(function));
        if self.is_at_top() && self.file.units.len() > units_before {
            self.add_unit(at.start, UnitKind::Definition(lowered.clone()));
        }
        lowered
    }

    /// `first_type` is the type of the first parameter, unless that has an annotation.
    fn parameters(&mut self, written: &js::FormalParameters<'_>, mut first_type: Type) -> Vec<Pattern> {
        let mut params = Vec::new();
        for param in written.items.iter() {
            let mut pattern = self.pattern(&param.pattern);
            if let Some(default) = &param.initializer {
                pattern = Pattern::Default(Box::new(pattern), self.expression(default));
            }
            let implied = take(&mut first_type);
            let declared = match &param.type_annotation {
                Some(annotation) => self.lower_type(&annotation.type_annotation),
                None => implied,
            };
            params.push(pattern.typed(declared));
        }
        params
    }
}
