//! Finds the controls of a page that have a boundary, a focus indicator or an icon to judge.

use super::situations::Target;
use crate::cascade::{Longhand, Longhands, Scene, Situation, Traits};
use crate::diagnostic::Aspect;
use crate::tree::content_model::is_shape;
use crate::tree::{Document, Element, ElementId, Pseudo, States, Switch, Toggle};

pub(crate) fn is_toggle(element: &Element) -> bool {
    element.is_input(&["checkbox", "radio"])
}

pub(crate) fn needs_boundary(element: &Element) -> bool {
    let role = element.attribute("role").unwrap_or_default();
    element.is_field()
        || element.is("select")
        || is_toggle(element)
        || matches!(role, "checkbox" | "radio" | "switch" | "textbox")
}

fn takes_focus(element: &Element) -> bool {
    let is_control = matches!(element.name.as_str(), "button" | "input" | "select" | "textarea" | "summary");
    element.attribute("tabindex").map_or(is_control || element.is_link(), |index| !index.starts_with('-'))
}

/// An element, once the keyboard has come to it.
pub(crate) fn focused(element: ElementId, mut start: Situation) -> Target<'static> {
    start.toggles.retain(|toggle| !matches!(toggle.switch, Switch::State(_)));
    start.toggles.push(Toggle { element, switch: Switch::State(States::FOCUS_VISIBLE) });
    Target { aspect: Aspect::FocusIndicator, start, ..Target::at_rest(element, None) }
}

pub(super) fn targets(scene: &mut Scene<'_, '_>, id: ElementId) -> Vec<Target<'static>> {
    let (element, mut found) = (&scene.document[id], Vec::new());
    if needs_boundary(element) {
        found.push(Target { aspect: Aspect::Boundary, ..Target::at_rest(id, None) });
    }
    if takes_focus(element) {
        found.push(focused(id, Situation::default()));
    }
    let is_button = element.is("button") || element.is_link() || element.attribute("role") == Some("button");
    if let Some((icon, pseudo)) = is_button.then(|| only_icon(scene, id)).flatten() {
        found.push(Target { aspect: Aspect::Icon, ..Target::at_rest(icon, pseudo) });
    }
    found
}

fn descendants(document: &Document, id: ElementId) -> impl Iterator<Item = ElementId> {
    (id..document.elements.len()).take_while(move |&inner| document.contains(id, inner))
}

/// The first shape or glyph of a control that shows nothing else, and all of that in one color.
fn only_icon(scene: &mut Scene<'_, '_>, control: ElementId) -> Option<(ElementId, Option<Pseudo>)> {
    let (document, rest, mut first) = (scene.document, Situation::default(), None);
    for id in descendants(document, control) {
        let (element, generated) = (&document[id], scene.styled_pseudos(id, Longhands::of(&[Longhand::Content])));
        for pseudo in [None].into_iter().chain(generated.into_iter().map(Some)) {
            let style = scene.style(id, pseudo, &rest);
            let mut boxes =
                scene.styler.lineage(style).take(document.lineage(id).take_while(|&at| at != control).count() + 1);
            let is_unseen = document
                .lineage(id)
                .any(|at| matches!(document[at].name.as_str(), "defs" | "clipPath" | "mask" | "title" | "desc"));
            if is_unseen || boxes.any(|own| own.traits.intersects(Traits::DISPLAY_NONE | Traits::CONCEALED)) {
                continue;
            }
            let style = &scene.styler[style];
            let is_icon_font = style.traits.contains(Traits::ICON_FONT);
            let (has_words, is_glyph) = match pseudo {
                None => (element.has_words && !is_icon_font, is_shape(&element.name) || element.has_words),
                Some(_) => (
                    style.traits.contains(Traits::GENERATES_WORDS) && !is_icon_font,
                    style.traits.contains(Traits::GENERATES_GLYPH),
                ),
            };
            if has_words || matches!(element.name.as_str(), "img" | "image" | "use" | "canvas") {
                return None;
            }
            let color = style.text().color.map(|color| color.to_rgb8());
            if is_glyph && !style.text().is_clear() && first.get_or_insert((id, pseudo, color)).2 != color {
                return None;
            }
        }
    }
    first.map(|(id, pseudo, _)| (id, pseudo))
}
