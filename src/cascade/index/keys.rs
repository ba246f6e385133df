//! Numbers that stand for the tags, ids, classes and attributes of elements and selectors.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::syntax::Name;
use crate::tree::{Element, Switch, is_aria_state};

/// The hash of a tag, an id, a class, or an attribute with or without its value. It is no identity: where two names
/// share a key, a selector is only matched in vain.
pub(crate) type Key = u32;
pub(crate) type Keys = SmallVec<[Key; 4]>;

/// The key of an attribute's presence. It differs from that of a class with the same name.
pub(super) fn key_of_attribute(name: &Name) -> Key {
    name.hash_code() ^ 1
}

/// The key which says that some selector reads the value of an attribute.
pub(crate) fn key_of_any_value(name: &Name) -> Key {
    name.hash_code() ^ 2
}

fn key_of_value(name: &Name, value: &str) -> Key {
    name.hash_code().rotate_left(7) ^ Name::hash_of(value)
}

/// Gives an element's keys. An attribute's value has one only if `tested` says that a selector reads it.
pub(crate) fn each_key_of_element(element: &Element, tested: &FxHashSet<Key>, mut add: impl FnMut(Key)) {
    add(element.name.hash_code());
    if let Some(id) = &element.id {
        add(id.hash_code());
    }
    for class in &element.classes {
        add(class.hash_code());
    }
    for (name, value) in &element.attributes {
        add(key_of_attribute(name));
        if tested.contains(&key_of_any_value(name)) {
            add(key_of_value(name, value));
        }
    }
}

/// The key of a switch's name, and then that of its value. States have none, whether they are ARIA's or the user's.
pub(crate) fn keys_of_switch(switch: &Switch) -> impl Iterator<Item = Key> + use<> {
    let (of_name, of_value) = match switch {
        Switch::Class(name, _) => (Some(name.hash_code()), None),
        Switch::Attribute(name, value) if !is_aria_state(name) => {
            (Some(key_of_attribute(name)), value.as_ref().map(|value| key_of_value(name, value)))
        }
        _ => (None, None),
    };
    of_name.into_iter().chain(of_value)
}

/// A Bloom filter of keys: a set that may hold more than was put in, as each key sets one of 128 bits.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub(crate) struct KeyFilter(u128);

impl KeyFilter {
    pub(crate) const EMPTY: Self = Self(0);
    /// May hold any key.
    pub(crate) const FULL: Self = Self(u128::MAX);

    pub(crate) fn of(keys: impl IntoIterator<Item = Key>) -> Self {
        let mut filter = Self::EMPTY;
        for key in keys {
            filter.insert(key);
        }
        filter
    }

    pub(crate) fn insert(&mut self, key: Key) {
        self.0 |= 1 << (key % u128::BITS);
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn may_contain_all(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    pub(super) fn may_contain_any(self, other: Self) -> bool {
        other.0 & self.0 != 0
    }

    /// The filter of just one of its keys. It must not be empty.
    pub(super) fn one_key(self) -> Self {
        Self(1 << self.0.trailing_zeros())
    }
}

impl BitAnd for KeyFilter {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for KeyFilter {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for KeyFilter {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
