//! The command line. It is no part of the library's stable interface.
//!
//! [`run`] is a whole command: it takes the arguments, a [`System`] and the three standard streams, and returns the
//! exit status. [`main`] passes it the real ones, and a test can pass its own.
//!
//! ```text
//! huelint check --format short a.css
//!
//! arguments.rs   Command::Check { paths: ["a.css"], format: Short, .. }
//! check.rs       calls `check::check`, and then `report::render`
//! host.rs        prints the text; a finding that is an error makes the status 1
//! ```
//!
//! Each command has a file, which turns flags into calls of the library and prints what those return.

mod arguments;
mod build;
mod build_steps;
mod check;
mod color;
mod destinations;
mod explain;
mod fixing;
mod host;
mod init;
mod jobs;
mod paths;
mod progress;
mod serve;
mod streams;
#[cfg(test)]
mod tests;
mod urls;
mod watch;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::sync::Arc;

use clap::CommandFactory;

use crate::lsp::Ending;
use crate::source::{Error, Os, STACK_BYTES};
pub use crate::source::{Memory, System};
use crate::{compile, lsp, report};
use arguments::{Cli, Command};
use host::Host;
pub use host::{Status, Teardown};
pub use streams::{InputStream, OutputStream, Streams};

/// Runs the command in the process's arguments. The process is expected to end right after it.
pub fn main() -> ExitCode {
    // Without a path to itself, huelint compiles Sass in this process, as the library does.
    if let Ok(program) = std::env::current_exe() {
        compile::compile_sass_with(program);
    }
    let mut stdin = io::stdin();
    let mut stdout = io::stdout();
    let mut stderr = io::stderr();
    let streams = Streams {
        input: InputStream { is_terminal: stdin.is_terminal(), reader: &mut stdin },
        output: OutputStream::of_process(&mut stdout),
        errors: OutputStream::of_process(&mut stderr),
    };
    let status = run(std::env::args_os().collect(), Arc::new(Os), streams, Teardown::LeaveToExit);
    ExitCode::from(status as u8)
}

/// Runs one command on threads of its own. The first argument is the program's name.
///
/// `lsp` and the Sass worker always talk on the process's own streams, and `build --watch` never returns.
pub fn run(arguments: Vec<OsString>, system: Arc<dyn System>, streams: Streams<'_>, teardown: Teardown) -> Status {
    let mut host = Host::new(system, streams, teardown);
    let outcome = match arguments::parse(arguments, &host.system) {
        Ok(command) => run_on_threads(&command, &mut host),
        Err(usage) => host.print_usage(&usage),
    };
    outcome.unwrap_or_else(|error| host.report_errors(&[error]))
}

/// The threads have the stack that the limits on nesting count on, which the caller's may not.
fn run_on_threads(command: &Command, host: &mut Host<'_>) -> Result<Status, Error> {
    let mut threads = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    if !has_parallel_work(command, &*host.system) {
        threads = threads.num_threads(1);
    }
    let pool = threads
        .build()
        .map_err(|cause| Error::new(format!("cannot start threads: {cause}; set RAYON_NUM_THREADS=1")))?;
    // The panic hook has printed the details.
    let outcome = catch_unwind(AssertUnwindSafe(|| pool.install(|| dispatch(command, host))))
        .unwrap_or_else(|_| Err(Error::new("stopped by a bug in huelint, so the input was not processed in full")));
    host.discard(pool);
    outcome
}

fn has_parallel_work(command: &Command, system: &dyn System) -> bool {
    match command {
        Command::Check(_) | Command::Explain(_) | Command::Lsp { .. } | Command::Serve => true,
        Command::Build(arguments) => !build::is_small_job(arguments, system),
        Command::Color(_) | Command::Init | Command::Schema | Command::Completions { .. } | Command::SassWorker => {
            false
        }
    }
}

fn dispatch(command: &Command, host: &mut Host<'_>) -> Result<Status, Error> {
    match command {
        Command::Check(arguments) => check::run(arguments, host),
        Command::Build(arguments) => build::run(arguments, host),
        Command::Color(arguments) => color::run(arguments, host),
        Command::Explain(arguments) => explain::run(arguments, host),
        Command::Init => init::run(host),
        Command::Serve => serve::run(host),
        Command::Lsp { no_project_tools, .. } => match lsp::run(host.system.clone(), *no_project_tools)? {
            Ending::AfterShutdown => Ok(Status::Clean),
            // The protocol asks for the status 1 here.
            Ending::WithoutShutdown => Ok(Status::Findings),
        },
        Command::SassWorker => match compile::serve_sass() {
            Ok(()) => Ok(Status::Clean),
            // The worker fails when its parent has gone, and then nobody is left to tell.
            Err(_) => Ok(Status::Failure),
        },
        Command::Schema => {
            host.print(report::schema().as_bytes())?;
            Ok(Status::Clean)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "huelint", &mut script);
            host.print(&script)?;
            Ok(Status::Clean)
        }
    }
}
