//! Standard input, output and error as values, so that a command does not depend on those of the process.

use std::io::{ErrorKind, Read, Write};

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};

use crate::source::Error;

/// The three standard streams of one command.
pub struct Streams<'s> {
    pub input: InputStream<'s>,
    pub output: OutputStream<'s>,
    pub errors: OutputStream<'s>,
}

/// Standard input.
pub struct InputStream<'s> {
    pub reader: &'s mut (dyn Read + Send),
    pub is_terminal: bool,
}

/// Standard output or standard error.
pub struct OutputStream<'s> {
    pub writer: &'s mut (dyn Write + Send),
    pub is_terminal: bool,
    /// Whether the stream takes ANSI colors. `FORCE_COLOR` overrides this.
    pub takes_color: bool,
}

impl<'s> OutputStream<'s> {
    /// Describes one of the process's own streams. anstream follows `NO_COLOR`, `CLICOLOR` and `CLICOLOR_FORCE`.
    pub(super) fn of_process(stream: &'s mut (impl RawStream + Send)) -> Self {
        // An old Windows console shows colors only once they are turned on.
        let takes_color = AutoStream::choice(&*stream) != ColorChoice::Never
            && anstyle_query::windows::enable_ansi_colors() != Some(false);
        Self { is_terminal: stream.is_terminal(), takes_color, writer: stream }
    }

    /// Writes to the stream as standard output. A reader that has seen enough, as `head` does, is no error.
    pub(super) fn print(&mut self, bytes: &[u8]) -> Result<(), Error> {
        match self.writer.write_all(bytes).and_then(|()| self.writer.flush()) {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(Error::new(format!("cannot write to standard output: {cause}")))
            }
            _ => Ok(()),
        }
    }
}
