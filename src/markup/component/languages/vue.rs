//! Vue's single-file components.

use super::tags::{Item, RawAttribute, RawTag, Syntax};
use super::{
    add_arm, each, finish_file, note_style, parse, plain_code, script, slot, split_at_word, value, when, whole,
    without_brackets, words,
};
use crate::markup::component::ir::{At, Expr, Kind, Need, PORTAL, Pattern, Property, Stmt};
use crate::markup::component::lower::Lowerer;
use crate::markup::component::names::{camel_case, is_capitalized, slot_key};

pub(crate) fn lower(lowerer: &mut Lowerer<'_>) {
    let range = whole(lowerer);
    let mut content = None;
    for item in &parse(lowerer, range, Syntax::Vue, Vec::new()) {
        let Item::Tag(tag) = item else { continue };
        match tag.name {
            "script" if tag.attribute("setup").is_some() => lowerer.body.setup = script(lowerer, tag),
            "script" => lowerer.body.statements = script(lowerer, tag),
            "style" => style(lowerer, tag),
            "template" => match tag.value("lang").filter(|&language| language != "html") {
                Some(language) => {
                    lowerer.fail(tag.start_tag, crate::markup::ReadFailure::OtherLanguage(language.to_owned()))
                }
                None => content = Some(children(lowerer, &tag.children, &mut Vec::new())),
            },
            _ => {}
        }
    }
    if let Some(content) = content {
        finish_file(lowerer, content);
    }
}

fn style(lowerer: &mut Lowerer<'_>, tag: &RawTag<'_>) {
    let module = tag.attribute("module");
    note_style(lowerer, tag, module.is_none() && tag.attribute("scoped").is_none());
    if let Some(module) = module {
        let at = tag.start_tag;
        let source = tag.value("src").map(|source| at.with(Kind::Import(lowerer.request(source, at, Need::Code))));
        let name = Pattern::Name(module.value.filter(|name| !name.is_empty()).unwrap_or("$style").into());
        let sheet = source.unwrap_or_else(|| at.call(at.name("useCssModule"), Vec::new()));
        lowerer.body.style_modules.push(Stmt::Const(name, sheet));
    }
}

/// The content of a tag. What is meant for its named slots goes to `slots`.
fn children<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>], slots: &mut Vec<Property>) -> Vec<Expr> {
    let mut lowered = Vec::new();
    for item in items {
        match item {
            Item::Text(text) => lowered.extend(words(lowerer, text)),
            Item::Code(code) => lowered.push(lowerer.fragment(code.text)),
            Item::Tag(tag) if tag.name == "template" && slot_directive(tag).is_some() => {
                slots.extend(slot_content(lowerer, tag));
            }
            Item::Tag(tag) => structure(lowerer, tag, &mut lowered),
            Item::Arm(..) => {}
        }
    }
    lowered
}

/// The slot that a tag fills, and its parameters.
fn slot_directive<'s>(tag: &RawTag<'s>) -> Option<(&'s str, Option<&'s str>)> {
    tag.attributes.iter().find_map(|attribute| {
        let name = attribute.name.strip_prefix('#').or_else(|| attribute.name.strip_prefix("v-slot"));
        let legacy = attribute.value.filter(|_| attribute.name == "slot" && tag.name == "template");
        let named = name.map(|name| (name.trim_start_matches(':'), attribute.value));
        named.or_else(|| legacy.map(|name| (name, tag.value("slot-scope"))))
    })
}

fn slot_content<'s>(lowerer: &mut Lowerer<'s>, tag: &RawTag<'s>) -> Option<Property> {
    let (name, params) = slot_directive(tag)?;
    let at = tag.start_tag;
    let mut content = at.with(Kind::Array(children(lowerer, &tag.children, &mut Vec::new())));
    if let Some(params) = params {
        content = at.function(lowerer.parameters(params), content);
    }
    if let Some(test) = tag.value("v-if") {
        content = when(lowerer.fragment(test), content);
    }
    Some(Property::named(&slot_key(name), content))
}

/// A tag inside its `v-for`, inside its `v-if`.
fn structure<'s>(lowerer: &mut Lowerer<'s>, tag: &RawTag<'s>, siblings: &mut Vec<Expr>) {
    let mut content = element(lowerer, tag);
    if let Some((params, items)) = tag.value("v-for").and_then(|head| split_at_word(head, &["in", "of"])) {
        content = each(lowerer.fragment(items), lowerer.parameters(without_brackets(params)), content);
    }
    if let Some(test) = tag.value("v-show") {
        content = tag.start_tag.with(Kind::Array(vec![when(lowerer.fragment(test), content)]));
    }
    if let Some(test) = tag.value("v-if") {
        siblings.push(when(lowerer.fragment(test), content));
    } else if let Some(test) = tag.value("v-else-if") {
        add_arm(siblings, Some(lowerer.fragment(test)), content);
    } else if tag.attribute("v-else").is_some() {
        add_arm(siblings, None, content);
    } else {
        siblings.push(content);
    }
}

fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &RawTag<'s>) -> Expr {
    let at = tag.start_tag;
    let mut attributes: Vec<Property> = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    let mut content = Vec::new();
    if tag.name != "template" && slot_directive(tag).is_some() {
        attributes.extend(slot_content(lowerer, tag));
    } else {
        content = children(lowerer, &tag.children, &mut attributes);
    }
    content.extend(tag.value("v-text").or_else(|| tag.value("v-html")).map(|text| lowerer.fragment(text)));
    let name = match tag.name {
        "template" => return at.with(Kind::Array(content)),
        "slot" => return slot(tag, attributes, content),
        "Teleport" | "teleport" => at.text(PORTAL),
        "component" | "Component" => match attributes.iter().position(|one| one.name() == Some("is")) {
            Some(index) => attributes.remove(index).value,
            None => at.with(Kind::State),
        },
        name if name.contains('.') => lowerer.component_tag(name),
        name if is_capitalized(name) || name.contains('-') || name == "transition" || name == "suspense" => {
            lowerer.body.tags.insert(name.into());
            at.with(Kind::Component(name.into()))
        }
        name => lowerer.native_tag(name),
    };
    at.element(name, attributes, content)
}

fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &RawAttribute<'s>) -> Option<Property> {
    let at = At::within(lowerer.text, attribute.name);
    let property = if let Some(bound) = attribute.name.strip_prefix(':').or(attribute.name.strip_prefix("v-bind:")) {
        let name = bound.split('.').next().unwrap_or(bound);
        let same_name = || at.name(&camel_case(name));
        Property::named(name, attribute.value.map_or_else(same_name, |code| lowerer.fragment(code)))
    } else if attribute.name == "v-bind" {
        Property::new(None, lowerer.fragment(attribute.value?))
    } else if let Some(model) = attribute.name.strip_prefix("v-model") {
        Property::named(model.strip_prefix(':').unwrap_or("modelValue"), lowerer.fragment(attribute.value?))
    } else if attribute.name.starts_with('@') || attribute.name.starts_with("v-on:") {
        // Only for the variables that it assigns to.
        lowerer.fragment(attribute.value.filter(|code| code.contains(['=', '+']))?);
        return None;
    } else if attribute.name.starts_with('#') || attribute.name.starts_with("v-") {
        return None;
    } else {
        Property::named(attribute.name, value(lowerer, attribute, plain_code))
    };
    Some(property.merging())
}
