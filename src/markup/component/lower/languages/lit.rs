//! Lit's `html` literals. Source: lit.dev/docs/templates/expressions.
//!
//! Their expressions are part of the script, and so are lowered before the markup around them is parsed.

use super::parsed::{Code, Item, ParsedAttribute, ParsedTag};
use super::shared::{attribute_value, move_slotted, parse_template, slot_element, words};
use super::tags::Syntax;
use crate::markup::component::ir::{Expr, Property};
use crate::markup::component::lower::lowerer::Lowerer;
use crate::markup::component::range::ByteRange;

/// The content of a literal whose `parts` are its texts and expressions in turn.
pub(in crate::markup::component::lower) fn lower(lowerer: &mut Lowerer<'_>, parts: Vec<Expr>) -> Vec<Expr> {
    let texts: Vec<ByteRange> = parts.iter().step_by(2).map(|text| text.at).collect();
    let (Some(first), Some(last)) = (texts.first(), texts.last()) else { return Vec::new() };
    let interpolations: Vec<ByteRange> =
        texts.windows(2).map(|pair| ByteRange { start: pair[0].end, end: pair[1].start }).collect();
    let expressions = parts.into_iter().skip(1).step_by(2);
    lowerer.embedded.extend(interpolations.iter().map(|range| range.start).zip(expressions));
    let items = parse_template(lowerer, ByteRange { start: first.start, end: last.end }, Syntax::Lit, interpolations);
    children(lowerer, &items)
}

/// The expression that was lowered for an interpolation.
fn code<'s>(lowerer: &mut Lowerer<'s>, code: &Code<'s>) -> Expr {
    let at = lowerer.range_of(code.text);
    lowerer.embedded.remove(&at.start).unwrap_or_else(|| at.unknown())
}

fn children<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>]) -> Vec<Expr> {
    let lower_item = |item: &Item<'s>| match item {
        Item::Text(text) => words(lowerer, text),
        Item::Code(written) => Some(code(lowerer, written)),
        Item::Tag(tag) => Some(element(lowerer, tag)),
        Item::Block(..) => None,
    };
    items.iter().filter_map(lower_item).collect()
}

fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &ParsedTag<'s>) -> Expr {
    let mut attributes: Vec<Property> = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    let mut content = match tag.raw_text() {
        Some(css) if tag.name == "style" => vec![lowerer.range_of(css).text(css)],
        _ => children(lowerer, &tag.children),
    };
    if tag.name == "slot" {
        return slot_element(tag, attributes, content);
    }
    if tag.name.contains('-') {
        move_slotted(&mut content, &mut attributes);
    }
    tag.start_tag.element(lowerer.native_tag(tag.name), attributes, content)
}

/// `?name` and `.name` set a flag and a property. `@name` is an event handler.
fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &ParsedAttribute<'s>) -> Option<Property> {
    let name = attribute.name.trim_start_matches(['?', '.']);
    if name.is_empty() || name.starts_with('@') {
        return None;
    }
    Some(Property::named(name, attribute_value(lowerer, attribute, code)))
}
