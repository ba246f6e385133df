//! All that the ancestors of a place can do to the verdicts on whatever is put there.
//!
//! A context names rules and the places of classes, and never a color. So a fix, which edits colors, meets the same
//! contexts again when it checks its result.

use super::element_rules::{Paint, Paints, Rules};
use super::influences::{Influences, Kind};
use super::summary::{Holds, Summary, Tag};
use crate::cascade::{
    Ancestry, Candidate, ContextIndex, Longhand as L, Longhands, Scene, Situation, Style, StyleId, SubjectKeys, Traits,
    may_hide,
};
use crate::judge::exemptions::{is_ignored, looks_disabled};
use crate::judge::page::PageView;
use crate::judge::texts::{is_drop_down, is_in_closed_element, may_be_scaled};
use crate::judge::walk::Judge;
use crate::paint::{Siblings, may_be_off_screen};
use crate::source::Fingerprint;
use crate::tree::{ElementId, Pseudo};

/// The traits of a box that its children inherit or read.
const INHERITED_TRAITS: Traits = Traits::COLLAPSES_ROW
    .union(Traits::ICON_FONT)
    .union(Traits::MONOSPACE)
    .union(Traits::NUMBERED)
    .union(Traits::MARKER_INSIDE)
    .union(Traits::INVISIBLE)
    .union(Traits::INDENTED_AWAY);
/// The traits that count for all that lies in a box.
const HIDING_TRAITS: Traits = Traits::DISPLAY_NONE.union(Traits::CONCEALED);
/// The traits that decide whether a box is painted before or after an ancestor's `::before`.
const STACKING_TRAITS: Traits =
    Traits::POSITIONED.union(Traits::FLOATING).union(Traits::ISOLATES).union(Traits::PULLED_UP);

/// Text up to this size, in pixels, is well short of what counts as large.
const USUAL_FONT_SIZE: f64 = 16.0;

const SURFACE: Longhands = Longhands::of(&[
    L::BackgroundColor,
    L::BackgroundImage,
    L::BackgroundSize,
    L::BackgroundRepeat,
    L::BackgroundClip,
    L::BackgroundBlendMode,
    L::BoxShadow,
    L::BorderImageSource,
    L::BorderImageSlice,
]);
const PLACE: Longhands = Longhands::of(&[L::Position, L::GridArea, L::GridRow, L::MarginTop, L::Transform]);
const GROUP: Longhands = Longhands::of(&[L::Opacity, L::MixBlendMode, L::Filter, L::BackdropFilter, L::Animation]);
const OTHER_INHERITED: Longhands = Longhands::of(&[
    L::TextFillColor,
    L::ColorScheme,
    L::TextShadow,
    L::TextStroke,
    L::Fill,
    L::FillOpacity,
    L::Stroke,
]);

bitflags::bitflags! {
    /// What holds for a place by the markup around it.
    #[derive(Clone, Copy, Default, Hash)]
    struct Marks: u16 {
        const DISABLED = 1;
        const CALLED_DISABLED = 1 << 1;
        const CLOSED = 1 << 2;
        const IN_DROP_DOWN = 1 << 3;
        const IN_DRAWING = 1 << 4;
        const SCALED = 1 << 5;
        const IGNORED = 1 << 6;
        const OFF_SCREEN = 1 << 7;
        /// Tailwind did not run, and some ancestor has a class.
        const UNSTYLED = 1 << 8;
        const BELOW_UNKNOWN_CLASS = 1 << 9;
        const BELOW_GENERATED_BOX = 1 << 10;
        const BELOW_COLUMNS = 1 << 11;
    }
}

/// The containing block of a box that is positioned at some place.
#[derive(Clone, Copy, Default, Hash)]
enum ContainingBlock {
    #[default]
    Page,
    /// With whether it, or a box in between, has a background.
    Box { paints: bool },
}

/// The context of one place. The default is that above the root.
#[derive(Clone, Default)]
pub(super) struct Context {
    pub ancestry: Ancestry,
    /// Stands for the root and the body, which no other field describes.
    page: Fingerprint,
    influences: Influences,
    marks: Marks,
    traits: Traits,
    containing_block: ContainingBlock,
    /// Of the page, the influences, the marks, the traits and the font.
    key: Fingerprint,
    /// See [`Self::key_of_colors`].
    colors_key: Fingerprint,
}

/// What an element's siblings mean to it. The default is that of one to which they mean nothing.
#[derive(Clone, Copy, Default, Hash)]
pub(super) struct Placement {
    pub is_guessed: bool,
    /// The siblings that it may lie over.
    pub over: Option<Siblings>,
    /// Stands for the columns of its table, or for which of those it is in.
    pub column: Option<Fingerprint>,
    /// Stands for all that selectors can tell from its siblings.
    pub matched: Option<Fingerprint>,
}

/// An element in the page, as far as a context is made from it.
#[derive(Clone, Copy)]
pub(super) struct Placed<'p> {
    pub id: ElementId,
    pub tag: &'p Tag,
    pub placement: Placement,
    /// The elements that it holds. `None` if there may be any, as the body holds those of portals.
    pub content: Option<&'p SubjectKeys>,
}

impl Context {
    /// Equal for two places that give the same verdicts to what a summary is of.
    pub(super) fn key_for(&self, index: &ContextIndex<'_>, summary: &Summary) -> Fingerprint {
        let containing_block =
            if summary.holds.contains(Holds::DISPLACED) { Some(self.containing_block) } else { None };
        Fingerprint::of(&(self.key, containing_block, self.ancestry.key_for(index, &summary.subject_keys)))
    }

    /// Equal for two places with the same colors and exemptions, if both or neither give cause for doubt. The boxes
    /// that may overlap there, and the classes that are unknown, multiply the contexts but add no pair of colors.
    pub(super) fn key_of_colors(&self) -> Fingerprint {
        self.colors_key
    }

    /// One key for each thing that [`Self::key_of_colors`] leaves out, and that can change a verdict in what a summary
    /// is of: a part of a selector, a variable, an opacity and the like.
    pub(super) fn effects_on(&self, index: &ContextIndex<'_>, summary: &Summary) -> Vec<Fingerprint> {
        self.ancestry.deciding_parts(index, &summary.subject_keys).chain(self.influences.effects()).collect()
    }

    /// Stands for the root and the body.
    pub(super) fn page(&self) -> Fingerprint {
        self.page
    }

    /// The context above the root of a page that has these theme classes below its body.
    pub(super) fn above_root(section_themes: Fingerprint) -> Self {
        Self { page: section_themes, ..Self::default() }
    }

    pub(super) fn has_columns(&self) -> bool {
        self.marks.contains(Marks::BELOW_COLUMNS)
    }

    /// Stands for all that selectors make of an element at this place, and for what they go on to match below it.
    pub(super) fn matches_of(
        &self,
        index: &ContextIndex<'_>,
        view: &mut PageView<'_, '_>,
        placed: Placed<'_>,
    ) -> Fingerprint {
        let rules = Rules::of(view, placed.id, Fingerprint::default());
        let below =
            self.ancestry.key_of_prefixes(index, view.scene.document, (placed.id, &placed.tag.profile), placed.content);
        let first_line = view.scene.first_line_of(placed.id).map(|(inline_boxes, _)| inline_boxes);
        Fingerprint::of(&(rules.key_of_all(), below, first_line, view.memory.statuses[placed.id].is_disabled))
    }

    /// The context inside an element that is at this place.
    pub(super) fn inside(
        &self,
        index: &ContextIndex<'_>,
        judge: &Judge<'_>,
        view: &mut PageView<'_, '_>,
        placed: Placed<'_>,
    ) -> Self {
        let Placed { id, tag, placement, content } = placed;
        let rules = Rules::of(view, placed.id, self.ancestry.key_of_variables(index, &placed.tag.profile));
        let ancestry = self
            .ancestry
            .inside(index, &mut view.scene, (id, &tag.profile), content, &|class| rules.class_place(class));
        let mut inner = Self { ancestry, influences: self.influences.clone(), ..*self };
        let at_rest = view.scene.style(id, None, &Situation::default());
        if view.scene.document.is_page(id) {
            inner.page = Fingerprint::of(&(self.page, tag.listed, rules.key_of_all()));
        } else {
            inner.add_placement(placement, &rules);
            inner.add_paint(&mut view.scene, id, &rules);
            inner.add_lasting(&mut view.scene, at_rest, &rules);
            inner.add_doubts(view, placed);
            inner.add_containing_block(&view.scene.styler[at_rest]);
        }
        inner.add_marks(judge, view, placed, at_rest);
        let style = &view.scene.styler[at_rest];
        inner.traits = (style.traits & INHERITED_TRAITS) | ((self.traits | style.traits) & HIDING_TRAITS);
        let font = (style.font_size.to_bits(), style.weight().to_bits());
        inner.key = Fingerprint::of(&(inner.page, &inner.influences, inner.marks, inner.traits.bits(), font));
        let marks = inner.marks - (Marks::BELOW_UNKNOWN_CLASS | Marks::BELOW_GENERATED_BOX);
        let may_be_large = style.font_size > USUAL_FONT_SIZE;
        inner.colors_key =
            Fingerprint::of(&(inner.page, inner.influences.key_of_colors(), marks, inner.traits.bits(), may_be_large));
        inner
    }

    fn add_placement(&mut self, placement: Placement, rules: &Rules<'_, '_>) {
        if placement.is_guessed {
            self.influences.add_doubt(Kind::Guess);
        }
        if let Some(siblings) = placement.over {
            // On a stretched sibling it lies wherever it is placed.
            let place = if siblings.contains(Siblings::STRETCHED) {
                None
            } else {
                Some((siblings, rules.key_of_values(PLACE)))
            };
            self.influences.add_once(Kind::Behind, Fingerprint::of(&place));
        }
        if let Some(column) = placement.column {
            self.marks |= Marks::BELOW_COLUMNS;
            self.influences.add_once(Kind::Lasting, column);
        }
    }

    /// Adds the element's group, color and surface.
    fn add_paint(&mut self, scene: &mut Scene<'_, '_>, id: ElementId, rules: &Rules<'_, '_>) {
        let color = Longhands::of(&[L::Color]);
        if !rules.sets.meets(color | SURFACE | GROUP) {
            return;
        }
        let Paints { sometimes, always } = Paints::of(scene, id);
        if sometimes.contains(Paint::GROUP) {
            self.influences.add(Kind::Group, rules.key_of_declarations(None, GROUP));
        }
        if always.contains(Paint::INDEPENDENT_COLOR) {
            self.influences.override_color(rules.key_of_declarations(None, color));
        } else if sometimes.contains(Paint::COLOR) {
            self.influences.add(Kind::Color, rules.key_of_declarations(None, color));
        }
        if always.contains(Paint::UNKNOWN_COLOR) {
            self.influences.mark_as_unknown(Kind::Color);
        }
        if !sometimes.contains(Paint::SURFACE) {
            return;
        }
        // The color that such a background takes may be overridden further in, and so dropped from the list.
        let outer = if sometimes.contains(Paint::SURFACE_FROM_COLOR) { Some(&self.influences) } else { None };
        let source =
            Fingerprint::of(&(rules.key_of_declarations(None, SURFACE), sometimes.contains(Paint::COLOR), outer));
        // A caption lies outside its table's background.
        if always.contains(Paint::OPAQUE) && !scene.document[id].is("table") {
            self.influences.override_surface(source);
        } else {
            self.influences.add(Kind::Surface, source);
        }
        if always.contains(Paint::UNKNOWN_SURFACE) {
            self.influences.mark_as_unknown(Kind::Surface);
        }
    }

    /// Adds what the element does to all that it holds, whatever colors that sets.
    fn add_lasting(&mut self, scene: &mut Scene<'_, '_>, at_rest: StyleId, rules: &Rules<'_, '_>) {
        let mut add = |source: Fingerprint| self.influences.add_once(Kind::Lasting, source);
        if rules.sets.meets(OTHER_INHERITED) {
            add(rules.key_of_declarations(None, OTHER_INHERITED));
        }
        if rules.setters(None, Longhands::SIZE).any(Candidate::is_conditional) {
            add(rules.key_of_values(Longhands::SIZE));
        }
        let presence = Longhands::PRESENCE | Longhands::EXTENT | Longhands::of(&[L::Translate, L::ContentVisibility]);
        let setters = || rules.setters(None, presence);
        if setters().any(Candidate::is_conditional) && setters().any(|one| may_hide(&one.block.rule)) {
            add(rules.key_of_values(presence));
        }
        if rules.setters(Some(Pseudo::FirstLine), Longhands::PAINT).next().is_some() {
            add(rules.key_of_declarations(Some(Pseudo::FirstLine), Longhands::PAINT | Longhands::SIZE));
        }
        let element = &scene.document[rules.id];
        if element.has("lang") || element.has("dir") {
            add(Fingerprint::of(&(element.attribute("lang"), element.attribute("dir"))));
        }
        let mut has_box = false;
        for pseudo in [Pseudo::Before, Pseudo::After].into_iter().filter(|&pseudo| may_stretch(scene, rules, pseudo)) {
            has_box = true;
            self.marks |= Marks::BELOW_GENERATED_BOX;
            add(rules.key_of_declarations(Some(pseudo), Longhands::ALL));
        }
        let style = &scene.styler[at_rest];
        if self.marks.contains(Marks::BELOW_GENERATED_BOX) && style.traits.intersects(STACKING_TRAITS) {
            add(Fingerprint::of(&((style.traits & STACKING_TRAITS).bits(), style.z_index, has_box)));
        }
        // A box that is placed outside its containing block may have left a background.
        if style.traits.contains(Traits::OUTLYING) {
            self.influences.add_once(Kind::Behind, Fingerprint::of(&self.containing_block));
        }
    }

    fn add_doubts(&mut self, view: &PageView<'_, '_>, Placed { id, tag, .. }: Placed<'_>) {
        let status = view.memory.statuses[id];
        if status.hole_depth == Some(status.depth) {
            self.influences.add_doubt(Kind::Hole);
        }
        let patterns = &view.scene.document[id].unknown.partial_classes;
        if status.has_pattern && !patterns.is_empty() {
            self.influences.add_once(Kind::Lasting, Fingerprint::of(patterns));
        }
        if tag.has_unknown_class {
            self.influences.add_doubt(Kind::UnknownClass);
        }
        if let Some(classes) = tag.built_classes {
            self.influences.add_once(Kind::Behind, classes);
        }
    }

    fn add_containing_block(&mut self, style: &Style) {
        if style.traits.contains(Traits::POSITIONED) {
            self.containing_block = ContainingBlock::Box { paints: false };
        }
        if let ContainingBlock::Box { paints } = &mut self.containing_block {
            *paints |= style.paints_background();
        }
    }

    fn add_marks(
        &mut self,
        judge: &Judge<'_>,
        view: &PageView<'_, '_>,
        Placed { id, tag, .. }: Placed<'_>,
        at_rest: StyleId,
    ) {
        let document = view.scene.document;
        let element = &document[id];
        let marks = &mut self.marks;
        marks.set(Marks::DISABLED, view.memory.statuses[id].is_disabled);
        if looks_disabled(element) {
            marks.insert(Marks::CALLED_DISABLED);
        }
        marks.set(Marks::CLOSED, is_in_closed_element(document, id));
        marks.set(Marks::IN_DRAWING, element.is_foreign);
        marks.set(Marks::SCALED, may_be_scaled(document, id));
        marks.set(Marks::IGNORED, is_ignored(judge.settings, document, (id, None), &[]));
        marks.set(Marks::OFF_SCREEN, may_be_off_screen(view.scene.styler, at_rest));
        if is_drop_down(element) {
            *marks |= Marks::IN_DROP_DOWN;
        }
        if judge.loaded.lacks_utilities && !element.classes.is_empty() {
            *marks |= Marks::UNSTYLED;
        }
        if tag.has_unknown_class {
            *marks |= Marks::BELOW_UNKNOWN_CLASS;
        }
    }
}

/// Whether an element's `::before` or `::after` may be painted behind all that the element holds.
fn may_stretch(scene: &mut Scene<'_, '_>, rules: &Rules<'_, '_>, pseudo: Pseudo) -> bool {
    let setters = |longhands: Longhands| rules.setters(Some(pseudo), longhands);
    if setters(Longhands::SURFACE).next().is_none() {
        return false;
    }
    let style = scene.style(rules.id, Some(pseudo), &Situation::default());
    scene.styler[style].traits.contains(Traits::COVERING)
        || setters(Longhands::PRESENCE | Longhands::EXTENT).any(Candidate::is_conditional)
}
