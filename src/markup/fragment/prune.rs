//! Drops the alternatives that none of the ways to a fragment allows.
//!
//! In `(a || b) && <p className={clsx(a && "red", b && "blue")} />`, the `p` has a variant with neither class until
//! it is pruned with the ways `a` and `!a, b`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::facts::Fact;
use super::tree::{Alternative, Choice, Fragment, Item};

impl Fragment {
    /// The fragment as it is if all the facts of at least one of the `ways` hold.
    pub(crate) fn assuming_any(&self, ways: &[Vec<Fact>]) -> Self {
        let ways: Vec<_> = ways.iter().map(Vec::as_slice).collect();
        Pruning::default().fragment(self, &ways).unwrap_or_else(|| self.clone())
    }
}

/// The results so far, by the addresses of a fragment's items and of the ways to it. What is shared stays shared.
#[derive(Default)]
struct Pruning(FxHashMap<(*const Item, Vec<*const Fact>), Option<Fragment>>);

fn are_compatible(one: &[Fact], other: &[Fact]) -> bool {
    !one.iter().any(|own| other.iter().any(|theirs| own.contradicts(*theirs)))
}

impl Pruning {
    /// `None` if nothing in it changes.
    fn fragment(&mut self, fragment: &Fragment, ways: &[&[Fact]]) -> Option<Fragment> {
        let subjects = fragment.subjects();
        if ways.iter().any(|way| !way.iter().any(|fact| subjects.contains(&fact.subject))) {
            return None;
        }
        let key = (fragment.items().as_ptr(), ways.iter().map(|way| way.as_ptr()).collect());
        if let Some(known) = self.0.get(&key) {
            return known.clone();
        }
        let changed: Vec<_> = fragment.items().iter().map(|item| self.item(item, ways)).collect();
        let mut pruned = None;
        if changed.iter().any(Option::is_some) {
            let each = changed.into_iter().zip(fragment.items());
            pruned =
                Some(Fragment::new(each.flat_map(|(new, old)| new.unwrap_or_else(|| vec![old.clone()])).collect()));
        }
        self.0.insert(key, pruned.clone());
        pruned
    }

    /// The items that take the place of one. `None` if it stays.
    fn item(&mut self, item: &Item, ways: &[&[Fact]]) -> Option<Vec<Item>> {
        Some(vec![match item {
            Item::Element(element) => {
                Item::Element(Arc::new(element.with_content(self.fragment(&element.content, ways)?)))
            }
            Item::Portal(content) => Item::Portal(self.fragment(content, ways)?),
            Item::Guessed(content) => Item::Guessed(self.fragment(content, ways)?),
            Item::Choice(choice) => return self.choice(choice, ways),
            _ => return None,
        }])
    }

    fn choice(&mut self, choice: &Choice, ways: &[&[Fact]]) -> Option<Vec<Item>> {
        let mut has_changed = false;
        let mut left = Vec::new();
        for Alternative { facts, content } in &choice.alternatives {
            let allowing: Vec<_> = ways.iter().copied().filter(|way| are_compatible(way, facts)).collect();
            if allowing.is_empty() {
                has_changed = true;
                continue;
            }
            let pruned = self.fragment(content, &allowing);
            has_changed |= pruned.is_some();
            left.push(Alternative { facts: facts.clone(), content: pruned.unwrap_or_else(|| content.clone()) });
        }
        // With many conditions only some combinations were tried, on both sides, and none need agree.
        if !has_changed || left.is_empty() {
            return None;
        }
        match left.as_slice() {
            [only] => Some(only.content.items().to_vec()),
            _ => Some(vec![Item::Choice(Arc::new(Choice::new(left)))]),
        }
    }
}
