//! The layouts that the `defaults` of Jekyll's `_config.yml` give. Source: Jekyll's "Front Matter Defaults".

use std::path::Path;

use crate::markup::template::file::TemplateFiles;

/// One entry of `defaults`.
#[derive(Default)]
struct Entry<'a> {
    path: &'a str,
    /// `pages`, `posts`, `drafts` or the name of a collection.
    kind: Option<&'a str>,
    layout: Option<&'a str>,
}

impl Entry<'_> {
    /// `page` counts from the folder of the site.
    fn applies_to(&self, page: &Path) -> bool {
        let folders = page.parent().into_iter().flatten().filter_map(|folder| folder.to_str());
        let kind = folders.into_iter().find_map(|folder| folder.strip_prefix('_')).unwrap_or("pages");
        let mut parts = page.iter();
        let mut wanted = self.path.split('/').filter(|part| !matches!(*part, "" | "."));
        self.kind.is_none_or(|own| own == kind)
            && wanted.all(|part| parts.next().is_some_and(|own| part == "*" || own == part))
    }
}

/// The layout of a page whose front matter names none.
pub(in crate::markup::template) fn default_layout(files: &dyn TemplateFiles, page: &Path) -> Option<String> {
    let config = files.source_above(page, "_config.yml").or_else(|| files.source_above(page, "_config.yaml"))?;
    let page = page.strip_prefix(config.path.parent()?).ok()?;
    if page.starts_with("_layouts") || page.starts_with("_includes") {
        return None;
    }
    let fitting = entries(config.text()).into_iter().filter(|entry| entry.layout.is_some() && entry.applies_to(page));
    // A longer path wins, then a scope with a type, and then the later entry.
    Some(fitting.max_by_key(|entry| (entry.path.len(), entry.kind.is_some()))?.layout?.to_owned())
}

fn entries(config: &str) -> Vec<Entry<'_>> {
    let lines = config.lines().skip_while(|line| !line.starts_with("defaults:")).skip(1);
    let mut entries = Vec::new();
    let mut entry_indent = None;
    let mut is_in_scope = false;
    for line in lines.take_while(|line| !line.starts_with(char::is_alphabetic)) {
        let content = line.split('#').next().unwrap_or(line).trim();
        let indent = line.len() - line.trim_start().len();
        if content.starts_with('-') && *entry_indent.get_or_insert(indent) == indent {
            entries.push(Entry::default());
        }
        let Some(entry) = entries.last_mut() else { continue };
        // A map may be written on one line, in braces.
        for pair in content.split(['{', ',', '}']) {
            let Some((key, value)) = pair.split_once(':') else { continue };
            let value = value.trim().trim_matches(['"', '\'']);
            match key.trim_start_matches(['-', ' ']) {
                "scope" => is_in_scope = true,
                "values" => is_in_scope = false,
                "path" if is_in_scope => entry.path = value,
                "type" if is_in_scope => entry.kind = Some(value),
                "layout" => entry.layout = Some(value),
                _ => {}
            }
        }
    }
    entries
}
