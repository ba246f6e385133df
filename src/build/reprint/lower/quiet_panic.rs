//! Runs code that is known to panic, without the panic's text reaching the user.
//!
//! `catch_unwind` alone does not do this, as the panic hook prints before the stack unwinds. There is one hook for the
//! whole process, so ours wraps the one that is set, and passes on every panic but those of a call from here.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
}

/// `None` if `work` panics. It must not leave half-changed state behind that is used later.
pub(super) fn catch_quietly<T>(work: impl FnOnce() -> T) -> Option<T> {
    static WRAP_HOOK: Once = Once::new();
    WRAP_HOOK.call_once(|| {
        let previous_hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_QUIET.get() {
                previous_hook(info);
            }
        }));
    });

    let was_quiet = IS_QUIET.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_QUIET.set(was_quiet);
    outcome.ok()
}
