//! Finds the text of a page.

use super::situations::Target;
use crate::cascade::{Longhand, Longhands, Role, Scene, Situation};
use crate::tree::{Document, Element, ElementId, Pseudo, has_words};

/// An element's own text, if it has any, and its pseudo-elements that may have some.
pub(super) fn text_targets(scene: &mut Scene<'_, '_>, id: ElementId) -> Vec<Target<'static>> {
    let element = &scene.document[id];
    let mut targets = Vec::new();
    let has_text = shows_own_text(scene, id);
    if has_text {
        targets.push(Target::at_rest(id, None));
    }
    let mut add_pseudo = |pseudo: Pseudo| {
        if element.can_have(pseudo) {
            targets.push(Target::at_rest(id, Some(pseudo)));
        }
    };

    let content = Longhands::of(&[Longhand::Content]);
    let styled = scene.styled_pseudos(id, Longhands::PAINT | content);
    let with_content = scene.styled_pseudos(id, content);
    for pseudo in styled {
        let may_have_text = match pseudo {
            Pseudo::Before | Pseudo::After => !element.is_foreign && with_content.contains(&pseudo),
            Pseudo::Marker => !element.is_foreign,
            Pseudo::Selection | Pseudo::FirstLetter => has_text,
            _ => false,
        };
        if may_have_text {
            add_pseudo(pseudo);
        }
    }
    if has_text && scene.first_line_of(id).is_some() {
        add_pseudo(Pseudo::FirstLine);
    }
    // The browser's own styles show a placeholder and a file button, even if no rule names them.
    if element.attribute("placeholder").is_some_and(has_words) {
        add_pseudo(Pseudo::Placeholder);
    }
    add_pseudo(Pseudo::FileButton);
    targets
}

fn shows_own_text(scene: &mut Scene<'_, '_>, id: ElementId) -> bool {
    let document = scene.document;
    let element = &document[id];
    match element.name.as_str() {
        "select" => is_drop_down(element) && element.first_child.is_some(),
        "option" | "optgroup" if is_in_drop_down(document, id) => element.has_words && option_has_own_pair(scene, id),
        // SVG draws only the text that is in a `<text>`.
        "svg" | "g" | "a" | "switch" if element.is_foreign => false,
        "input" | "textarea" => true,
        _ => element.has_words,
    }
}

/// Whether an element is a `<select>` that shows one option until it is opened.
pub(super) fn is_drop_down(element: &Element) -> bool {
    element.is("select")
        && !element.has("multiple")
        && element.attribute("size").is_none_or(|size| matches!(size, "0" | "1"))
}

pub(super) fn is_in_drop_down(document: &Document, id: ElementId) -> bool {
    document.lineage(id).skip(1).any(|above| is_drop_down(&document[above]))
}

/// Whether an option looks different from its closed `<select>`, on a background that the browser leaves alone.
fn option_has_own_pair(scene: &mut Scene<'_, '_>, id: ElementId) -> bool {
    let style = scene.style(id, None, &Situation::default());
    let option = &scene.styler[style];
    if option.background.is_opaque() {
        return true;
    }
    let has_own_color = option.color.depth == option.depth;
    let select = scene.styler.lineage(style).find(|above| above.role == Role::Field);
    has_own_color && select.is_some_and(|select| select.background.is_opaque())
}

/// Whether an element lies in a popover, or in a `<details>` or `<dialog>` that is not open.
pub(super) fn is_in_closed_element(document: &Document, id: ElementId) -> bool {
    document.lineage(id).any(|at| {
        let element = &document[at];
        let can_be_open = element.is("details") || element.is("dialog");
        (can_be_open && !element.has("open")) || element.has("popover")
    })
}

pub(super) fn may_hold_text(element: &Element) -> bool {
    let is_svg_text_or_holder = element.is_foreign
        && matches!(
            element.name.as_str(),
            "svg" | "g" | "a" | "switch" | "text" | "tspan" | "textPath" | "foreignObject"
        );
    is_svg_text_or_holder || element.can_show_text() || element.is("picture")
}

/// Whether an element that is not walked has text that a browser may show.
pub(super) fn holds_unjudged_text(document: &Document, id: ElementId) -> bool {
    let element = &document[id];
    if element.is("iframe") {
        return element.attribute("srcdoc").is_some_and(has_words);
    }
    let mut inside = document.subtree(id);
    (element.is("math") || element.is("template")) && inside.any(|inner| document[inner].has_words)
}

/// Whether an element lies in a drawing that may scale its text.
pub(super) fn may_be_scaled(document: &Document, id: ElementId) -> bool {
    let scales = |element: &Element| element.is_foreign && (element.has("viewBox") || element.has("transform"));
    document.lineage(id).any(|at| scales(&document[at]))
}
