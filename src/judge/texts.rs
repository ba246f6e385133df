//! Finds the text of a page.

use crate::cascade::{Longhand, Longhands, Role, Scene, Situation};
use crate::tree::{Document, Element, ElementId, Pseudo};

fn is_drop_down(select: &Element) -> bool {
    select.is("select")
        && !select.has("multiple")
        && select.attribute("size").is_none_or(|size| matches!(size, "0" | "1"))
}

pub(super) fn is_in_drop_down(document: &Document, id: ElementId) -> bool {
    document.lineage(id).skip(1).any(|above| is_drop_down(&document[above]))
}

/// Whether an option looks different from its closed `<select>`, on a background that the browser leaves alone.
fn has_own_pair(scene: &mut Scene<'_, '_>, id: ElementId) -> bool {
    let style = scene.style(id, None, &Situation::default());
    let option = &scene.styler[style];
    let is_on_select = || {
        scene
            .styler
            .lineage(style)
            .find(|own| own.role == Role::Field)
            .is_some_and(|select| select.background.is_opaque())
    };
    option.background.is_opaque() || option.color.depth == option.depth && is_on_select()
}

fn shows_own_text(scene: &mut Scene<'_, '_>, id: ElementId) -> bool {
    let document = scene.document;
    let element = &document[id];
    match element.name.as_str() {
        "select" => is_drop_down(element) && element.first_child.is_some(),
        "option" | "optgroup" if is_in_drop_down(document, id) => element.has_words && has_own_pair(scene, id),
        "svg" | "g" | "a" | "switch" if element.is_foreign => false,
        "input" | "textarea" => true,
        _ => element.has_words,
    }
}

pub(super) fn is_in_closed_element(document: &Document, id: ElementId) -> bool {
    let mut around = document.lineage(id).map(|at| &document[at]);
    around.any(|element| {
        (element.is("details") || element.is("dialog")) && !element.has("open") || element.has("popover")
    })
}

fn pseudos_with_text(scene: &mut Scene<'_, '_>, id: ElementId, has_text: bool) -> Vec<Pseudo> {
    let element = &scene.document[id];
    let mut found = scene.styled_pseudos(id, Longhands::PAINT | Longhands::of(&[Longhand::Content])).into_vec();
    let with_content = scene.styled_pseudos(id, Longhands::of(&[Longhand::Content]));
    found.retain(|pseudo| match pseudo {
        Pseudo::Before | Pseudo::After => !element.is_foreign && with_content.contains(pseudo),
        Pseudo::Marker => !element.is_foreign,
        Pseudo::Selection | Pseudo::FirstLetter => has_text,
        _ => false,
    });
    found.extend((has_text && scene.first_line_of(id).is_some()).then_some(Pseudo::FirstLine));
    // The browser's own styles show these two, even if no rule names them.
    found.extend(element.attribute("placeholder").is_some_and(crate::tree::has_words).then_some(Pseudo::Placeholder));
    found.push(Pseudo::FileButton);
    found.retain(|&pseudo| element.can_have(pseudo));
    found
}

/// For each element, whether it or an ancestor is of a kind that shows no text.
pub(super) fn text_free(document: &Document) -> Vec<bool> {
    let mut is_free = Vec::<bool>::with_capacity(document.elements.len());
    for element in &document.elements {
        let draws_text = element.is_foreign
            && matches!(
                element.name.as_str(),
                "svg" | "g" | "a" | "switch" | "text" | "tspan" | "textPath" | "foreignObject"
            );
        let is_inherited = element.parent.is_some_and(|parent| is_free[parent]);
        is_free.push(is_inherited || !element.can_show_text() && !element.is("picture") && !draws_text);
    }
    is_free
}

/// The element itself as `None`, if it has text, and its pseudo-elements that may.
pub(super) fn texts(scene: &mut Scene<'_, '_>, id: ElementId) -> Vec<Option<Pseudo>> {
    let has_text = shows_own_text(scene, id);
    has_text.then_some(None).into_iter().chain(pseudos_with_text(scene, id, has_text).into_iter().map(Some)).collect()
}

/// Whether an element that is not walked has text that a browser may show.
pub(super) fn holds_unjudged_text(document: &Document, id: ElementId) -> bool {
    let element = &document[id];
    if element.is("iframe") {
        return element.attribute("srcdoc").is_some_and(crate::tree::has_words);
    }
    let mut inside = (id..document.elements.len()).take_while(|&inner| document.contains(id, inner));
    (element.is("math") || element.is("template")) && inside.any(|inner| document[inner].has_words)
}
