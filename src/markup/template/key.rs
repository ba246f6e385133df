//! The identity of a value that a template cannot know.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::source::Fingerprint;

/// Names a value by how it came about, so that two with the same key are equal. That is how `user.admin` gets the same
/// answer in every file of a page.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ValueKey(Fingerprint);

impl ValueKey {
    pub(super) fn of(origin: impl Hash) -> Self {
        Self(Fingerprint::of(&origin))
    }

    /// The number by which [`Choices`](crate::markup::choices::Choices) knows a condition on this value.
    pub(super) fn for_choices(self) -> u64 {
        FxBuildHasher.hash_one(self)
    }
}
