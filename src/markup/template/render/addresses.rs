//! The addresses of stylesheets, and the links that helpers make for them.

use super::output::NEXT_ADDRESS;
use super::renderer::Renderer;
use super::value::{Item, Part, PartKind, TemplateValue, find_named};
use crate::markup::known::helpers::{Helper, rails};
use crate::markup::template::key::ValueKey;
use crate::markup::template::text::is_stylesheet_name;

/// More parts than these are not only a few links.
const MAX_LINK_PARTS: usize = 64;

impl Renderer<'_> {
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
            let path = if is_symbol_for_all(&path) {
                TemplateValue::one_part(self.written(rails::APP_STYLESHEETS))
            } else {
                path
            };
            let lacks_extension = path.literal().is_some_and(|name| !is_stylesheet_name(&name) && !name.contains("//"));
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

    /// The address of one stylesheet that is made of several.
    pub(super) fn joined_addresses(&mut self, files: &[Item]) -> TemplateValue {
        let addresses: Vec<_> = files.iter().flat_map(|file| file.value.entries()).collect();
        let separator = self.written(NEXT_ADDRESS);
        self.join(&addresses.iter().collect::<Vec<_>>(), &[separator])
    }

    /// Stands for the text of a stylesheet in a `<style>`, as a link that interrupts that element.
    pub(super) fn inlined_stylesheet(&mut self, address: &TemplateValue) -> Option<TemplateValue> {
        let TemplateValue::Text(parts) = address else { return None };
        if !parts.last()?.text().is_some_and(is_stylesheet_name) {
            return None;
        }
        let mut link = vec![self.written("</style><link rel=\"stylesheet\"")];
        link.extend(self.attribute("href", address));
        link.push(self.written("><style>"));
        Some(TemplateValue::text(link))
    }

    /// Notes the stylesheet that the arguments of an unknown helper name, if they name just one.
    pub(super) fn note_named_sheet(&mut self, result: ValueKey, items: &[Item]) {
        let path_of = |item: &Item| match &item.value {
            TemplateValue::Text(parts) if parts.last()?.text().is_some_and(is_stylesheet_name) => item.value.literal(),
            _ => None,
        };
        let mut paths = items.iter().filter_map(path_of);
        // Two more texts may change the path, as in `"a.css" | replace: "a", "b"`.
        let texts = items.iter().filter(|item| item.name.is_none() && matches!(item.value, TemplateValue::Text(_)));
        if let (Some(path), None) = (paths.next(), paths.next())
            && texts.count() <= 2
        {
            self.named_sheets.insert(result, path.into());
        }
    }

    /// Marks what an optional block has printed from `start` on, if that is only links whose addresses are settings.
    pub(super) fn mark_extra_links(&mut self, start: usize) {
        let parts = &self.printed[start..];
        let Some(first) = parts.iter().find(|part| part.text().is_none_or(|text| !text.trim_start().is_empty())) else {
            return;
        };
        if parts.len() > MAX_LINK_PARTS || !first.text().is_some_and(|text| text.trim_start().starts_with("<link")) {
            return;
        }
        let text: String = parts.iter().filter_map(Part::text).collect();
        let has_only_links =
            text.split('<').skip(1).all(|tag| tag.starts_with("link")) && text.trim_end().ends_with('>');
        let names_file = text.split(['"', '\'', '?', ' ', '>']).any(is_stylesheet_name)
            || parts.iter().any(|part| matches!(part.kind, PartKind::NamedSheet(_)));
        let has_hole = parts.iter().any(|part| matches!(part.kind, PartKind::Hole(_)));
        if has_only_links && has_hole && !names_file && !text.contains("//") {
            self.printed.insert(start, self.part(PartKind::ExtraLinksStart));
            self.printed.push(self.part(PartKind::ExtraLinksEnd));
        }
    }
}

/// Whether a value is written as one of the symbols for which Rails links every stylesheet.
fn is_symbol_for_all(value: &TemplateValue) -> bool {
    let TemplateValue::Text(parts) = value else { return false };
    let [part] = &**parts else { return false };
    let before = &part.place.source.text()[..part.place.span.range().start];
    before.ends_with(':') && part.text().is_some_and(|name| rails::ALL_STYLESHEETS.contains(&name))
}
