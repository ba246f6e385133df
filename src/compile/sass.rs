//! Sass, in process. What `sasso` cannot compile goes to the project's own `sass`, if it has one.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use sasso::{
    CanonicalUrl, CanonicalizeContext, CompileResult, Importer, ImporterError, ImporterResult, Options, Syntax,
};
use serde_json::json;

use super::fence::{self, Fence};
use super::mapped::Mapped;
use super::{Job, Trouble};
use crate::limits::Limit;
use crate::source::{Language, Place, Source, Unit};

/// A panic on a thread of this name is reported as a finding.
pub(crate) const THREAD: &str = "huelint-sass";

enum Message {
    Load { url: String, from: PathBuf },
    Done(Result<CompileResult, sasso::Error>),
}

/// Asks the thread that started the compiler, which has the files.
struct Asker {
    messages: Sender<Message>,
    answers: Receiver<Option<Arc<Source>>>,
    entry: PathBuf,
    found: RefCell<FxHashMap<String, Arc<Source>>>,
}

fn name_of(source: &Source) -> String {
    source.path.to_string_lossy().into_owned()
}

fn syntax_of(source: &Source) -> Syntax {
    match source.language {
        Language::Sass => Syntax::Sass,
        Language::Css => Syntax::Css,
        _ => Syntax::Scss,
    }
}

impl Importer for Asker {
    fn canonicalize(
        &self,
        url: &str,
        context: &CanonicalizeContext<'_>,
    ) -> Result<Option<CanonicalUrl>, ImporterError> {
        let from = context.containing_url.map_or_else(|| self.entry.clone(), |from| from.as_str().into());
        let asked = self.messages.send(Message::Load { url: url.to_owned(), from }).ok();
        let Some(source) = asked.and_then(|()| self.answers.recv().ok()?) else { return Ok(None) };
        let name = name_of(&source);
        self.found.borrow_mut().insert(name.clone(), source);
        Ok(Some(CanonicalUrl::new(name)))
    }

    fn load(&self, name: &CanonicalUrl) -> Result<Option<ImporterResult>, ImporterError> {
        let result = |source: &Arc<Source>| ImporterResult {
            contents: source.text().to_owned(),
            syntax: syntax_of(source),
            source_map_url: None,
        };
        Ok(self.found.borrow().get(name.as_str()).map(result))
    }
}

pub(super) fn compile(job: Job<'_>) -> Result<Source, Trouble> {
    let trouble = match in_process(job) {
        Err(trouble @ (Trouble::Mistake(..) | Trouble::Breakdown(_))) => trouble,
        outcome => return outcome,
    };
    let is_installed =
        |package: &&str| job.source.path.ancestors().any(|above| above.join("node_modules").join(package).is_dir());
    let is_endless = matches!(&trouble, Trouble::Mistake(_, message) if message.contains(fence::ENDLESS));
    let runner = job.runner.filter(|_| !is_endless && ["sass", "sass-embedded"].iter().any(is_installed));
    let syntax = if job.source.language == Language::Sass { "indented" } else { "scss" };
    match runner.map(|runner| runner.run(job, json!({ "tool": "sass", "syntax": syntax }))) {
        Some(Ok(answer)) => answer.into_source(job),
        Some(Err(_)) | None => Err(trouble),
    }
}

fn in_process(job: Job<'_>) -> Result<Source, Trouble> {
    let deadline = Instant::now() + Duration::from_secs(Limit::CompileTime.max() as u64);
    let ((messages, inbox), (replies, answers)) = (channel(), channel());
    let entry = fence::fenced(job.source)?;
    let mut sources = FxHashMap::from_iter([(name_of(&entry), entry.clone())]);
    let asker = Asker { messages, answers, entry: entry.path.clone(), found: RefCell::default() };
    let thread = std::thread::Builder::new().name(THREAD.to_owned()).stack_size(fence::STACK_BYTES);
    thread
        .spawn(move || run(&entry, &asker, deadline))
        .map_err(|cause| Trouble::Breakdown(format!("cannot start: {cause}")))?;
    let mut unfound = None;
    loop {
        match inbox.recv_timeout(deadline.saturating_duration_since(Instant::now()) + Duration::from_secs(1)) {
            Ok(Message::Load { url, from }) => {
                let mut source = (job.load)(&url, &from);
                unfound = source.is_none().then_some(url);
                if let Some(found) = &source {
                    let fenced = sources.get(&name_of(found)).cloned().map_or_else(|| fence::fenced(found), Ok)?;
                    source = Some(sources.entry(name_of(found)).or_insert(fenced).clone());
                }
                let _ = replies.send(source);
            }
            Ok(Message::Done(Ok(CompileResult { css, source_map }))) => {
                let named = source_map.sources.iter().map(|name| find(&sources, name).cloned()).collect();
                return Ok(Mapped::source(job.source, css, &source_map.mappings, named, sources.values(), None));
            }
            Ok(Message::Done(Err(error))) => {
                let place = place_of(&error, &sources).unwrap_or_else(|| Place::new(job.source, job.source.span(0..0)));
                return Err(match unfound.filter(|_| error.message.starts_with("Can't find stylesheet")) {
                    Some(url) => Trouble::NotFound(place, url),
                    None => Trouble::Mistake(place, error.message),
                });
            }
            Err(RecvTimeoutError::Timeout) => return Err(Trouble::Breakdown(Limit::CompileTime.to_string())),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Trouble::Breakdown("the Sass compiler crashed".to_owned()));
            }
        }
    }
}

fn run(entry: &Source, asker: &Asker, deadline: Instant) {
    let (name, fence) = (name_of(entry), Fence::new(deadline));
    let options = Options::new()
        .with_syntax(syntax_of(entry))
        .with_importer(asker)
        .with_url(&name)
        .with_cwd("/")
        .with_charset(false)
        .with_warn_handler(Rc::new(|_| {}))
        .with_function(fence::CALL, Rc::new(move |_| fence.check()));
    let _ = asker.messages.send(Message::Done(sasso::compile_with_source_map(entry.text(), &options)));
}

/// The compiler names a file by its path, its URL, or the end of either.
fn find<'s>(sources: &'s FxHashMap<String, Arc<Source>>, name: &str) -> Option<&'s Arc<Source>> {
    let path = sasso::file_url_to_path(name).unwrap_or_else(|| name.to_owned());
    let by_end =
        || sources.values().filter(|source| source.path.ends_with(Path::new(&path))).min_by_key(|source| &source.path);
    sources.get(&path).or_else(by_end)
}

/// Only the trace under an error names its file: `path line:column  member`.
fn place_of(error: &sasso::Error, sources: &FxHashMap<String, Arc<Source>>) -> Option<Place> {
    let (rendered, position) = (error.to_string(), format!(" {}:{}", error.line, error.col));
    let named = rendered.lines().find_map(|line| find(sources, line.trim().split_once(&position)?.0));
    let source = named.or_else(|| sources.values().next().filter(|_| sources.len() == 1))?;
    let start = source.offset(error.line.saturating_sub(1), error.col.saturating_sub(1), Unit::Character);
    Some(super::mapped::word_at(source, start))
}
