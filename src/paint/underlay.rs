//! The boxes, other than its ancestors, that are known to be painted where some text is. Source: CSS 2, "Painting order".

use smallvec::SmallVec;

use super::overlap::{is_stretched_pseudo, paints};
use crate::cascade::{Scene, Situation, Style, StyleId, Styler, Traits};
use crate::tree::{BODY_DEPTH, Document, ElementId, Pseudo};

/// A veil that is denser than this hides the text, and only a person can say whether that is meant.
const DENSEST_VEIL: f64 = 0.9;
/// HTML's own bound on `span` and `colspan`.
const MOST_COLUMNS_SPANNED: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Underlay {
    pub(super) style: StyleId,
    /// The depth of the ancestor on whose background it lies.
    pub(super) above: u16,
    /// Whether it also lies over the text.
    pub(super) is_veil: bool,
}

pub(crate) type Underlays = SmallVec<[Underlay; 2]>;

/// Those of `pseudos` that cover the text's place, in the order of painting; `None` if one of them only may.
pub(crate) fn generated_underlays(
    scene: &mut Scene<'_, '_>,
    pseudos: &[(ElementId, Pseudo)],
    text: StyleId,
    situation: &Situation,
) -> Option<Underlays> {
    let mut found = SmallVec::<[_; 2]>::new();
    for &(id, pseudo) in pseudos {
        let cover = scene.style(id, Some(pseudo), situation);
        let style = &scene.styler[cover];
        if is_stretched_pseudo(style) && style.paints_background() {
            found.push((
                (style.z_index.unwrap_or(0), pseudo == Pseudo::After),
                placed(scene.styler, cover, pseudo, text)?,
            ));
        }
    }
    found.sort_by_key(|(order, _)| *order);
    Some(found.into_iter().map(|(_, underlay)| underlay).collect())
}

fn placed(styler: &Styler<'_>, id: StyleId, pseudo: Pseudo, text: StyleId) -> Option<Underlay> {
    let (cover, boxes): (_, SmallVec<[&Style; 16]>) = (&styler[id], styler.lineage(text).collect());
    let (inside, around) = boxes.split_at(boxes.iter().position(|own| own.depth < cover.depth)?);
    let (host, level) = (around[0], cover.z_index.unwrap_or(0));
    let is_contained = if cover.traits.contains(Traits::FIXED) {
        host.depth <= BODY_DEPTH
    } else {
        host.traits.contains(Traits::POSITIONED)
    };
    let leaves_host = inside.iter().any(|own| own.traits.intersects(Traits::FLOATING | Traits::PULLED_UP));
    let flat = cover.background.color.filter(|_| cover.images.is_empty() && cover.filling_shadows.is_empty());
    let opacity = cover.opacity.filter(|&opacity| opacity >= 1.0 || flat.is_some())?;
    if !cover.traits.contains(Traits::FILLS_CONTAINER) || !is_contained || leaves_host {
        return None;
    }
    let under = |above: u16| Some(Underlay { style: id, above, is_veil: false });
    if level < 0 {
        return under(around.iter().find(|own| own.traits.contains(Traits::ISOLATES))?.depth);
    }
    for own in inside.iter().rev().filter(|own| own.traits.intersects(Traits::ISOLATES | Traits::POSITIONED)) {
        let own_level = own.z_index.filter(|_| own.traits.contains(Traits::ISOLATES)).unwrap_or(0);
        if own_level > level || own_level == level && pseudo == Pseudo::Before {
            return under(own.depth - 1);
        }
        if own.traits.contains(Traits::ISOLATES) {
            break;
        }
    }
    (flat?.alpha() * opacity <= DENSEST_VEIL).then_some(Underlay { style: id, above: host.depth, is_veil: true })
}

fn span(document: &Document, id: ElementId, attribute: &str) -> usize {
    document[id].attribute(attribute).and_then(|count| count.parse().ok()).unwrap_or(1).clamp(1, MOST_COLUMNS_SPANNED)
}

/// The `<colgroup>` and `<col>` of the table cell that holds some text.
pub(crate) fn column_underlays(scene: &mut Scene<'_, '_>, text: ElementId, situation: &Situation) -> Underlays {
    let document = scene.document;
    let columns = || {
        let cell = document.lineage(text).find(|&id| document[id].is("td") || document[id].is("th"))?;
        let table = document.lineage(cell).find(|&id| document[id].is("table"))?;
        let groups = document.children(table).filter(|&id| document[id].is("colgroup"));
        let mut all = groups
            .flat_map(|group| {
                let lone = document[group].first_child.is_none().then_some(group);
                document
                    .children(group)
                    .chain(lone)
                    .flat_map(move |col| std::iter::repeat_n([group, col], span(document, col, "span")))
            })
            .peekable();
        all.peek()?;
        let earlier = std::iter::successors(document[cell].previous, |&id| document[id].previous);
        Some((
            all.nth(earlier.map(|id| span(document, id, "colspan")).sum())?,
            document.lineage(table).count() as u16 - 1,
        ))
    };
    let Some(([group, col], above)) = columns() else { return Underlays::new() };
    let mut found = Underlays::new();
    for id in [group].into_iter().chain((col != group).then_some(col)) {
        if paints(scene, id) {
            found.push(Underlay { style: scene.style(id, None, situation), above, is_veil: false });
        }
    }
    found
}
