//! Standard output and error: closed pipes, color and progress.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};

use super::Status;
use crate::report::printable;
use crate::source::{Error, Os, System};

/// A reader that has seen enough, as `head` does, is no error.
pub(super) fn print(bytes: &[u8]) -> Result<(), Error> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub(super) fn tell(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}

/// Prints errors, and returns the status that they call for.
pub(super) fn complain(errors: &[Error]) -> Status {
    errors.iter().for_each(|error| tell(&format!("error: {}\n", printable(&error.to_string()))));
    if errors.is_empty() { Status::Clean } else { Status::Trouble }
}

/// Follows `NO_COLOR`, `CLICOLOR`, `CLICOLOR_FORCE` and `FORCE_COLOR`. It also turns on the colors of an old Windows console.
pub(super) fn wants_color(stream: &impl RawStream) -> bool {
    let value = |name: &str| Os.variable(name).filter(|value| !value.is_empty());
    match value("FORCE_COLOR") {
        Some(force) if value("NO_COLOR").is_none() => force != "0" && force != "false",
        _ => {
            AutoStream::choice(stream) != ColorChoice::Never
                && anstyle_query::windows::enable_ansi_colors() != Some(false)
        }
    }
}

/// When the progress line is next due, and whether one is on the screen.
static PROGRESS: Mutex<Option<(Instant, bool)>> = Mutex::new(None);

/// A reporter of progress, if standard error is a terminal. A short run shows nothing.
pub(super) fn progress() -> Option<fn(usize, usize)> {
    *PROGRESS.lock().ok()? = Some((Instant::now() + Duration::from_millis(500), false));
    std::io::stderr().is_terminal().then_some(show_progress)
}

fn show_progress(done: usize, total: usize) {
    let Ok(mut state) = PROGRESS.lock() else { return };
    match *state {
        Some((_, is_shown)) if done == total => {
            tell(if is_shown { "\r\x1b[K" } else { "" });
            *state = None;
        }
        Some((due, _)) if Instant::now() >= due => {
            tell(&format!("\r{done} of {total} done\x1b[K"));
            *state = Some((Instant::now() + Duration::from_millis(100), true));
        }
        _ => {}
    }
}
