//! Lowers templates. One parser finds the tags, and each language gives them their meaning.

pub(crate) mod angular;
pub(crate) mod astro;
pub(crate) mod lit;
pub(crate) mod svelte;
mod tags;
pub(crate) mod vue;

use super::ir::{At, Expr, Kind, Need, Pattern, Property, Stmt, Unit, UnitKind, WHOLE_FILE};
use super::lower::{Grammar, Lowerer, has_visible_words};
use super::names::slot_key;
use crate::source::Limit;
use tags::{Code, Item, RawAttribute, RawTag, Syntax, TagParser};

/// How a language lowers an expression.
type LowerCode<'s> = fn(&mut Lowerer<'s>, &Code<'s>) -> Expr;

fn parse<'s>(lowerer: &mut Lowerer<'s>, range: At, syntax: Syntax, holes: Vec<At>) -> Vec<Item<'s>> {
    let mut parser = TagParser::new(lowerer.text, range, syntax, holes);
    let items = parser.items();
    let Some(at) = parser.too_deep else { return items };
    lowerer.fail(at, crate::markup::ReadFailure::OverLimit(Limit::ElementNesting));
    Vec::new()
}

fn whole(lowerer: &Lowerer<'_>) -> At {
    At::new(0, lowerer.text.len())
}

/// Makes the file a component with this template.
fn finish_file(lowerer: &mut Lowerer<'_>, content: Vec<Expr>) {
    lowerer.body.is_scoped = lowerer.body.has_styles;
    lowerer.body.template = Some(At::default().with(Kind::Array(content)));
    lowerer.body.units.push(Unit { start: WHOLE_FILE, name: "".into(), kind: UnitKind::File });
}

fn plain_code<'s>(lowerer: &mut Lowerer<'s>, code: &Code<'s>) -> Expr {
    lowerer.fragment(code.text)
}

fn words(lowerer: &Lowerer<'_>, text: &str) -> Option<Expr> {
    has_visible_words(text).then(|| At::within(lowerer.text, text).with(Kind::Words))
}

/// The content of a `<script>` or a `<style>`.
fn raw_text<'s>(tag: &RawTag<'s>) -> Option<&'s str> {
    if let Some(Item::Text(text)) = tag.children.first() { Some(*text) } else { None }
}

fn script(lowerer: &mut Lowerer<'_>, tag: &RawTag<'_>) -> Vec<Stmt> {
    let grammar = match tag.value("lang") {
        Some("ts" | "typescript") => Grammar::TypeScript,
        Some("tsx") => Grammar::Tsx,
        _ => Grammar::Jsx,
    };
    let Some(code) = raw_text(tag) else { return Vec::new() };
    let at = At::within(lowerer.text, code);
    lowerer.script(at, grammar)
}

fn note_style(lowerer: &mut Lowerer<'_>, tag: &RawTag<'_>, is_global: bool) {
    lowerer.body.has_styles = true;
    lowerer.body.has_global_styles |= is_global
        || raw_text(tag).is_some_and(|css| css.contains(":global") || css.contains(":root") || css.contains("@import"));
    if let Some(source) = tag.value("src").filter(|_| is_global) {
        let at = At::within(lowerer.text, source);
        lowerer.request(source, at, Need::Code);
    }
}

fn value<'s>(lowerer: &mut Lowerer<'s>, attribute: &RawAttribute<'s>, lower_code: LowerCode<'s>) -> Expr {
    let at = At::within(lowerer.text, attribute.value.unwrap_or(attribute.name));
    let mut parts = Vec::new();
    for part in &attribute.parts {
        match part {
            Item::Text(text) => parts.push(At::within(lowerer.text, text).text(text)),
            Item::Code(code) => parts.push(lower_code(lowerer, code)),
            Item::Tag(_) | Item::Arm(..) => {}
        }
    }
    match parts.len() {
        0 => at.with(Kind::Bool(true)),
        1 => parts.remove(0),
        _ => at.with(Kind::Template(parts)),
    }
}

/// `{name}` or `{...spread}` in a start tag.
fn shorthand(lowerer: &mut Lowerer<'_>, attribute: &RawAttribute<'_>) -> Option<Property> {
    let Some(Item::Code(code)) = attribute.parts.first() else { return None };
    let code = code.text.trim();
    match code.strip_prefix("...") {
        Some(spread) => Some(Property::new(None, lowerer.fragment(spread))),
        None => (!code.starts_with(['@', '/'])).then(|| Property::named(code, lowerer.fragment(code))),
    }
}

/// Adds one class under a condition, or one property, to the `class` or the `style`.
fn addition(attribute: &str, key: Expr, value: Expr) -> Property {
    let table = value.at.with(Kind::Object(vec![Property::new(Some(key), value)]));
    Property::named(attribute, table).merging()
}

/// A `<slot>`, which hands its other attributes to its content.
fn slot(tag: &RawTag<'_>, mut attributes: Vec<Property>, fallback: Vec<Expr>) -> Expr {
    attributes.retain(|attribute| attribute.name() != Some("name"));
    let handed = Box::new(tag.start_tag.with(Kind::Object(attributes)));
    tag.start_tag.with(Kind::Slot(slot_key(tag.value("name").unwrap_or_default()), handed, fallback))
}

/// Moves the children with a `slot` attribute to the props of those slots.
fn move_slotted(children: &mut Vec<Expr>, attributes: &mut Vec<Property>) {
    let mut slots: Vec<(smol_str::SmolStr, Vec<Expr>)> = Vec::new();
    for child in std::mem::take(children) {
        match slot_name(&child).map(slot_key) {
            None => children.push(child),
            Some(key) => match slots.iter().position(|(other, _)| *other == key) {
                Some(index) => slots[index].1.push(child),
                None => slots.push((key, vec![child])),
            },
        }
    }
    let named = slots.into_iter().map(|(key, content)| Property::named(&key, content[0].at.with(Kind::Array(content))));
    attributes.extend(named);
}

fn slot_name(child: &Expr) -> Option<&str> {
    match &child.kind {
        Kind::Element(tag) => tag.attributes.iter().find(|one| one.name() == Some("slot"))?.value.as_text(),
        Kind::Binary(_, _, shown) => slot_name(shown),
        Kind::Conditional(arms) => slot_name(&arms.first()?.1),
        _ => None,
    }
}

/// Adds an `else` to the condition that `siblings` ends with, or else shows it as a condition of its own.
fn add_arm(siblings: &mut Vec<Expr>, test: Option<Expr>, content: Expr) {
    match siblings.last_mut().map(|last| &mut last.kind) {
        Some(Kind::Conditional(arms)) => arms.push((test, content)),
        _ => siblings.push(when(test.unwrap_or_else(|| content.at.with(Kind::State)), content)),
    }
}

fn when(test: Expr, content: Expr) -> Expr {
    content.at.with(Kind::Conditional(vec![(Some(test), content)]))
}

fn each(items: Expr, params: Vec<Pattern>, content: Expr) -> Expr {
    let at = content.at;
    at.with(Kind::Each(Box::new(items), Box::new(at.function(params, content))))
}

fn with_declarations(declarations: Vec<Stmt>, content: Expr) -> Expr {
    if declarations.is_empty() { content } else { content.at.with(Kind::Let(declarations, Box::new(content))) }
}

/// `pattern = value`, as a slice of the file.
fn declaration(lowerer: &mut Lowerer<'_>, code: &str) -> Option<Stmt> {
    match lowerer.parameters(code).into_iter().next()? {
        Pattern::Default(pattern, value) => Some(Stmt::Const(*pattern, value)),
        Pattern::Typed(inner, _) => match *inner {
            Pattern::Default(pattern, value) => Some(Stmt::Const(*pattern, value)),
            _ => None,
        },
        _ => None,
    }
}

/// The first word, and what follows it.
fn keyword(head: &str) -> (&str, &str) {
    let head = head.trim();
    let (word, rest) = head.split_at(head.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(head.len()));
    (word, rest.trim())
}

/// The texts on both sides of the first of some words that has white space around it.
fn split_at_word<'s>(text: &'s str, separators: &[&str]) -> Option<(&'s str, &'s str)> {
    let word = text.split_whitespace().skip(1).find(|word| separators.contains(word))?;
    let at = At::within(text, word).range();
    Some((text[..at.start].trim(), text[at.end..].trim()))
}

fn without_brackets(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(text)
}
