//! Notices where positioning may put something else behind text.

use rustc_hash::FxHashMap;

use crate::cascade::{Longhand, Longhands, Scene, Situation, Style, StyleId, Styler, Traits};
use crate::tree::content_model::is_shape;
use crate::tree::{Document, Element, ElementId, Pseudo};

/// What the children of one element show at rest.
#[derive(Clone, Default)]
struct Neighbours {
    /// Those that are stretched over their container and paint something.
    covers: Vec<Option<ElementId>>,
    /// Those that are, or that hold, a picture or a background.
    painted: Vec<ElementId>,
    /// The first of those in each grid area.
    in_areas: FxHashMap<u64, ElementId>,
}

#[derive(Default)]
pub(crate) struct Overlaps(FxHashMap<ElementId, Neighbours>);

fn is_picture(element: &Element) -> bool {
    matches!(element.name.as_str(), "img" | "picture" | "video" | "canvas" | "svg" | "iframe" | "object" | "embed")
}

/// Whether SVG draws anything before an element, which is no shape itself.
fn is_over_drawing(document: &Document, id: ElementId) -> bool {
    let draws = |at: ElementId| {
        !matches!(document[at].name.as_str(), "text" | "tspan" | "title" | "desc" | "defs" | "style" | "metadata")
    };
    let mut earlier = std::iter::successors(document[id].previous, |&at| document[at].previous);
    let is_in_drawing = document[id].parent.is_some_and(|parent| document[parent].is_foreign);
    is_in_drawing && !is_shape(&document[id].name) && earlier.any(draws)
}

fn shows(style: &Style) -> bool {
    !style.traits.intersects(Traits::DISPLAY_NONE | Traits::INVISIBLE | Traits::CONCEALED) && style.opacity != Some(0.0)
}

pub(super) fn paints(scene: &mut Scene<'_, '_>, id: ElementId) -> bool {
    let style = scene.style(id, None, &Situation::default());
    shows(&scene.styler[style]) && scene.styler[style].paints_background()
}

/// Whether the text is in a box that is placed beyond an edge of the page itself, as a skip link is.
pub(crate) fn may_be_off_screen(styler: &Styler<'_>, style: StyleId) -> bool {
    let outermost =
        styler.lineage(style).filter(|style| style.depth > 1 && style.traits.contains(Traits::POSITIONED)).last();
    outermost.is_some_and(|style| style.traits.contains(Traits::OUTLYING))
        || styler.lineage(style).any(|style| style.traits.contains(Traits::OUTLYING | Traits::FIXED))
}

/// Which of an element's `::before` and `::after` are given a background, and each of `further`.
fn generated_surfaces(
    scene: &mut Scene<'_, '_>,
    id: ElementId,
    further: &[Longhand],
) -> impl Iterator<Item = Pseudo> + use<> {
    let mut styled = scene.styled_pseudos(id, Longhands::SURFACE);
    for &longhand in further {
        if styled.is_empty() {
            break;
        }
        let with_longhand = scene.styled_pseudos(id, Longhands::of(&[longhand]));
        styled.retain(|pseudo| with_longhand.contains(pseudo));
    }
    styled.into_iter().filter(|pseudo| matches!(pseudo, Pseudo::Before | Pseudo::After))
}

pub(super) fn is_stretched_pseudo(style: &Style) -> bool {
    shows(style) && style.traits.contains(Traits::GENERATES_BOX | Traits::COVERING)
}

/// The `::before` and `::after` boxes that could paint behind an element's text.
pub(crate) fn painted_pseudos(scene: &mut Scene<'_, '_>, text: ElementId) -> Vec<(ElementId, Pseudo)> {
    let document = scene.document;
    let (mut found, sets) = (Vec::new(), scene.set_on_pseudos_around(text));
    if !sets.meets(Longhands::SURFACE) || !sets.has(Longhand::Position) {
        return found;
    }
    for id in document.lineage(text).filter(|&id| !document.is_witness || !document.is_page(id)) {
        found
            .extend(generated_surfaces(scene, id, &[Longhand::Content, Longhand::Position]).map(|pseudo| (id, pseudo)));
    }
    found
}

/// Whether one of `pseudos` is stretched over the text's surface, and is more than a tint.
pub(crate) fn is_covered(
    scene: &mut Scene<'_, '_>,
    pseudos: &[(ElementId, Pseudo)],
    text: StyleId,
    situation: &Situation,
) -> bool {
    pseudos.iter().any(|&(id, pseudo)| {
        let cover = scene.style(id, Some(pseudo), situation);
        let (cover, mut around_text) = (&scene.styler[cover], scene.styler.lineage(text));
        let alpha = cover.background.color.filter(|_| cover.images.is_empty()).map_or(1.0, |color| color.alpha());
        is_stretched_pseudo(cover)
            && alpha * cover.opacity.unwrap_or(1.0) >= 0.5
            && !around_text.any(|style| style.depth >= cover.depth && style.background.is_opaque())
    })
}

impl Overlaps {
    fn neighbours(&mut self, scene: &mut Scene<'_, '_>, parent: ElementId) -> &Neighbours {
        self.0.entry(parent).or_insert_with(|| {
            let (document, rest) = (scene.document, Situation::default());
            let mut found = Neighbours::default();
            for child in document.children(parent) {
                let id = scene.style(child, None, &rest);
                let style = &scene.styler[id];
                let holds_picture =
                    || !document[child].has_words && document.children(child).any(|inner| is_picture(&document[inner]));
                if shows(style) && (style.paints_background() || is_picture(&document[child]) || holds_picture()) {
                    let is_loose_picture = style.traits.contains(Traits::FLOATING)
                        && is_picture(&document[child])
                        && !style.traits.contains(Traits::SIZED);
                    found.covers.extend(
                        (style.traits.contains(Traits::COVERING) || is_loose_picture && !document[child].is("svg"))
                            .then_some(Some(child)),
                    );
                    found.painted.push(child);
                    if let Some(area) = style.grid_area {
                        found.in_areas.entry(area).or_insert(child);
                    }
                } else if shows(style) && document.children(child).any(|inner| paints(scene, inner)) {
                    found.painted.push(child);
                }
            }
            for pseudo in generated_surfaces(scene, parent, &[Longhand::Content]) {
                let id = scene.style(parent, Some(pseudo), &rest);
                let style = &scene.styler[id];
                found.covers.extend((is_stretched_pseudo(style) && style.paints_background()).then_some(None));
                if let Some(area) =
                    style.grid_area.filter(|_| shows(style) && style.traits.contains(Traits::GENERATES_BOX))
                {
                    found.in_areas.insert(area, parent);
                }
            }
            found
        })
    }

    /// The generated boxes that are stretched behind an element's text, if nothing else may lie there.
    pub(crate) fn covers(
        &mut self,
        scene: &mut Scene<'_, '_>,
        text: ElementId,
        style: StyleId,
        situation: &Situation,
    ) -> Vec<StyleId> {
        if self.depth_of_overlap(scene, text, style, false).is_some() {
            return Vec::new();
        }
        let document = scene.document;
        let pseudos: Vec<_> = document
            .lineage(text)
            .flat_map(|id| generated_surfaces(scene, id, &[Longhand::Content]).map(move |pseudo| (id, pseudo)))
            .collect();
        pseudos.into_iter().map(|(id, pseudo)| scene.style(id, Some(pseudo), situation)).collect()
    }

    /// The depth of the box from which on anything but its ancestors' backgrounds may lie behind an element's text.
    pub(crate) fn depth_of_overlap(
        &mut self,
        scene: &mut Scene<'_, '_>,
        text: ElementId,
        style: StyleId,
        counts_generated: bool,
    ) -> Option<u16> {
        let document = scene.document;
        let is_pseudo = usize::from(scene.styler[style].depth) >= document.lineage(text).count();
        if is_pseudo && BoxFacts::of(&scene.styler[style]).is_opaque {
            return None;
        }
        let (mut inner, mut next) = (None, if is_pseudo { scene.styler[style].parent } else { Some(style) });
        for id in document.lineage(text) {
            let own = BoxFacts::of(&scene.styler[next?]);
            next = scene.styler[next?].parent;
            if self
                .neighbours(scene, id)
                .covers
                .iter()
                .any(|cover| cover.is_none() && !is_pseudo && counts_generated || cover.is_some() && *cover != inner)
            {
                return Some(own.depth + 1);
            }
            let parent = document[id].parent.filter(|_| !own.is_opaque)?;
            if next.is_some_and(|above| own.leaves_a_background(scene.styler, above))
                || own.may_be_placed() && own.may_lie_on(id, self.neighbours(scene, parent))
                || is_over_drawing(document, id)
            {
                return Some(own.depth);
            }
            inner = Some(id);
        }
        None
    }
}

/// What one box around the text says about overlaps.
struct BoxFacts {
    traits: Traits,
    is_opaque: bool,
    area: Option<u64>,
    depth: u16,
}

impl BoxFacts {
    fn of(style: &Style) -> Self {
        Self {
            traits: style.traits,
            is_opaque: style.background.is_opaque() || !style.images.is_empty(),
            area: style.grid_area,
            depth: style.depth,
        }
    }

    /// Whether it is placed outside its containing block, and so off a background that is painted there.
    fn leaves_a_background(&self, styler: &Styler<'_>, parent: StyleId) -> bool {
        let container = || styler.lineage(parent).position(|above| above.traits.contains(Traits::POSITIONED));
        self.traits.contains(Traits::OUTLYING)
            && container().is_some_and(|last| styler.lineage(parent).take(last + 1).any(Style::paints_background))
    }

    fn may_be_placed(&self) -> bool {
        self.traits.intersects(Traits::FLOATING | Traits::PULLED_UP) || self.area.is_some()
    }

    fn may_lie_on(&self, id: ElementId, siblings: &Neighbours) -> bool {
        self.traits.contains(Traits::FLOATING) && siblings.painted.iter().any(|&other| other != id)
            || self.traits.contains(Traits::PULLED_UP) && siblings.painted.first().is_some_and(|&first| first < id)
            || self.area.and_then(|area| siblings.in_areas.get(&area)).is_some_and(|&first| first != id)
    }
}
