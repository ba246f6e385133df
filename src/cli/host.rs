//! All that a command has of the world outside: files, the environment and the standard streams.

use std::path::Path;
use std::sync::Arc;

use super::progress::Progress;
use super::streams::{OutputStream, Streams};
use crate::report::{Coloring, printable};
use crate::source::{Error, System, read_bounded};

/// The exit status. Of two, the higher one counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Clean = 0,
    /// The input has errors.
    Findings = 1,
    /// huelint could not do its work: bad usage, settings or I/O.
    Failure = 2,
}

/// What becomes of a command's memory when it is done.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Teardown {
    /// The process is about to end, which frees all of it at once. Freeing a large project piece by piece is slow.
    LeaveToExit,
    /// The process goes on.
    Free,
}

/// The surroundings of one command.
pub(super) struct Host<'s> {
    pub system: Arc<dyn System>,
    pub streams: Streams<'s>,
    teardown: Teardown,
}

impl<'s> Host<'s> {
    pub(super) fn new(system: Arc<dyn System>, streams: Streams<'s>, teardown: Teardown) -> Self {
        Self { system, streams, teardown }
    }

    /// All of standard input, up to the size limit. Errors call it by `name`.
    pub(super) fn read_input(&mut self, name: &Path) -> Result<Vec<u8>, Error> {
        read_bounded(&mut *self.streams.input.reader, name)
    }

    /// Writes to standard output.
    pub(super) fn print(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.streams.output.print(bytes)
    }

    /// Writes to standard error.
    pub(super) fn tell(&mut self, text: &str) {
        // If that fails, there is nowhere left to say so.
        let _ = self.streams.errors.writer.write_all(text.as_bytes());
    }

    /// Prints errors, and returns the status that they call for.
    pub(super) fn report_errors(&mut self, errors: &[Error]) -> Status {
        for error in errors {
            self.tell(&format!("error: {}\n", printable(&error.to_string())));
        }
        if errors.is_empty() { Status::Clean } else { Status::Failure }
    }

    /// Prints what clap has in place of a command: the help, the version, or a mistake in the arguments.
    pub(super) fn print_usage(&mut self, usage: &clap::Error) -> Result<Status, Error> {
        let text_in = |coloring| match coloring {
            Coloring::Ansi => usage.render().ansi().to_string(),
            Coloring::Plain => usage.render().to_string(),
        };
        if usage.use_stderr() {
            self.tell(&text_in(self.error_coloring()));
            return Ok(Status::Failure);
        }
        self.print(text_in(self.output_coloring()).as_bytes())?;
        Ok(Status::Clean)
    }

    pub(super) fn output_coloring(&self) -> Coloring {
        self.coloring_of(&self.streams.output)
    }

    pub(super) fn error_coloring(&self) -> Coloring {
        self.coloring_of(&self.streams.errors)
    }

    /// `FORCE_COLOR`, the convention of Node.js, overrides what a stream says of itself, unless `NO_COLOR` is set.
    fn coloring_of(&self, stream: &OutputStream<'_>) -> Coloring {
        let variable = |name: &str| self.system.variable(name).filter(|value| !value.is_empty());
        let has_color = match variable("FORCE_COLOR") {
            Some(force) if variable("NO_COLOR").is_none() => force != "0" && force != "false",
            _ => stream.takes_color,
        };
        if has_color { Coloring::Ansi } else { Coloring::Plain }
    }

    /// A progress line, which shows only if standard error is a terminal.
    pub(super) fn progress(&self, activity: &'static str) -> Progress {
        if self.streams.errors.is_terminal { Progress::on_terminal(activity) } else { Progress::hidden() }
    }

    /// Lets go of something large at the end of a command.
    pub(super) fn discard<T>(&self, value: T) {
        match self.teardown {
            Teardown::LeaveToExit => std::mem::forget(value),
            Teardown::Free => drop(value),
        }
    }
}
