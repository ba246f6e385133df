//! The compiler's side: runs `sasso` on each stylesheet that comes through a channel.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::thread::JoinHandle;
use std::time::Duration;

use rustc_hash::FxHashMap;
use sasso::{CanonicalUrl, CanonicalizeContext, Importer, ImporterError, ImporterResult, Options, Syntax};

use super::budget::SharedBudget;
use super::guards::{Guards, STACK_BYTES};
use super::protocol::{Channel, Dialect, Failure, FailureKind, Message, OUT_OF_MEMORY, OUT_OF_TIME, Stylesheet};
use crate::source::Limit;

/// Compiles what comes on standard input until that ends, and ends the process if a compilation passes a limit.
pub(crate) fn serve_sass() -> io::Result<()> {
    let budget = SharedBudget::default();
    let compiler = spawn_compiler(Channel::new(io::stdin(), io::stdout()), budget.clone())?;
    std::thread::spawn(move || exit_at_limit(&budget));
    compiler.join().unwrap_or_else(|_| Err(io::Error::other("the compiler panicked")))
}

/// Starts a thread that compiles until the other end of the channel has gone.
pub(super) fn spawn_compiler(channel: Channel, budget: SharedBudget) -> io::Result<JoinHandle<io::Result<()>>> {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || serve(&RefCell::new(channel), &budget))
}

fn exit_at_limit(budget: &SharedBudget) {
    const POLLING: Duration = Duration::from_millis(10);
    /// Inside a loop the guards stop the compiler first, and can name the place.
    const GRACE: Duration = Duration::from_millis(300);

    let max_bytes = Limit::CompileMemory.max() << 20;
    loop {
        let current = budget.wait_for_compilation();
        if memory_stats::memory_stats().is_some_and(|used| used.physical_mem > max_bytes) {
            std::process::exit(OUT_OF_MEMORY);
        }
        if current.started.elapsed() > current.allowed + GRACE {
            std::process::exit(OUT_OF_TIME);
        }
        std::thread::sleep(POLLING);
    }
}

fn serve(channel: &RefCell<Channel>, budget: &SharedBudget) -> io::Result<()> {
    loop {
        let entry: Stylesheet = channel.borrow_mut().receive()?;
        budget.start();
        budget.allow_time_for(&entry.text);
        let message = compile(&entry, channel, budget);
        budget.stop();
        channel.borrow_mut().send(&message)?;
    }
}

fn compile(entry: &Stylesheet, channel: &RefCell<Channel>, budget: &SharedBudget) -> Message {
    let importer = ChannelImporter { channel, budget, entry_path: &entry.path, loaded: RefCell::default() };
    let guards = Rc::new(Guards::new(budget.clone()));
    let options = Options::new()
        .with_syntax(syntax_of(entry.dialect))
        .with_importer(&importer)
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
            kind: kind_of(&error, &guards),
            rendered: error.to_string(),
            message: error.message,
            line: error.line,
            column: error.col,
        }),
    }
}

/// The errors of `sasso` have no codes, so this is the one place that tells them apart by their words.
fn kind_of(error: &sasso::Error, guards: &Guards) -> FailureKind {
    if guards.have_stopped_compiler() {
        FailureKind::StoppedByGuard
    } else if error.message.contains("@while")
        && let Some(number) = guards.endless_loop()
    {
        FailureKind::EndlessLoop(number)
    } else if error.message.starts_with("Can't find stylesheet") {
        FailureKind::ImportNotFound
    } else {
        FailureKind::Other
    }
}

fn syntax_of(dialect: Dialect) -> Syntax {
    match dialect {
        Dialect::Scss => Syntax::Scss,
        Dialect::Indented => Syntax::Sass,
        Dialect::Css => Syntax::Css,
    }
}

/// Asks the other end of the channel for each import, as that end has the files.
struct ChannelImporter<'a> {
    channel: &'a RefCell<Channel>,
    budget: &'a SharedBudget,
    entry_path: &'a str,
    /// By path. `sasso` first asks for the path of an import, and then for its text.
    loaded: RefCell<FxHashMap<String, Stylesheet>>,
}

impl Importer for ChannelImporter<'_> {
    fn canonicalize(
        &self,
        url: &str,
        context: &CanonicalizeContext<'_>,
    ) -> Result<Option<CanonicalUrl>, ImporterError> {
        let from = context.containing_url.map_or(self.entry_path, |from| from.as_str());
        let question = Message::Load { url: url.to_owned(), from: from.to_owned() };
        let answer: io::Result<Option<Stylesheet>> = self.channel.borrow_mut().exchange(&question);
        // If the other end is gone, so is whoever wanted the result.
        let Ok(Some(stylesheet)) = answer else { return Ok(None) };
        let name = CanonicalUrl::new(stylesheet.path.clone());
        let mut loaded = self.loaded.borrow_mut();
        if !loaded.contains_key(&stylesheet.path) {
            self.budget.allow_time_for(&stylesheet.text);
            loaded.insert(stylesheet.path.clone(), stylesheet);
        }
        Ok(Some(name))
    }

    fn load(&self, name: &CanonicalUrl) -> Result<Option<ImporterResult>, ImporterError> {
        Ok(self.loaded.borrow().get(name.as_str()).map(|stylesheet| ImporterResult {
            contents: stylesheet.text.clone(),
            syntax: syntax_of(stylesheet.dialect),
            source_map_url: None,
        }))
    }
}
