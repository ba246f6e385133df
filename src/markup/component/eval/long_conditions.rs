//! Takes a flag that is computed from many unknown values to be one unknown value itself.
//!
//! A link may work out `isActive` from a dozen conditions on the route. They come to two outcomes, but each would add
//! branches wherever the flag is read, and facts that keep equal content from being shared. The price is that the flag
//! is no longer known to agree with a test of one of those conditions elsewhere. Strings, objects and markup are never
//! summed up, as they can carry colors.

use std::ops::ControlFlow;

use super::evaluator::Evaluator;
use super::frame::Work;
use super::memos::Summary;
use super::value::{Symbol, ThunkId, Value};

/// A value that rests on more unknown values than this is long.
const MOST_SUBJECTS: usize = 4;
/// Code is looked into once a single run of it has asked this many questions.
const FEWEST_QUESTIONS: usize = 3;

impl<'a> Evaluator<'a> {
    /// The value of a thunk on the branch in hand.
    pub(super) fn perform_or_sum_up(&mut self, thunk: ThunkId) -> Value<'a> {
        let work = self.thunks[thunk].work;
        let location = match work {
            Work::Evaluate(expr, frame) => self.site(frame, expr.at).location,
            Work::Member { site, .. } => site.location,
            _ => return self.perform(work),
        };
        if self.conditions.suspects.contains(&location)
            && let Some(value) = self.summed_up(thunk)
        {
            return value;
        }
        let count_before = self.conditions.question_count;
        let value = self.perform(work);
        if self.conditions.question_count - count_before >= FEWEST_QUESTIONS && Summary::of(value) != Summary::None {
            self.conditions.suspects.insert(location);
        }
        value
    }

    fn summed_up(&mut self, thunk: ThunkId) -> Option<Value<'a>> {
        let key = self.key_of(Value::Lazy(thunk));
        let summary = if let Some(&known) = self.conditions.summaries.get(&key) {
            known
        } else {
            let summary = self.summary_of(self.thunks[thunk].work);
            self.conditions.summaries.insert(key, summary);
            summary
        };
        match summary {
            Summary::None => None,
            Summary::Flag => Some(Value::Bool(self.holds(key))),
            Summary::Unknown => Some(Value::Unknown(Symbol::new(key))),
        }
    }

    /// It has to hold on every branch that the thunk is forced on later, so it is made without any facts.
    fn summary_of(&mut self, work: Work<'a>) -> Summary {
        let outer_trail = std::mem::take(&mut self.trail);
        let mut summary = None;
        let mut subject_count = 0;
        self.without_facts(|this| {
            this.branches_until(|this| {
                let own = Summary::of(this.perform(work));
                let all = *summary.insert(summary.map_or(own, |earlier: Summary| earlier.or(own)));
                subject_count = this.choices.fork_count();
                if all == Summary::None { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        });
        self.trail = outer_trail;
        match summary {
            Some(summary) if subject_count > MOST_SUBJECTS => summary,
            _ => Summary::None,
        }
    }
}
