//! A small Bloom filter of names.

use std::ops::{BitOr, BitOrAssign};

use crate::syntax::Name;

/// A set of names that may hold more than was put in, as each name sets one of 128 bits. It answers "surely not" or
/// "maybe" without looking at any name, which spares most lookups of custom properties and most repeated matching.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NameFilter(u128);

impl NameFilter {
    pub(crate) const EMPTY: Self = Self(0);
    pub(crate) const FULL: Self = Self(u128::MAX);

    pub(crate) fn of(name: &Name) -> Self {
        Self(name.bit())
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn may_contain(self, name: &Name) -> bool {
        self.0 & name.bit() != 0
    }

    /// Whether some name may be in both sets.
    pub(crate) fn may_intersect(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for NameFilter {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for NameFilter {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
