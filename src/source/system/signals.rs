//! Delays the signals that end the process.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::TERM_SIGNALS;

/// While this lives, Ctrl-C and SIGTERM wait, so that they cannot fall between two renames or before a clean-up.
pub(crate) struct DeferredSignals;

/// What the signal handlers share with [`DeferredSignals`]. Handlers cannot be removed, so they are set once.
#[derive(Default)]
struct SignalState {
    /// Whether a signal ends the process at once.
    may_terminate: Arc<AtomicBool>,
    /// The number of the signal that is waiting, or 0.
    pending: Arc<AtomicUsize>,
}

static SIGNALS: LazyLock<SignalState> = LazyLock::new(|| {
    let state = SignalState::default();
    for &signal in TERM_SIGNALS {
        // Without a handler, the signal ends the process at once, as it otherwise would.
        let _ = signal_hook::flag::register_conditional_default(signal, state.may_terminate.clone());
        let _ = signal_hook::flag::register_usize(signal, state.pending.clone(), signal as usize);
    }
    state
});

impl DeferredSignals {
    /// Whether a signal is waiting, so that long work should stop.
    pub(crate) fn is_pending() -> bool {
        SIGNALS.pending.load(Ordering::SeqCst) != 0
    }

    pub(crate) fn start() -> Self {
        SIGNALS.may_terminate.store(false, Ordering::SeqCst);
        Self
    }
}

impl Drop for DeferredSignals {
    fn drop(&mut self) {
        SIGNALS.may_terminate.store(true, Ordering::SeqCst);
        let signal = SIGNALS.pending.swap(0, Ordering::SeqCst);
        if signal != 0 {
            // This fails only for a signal that it does not know, and then the work is done anyway.
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}
