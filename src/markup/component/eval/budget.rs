//! Bounds the evaluator's work. It counts steps and not time, so that a result is the same on every run.
//!
//! Once the budget is used up, only the components that have never been evaluated still are. So each is seen once
//! before the check ends, however many uses another has.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::identity::Identity;
use crate::markup::component::app::AppFileId;
use crate::source::Limit;

/// Past the budget, a root is refused after this many further steps.
const STEPS_PER_LATE_ROOT: usize = 1_000_000;

/// The content of each use is kept, so a use counts as this many steps. That bounds the memory too.
const STEPS_PER_USE: usize = 400;

/// The steps that have been spent on one app.
#[derive(Default)]
pub(crate) struct Budget {
    steps: usize,
    use_count: usize,
    /// `steps` when the root began, or when the budget was used up if that was later.
    late_since: usize,
    steps_at_tag: usize,
    /// The steps up to each tag count for the file that it is written in.
    by_file: FxHashMap<AppFileId, usize>,
    evaluated: FxHashSet<Identity>,
}

impl Budget {
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.steps += steps;
        Limit::EvaluationSteps.check(self.steps - self.steps_at_tag)?;
        if !self.is_used_up() {
            self.late_since = self.steps;
        } else if self.steps > self.late_since + STEPS_PER_LATE_ROOT {
            return Err(Limit::ComponentWork);
        }
        Ok(())
    }

    pub(super) fn steps(&self) -> usize {
        self.steps
    }

    pub(super) fn start_root(&mut self) {
        self.late_since = self.steps;
        self.steps_at_tag = self.steps;
    }

    pub(super) fn start_tag(&mut self, file: AppFileId) {
        *self.by_file.entry(file).or_default() += self.steps - self.steps_at_tag;
        self.steps_at_tag = self.steps;
    }

    pub(crate) fn is_used_up(&self) -> bool {
        self.steps + self.use_count * STEPS_PER_USE > Limit::ComponentWork.max()
    }

    /// Whether a use of a component may be evaluated.
    pub(super) fn allows(&mut self, component: Identity) -> bool {
        self.use_count += 1;
        self.evaluated.insert(component) || !self.is_used_up()
    }

    /// The files that the most steps were spent on, the costliest first.
    pub(crate) fn files_by_cost(&self) -> Vec<AppFileId> {
        let mut files: Vec<_> = self.by_file.keys().copied().collect();
        files.sort_unstable_by_key(|file| (Reverse(self.by_file[file]), *file));
        files
    }
}
