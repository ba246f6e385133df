//! Guesses from its name which element a component of a headless (unstyled) UI library renders.
//!
//! huelint does not read packages, but these libraries name the parts of their widgets alike: `Dialog.Title` is an
//! `h2`, and `Menu.Trigger` a `button`.
//!
//! Source: the anatomy of each primitive in the documentation of Radix, Headless UI, Base UI and Ariakit.

use super::rows::{Word, word};

/// What a part's name tells about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// It has no element, and hands its props to its child.
    Slot,
    /// It always has an element with this tag.
    Element(&'static str),
    /// It has an element with this tag if it is given classes or a style. Otherwise it only groups other parts.
    Group(&'static str),
    /// A group with a `div`, which some libraries show at the end of the body.
    Dialog,
}

/// `path` is the imported name with the members after it, such as `DialogPrimitive.Title`.
pub(crate) fn part(path: &str) -> Part {
    if path.split('.').any(|name| matches!(name, "Slot" | "SlotPrimitive")) {
        return Part::Slot;
    }
    // `Label`, `LabelRoot` and `LabelPrimitive.Root` are the same part.
    let name = path.trim_end_matches(".Root").trim_end_matches("Root").trim_end_matches("Primitive");
    if name == "Dialog" {
        return Part::Dialog;
    }
    let ending = ENDINGS.iter().find(|ending| name.ends_with(ending.name));
    ending.map_or(Part::Group("div"), |ending| ending.meaning)
}

/// Suffixes of names, each with its part and the library that documents it. No suffix ends in another, so the order of
/// the rows does not affect the result.
pub(super) const ENDINGS: &[Word<Part>] = &[
    word("Action", Part::Element("button"), "Radix"),
    word("Button", Part::Element("button"), "Headless UI"),
    word("Cancel", Part::Element("button"), "Radix"),
    word("Checkbox", Part::Element("button"), "Radix"),
    word("Close", Part::Element("button"), "Radix"),
    word("Description", Part::Element("p"), "Radix"),
    word("Disclosure", Part::Group("button"), "Ariakit, Headless UI"),
    word("Fallback", Part::Element("span"), "Radix"),
    word("Heading", Part::Element("h2"), "Ariakit"),
    word("Icon", Part::Element("span"), "Radix"),
    word("Indicator", Part::Element("span"), "Radix"),
    word("Input", Part::Element("input"), "Headless UI"),
    word("Label", Part::Element("label"), "Radix"),
    word("Link", Part::Element("a"), "Radix"),
    word("Switch", Part::Element("button"), "Radix"),
    word("Tab", Part::Element("button"), "Headless UI"),
    word("Text", Part::Element("span"), "Radix"),
    word("Thumb", Part::Element("span"), "Radix"),
    word("Title", Part::Element("h2"), "Radix"),
    word("Toggle", Part::Element("button"), "Radix"),
    word("Trigger", Part::Element("button"), "Radix"),
    word("Value", Part::Element("span"), "Radix"),
];
