//! Quick searches of a file's text for features that most files lack.
//!
//! They parse nothing, so a word in a comment counts too. A wrong yes costs only the time of the slower step.

use std::sync::OnceLock;

use memchr::memmem;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::File;
use crate::compile::tailwind;
use crate::source::Language;

/// Each field holds the result of the [`File`] method of that name.
#[derive(Default)]
pub(super) struct Features {
    has_values: OnceLock<bool>,
    has_mix: OnceLock<bool>,
    profile_use: OnceLock<ProfileUse>,
    tailwind_use: OnceLock<TailwindUse>,
    tailwind_candidates: OnceLock<Vec<SmolStr>>,
    class_names: OnceLock<FxHashSet<SmolStr>>,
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

impl File {
    /// Whether the file is CSS with the `@value` rules of CSS modules.
    pub(crate) fn has_values(&self) -> bool {
        let search = || memmem::find(self.source.text().as_bytes(), b"@value ").is_some();
        self.source.language == Language::Css && *self.cache.features.has_values.get_or_init(search)
    }

    /// Whether the file may call huelint's `mix()`. CSS's own `color-mix()` does not count.
    pub(crate) fn has_mix(&self) -> bool {
        let text = self.source.text();
        let calls = |name: &str| memmem::find_iter(text.as_bytes(), name).any(|at| !text[..at].ends_with('-'));
        *self.cache.features.has_mix.get_or_init(|| ["mix(", "Mix(", "MIX("].into_iter().any(calls))
    }

    pub(crate) fn profile_use(&self) -> ProfileUse {
        let text = self.source.text();
        let search = || ProfileUse { may_declare: declares_profiles(text), may_use: may_use_profiles(text) };
        *self.cache.features.profile_use.get_or_init(search)
    }

    pub(crate) fn tailwind_use(&self) -> TailwindUse {
        let text = self.source.text();
        let search =
            || TailwindUse { is_entry: tailwind::is_entry(text), has_directives: tailwind::has_directives(text) };
        *self.cache.features.tailwind_use.get_or_init(search)
    }

    /// The words in the file that could be Tailwind's classes.
    pub(crate) fn tailwind_candidates(&self) -> &[SmolStr] {
        self.cache.features.tailwind_candidates.get_or_init(|| tailwind::candidates(self.source.text()))
    }

    /// Whether any rule, also one that has no bearing on colors, seems to name a class.
    pub(crate) fn names_class(&self, class: &str) -> bool {
        self.class_names().contains(unescaped_start(class))
    }

    /// Each word that follows a dot in the file's CSS.
    fn class_names(&self) -> &FxHashSet<SmolStr> {
        self.cache.features.class_names.get_or_init(|| {
            let texts = self.parts().iter().map(|part| self.source.slice(part.span));
            let after_dots = texts.flat_map(|text| text.split('.').skip(1));
            after_dots.map(|rest| unescaped_start(rest).into()).collect()
        })
    }
}

/// The start of a class name that a selector writes without escapes: `hover` for `hover:underline`.
fn unescaped_start(name: &str) -> &str {
    let needs_escape = |character: char| !character.is_alphanumeric() && !"-_".contains(character);
    name.split(needs_escape).next().unwrap_or_default()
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
