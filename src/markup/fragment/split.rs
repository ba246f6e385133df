//! Moves choices outwards, for where one part of a tree has to know which branch another part takes.
//!
//! ```text
//! Element div                           Choice  error   Element div
//!   Element h2                   ->                       Element h2, Element p
//!   Choice  error   Element p                   !error  Element div
//!           !error  nothing                               Element h2
//! ```

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::facts::{Fact, SubjectId};
use super::tree::{Alternative, Choice, Fragment, Item};
use crate::source::SortedSet;

impl Fragment {
    /// Variants that together show all that the fragment can, and in which `find` finds no choice that is still open.
    /// There are no more than `most`, and any further choices stay where they are.
    pub(crate) fn split(&self, most: usize, mut find: impl FnMut(&Self) -> Option<Arc<Choice>>) -> Vec<Alternative> {
        let mut variants = Vec::new();
        let mut pending = VecDeque::from([Alternative { facts: Vec::new(), content: self.clone() }]);
        while let Some(next) = pending.pop_front() {
            let room = most - variants.len() - pending.len();
            let Some(choice) = find(&next.content).filter(|choice| choice.alternatives.len() <= room) else {
                variants.push(next);
                continue;
            };
            for taken in &choice.alternatives {
                let mut branch = Branch::new(&taken.facts, choice.subjects());
                branch.decided = Some((&choice, taken));
                let facts = [next.facts.as_slice(), &taken.facts].concat();
                pending.push_back(Alternative { facts, content: branch.fragment(&next.content) });
            }
        }
        variants
    }
}

/// Rewrites fragments for one branch.
struct Branch<'b> {
    facts: &'b [Fact],
    /// Only fragments that test one of these can change.
    subjects: SortedSet<SubjectId>,
    /// A choice, with the alternative that takes its place.
    decided: Option<(&'b Arc<Choice>, &'b Alternative)>,
    /// The results so far, by the address of each fragment's items. What is shared stays shared.
    rewritten: FxHashMap<*const Item, Fragment>,
}

impl<'b> Branch<'b> {
    fn new(facts: &'b [Fact], subjects: SortedSet<SubjectId>) -> Self {
        Self { facts, subjects, decided: None, rewritten: FxHashMap::default() }
    }

    fn fragment(&mut self, fragment: &Fragment) -> Fragment {
        if !fragment.subjects().meets(&self.subjects) {
            return fragment.clone();
        }
        let address = fragment.items().as_ptr();
        if let Some(known) = self.rewritten.get(&address) {
            return known.clone();
        }
        let mut items = Vec::with_capacity(fragment.items().len());
        for item in fragment.items() {
            match item {
                Item::Element(element) if element.content.subjects().meets(&self.subjects) => {
                    items.push(Item::Element(Arc::new(element.with_content(self.fragment(&element.content)))));
                }
                Item::Choice(choice) => self.add_choice(choice, &mut items),
                Item::Portal(content) => items.push(Item::Portal(self.fragment(content))),
                Item::Guessed(content) => items.push(Item::Guessed(self.fragment(content))),
                _ => items.push(item.clone()),
            }
        }
        self.rewritten.entry(address).or_insert(Fragment::new(items)).clone()
    }

    fn add_choice(&mut self, choice: &Arc<Choice>, items: &mut Vec<Item>) {
        if let Some((decided, taken)) = self.decided
            && Arc::ptr_eq(decided, choice)
        {
            items.extend_from_slice(taken.content.items());
            return;
        }
        let mut left = Vec::new();
        for Alternative { facts, content } in &choice.alternatives {
            if !facts.iter().any(|own| self.facts.iter().any(|known| known.contradicts(*own))) {
                left.push(Alternative { facts: facts.clone(), content: self.fragment(content) });
            }
        }
        match left.as_slice() {
            [] => {}
            [only] => items.extend_from_slice(only.content.items()),
            _ => items.push(Item::Choice(Arc::new(Choice::new(left)))),
        }
    }
}
