//! What huelint and the Sass compiler send each other, as lines of JSON.

use std::io::{self, BufRead, BufReader, Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The exit status of a compiler process that has passed the limit on memory.
pub(super) const OUT_OF_MEMORY: i32 = 71;
/// The exit status of a compiler process that has passed the limit on time.
pub(super) const OUT_OF_TIME: i32 = 72;

/// A stylesheet, as the compiler gets it. Sending one to an idle compiler starts a compilation.
#[derive(Serialize, Deserialize)]
pub(super) struct Stylesheet {
    pub path: String,
    pub text: String,
    pub dialect: Dialect,
}

/// The three syntaxes that Sass reads.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Dialect {
    Scss,
    Indented,
    Css,
}

/// What the compiler sends back.
#[derive(Serialize, Deserialize)]
pub(super) enum Message {
    /// The compiler has met an import, and waits for an `Option<Stylesheet>`.
    Load { url: String, from: String },
    /// The CSS, with two fields of its source map.
    Compiled { css: String, sources: Vec<String>, mappings: String },
    /// The compilation has ended in an error.
    Failed(Failure),
}

/// An error of the compiler.
#[derive(Serialize, Deserialize)]
pub(super) struct Failure {
    pub kind: FailureKind,
    pub message: String,
    /// The message with its excerpt and stack trace.
    pub rendered: String,
    /// From 1, as is the column.
    pub line: usize,
    pub column: usize,
}

/// The errors that huelint words by itself.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum FailureKind {
    /// A guard has stopped a recursion or a loop, at the place of the error.
    StoppedByGuard,
    /// The `@while` loop with this number has run too often. The error has no place.
    EndlessLoop(usize),
    ImportNotFound,
    Other,
}

/// One end of a conversation.
pub(super) struct Channel {
    input: BufReader<Box<dyn Read + Send>>,
    output: Box<dyn Write + Send>,
}

impl Channel {
    pub(super) fn new(input: impl Read + Send + 'static, output: impl Write + Send + 'static) -> Self {
        const BUFFER_BYTES: usize = 64 << 10;
        Self { input: BufReader::with_capacity(BUFFER_BYTES, Box::new(input)), output: Box::new(output) }
    }

    pub(super) fn send(&mut self, message: &impl Serialize) -> io::Result<()> {
        let mut line = serde_json::to_vec(message)?;
        line.push(b'\n');
        self.output.write_all(&line)?;
        self.output.flush()
    }

    pub(super) fn receive<T: DeserializeOwned>(&mut self) -> io::Result<T> {
        let mut line = String::new();
        self.input.read_line(&mut line)?;
        Ok(serde_json::from_str(&line)?)
    }

    /// Sends a message, and waits for the reply.
    pub(super) fn exchange<T: DeserializeOwned>(&mut self, message: &impl Serialize) -> io::Result<T> {
        self.send(message)?;
        self.receive()
    }
}
