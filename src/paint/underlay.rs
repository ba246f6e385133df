//! The boxes, other than its ancestors, that are known to be painted where some text is: stretched `::before` and
//! `::after` boxes, and the columns of a table. Source: CSS 2, "Painting order".

use smallvec::SmallVec;

use super::generated::{GeneratedBox, is_stretched};
use super::overlap::paints_at_rest;
use crate::cascade::{Scene, Situation, Style, StyleId, Styler, Traits};
use crate::tree::{BODY_DEPTH, Document, ElementId, Pseudo};

/// An overlay that is more opaque than this hides the text, and only a person can say whether that is meant.
const DENSEST_OVERLAY: f64 = 0.9;
/// HTML's own bound on `span` and `colspan`.
const MOST_COLUMNS_SPANNED: usize = 1000;

/// A box that is no ancestor of some text, and whose place in that text's stack is known.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Underlay {
    pub(super) style: StyleId,
    /// The depth of the text's ancestor on whose background it lies.
    pub(super) above: u16,
    /// Whether it lies over the text too.
    pub(super) covers_text: bool,
}

/// The underlays of one text, in the order of painting.
pub(crate) type Underlays = SmallVec<[Underlay; 2]>;

/// Those of `boxes` that cover the text's place; `None` if one of them only may.
pub(crate) fn generated_underlays(
    scene: &mut Scene<'_, '_>,
    boxes: &[GeneratedBox],
    text: StyleId,
    situation: &Situation,
) -> Option<Underlays> {
    let mut found = SmallVec::<[_; 2]>::new();
    for generated in boxes {
        let id = generated.style(scene, situation);
        let style = &scene.styler[id];
        if is_stretched(style) && style.paints_background() {
            let painting_order = (style.z_index.unwrap_or(0), generated.pseudo == Pseudo::After);
            found.push((painting_order, place_in_stack(scene.styler, id, generated.pseudo, text)?));
        }
    }
    found.sort_by_key(|(painting_order, _)| *painting_order);
    Some(found.into_iter().map(|(_, underlay)| underlay).collect())
}

/// Where the stretched box with the style `id` lies in the stack of some text; `None` if only layout could tell.
fn place_in_stack(styler: &Styler<'_>, id: StyleId, pseudo: Pseudo, text: StyleId) -> Option<Underlay> {
    let cover = &styler[id];
    let lineage: SmallVec<[&Style; 16]> = styler.lineage(text).collect();
    // The host is the element that generates the box.
    let host_index = lineage.iter().position(|style| style.depth < cover.depth)?;
    let (inside_host, from_host) = lineage.split_at(host_index);
    let host = from_host[0];

    let text_may_leave_host =
        inside_host.iter().any(|style| style.traits.intersects(Traits::FLOATING | Traits::PULLED_UP));
    if !fills_host(cover, host) || text_may_leave_host {
        return None;
    }
    let opacity = cover.opacity?;
    let has_one_layer = cover.images.is_empty() && cover.filling_shadows.is_empty();
    let flat_color = if has_one_layer { cover.background.color } else { None };
    // A stack can fade a single color, but not the layers of an underlay as a group.
    if opacity < 1.0 && flat_color.is_none() {
        return None;
    }

    let z_index = cover.z_index.unwrap_or(0);
    if z_index < 0 {
        let stacking_context = from_host.iter().find(|style| style.traits.contains(Traits::ISOLATES))?;
        return Some(Underlay { style: id, above: stacking_context.depth, covers_text: false });
    }
    if let Some(raised) = first_box_painted_later(inside_host, z_index, pseudo) {
        return Some(Underlay { style: id, above: raised.depth - 1, covers_text: false });
    }
    if flat_color?.alpha() * opacity > DENSEST_OVERLAY {
        return None;
    }
    Some(Underlay { style: id, above: host.depth, covers_text: true })
}

/// Whether a generated box is known to cover all of the element that generates it.
fn fills_host(cover: &Style, host: &Style) -> bool {
    let host_is_containing_block = if cover.traits.contains(Traits::FIXED) {
        host.depth <= BODY_DEPTH
    } else {
        host.traits.contains(Traits::POSITIONED)
    };
    host_is_containing_block && cover.traits.contains(Traits::FILLS_CONTAINER)
}

/// The outermost of `boxes`, which are listed from the text outwards, that is painted after a generated box.
fn first_box_painted_later<'s>(boxes: &[&'s Style], z_index: i32, pseudo: Pseudo) -> Option<&'s Style> {
    for &style in boxes.iter().rev() {
        let isolates = style.traits.contains(Traits::ISOLATES);
        if !isolates && !style.traits.contains(Traits::POSITIONED) {
            continue;
        }
        let own_z_index = if isolates { style.z_index.unwrap_or(0) } else { 0 };
        if own_z_index > z_index || (own_z_index == z_index && pseudo == Pseudo::Before) {
            return Some(style);
        }
        // Nothing can rise out of a stacking context.
        if isolates {
            break;
        }
    }
    None
}

/// The column of a table cell.
#[derive(Clone, Copy)]
struct Column {
    group: ElementId,
    /// `None` in a `<colgroup>` without children, which stands for its columns itself.
    col: Option<ElementId>,
}

/// The `<colgroup>` and `<col>` of the table cell that holds some text, if they have a background.
pub(crate) fn column_underlays(scene: &mut Scene<'_, '_>, text: ElementId, situation: &Situation) -> Underlays {
    let document = scene.document;
    let mut found = Underlays::new();
    let cell = document.lineage(text).find(|&id| document[id].is("td") || document[id].is("th"));
    let Some(cell) = cell else { return found };
    let Some(table) = document.lineage(cell).find(|&id| document[id].is("table")) else { return found };
    let Some(column) = column_of(document, table, cell) else { return found };
    let table_depth = document.lineage(table).count() as u16 - 1;
    for id in std::iter::once(column.group).chain(column.col) {
        if paints_at_rest(scene, id) {
            found.push(Underlay { style: scene.style(id, None, situation), above: table_depth, covers_text: false });
        }
    }
    found
}

fn column_of(document: &Document, table: ElementId, cell: ElementId) -> Option<Column> {
    let mut groups = document.children(table).filter(|&id| document[id].is("colgroup")).peekable();
    // Most tables have no columns, and then the cells need not be counted.
    groups.peek()?;
    let earlier_cells = std::iter::successors(document[cell].previous, |&id| document[id].previous);
    let cell_index: usize = earlier_cells.map(|id| columns_spanned(document, id, "colspan")).sum();

    let mut columns_so_far = 0;
    for group in groups {
        if document[group].first_child.is_none() {
            columns_so_far += columns_spanned(document, group, "span");
            if columns_so_far > cell_index {
                return Some(Column { group, col: None });
            }
        }
        for col in document.children(group) {
            columns_so_far += columns_spanned(document, col, "span");
            if columns_so_far > cell_index {
                return Some(Column { group, col: Some(col) });
            }
        }
    }
    None
}

/// The value of `span` or `colspan`. As in a browser, one that is missing or no number is 1.
fn columns_spanned(document: &Document, id: ElementId, attribute: &str) -> usize {
    let count = document[id].attribute(attribute).and_then(|count| count.parse().ok());
    count.unwrap_or(1).clamp(1, MOST_COLUMNS_SPANNED)
}
