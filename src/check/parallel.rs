//! Parallel work that starts no threads where they would not pay.

use rayon::prelude::*;

/// Maps the items in parallel and keeps their order. A single item stays on this thread.
pub(super) fn each<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    if items.len() > 1 { items.par_iter().map(work).collect() } else { items.iter().map(work).collect() }
}

/// Runs two jobs side by side on our own threads. A library's caller keeps them on its thread, and so on its stack.
pub(super) fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    if rayon::current_thread_index().is_some() { rayon::join(first, second) } else { (first(), second()) }
}
