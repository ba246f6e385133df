//! The parts of lowering a template that several languages share.

use smol_str::SmolStr;

use super::parsed::{Code, Item, ParsedAttribute, ParsedTag};
use super::tags::{Syntax, TagParser};
use crate::markup::ReadFailure;
use crate::markup::component::ir::{Arm, Expr, ExprKind, PORTAL, Pattern, Property, RAW_HTML, Stmt};
use crate::markup::component::lower::jsx::has_visible_words;
use crate::markup::component::lower::lowerer::Lowerer;
use crate::markup::component::lower::parse::Grammar;
use crate::markup::component::lowered::{RequestKind, UnitKind, WHOLE_FILE};
use crate::markup::component::names::slot_key;
use crate::markup::component::range::ByteRange;
use crate::source::Limit;

/// How a language lowers an expression.
type LowerCode<'s> = fn(&mut Lowerer<'s>, &Code<'s>) -> Expr;

/// Parses a range of the file. `interpolations` is empty, except for Lit. If it nests too deeply, the file fails.
pub(super) fn parse_template<'s>(
    lowerer: &mut Lowerer<'s>,
    range: ByteRange,
    syntax: Syntax,
    interpolations: Vec<ByteRange>,
) -> Vec<Item<'s>> {
    let mut parser = TagParser::new(lowerer.text, range, syntax, interpolations);
    let items = parser.items();
    let Some(at) = parser.too_deep else { return items };
    lowerer.fail(at, ReadFailure::OverLimit(Limit::ElementNesting));
    Vec::new()
}

/// Makes the file a component with this template.
pub(super) fn finish_file(lowerer: &mut Lowerer<'_>, content: Vec<Expr>) {
    lowerer.file.is_scoped = lowerer.file.has_styles;
    lowerer.file.template = Some(ByteRange::default().with(ExprKind::Array(content)));
    lowerer.add_unit(WHOLE_FILE, UnitKind::File);
}

/// Lowers an expression that has no markup in it.
pub(super) fn plain_code<'s>(lowerer: &mut Lowerer<'s>, code: &Code<'s>) -> Expr {
    lowerer.expression_in(code.text)
}

/// `None` for text that has no words.
pub(super) fn words(lowerer: &Lowerer<'_>, text: &str) -> Option<Expr> {
    if has_visible_words(text) { Some(lowerer.range_of(text).with(ExprKind::Words)) } else { None }
}

/// The statements of a `<script>`.
pub(super) fn script_block(lowerer: &mut Lowerer<'_>, tag: &ParsedTag<'_>) -> Vec<Stmt> {
    let grammar = match tag.value("lang") {
        Some("ts" | "typescript") => Grammar::TypeScript,
        Some("tsx") => Grammar::Tsx,
        _ => Grammar::Jsx,
    };
    let Some(code) = tag.raw_text() else { return Vec::new() };
    let at = lowerer.range_of(code);
    lowerer.script(at, grammar)
}

/// Which elements a `<style>` block is declared to reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Global,
    /// The file's own, unless a selector says otherwise.
    Scoped,
}

/// Notes that the file has a `<style>` block. Its CSS is read elsewhere, when a rendering lists the file.
pub(super) fn note_style_block(lowerer: &mut Lowerer<'_>, tag: &ParsedTag<'_>, reach: Reach) {
    let leaves_scope = |css: &str| [":global", ":root", "@import"].iter().any(|sign| css.contains(sign));
    lowerer.file.has_styles = true;
    if reach == Reach::Global || tag.raw_text().is_some_and(leaves_scope) {
        lowerer.file.has_global_styles = true;
    }
    if let Some(source) = tag.value("src")
        && !tag.has("module")
    {
        let kind = if reach == Reach::Global { RequestKind::Code } else { RequestKind::ScopedStyles };
        lowerer.request(source, lowerer.range_of(source), kind);
    }
}

/// The value of an attribute, with its expressions filled in. Without a value, it is `true`.
pub(super) fn attribute_value<'s>(
    lowerer: &mut Lowerer<'s>,
    attribute: &ParsedAttribute<'s>,
    lower_code: LowerCode<'s>,
) -> Expr {
    let at = lowerer.range_of(attribute.value.unwrap_or(attribute.name));
    let mut parts = Vec::new();
    for part in &attribute.parts {
        match part {
            Item::Text(text) => parts.push(lowerer.range_of(text).text(text)),
            Item::Code(code) => parts.push(lower_code(lowerer, code)),
            Item::Tag(_) | Item::Block(..) => {}
        }
    }
    match parts.len() {
        0 => at.with(ExprKind::Bool(true)),
        1 => parts.remove(0),
        _ => at.with(ExprKind::Template(parts)),
    }
}

/// `{name}` or `{...spread}` in a start tag.
pub(super) fn shorthand(lowerer: &mut Lowerer<'_>, attribute: &ParsedAttribute<'_>) -> Option<Property> {
    let Some(Item::Code(code)) = attribute.parts.first() else { return None };
    let code = code.text.trim();
    match code.strip_prefix("...") {
        Some(spread) => Some(Property::spread(lowerer.expression_in(spread))),
        // Svelte's `{@attach …}`, or a comment.
        None if code.starts_with(['@', '/']) => None,
        None => Some(Property::named(code, lowerer.expression_in(code))),
    }
}

/// `attribute={{ key: value }}`, added to what it has: one class under a condition, or one property of the style.
pub(super) fn merged_entry(attribute: &str, key: Expr, value: Expr) -> Property {
    let table = value.at.with(ExprKind::Object(vec![Property::new(key, value)]));
    Property::named(attribute, table).merging()
}

/// A `<slot>`, which hands its other attributes to its content.
pub(super) fn slot_element(tag: &ParsedTag<'_>, mut attributes: Vec<Property>, fallback: Vec<Expr>) -> Expr {
    attributes.retain(|attribute| attribute.name() != Some("name"));
    let key = slot_key(tag.value("name").unwrap_or_default());
    let slot_props = Box::new(tag.start_tag.with(ExprKind::Object(attributes)));
    tag.start_tag.with(ExprKind::Slot { key, slot_props, fallback })
}

/// Moves the children with a `slot` attribute to the props of those slots.
pub(super) fn move_slotted(children: &mut Vec<Expr>, attributes: &mut Vec<Property>) {
    let mut slots: Vec<(SmolStr, Vec<Expr>)> = Vec::new();
    for child in std::mem::take(children) {
        match slot_name(&child).map(slot_key) {
            None => children.push(child),
            Some(key) => match slots.iter().position(|(other, _)| *other == key) {
                Some(index) => slots[index].1.push(child),
                None => slots.push((key, vec![child])),
            },
        }
    }
    for (key, content) in slots {
        attributes.push(Property::named(&key, content[0].at.with(ExprKind::Array(content))));
    }
}

/// The `slot` attribute of a child, which may be under a condition.
fn slot_name(child: &Expr) -> Option<&str> {
    match &child.kind {
        ExprKind::Element(tag) => tag.attributes.iter().find(|one| one.name() == Some("slot"))?.value.as_text(),
        ExprKind::Binary(_, _, shown) => slot_name(shown),
        ExprKind::Conditional(arms) => slot_name(&arms.first()?.result),
        _ => None,
    }
}

/// Adds an `else` to the condition that `siblings` ends with, or else shows it as a condition of its own.
pub(super) fn add_arm(siblings: &mut Vec<Expr>, test: Option<Expr>, content: Expr) {
    match siblings.last_mut().map(|last| &mut last.kind) {
        Some(ExprKind::Conditional(arms)) => arms.push(Arm { test, result: content }),
        _ => siblings.push(shown_if(test.unwrap_or_else(|| content.at.unknown()), content)),
    }
}

/// Shows a string as HTML.
pub(crate) fn raw_html(html: Expr) -> Expr {
    html.at.element(html.at.text(RAW_HTML), vec![Property::named("html", html)], Vec::new())
}

/// Shows some markup at the end of the body.
pub(super) fn in_portal(content: Expr) -> Expr {
    content.at.element(content.at.text(PORTAL), Vec::new(), vec![content])
}

pub(super) fn shown_if(test: Expr, content: Expr) -> Expr {
    content.at.with(ExprKind::Conditional(vec![Arm { test: Some(test), result: content }]))
}

/// `params` are the patterns for an item and for its index.
pub(super) fn shown_for_each(items: Expr, params: Vec<Pattern>, content: Expr) -> Expr {
    let at = content.at;
    at.with(ExprKind::Each { items: Box::new(items), render: Box::new(at.function(params, content)) })
}

pub(super) fn with_declarations(declarations: Vec<Stmt>, content: Expr) -> Expr {
    if declarations.is_empty() { content } else { content.at.with(ExprKind::Let(declarations, Box::new(content))) }
}

/// The constant that a slice of the file such as `{ a, b } = value` declares. It is read as a parameter with a default.
pub(super) fn declaration(lowerer: &mut Lowerer<'_>, code: &str) -> Option<Stmt> {
    match lowerer.parameters_in(code).into_iter().next()? {
        Pattern::Default(pattern, value) => Some(Stmt::Const(*pattern, value)),
        Pattern::Typed(inner, _) => match *inner {
            Pattern::Default(pattern, value) => Some(Stmt::Const(*pattern, value)),
            _ => None,
        },
        _ => None,
    }
}

/// The first word, and what follows it.
pub(super) fn split_keyword(head: &str) -> (&str, &str) {
    let head = head.trim();
    let (word, rest) = head.split_at(head.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(head.len()));
    (word, rest.trim())
}

/// The texts before and after the first of some words, such as the `in` of `item in items`.
pub(super) fn split_at_word<'s>(text: &'s str, separators: &[&str]) -> Option<(&'s str, &'s str)> {
    let word = text.split_whitespace().skip(1).find(|word| separators.contains(word))?;
    let at = ByteRange::within(text, word).range();
    Some((text[..at.start].trim(), text[at.end..].trim()))
}

pub(super) fn without_brackets(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(text)
}
