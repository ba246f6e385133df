//! The rules of one sheet, with a quick way to those that some pages can use.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::rule::StyleRule;
use crate::cascade::index::{ClassSample, Classes, Key};

/// A sheet's rules in source order.
#[derive(Debug)]
pub(crate) struct Rules {
    all: Vec<Arc<StyleRule>>,
    /// Made when the first page asks for it.
    by_class: OnceLock<ClassIndex>,
}

/// The rules by the classes that they require. Each rule is given by its index.
#[derive(Debug, Default)]
struct ClassIndex {
    without_required_classes: Vec<u32>,
    /// Each selector of the other rules, under its last required class.
    by_last_class: FxHashMap<Key, SmallVec<[IndexedSelector; 1]>>,
}

#[derive(Debug)]
struct IndexedSelector {
    other_classes: [Key; 2],
    rule: u32,
}

impl ClassIndex {
    fn new(rules: &[Arc<StyleRule>]) -> Self {
        let mut index = Self::default();
        for (rule, at) in rules.iter().zip(0..) {
            let Some(required) = &rule.required_classes else {
                index.without_required_classes.push(at);
                continue;
            };
            for &ClassSample { last, others } in &required.of_selectors {
                index.by_last_class.entry(last).or_default().push(IndexedSelector { other_classes: others, rule: at });
            }
        }
        index
    }
}

impl Rules {
    pub(super) fn new(all: Vec<Arc<StyleRule>>) -> Self {
        Self { all, by_class: OnceLock::new() }
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, Arc<StyleRule>> {
        self.all.iter()
    }

    fn by_class(&self) -> &ClassIndex {
        self.by_class.get_or_init(|| ClassIndex::new(&self.all))
    }

    /// The rules that any page may use, whatever classes it has.
    pub(in crate::cascade) fn without_required_classes(&self) -> impl Iterator<Item = &Arc<StyleRule>> {
        self.by_class().without_required_classes.iter().map(|&at| &self.all[at as usize])
    }

    /// The rules that may match where only the classes `present` occur, in source order.
    pub(in crate::cascade) fn usable_with(&self, present: &Classes) -> impl Iterator<Item = &Arc<StyleRule>> {
        let index = self.by_class();
        let mut usable = index.without_required_classes.clone();
        for selector in present.keys.iter().filter_map(|class| index.by_last_class.get(class)).flatten() {
            if selector.other_classes.iter().all(|other| present.keys.contains(other)) {
                usable.push(selector.rule);
            }
        }
        usable.sort_unstable();
        usable.dedup();
        usable.into_iter().map(|at| &self.all[at as usize])
    }
}
