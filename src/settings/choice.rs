//! Settings whose value is one of a few words. The file, the flags and the npm package accept the same ones.

use super::level::Level;
use crate::color::{BlendSpace, Gamut, MixSpace, Notation};
use crate::diagnostic::Rule;
use crate::source::suggest;

/// A type whose values a user names by a word, in any letter case.
pub(crate) trait Choice: Sized {
    /// What a message calls one of the words.
    const NOUN: &str = "value";

    /// The words that a user may write. The type may have further values.
    fn words() -> Vec<&'static str>;

    /// The value for one of [`Self::words`].
    fn from_word(word: &str) -> Option<Self>;

    /// The value for what a user wrote, or else a message with the likely spelling.
    fn choose(written: &str) -> Result<Self, String> {
        let words = Self::words();
        let word = words.iter().find(|word| word.eq_ignore_ascii_case(written.trim()));
        match word.and_then(|word| Self::from_word(word)) {
            Some(value) => Ok(value),
            None => Err(format!("unknown {} `{written}`; {}", Self::NOUN, suggest(written, &words))),
        }
    }
}

impl Choice for Level {
    fn words() -> Vec<&'static str> {
        Self::KEYWORDS.to_vec()
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::from_keyword(word)
    }
}

impl Choice for Gamut {
    fn words() -> Vec<&'static str> {
        Self::KEYWORDS.to_vec()
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::from_keyword(word)
    }
}

impl Choice for BlendSpace {
    fn words() -> Vec<&'static str> {
        Self::KEYWORDS.to_vec()
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::from_keyword(word)
    }
}

impl Choice for MixSpace {
    fn words() -> Vec<&'static str> {
        Self::keywords()
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::from_keyword(word)
    }
}

impl Choice for Notation {
    fn words() -> Vec<&'static str> {
        Self::FOR_BROWSERS.map(Self::keyword).to_vec()
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::from_keyword(word)
    }
}

impl Choice for Rule {
    const NOUN: &str = "rule";

    fn words() -> Vec<&'static str> {
        let rules = Self::KEYWORDS.iter().filter_map(|keyword| Self::from_keyword(keyword));
        rules.filter(|rule| rule.can_be_turned_off()).map(Self::keyword).collect()
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::from_keyword(word)
    }
}
