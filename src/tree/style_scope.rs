//! The marks by which a component's styles reach only its own elements.

use std::path::Path;

/// Separates the name of a CSS module's class from what makes it unique. It is a private-use character.
pub(super) const LOCAL_MARK: char = '\u{f8f1}';

pub(super) const SCOPE_ATTRIBUTE_PREFIX: &str = "data-huelint-";

/// Tells one component's scoped styles from another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Scope(pub u64);

impl Scope {
    /// The attribute that marks the elements which the scoped styles reach.
    pub(crate) fn attribute(self) -> String {
        format!("{SCOPE_ATTRIBUTE_PREFIX}{:x}", self.0)
    }

    /// The attribute that marks the component's host element, for `:host`.
    pub(crate) fn host_attribute(self) -> String {
        format!("{SCOPE_ATTRIBUTE_PREFIX}host-{:x}", self.0)
    }

    /// A CSS module's class as it is in a page.
    pub(crate) fn local_name(self, name: &str) -> String {
        format!("{name}{LOCAL_MARK}{:x}", self.0)
    }

    /// The scope of the `<style>` blocks in a file.
    pub(crate) fn of_file(path: &Path) -> Self {
        Self(std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, path.as_os_str()))
    }
}
