//! The names under which the renderer keeps its own state among a template's variables.
//!
//! That state then has the scope of a variable: a macro or an include sets it back when it ends.

use smol_str::SmolStr;

use crate::markup::template::expression::{FRONT_MATTER, LOOP};

/// A known field of the innermost loop, such as `first`.
pub(super) fn loop_field(field: &str) -> SmolStr {
    joined(&[LOOP, ".", field])
}

/// An entry of the front matter of the page or of a layout.
pub(super) fn front_matter_entry(key: &str) -> SmolStr {
    joined(&[FRONT_MATTER, key])
}

/// The content that the caller of an embedded file has for one of its blocks.
pub(super) fn handed_block(name: &str) -> SmolStr {
    joined(&["#block.", name])
}

/// Whether an isolated include sees this variable: front matter, and the `@name`s of Ruby and Handlebars.
pub(super) fn is_global(name: &str) -> bool {
    name.starts_with('@') || name.starts_with(FRONT_MATTER)
}

fn joined(pieces: &[&str]) -> SmolStr {
    pieces.iter().copied().collect()
}
