//! The marks by which a component's styles reach only its own elements.

use std::path::Path;

use super::LOCAL_MARK;

/// Tells one component's scoped styles from another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Scope(pub u64);

impl Scope {
    /// What the elements that it reaches have.
    pub(crate) fn attribute(self) -> String {
        format!("data-huelint-{:x}", self.0)
    }

    pub(crate) fn host_attribute(self) -> String {
        format!("data-huelint-host-{:x}", self.0)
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
