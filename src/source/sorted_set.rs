//! An immutable set that is cheap to clone and to join.

use std::sync::Arc;

/// A set as a sorted slice. Joining sets reuses the largest if the others add nothing, so a tree whose nodes each hold
/// the union of their children's sets stays small.
#[derive(Clone, Debug)]
pub(crate) struct SortedSet<T>(Option<Arc<[T]>>);

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Clone + Ord> SortedSet<T> {
    pub(crate) fn new(mut items: Vec<T>) -> Self {
        if items.is_empty() {
            return Self(None);
        }
        // This sort merges runs that are sorted already, as those of joined sets are.
        items.sort();
        items.dedup();
        Self(Some(items.into()))
    }

    pub(crate) fn items(&self) -> &[T] {
        self.0.as_deref().unwrap_or_default()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn contains(&self, item: &T) -> bool {
        self.items().binary_search(item).is_ok()
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        let (smaller, larger) = if self.items().len() < other.items().len() { (self, other) } else { (other, self) };
        smaller.items().iter().any(|item| larger.contains(item))
    }

    /// The union of any number of sets, in one pass.
    pub(crate) fn union<'s>(sets: impl Iterator<Item = &'s Self> + Clone) -> Self
    where
        T: 's,
    {
        let Some(largest) = sets.clone().max_by_key(|set| set.items().len()) else { return Self::default() };
        let others = sets.filter(|set| !std::ptr::eq(set.items(), largest.items())).flat_map(Self::items);
        let mut added: Vec<T> = others.filter(|item| !largest.contains(item)).cloned().collect();
        if added.is_empty() {
            return largest.clone();
        }
        added.extend_from_slice(largest.items());
        Self::new(added)
    }
}
