//! Evaluates something once for each way through the conditions that it meets, and forgets their answers afterwards.
//!
//! Each value that is emitted gets such a loop of its own. The loops nest as the elements do, so a condition is asked
//! in the innermost one that needs it, and whatever lies below finds it answered.

use std::mem::swap;
use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::content::Content;
use super::evaluator::{Evaluator, Undo};
use super::identity::{Identity, Sequence};
use super::value::Value;
use crate::markup::choices::each_rendering;
use crate::markup::fragment::{Fact, Fragment, Item, SubjectId};
use crate::source::{Limit, with_enough_stack};

/// Pairs of answers are tried until so many in a row have led to no new decision.
const MOST_IDLE_PAIRINGS: usize = 3;

/// No further branches of one decision are tried after this many steps. Long imperative code can have hundreds, each of
/// which runs all of it. Markup that none has come to is then rendered on its own, like any that nothing uses.
const MOST_STEPS_OF_DECISION: usize = 20_000;

/// The branches of a decision are emitted one by one only if there are no more than this.
const MOST_SEPARATE_WAYS: usize = 4;

/// One way through some conditions.
pub(super) struct Branch<'a, T> {
    pub facts: Vec<Fact>,
    /// The values that those facts narrow symbols to.
    values: Vec<(SubjectId, Value<'a>)>,
    pub result: T,
}

/// What a branch has decided on, before any of it is emitted.
pub(super) struct Decision<T> {
    /// Equal for decisions that lead to the same content.
    pub key: Identity,
    pub value: T,
}

/// The branches that have made one decision.
struct Outcome<'a, T> {
    key: Identity,
    first: Branch<'a, T>,
    /// The stylesheets that it took to decide.
    sheets: Vec<Item>,
    ways: Vec<Branch<'a, ()>>,
}

impl<'a> Evaluator<'a> {
    /// What `work` gives on each branch. There is at least one.
    pub(super) fn branches<T>(&mut self, mut work: impl FnMut(&mut Self) -> T) -> SmallVec<[Branch<'a, T>; 1]> {
        self.branches_until(|this| ControlFlow::Continue(work(this)))
    }

    /// The same, but `work` can end the loop early.
    pub(super) fn branches_until<T>(
        &mut self,
        mut work: impl FnMut(&mut Self) -> ControlFlow<T, T>,
    ) -> SmallVec<[Branch<'a, T>; 1]> {
        let was_repeating = self.is_repeating;
        let fact_count = self.knowledge.fact_count();
        let undo_count = self.undo_log.len();
        let mut branches = SmallVec::new();
        let finished = with_enough_stack(|| {
            each_rendering(Limit::EvaluationSteps, &mut |choices| {
                swap(&mut self.choices, choices);
                let flow = work(self);
                swap(&mut self.choices, choices);
                let goes_on = flow.is_continue() && !self.has_refused();
                let (ControlFlow::Continue(result) | ControlFlow::Break(result)) = flow;
                if self.knowledge.fact_count() == fact_count {
                    // What was computed rests only on the facts of the loops around this one.
                    branches.push(Branch { facts: Vec::new(), values: Vec::new(), result });
                    return goes_on;
                }
                let values = self.knowledge.values_since(fact_count);
                let facts = self.knowledge.forget_since(fact_count);
                self.undo_what_rests_on(&facts, undo_count);
                branches.push(Branch { facts, values, result });
                goes_on
            })
        });
        if let Err(limit) = finished {
            self.refuse(limit);
        }
        self.is_repeating = was_repeating;
        branches
    }

    /// Drops those results since a point in the log that have looked at the subjects of some forgotten facts. The others
    /// stay in the log, for the loops further out.
    fn undo_what_rests_on(&mut self, facts: &[Fact], count: usize) {
        let mut kept_count = count;
        for index in count..self.undo_log.len() {
            let subjects = match self.undo_log[index] {
                Undo::Thunk(id) => self.thunks[id].grounds.as_ref().map(|grounds| &grounds.subjects),
                Undo::Module(file) => self.modules.get(&file).map(|run| &run.subjects),
            };
            if subjects.is_some_and(|subjects| !facts.iter().any(|fact| subjects.contains(&fact.subject))) {
                self.undo_log.swap(kept_count, index);
                kept_count += 1;
            }
        }
        self.undo_since(kept_count);
    }

    /// Drops all results since a point in the log.
    pub(super) fn undo_since(&mut self, count: usize) {
        for undo in self.undo_log.drain(count..).rev() {
            match undo {
                Undo::Thunk(id) => self.thunks[id].reset(),
                Undo::Module(file) => {
                    self.modules.remove(&file);
                }
            }
        }
    }

    /// Appends what `emit` emits. If that differs between branches, it is a choice.
    pub(super) fn on_each_branch(&mut self, out: &mut Content, mut emit: impl FnMut(&mut Self, &mut Content)) {
        let mut branches = self.branches(|this| {
            let sheet_count = this.progress.sheets.len();
            let mut content = Content::default();
            emit(this, &mut content);
            if this.progress.sheets.len() > sheet_count {
                content.items.splice(0..0, this.progress.sheets.drain(sheet_count..));
            }
            content
        });
        if branches.len() == 1 {
            out.append(branches.remove(0).result);
            return;
        }
        out.append_one_of(branches.into_iter().map(|branch| (branch.facts, branch.result)));
    }

    /// Runs `decide` on each branch, and then `emit` once for each distinct decision.
    ///
    /// Many branches mostly come to one decision, as the three ways to make `a || b || c` hold do. Emitting under each
    /// of their facts would multiply the work at every level. So only the facts that they share are taken to hold, and
    /// what none of the branches allows is dropped afterwards.
    pub(super) fn on_each_decision<T>(
        &mut self,
        out: &mut Content,
        mut decide: impl FnMut(&mut Self) -> Decision<T>,
        mut emit: impl FnMut(&mut Self, &T, &mut Content),
    ) {
        let mut keys = SmallVec::<[Identity; 2]>::new();
        let mut idle_pairings = 0;
        let last_step = self.lasting.budget.steps() + MOST_STEPS_OF_DECISION;
        let mut branches = self.branches_until(|this| {
            let sheet_count = this.progress.sheets.len();
            let decision = decide(this);
            if !keys.contains(&decision.key) {
                keys.push(decision.key);
                idle_pairings = 0;
            } else if this.choices.is_pairing() {
                idle_pairings += 1;
            }
            let result = (decision, this.progress.sheets.split_off(sheet_count));
            let goes_on = idle_pairings < MOST_IDLE_PAIRINGS && this.lasting.budget.steps() < last_step;
            if goes_on { ControlFlow::Continue(result) } else { ControlFlow::Break(result) }
        });
        if let [only] = branches.as_mut_slice()
            && only.facts.is_empty()
        {
            let (decision, sheets) = &mut only.result;
            out.items.append(sheets);
            self.on_each_branch(out, |this, out| emit(this, &decision.value, out));
            return;
        }
        let mut outcomes: Vec<Outcome<'a, T>> = Vec::new();
        for Branch { facts, values, result: (decision, sheets) } in branches {
            let key = Identity::of((decision.key, Sequence(sheets.iter().map(Item::shape))));
            if let Some(same) = outcomes.iter_mut().find(|outcome| outcome.key == key) {
                same.first.facts.retain(|fact| facts.contains(fact));
                same.ways.push(Branch { facts, values, result: () });
            } else {
                let ways = vec![Branch { facts: facts.clone(), values: values.clone(), result: () }];
                outcomes.push(Outcome { key, first: Branch { facts, values, result: decision.value }, sheets, ways });
            }
        }
        let was_repeating = self.is_repeating;
        self.is_repeating |= outcomes.len() > 1;
        let mut contents = Vec::new();
        for outcome in &outcomes {
            if outcome.needs_own_ways(&outcomes) {
                contents.extend(outcome.ways.iter().map(|way| self.emit_outcome(outcome, Some(way), &mut emit)));
            } else {
                contents.push(self.emit_outcome(outcome, None, &mut emit));
            }
        }
        self.is_repeating = was_repeating;
        out.append_one_of(contents.into_iter());
    }

    /// Emits an outcome under the facts of one of its ways, or else under those that all share.
    fn emit_outcome<T>(
        &mut self,
        outcome: &Outcome<'a, T>,
        way: Option<&Branch<'a, ()>>,
        emit: &mut impl FnMut(&mut Self, &T, &mut Content),
    ) -> (Vec<Fact>, Content) {
        let Outcome { first, sheets, ways, .. } = outcome;
        let (facts, values) = way.map_or((&first.facts, &first.values), |way| (&way.facts, &way.values));
        let fact_count = self.knowledge.fact_count();
        let undo_count = self.undo_log.len();
        for fact in facts {
            let value = values.iter().find(|(subject, _)| *subject == fact.subject);
            self.knowledge.learn(fact.subject, fact.claim, value.map(|&(_, value)| value));
        }
        let mut content = Content { items: sheets.clone(), ..Content::default() };
        self.on_each_branch(&mut content, |this, out| emit(this, &first.result, out));
        let forgotten = self.knowledge.forget_since(fact_count);
        self.undo_what_rests_on(&forgotten, undo_count);
        if way.is_none() && ways.len() > 1 && !content.items.is_empty() {
            let ways: Vec<_> = ways.iter().map(|way| way.facts.clone()).collect();
            content.items = Fragment::new(content.items).assuming_any(&ways).items().to_vec();
        }
        (facts.clone(), content)
    }
}

impl<T> Outcome<'_, T> {
    /// Whether the shared facts cannot tell this outcome from another, as with both results of `a ? b : c`. A second
    /// test of that condition further in could then take the other result.
    fn needs_own_ways(&self, all: &[Self]) -> bool {
        let is_open = |outcome: &Self| outcome.ways.len() > 1 && outcome.first.facts.is_empty();
        let way_count: usize = all.iter().map(|outcome| outcome.ways.len()).sum();
        way_count <= MOST_SEPARATE_WAYS && is_open(self) && all.iter().filter(|outcome| is_open(outcome)).count() > 1
    }
}
