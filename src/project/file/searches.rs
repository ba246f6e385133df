//! The methods of a file that search its text for [features](super::features), and keep the result.

use memchr::memmem;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::File;
use super::features::{ProfileUse, TailwindUse, declares_profiles, may_use_profiles};
use crate::compile::tailwind;
use crate::source::Language;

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
