//! The classes that a script binds with `:class`, as Alpine and Vue do. Each condition is a branch.
//!
//! An element starts with the classes that it has while every condition is false. For each condition, the document gets
//! the changes that happen when it becomes true. So with `:class="open ? 'day' : 'night'"` the element has `night`, and
//! the binding for `open` adds `day` and removes `night`.

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, LogicalOperator, ObjectPropertyKind, UnaryOperator};
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType};

use crate::syntax::Name;
use crate::tree::{Document, Switch, Toggle, Toggles};

/// A binding with more bytes is not read, which keeps the parser's recursion shallow.
const MAX_BINDING_LENGTH: usize = 1000;

/// A test, and the outcome that it must have.
#[derive(Clone, Copy)]
struct Condition<'t> {
    /// As it is written, without any `!` before it. Equal texts are the same test.
    test: &'t str,
    outcome: bool,
}

impl Condition<'_> {
    fn negated(self) -> Self {
        Self { outcome: !self.outcome, ..self }
    }
}

/// Classes with spaces between them, and when the element has them.
struct BoundClasses<'t> {
    classes: String,
    condition: Option<Condition<'t>>,
}

impl BoundClasses<'_> {
    /// Whether the element has them while every test is false.
    fn are_initial(&self) -> bool {
        self.condition.is_none_or(|condition| !condition.outcome)
    }
}

/// Replaces each `:class` that is understood. Any other stays, and makes its element's classes unknown.
pub(super) fn bind(document: &mut Document) {
    // The test of each of the document's bindings.
    let mut tests = Vec::<String>::new();
    for (id, element) in document.elements.iter_mut().enumerate() {
        let Some(index) = element.attributes.iter().position(|(name, _)| name.ends_with(":class")) else { continue };
        let text = element.attributes[index].1.clone();
        let Some(mut bound) = read_binding(&text) else { continue };
        element.attributes.remove(index);

        // What a true test adds comes first, so that a class that both branches have stays.
        bound.sort_by_key(BoundClasses::are_initial);
        for group in &bound {
            for class in group.classes.split_ascii_whitespace().map(Name::from) {
                if group.are_initial() {
                    element.classes.push(class.clone());
                }
                let Some(Condition { test, outcome }) = group.condition else { continue };
                let binding = tests.iter().position(|known| known == test).unwrap_or(tests.len());
                if binding == tests.len() {
                    tests.push(test.to_owned());
                    document.bindings.push(Toggles::new());
                }
                document.bindings[binding].push(Toggle { element: id, switch: Switch::Class(class, outcome) });
            }
        }
    }
}

/// `None` if the text is too long, is no JavaScript, or does not tell its classes.
fn read_binding(text: &str) -> Option<Vec<BoundClasses<'_>>> {
    if text.len() > MAX_BINDING_LENGTH {
        return None;
    }
    let allocator = Allocator::default();
    let Ok(expression) = Parser::new(&allocator, text, SourceType::mjs()).parse_expression() else { return None };
    let mut collector = Collector { text, found: Vec::new() };
    collector.collect(&expression, None)?;
    Some(collector.found)
}

/// Gathers the classes in the expression of one binding.
struct Collector<'t> {
    text: &'t str,
    found: Vec<BoundClasses<'t>>,
}

impl<'t> Collector<'t> {
    /// `None` if the classes cannot be told from the text, or depend on two conditions.
    fn collect(&mut self, value: &Expression<'_>, condition: Option<Condition<'t>>) -> Option<()> {
        match value.without_parentheses() {
            Expression::StringLiteral(classes) => {
                self.found.push(BoundClasses { classes: classes.value.to_string(), condition });
            }
            Expression::NullLiteral(_) | Expression::BooleanLiteral(_) => {}
            Expression::ArrayExpression(array) => {
                for entry in &array.elements {
                    self.collect(entry.as_expression()?, condition)?;
                }
            }
            // The forms below each add a condition.
            _ if condition.is_some() => return None,
            Expression::ConditionalExpression(choice) => {
                let holds = self.condition(&choice.test);
                self.collect(&choice.consequent, Some(holds))?;
                self.collect(&choice.alternate, Some(holds.negated()))?;
            }
            Expression::LogicalExpression(logical) => {
                let condition = match logical.operator {
                    LogicalOperator::And => self.condition(&logical.left),
                    LogicalOperator::Or => self.condition(&logical.left).negated(),
                    LogicalOperator::Coalesce => return None,
                };
                self.collect(&logical.right, Some(condition))?;
            }
            Expression::ObjectExpression(object) => {
                for property in &object.properties {
                    let ObjectPropertyKind::ObjectProperty(property) = property else { return None };
                    let classes = property.key.static_name()?.into_owned();
                    self.found.push(BoundClasses { classes, condition: Some(self.condition(&property.value)) });
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// The condition that an expression is true.
    fn condition(&self, expression: &Expression<'_>) -> Condition<'t> {
        match expression.without_parentheses() {
            Expression::UnaryExpression(not) if not.operator == UnaryOperator::LogicalNot => {
                self.condition(&not.argument).negated()
            }
            test => Condition { test: test.span().source_text(self.text), outcome: true },
        }
    }
}
