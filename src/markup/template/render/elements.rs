//! Writes the elements, attributes and addresses that helpers make.

use super::renderer::Renderer;
use super::value::{Item, Part, PartKind, TemplateValue, find_named};
use crate::markup::known::helpers::Helper;
use crate::markup::template::key::ValueKey;

/// The extensions by which the argument of a helper is known to be a stylesheet's whole name.
const STYLESHEET_EXTENSIONS: &[&str] = &["css", "less", "pcss", "sass", "scss"];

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
                "id" | "type" | "role" | "href" => true,
                "disabled" | "hidden" => self.is_true(value),
                _ => name.starts_with("data-") || name.starts_with("aria-"),
            };
            if is_written {
                parts.extend(self.attribute(name, value));
            }
        }
        parts
    }

    fn attribute(&mut self, name: &str, value: &TemplateValue) -> Vec<Part> {
        let mut parts = vec![self.written(&format!(" {name}=\""))];
        parts.extend(self.parts_of(value));
        parts.push(self.written("\""));
        parts
    }

    pub(super) fn element(&mut self, tag: &str, attributes: &[Item], content: &TemplateValue) -> TemplateValue {
        let mut parts = vec![self.written(&format!("<{tag}"))];
        parts.extend(self.attributes(attributes));
        parts.push(self.written(">"));
        parts.extend(self.parts_of(content));
        parts.push(self.written(&format!("</{tag}>")));
        TemplateValue::text(parts)
    }

    /// An `<a>`, whose further attributes are the named ones among `items`.
    pub(super) fn link_to(
        &mut self,
        text: &TemplateValue,
        href: Option<&TemplateValue>,
        items: &[Item],
    ) -> TemplateValue {
        let href = href.cloned().unwrap_or_else(|| TemplateValue::Unknown(ValueKey::of("#href")));
        let mut attributes = vec![Item::named("href", href)];
        attributes.extend_from_slice(items);
        self.element("a", &attributes, text)
    }

    /// The address of a file: an unknown folder and then its path, unless that is a whole URL.
    pub(super) fn address(&mut self, path: &TemplateValue) -> TemplateValue {
        TemplateValue::text(self.address_parts(path))
    }

    fn address_parts(&mut self, path: &TemplateValue) -> Vec<Part> {
        let mut parts = Vec::new();
        let is_remote = path.literal().is_some_and(|path| path.starts_with("//") || path.contains("://"));
        if !is_remote {
            parts.push(self.part(PartKind::Hole(ValueKey::of("#root"))));
            parts.push(self.written("/"));
        }
        parts.extend(self.parts_of(path));
        parts
    }

    /// A `<link>` for each path among the positional arguments.
    pub(super) fn stylesheet_links(&mut self, helper: Helper, items: &[Item]) -> TemplateValue {
        let mut parts = Vec::new();
        for path in items.iter().filter(|item| item.name.is_none()).flat_map(|item| item.value.entries()) {
            let lacks_extension = path.literal().is_some_and(|name| !is_stylesheet(&name) && !name.contains("//"));
            // Vite's entries are scripts too.
            if lacks_extension && helper == Helper::ViteLinks {
                continue;
            }
            parts.push(self.written("<link rel=\"stylesheet\" href=\""));
            parts.extend(self.address_parts(&path));
            parts.push(self.written(if lacks_extension { ".css\"" } else { "\"" }));
            if let Some(media) = find_named(items, "media") {
                parts.extend(self.attribute("media", media));
            }
            parts.push(self.written(">"));
        }
        TemplateValue::text(parts)
    }
}

fn is_stylesheet(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| STYLESHEET_EXTENSIONS.contains(&extension))
}
