//! Lets one thread tell a check on others that its result is no longer wanted.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

/// The time from which work is to stop, if there is one. Clones share it.
///
/// A check that has been cancelled ends early with any result, so whoever cancels must also discard that. No cache
/// keeps a part of it.
#[derive(Clone, Default)]
pub(crate) struct Cancellation(Arc<Mutex<Option<Instant>>>);

impl Cancellation {
    /// Has work stop at a time, unless an earlier one has been set.
    pub(crate) fn cancel_at(&self, time: Instant) {
        let mut deadline = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *deadline = Some(deadline.map_or(time, |earlier| earlier.min(time)));
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).is_some_and(|deadline| deadline <= Instant::now())
    }
}
