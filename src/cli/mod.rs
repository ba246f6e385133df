//! The command line. It is no part of the library's stable interface.

mod arguments;
mod build;
mod check;
mod color;
mod destinations;
mod fixing;
mod jobs;
mod selection;
mod serve;
mod terminal;
mod watch;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::project::{File, Workspace};
use crate::source::{Error, Language, Os, STACK_BYTES, Source, System, absolute, read_bounded};
use arguments::{Cli, Command};

/// The exit status; a later one outranks an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Findings = 1,
    Trouble = 2,
}

/// Runs the command in the process's arguments.
pub fn main() -> ExitCode {
    let command = Cli::parse_from(std::env::args_os().map(with_file_names_as_paths)).command;
    if let Ok(program) = std::env::current_exe() {
        crate::compile::compile_sass_with(program);
    }
    // Ending the process from here spares handing this thread's memory back first.
    let work = || std::process::exit(run(command).unwrap_or_else(|error| terminal::complain(&[error])) as i32);
    let trouble = match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
        Ok(worker) => {
            let _panic: Result<(), _> = worker.join();
            Error::new("stopped by a bug in huelint, so the input was not processed in full")
        }
        Err(cause) => Error::new(format!("cannot start: {cause}")),
    };
    ExitCode::from(terminal::complain(&[trouble]) as u8)
}

/// Hook runners append file names with no `--` before them, and a name such as `-x.css` would be taken for a flag.
fn with_file_names_as_paths(argument: OsString) -> OsString {
    let path = Path::new(&argument);
    if argument.len() > 1
        && argument.as_encoded_bytes().starts_with(b"-")
        && path.extension().is_some()
        && Os.is_file(&absolute(path))
    {
        return Path::new(".").join(path).into();
    }
    argument
}

/// Expands patterns such as `src/*.css`, which Windows's shells, and so npm's scripts there, pass on as they are.
fn expand_patterns(paths: &[PathBuf]) -> Vec<PathBuf> {
    let expand = |path: &PathBuf| {
        let pattern = path.to_str().filter(|text| text.contains(['*', '?']) && !Os.exists(&absolute(path)));
        let matches: Vec<_> =
            pattern.and_then(|pattern| glob::glob(pattern).ok()).into_iter().flatten().flatten().collect();
        // A pattern without a match is reported as a file that does not exist.
        if matches.is_empty() { vec![path.clone()] } else { matches }
    };
    paths.iter().flat_map(expand).collect()
}

fn run(command: Command) -> Result<Status, Error> {
    match command {
        Command::Check(arguments) => start_threads(0).and_then(|()| check::run(&arguments)),
        Command::Build(arguments) => build::run(&arguments),
        Command::Color(arguments) => color::run(&arguments),
        Command::Lsp { no_project_tools, .. } => start_threads(0)
            .and_then(|()| crate::lsp::run(no_project_tools))
            .map(|orderly| if orderly { Status::Clean } else { Status::Findings }),
        Command::Serve => start_threads(0).and_then(|()| serve::run()),
        // It ends when its input does, and then nobody is left to tell.
        Command::SassWorker => Ok(crate::compile::serve_sass().map_or(Status::Trouble, |()| Status::Clean)),
        Command::Schema => terminal::print(crate::settings::SCHEMA.as_bytes()).map(|()| Status::Clean),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "huelint", &mut script);
            terminal::print(&script).map(|()| Status::Clean)
        }
    }
}

/// `count` includes this thread; 0 is one for each core.
fn start_threads(count: usize) -> Result<(), Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_BYTES).use_current_thread();
    pool.build_global().map_err(|cause| Error::new(format!("cannot start threads: {cause}; set RAYON_NUM_THREADS=1")))
}

/// Reads standard input into the workspace if `-` is among `paths`, and puts its name in that place.
fn take_standard_input(
    paths: &mut [PathBuf],
    name: Option<&Path>,
    workspace: &mut Workspace,
) -> Result<Option<PathBuf>, Error> {
    if !paths.iter().any(|path| path.as_os_str() == "-") {
        return Ok(None);
    }
    let name = absolute(name.unwrap_or(Path::new("<stdin>")));
    let bytes = read_bounded(std::io::stdin().lock(), &name)?;
    let otherwise = if name.extension().is_some() { Language::Unknown } else { Language::Css };
    let source = Source::from_bytes(name.clone(), Language::of(&name).unwrap_or(otherwise), bytes)?;
    workspace.set_overlay(&name, Some(File::new(source)));
    paths.iter_mut().filter(|path| path.as_os_str() == "-").for_each(|path| path.clone_from(&name));
    Ok(Some(name))
}
