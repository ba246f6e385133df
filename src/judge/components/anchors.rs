//! The elements that cannot be matched or judged without what they hold, such as the *anchor* of a `:has()`.
//!
//! The choices in such an element that bear on it are moved above it. Each of its variants then has one content.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::summary::{Holds, Summaries};
use super::unfolded::Unfolded;
use crate::cascade::HasArguments;
use crate::markup::fragment::{Alternative, Choice, Element, Fragment, Item, Sibling};
use crate::source::Fingerprint;
use crate::tree::ElementId;

/// An element with more descendants, on all its branches together, is never put into the page as a whole.
const LARGEST_WHOLE_CONTENT: usize = 96;
/// No content is split into more variants.
pub(super) const MOST_VARIANTS: usize = 16;
/// If one argument of `:has()` takes more variants than this, several independent choices can make it hold.
const MOST_VARIANTS_OF_ARGUMENT: usize = 4;
/// An anchor whose content has more variants than this gets stand-ins, and is not put into the page as a whole.
const MOST_WHOLE_VARIANTS: usize = 8;
/// The stand-ins of one anchor are the children of no more elements than this.
const MOST_STAND_IN_ROWS: usize = 256;

impl Summaries<'_, '_> {
    /// Whether an element is best judged with all of its content in the page. It may be asked for `watched`.
    fn wants_whole(&mut self, element: &Element, watched: HasArguments) -> bool {
        let content = self.of_fragment(&element.content);
        if content.size == 0 || content.size > LARGEST_WHOLE_CONTENT {
            return false;
        }
        content.arguments.meets(watched) || self.tag(element).needs_content || self.joins_label_and_control(element)
    }

    /// Whether it is the innermost element around a label and a disabled control. The label may be exempt with that.
    fn joins_label_and_control(&mut self, element: &Element) -> bool {
        let mut has_both = |element: &Element| self.of_element(element).holds.contains(Holds::LABEL | Holds::DISABLED);
        has_both(element) && !element.content.elements().iter().any(|child| has_both(child.element))
    }

    /// The variants of an element's content. `None` if its choices can all stay where they are.
    pub(super) fn variants(&mut self, element: &Element, watched: HasArguments) -> Option<Vec<Alternative>> {
        let content = &element.content;
        if self.of_fragment(content).holds.contains(Holds::CHOICE) && self.wants_whole(element, watched) {
            // A button is judged by its icon, and so needs all its variants.
            let most =
                if self.wants_whole(element, HasArguments::default()) { MOST_VARIANTS } else { MOST_WHOLE_VARIANTS };
            let variants = content.split(most, |variant| self.first_choice(variant, None));
            if variants.iter().all(|one| !self.of_fragment(&one.content).holds.contains(Holds::CHOICE)) {
                return Some(variants);
            }
        }
        self.first_choice(content, Some(watched))?;
        let has_one_argument = self.of_fragment(content).arguments.count_among(watched) == 1;
        let most = if has_one_argument { MOST_VARIANTS_OF_ARGUMENT } else { MOST_VARIANTS };
        let variants = content.split(most, |variant| self.first_choice(variant, Some(watched)));
        if variants.iter().all(|one| self.first_choice(&one.content, Some(watched)).is_none()) {
            return Some(variants);
        }
        // With so many choices, whatever one of them shows can come with the argument from another.
        let ends = [content.clone(), self.without_arguments(content, watched, &mut FxHashMap::default())];
        Some(ends.into_iter().map(|content| Alternative { facts: Vec::new(), content }).collect())
    }

    /// A fragment with only those alternatives that have no part in `watched`. Where all have, as with `true` and
    /// `false` in one attribute, it is the last, in which the condition fails. `known` has the results by their shapes.
    fn without_arguments(
        &mut self,
        fragment: &Fragment,
        watched: HasArguments,
        known: &mut FxHashMap<Fingerprint, Fragment>,
    ) -> Fragment {
        if !self.of_fragment(fragment).arguments.meets(watched) {
            return fragment.clone();
        }
        if let Some(result) = known.get(&fragment.shape) {
            return result.clone();
        }
        let mut items = Vec::with_capacity(fragment.items().len());
        for item in fragment.items() {
            match item {
                Item::Element(element) => {
                    let content = self.without_arguments(&element.content, watched, known);
                    items.push(Item::Element(Arc::new(element.with_content(content))));
                }
                Item::Guessed(content) => items.push(Item::Guessed(self.without_arguments(content, watched, known))),
                Item::Choice(choice) => {
                    let all = &choice.alternatives;
                    let free: Vec<_> = all
                        .iter()
                        .filter(|one| !self.of_fragment(&one.content).arguments.meets(watched))
                        .cloned()
                        .collect();
                    match all.last() {
                        Some(last) if free.is_empty() => {
                            items.extend_from_slice(self.without_arguments(&last.content, watched, known).items())
                        }
                        _ => items.push(Item::Choice(Arc::new(Choice::new(free)))),
                    }
                }
                _ => items.push(item.clone()),
            }
        }
        known.entry(fragment.shape).or_insert(Fragment::new(items)).clone()
    }

    /// The first choice, at any depth, that has a part in `watched`. Without that, the first between any elements.
    fn first_choice(&mut self, fragment: &Fragment, watched: Option<HasArguments>) -> Option<Arc<Choice>> {
        self.first_unsearched_choice(fragment, watched, &mut FxHashSet::default())
    }

    fn first_unsearched_choice(
        &mut self,
        fragment: &Fragment,
        watched: Option<HasArguments>,
        searched: &mut FxHashSet<Fingerprint>,
    ) -> Option<Arc<Choice>> {
        if watched.is_some_and(HasArguments::is_empty) || !searched.insert(fragment.shape) {
            return None;
        }
        for item in fragment.items() {
            let summary = self.of_item(item);
            if !watched.map_or(summary.holds.contains(Holds::CHOICE), |watched| summary.arguments.meets(watched)) {
                continue;
            }
            if let Item::Choice(choice) = item {
                return Some(choice.clone());
            }
            if let Some(found) = item.parts().find_map(|part| self.first_unsearched_choice(part, watched, searched)) {
                return Some(found);
            }
        }
        None
    }

    /// Adds an element to the page, with as much of its content as it needs there. If that is all of it, the element
    /// has children afterwards.
    pub(super) fn unfold(
        &mut self,
        page: &mut Unfolded<'_, '_>,
        parent: ElementId,
        sibling: Sibling<'_>,
        watched: HasArguments,
    ) -> ElementId {
        let element = sibling.element;
        let id = page.add(Some(parent), sibling, &self.tag(element));
        if self.wants_whole(element, watched) && !self.of_fragment(&element.content).holds.contains(Holds::CHOICE) {
            self.add_all(page, id, &element.content);
        } else {
            self.add_stand_ins(page, id, watched);
        }
        id
    }

    fn add_all(&mut self, page: &mut Unfolded<'_, '_>, parent: ElementId, content: &Fragment) {
        for child in content.elements() {
            let id = page.add(Some(parent), child, &self.tag(child.element));
            self.add_all(page, id, &child.element.content);
        }
    }

    /// Gives an anchor stand-ins for those of its descendants that have a part in `watched`, and for their siblings.
    pub(super) fn add_stand_ins(&mut self, page: &mut Unfolded<'_, '_>, anchor: ElementId, watched: HasArguments) {
        if watched.is_empty() {
            return;
        }
        let holds_portals = page.document().is_page(anchor);
        page.add_stand_ins(anchor, |page| {
            let mut pending = vec![(anchor, page.original(anchor).content.clone())];
            let mut added = FxHashSet::default();
            while let Some((parent, content)) = pending.pop() {
                let is_needed = self.of_fragment(&content).arguments.meets(watched);
                if !is_needed || added.len() == MOST_STAND_IN_ROWS || !added.insert(content.shape) {
                    continue;
                }
                for child in content.elements() {
                    let id = page.add(Some(parent), child, &self.tag(child.element));
                    pending.push((id, child.element.content.clone()));
                }
                if holds_portals {
                    pending.extend(content.portals().into_iter().map(|portal| (parent, portal.clone())));
                }
            }
        });
    }
}
