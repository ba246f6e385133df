//! A map that keeps the order in which its keys came, so that a report is the same on every run.

use std::hash::Hash;

use rustc_hash::FxHashSet;

/// Holds the first value that each key came with.
pub(super) struct OrderedMap<K, V> {
    keys: FxHashSet<K>,
    entries: Vec<(K, V)>,
}

impl<K, V> Default for OrderedMap<K, V> {
    fn default() -> Self {
        Self { keys: FxHashSet::default(), entries: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash, V> OrderedMap<K, V> {
    /// `value` is called only for a new key.
    pub(super) fn add(&mut self, key: K, value: impl FnOnce() -> V) {
        if self.keys.insert(key.clone()) {
            self.entries.push((key, value()));
        }
    }

    pub(super) fn append(&mut self, other: Self) {
        for (key, value) in other.entries {
            self.add(key, || value);
        }
    }

    /// Drops the entries whose keys `other` has. Those keys still count as seen, so they cannot be added again.
    pub(super) fn exclude_keys_of(&mut self, other: &Self) {
        self.entries.retain(|(key, _)| !other.keys.contains(key));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(super) fn into_entries(self) -> impl Iterator<Item = (K, V)> {
        self.entries.into_iter()
    }

    pub(super) fn into_keys(self) -> impl Iterator<Item = K> {
        self.entries.into_iter().map(|(key, _)| key)
    }

    pub(super) fn into_values(self) -> impl Iterator<Item = V> {
        self.entries.into_iter().map(|(_, value)| value)
    }
}
