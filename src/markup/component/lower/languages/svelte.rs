//! The components of Svelte 4 and 5. Source: svelte.dev/docs/svelte, "Template syntax".

use super::parsed::{Item, ParsedAttribute, ParsedTag};
use super::shared::{
    Reach, add_arm, attribute_value, declaration, finish_file, in_portal, merged_entry, move_slotted, note_style_block,
    parse_template, plain_code, raw_html, script_block, shorthand, shown_for_each, shown_if, slot_element,
    split_at_word, split_keyword, with_declarations, without_brackets, words,
};
use super::tags::Syntax;
use crate::markup::component::ir::{Expr, ExprKind, OnRepeat, Pattern, Property, Stmt};
use crate::markup::component::lower::lowerer::Lowerer;
use crate::markup::component::names::is_capitalized;
use crate::markup::component::range::ByteRange;

/// What lies inside a tag or a block.
struct Children {
    /// The snippets and the `{@const}`s.
    declarations: Vec<Stmt>,
    content: Vec<Expr>,
}

pub(in crate::markup::component::lower) fn lower(lowerer: &mut Lowerer<'_>) {
    let range = lowerer.whole_file();
    let items = parse_template(lowerer, range, Syntax::Svelte, Vec::new());
    for item in &items {
        match item {
            Item::Tag(tag) if tag.name == "style" => {
                note_style_block(lowerer, tag, if tag.has("global") { Reach::Global } else { Reach::Scoped })
            }
            Item::Tag(tag) if tag.name == "script" => {
                if tag.has("module") || tag.value("context") == Some("module") {
                    lowerer.file.statements = script_block(lowerer, tag);
                } else {
                    lowerer.exports_are_props = true;
                    lowerer.file.setup = script_block(lowerer, tag);
                    lowerer.exports_are_props = false;
                }
            }
            _ => {}
        }
    }
    let content = block(lowerer, &items, ByteRange::default());
    finish_file(lowerer, vec![content]);
}

fn block<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>], at: ByteRange) -> Expr {
    let Children { declarations, content } = children(lowerer, items);
    with_declarations(declarations, at.with(ExprKind::Array(content)))
}

fn children<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>]) -> Children {
    let mut declarations = Vec::new();
    let mut content = Vec::new();
    for item in items {
        match item {
            Item::Text(text) => content.extend(words(lowerer, text)),
            Item::Code(code) => match code.text.trim().strip_prefix('@').map(split_keyword) {
                Some(("const", code)) => declarations.extend(declaration(lowerer, code)),
                Some(("render", code)) => content.push(lowerer.expression_in(code)),
                Some(("html", code)) => content.push(raw_html(lowerer.expression_in(code))),
                Some(_) => {}
                None => content.push(lowerer.expression_in(code.text)),
            },
            Item::Tag(tag) => content.extend(element(lowerer, tag)),
            Item::Block(head, inside) => {
                let at = lowerer.range_of(head);
                let shown = block(lowerer, inside, at);
                match split_keyword(head) {
                    ("snippet", signature) => {
                        let (name, params) = signature.split_at(signature.find('(').unwrap_or(signature.len()));
                        let snippet = at.function(lowerer.parameters_in(without_brackets(params)), shown);
                        declarations.push(Stmt::Const(Pattern::Name(name.trim().into()), snippet));
                    }
                    (word, rest) => add_block(lowerer, word, rest, shown, &mut content),
                }
            }
        }
    }
    Children { declarations, content }
}

/// Adds one arm of a block: `{#word rest}shown` or `{:word rest}shown`.
fn add_block(lowerer: &mut Lowerer<'_>, word: &str, rest: &str, shown: Expr, siblings: &mut Vec<Expr>) {
    let at = shown.at;
    match word {
        "if" => siblings.push(shown_if(lowerer.expression_in(rest), shown)),
        "else" => add_arm(siblings, rest.strip_prefix("if").map(|test| lowerer.expression_in(test)), shown),
        "each" => {
            let (items, params) = split_at_word(rest, &["as"]).unwrap_or((rest, &rest[..0]));
            let params = lowerer.parameters_in(without_key(params));
            siblings.push(shown_for_each(lowerer.expression_in(items), params, shown));
        }
        "await" => siblings.push(shown_if(at.unknown(), shown)),
        "then" | "catch" => add_arm(siblings, Some(at.unknown()), shown),
        _ => siblings.push(shown),
    }
}

/// The `item, index` of `item, index (key)`.
fn without_key(params: &str) -> &str {
    match params.rfind(" (") {
        Some(key) if params.ends_with(')') => &params[..key],
        _ => params,
    }
}

/// `None` for a tag that shows nothing.
fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &ParsedTag<'s>) -> Option<Expr> {
    let at = tag.start_tag;
    let mut attributes: Vec<Property> = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    remove_directed_classes(tag, &mut attributes);
    // Directives win over `class` and `style`, wherever they stand.
    attributes.sort_by_key(|attribute| attribute.on_repeat == OnRepeat::Merge);
    let Children { mut declarations, mut content } = children(lowerer, &tag.children);
    let name = match tag.name {
        "script" | "style" | "svelte:window" | "svelte:document" | "svelte:body" | "svelte:options" => return None,
        "slot" => return Some(slot_element(tag, attributes, content)),
        "svelte:head" => at.text("head"),
        "svelte:fragment" | "svelte:boundary" => at.nothing(),
        "svelte:self" => at.name("$$self"),
        "svelte:component" | "svelte:element" => {
            let index = attributes.iter().position(|one| one.name() == Some("this"))?;
            attributes.remove(index).value
        }
        name if is_capitalized(name) || name.contains('.') => lowerer.component_tag(name),
        name => lowerer.native_tag(name),
    };
    let is_component = name.as_text().is_none();
    if is_component {
        move_slotted(&mut content, &mut attributes);
        // A snippet directly inside a component is one of its props.
        for declared in &declarations {
            if let Stmt::Const(Pattern::Name(name), Expr { kind: ExprKind::Function(_), .. }) = declared {
                attributes.push(Property::named(name, at.name(name)));
            }
        }
    }
    // What a component hands to its children through `let:name` is not followed.
    for attribute in &tag.attributes {
        if let Some(name) = attribute.name.strip_prefix("let:") {
            declarations.push(Stmt::Const(Pattern::Name(name.into()), lowerer.range_of(attribute.name).unknown()));
        }
    }
    lowerer.note_field_tag(&name, at);
    let is_variable =
        |attribute: &mut Property| is_component && attribute.name().is_some_and(|name| name.starts_with("--"));
    let mut variables: Vec<_> = attributes.extract_if(.., is_variable).collect();
    let mut element = at.element(name, attributes, content);
    if !variables.is_empty() {
        // Svelte sets the custom properties of a component on an element around it.
        variables.push(Property::named("display", at.text("contents")));
        element = at.element(
            at.text("div"),
            vec![Property::named("style", at.with(ExprKind::Object(variables)))],
            vec![element],
        );
    }
    if is_moved_to_body(lowerer, tag) {
        element = in_portal(element);
    }
    Some(with_declarations(declarations, element))
}

fn is_moved_to_body(lowerer: &Lowerer<'_>, tag: &ParsedTag<'_>) -> bool {
    let bound = tag.value("bind:this").map(|variable| variable.trim_matches(['{', '}', ' ']));
    bound.is_some_and(|variable| lowerer.moved_to_body.contains(variable)) || tag.has("use:portal")
}

/// `class:a={false}` removes an `a` that `class` has, so the directive alone decides.
fn remove_directed_classes(tag: &ParsedTag<'_>, attributes: &mut [Property]) {
    for attribute in attributes.iter_mut().filter(|attribute| attribute.name() == Some("class")) {
        let Some(written) = attribute.value.as_text() else { continue };
        // Spaces keep the other classes at their places in the source.
        let kept = written
            .split(' ')
            .map(|class| if tag.has(&format!("class:{class}")) { " ".repeat(class.len()) } else { class.to_owned() });
        attribute.value = attribute.value.at.text(&kept.collect::<Vec<_>>().join(" "));
    }
}

fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &ParsedAttribute<'s>) -> Option<Property> {
    if attribute.name.is_empty() {
        return shorthand(lowerer, attribute);
    }
    let given = attribute_value(lowerer, attribute, plain_code);
    let Some((directive, name)) = attribute.name.split_once(':') else {
        return Some(Property::named(attribute.name, given));
    };
    // As in `style:color|important`.
    let name = name.split('|').next().unwrap_or(name);
    let at = lowerer.range_of(name);
    let given = if attribute.value.is_some() { given } else { at.name(name) };
    match directive {
        "class" | "style" => Some(merged_entry(directive, at.text(name), given)),
        "bind" => {
            lowerer.note_reassigned(&given);
            if name == "this" { None } else { Some(Property::named(name, given)) }
        }
        _ => None,
    }
}
