//! Notices where positioning may put something else behind text than the backgrounds of its ancestors.

use rustc_hash::FxHashMap;

use super::generated::{GeneratedBox, boxes_with_background, is_shown, is_stretched};
use crate::cascade::{Longhand, Scene, Situation, Style, StyleId, Styler, Traits};
use crate::tree::content_model::{is_picture, is_shape};
use crate::tree::{BODY_DEPTH, Document, ElementId};

/// Whether the text is in a box that is placed beyond an edge of the page itself, as a skip link is.
pub(crate) fn may_be_off_screen(styler: &Styler<'_>, style: StyleId) -> bool {
    let is_positioned_content = |style: &&Style| style.depth > BODY_DEPTH && style.traits.contains(Traits::POSITIONED);
    let outermost = styler.lineage(style).filter(is_positioned_content).last();
    outermost.is_some_and(|style| style.traits.contains(Traits::OUTLYING))
        || styler.lineage(style).any(|style| style.traits.contains(Traits::OUTLYING | Traits::FIXED))
}

/// Whether an element shows a background in the default situation.
pub(super) fn paints_at_rest(scene: &mut Scene<'_, '_>, id: ElementId) -> bool {
    let style = scene.style(id, None, &Situation::default());
    is_shown(&scene.styler[style]) && scene.styler[style].paints_background()
}

/// Whether an element holds a picture, and has no text of its own.
fn wraps_picture(document: &Document, id: ElementId) -> bool {
    !document[id].has_words && document.children(id).any(|child| is_picture(&document[child].name))
}

/// Whether an element of SVG, which is no shape itself, comes after a sibling that draws something.
fn is_over_drawing(document: &Document, id: ElementId) -> bool {
    let draws = |at: ElementId| {
        !matches!(document[at].name.as_str(), "text" | "tspan" | "title" | "desc" | "defs" | "style" | "metadata")
    };
    let mut earlier = std::iter::successors(document[id].previous, |&at| document[at].previous);
    let is_in_drawing = document[id].parent.is_some_and(|parent| document[parent].is_foreign);
    is_in_drawing && !is_shape(&document[id].name) && earlier.any(draws)
}

/// What the children of one element paint in the default situation.
#[derive(Default)]
struct PaintedChildren {
    /// The children that are stretched over their container and paint something.
    stretched: Vec<ElementId>,
    /// Whether the element's `::before` or `::after` is stretched over its container and has a background.
    has_stretched_generated_box: bool,
    /// The children that are, or that hold, a picture or a background.
    painted: Vec<ElementId>,
    /// The two lowest of those, in the order of painting.
    lowest: Vec<PaintOrder>,
    /// For each grid area, the first child that paints there. A generated box is listed as the element itself.
    first_in_area: FxHashMap<u64, ElementId>,
}

/// When a child is painted among its siblings. The lesser lies below.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PaintOrder {
    /// The `z-index`, and `None` for a box that is not positioned.
    level: Option<i32>,
    element: ElementId,
}

fn level_of(style: &Style) -> Option<i32> {
    if style.traits.contains(Traits::POSITIONED) { Some(style.z_index.unwrap_or(0)) } else { None }
}

/// What one child paints in the default situation.
#[derive(Clone, Copy, Default, Hash)]
pub(crate) struct ChildPaint {
    /// Whether it is, or holds, a picture or a background.
    is_painted: bool,
    /// Whether it is stretched over its container as well.
    is_stretched: bool,
    level: Option<i32>,
    /// The grid area that it paints in.
    grid_area: Option<u64>,
    /// Whether it may be somewhere else than after its previous sibling.
    pub is_displaced: bool,
}

impl ChildPaint {
    pub(crate) fn of(scene: &mut Scene<'_, '_>, child: ElementId) -> Self {
        let document = scene.document;
        let element = &document[child];
        let id = scene.style(child, None, &Situation::default());
        let style = &scene.styler[id];
        let mut paint =
            Self { is_displaced: BoxFacts::of(style).is_displaced(), level: level_of(style), ..Self::default() };
        if !is_shown(style) {
            return paint;
        }
        if style.paints_background() || is_picture(&element.name) || wraps_picture(document, child) {
            // A positioned picture without a size may be as large as anything. An `<svg>` is mostly an icon.
            let may_be_large_picture = is_picture(&element.name)
                && !element.is("svg")
                && style.traits.contains(Traits::FLOATING)
                && !style.traits.contains(Traits::SIZED);
            paint.is_stretched = style.traits.contains(Traits::COVERING) || may_be_large_picture;
            paint.is_painted = true;
            paint.grid_area = style.grid_area;
        } else {
            paint.is_painted = document.children(child).any(|inner| paints_at_rest(scene, inner));
        }
        paint
    }
}

impl PaintedChildren {
    /// `children` has the paint of each child of `parent`.
    fn new(scene: &mut Scene<'_, '_>, parent: ElementId, children: &[ChildPaint]) -> Self {
        let mut found = Self::default();
        for (child, paint) in scene.document.children(parent).zip(children) {
            if paint.is_stretched {
                found.stretched.push(child);
            }
            if paint.is_painted {
                found.painted.push(child);
                found.lowest.push(PaintOrder { level: paint.level, element: child });
                found.lowest.sort_unstable();
                found.lowest.truncate(2);
            }
            if let Some(area) = paint.grid_area {
                found.first_in_area.entry(area).or_insert(child);
            }
        }
        for generated in boxes_with_background(scene, parent, &[Longhand::Content]) {
            found.add_generated(scene, generated);
        }
        found
    }

    /// Whether another child paints below a positioned one. One with the same `z-index` is taken to, wherever it stands,
    /// as text that it covered would not have been placed there.
    fn has_one_below(&self, id: ElementId, level: Option<i32>) -> bool {
        self.lowest.iter().any(|other| other.element != id && other.level <= level.max(Some(0)))
    }

    fn add_generated(&mut self, scene: &mut Scene<'_, '_>, generated: GeneratedBox) {
        let id = generated.style(scene, &Situation::default());
        let style = &scene.styler[id];
        if is_stretched(style) && style.paints_background() {
            self.has_stretched_generated_box = true;
        }
        if let Some(area) = style.grid_area
            && is_shown(style)
            && style.traits.contains(Traits::GENERATES_BOX)
        {
            self.first_in_area.insert(area, generated.element);
        }
    }
}

/// Whether a stretched `::before` or `::after` counts as an overlap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum GeneratedCovers {
    Count,
    /// The caller accounts for them, as underlays or otherwise.
    Ignore,
}

bitflags::bitflags! {
    /// The kinds of siblings that a box has, and that it may lie over.
    #[derive(Clone, Copy, Hash)]
    pub(crate) struct Siblings: u8 {
        const STRETCHED = 1;
        const PAINTED = 1 << 1;
        const PAINTED_EARLIER = 1 << 2;
        const IN_SAME_AREA = 1 << 3;
        const DRAWN_EARLIER = 1 << 4;
    }
}

/// Finds the overlaps in one document, and remembers what the children of each element paint.
#[derive(Default)]
pub(crate) struct Overlaps(FxHashMap<ElementId, PaintedChildren>);

impl Overlaps {
    fn children_of(&mut self, scene: &mut Scene<'_, '_>, parent: ElementId) -> &PaintedChildren {
        self.0.entry(parent).or_insert_with(|| {
            let children: Vec<_> = scene.document.children(parent).map(|child| ChildPaint::of(scene, child)).collect();
            PaintedChildren::new(scene, parent, &children)
        })
    }

    /// Says what each child of `parent` paints, where the document does not hold enough of them to tell.
    pub(crate) fn set_children(&mut self, scene: &mut Scene<'_, '_>, parent: ElementId, children: &[ChildPaint]) {
        self.0.insert(parent, PaintedChildren::new(scene, parent, children));
    }

    /// Forgets what the children of `parent` paint, and all about the elements from `count` on.
    pub(crate) fn forget(&mut self, parent: ElementId, count: usize) {
        self.0.retain(|&id, _| id != parent && id < count);
    }

    pub(crate) fn has_stretched_child(&mut self, scene: &mut Scene<'_, '_>, parent: ElementId) -> bool {
        !self.children_of(scene, parent).stretched.is_empty()
    }

    /// All that [`Self::depth_of_overlap`] asks about an element's siblings. `None` if they cannot lie behind it.
    pub(crate) fn siblings_of(
        &mut self,
        scene: &mut Scene<'_, '_>,
        id: ElementId,
        may_be_displaced: bool,
    ) -> Option<Siblings> {
        let document = scene.document;
        let siblings = self.children_of(scene, document[id].parent?);
        let mut found = Siblings::empty();
        found.set(Siblings::STRETCHED, siblings.stretched.iter().any(|&other| other != id));
        found.set(Siblings::DRAWN_EARLIER, is_over_drawing(document, id));
        if may_be_displaced {
            let style = scene.style(id, None, &Situation::default());
            found.set(Siblings::PAINTED, siblings.has_one_below(id, level_of(&scene.styler[style])));
            found.set(Siblings::PAINTED_EARLIER, siblings.painted.first().is_some_and(|&first| first < id));
        }
        if may_be_displaced && !siblings.first_in_area.is_empty() {
            let style = scene.style(id, None, &Situation::default());
            let first_in_area = scene.styler[style].grid_area.and_then(|area| siblings.first_in_area.get(&area));
            found.set(Siblings::IN_SAME_AREA, first_in_area.is_some_and(|&first| first != id));
        }
        if found.is_empty() { None } else { Some(found) }
    }

    /// The element to show a user for an overlap at `depth`: a painted sibling of the box there, or else that box.
    pub(crate) fn likely_cause(&mut self, scene: &mut Scene<'_, '_>, text: ElementId, depth: u16) -> Option<ElementId> {
        let mut lineage: Vec<_> = scene.document.lineage(text).collect();
        lineage.reverse();
        let own = lineage.get(usize::from(depth)).copied();
        let &parent = lineage.get(usize::from(depth).checked_sub(1)?)?;
        let siblings = self.children_of(scene, parent);
        let mut painted = siblings.stretched.iter().chain(&siblings.painted).copied();
        painted.find(|&other| Some(other) != own).or(own).or(Some(parent))
    }

    /// The styles of the generated boxes that may lie behind an element's text. Empty if anything else may too.
    pub(crate) fn covers(
        &mut self,
        scene: &mut Scene<'_, '_>,
        text: ElementId,
        style: StyleId,
        situation: &Situation,
    ) -> Vec<StyleId> {
        if self.depth_of_overlap(scene, text, style, GeneratedCovers::Ignore).is_some() {
            return Vec::new();
        }
        let document = scene.document;
        let mut styles = Vec::new();
        for id in document.lineage(text) {
            for generated in boxes_with_background(scene, id, &[Longhand::Content]) {
                styles.push(generated.style(scene, situation));
            }
        }
        styles
    }

    /// The depth of the innermost box around an element's text that may lie on something else than its parent.
    /// `style` is the text's: that of the element, or of one of its pseudo-elements.
    pub(crate) fn depth_of_overlap(
        &mut self,
        scene: &mut Scene<'_, '_>,
        text: ElementId,
        style: StyleId,
        generated: GeneratedCovers,
    ) -> Option<u16> {
        let document = scene.document;
        let is_pseudo = usize::from(scene.styler[style].depth) >= document.lineage(text).count();
        if is_pseudo && BoxFacts::of(&scene.styler[style]).is_opaque {
            return None;
        }
        let counts_generated = generated == GeneratedCovers::Count && !is_pseudo;
        let mut next_style = if is_pseudo { scene.styler[style].parent } else { Some(style) };
        let mut child_with_text = None;
        for id in document.lineage(text) {
            let own = BoxFacts::of(&scene.styler[next_style?]);
            next_style = own.parent;

            let children = self.children_of(scene, id);
            let has_stretched_child = children.stretched.iter().any(|&child| Some(child) != child_with_text);
            if has_stretched_child || (counts_generated && children.has_stretched_generated_box) {
                return Some(own.depth + 1);
            }
            if own.is_opaque {
                return None;
            }
            let parent = document[id].parent?;
            if own.leaves_a_background(scene.styler)
                || (own.is_displaced() && own.may_lie_on_sibling(id, self.children_of(scene, parent)))
                || is_over_drawing(document, id)
            {
                return Some(own.depth);
            }
            child_with_text = Some(id);
        }
        None
    }
}

/// What one box around the text says about overlaps. It is copied out, so that more styles can be computed meanwhile.
struct BoxFacts {
    parent: Option<StyleId>,
    traits: Traits,
    is_opaque: bool,
    level: Option<i32>,
    grid_area: Option<u64>,
    depth: u16,
}

impl BoxFacts {
    fn of(style: &Style) -> Self {
        Self {
            parent: style.parent,
            traits: style.traits,
            is_opaque: style.background.is_opaque() || !style.images.is_empty(),
            level: level_of(style),
            grid_area: style.grid_area,
            depth: style.depth,
        }
    }

    /// Whether the box is placed outside its containing block, and so off a background that is painted there.
    fn leaves_a_background(&self, styler: &Styler<'_>) -> bool {
        if !self.traits.contains(Traits::OUTLYING) {
            return false;
        }
        let Some(parent) = self.parent else { return false };
        let containing_block = styler.lineage(parent).position(|above| above.traits.contains(Traits::POSITIONED));
        containing_block.is_some_and(|last| styler.lineage(parent).take(last + 1).any(Style::paints_background))
    }

    /// Whether the box may be somewhere else than after its previous sibling.
    fn is_displaced(&self) -> bool {
        self.traits.intersects(Traits::FLOATING | Traits::PULLED_UP) || self.grid_area.is_some()
    }

    /// `id` is the box's own element.
    fn may_lie_on_sibling(&self, id: ElementId, siblings: &PaintedChildren) -> bool {
        let floats_over_one = self.traits.contains(Traits::FLOATING) && siblings.has_one_below(id, self.level);
        let is_pulled_over_one =
            self.traits.contains(Traits::PULLED_UP) && siblings.painted.first().is_some_and(|&first| first < id);
        let first_in_area = self.grid_area.and_then(|area| siblings.first_in_area.get(&area));
        floats_over_one || is_pulled_over_one || first_in_area.is_some_and(|&first| first != id)
    }
}
