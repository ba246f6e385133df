//! Tells a mistake from a spoiler, when text has the very color of its background.

use super::controls::is_button;
use super::situations::{Next, Target, explore};
use super::tree::Visit;
use crate::cascade::{Longhands, Media, Scene, Situation, Traits};
use crate::color::Color;
use crate::diagnostic::{Aspect, SAME_SHADE_RATIO};
use crate::paint::Stack;
use crate::tree::Element;
use crate::tree::content_model::is_picture;

/// Whether text at 1:1 is not hidden on purpose. `canvas` replaces the browser's page color.
pub(super) fn is_meant_to_be_read(scene: &mut Scene<'_, '_>, visit: Visit<'_>, canvas: Option<Color>) -> bool {
    visit.aspect == Aspect::Text && (is_only_label(scene, visit) || is_visible_in_another_theme(scene, visit, canvas))
}

/// Whether the text is all that a button or a link shows.
fn is_only_label(scene: &mut Scene<'_, '_>, visit: Visit<'_>) -> bool {
    let document = scene.document;
    let Some(control) = document.lineage(visit.element).find(|&id| is_button(&document[id])) else { return false };
    // A witness knows nothing of what else its control holds, and a component is unfolded one child at a time.
    let is_known_in_full = !document.is_witness && (document[control].copy_of.is_none() || control == visit.element);
    let may_show_more = |element: &Element| element.has_words || is_picture(&element.name) || element.is("i");
    if !is_known_in_full || document.subtree(control).any(|id| id != visit.element && may_show_more(&document[id])) {
        return false;
    }
    let style = scene.style(control, None, visit.situation);
    let has_picture = !scene.styler[style].images.is_empty() || scene.styler[style].traits.contains(Traits::ORNAMENT);
    visit.pseudo.is_none() && !has_picture && scene.styled_pseudos(control, Longhands::PRESENCE).is_empty()
}

fn is_visible_in_another_theme(scene: &mut Scene<'_, '_>, visit: Visit<'_>, canvas: Option<Color>) -> bool {
    let document = scene.document;
    let state = visit.situation.state(document);
    let mut start = Situation { media: Media::default(), ..visit.situation.clone() };
    start.toggles.retain(|toggle| toggle.switch.is_state() || !document.is_page(toggle.element));

    let mut is_visible = false;
    let target = Target { start, ..Target::at_rest(visit.element, visit.pseudo) };
    let explored = explore(scene, target, |scene, situation, id, _| {
        if is_visible || situation.state(document) != state {
            return None;
        }
        let style = &scene.styler[id];
        let stack = Stack::behind(scene.styler, id, canvas);
        is_visible = stack.unknown.is_none()
            && style.text().color.is_some_and(|color| stack.extremes(color).worst.ratio >= SAME_SHADE_RATIO);
        let identity = (style.text().value, stack.values, style.scheme);
        Some(Next { identity, sets: Longhands::PAINT, reads: style.paint_reads })
    });
    // The walk that asked meets the same limit, and reports it.
    explored.is_ok() && is_visible
}
