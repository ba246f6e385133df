//! A hash that is long enough to stand for the value that it was made from.

use std::hash::{Hash, Hasher};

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
struct Bytes {
    short: [u8; 128],
    len: usize,
}

impl Bytes {
    fn hash(&self) -> u128 {
        xxh3_128(&self.short[..self.len])
    }

    /// Makes room, by replacing what has been written with its hash.
    #[cold]
    fn write_after_folding(&mut self, bytes: &[u8]) {
        let hashes = [self.hash(), xxh3_128(bytes)].map(u128::to_le_bytes);
        self.len = 0;
        self.write(hashes.as_flattened());
    }
}

impl Hasher for Bytes {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        match self.short.get_mut(self.len..self.len + bytes.len()) {
            Some(room) => room.copy_from_slice(bytes),
            None => return self.write_after_folding(bytes),
        }
        self.len += bytes.len();
    }

    fn finish(&self) -> u64 {
        self.hash() as u64
    }
}

impl Fingerprint {
    pub(crate) fn of(value: &impl Hash) -> Self {
        let mut bytes = Bytes { short: [0; _], len: 0 };
        value.hash(&mut bytes);
        let hash = bytes.hash();
        Self { high: (hash >> 64) as u64, low: hash as u64 }
    }

    /// Stands for the set of two values, in whichever order they are added.
    pub(crate) fn plus(self, other: Self) -> Self {
        Self { high: self.high.wrapping_add(other.high), low: self.low.wrapping_add(other.low) }
    }
}
