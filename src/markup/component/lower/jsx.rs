//! Lowers JSX, and the names of tags and the text in every language.

use std::mem::replace;
use std::sync::Arc;

use oxc_ast::ast as js;
use oxc_span::GetSpan;

use super::lowerer::Lowerer;
use crate::markup::component::ir::{Expr, ExprKind, Property, Tag};
use crate::markup::component::lowered::UnitKind;
use crate::markup::component::range::ByteRange;
use crate::tree::has_words;

/// Whether text in markup has words, leaving out character references such as `&times;`.
pub(super) fn has_visible_words(text: &str) -> bool {
    let is_reference = |name: &str| name.chars().all(|letter| letter == '#' || letter.is_ascii_alphanumeric());
    text.split('&').enumerate().any(|(index, part)| match part.split_once(';') {
        Some((name, rest)) if index > 0 && is_reference(name) => has_words(rest),
        _ => has_words(part),
    })
}

impl Lowerer<'_> {
    pub(super) fn jsx_element(&mut self, element: &js::JSXElement<'_>) -> Expr {
        let opening = &element.opening_element;
        let name = self.jsx_name(&opening.name);
        let was_in_children = replace(&mut self.is_in_children, false);
        self.note_field_tag(&name, self.at(opening.span));
        let mut attributes: Vec<Property> = opening.attributes.iter().map(|one| self.jsx_attribute(one)).collect();
        self.is_in_children = was_in_children;
        let mut children = self.jsx_children(&element.children);
        // A function as the only child is a render prop, which the component calls. So it must not lie in a list.
        if matches!(children.as_slice(), [Expr { kind: ExprKind::Function(_), .. }]) {
            attributes.push(Property::named("children", children.remove(0)));
        }
        // The `<style jsx>` of styled-jsx.
        if name.as_text() == Some("style") && attributes.iter().any(|one| one.name() == Some("jsx")) {
            self.has_styled_jsx = true;
        }
        self.markup(self.at(opening.span), name, attributes, children)
    }

    pub(super) fn jsx_fragment(&mut self, fragment: &js::JSXFragment<'_>) -> Expr {
        let at = self.at(fragment.opening_fragment.span);
        let children = self.jsx_children(&fragment.children);
        self.markup(at, at.nothing(), Vec::new(), children)
    }

    /// A tag in a script. Unless it is the child of another, it is noted as a unit.
    pub(super) fn markup(&mut self, at: ByteRange, name: Expr, attributes: Vec<Property>, children: Vec<Expr>) -> Expr {
        let is_unit = !self.is_in_children;
        let element = at.with(ExprKind::Element(Arc::new(Tag { name, attributes, children, is_unit })));
        if is_unit {
            self.add_unit(at.start, UnitKind::Expression { markup: element.clone(), enclosing: Vec::new() });
        }
        element
    }

    fn jsx_name(&mut self, name: &js::JSXElementName<'_>) -> Expr {
        let at = self.at(name.span());
        let written = at.of(self.text);
        if matches!(name, js::JSXElementName::Identifier(_) | js::JSXElementName::NamespacedName(_)) {
            self.native_tag(written)
        } else {
            self.component_tag(written)
        }
    }

    /// The tag of an element, as a slice of the file. One with a dash may be defined in the project.
    pub(super) fn native_tag(&mut self, name: &str) -> Expr {
        if name.contains('-') {
            self.file.tags.insert(name.into());
        }
        self.range_of(name).text(name)
    }

    /// A tag such as `Card` or `Card.Header`, as a slice of the file.
    pub(super) fn component_tag(&mut self, name: &str) -> Expr {
        // Each part is one level of the expression, so their number is bounded.
        const MOST_PARTS: usize = 16;
        let at = self.range_of(name);
        let mut parts = name.splitn(MOST_PARTS, '.');
        let first = parts.next().unwrap_or_default();
        self.file.tags.insert(first.into());
        parts.fold(at.name(first), |owner, part| at.member(owner, part))
    }

    fn jsx_attribute(&mut self, attribute: &js::JSXAttributeItem<'_>) -> Property {
        let attribute = match attribute {
            js::JSXAttributeItem::SpreadAttribute(spread) => {
                return Property::spread(self.expression(&spread.argument));
            }
            js::JSXAttributeItem::Attribute(attribute) => attribute,
        };
        let at = self.at(attribute.name.span());
        let value = match &attribute.value {
            None => at.with(ExprKind::Bool(true)),
            Some(js::JSXAttributeValue::StringLiteral(text)) => self.string(text),
            Some(js::JSXAttributeValue::ExpressionContainer(container)) => match container.expression.as_expression() {
                // `variant={variant}` only passes a prop on.
                Some(js::Expression::Identifier(name))
                    if name.name.as_str() == at.of(self.text) && !at.of(self.text).starts_with("class") =>
                {
                    self.at(name.span).name(name.name.as_str())
                }
                Some(value) => self.expression(value),
                None => at.nothing(),
            },
            Some(js::JSXAttributeValue::Element(element)) => self.jsx_element(element),
            Some(js::JSXAttributeValue::Fragment(fragment)) => self.jsx_fragment(fragment),
        };
        Property::named(at.of(self.text), value)
    }

    fn jsx_children(&mut self, children: &[js::JSXChild<'_>]) -> Vec<Expr> {
        let was_in_children = replace(&mut self.is_in_children, true);
        let lowered = children.iter().filter_map(|child| self.jsx_child(child)).collect();
        self.is_in_children = was_in_children;
        lowered
    }

    /// `None` for a comment, and for text without words.
    fn jsx_child(&mut self, child: &js::JSXChild<'_>) -> Option<Expr> {
        let at = self.at(child.span());
        match child {
            js::JSXChild::Text(text) if has_visible_words(text.value.as_str()) => Some(at.with(ExprKind::Words)),
            js::JSXChild::Text(_) => None,
            js::JSXChild::Element(element) => self.nested(at, |this| this.jsx_element(element)),
            js::JSXChild::Fragment(fragment) => self.nested(at, |this| this.jsx_fragment(fragment)),
            js::JSXChild::ExpressionContainer(container) => {
                Some(self.expression(container.expression.as_expression()?))
            }
            js::JSXChild::Spread(spread) => Some(self.expression(&spread.expression)),
        }
    }
}
