//! Svelte 4 and 5.

use super::tags::{Item, RawAttribute, RawTag, Syntax};
use super::{
    add_arm, addition, declaration, each, finish_file, keyword, move_slotted, note_style, parse, plain_code, script,
    shorthand, slot, split_at_word, value, when, whole, with_declarations, without_brackets, words,
};
use crate::markup::component::ir::{At, Expr, Kind, Pattern, Property, Stmt};
use crate::markup::component::lower::Lowerer;
use crate::markup::component::names::is_capitalized;

pub(crate) fn lower(lowerer: &mut Lowerer<'_>) {
    let range = whole(lowerer);
    let items = parse(lowerer, range, Syntax::Svelte, Vec::new());
    for item in &items {
        match item {
            Item::Tag(tag) if tag.name == "style" => note_style(lowerer, tag, tag.attribute("global").is_some()),
            Item::Tag(tag) if tag.name == "script" => {
                if tag.attribute("module").is_some() || tag.value("context") == Some("module") {
                    lowerer.body.statements = script(lowerer, tag);
                } else {
                    lowerer.exports_are_props = true;
                    lowerer.body.setup = script(lowerer, tag);
                    lowerer.exports_are_props = false;
                }
            }
            _ => {}
        }
    }
    let content = block(lowerer, &items, At::default());
    finish_file(lowerer, vec![content]);
}

fn block<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>], at: At) -> Expr {
    let (declarations, content) = children(lowerer, items);
    with_declarations(declarations, at.with(Kind::Array(content)))
}

/// The snippets and constants that are declared among some items, and their content.
fn children<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>]) -> (Vec<Stmt>, Vec<Expr>) {
    let (mut declarations, mut content) = (Vec::new(), Vec::new());
    for item in items {
        match item {
            Item::Text(text) => content.extend(words(lowerer, text)),
            Item::Code(code) => match code.text.trim().strip_prefix('@').map(keyword) {
                Some(("const", code)) => declarations.extend(declaration(lowerer, code)),
                Some(("render" | "html", code)) => content.push(lowerer.fragment(code)),
                Some(_) => {}
                None => content.push(lowerer.fragment(code.text)),
            },
            Item::Tag(tag) => content.extend(element(lowerer, tag)),
            Item::Arm(head, inside) => {
                let at = At::within(lowerer.text, head);
                let shown = block(lowerer, inside, at);
                match keyword(head) {
                    ("snippet", signature) => {
                        let (name, params) = signature.split_at(signature.find('(').unwrap_or(signature.len()));
                        let snippet = at.function(lowerer.parameters(without_brackets(params)), shown);
                        declarations.push(Stmt::Const(Pattern::Name(name.trim().into()), snippet));
                    }
                    (word, rest) => arm(lowerer, word, rest, shown, &mut content),
                }
            }
        }
    }
    (declarations, content)
}

fn arm(lowerer: &mut Lowerer<'_>, word: &str, rest: &str, shown: Expr, siblings: &mut Vec<Expr>) {
    let at = shown.at;
    match word {
        "if" => siblings.push(when(lowerer.fragment(rest), shown)),
        "else" => add_arm(siblings, rest.strip_prefix("if").map(|test| lowerer.fragment(test)), shown),
        "each" => {
            let (items, params) = split_at_word(rest, &["as"]).unwrap_or((rest, &rest[..0]));
            let key = params.rfind(" (").filter(|_| params.ends_with(')'));
            let params = lowerer.parameters(&params[..key.unwrap_or(params.len())]);
            siblings.push(each(lowerer.fragment(items), params, shown));
        }
        "await" => siblings.push(when(at.with(Kind::State), shown)),
        "then" | "catch" => add_arm(siblings, Some(at.with(Kind::State)), shown),
        _ => siblings.push(shown),
    }
}

fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &RawTag<'s>) -> Option<Expr> {
    let at = tag.start_tag;
    let mut attributes: Vec<Property> = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    // Directives win over `class` and `style`, wherever they stand.
    attributes.sort_by_key(|attribute| attribute.merges);
    let (mut declarations, mut content) = children(lowerer, &tag.children);
    let name = match tag.name {
        "script" | "style" | "svelte:window" | "svelte:document" | "svelte:body" | "svelte:options" => return None,
        "slot" => return Some(slot(tag, attributes, content)),
        "svelte:head" => at.text("head"),
        "svelte:fragment" | "svelte:boundary" => at.with(Kind::Nothing),
        "svelte:self" => at.name("$$self"),
        "svelte:component" | "svelte:element" => {
            let index = attributes.iter().position(|one| one.name() == Some("this"))?;
            attributes.remove(index).value
        }
        name if is_capitalized(name) || name.contains('.') => lowerer.component_tag(name),
        name => lowerer.native_tag(name),
    };
    if name.as_text().is_none() {
        move_slotted(&mut content, &mut attributes);
        for declared in &declarations {
            if let Stmt::Const(Pattern::Name(name), Expr { kind: Kind::Function(_), .. }) = declared {
                attributes.push(Property::named(name, at.name(name)));
            }
        }
    }
    let handed = tag.attributes.iter().filter_map(|one| Some((one.name.strip_prefix("let:")?, one.name)));
    for (name, written) in handed {
        declarations.push(Stmt::Const(Pattern::Name(name.into()), At::within(lowerer.text, written).with(Kind::State)));
    }
    Some(with_declarations(declarations, at.element(name, attributes, content)))
}

fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &RawAttribute<'s>) -> Option<Property> {
    if attribute.name.is_empty() {
        return shorthand(lowerer, attribute);
    }
    let given = value(lowerer, attribute, plain_code);
    let Some((directive, name)) = attribute.name.split_once(':') else {
        return Some(Property::named(attribute.name, given));
    };
    let name = name.split('|').next().unwrap_or(name);
    let at = At::within(lowerer.text, name);
    let given = if attribute.value.is_some() { given } else { at.name(name) };
    match directive {
        "class" | "style" => Some(addition(directive, at.text(name), given)),
        "bind" => {
            lowerer.body.reassigned.extend(given.last_name().map(smol_str::SmolStr::new));
            (name != "this").then(|| Property::named(name, given))
        }
        _ => None,
    }
}
