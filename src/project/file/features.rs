//! Quick searches of a file's text for features that most files lack.
//!
//! They parse nothing, so a word in a comment counts too. A wrong yes costs only the time of the slower step.

use std::sync::OnceLock;

use memchr::memmem;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

/// Each field holds the result of the `File` method of that name.
#[derive(Default)]
pub(super) struct Features {
    pub has_values: OnceLock<bool>,
    pub has_mix: OnceLock<bool>,
    pub profile_use: OnceLock<ProfileUse>,
    pub tailwind_use: OnceLock<TailwindUse>,
    pub tailwind_candidates: OnceLock<Vec<SmolStr>>,
    pub class_names: OnceLock<FxHashSet<SmolStr>>,
}

/// What a file has to do with ICC profiles.
#[derive(Clone, Copy)]
pub(crate) struct ProfileUse {
    /// Whether it may have an `@color-profile` rule.
    pub may_declare: bool,
    /// Whether it may have a color that needs a profile.
    pub may_use: bool,
}

/// What a stylesheet wants from Tailwind.
#[derive(Clone, Copy)]
pub(crate) struct TailwindUse {
    /// Whether it asks for the utility classes, as with `@import "tailwindcss"`.
    pub is_entry: bool,
    /// Whether it has other directives, such as `@apply`.
    pub has_directives: bool,
}

impl TailwindUse {
    /// Whether the stylesheet has to go through Tailwind.
    pub(crate) fn any(self) -> bool {
        self.is_entry || self.has_directives
    }
}

/// Whether a text has a word, which is given in lower case, all in lower or all in upper case.
fn has_word(text: &str, word: &str) -> bool {
    let has = |spelling: &str| memmem::find(text.as_bytes(), spelling.as_bytes()).is_some();
    has(word) || has(&word.to_ascii_uppercase())
}

/// A quick look for an `@color-profile` rule.
pub(crate) fn declares_profiles(text: &str) -> bool {
    has_word(text, "@color-profile")
}

/// A quick look for a color that has to do with a profile.
pub(crate) fn may_use_profiles(text: &str) -> bool {
    let names_profile = |at: usize| {
        let arguments = text[at + "color(".len()..].trim_start();
        arguments.starts_with("--") || arguments.starts_with("from")
    };
    has_word(text, "cmyk(") || memmem::find_iter(text.as_bytes(), b"color(").any(names_profile)
}
