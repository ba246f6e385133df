//! Starts Sass compilers, as processes or as threads, and keeps the idle ones for the next file.

use std::io;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use serde::Serialize;

use super::budget::SharedBudget;
use super::protocol::{Channel, Message, OUT_OF_MEMORY, OUT_OF_TIME};
use super::server::spawn_compiler;
use crate::compile::error::CompileError;
use crate::source::Limit;

/// The hidden subcommand that runs [`serve_sass`](super::serve_sass).
pub(crate) const SASS_COMMAND: &str = "sass-worker";

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Has Sass compiled by this program, which must answer to [`SASS_COMMAND`], and not on a thread.
pub(crate) fn compile_sass_with(program: PathBuf) {
    PROGRAM.get_or_init(|| program);
}

/// The Sass compilers that are idle. There are at most as many as threads that compile at once.
#[derive(Default)]
pub(crate) struct SassWorkers(Mutex<Vec<Worker>>);

impl SassWorkers {
    /// An idle compiler, or else a new one.
    pub(super) fn take(&self) -> Result<Worker, CompileError> {
        if let Some(worker) = self.idle().pop() {
            return Ok(worker);
        }
        Worker::start().map_err(|cause| CompileError::Breakdown(format!("the Sass compiler cannot start: {cause}")))
    }

    pub(super) fn give_back(&self, worker: Worker) {
        self.idle().push(worker);
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A running compiler.
pub(super) struct Worker {
    channel: Channel,
    /// `None` for a thread, which ends when its channel closes.
    process: Option<Child>,
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Some(process) = &mut self.process {
            // Both fail only if it has ended already.
            let _ = process.kill();
            let _ = process.wait();
        }
    }
}

impl Worker {
    fn start() -> io::Result<Self> {
        let (request_reader, request_writer) = io::pipe()?;
        let (answer_reader, answer_writer) = io::pipe()?;
        let channel = Channel::new(answer_reader, request_writer);
        let Some(program) = PROGRAM.get() else {
            spawn_compiler(Channel::new(request_reader, answer_writer), SharedBudget::default())?;
            return Ok(Self { channel, process: None });
        };
        let mut command = Command::new(program);
        command.arg(SASS_COMMAND).stdin(request_reader).stdout(answer_writer).stderr(Stdio::null());
        Ok(Self { channel, process: Some(command.spawn()?) })
    }

    /// Sends a message, and waits for the compiler's next one.
    pub(super) fn exchange(&mut self, message: &impl Serialize) -> Result<Message, CompileError> {
        // A broken pipe only shows that the compiler has ended. Its exit status tells why.
        self.channel.exchange(message).map_err(|_| self.cause_of_end())
    }

    fn cause_of_end(&mut self) -> CompileError {
        let status = self.process.as_mut().map(Child::wait);
        match status {
            Some(Ok(status)) if status.code() == Some(OUT_OF_MEMORY) => {
                CompileError::over_limit(None, Limit::CompileMemory)
            }
            Some(Ok(status)) if status.code() == Some(OUT_OF_TIME) => {
                CompileError::over_limit(None, Limit::PreprocessorTime)
            }
            _ => CompileError::OverLimit(None, "the Sass compiler ran out of stack or memory, or crashed".to_owned()),
        }
    }
}
