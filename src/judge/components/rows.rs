//! Visits children whose siblings matter to them, in each row that their choices can make.

use std::rc::Rc;
use std::sync::Arc;

use super::planned_row::{PlacedChild, PlannedRow};
use super::walk::{Parent, Visited, Walk};
use crate::cascade::RowNeeds;
use crate::markup::fragment::{Element, Fragment, Sibling};
use crate::source::{Fingerprint, Limit};
use crate::tree::ElementId;

/// An element that takes the place of one child of a row, with all that `:has()` may ask of it.
pub(super) struct Variant<'v> {
    /// The child's index.
    number: usize,
    element: &'v Arc<Element>,
}

impl Walk<'_, '_, '_> {
    /// `needs` are those of all the children together.
    pub(super) fn visit_rows(&mut self, parent: Parent<'_>, content: &Fragment, needs: RowNeeds) -> Result<(), Limit> {
        for (number, row) in self.plan_for(parent, content, needs).iter().enumerate() {
            let parent = Parent { path: Fingerprint::of(&(parent.path, number)), ..parent };
            self.visit_row(parent, row, needs)?;
        }
        Ok(())
    }

    fn plan_for(&mut self, parent: Parent<'_>, content: &Fragment, needs: RowNeeds) -> Rc<[PlannedRow]> {
        let context = parent.context;
        let summary = self.summaries.of_fragment(content);
        let ancestry = context.ancestry.key_for(self.summaries.index, &summary.outer_keys);
        let name = &self.page.document()[parent.id].name;
        let key = Fingerprint::of(&(content.shape, context.page(), context.has_columns(), name, needs.parts, ancestry));
        if let Some(known) = self.plans.get(&key) {
            return known.clone();
        }
        let plan = self.plan_rows(parent, content, needs);
        self.plans.entry(key).or_insert(plan.into()).clone()
    }

    fn visit_row(&mut self, parent: Parent<'_>, row: &PlannedRow, needs: RowNeeds) -> Result<(), Limit> {
        let count = self.page.len();
        let mut among_siblings = Vec::new();
        for child in &row.visited {
            let own = &row.children[child.number];
            if !self.is_new(&own.element, parent.context, child.placement) {
                continue;
            }
            let needs_siblings = needs.siblings || child.placement.over.is_some();
            for (number, element) in self.variants_of(&own.element, own.watched).iter().enumerate() {
                let id = if !needs_siblings {
                    self.page.forget_children_of(parent.id);
                    self.summaries.unfold(&mut self.page, parent.id, Sibling { element, ..own.sibling() }, own.watched)
                } else if Arc::ptr_eq(element, &own.element)
                    && !self.summaries.of_fragment(&element.content).arguments.meets(own.watched)
                {
                    among_siblings.push(child);
                    continue;
                } else {
                    self.add_row(parent.id, row, needs, Some(Variant { number: child.number, element }))[child.number]
                };
                self.visit_child(Parent { path: Fingerprint::of(&(parent.path, number)), ..parent }, child, id)?;
                self.page.truncate(count);
            }
        }

        let judges_parent = parent.is_judged && row.judges_parent;
        if !judges_parent && among_siblings.is_empty() {
            return Ok(());
        }
        let ids = self.add_row(parent.id, row, needs, None);
        if judges_parent {
            self.judge_element(parent.id, parent.path)?;
        }
        for child in among_siblings {
            self.visit_child(parent, child, ids[child.number])?;
        }
        self.page.truncate(count);
        Ok(())
    }

    /// Puts all the children of a row into the page.
    pub(super) fn add_row(
        &mut self,
        parent: ElementId,
        row: &PlannedRow,
        needs: RowNeeds,
        variant: Option<Variant<'_>>,
    ) -> Vec<ElementId> {
        self.page.forget_children_of(parent);
        let mut ids = Vec::with_capacity(row.children.len());
        for (number, child) in row.children.iter().enumerate() {
            let mut sibling = child.sibling();
            let mut watched = needs.content_of_siblings;
            if let Some(variant) = &variant
                && variant.number == number
            {
                sibling.element = variant.element;
                watched = child.watched;
            }
            ids.push(self.summaries.unfold(&mut self.page, parent, sibling, watched));
        }
        self.page.view(|view| view.memory.overlaps.set_children(&mut view.scene, parent, &row.paints));
        ids
    }

    fn visit_child(&mut self, parent: Parent<'_>, child: &PlacedChild, id: ElementId) -> Result<(), Limit> {
        let path = Fingerprint::of(&(parent.path, child.number));
        self.visit(Visited { id, placement: child.placement, facts: &child.facts, path }, parent.context)
    }
}
