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

impl Shared {
    pub(super) fn new(files: Vec<Arc<File>>) -> Self {
        let rules = || files.iter().flat_map(|file| file.sheets()).flat_map(|sheet| &sheet.page_rules);
        // The last value that each file gives each property in each theme.
        let mut values = FxHashMap::<(&str, &str, Arc<str>), FxHashMap<FileId, &str>>::default();
        for rule in rules() {
            let selectors = rule.selectors.iter().filter(|selector| selector.is_for_page());
            for theme in
                selectors.map(|selector| Arc::<str>::from(format!("{:?}{:?}", selector.theme(), rule.condition)))
            {
                for declared in rule
                    .variables
                    .iter()
                    .chain(rule.declarations.iter().filter(|declared| declared.sets().meets(Longhands::PAINT)))
                {
                    let name = rule.source.slice(declared.written.name);
                    let key = (
                        group(declared).unwrap_or(PAGE),
                        name.strip_suffix("-color").filter(|_| declared.name.is_none()).unwrap_or(name),
                        theme.clone(),
                    );
                    values.entry(key).or_default().insert(rule.source.id, rule.source.slice(declared.written.value));
                }
            }
        }
        let disagree = |by_file: &FxHashMap<FileId, &str>| {
            by_file.len() > 1 && by_file.values().map(|value| normalized(value)).collect::<FxHashSet<_>>().len() > 1
        };
        let ambiguous: FxHashSet<&str> =
            values.iter().filter(|(_, by_file)| disagree(by_file)).map(|((group, ..), _)| *group).collect();
        let part = |of_page: bool| {
            let keep = |declared: &Declared| {
                group(declared).is_some_and(|group| (group == PAGE) == of_page && !ambiguous.contains(group))
            };
            rules().filter_map(|rule| rule.page_part(keep)).map(Arc::new).collect()
        };
        Self { variables: part(false), page: part(true), files }
    }
}
