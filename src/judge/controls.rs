//! Finds the controls of a page that have a boundary, a focus indicator or an icon to judge.

use super::marks::BrowserDrawing;
use super::situations::Target;
use crate::cascade::{Longhand, Longhands, Scene, Situation, Style, StyleId, Traits};
use crate::diagnostic::Aspect;
use crate::tree::content_model::is_shape;
use crate::tree::{Element, ElementId, Pseudo, States, Switch, Toggle};

fn is_checkable(element: &Element) -> bool {
    element.is_input(&["checkbox", "radio"])
}

pub(super) fn browser_drawing(element: &Element) -> BrowserDrawing {
    if is_checkable(element) {
        BrowserDrawing::Whole
    } else if element.is_control() && !element.is("button") {
        BrowserDrawing::Border
    } else {
        BrowserDrawing::Nothing
    }
}

/// Whether an element is a control that has no label inside it, so that only its border or fill shows where it is.
pub(crate) fn needs_boundary(element: &Element) -> bool {
    let role = element.attribute("role").unwrap_or_default();
    element.is_field()
        || element.is("select")
        || is_checkable(element)
        || matches!(role, "checkbox" | "radio" | "switch" | "textbox")
}

/// Whether the Tab key stops at an element.
pub(super) fn takes_focus(element: &Element) -> bool {
    if let Some(index) = element.attribute("tabindex") {
        return !index.starts_with('-');
    }
    element.is_link() || matches!(element.name.as_str(), "button" | "input" | "select" | "textarea" | "summary")
}

/// The focus indicator of an element, once the keyboard has come to it. Any other state of `start` is left out.
pub(crate) fn focused(element: ElementId, mut start: Situation) -> Target<'static> {
    start.toggles.retain(|toggle| !matches!(toggle.switch, Switch::State(_)));
    start.toggles.push(Toggle { element, switch: Switch::State(States::FOCUS_VISIBLE) });
    Target { aspect: Aspect::FocusIndicator, start, ..Target::at_rest(element, None) }
}

pub(super) fn is_button(element: &Element) -> bool {
    element.is("button") || element.is_link() || element.attribute("role") == Some("button")
}

pub(super) fn may_have_marks(element: &Element) -> bool {
    needs_boundary(element) || takes_focus(element) || is_button(element)
}

/// The marks of an element that are to be judged.
pub(super) fn control_targets(scene: &mut Scene<'_, '_>, id: ElementId) -> Vec<Target<'static>> {
    let element = &scene.document[id];
    let mut found = Vec::new();
    if needs_boundary(element) {
        found.push(Target { aspect: Aspect::Boundary, ..Target::at_rest(id, None) });
    }
    if takes_focus(element) {
        found.push(focused(id, Situation::default()));
    }
    if is_button(element)
        && let Some(icon) = only_icon(scene, id)
    {
        found.push(Target { aspect: Aspect::Icon, ..Target::at_rest(icon.element, icon.pseudo) });
    }
    found
}

/// A shape or a glyph in a control.
struct Icon {
    element: ElementId,
    pseudo: Option<Pseudo>,
    /// `None` if it cannot be known.
    color: Option<[u8; 3]>,
}

/// What one box in a control shows.
enum BoxContent {
    Nothing,
    /// A shape or a glyph, in the text's color.
    Icon,
    /// Words or a picture.
    Other,
}

/// The first shape or glyph of a control that shows nothing else, and all of that in one color.
fn only_icon(scene: &mut Scene<'_, '_>, control: ElementId) -> Option<Icon> {
    let document = scene.document;
    let mut first: Option<Icon> = None;
    for id in document.subtree(control) {
        let generated = scene.styled_pseudos(id, Longhands::of(&[Longhand::Content]));
        for pseudo in std::iter::once(None).chain(generated.into_iter().map(Some)) {
            let style = scene.style(id, pseudo, &Situation::default());
            if !is_drawn(scene, control, id, style) {
                continue;
            }
            let style = &scene.styler[style];
            match content_of(&document[id], pseudo, style) {
                BoxContent::Nothing => {}
                BoxContent::Other => return None,
                BoxContent::Icon => {
                    let color = style.text().color.map(|color| color.to_rgb8());
                    if first.get_or_insert(Icon { element: id, pseudo, color }).color != color {
                        return None;
                    }
                }
            }
        }
    }
    first
}

/// Whether a box of the element `id` is drawn whenever the control around it is.
fn is_drawn(scene: &Scene<'_, '_>, control: ElementId, id: ElementId, style: StyleId) -> bool {
    let document = scene.document;
    let is_never_drawn =
        |at: ElementId| matches!(document[at].name.as_str(), "defs" | "clipPath" | "mask" | "title" | "desc");
    let levels_below_control = document.lineage(id).take_while(|&at| at != control).count();
    let mut boxes = scene.styler.lineage(style).take(levels_below_control + 1);
    !document.lineage(id).any(is_never_drawn)
        && !boxes.any(|own| own.traits.intersects(Traits::DISPLAY_NONE | Traits::CONCEALED))
}

fn content_of(element: &Element, pseudo: Option<Pseudo>, style: &Style) -> BoxContent {
    let (has_words, has_glyph) = match pseudo {
        None => (element.has_words, element.has_words || is_shape(&element.name)),
        Some(_) => (style.traits.contains(Traits::GENERATES_WORDS), style.traits.contains(Traits::GENERATES_GLYPH)),
    };
    // An icon font draws a word as one glyph.
    let is_readable = has_words && !style.traits.contains(Traits::ICON_FONT);
    if is_readable || matches!(element.name.as_str(), "img" | "image" | "use" | "canvas") {
        BoxContent::Other
    } else if has_glyph && !style.text().is_clear() {
        BoxContent::Icon
    } else {
        BoxContent::Nothing
    }
}
