//! Counts the tags that come from kits whose CSS is made at run time.

use std::collections::BTreeMap;

use super::module::Module;
use crate::markup::known::kits::{Kit, kit_of};

/// How many tags the modules have of each kit, by its package. A kit without tags is left out.
pub(crate) fn count_kit_tags(modules: &[&Module]) -> BTreeMap<&'static str, usize> {
    let mut used: Vec<&Kit> = modules.iter().flat_map(|module| kits_imported_by(module)).collect();
    used.sort_by_key(|kit| kit.package);
    used.dedup_by_key(|kit| kit.package);
    let mut counts = BTreeMap::new();
    if used.is_empty() {
        return counts;
    }
    for module in modules.iter().filter(|module| module.has_markup()) {
        let lowered = module.lowered();
        for name in tag_names(module.source.text()) {
            let imported =
                lowered.imports.get(name).and_then(|import| kit_of(&lowered.requests[import.request].specifier));
            let global =
                || used.iter().copied().find(|kit| kit.tag_prefix.is_some_and(|prefix| name.starts_with(prefix)));
            if let Some(kit) = imported.or_else(global) {
                *counts.entry(kit.package).or_default() += 1;
            }
        }
    }
    counts
}

fn kits_imported_by(module: &Module) -> impl Iterator<Item = &'static Kit> {
    module.specifiers().iter().filter_map(|specifier| kit_of(specifier.at.of(module.source.text())))
}

/// The word after each `<` that does not follow a name, as that of a type argument does. Of `<Form.Item`, it is `Form`.
fn tag_names(text: &str) -> impl Iterator<Item = &str> {
    let starts = memchr::memchr_iter(b'<', text.as_bytes()).filter(|&at| !text[..at].ends_with(char::is_alphanumeric));
    starts.filter_map(|at| text[at + 1..].split(|letter: char| !letter.is_alphanumeric() && letter != '-').next())
}
