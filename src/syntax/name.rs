//! Identifiers that are cheap to hash and compare.

use std::fmt;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use smol_str::SmolStr;

/// A class, tag, attribute or custom property name. Not interned, so that an editor session frees it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Name {
    hash: u32,
    text: SmolStr,
}

pub(crate) type NameMap<V> = FxHashMap<Name, V>;
pub(crate) type NameSet = FxHashSet<Name>;

/// Whether a byte can stand in an identifier without an escape.
pub(crate) fn is_in_name(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0_u8);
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

    pub(crate) fn hash_code(&self) -> u32 {
        self.hash
    }

    /// Blind to letter case, so that an index finds a class in quirks mode too.
    pub(crate) fn hash_of(text: &str) -> u32 {
        const SMALL_LETTERS: u64 = u64::from_be_bytes([0x20; 8]);
        let (mut hasher, (words, rest)) = (FxHasher::default(), text.as_bytes().as_chunks());
        words.iter().for_each(|&word| hasher.write_u64(u64::from_be_bytes(word) | SMALL_LETTERS));
        if !rest.is_empty() {
            hasher.write_u64(rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte | 0x20)));
        }
        ((hasher.finish() ^ hasher.finish() >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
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
