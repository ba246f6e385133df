//! Astro's components and pages: a script between two `---` lines, and then a template.
//! Source: docs.astro.build, "Template expressions reference" and "Template directives reference".

use super::parsed::{Code, Item, ParsedAttribute, ParsedTag};
use super::shared::{
    Reach, attribute_value, finish_file, move_slotted, note_style_block, parse_template, raw_html, shorthand,
    slot_element, words,
};
use super::tags::Syntax;
use crate::markup::component::ir::{Expr, ExprKind, Property};
use crate::markup::component::lower::lowerer::Lowerer;
use crate::markup::component::lower::parse::Grammar;
use crate::markup::component::names::is_capitalized;

pub(in crate::markup::component::lower) fn lower(lowerer: &mut Lowerer<'_>) {
    let text = lowerer.text;
    let mut template = text;
    if let Some((code, rest)) = text.trim_start().strip_prefix("---").and_then(|rest| rest.split_once("\n---")) {
        lowerer.file.setup = lowerer.script(lowerer.range_of(code), Grammar::TypeScript);
        template = rest;
    }
    let items = parse_template(lowerer, lowerer.range_of(template), Syntax::Astro, Vec::new());
    let content = children(lowerer, &items);
    finish_file(lowerer, content);
}

fn children<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>]) -> Vec<Expr> {
    let lower_item = |item: &Item<'s>| match item {
        Item::Text(text) => words(lowerer, text),
        Item::Code(written) if is_only_comment(written.text) => None,
        Item::Code(written) => Some(code(lowerer, written)),
        Item::Tag(tag) => element(lowerer, tag),
        Item::Block(..) => None,
    };
    items.iter().filter_map(lower_item).collect()
}

fn is_only_comment(code: &str) -> bool {
    let block_comment = code.trim().strip_prefix("/*").and_then(|rest| rest.split_once("*/"));
    let is_one_block_comment = block_comment.is_some_and(|(_, after)| after.is_empty());
    is_one_block_comment || code.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with("//"))
}

/// Lowers an expression. The markup in it is HTML and not JSX, so that is lowered first. The script's parser then sees
/// the name `_` in its place, padded so that all offsets stay the same.
fn code<'s>(lowerer: &mut Lowerer<'s>, written: &Code<'s>) -> Expr {
    let at = lowerer.range_of(written.text);
    let mut script = written.text.to_owned();
    for (place, items) in &written.markup {
        let mut content = children(lowerer, items);
        let markup = if content.len() == 1 { content.remove(0) } else { place.with(ExprKind::Array(content)) };
        lowerer.embedded.insert(place.start, markup);
        let range = (place.start - at.start) as usize..(place.end - at.start) as usize;
        let name = format!("_{}", " ".repeat(range.len().saturating_sub(1)));
        script.replace_range(range, &name);
    }
    lowerer.rewritten_expression(&script, at.start).unwrap_or_else(|| {
        // The expression does not parse, but its markup is still shown.
        let unplaced = written.markup.iter().filter_map(|(place, _)| lowerer.embedded.remove(&place.start));
        let unplaced: Vec<Expr> = unplaced.collect();
        at.with(if unplaced.is_empty() { ExprKind::Unknown } else { ExprKind::Array(unplaced) })
    })
}

fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &ParsedTag<'s>) -> Option<Expr> {
    let at = tag.start_tag;
    let name = match tag.name {
        "script" => return None,
        "style" => {
            let reach = if tag.has("is:global") || tag.has("is:inline") { Reach::Global } else { Reach::Scoped };
            note_style_block(lowerer, tag, reach);
            return None;
        }
        "" | "Fragment" => at.nothing(),
        name if is_capitalized(name) || name.contains('.') => lowerer.component_tag(name),
        name => lowerer.native_tag(name),
    };
    let mut attributes: Vec<Property> = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    let mut content = children(lowerer, &tag.children);
    if tag.name == "slot" {
        return Some(slot_element(tag, attributes, content));
    }
    let is_component = name.as_text().is_none();
    if is_component {
        move_slotted(&mut content, &mut attributes);
    }
    Some(at.element(name, attributes, content))
}

fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &ParsedAttribute<'s>) -> Option<Property> {
    let name = match attribute.name {
        "" => return shorthand(lowerer, attribute),
        "class:list" => "class",
        "set:text" => "children",
        "set:html" => return Some(Property::named("children", raw_html(attribute_value(lowerer, attribute, code)))),
        name if name.contains(':') => return None,
        name => name,
    };
    Some(Property::named(name, attribute_value(lowerer, attribute, code)).merging())
}
