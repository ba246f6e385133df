//! Parses HTML as a browser with scripts off does, and keeps the place of each start tag.
//!
//! 1. `locator.rs` feeds the text to html5ever, which builds the nodes of `tree_sink.rs`.
//! 2. `flat_tree.rs` makes the elements of the tree that is painted, with shadow trees and slots resolved.
//! 3. `bindings.rs` reads the classes that Alpine or Vue bind.
//! 4. `markup/unknowns.rs` notes what is still not known about each element.
//!
//! For example, `<p class="note" :class="{ late: isLate }">Hi` becomes an `html` with a `head` and a `body`, and in
//! that a `p` that has words and the class `note`. The document also gets one binding, which adds `late` to the `p`.
//! Text is not kept: an element only says whether it has any.

mod bindings;
mod captured;
mod flat_tree;
mod locator;
mod tree_sink;

pub(crate) use captured::CapturedTree;

use super::unknowns::unknown_parts;
use crate::source::{Limit, Source, Span};
use crate::tree::Document;

/// The tree of a page. Any text is valid HTML, so the only error is the place where elements are nested too deeply.
pub(crate) fn parse_html(source: &Source) -> Result<Document, (Span, Limit)> {
    let parsed = locator::parse(source)?;
    let mut document = Document { quirks: parsed.is_in_quirks_mode, ..Document::default() };
    flat_tree::build(&parsed.nodes, source, &mut document);
    bindings::bind(&mut document);
    for element in &mut document.elements {
        element.unknown = unknown_parts(element);
    }
    Ok(document)
}
