//! Vue's single-file components. Source: vuejs.org/api, "SFC Syntax Specification" and "Built-in Directives".

use super::parsed::{Item, ParsedAttribute, ParsedTag};
use super::shared::{
    Reach, add_arm, attribute_value, finish_file, in_portal, note_style_block, parse_template, plain_code, raw_html,
    script_block, shown_for_each, shown_if, slot_element, split_at_word, without_brackets, words,
};
use super::tags::Syntax;
use crate::markup::ReadFailure;
use crate::markup::component::ir::{Expr, ExprKind, PORTAL, Pattern, Property, Stmt};
use crate::markup::component::lower::lowerer::Lowerer;
use crate::markup::component::lowered::RequestKind;
use crate::markup::component::names::{camel_case, is_capitalized, slot_key};

/// What `#name="params"`, `v-slot:name="params"` or Vue 2's `slot="name"` says.
struct SlotDirective<'s> {
    /// Empty for the default slot.
    name: &'s str,
    params: Option<&'s str>,
}

pub(in crate::markup::component::lower) fn lower(lowerer: &mut Lowerer<'_>) {
    let range = lowerer.whole_file();
    let mut content = None;
    let mut blocks = parse_template(lowerer, range, Syntax::Vue, Vec::new());
    // The scripts go first, as they tell which elements are moved.
    blocks.sort_by_key(|item| !matches!(item, Item::Tag(tag) if tag.name == "script"));
    for item in &blocks {
        let Item::Tag(tag) = item else { continue };
        match tag.name {
            "script" if tag.has("setup") => lowerer.file.setup = script_block(lowerer, tag),
            "script" => lowerer.file.statements = script_block(lowerer, tag),
            "style" => style(lowerer, tag),
            "template" => match tag.value("lang").filter(|&language| language != "html") {
                Some(language) => lowerer.fail(tag.start_tag, ReadFailure::OtherLanguage(language.to_owned())),
                None => content = Some(children(lowerer, &tag.children, &mut Vec::new())),
            },
            _ => {}
        }
    }
    if let Some(mut content) = content {
        if lowerer.moved_to_body.contains("$el") {
            content = content.into_iter().map(in_portal).collect();
        }
        finish_file(lowerer, content);
    }
}

fn style(lowerer: &mut Lowerer<'_>, tag: &ParsedTag<'_>) {
    let reach = if tag.has("module") || tag.has("scoped") { Reach::Scoped } else { Reach::Global };
    note_style_block(lowerer, tag, reach);
    let Some(module) = tag.attribute("module") else { return };
    let at = tag.start_tag;
    let classes = match tag.value("src") {
        Some(source) => at.with(ExprKind::Import(lowerer.request(source, at, RequestKind::Code))),
        None => at.call(at.name("useCssModule"), Vec::new()),
    };
    let name = module.value.filter(|name| !name.is_empty()).unwrap_or("$style");
    lowerer.file.style_modules.push(Stmt::Const(Pattern::Name(name.into()), classes));
}

/// The content of a tag. What is meant for its named slots goes to `slots`.
fn children<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>], slots: &mut Vec<Property>) -> Vec<Expr> {
    let mut lowered = Vec::new();
    for item in items {
        match item {
            Item::Text(text) => lowered.extend(words(lowerer, text)),
            Item::Code(code) => lowered.push(lowerer.expression_in(code.text)),
            Item::Tag(tag) if tag.name == "template" && slot_directive(tag).is_some() => {
                slots.extend(slot_content(lowerer, tag));
            }
            Item::Tag(tag) => element_with_directives(lowerer, tag, &mut lowered),
            Item::Block(..) => {}
        }
    }
    lowered
}

/// The slot that a tag fills, if any.
fn slot_directive<'s>(tag: &ParsedTag<'s>) -> Option<SlotDirective<'s>> {
    tag.attributes.iter().find_map(|attribute| {
        if let Some(name) = attribute.name.strip_prefix('#').or_else(|| attribute.name.strip_prefix("v-slot")) {
            Some(SlotDirective { name: name.trim_start_matches(':'), params: attribute.value })
        } else if attribute.name == "slot" && tag.name == "template" {
            Some(SlotDirective { name: attribute.value?, params: tag.value("slot-scope") })
        } else {
            None
        }
    })
}

/// The prop that holds a tag's children for the slot that it fills. With parameters, they are a function.
fn slot_content<'s>(lowerer: &mut Lowerer<'s>, tag: &ParsedTag<'s>) -> Option<Property> {
    let SlotDirective { name, params } = slot_directive(tag)?;
    let at = tag.start_tag;
    let mut content = at.with(ExprKind::Array(children(lowerer, &tag.children, &mut Vec::new())));
    if let Some(params) = params {
        content = at.function(lowerer.parameters_in(params), content);
    }
    if let Some(test) = tag.value("v-if") {
        content = shown_if(lowerer.expression_in(test), content);
    }
    Some(Property::named(&slot_key(name), content))
}

/// Adds an element inside its `v-for`, inside its `v-if`.
fn element_with_directives<'s>(lowerer: &mut Lowerer<'s>, tag: &ParsedTag<'s>, siblings: &mut Vec<Expr>) {
    let mut content = element(lowerer, tag);
    if let Some((params, items)) = tag.value("v-for").and_then(|head| split_at_word(head, &["in", "of"])) {
        content =
            shown_for_each(lowerer.expression_in(items), lowerer.parameters_in(without_brackets(params)), content);
    }
    if let Some(test) = tag.value("v-show") {
        // The array keeps a `v-else` that follows from taking this for its `v-if`.
        content = tag.start_tag.with(ExprKind::Array(vec![shown_if(lowerer.expression_in(test), content)]));
    }
    if let Some(test) = tag.value("v-if") {
        siblings.push(shown_if(lowerer.expression_in(test), content));
    } else if let Some(test) = tag.value("v-else-if") {
        add_arm(siblings, Some(lowerer.expression_in(test)), content);
    } else if tag.has("v-else") {
        add_arm(siblings, None, content);
    } else {
        siblings.push(content);
    }
}

fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &ParsedTag<'s>) -> Expr {
    let at = tag.start_tag;
    let mut attributes: Vec<Property> = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    let mut content = Vec::new();
    if tag.name != "template" && slot_directive(tag).is_some() {
        attributes.extend(slot_content(lowerer, tag));
    } else {
        content = children(lowerer, &tag.children, &mut attributes);
    }
    if let Some(text) = tag.value("v-text") {
        content.push(lowerer.expression_in(text));
    }
    if let Some(html) = tag.value("v-html") {
        content.push(raw_html(lowerer.expression_in(html)));
    }
    let name = match tag.name {
        "template" => return at.with(ExprKind::Array(content)),
        "slot" => return slot_element(tag, attributes, content),
        "Teleport" | "teleport" => at.text(PORTAL),
        "component" | "Component" => match attributes.iter().position(|one| one.name() == Some("is")) {
            Some(index) => attributes.remove(index).value,
            None => at.unknown(),
        },
        name if name.contains('.') => lowerer.component_tag(name),
        name if is_capitalized(name) || name.contains('-') || name == "transition" || name == "suspense" => {
            lowerer.file.tags.insert(name.into());
            at.with(ExprKind::VueComponent(name.into()))
        }
        name => lowerer.native_tag(name),
    };
    lowerer.note_field_tag(&name, at);
    let element = at.element(name, attributes, content);
    if tag.value("ref").is_some_and(|name| lowerer.moved_to_body.contains(name)) { in_portal(element) } else { element }
}

fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &ParsedAttribute<'s>) -> Option<Property> {
    let at = lowerer.range_of(attribute.name);
    let property = if let Some(bound) = attribute.name.strip_prefix(':').or(attribute.name.strip_prefix("v-bind:")) {
        // Modifiers may follow the name, as in `:value.prop`.
        let name = bound.split('.').next().unwrap_or(bound);
        let same_name = || at.name(&camel_case(name));
        Property::named(name, attribute.value.map_or_else(same_name, |code| lowerer.expression_in(code)))
    } else if attribute.name == "v-bind" {
        Property::spread(lowerer.expression_in(attribute.value?))
    } else if let Some(model) = attribute.name.strip_prefix("v-model") {
        Property::named(model.strip_prefix(':').unwrap_or("modelValue"), lowerer.expression_in(attribute.value?))
    } else if attribute.name.starts_with('@') || attribute.name.starts_with("v-on:") {
        // An event handler is lowered only to note the variables that it assigns to.
        lowerer.expression_in(attribute.value.filter(|code| code.contains(['=', '+']))?);
        return None;
    } else if attribute.name.starts_with('#') || attribute.name.starts_with("v-") {
        return None;
    } else {
        Property::named(attribute.name, attribute_value(lowerer, attribute, plain_code))
    };
    Some(property.merging())
}
