//! The line that counts finished work on a terminal.

use std::io::Write;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A run that is shorter than this shows nothing.
const QUIET_START: Duration = Duration::from_secs(1);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\r\x1b[K";

/// Counts pieces of work from any thread. The line is cleared when this is dropped.
pub(super) struct Progress(Option<Mutex<Line>>);

struct Line {
    done: usize,
    next_draw: Instant,
    is_shown: bool,
}

impl Progress {
    /// Draws on the process's own standard error.
    pub(super) fn on_terminal() -> Self {
        Self(Some(Mutex::new(Line { done: 0, next_draw: Instant::now() + QUIET_START, is_shown: false })))
    }

    pub(super) fn hidden() -> Self {
        Self(None)
    }

    /// Counts one more of `total` pieces as done.
    pub(super) fn advance(&self, total: usize) {
        let Some(line) = &self.0 else { return };
        let mut line = line.lock().unwrap_or_else(PoisonError::into_inner);
        line.done += 1;
        if Instant::now() >= line.next_draw && line.done < total {
            draw(&format!("{CLEAR_LINE}{} of {total} done", line.done));
            line.next_draw = Instant::now() + REDRAW_INTERVAL;
            line.is_shown = true;
        }
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        if self.is_shown {
            draw(CLEAR_LINE);
        }
    }
}

fn draw(text: &str) {
    // A terminal that cannot be written to could not show the error either.
    let _ = std::io::stderr().write_all(text.as_bytes());
}
