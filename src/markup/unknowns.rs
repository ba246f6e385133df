//! Reads from an element's tag and attributes what a template or a script has left open.
//!
//! A rendering marks unknown text with a [`HOLE`]. A file that is read as plain HTML may still have the tags of some
//! template language in an attribute, or a binding for a script.

use crate::source::HOLE;
use crate::syntax::has_template_syntax;
use crate::tree::{ClassPattern, Element, Unknown};

/// A rendered template has this tag around markup that some unknown code may wrap in its own.
pub(super) const UNKNOWN_TAG: &str = "huelint-unknown";

/// What cannot be known of an element's classes, its `style` and its paint.
pub(super) fn unknown_parts(element: &Element) -> Unknown {
    let is_unknown_element = element.is(UNKNOWN_TAG) || element.name.contains(HOLE);
    let mut unknown = Unknown { paint: is_unknown_element, ..Unknown::default() };
    for (name, value) in &element.attributes {
        match name.as_str() {
            "class" if value.contains(HOLE) => add_classes_with_holes(element, &mut unknown),
            "class" => unknown.classes |= has_template_syntax(value),
            "style" if value.contains(HOLE) => unknown.style |= value.split(';').any(has_unknown_property),
            "style" => unknown.style |= has_template_syntax(value),
            // Alpine's and Vue's bindings.
            name if name.ends_with(":class") => unknown.classes = true,
            name if name.ends_with(":style") => unknown.style = true,
            // A template writes whole attributes here, or Angular binds one.
            name if name.contains(['{', '<', '[', HOLE]) => {
                unknown.classes = true;
                unknown.style = true;
            }
            _ => {}
        }
    }
    unknown
}

/// Whether a declaration has a hole before its colon. One after it is an unknown value, which the cascade deals with.
fn has_unknown_property(declaration: &str) -> bool {
    let property = declaration.split_once(':').map_or(declaration, |(property, _value)| property);
    property.contains(HOLE)
}

/// A class with known text at either end becomes a pattern. Without any, it could be any classes.
fn add_classes_with_holes(element: &Element, unknown: &mut Unknown) {
    for class in &element.classes {
        let Some((prefix, after_first_hole)) = class.split_once(HOLE) else { continue };
        let suffix = after_first_hole.rsplit_once(HOLE).map_or(after_first_hole, |(_, suffix)| suffix);
        if prefix.is_empty() && suffix.is_empty() {
            unknown.classes = true;
        } else {
            unknown.partial_classes.push(ClassPattern { prefix: prefix.into(), suffix: suffix.into() });
        }
    }
}
