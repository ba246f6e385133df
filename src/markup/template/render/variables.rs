//! The names under which the renderer keeps its own state among a template's variables.
//!
//! That state then has the scope of a variable: a macro or an include sets it back when it ends.

use smol_str::SmolStr;

use crate::markup::template::expression::{FRONT_MATTER, LOOP};

/// Set in a file that has no variables but those that it was passed, and the engine's global ones.
pub(super) const ONLY_ARGUMENTS: &str = "#only";

const INHERITED_PROP: &str = "#aware.";

/// An attribute of the nearest component around this one that has it.
pub(super) fn inherited_prop(name: &str) -> SmolStr {
    joined(&[INHERITED_PROP, name])
}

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

/// Whether an isolated include sees this variable: front matter, inherited properties, and the `@name`s of Ruby and
/// Handlebars.
pub(super) fn is_global(name: &str) -> bool {
    name.starts_with('@') || name.starts_with(FRONT_MATTER) || name.starts_with(INHERITED_PROP)
}

fn joined(pieces: &[&str]) -> SmolStr {
    pieces.iter().copied().collect()
}
