//! What a stylesheet may take from the rest of its project: the tokens and page colors that are unambiguous.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::File;
use crate::cascade::{Declared, Longhands, StyleRule};
use crate::source::FileId;

#[derive(Default)]
pub(crate) struct Shared {
    pub variables: Vec<Arc<StyleRule>>,
    pub page: Vec<Arc<StyleRule>>,
    pub files: Vec<Arc<File>>,
}

/// Stands for all of the page's colors, which are taken together or not at all.
const PAGE: &str = "";

/// Without case and space, so that a minified copy agrees with its source.
pub(super) fn normalized(value: &str) -> String {
    value
        .chars()
        .filter(|character| !character.is_whitespace())
        .map(|character| character.to_ascii_lowercase())
        .collect()
}

fn group(declared: &Declared) -> Option<&str> {
    declared.name.as_deref().or(declared.sets().meets(Longhands::PAINT | Longhands::SIZE).then_some(PAGE))
}

/// A property in a theme: its group, its name, and what selects the theme.
type Key<'a> = (&'a str, &'a str, Arc<str>);

fn themes(rule: &StyleRule) -> Vec<Arc<str>> {
    let selectors = rule.selectors().iter().filter(|selector| selector.is_for_page());
    selectors.map(|selector| format!("{:?}{:?}", selector.theme(), rule.condition).into()).collect()
}

fn key<'a>(rule: &'a StyleRule, declared: &'a Declared, theme: &Arc<str>) -> Option<Key<'a>> {
    let name = rule.source.slice(declared.written.name);
    // `background` and `background-color` set the same thing.
    Some((
        group(declared)?,
        name.strip_suffix("-color").filter(|_| declared.name.is_none()).unwrap_or(name),
        theme.clone(),
    ))
}

impl Shared {
    pub(super) fn new(files: Vec<Arc<File>>) -> Self {
        let rules = files.iter().flat_map(|file| file.sheets()).flat_map(|sheet| &sheet.page_rules);
        let rules: Vec<_> = rules.map(|rule| (rule, themes(rule))).collect();
        // The last value that each file gives each key, in the order of the files.
        let mut values = FxHashMap::<Key<'_>, Vec<(FileId, &Declared, &str)>>::default();
        for (rule, themes) in &rules {
            for declared in rule.variables.iter().chain(&rule.declarations) {
                for key in themes.iter().filter_map(|theme| key(rule, declared, theme)) {
                    let by_file = values.entry(key).or_default();
                    by_file.pop_if(|(file, ..)| *file == rule.source.id);
                    by_file.push((rule.source.id, declared, rule.source.slice(declared.written.value)));
                }
            }
        }
        let disagree = |by_file: &[(FileId, &Declared, &str)]| {
            let (_, declared, first) = by_file[0];
            let is_font = declared.name.is_none() && !declared.sets().meets(Longhands::PAINT);
            !is_font && by_file.iter().any(|&(.., other)| other != first && normalized(other) != normalized(first))
        };
        let ambiguous: FxHashSet<&str> =
            values.iter().filter(|(_, by_file)| disagree(by_file)).map(|((group, ..), _)| *group).collect();
        let part = |of_page: bool| {
            let of_rule = |(rule, themes): &(&Arc<StyleRule>, Vec<Arc<str>>)| {
                // Where files agree, the first speaks for all: copies would only slow every cascade down.
                let counts = |key: Key<'_>| {
                    (key.0 == PAGE) == of_page && !ambiguous.contains(key.0) && values[&key][0].0 == rule.source.id
                };
                rule.page_part(|declared| themes.iter().filter_map(|theme| key(rule, declared, theme)).any(counts))
            };
            let mut kept: Vec<_> = rules.iter().filter_map(of_rule).map(Arc::new).collect();
            // The order of the files is unknown, but a theme is meant to load after what it overrides.
            kept.sort_by_key(|rule| {
                rule.condition.is_some() || rule.selectors().iter().all(|own| !own.theme().is_empty())
            });
            kept
        };
        let (variables, page) = (part(false), part(true));
        Self { variables, page, files }
    }
}
