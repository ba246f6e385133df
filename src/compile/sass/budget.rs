//! The time that a Sass compilation may take. It is processor time, so a busy machine changes no result.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use cpu_time::ProcessTime;

use crate::source::Limit;

/// When the current compilation started, and how long it may take.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub started: ProcessTime,
    pub allowed: Duration,
}

/// The budget, as the compiler and the thread that watches it share it.
#[derive(Clone, Default)]
pub(super) struct SharedBudget {
    /// `None` between compilations.
    budget: Arc<Mutex<Option<Budget>>>,
    has_started: Arc<Condvar>,
}

impl SharedBudget {
    fn lock(&self) -> MutexGuard<'_, Option<Budget>> {
        self.budget.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn start(&self) {
        let allowed = Duration::from_secs(Limit::PreprocessorTime.max() as u64);
        *self.lock() = Some(Budget { started: ProcessTime::now(), allowed });
        self.has_started.notify_one();
    }

    pub(super) fn stop(&self) {
        *self.lock() = None;
    }

    /// Adds time for one more file, as a large project is not an endless one.
    pub(super) fn allow_time_for(&self, text: &str) {
        const BYTES_PER_EXTRA_SECOND: f64 = 200_000.0;
        if let Some(budget) = self.lock().as_mut() {
            budget.allowed += Duration::from_secs_f64(text.len() as f64 / BYTES_PER_EXTRA_SECOND);
        }
    }

    pub(super) fn is_exceeded_by(&self, elapsed: Duration) -> bool {
        self.lock().is_some_and(|budget| elapsed > budget.allowed)
    }

    /// Blocks until a compilation is running.
    pub(super) fn wait_for_compilation(&self) -> Budget {
        let mut current = self.lock();
        loop {
            match *current {
                Some(budget) => return budget,
                None => current = self.has_started.wait(current).unwrap_or_else(PoisonError::into_inner),
            }
        }
    }
}
