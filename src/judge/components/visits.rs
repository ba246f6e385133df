//! Remembers in which contexts each element has been entered.
//!
//! Every distinct context gets a visit, until a large application has made very many. The contexts of a timeline's
//! rows, say, are the product of the colors around them, the rules that reach them and the variants of their content.
//! From then on, a start tag that has had some visits is entered again only if that adds a new *pair*:
//!
//! - It has content that it has never had.
//! - It holds a tag that it has not held among these colors.
//! - A rule, a variable or an opacity reaches it that has not among these colors, or one does not that always has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Context, Placement};
use super::summary::Summaries;
use crate::markup::fragment::Element;
use crate::source::{Fingerprint, SortedSet};

/// So many visits tell all contexts apart. An application of a thousand components mostly needs fewer.
const MOST_EXACT_VISITS: usize = 10_000;
/// After those, each start tag still has this many.
const EXACT_VISITS_PER_TAG: usize = 4;

/// The visits so far, for one cascade.
#[derive(Default)]
pub(super) struct Visits {
    /// One key for each visit that was told from all others.
    exact: FxHashSet<Fingerprint>,
    shapes: FxHashSet<Fingerprint>,
    /// By the id of the start tag.
    counts: FxHashMap<u32, usize>,
    /// By the start tag, the placement and the colors around it.
    tried: FxHashMap<Fingerprint, Tried>,
    tags: TagSets,
}

/// What some visits of one start tag have had.
struct Tried {
    tags: SortedSet<u32>,
    /// The effects of the ancestors that any of them has had, and those that all have.
    sometimes: Vec<Fingerprint>,
    always: Vec<Fingerprint>,
}

impl Visits {
    /// Notes a visit. Returns false if it is not needed after the earlier ones.
    pub(super) fn insert(
        &mut self,
        summaries: &mut Summaries<'_, '_>,
        element: &Element,
        context: &Context,
        placement: Placement,
    ) -> bool {
        let (shape, summary, index) = (element.shape(), summaries.of_element(element), summaries.index);
        let key = Fingerprint::of(&(shape, placement, context.key_for(index, &summary)));
        if self.exact.contains(&key) {
            return false;
        }
        let count = self.counts.entry(element.tag.id).or_default();
        if self.exact.len() < MOST_EXACT_VISITS || *count < EXACT_VISITS_PER_TAG {
            *count += 1;
            return self.exact.insert(key);
        }
        let effects = context.effects_on(index, &summary);
        let own = Tried { tags: self.tags.of_element(element), sometimes: effects.clone(), always: effects };
        let key = Fingerprint::of(&(element.tag.id, placement, context.key_of_colors()));
        let is_new_shape = self.shapes.insert(shape);
        match self.tried.get_mut(&key) {
            Some(tried) => tried.add(own) || is_new_shape,
            None => self.tried.insert(key, own).is_none(),
        }
    }
}

impl Tried {
    /// Returns whether that has changed anything.
    fn add(&mut self, other: Self) -> bool {
        let counts_before = self.counts();
        self.tags = SortedSet::union([&self.tags, &other.tags].into_iter());
        self.always.retain(|effect| other.always.contains(effect));
        for effect in other.sometimes {
            if !self.sometimes.contains(&effect) {
                self.sometimes.push(effect);
            }
        }
        counts_before != self.counts()
    }

    fn counts(&self) -> impl PartialEq + use<> {
        (self.tags.items().len(), self.sometimes.len(), self.always.len())
    }
}

/// The start tags in each element that has been asked about, at any depth.
#[derive(Default)]
struct TagSets {
    /// A number for each start tag with the places of its text.
    numbers: FxHashMap<Fingerprint, u32>,
    by_shape: FxHashMap<Fingerprint, SortedSet<u32>>,
}

impl TagSets {
    fn of_element(&mut self, element: &Element) -> SortedSet<u32> {
        let shape = element.shape();
        if let Some(known) = self.by_shape.get(&shape) {
            return known.clone();
        }
        let next_number = self.numbers.len() as u32;
        let tag = Fingerprint::of(&(element.tag.id, &element.texts, element.is_wanted));
        let mut sets = vec![SortedSet::new(vec![*self.numbers.entry(tag).or_insert(next_number)])];
        sets.extend(element.content.elements().iter().map(|child| self.of_element(child.element)));
        self.by_shape.entry(shape).or_insert(SortedSet::union(sets.iter())).clone()
    }
}
