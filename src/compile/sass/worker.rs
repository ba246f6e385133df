//! The Sass compiler behind a pair of pipes.
//!
//! `sasso` has no bound on memory, time or recursion, and a thread cannot be stopped. So the command runs it in a
//! second copy of itself, which ends when it passes a limit. A program that uses the library runs it on a thread, where
//! only the [guards](super::guards) protect it.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::rc::Rc;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use cpu_time::{ProcessTime, ThreadTime};
use rustc_hash::FxHashMap;
use sasso::{CanonicalUrl, CanonicalizeContext, Importer, ImporterError, ImporterResult, Options, Syntax};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::guards;
use super::guards::Guards;
use crate::source::Limit;

/// The hidden subcommand that runs [`serve_process`].
pub(crate) const COMMAND: &str = "sass-worker";
const OUT_OF_MEMORY: i32 = 71;
const OUT_OF_TIME: i32 = 72;

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Has Sass compiled by this program, which must answer to [`COMMAND`].
pub(crate) fn use_program(path: PathBuf) {
    PROGRAM.get_or_init(|| path);
}

/// A stylesheet, as the compiler gets it.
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

impl From<Dialect> for Syntax {
    fn from(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Scss => Self::Scss,
            Dialect::Indented => Self::Sass,
            Dialect::Css => Self::Css,
        }
    }
}

/// What the compiler sends back.
#[derive(Serialize, Deserialize)]
pub(super) enum Message {
    /// It waits for an `Option<Stylesheet>`.
    Load {
        url: String,
        from: String,
    },
    Compiled {
        css: String,
        sources: Vec<String>,
        mappings: String,
    },
    Failed(Failure),
}

/// An error of the compiler.
#[derive(Serialize, Deserialize)]
pub(super) struct Failure {
    pub message: String,
    /// The message with its excerpt and stack trace.
    pub rendered: String,
    pub line: usize,
    pub column: usize,
    /// The number of the `@while` loop that ran too often, if one did.
    pub endless_loop: Option<usize>,
}

/// One end of a conversation in lines of JSON.
pub(super) struct Channel {
    input: BufReader<Box<dyn Read + Send>>,
    output: Box<dyn Write + Send>,
}

impl Channel {
    fn new(input: impl Read + Send + 'static, output: impl Write + Send + 'static) -> Self {
        Self { input: BufReader::with_capacity(1 << 16, Box::new(input)), output: Box::new(output) }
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
}

/// A running compiler.
pub(super) struct Worker {
    pub channel: Channel,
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
    pub(super) fn start() -> io::Result<Self> {
        let (request_reader, request_writer) = io::pipe()?;
        let (answer_reader, answer_writer) = io::pipe()?;
        let channel = Channel::new(answer_reader, request_writer);
        let Some(program) = PROGRAM.get() else {
            let own_end = Channel::new(request_reader, answer_writer);
            std::thread::Builder::new()
                .stack_size(guards::STACK_BYTES)
                .spawn(|| serve(own_end, &SharedBudget::default()))?;
            return Ok(Self { channel, process: None });
        };
        let mut command = Command::new(program);
        command.arg(COMMAND).stdin(request_reader).stdout(answer_writer).stderr(Stdio::null());
        Ok(Self { channel, process: Some(command.spawn()?) })
    }

    /// Why it has stopped answering.
    pub(super) fn cause_of_end(mut self) -> String {
        let status = self.process.as_mut().and_then(|process| process.wait().ok());
        match status.and_then(|status| status.code()) {
            Some(OUT_OF_MEMORY) => format!("it is {}", Limit::CompileMemory),
            Some(OUT_OF_TIME) => format!("it is {}", Limit::PreprocessorTime),
            _ => "the Sass compiler ran out of stack or memory, or crashed".to_owned(),
        }
    }
}

/// How long the current compilation may take. Time is processor time, so a busy machine changes no result.
#[derive(Clone, Copy)]
struct Budget {
    started: ProcessTime,
    allowed: Duration,
}

/// The budget, as the compiler and the thread that watches it share it. It is `None` between compilations.
#[derive(Clone, Default)]
struct SharedBudget {
    budget: Arc<Mutex<Option<Budget>>>,
    has_started: Arc<Condvar>,
}

impl SharedBudget {
    fn lock(&self) -> MutexGuard<'_, Option<Budget>> {
        self.budget.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start(&self) {
        let allowed = Duration::from_secs(Limit::PreprocessorTime.max() as u64);
        *self.lock() = Some(Budget { started: ProcessTime::now(), allowed });
        self.has_started.notify_one();
    }

    fn wait_for_compilation(&self) -> Budget {
        let mut current = self.lock();
        loop {
            match *current {
                Some(budget) => return budget,
                None => current = self.has_started.wait(current).unwrap_or_else(PoisonError::into_inner),
            }
        }
    }
}

/// Compiles what comes on standard input until that ends, and ends the process if a compilation passes a limit.
pub(crate) fn serve_process() -> io::Result<()> {
    const POLLING: Duration = Duration::from_millis(10);
    /// Inside a loop the guards stop it first, and can name the place.
    const GRACE: Duration = Duration::from_millis(300);

    let budget = SharedBudget::default();
    let compiler = std::thread::Builder::new().stack_size(guards::STACK_BYTES).spawn({
        let budget = budget.clone();
        move || serve(Channel::new(io::stdin(), io::stdout()), &budget)
    })?;
    std::thread::spawn(move || {
        loop {
            let current = budget.wait_for_compilation();
            if memory_stats::memory_stats().is_some_and(|used| used.physical_mem > Limit::CompileMemory.max() << 20) {
                std::process::exit(OUT_OF_MEMORY);
            }
            if current.started.elapsed() > current.allowed + GRACE {
                std::process::exit(OUT_OF_TIME);
            }
            std::thread::sleep(POLLING);
        }
    });
    compiler.join().unwrap_or_else(|_| Err(io::Error::other("the compiler panicked")))
}

/// Asks the other end of the channel for each import, as that end has the files.
struct Loader {
    channel: RefCell<Channel>,
    budget: SharedBudget,
    entry: RefCell<String>,
    loaded: RefCell<FxHashMap<String, Stylesheet>>,
}

impl Loader {
    fn allow_time_for(&self, stylesheet: &Stylesheet) {
        const BYTES_PER_EXTRA_SECOND: f64 = 200_000.0;
        if let Some(budget) = self.budget.lock().as_mut() {
            budget.allowed += Duration::from_secs_f64(stylesheet.text.len() as f64 / BYTES_PER_EXTRA_SECOND);
        }
    }
}

impl Importer for Loader {
    fn canonicalize(
        &self,
        url: &str,
        context: &CanonicalizeContext<'_>,
    ) -> Result<Option<CanonicalUrl>, ImporterError> {
        let from = context.containing_url.map_or_else(|| self.entry.borrow().clone(), |from| from.as_str().to_owned());
        let mut channel = self.channel.borrow_mut();
        let answer = channel.send(&Message::Load { url: url.to_owned(), from }).and_then(|()| channel.receive());
        // If the other end is gone, so is whoever wanted the result.
        let Ok(Some::<Stylesheet>(stylesheet)) = answer else { return Ok(None) };
        let name = CanonicalUrl::new(stylesheet.path.clone());
        if !self.loaded.borrow().contains_key(&stylesheet.path) {
            self.allow_time_for(&stylesheet);
            self.loaded.borrow_mut().insert(stylesheet.path.clone(), stylesheet);
        }
        Ok(Some(name))
    }

    fn load(&self, name: &CanonicalUrl) -> Result<Option<ImporterResult>, ImporterError> {
        Ok(self.loaded.borrow().get(name.as_str()).map(|stylesheet| ImporterResult {
            contents: stylesheet.text.clone(),
            syntax: stylesheet.dialect.into(),
            source_map_url: None,
        }))
    }
}

/// Returns when the other end has gone.
fn serve(channel: Channel, budget: &SharedBudget) -> io::Result<()> {
    let loader = Loader {
        channel: channel.into(),
        budget: budget.clone(),
        entry: RefCell::default(),
        loaded: RefCell::default(),
    };
    loop {
        let entry: Stylesheet = loader.channel.borrow_mut().receive()?;
        budget.start();
        loader.allow_time_for(&entry);
        loader.entry.replace(entry.path.clone());
        let message = compile(&entry, &loader);
        *budget.lock() = None;
        loader.loaded.take();
        loader.channel.borrow_mut().send(&message)?;
    }
}

fn compile(entry: &Stylesheet, loader: &Loader) -> Message {
    let started = ThreadTime::now();
    let budget = loader.budget.clone();
    let is_late = move || budget.lock().is_some_and(|budget| started.elapsed() > budget.allowed);
    let guards = Rc::new(Guards::new(Box::new(is_late)));
    let options = Options::new()
        .with_syntax(entry.dialect.into())
        .with_importer(loader)
        .with_url(&entry.path)
        .with_cwd("/")
        .with_charset(false)
        .with_warn_handler(Rc::new(|_| {}));
    match sasso::compile_with_source_map(&entry.text, &guards.clone().install(options)) {
        Ok(result) => Message::Compiled {
            css: result.css,
            sources: result.source_map.sources,
            mappings: result.source_map.mappings,
        },
        Err(error) => Message::Failed(Failure {
            rendered: error.to_string(),
            endless_loop: guards.endless_loop(&error.message),
            message: error.message,
            line: error.line,
            column: error.col,
        }),
    }
}
