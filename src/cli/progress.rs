//! The line that shows on a terminal that a long run is still at work.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A run that is shorter than this shows nothing.
const QUIET_START: Duration = Duration::from_secs(1);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// Counts pieces of work from any thread. The line is cleared when this is dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    drawer: Option<Drawer>,
}

/// The thread that draws the line. One piece of work, such as all the components of a project, may take most of a run.
struct Drawer {
    /// The thread ends once this is dropped.
    keep_going: Sender<()>,
    thread: JoinHandle<()>,
}

impl Progress {
    /// Draws on the process's own standard error. `activity` is a word such as `Checking`.
    pub(super) fn on_terminal(activity: &'static str) -> Self {
        let style =
            ProgressStyle::with_template("{spinner} {prefix} for {elapsed}{msg}").expect("the template is valid");
        let bar = ProgressBar::hidden().with_style(style).with_prefix(activity);
        let (keep_going, ending) = channel();
        let shown = bar.clone();
        let thread = std::thread::spawn(move || {
            if ending.recv_timeout(QUIET_START) != Err(RecvTimeoutError::Timeout) {
                return;
            }
            shown.set_draw_target(ProgressDrawTarget::stderr());
            while ending.recv_timeout(REDRAW_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if let Some(total) = shown.length() {
                    shown.set_message(format!(": {} of {total} parts done", shown.position()));
                }
                shown.tick();
            }
            shown.finish_and_clear();
        });
        Self { bar, drawer: Some(Drawer { keep_going, thread }) }
    }

    pub(super) fn hidden() -> Self {
        Self { bar: ProgressBar::hidden(), drawer: None }
    }

    /// Counts one more of `total` pieces as done.
    pub(super) fn advance(&self, total: usize) {
        self.bar.set_length(total as u64);
        self.bar.inc(1);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(Drawer { keep_going, thread }) = self.drawer.take() {
            drop(keep_going);
            // The line must be gone before anything else is printed. A failure to draw it is of no concern.
            let _ = thread.join();
        }
    }
}
