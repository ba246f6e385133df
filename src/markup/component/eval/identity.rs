//! How values and places are recognized again.
//!
//! The ids of the evaluator's tables cannot do that, as each branch makes its values anew.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::FxBuildHasher;

use crate::markup::component::app::AppFileId;
use crate::markup::component::range::ByteRange;
use crate::source::Fingerprint;
use crate::tree::Scope;

/// Stands for a value by where it comes from. The default stands for a value with no origin, such as `undefined`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Identity(Fingerprint);

impl Identity {
    pub(super) fn of(origin: impl Hash) -> Self {
        Self(Fingerprint::of(&origin))
    }
}

/// A range of one of the app's files.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Location {
    pub file: AppFileId,
    pub at: ByteRange,
}

impl Location {
    /// Another range of the same file.
    pub(super) fn with_range(self, at: ByteRange) -> Self {
        Self { file: self.file, at }
    }

    /// The scope for the styles of the class that is written here.
    pub(super) fn style_scope(self) -> Scope {
        Scope(FxBuildHasher.hash_one(self))
    }
}

/// Hashes the items of an iterator, without collecting them.
pub(super) struct Sequence<I>(pub I);

impl<I: Iterator<Item: Hash> + Clone> Hash for Sequence<I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for item in self.0.clone() {
            item.hash(state);
        }
    }
}

/// A name for a generated class. Findings show it, so it is kept to 16 digits.
pub(super) fn generated_class_name(prefix: &str, origin: Identity) -> String {
    format!("{prefix}-{:016x}", FxBuildHasher.hash_one(origin))
}
