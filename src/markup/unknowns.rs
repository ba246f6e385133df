//! Reads from an element's tag and attributes what a template or a script has left open.

use crate::source::HOLE;
use crate::syntax::has_template_syntax;
use crate::tree::{ClassPattern, Element, Unknown};

/// A rendered template has this tag around markup that some unknown code may wrap in its own.
pub(super) const UNKNOWN_TAG: &str = "huelint-unknown";

pub(super) fn unknown_parts(element: &Element) -> Unknown {
    let mut unknown = Unknown { paint: element.is(UNKNOWN_TAG) || element.name.contains(HOLE), ..Unknown::default() };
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

fn has_unknown_property(declaration: &str) -> bool {
    declaration.split(':').next().is_some_and(|property| property.contains(HOLE))
}

fn add_classes_with_holes(element: &Element, unknown: &mut Unknown) {
    for class in &element.classes {
        let (Some((prefix, _)), Some((_, suffix))) = (class.split_once(HOLE), class.rsplit_once(HOLE)) else {
            continue;
        };
        if prefix.is_empty() && suffix.is_empty() {
            unknown.classes = true;
        } else {
            unknown.partial_classes.push(ClassPattern { prefix: prefix.into(), suffix: suffix.into() });
        }
    }
}
