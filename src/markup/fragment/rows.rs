//! The lists of children that the choices in an element's content can make. Each such list is a *row*.
//!
//! # Guarantees
//!
//! 1. No row has alternatives whose facts contradict each other, or the facts that the rows start from.
//! 2. Every alternative that those starting facts allow is in some row.
//! 3. After [`Rows::combine`], if the choices have at most [`FEW_COMBINATIONS`] combinations, each is a row. The same
//!    holds for the flags that they test. Otherwise any two independent yes-or-no choices get all four pairs, by the
//!    method that `choices.rs` describes.
//!
//! Siblings mostly have no effect on each other's colors, and then 2 is enough.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::facts::Fact;
use super::tree::{Alternative, Choice, Element, Fragment, Item, Sibling};
use crate::markup::fragment::{Claim, SubjectId};

/// With no more combinations than this, [`Rows::combine`] gives them all.
const FEW_COMBINATIONS: usize = 16;

/// The alternatives that lead to an item, as an index into [`Rows::steps`] of the last of them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Way(Option<usize>);

/// An item of a row.
pub(crate) struct Shown<'t> {
    pub item: &'t Item,
    pub is_guessed: bool,
    /// To be passed to [`Rows::flatten_where`] for the item's own content.
    pub way: Way,
}

/// A choice that some row has met.
struct Met<'t> {
    choice: &'t Choice,
    way: Way,
    /// The index in [`Rows::steps`] of its first alternative. The others follow.
    first_step: usize,
}

/// One alternative of a choice that was met.
struct Step {
    /// An index into [`Rows::met`].
    choice: usize,
    times_taken: u32,
}

/// How a row picks where nothing is prescribed.
#[derive(Clone, Copy)]
enum Strategy {
    LeastTaken,
    /// The combination with this number. Each choice is one digit of it.
    Combination(usize),
    /// Takes each of [`Rows::flags`] to be what one bit of this number says.
    Flags(usize),
    /// Splits the choices by one bit of their index. The two halves take different alternatives.
    Split {
        bit: u32,
        is_flipped: bool,
    },
}

/// Goes through the rows of some content: call [`Self::next_row`], and then [`Self::elements`] or
/// [`Self::flatten_where`].
pub(crate) struct Rows<'t> {
    /// The starting facts, and then those of the current row.
    facts: Vec<Fact>,
    starting_fact_count: usize,
    met: Vec<Met<'t>>,
    /// The index in `met` of each choice, by its address and the way to the element that holds it.
    met_indices: FxHashMap<(*const Choice, Way), usize>,
    steps: Vec<Step>,
    /// All steps before this one have been taken or tried.
    next_goal: usize,
    /// The steps that the current row has to take.
    prescribed: Vec<usize>,
    strategy: Strategy,
    row_count: usize,
    wants_combinations: bool,
    /// The strategies that are left for combinations. `None` until they have been planned.
    planned: Option<Vec<Strategy>>,
    /// What the choices test, if that is only the truth of values which the starting facts leave open.
    flags: Vec<SubjectId>,
}

impl<'t> Rows<'t> {
    pub(crate) fn new(facts: &[Fact]) -> Self {
        Self {
            facts: facts.to_vec(),
            starting_fact_count: facts.len(),
            met: Vec::new(),
            met_indices: FxHashMap::default(),
            steps: Vec::new(),
            next_goal: 0,
            prescribed: Vec::new(),
            strategy: Strategy::LeastTaken,
            row_count: 0,
            wants_combinations: false,
            planned: None,
            flags: Vec::new(),
        }
    }

    /// Starts another row. Returns false if no more are needed.
    pub(crate) fn next_row(&mut self) -> bool {
        self.row_count += 1;
        self.strategy = Strategy::LeastTaken;
        if self.row_count == 1 || self.prescribe_untaken_step() {
            return true;
        }
        if !self.wants_combinations || self.met.len() < 2 {
            return false;
        }
        if self.planned.is_none() {
            self.planned = Some(self.plan_combinations());
        }
        let Some(strategy) = self.planned.as_mut().and_then(Vec::pop) else { return false };
        self.strategy = strategy;
        if let Strategy::Flags(bits) = strategy {
            for (bit, &subject) in self.flags.iter().enumerate() {
                self.facts
                    .push(Fact { subject, claim: if bits >> bit & 1 == 1 { Claim::Truthy } else { Claim::Falsy } });
            }
        }
        true
    }

    fn plan_combinations(&mut self) -> Vec<Strategy> {
        let combinations = count_combinations(&self.met);
        if combinations <= FEW_COMBINATIONS {
            // The first row was the combination 0.
            return (1..combinations).map(Strategy::Combination).collect();
        }
        if let Some(flags) = self.few_flags() {
            self.flags = flags;
            return (0..1 << self.flags.len()).map(Strategy::Flags).collect();
        }
        let bits = 0..self.met.len().next_power_of_two().trailing_zeros();
        bits.flat_map(|bit| [false, true].map(|is_flipped| Strategy::Split { bit, is_flipped })).collect()
    }

    /// `None` unless the choices test only flags, and those have few combinations.
    fn few_flags(&self) -> Option<Vec<SubjectId>> {
        let mut flags = Vec::new();
        for alternative in self.met.iter().flat_map(|one| &one.choice.alternatives) {
            for fact in &alternative.facts {
                if !matches!(fact.claim, Claim::Truthy | Claim::Falsy) {
                    return None;
                }
                let is_open = self.facts.iter().all(|known| known.subject != fact.subject);
                if is_open && !flags.contains(&fact.subject) {
                    flags.push(fact.subject);
                }
            }
            if flags.len() > FEW_COMBINATIONS.ilog2() as usize {
                return None;
            }
        }
        Some(flags)
    }

    /// Asks for combinations of the choices too, as what is shown side by side matters.
    pub(crate) fn combine(&mut self) {
        self.wants_combinations = true;
    }

    /// The starting facts, and those of the alternatives that the row has taken so far.
    pub(crate) fn facts(&self) -> &[Fact] {
        &self.facts
    }

    /// What a fragment shows in this row. A choice is left as it is if none of its alternatives passes a test. `owner`
    /// is the default, or the way to the element whose content the fragment is.
    pub(crate) fn flatten_where(
        &mut self,
        fragment: &'t Fragment,
        owner: Way,
        matters: fn(&Fragment) -> bool,
    ) -> Vec<Shown<'t>> {
        let mut shown = Vec::with_capacity(fragment.items().len());
        let mut pending: Vec<_> =
            fragment.items().iter().rev().map(|item| Shown { item, is_guessed: false, way: owner }).collect();
        while let Some(next) = pending.pop() {
            let (content, is_guessed, way) = match next.item {
                Item::Guessed(content) => (content, true, next.way),
                Item::Choice(choice) if next.item.parts().any(matters) => {
                    let Some(step) = self.pick(choice, owner, next.way) else { continue };
                    (&self.alternative(step).content, next.is_guessed, Way(Some(step)))
                }
                _ => {
                    shown.push(next);
                    continue;
                }
            };
            pending.extend(content.items().iter().rev().map(|item| Shown { item, is_guessed, way }));
        }
        shown
    }

    /// The elements that a fragment shows in this row.
    pub(crate) fn elements(&mut self, fragment: &'t Fragment) -> Vec<Sibling<'t>> {
        let shown = self.flatten_where(fragment, Way::default(), |_| true);
        let sibling = |one: &Shown<'t>| {
            let facts = one.way.0.map_or(&[][..], |step| &self.alternative(step).facts);
            Some(Sibling { element: one.element()?, is_guessed: one.is_guessed, facts })
        };
        shown.iter().filter_map(sibling).collect()
    }

    fn alternative(&self, step: usize) -> &'t Alternative {
        let met = &self.met[self.steps[step].choice];
        &met.choice.alternatives[step - met.first_step]
    }

    fn allows(&self, step: usize) -> bool {
        let contradicts = |fact: &Fact| self.facts.iter().any(|known| known.contradicts(*fact));
        !self.alternative(step).facts.iter().any(contradicts)
    }

    fn assume(&mut self, step: usize) {
        for fact in &self.alternative(step).facts {
            if !self.facts.contains(fact) {
                self.facts.push(*fact);
            }
        }
    }

    /// Prepares a row for the next alternative that none has taken, and that the starting facts allow.
    fn prescribe_untaken_step(&mut self) -> bool {
        loop {
            self.facts.truncate(self.starting_fact_count);
            self.prescribed.clear();
            let goal = self.next_goal;
            let Some(step) = self.steps.get(goal) else { return false };
            self.next_goal += 1;
            if step.times_taken == 0 && self.prescribe_way_to(goal) {
                return true;
            }
        }
    }

    fn prescribe_way_to(&mut self, goal: usize) -> bool {
        let mut way = Way(Some(goal));
        while let Way(Some(step)) = way {
            if !self.allows(step) {
                return false;
            }
            self.assume(step);
            self.prescribed.push(step);
            way = self.met[self.steps[step].choice].way;
        }
        true
    }

    /// The step that this row takes at a choice. `None` if its facts allow none, as when the evaluator has tried only
    /// some combinations of many conditions.
    fn pick(&mut self, choice: &'t Arc<Choice>, owner: Way, way: Way) -> Option<usize> {
        let index = *self.met_indices.entry((Arc::as_ptr(choice), owner)).or_insert(self.met.len());
        let count = choice.alternatives.len();
        if index == self.met.len() {
            self.met.push(Met { choice, way, first_step: self.steps.len() });
            self.steps.extend((0..count).map(|_| Step { choice: index, times_taken: 0 }));
        }
        let first = self.met[index].first_step;
        let prescribed = self.prescribed.iter().copied().find(|&step| self.steps[step].choice == index);
        let step = prescribed.or_else(|| {
            let preferred = self.preferred_alternative(index);
            (0..count).map(|offset| first + (preferred + offset) % count).find(|&step| self.allows(step))
        })?;
        self.assume(step);
        self.steps[step].times_taken += 1;
        Some(step)
    }

    fn preferred_alternative(&self, index: usize) -> usize {
        let Met { choice, first_step, .. } = self.met[index];
        let count = choice.alternatives.len();
        match self.strategy {
            Strategy::LeastTaken | Strategy::Flags(_) => {
                (0..count).min_by_key(|at| self.steps[first_step + at].times_taken).unwrap_or(0)
            }
            Strategy::Combination(number) => number / count_combinations(&self.met[..index]) % count,
            Strategy::Split { bit, is_flipped } => {
                // A choice with more than two alternatives moves on with each row, so that they all get their turn.
                let rotation = if count > 2 { self.row_count } else { 0 };
                (usize::from((index >> bit & 1 == 1) != is_flipped) + rotation) % count
            }
        }
    }
}

impl<'t> Shown<'t> {
    pub(crate) fn element(&self) -> Option<&'t Arc<Element>> {
        if let Item::Element(element) = self.item { Some(element) } else { None }
    }
}

fn count_combinations(met: &[Met<'_>]) -> usize {
    met.iter().map(|one| one.choice.alternatives.len()).fold(1, usize::saturating_mul)
}
