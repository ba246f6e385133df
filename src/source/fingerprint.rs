//! A hash that is long enough to stand for the value that it was made from.

use std::hash::{Hash, Hasher};

use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_128;

/// 128 bits, so that two different values never have the same one in practice. It may differ between platforms and
/// releases, so it must not be stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Fingerprint {
    // As a `u128`, it would raise the alignment of every struct that holds it.
    high: u64,
    low: u64,
}

/// Collects what a value feeds to a hasher. Most keys are short, and hashing those in one call is the fastest.
#[derive(Default)]
struct Bytes(SmallVec<[u8; 256]>);

impl Hasher for Bytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_128(&self.0) as u64
    }
}

impl Fingerprint {
    pub(crate) fn of(value: &impl Hash) -> Self {
        let mut bytes = Bytes::default();
        value.hash(&mut bytes);
        let hash = xxh3_128(&bytes.0);
        Self { high: (hash >> 64) as u64, low: hash as u64 }
    }

    /// Stands for the set of two values, in whichever order they are added.
    pub(crate) fn plus(self, other: Self) -> Self {
        Self { high: self.high.wrapping_add(other.high), low: self.low.wrapping_add(other.low) }
    }
}
