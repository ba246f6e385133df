//! Works out which rows of an element's children have to be visited.
//!
//! Most rows place each child as an earlier one has, and are left out. What remains does not depend on the colors
//! around the element, so one plan serves many of its contexts.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::anchors::MOST_VARIANTS;
use super::context::{Placed, Placement};
use super::planned_row::{PlacedChild, PlannedRow, RowChild};
use super::summary::Holds;
use super::walk::{Parent, Walk};
use crate::cascade::{HasArguments, RowNeeds};
use crate::markup::fragment::{Alternative, Choice, Element, Fragment, Item, Rows, Sibling};
use crate::paint::ChildPaint;
use crate::source::{Fingerprint, SortedSet};
use crate::tree::ElementId;
use crate::tree::content_model::is_picture;

/// Whether a box holds a picture or a background is told from this many of its children.
const MOST_CHILDREN_PREVIEWED: usize = 32;

/// Children with more elements than this are not made to agree with their siblings' choices. Each variant would be a
/// new copy of all that they hold.
const LARGEST_SPLIT_CONTENT: usize = 200;

/// A plan in the making.
struct Planning<'v> {
    parent: Parent<'v>,
    content: &'v Fragment,
    /// What any of the children needs.
    needs: RowNeeds,
    /// What each child paints, by its shape.
    paints: FxHashMap<Fingerprint, ChildPaint>,
    has_displaced_child: bool,
    /// The placements of the children in the rows so far, by all that those depend on if no selector asks.
    placements: FxHashMap<Fingerprint, Vec<Placement>>,
    /// The fingerprints of the rows so far, and of each child with its placement.
    seen: FxHashSet<Fingerprint>,
    judged_with: FxHashSet<BehindOwnText>,
    planned: Vec<PlannedRow>,
}

/// What the children of an element mean to its own text.
#[derive(PartialEq, Eq, Hash)]
struct BehindOwnText {
    has_children: bool,
    has_stretched_child: bool,
}

impl Walk<'_, '_, '_> {
    /// `needs` are those of all the children together.
    pub(super) fn plan_rows(&mut self, parent: Parent<'_>, content: &Fragment, needs: RowNeeds) -> Vec<PlannedRow> {
        let (paints, placements, seen, judged_with, planned) = Default::default();
        let mut planning = Planning {
            parent,
            content,
            needs,
            paints,
            has_displaced_child: false,
            placements,
            seen,
            judged_with,
            planned,
        };
        // Most elements get their variants only when they are visited, as those mean nothing to their siblings.
        let children =
            if needs.content_of_siblings.is_empty() { content.clone() } else { self.with_variants(content, &planning) };
        let is_small = self.summaries.of_fragment(content).size <= LARGEST_SPLIT_CONTENT;
        let mut matters = |choice: &Choice| is_small && (needs.combinations || self.may_lie_under_sibling(choice));
        for variant in children.split(MOST_VARIANTS, |siblings| choice_that_siblings_repeat(siblings, &mut matters)) {
            let mut rows = Rows::new(&variant.facts);
            while rows.next_row() {
                self.plan_row(&mut planning, &rows.elements(&variant.content));
                if needs.combinations || planning.has_displaced_child {
                    rows.combine();
                }
            }
        }
        planning.planned
    }

    /// Whether a choice has a child that is likely to be behind another: a positioned one, or a picture.
    fn may_lie_under_sibling(&mut self, choice: &Choice) -> bool {
        let mut children = choice.alternatives.iter().flat_map(|alternative| alternative.content.elements());
        children.any(|child| {
            is_picture(&child.element.tag.written.name) || self.summaries.tag(child.element).profile.may_be_displaced
        })
    }

    /// The arguments of `:has()` that a child may be asked.
    fn watched(&mut self, child: &Element, planning: &Planning<'_>) -> HasArguments {
        let RowNeeds { content, content_of_siblings, .. } = planning.needs;
        if content.is_empty() {
            return content_of_siblings;
        }
        self.needs_of(child, planning.parent.context, planning.content).content | content_of_siblings
    }

    /// The fragment, with a choice between its variants in place of each element that has any.
    fn with_variants(&mut self, fragment: &Fragment, planning: &Planning<'_>) -> Fragment {
        let mut items = Vec::with_capacity(fragment.items().len());
        for item in fragment.items() {
            let alternatives: Vec<_> = match item {
                Item::Element(element) => {
                    let Some(variants) = self.summaries.variants(element, planning.needs.content_of_siblings) else {
                        items.push(item.clone());
                        continue;
                    };
                    let in_element =
                        |content| Fragment::new(vec![Item::Element(Arc::new(element.with_content(content)))]);
                    variants
                        .into_iter()
                        .map(|one| Alternative { facts: one.facts, content: in_element(one.content) })
                        .collect()
                }
                Item::Choice(choice) if self.summaries.of_item(item).holds.contains(Holds::CHOICE) => {
                    let each = choice.alternatives.iter();
                    each.map(|one| Alternative {
                        facts: one.facts.clone(),
                        content: self.with_variants(&one.content, planning),
                    })
                    .collect()
                }
                Item::Guessed(content) => {
                    items.push(Item::Guessed(self.with_variants(content, planning)));
                    continue;
                }
                // These put nothing into the row.
                _ => continue,
            };
            items.push(Item::Choice(Arc::new(Choice::new(alternatives))));
        }
        Fragment::new(items)
    }

    fn plan_row(&mut self, planning: &mut Planning<'_>, row: &[Sibling<'_>]) {
        let shapes: Vec<_> = row.iter().map(|child| (child.element.shape(), child.is_guessed)).collect();
        if !planning.seen.insert(Fingerprint::of(&shapes)) {
            return;
        }
        let mut planned =
            PlannedRow { children: Vec::new(), paints: Vec::new(), visited: Vec::new(), judges_parent: false };
        for &child in row {
            let watched = self.watched(child.element, planning);
            planned.children.push(RowChild { element: child.element.clone(), is_guessed: child.is_guessed, watched });
            if planning.needs.paint_of_siblings {
                planned.paints.push(self.paint_of(planning, child));
            }
        }
        let layout = self.layout_of(row, &planned.paints);
        if planning.needs.siblings || !planning.placements.contains_key(&layout) {
            let parent = planning.parent.id;
            let count = self.page.len();
            let ids = self.add_row(parent, &planned, planning.needs, None);
            let has_stretched_child =
                self.page.view(|view| view.memory.overlaps.has_stretched_child(&mut view.scene, parent));
            planned.judges_parent =
                planning.judged_with.insert(BehindOwnText { has_children: !row.is_empty(), has_stretched_child });
            let placements = self.placements_of(planning, row, &ids);
            planning.placements.insert(layout, placements);
            self.page.truncate(count);
        }
        for (number, (child, &placement)) in row.iter().zip(&planning.placements[&layout]).enumerate() {
            let has_work = self.summaries.of_element(child.element).holds.contains(Holds::WORK);
            if has_work && planning.seen.insert(Fingerprint::of(&(shapes[number], placement))) {
                planned.visited.push(PlacedChild { number, placement, facts: child.facts.to_vec() });
            }
        }
        if planned.judges_parent || !planned.visited.is_empty() {
            planning.planned.push(planned);
        }
    }

    /// Equal for two rows whose children lie over each other in the same way.
    fn layout_of(&mut self, row: &[Sibling<'_>], paints: &[ChildPaint]) -> Fingerprint {
        let mut layout = Fingerprint::of(&paints);
        for child in row {
            let tag = self.summaries.tag(child.element);
            let displaced_tag = if tag.profile.may_be_displaced { Some(tag.listed) } else { None };
            let has_work = self.summaries.of_element(child.element).holds.contains(Holds::WORK);
            layout = Fingerprint::of(&(layout, child.is_guessed, displaced_tag, has_work));
        }
        layout
    }

    fn paint_of(&mut self, planning: &mut Planning<'_>, child: Sibling<'_>) -> ChildPaint {
        let shape = child.element.shape();
        if let Some(&known) = planning.paints.get(&shape) {
            return known;
        }
        let context = planning.parent.context;
        let (own, content) =
            (self.summaries.of_element(child.element), self.summaries.of_fragment(&child.element.content));
        let keys = SortedSet::union([&own.outer_keys, &content.outer_keys].into_iter());
        let key = Fingerprint::of(&(shape, context.page(), context.ancestry.key_for(self.summaries.index, &keys)));
        let paint = match self.paints.get(&key) {
            Some(&known) => known,
            None => self.preview_paint(planning.parent.id, child),
        };
        self.paints.insert(key, paint);
        planning.paints.insert(shape, paint);
        planning.has_displaced_child |= paint.is_displaced;
        paint
    }

    /// What a child paints. Its own children have a say in that, and all are in the page just long enough to tell.
    fn preview_paint(&mut self, parent: ElementId, child: Sibling<'_>) -> ChildPaint {
        let count = self.page.len();
        let id = self.page.add(Some(parent), child, &self.summaries.tag(child.element));
        for inner in child.element.content.elements().into_iter().take(MOST_CHILDREN_PREVIEWED) {
            self.page.add(Some(id), inner, &self.summaries.tag(inner.element));
        }
        let paint = self.page.view(|view| ChildPaint::of(&mut view.scene, id));
        self.page.truncate(count);
        paint
    }

    /// The placement of each child of a row that is in the page. It is the default for one that has nothing to judge.
    fn placements_of(&mut self, planning: &Planning<'_>, row: &[Sibling<'_>], ids: &[ElementId]) -> Vec<Placement> {
        let parent = planning.parent;
        let mut placements = vec![Placement::default(); row.len()];
        let groups = row.iter().filter(|child| child.element.is("colgroup"));
        let mut column =
            groups.map(|group| group.element.shape()).reduce(|earlier, later| Fingerprint::of(&(earlier, later)));
        let has_cells = parent.context.has_columns() && self.page.document()[parent.id].is("tr");
        for (number, (&Sibling { element, is_guessed, .. }, &id)) in row.iter().zip(ids).enumerate() {
            if has_cells {
                let before =
                    self.page.document()[id].previous.map(|cell| self.page.document()[cell].attribute("colspan"));
                column = Some(Fingerprint::of(&(column, before)));
            }
            if !self.summaries.of_element(element).holds.contains(Holds::WORK) {
                continue;
            }
            let (tag, content) = (self.summaries.tag(element), self.summaries.of_fragment(&element.content));
            placements[number] = self.page.view(|view| {
                let over = view.memory.overlaps.siblings_of(&mut view.scene, id, tag.profile.may_be_displaced);
                let placed =
                    Placed { id, tag: &tag, placement: Placement::default(), content: Some(&content.subject_keys) };
                let matched = if planning.needs.siblings {
                    // Its variants may match other rules than it does with all its stand-ins.
                    let document = view.scene.document;

                    let has_variants = content.arguments.meets(planning.needs.content);
                    let neighbors = if has_variants {
                        Some((document[id].previous.is_some(), document[id].next.is_some()))
                    } else {
                        None
                    };
                    Some(Fingerprint::of(&(parent.context.matches_of(self.summaries.index, view, placed), neighbors)))
                } else {
                    None
                };
                Placement { is_guessed, over, column, matched }
            });
        }
        placements
    }
}

/// A choice among some siblings whose condition is tested again inside one of them. Both must take the same branch.
fn choice_that_siblings_repeat(siblings: &Fragment, matters: &mut dyn FnMut(&Choice) -> bool) -> Option<Arc<Choice>> {
    if siblings.items().iter().all(|item| matches!(item, Item::Element(_))) {
        return None;
    }
    let of_each: Vec<_> = siblings.elements().iter().map(|one| one.element.content.subjects()).collect();
    let inside = SortedSet::union(of_each.iter());
    find_choice(siblings, &mut |choice| choice.subjects().meets(&inside) && matters(choice))
}

fn find_choice(siblings: &Fragment, test: &mut dyn FnMut(&Choice) -> bool) -> Option<Arc<Choice>> {
    siblings.items().iter().find_map(|item| match item {
        Item::Choice(choice) if test(choice) => Some(choice.clone()),
        Item::Choice(_) | Item::Guessed(_) => item.parts().find_map(|part| find_choice(part, test)),
        _ => None,
    })
}
