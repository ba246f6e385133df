//! Astro's components and pages.

use super::tags::{Code, Item, RawAttribute, RawTag, Syntax};
use super::{finish_file, move_slotted, note_style, parse, shorthand, slot, value, words};
use crate::markup::component::ir::{At, Expr, Kind, Property};
use crate::markup::component::lower::{Grammar, Lowerer};
use crate::markup::component::names::is_capitalized;

pub(crate) fn lower(lowerer: &mut Lowerer<'_>) {
    let text = lowerer.text;
    let mut template = text;
    if let Some((code, rest)) = text.trim_start().strip_prefix("---").and_then(|rest| rest.split_once("\n---")) {
        lowerer.body.setup = lowerer.script(At::within(text, code), Grammar::TypeScript);
        template = rest;
    }
    let items = parse(lowerer, At::within(text, template), Syntax::Astro, Vec::new());
    let content = children(lowerer, &items);
    finish_file(lowerer, content);
}

fn children<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>]) -> Vec<Expr> {
    let lower_item = |item: &Item<'s>| match item {
        Item::Text(text) => words(lowerer, text),
        Item::Code(written) => (!is_only_comment(written.text)).then(|| code(lowerer, written)),
        Item::Tag(tag) => element(lowerer, tag),
        Item::Arm(..) => None,
    };
    items.iter().filter_map(lower_item).collect()
}

fn is_only_comment(code: &str) -> bool {
    let after = code.trim().strip_prefix("/*").and_then(|rest| rest.split_once("*/"));
    after.is_some_and(|(_, rest)| rest.is_empty())
        || code.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with("//"))
}

/// The markup in an expression is HTML and not JSX, so the script's parser sees a name in its place.
fn code<'s>(lowerer: &mut Lowerer<'s>, written: &Code<'s>) -> Expr {
    let at = At::within(lowerer.text, written.text);
    let mut script = written.text.to_owned();
    for (place, items) in &written.markup {
        let mut content = children(lowerer, items);
        let markup = if content.len() == 1 { content.remove(0) } else { place.with(Kind::Array(content)) };
        lowerer.embedded.insert(place.start, markup);
        let range = (place.start - at.start) as usize..(place.end - at.start) as usize;
        let name = format!("_{}", " ".repeat(range.len().saturating_sub(1)));
        script.replace_range(range, &name);
    }
    lowerer.rewritten(&script, at.start).unwrap_or_else(|| {
        let unplaced = written.markup.iter().filter_map(|(place, _)| lowerer.embedded.remove(&place.start));
        let unplaced: Vec<Expr> = unplaced.collect();
        at.with(if unplaced.is_empty() { Kind::State } else { Kind::Array(unplaced) })
    })
}

fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &RawTag<'s>) -> Option<Expr> {
    let at = tag.start_tag;
    let name = match tag.name {
        "script" => return None,
        "style" => {
            note_style(lowerer, tag, tag.attribute("is:global").or(tag.attribute("is:inline")).is_some());
            return None;
        }
        "" | "Fragment" => at.with(Kind::Nothing),
        name if is_capitalized(name) || name.contains('.') => lowerer.component_tag(name),
        name => lowerer.native_tag(name),
    };
    let mut attributes: Vec<Property> = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    let mut content = children(lowerer, &tag.children);
    if tag.name == "slot" {
        return Some(slot(tag, attributes, content));
    }
    if name.as_text().is_none() {
        move_slotted(&mut content, &mut attributes);
    }
    Some(at.element(name, attributes, content))
}

fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &RawAttribute<'s>) -> Option<Property> {
    let name = match attribute.name {
        "" => return shorthand(lowerer, attribute),
        "class:list" => "class",
        "set:html" | "set:text" => "children",
        name if name.contains(':') => return None,
        name => name,
    };
    Some(Property::named(name, value(lowerer, attribute, code)).merging())
}
