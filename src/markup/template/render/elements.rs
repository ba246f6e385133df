//! Writes the elements and attributes that helpers make.

use super::renderer::Renderer;
use super::value::{Item, Part, TemplateValue, find_named, key_with_items};
use crate::markup::known::helpers::Helper;
use crate::markup::template::expression::{CONTENT, Call, UNKNOWN_ARGUMENTS};
use crate::markup::template::key::ValueKey;

impl Renderer<'_> {
    /// Classes from strings, and from the keys of maps whose values are true.
    pub(super) fn class_names(&mut self, values: &[&TemplateValue]) -> TemplateValue {
        let mut parts = Vec::new();
        for value in values {
            let TemplateValue::List(list) = value else {
                parts.extend(self.parts_of(value));
                parts.push(self.written(" "));
                continue;
            };
            for Item { name, value } in &list.items {
                match name {
                    Some(class) if self.is_true(value) => parts.push(self.written(class)),
                    Some(_) => {}
                    None => parts.extend(self.parts_of(value)),
                }
                parts.push(self.written(" "));
            }
        }
        TemplateValue::text(parts)
    }

    /// Named values as the attributes of a start tag. Only those that styles commonly depend on are written, since the
    /// others may be a helper's options or a component's properties.
    pub(super) fn attributes(&mut self, items: &[Item]) -> Vec<Part> {
        let all_named = |name: &str| -> Vec<&TemplateValue> {
            items.iter().filter(|item| item.name.as_deref() == Some(name)).map(|item| &item.value).collect()
        };
        let mut parts = Vec::new();
        let classes = all_named("class");
        if !classes.is_empty() {
            let value = self.class_names(&classes);
            parts.extend(self.attribute("class", &value));
        }
        let styles = all_named("style");
        if !styles.is_empty() {
            let value = self.join(&styles, &[self.written(";")]);
            parts.extend(self.attribute("style", &value));
        }
        for Item { name, value } in items {
            let Some(name) = name.as_deref() else { continue };
            let is_written = match name {
                "id" | "type" | "role" | "href" | "placeholder" => true,
                "disabled" | "hidden" => self.is_true(value),
                _ => name.starts_with("data-") || name.starts_with("aria-"),
            };
            if is_written {
                parts.extend(self.attribute(name, value));
            }
        }
        parts
    }

    pub(super) fn attribute(&mut self, name: &str, value: &TemplateValue) -> Vec<Part> {
        let mut parts = vec![self.written(&format!(" {name}=\""))];
        parts.extend(self.parts_of(value));
        parts.push(self.written("\""));
        parts
    }

    fn element(&mut self, tag: &str, attributes: &[Item], content: &TemplateValue) -> TemplateValue {
        let mut parts = vec![self.written(&format!("<{tag}"))];
        parts.extend(self.attributes(attributes));
        if tag == "input" {
            parts.extend(self.attribute("value", content));
            parts.push(self.written(">"));
            return TemplateValue::text(parts);
        }
        parts.push(self.written(">"));
        parts.extend(self.parts_of(content));
        parts.push(self.written(&format!("</{tag}>")));
        TemplateValue::text(parts)
    }

    /// What a helper makes of the block that is `handed` to it. `None` if the helper makes no known element.
    pub(super) fn element_around(&mut self, call: &Call, handed: &[Item]) -> Option<TemplateValue> {
        let block = find_named(handed, CONTENT)?;
        match call.helper? {
            Helper::OnlyBlock => Some(block.clone()),
            helper => {
                let items = self.evaluate_arguments(&call.arguments);
                self.element_of(helper, &items, Some(block))
            }
        }
    }

    /// The element that a helper makes. With a `block`, its text is not among the arguments.
    pub(super) fn element_of(
        &mut self,
        helper: Helper,
        items: &[Item],
        block: Option<&TemplateValue>,
    ) -> Option<TemplateValue> {
        let is_operand = |item: &&Item| item.name.is_none() && !matches!(item.value, TemplateValue::List(_));
        let mut operands = items.iter().filter(is_operand).map(|item| &item.value);
        let mut attributes = attributes_among(items);
        let unknown = TemplateValue::Unknown(key_with_items(ValueKey::of(helper), items));
        Some(match helper {
            Helper::LinkTo => {
                let text = block.or_else(|| operands.next())?;
                attributes.insert(0, Item::named("href", operands.next().unwrap_or(&unknown).clone()));
                self.element("a", &attributes, text)
            }
            Helper::ButtonTo => {
                attributes.push(Item::named("type", TemplateValue::one_part(self.written("submit"))));
                let button = self.element("button", &attributes, block.or_else(|| operands.next())?);
                let class = find_named(items, "form_class").cloned();
                let class = class.unwrap_or_else(|| TemplateValue::one_part(self.written("button_to")));
                let mut form = find_named(items, "form")
                    .map(|form| attributes_among(&[Item::positional(form.clone())]))
                    .unwrap_or_default();
                if find_named(&form, "class").is_none() {
                    form.push(Item::named("class", class));
                }
                self.element("form", &form, &button)
            }
            Helper::ContentTag => {
                let tag = operands.next()?.literal()?;
                let content = block.or_else(|| operands.next()).unwrap_or(&TemplateValue::Null);
                // A further operand is a map of options that is not known.
                attributes.extend(operands.next().map(|options| Item::named("class", options.clone())));
                self.element(&tag, &attributes, content)
            }
            Helper::Element(tag) => {
                let is_container = matches!(tag, "form" | "fieldset" | "turbo-frame");
                self.element(
                    tag,
                    &attributes,
                    block.unwrap_or(if is_container { &TemplateValue::Null } else { &unknown }),
                )
            }
            Helper::Input(kind) => {
                attributes.push(Item::named("type", TemplateValue::one_part(self.written(kind))));
                self.element("input", &attributes, &unknown)
            }
            _ => return None,
        })
    }
}

/// The attributes that the options of a helper give: named arguments, maps, and Rails' `html:`, `data:` and `aria:`.
fn attributes_among(items: &[Item]) -> Vec<Item> {
    let mut attributes = Vec::new();
    for item in items {
        match (item.name.as_deref(), &item.value) {
            (None | Some("html"), TemplateValue::List(map)) => attributes.extend(attributes_among(&map.items)),
            (Some(prefix @ ("data" | "aria")), TemplateValue::List(map)) => {
                for Item { name, value } in &map.items {
                    let Some(name) = name else { continue };
                    attributes.push(Item::named(&format!("{prefix}-{}", name.replace('_', "-")), value.clone()));
                }
            }
            (Some(UNKNOWN_ARGUMENTS | "html"), options) => attributes.push(Item::named("class", options.clone())),
            (Some(_), _) => attributes.push(item.clone()),
            (None, _) => {}
        }
    }
    attributes
}
