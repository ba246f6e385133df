//! Keeps the results of costly calls, as each branch of a component makes the same calls again.
//!
//! A result is kept with the facts that it rests on. To use it, those facts are asked for one by one, as the call
//! itself would ask. So the branches are the same as without the cache, and only the work between the questions is
//! saved.

use std::mem::{replace, take};
use std::rc::Rc;

use super::evaluator::Evaluator;
use super::frame::{CallPath, Grounds};
use super::identity::Identity;
use super::knowledge::Learned;
use super::memos::KeptResult;
use super::value::{Closure, Value};
use crate::markup::component::ir::Function;
use crate::markup::fragment::Claim;

/// A call that takes fewer steps is made again.
const FEWEST_STEPS_KEPT: usize = 40;

impl<'a> Evaluator<'a> {
    /// What `run` gives for a call, or has given for an equal one.
    pub(super) fn result_of_call(
        &mut self,
        function: Closure<'a, Function>,
        arguments: &[Value<'a>],
        path: CallPath,
        run: impl FnOnce(&mut Self) -> Value<'a>,
    ) -> Value<'a> {
        let code = function.code;
        if !self.calls.costly.contains(&std::ptr::from_ref(code)) {
            let steps_before = self.lasting.budget.steps();
            let value = run(self);
            if self.lasting.budget.steps() - steps_before >= FEWEST_STEPS_KEPT {
                self.calls.costly.insert(code);
            }
            return value;
        }
        let mut key = Identity::of((self.key_of(Value::Function(function)), path, self.progress.theme_key));
        for &argument in arguments.iter().take(if code.rest.is_some() { usize::MAX } else { code.params.len() }) {
            key = Identity::of((key, self.key_of(argument)));
        }
        let mut index = 0;
        while let Some(kept) = self.calls.results.get(&key).and_then(|all| all.get(index)).cloned() {
            if self.comes_to_the_same(&kept) {
                self.rest_on(&kept.grounds);
                return self.unshared(kept.value);
            }
            index += 1;
        }

        let steps_before = self.lasting.budget.steps();
        let read_count = self.knowledge.read_count();
        let sheet_count = self.progress.sheets.len();
        let outer_trail = take(&mut self.trail);
        let value = run(self);
        let trail = replace(&mut self.trail, outer_trail);
        for branch in &trail {
            self.note_branch(branch.clone());
        }
        // A call without a result was made for what it changes.
        let has_effect = matches!(value, Value::Nothing) || self.progress.sheets.len() != sheet_count;
        if !has_effect && self.lasting.budget.steps() - steps_before >= FEWEST_STEPS_KEPT {
            let subjects = self.knowledge.reads_since(read_count);
            let facts = self.knowledge.learned_about(&subjects);
            let kept = KeptResult { value: self.unshared(value), grounds: Grounds { trail, subjects }, facts };
            self.calls.results.entry(key).or_default().push(Rc::new(kept));
            self.calls.keys.push(key);
        }
        value
    }

    /// Asks what a kept call has asked, for as long as the answers are the same.
    fn comes_to_the_same(&mut self, kept: &KeptResult<'a>) -> bool {
        if kept.facts.iter().any(|learned| self.knowledge.contradicts(learned.fact)) {
            return false;
        }
        self.spend(kept.facts.len());
        let agrees = kept.facts.iter().all(|&Learned { fact, value }| match fact.claim {
            Claim::Truthy => self.is_subject_truthy(fact.subject),
            Claim::Falsy => !self.is_subject_truthy(fact.subject),
            Claim::Is(literal) => self.is_subject_literal(fact.subject, literal, value),
            Claim::IsNot(literal) => !self.is_subject_literal(fact.subject, literal, value),
        });
        // The call may have made use of anything more that is known now.
        agrees && self.knowledge.count_about(&kept.grounds.subjects) == kept.facts.len()
    }
}
