//! Identifiers that are cheap to hash and compare.

use std::fmt;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use smol_str::SmolStr;

/// A class, tag, attribute or custom property name. Not interned, so that an editor session frees it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name {
    hash: u32,
    text: SmolStr,
}

/// A map that hashes its keys in constant time.
pub(crate) type NameMap<V> = FxHashMap<Name, V>;
/// A set that hashes its members in constant time.
pub(crate) type NameSet = FxHashSet<Name>;

/// Whether a byte can stand in an identifier without an escape.
pub(crate) fn is_in_name(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        // Every byte of a character outside ASCII can.
        let mut table = [true; 256];
        let mut byte = 0_u8;
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

impl Name {
    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// [`Name::hash_of`] the text. Different names may share it, so it can only rule a match out.
    pub(crate) fn hash_code(&self) -> u32 {
        self.hash
    }

    /// A hash that ignores letter case, so that an index finds a class in quirks mode too.
    pub(crate) fn hash_of(text: &str) -> u32 {
        /// The bit that tells a small ASCII letter from its capital.
        const CASE_BIT: u8 = 0x20;
        /// 2^64 divided by the golden ratio. Multiplying by it mixes all bits into the high ones.
        const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

        let mut hasher = FxHasher::default();
        let (words, rest) = text.as_bytes().as_chunks();
        for &word in words {
            hasher.write_u64(u64::from_be_bytes(word) | u64::from_be_bytes([CASE_BIT; 8]));
        }
        if !rest.is_empty() {
            hasher.write_u64(rest.iter().fold(0, |word, &byte| (word << 8) | u64::from(byte | CASE_BIT)));
        }
        let hash = hasher.finish();
        ((hash ^ (hash >> 32)).wrapping_mul(MIXER) >> 32) as u32
    }

    /// This name's bit in a small Bloom filter.
    pub(crate) fn bit(&self) -> u128 {
        1 << (self.hash % 128)
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self { hash: Self::hash_of(text), text: text.into() }
    }
}

impl Default for Name {
    fn default() -> Self {
        "".into()
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.hash);
    }
}

impl std::ops::Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(formatter)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}
