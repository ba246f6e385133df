//! The classes that a script binds with `:class`, as Alpine and Vue do. Each condition is a branch.

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, LogicalOperator, ObjectPropertyKind, UnaryOperator};
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType};

use crate::syntax::Name;
use crate::tree::{Document, Switch, Toggle, Toggles};

/// Keeps the parser's recursion shallow.
const LONGEST_BINDING: usize = 1000;

/// A condition as written, and the value that it must have.
type Condition<'t> = (&'t str, bool);

fn condition<'t>(test: &Expression<'_>, text: &'t str, wanted: bool) -> Condition<'t> {
    match test.without_parentheses() {
        Expression::UnaryExpression(not) if not.operator == UnaryOperator::LogicalNot => {
            condition(&not.argument, text, !wanted)
        }
        other => (other.span().source_text(text), wanted),
    }
}

/// `None` if the classes cannot be told from the text, or depend on two conditions.
fn collect<'t>(
    value: &Expression<'_>,
    text: &'t str,
    when: Option<Condition<'t>>,
    found: &mut Vec<(String, Option<Condition<'t>>)>,
) -> Option<()> {
    match value.without_parentheses() {
        Expression::StringLiteral(classes) => found.push((classes.value.to_string(), when)),
        Expression::NullLiteral(_) | Expression::BooleanLiteral(_) => {}
        Expression::ArrayExpression(all) => {
            all.elements.iter().try_for_each(|one| collect(one.as_expression()?, text, when, found))?
        }
        _ if when.is_some() => return None,
        Expression::ConditionalExpression(choice) => {
            collect(&choice.consequent, text, Some(condition(&choice.test, text, true)), found)?;
            collect(&choice.alternate, text, Some(condition(&choice.test, text, false)), found)?;
        }
        Expression::LogicalExpression(both) if both.operator != LogicalOperator::Coalesce => {
            collect(
                &both.right,
                text,
                Some(condition(&both.left, text, both.operator == LogicalOperator::And)),
                found,
            )?;
        }
        Expression::ObjectExpression(all) => {
            for property in &all.properties {
                let ObjectPropertyKind::ObjectProperty(property) = property else { return None };
                found.push((property.key.static_name()?.into_owned(), Some(condition(&property.value, text, true))));
            }
        }
        _ => return None,
    }
    Some(())
}

/// Gives each element the classes that it has while every condition is false. A binding that is not understood stays.
pub(super) fn bind(document: &mut Document) {
    let mut conditions = Vec::<String>::new();
    for (id, element) in document.elements.iter_mut().enumerate() {
        let Some(at) = element.attributes.iter().position(|(name, _)| name.ends_with(":class")) else { continue };
        let (text, allocator, mut found) = (element.attributes[at].1.clone(), Allocator::default(), Vec::new());
        let parsed = (text.len() <= LONGEST_BINDING)
            .then(|| Parser::new(&allocator, &text, SourceType::mjs()).parse_expression().ok());
        if parsed.flatten().and_then(|value| collect(&value, &text, None, &mut found)).is_none() {
            continue;
        }
        element.attributes.remove(at);
        // What a true condition adds comes first, so that it stays where both branches have a class.
        found.sort_by_key(|(_, when)| when.is_none_or(|(_, wanted)| !wanted));
        for (classes, when) in &found {
            for class in classes.split_ascii_whitespace().map(Name::from) {
                if when.is_none_or(|(_, wanted)| !wanted) {
                    element.classes.push(class.clone());
                }
                let Some((test, wanted)) = *when else { continue };
                let branch = conditions.iter().position(|known| known == test).unwrap_or_else(|| {
                    conditions.push(test.to_owned());
                    document.bindings.push(Toggles::new());
                    conditions.len() - 1
                });
                document.bindings[branch].push(Toggle { element: id, switch: Switch::Class(class, wanted) });
            }
        }
    }
}
