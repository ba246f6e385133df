//! The `::before` and `::after` boxes that may be painted where some text is.

use crate::cascade::{Longhand, Longhands, Scene, Situation, Style, StyleId, Traits};
use crate::tree::{ElementId, Pseudo};

/// A box that is less opaque than this only tints what lies below it.
const LEAST_COVERING_ALPHA: f64 = 0.5;

/// The `::before` or the `::after` of an element.
#[derive(Clone, Copy)]
pub(crate) struct GeneratedBox {
    pub element: ElementId,
    pub pseudo: Pseudo,
}

impl GeneratedBox {
    pub(crate) fn style(self, scene: &mut Scene<'_, '_>, situation: &Situation) -> StyleId {
        scene.style(self.element, Some(self.pseudo), situation)
    }
}

/// Whether a box's own style lets it be seen. Its ancestors are not asked.
pub(super) fn is_shown(style: &Style) -> bool {
    !style.traits.intersects(Traits::DISPLAY_NONE | Traits::INVISIBLE | Traits::CONCEALED) && style.opacity != Some(0.0)
}

/// Whether a pseudo-element makes a box that is seen, and is as large as its containing block.
pub(super) fn is_stretched(style: &Style) -> bool {
    is_shown(style) && style.traits.contains(Traits::GENERATES_BOX | Traits::COVERING)
}

/// The generated boxes of an element for which some rule sets a background, and some rule sets each of `required`.
pub(super) fn boxes_with_background(
    scene: &mut Scene<'_, '_>,
    element: ElementId,
    required: &[Longhand],
) -> impl Iterator<Item = GeneratedBox> + use<> {
    let mut styled = scene.styled_pseudos(element, Longhands::SURFACE);
    for &longhand in required {
        if styled.is_empty() {
            break;
        }
        let with_longhand = scene.styled_pseudos(element, Longhands::of(&[longhand]));
        styled.retain(|pseudo| with_longhand.contains(pseudo));
    }
    let generated = styled.into_iter().filter(|pseudo| matches!(pseudo, Pseudo::Before | Pseudo::After));
    generated.map(move |pseudo| GeneratedBox { element, pseudo })
}

/// The generated boxes of an element and its ancestors that could, in some situation, paint behind its text.
pub(crate) fn painted_generated_boxes(scene: &mut Scene<'_, '_>, text: ElementId) -> Vec<GeneratedBox> {
    let document = scene.document;
    let mut found = Vec::new();
    let sets = scene.set_on_pseudos_around(text);
    if !sets.meets(Longhands::SURFACE) || !sets.has(Longhand::Position) {
        return found;
    }
    for id in document.lineage(text) {
        // In a witness, anything may lie between the page's own boxes and the text.
        if !(document.is_witness && document.is_page(id)) {
            found.extend(boxes_with_background(scene, id, &[Longhand::Content, Longhand::Position]));
        }
    }
    found
}

/// Whether one of `boxes` is stretched over the text's surface, and is more than a tint.
pub(crate) fn is_covered(
    scene: &mut Scene<'_, '_>,
    boxes: &[GeneratedBox],
    text: StyleId,
    situation: &Situation,
) -> bool {
    for generated in boxes {
        let id = generated.style(scene, situation);
        let cover = &scene.styler[id];
        let alpha = match cover.background.color {
            Some(color) if cover.images.is_empty() => color.alpha(),
            _ => 1.0,
        };
        let is_dense = alpha * cover.opacity.unwrap_or(1.0) >= LEAST_COVERING_ALPHA;
        let hides_cover = |inner: &Style| inner.depth >= cover.depth && inner.background.is_opaque();
        if is_stretched(cover) && is_dense && !scene.styler.lineage(text).any(hides_cover) {
            return true;
        }
    }
    false
}
