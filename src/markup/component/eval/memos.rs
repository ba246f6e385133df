//! What the evaluator remembers of earlier work. `call_cache.rs`, `long_conditions.rs` and `widening.rs` use it.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::Grounds;
use super::identity::{Identity, Location};
use super::knowledge::Learned;
use super::value::{Symbol, Value};
use crate::markup::component::ir::Function;

/// The results of calls.
#[derive(Default)]
pub(super) struct CallCache<'a> {
    /// The functions of which some call has been costly. Those of others are not worth a key.
    pub costly: FxHashSet<*const Function>,
    pub results: FxHashMap<Identity, Vec<Rc<KeptResult<'a>>>>,
    /// The key of each result, in the order in which they were kept.
    pub keys: Vec<Identity>,
}

impl CallCache<'_> {
    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    /// Keeps the first `count` results.
    pub(super) fn truncate(&mut self, count: usize) {
        for key in self.keys.drain(count..) {
            if let Entry::Occupied(mut results) = self.results.entry(key) {
                results.get_mut().pop();
                if results.get().is_empty() {
                    results.remove();
                }
            }
        }
    }
}

/// What a call came to on some branch.
pub(super) struct KeptResult<'a> {
    pub value: Value<'a>,
    pub grounds: Grounds,
    /// All that was known of the symbols in `grounds`, in the order in which it was learned.
    pub facts: Vec<Learned<'a>>,
}

/// What a long computation comes to, on all its branches together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Summary {
    /// It is not long, or may be something that has to be known exactly.
    None,
    Flag,
    Unknown,
}

/// Which computations are long.
#[derive(Default)]
pub(super) struct LongConditions {
    /// The code that has been seen to ask several questions, and to come to no more than a flag.
    pub suspects: FxHashSet<Location>,
    /// By the keys of thunks. It stays the same for each, so that all tests of one flag agree.
    pub summaries: FxHashMap<Identity, Summary>,
    /// How many questions have been put to any loop's choices.
    pub question_count: usize,
}

impl Summary {
    pub(super) fn of(value: Value<'_>) -> Self {
        match value {
            Value::Bool(_) => Self::Flag,
            Value::Nothing | Value::Unknown(Symbol { declared_type: None, .. }) => Self::Unknown,
            _ => Self::None,
        }
    }

    pub(super) fn or(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::None, _) | (_, Self::None) => Self::None,
            _ => Self::Unknown,
        }
    }
}

/// How many evaluations of one thing have taken many steps.
#[derive(Default)]
pub(super) struct EvaluationCounts {
    pub costly: usize,
    /// Those among them that showed a large part of the application.
    pub large: usize,
}
