//! Lit's `html` literals.

use super::tags::{Code, Item, RawAttribute, RawTag, Syntax};
use super::{move_slotted, parse, raw_text, slot, value, words};
use crate::markup::component::ir::{At, Expr, Kind, Property};
use crate::markup::component::lower::Lowerer;

/// The content of a literal whose `parts` are its texts and expressions in turn.
pub(crate) fn lower(lowerer: &mut Lowerer<'_>, parts: Vec<Expr>) -> Vec<Expr> {
    let texts: Vec<At> = parts.iter().step_by(2).map(|text| text.at).collect();
    let (Some(first), Some(last)) = (texts.first(), texts.last()) else { return Vec::new() };
    let holes: Vec<At> = texts.windows(2).map(|pair| At { start: pair[0].end, end: pair[1].start }).collect();
    lowerer.embedded.extend(holes.iter().map(|hole| hole.start).zip(parts.into_iter().skip(1).step_by(2)));
    let items = parse(lowerer, At { start: first.start, end: last.end }, Syntax::Lit, holes);
    children(lowerer, &items)
}

fn code<'s>(lowerer: &mut Lowerer<'s>, code: &Code<'s>) -> Expr {
    let at = At::within(lowerer.text, code.text);
    lowerer.embedded.remove(&at.start).unwrap_or_else(|| at.with(Kind::State))
}

fn children<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>]) -> Vec<Expr> {
    let lower_item = |item: &Item<'s>| match item {
        Item::Text(text) => words(lowerer, text),
        Item::Code(written) => Some(code(lowerer, written)),
        Item::Tag(tag) => Some(element(lowerer, tag)),
        Item::Arm(..) => None,
    };
    items.iter().filter_map(lower_item).collect()
}

fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &RawTag<'s>) -> Expr {
    let mut attributes: Vec<Property> = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    let mut content = match raw_text(tag).filter(|_| tag.name == "style") {
        Some(css) => vec![At::within(lowerer.text, css).text(css)],
        None => children(lowerer, &tag.children),
    };
    if tag.name == "slot" {
        return slot(tag, attributes, content);
    }
    if tag.name.contains('-') {
        move_slotted(&mut content, &mut attributes);
    }
    tag.start_tag.element(lowerer.native_tag(tag.name), attributes, content)
}

fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &RawAttribute<'s>) -> Option<Property> {
    let name = attribute.name.trim_start_matches(['?', '.']);
    (!name.is_empty() && !name.starts_with('@')).then(|| Property::named(name, value(lowerer, attribute, code)))
}
