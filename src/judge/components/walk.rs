//! Goes through the pages of one cascade, and enters each element once for each context.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::Budget;
use super::context::{Context, Placed, Placement};
use super::planned_row::PlannedRow;
use super::summary::{Holds, Summaries};
use super::unfolded::Unfolded;
use super::visits::Visits;
use crate::cascade::{Ancestry, Block, ContextIndex, HasArguments, RowNeeds, Styler};
use crate::diagnostic::Doubt;
use crate::judge::page::{Judged, PageJudge};
use crate::load::{ComponentTrees, Page};
use crate::markup::fragment::{Element, Fact, Fragment, Item, Rendering, Sibling, Unjudged};
use crate::paint::ChildPaint;
use crate::source::{Fingerprint, Limit, Place, with_enough_stack};
use crate::tree::ElementId;

impl<'a> PageJudge<'_, 'a> {
    /// `listing` has the start tags of the `trees`, and `own_blocks` are those from their attributes. `id` tells this
    /// cascade's components from any others in the run.
    pub(crate) fn judge_components(
        &mut self,
        styler: &mut Styler<'a>,
        listing: &Page,
        trees: &ComponentTrees,
        own_blocks: &'a [(ElementId, Block)],
        id: Fingerprint,
    ) {
        let index = ContextIndex::new(styler, own_blocks, &self.judge.settings.ignored_selectors);
        let mut walk = Walk {
            summaries: Summaries::new(&index, trees, &listing.document, self.judge.loaded, self.judged),
            page: Unfolded::new(styler, listing, own_blocks),
            judge: self,
            seen: FxHashSet::default(),
            paints: FxHashMap::default(),
            plans: FxHashMap::default(),
            variants: FxHashMap::default(),
            visits: Visits::default(),
            budget: Budget::default(),
        };
        for rendering in &trees.renderings {
            // After a limit the result is an error whatever else is found, and it should come quickly.
            if walk.visit_rendering(rendering, Fingerprint::of(&(id, rendering.id))).is_err() {
                break;
            }
        }
        let by_cost = walk.budget.files_by_cost();
        self.verdicts.exceed_budget(Limit::ComponentContexts, &by_cost);
    }
}

/// The state of the walk. Its methods give an error once a text has met a limit.
pub(super) struct Walk<'w, 'j, 'a> {
    pub judge: &'w mut PageJudge<'j, 'a>,
    pub summaries: Summaries<'w, 'a>,
    pub page: Unfolded<'w, 'a>,
    /// The keys of the roots, the bodies and the portals that have been visited.
    seen: FxHashSet<Fingerprint>,
    visits: Visits,
    /// What each child paints that another may lie over, by its shape and its ancestry.
    pub paints: FxHashMap<Fingerprint, ChildPaint>,
    /// By all that they depend on.
    pub plans: FxHashMap<Fingerprint, Rc<[PlannedRow]>>,
    /// Those of each element that has any, by its shape and the arguments that it is asked.
    variants: FxHashMap<Fingerprint, Vec<Arc<Element>>>,
    budget: Budget,
}

/// An element in the page whose content is being visited.
#[derive(Clone, Copy)]
pub(super) struct Parent<'p> {
    pub id: ElementId,
    /// The context inside it.
    pub context: &'p Context,
    /// Whether it is still to be judged itself.
    pub is_judged: bool,
    /// Stands for the way to it. A fix finds each text again by that.
    pub path: Fingerprint,
}

/// An element that has just been put into the page.
#[derive(Clone, Copy)]
pub(super) struct Visited<'v> {
    pub id: ElementId,
    pub placement: Placement,
    /// What holds on the branch that it is on.
    pub facts: &'v [Fact],
    pub path: Fingerprint,
}

impl Walk<'_, '_, '_> {
    fn visit_rendering(&mut self, rendering: &Rendering, path: Fingerprint) -> Result<(), Limit> {
        let html =
            rendering.html.with_content(rendering.html.content.assuming_any(std::slice::from_ref(&rendering.facts)));
        let mut watched = Ancestry::arguments_for(self.summaries.index, &self.summaries.tag(&html).profile);
        for body in html.content.elements() {
            watched |= Ancestry::arguments_for(self.summaries.index, &self.summaries.tag(body.element).profile);
        }
        for (number, html) in self.variants_of(&Arc::new(html), watched).iter().enumerate() {
            self.visit_page(html, watched, Fingerprint::of(&(path, number)))?;
        }
        Ok(())
    }

    fn visit_page(&mut self, html: &Arc<Element>, watched: HasArguments, path: Fingerprint) -> Result<(), Limit> {
        let Some(body) = html.content.elements().first().map(|body| body.element) else { return Ok(()) };
        let themes = self.summaries.of_fragment(&body.content).themes.clone();
        let mut context = Context::above_root(Fingerprint::of(&themes.items()));
        self.page.restart(themes);
        let root = self.page.add(None, Sibling::certain(html), &self.summaries.tag(html));
        let id = self.page.add(Some(root), Sibling::certain(body), &self.summaries.tag(body));
        for anchor in [root, id] {
            self.summaries.add_stand_ins(&mut self.page, anchor, watched);
        }
        for (id, element) in [(root, html), (id, body)] {
            let tag = self.summaries.tag(element);
            context =
                self.context_inside(&context, Placed { id, tag: &tag, placement: Placement::default(), content: None });
        }
        if self.summaries.is_judged(html) && self.seen.insert(Fingerprint::of(&("root", context.page()))) {
            self.judge_element(root, path)?;
        }
        let is_judged =
            self.summaries.is_judged(body) && self.seen.insert(Fingerprint::of(&(context.page(), &body.texts)));
        self.visit_content(Parent { id, context: &context, is_judged, path }, &body.content)?;

        let mut portals = Vec::new();
        self.gather_detached(&body.content, context.page(), &mut portals);
        for (number, portal) in portals.iter().enumerate() {
            let path = Fingerprint::of(&(path, "portal", number));
            self.visit_content(Parent { id, context: &context, is_judged: false, path }, portal)?;
        }
        Ok(())
    }

    /// Lists the portals in a fragment that are new to this kind of page, and counts the components that were not
    /// evaluated.
    fn gather_detached(&mut self, fragment: &Fragment, page: Fingerprint, portals: &mut Vec<Fragment>) {
        let has_any = self.summaries.of_fragment(fragment).holds.contains(Holds::DETACHED);
        if !has_any || !self.seen.insert(Fingerprint::of(&("detached", page, fragment.shape))) {
            return;
        }
        for item in fragment.items() {
            match item {
                Item::Portal(content) => portals.push(content.clone()),
                Item::Skipped(place, Unjudged::OverBudget) => self.leave_out(place, Doubt::OverBudget),
                Item::Skipped(place, Unjudged::UnknownHtml) => self.leave_out(place, Doubt::InjectedHtml),
                _ => {}
            }
            for part in item.parts() {
                self.gather_detached(part, page, portals);
            }
        }
    }

    fn leave_out(&mut self, place: &Place, doubt: Doubt) {
        self.judge.verdicts.skip(place.clone(), &String::new, doubt);
    }

    /// The element itself, unless some choices in it have to be made before it can be matched.
    pub(super) fn variants_of(&mut self, element: &Arc<Element>, watched: HasArguments) -> Vec<Arc<Element>> {
        let key = Fingerprint::of(&(element.shape(), watched));
        if let Some(known) = self.variants.get(&key) {
            return known.clone();
        }
        let Some(variants) = self.summaries.variants(element, watched) else { return vec![element.clone()] };
        let variants = variants.into_iter().map(|one| Arc::new(element.with_content(one.content)));
        self.variants.entry(key).or_insert(variants.collect()).clone()
    }

    fn context_inside(&mut self, outer: &Context, placed: Placed<'_>) -> Context {
        self.page.view(|view| outer.inside(self.summaries.index, &self.judge.judge, view, placed))
    }

    /// What each of some siblings needs in the page.
    pub(super) fn needs_of(&mut self, element: &Element, context: &Context, row: &Fragment) -> RowNeeds {
        let (tag, row) = (self.summaries.tag(element), self.summaries.of_fragment(row));
        context.ancestry.needs(self.summaries.index, &tag.profile, &row.subject_keys)
    }

    fn visit_content(&mut self, parent: Parent<'_>, content: &Fragment) -> Result<(), Limit> {
        let children = content.elements();
        let needs: Vec<_> =
            children.iter().map(|child| self.needs_of(child.element, parent.context, content)).collect();
        let mut of_row = needs.iter().copied().fold(RowNeeds::default(), RowNeeds::join);
        of_row.siblings |= self.lays_out_by_position(parent, &children);
        if of_row.siblings || of_row.paint_of_siblings {
            return self.visit_rows(parent, content, of_row);
        }
        if parent.is_judged {
            self.judge_element(parent.id, parent.path)?;
        }
        let count = self.page.len();
        for (number, (child, needs)) in children.into_iter().zip(needs).enumerate() {
            let placement = Placement { is_guessed: child.is_guessed, ..Placement::default() };
            if !self.is_new(child.element, parent.context, placement) {
                continue;
            }
            for (variant, element) in self.variants_of(child.element, needs.content).iter().enumerate() {
                self.page.forget_children_of(parent.id);
                let id = self.summaries.unfold(&mut self.page, parent.id, Sibling { element, ..child }, needs.content);
                let path = Fingerprint::of(&(parent.path, number, variant));
                self.visit(Visited { id, placement, facts: child.facts, path }, parent.context)?;
                self.page.truncate(count);
            }
        }
        Ok(())
    }

    /// Whether the order of an element's children matters, whatever the selectors are.
    fn lays_out_by_position(&self, parent: Parent<'_>, children: &[Sibling<'_>]) -> bool {
        let element = &self.page.document()[parent.id];
        self.judge.judge.loaded.cascade.styles_first_lines
            || element.is_foreign
            || element.is("select")
            || (element.is("tr") && parent.context.has_columns())
            || (element.is("table") && children.iter().any(|child| child.element.is("colgroup")))
    }

    /// Whether an element has anything to judge that has not been judged in a place like this.
    pub(super) fn is_new(&mut self, element: &Element, context: &Context, placement: Placement) -> bool {
        let summary = self.summaries.of_element(element);
        if !summary.holds.contains(Holds::WORK) || self.judge.cancellation.is_cancelled() {
            return false;
        }
        if !self.visits.insert(&mut self.summaries, element, context, placement) {
            return false;
        }
        if self.budget.allows(element, self.page.added_count) {
            return true;
        }
        if let Some(place) = &element.tag.written.place {
            self.leave_out(place, Doubt::OverBudget);
        }
        false
    }

    /// Judges an element that is in the page, and all that it holds.
    pub(super) fn visit(
        &mut self,
        Visited { id, placement, facts, path }: Visited<'_>,
        outer: &Context,
    ) -> Result<(), Limit> {
        let element = self.page.original(id);
        let is_whole = self.page.document()[id].first_child.is_some();
        let is_judged = self.summaries.is_judged(&element);
        let content = self.summaries.of_fragment(&element.content);
        // A child may be stretched behind the element's own text, and a `<select>` shows that of an option.
        let is_judged_by_children = is_judged && (content.holds.contains(Holds::DISPLACED) || element.is("select"));
        let needs_children = content.holds.contains(Holds::WORK) || is_judged_by_children;
        if is_whole || !needs_children || self.judge.is_exempt(self.page.status(id)) {
            for inner in self.page.document().subtree(id).collect::<Vec<_>>() {
                if self.summaries.is_judged(&self.page.original(inner)) {
                    self.judge_element(inner, path)?;
                }
            }
            return Ok(());
        }
        let tag = self.summaries.tag(&element);
        let context =
            self.context_inside(outer, Placed { id, tag: &tag, placement, content: Some(&content.subject_keys) });
        // A large component is evaluated without the facts of its ancestors. They matter where they decide its context.
        let key_of = |context: &Context| context.key_for(self.summaries.index, &content);
        let content = if facts.is_empty() || key_of(&context) == key_of(outer) {
            element.content.clone()
        } else {
            element.content.assuming_any(&[facts.to_vec()])
        };
        with_enough_stack(|| self.visit_content(Parent { id, context: &context, is_judged, path }, &content))
    }

    /// Judges one element, once for each tag that its text is written in.
    pub(super) fn judge_element(&mut self, id: ElementId, path: Fingerprint) -> Result<(), Limit> {
        let element = self.page.original(id);
        let texts = if self.judge.judged == Judged::Text {
            element.texts.as_slice()
        } else {
            &element.texts[..element.texts.len().min(1)]
        };
        for number in 0..texts.len().max(1) {
            self.page.set_text_place(id, texts.get(number).cloned());
            self.page.view(|view| self.judge.judge_element(view, id, Fingerprint::of(&(path, number))))?;
        }
        Ok(())
    }
}
