//! Sass, compiled by `sasso`. What that cannot compile goes to the project's own `sass`, if it has one.

mod guards;
mod worker;

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use serde_json::json;

use super::mapped::{Mapped, word_at};
use super::{Job, Trouble};
use crate::source::{Language, Place, Source, Unit};
pub(crate) use worker::{COMMAND, serve_process, use_program};
use worker::{Dialect, Failure, Message, Stylesheet, Worker};

/// The compilers that are idle. There are at most as many as threads that compile at once.
#[derive(Default)]
pub(crate) struct SassWorkers(Mutex<Vec<Worker>>);

impl SassWorkers {
    fn idle(&self) -> std::sync::MutexGuard<'_, Vec<Worker>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) fn compile(job: Job<'_>) -> Result<Source, Trouble> {
    let trouble = match with_sasso(job) {
        Err(trouble @ Trouble::Mistake(..)) => trouble,
        outcome => return outcome,
    };
    let Some(tools) = job.tools else { return Err(trouble) };
    let has_sass =
        |folder: &Path| ["sass", "sass-embedded"].iter().any(|name| job.system.is_folder(&folder.join(name)));
    if !tools.package_folders(&job.source.path).any(|folder| has_sass(&folder)) {
        return Err(trouble);
    }
    let syntax = if job.source.language == Language::Sass { "indented" } else { "scss" };
    match tools.run(job, json!({ "tool": "sass", "syntax": syntax })) {
        Ok(answer) => answer.into_source(job),
        Err(_) => Err(trouble),
    }
}

fn with_sasso(job: Job<'_>) -> Result<Source, Trouble> {
    let mut compilation = Compilation { job, sources: FxHashMap::default(), loops: Vec::new(), not_found: None };
    let entry = compilation.prepare(job.source)?;
    let idle = job.sass.idle().pop();
    let mut worker = match idle {
        Some(worker) => worker,
        None => {
            Worker::start().map_err(|cause| Trouble::Breakdown(format!("the Sass compiler cannot start: {cause}")))?
        }
    };
    let mut sent = worker.channel.send(&entry);
    let outcome = loop {
        match sent.and_then(|()| worker.channel.receive()) {
            Ok(Message::Load { url, from }) => sent = worker.channel.send(&compilation.load(url, Path::new(&from))?),
            Ok(Message::Compiled { css, sources, mappings }) => break Ok(compilation.finish(css, &sources, &mappings)),
            Ok(Message::Failed(failure)) => break Err(compilation.explain(failure)),
            Err(_) => return Err(Trouble::OverLimit(None, worker.cause_of_end())),
        }
    };
    // One that has met a limit may hold much memory, which would count against the next file.
    if !matches!(outcome, Err(Trouble::OverLimit(..))) {
        job.sass.idle().push(worker);
    }
    outcome
}

/// Our side of one run of the compiler.
struct Compilation<'j> {
    job: Job<'j>,
    /// What the compiler was given, by path.
    sources: FxHashMap<String, Arc<Source>>,
    /// The `@while` loops in those sources.
    loops: Vec<Place>,
    /// The latest import, if it led nowhere.
    not_found: Option<String>,
}

impl Compilation<'_> {
    fn prepare(&mut self, source: &Arc<Source>) -> Result<Stylesheet, Trouble> {
        let path = source.path.to_string_lossy().into_owned();
        if !self.sources.contains_key(&path) {
            self.sources.insert(path.clone(), guards::guarded(source, &mut self.loops)?);
        }
        let dialect = match source.language {
            Language::Sass => Dialect::Indented,
            Language::Css => Dialect::Css,
            _ => Dialect::Scss,
        };
        Ok(Stylesheet { text: self.sources[&path].text().to_owned(), path, dialect })
    }

    fn load(&mut self, url: String, from: &Path) -> Result<Option<Stylesheet>, Trouble> {
        let Some(source) = (self.job.load)(&url, from) else {
            self.not_found = Some(url);
            return Ok(None);
        };
        self.not_found = None;
        self.prepare(&source).map(Some)
    }

    fn finish(&self, css: String, names: &[String], mappings: &str) -> Source {
        let named = names.iter().map(|name| self.find(name).cloned()).collect();
        Mapped::source(self.job.source, css, mappings, named, self.sources.values(), None)
    }

    fn explain(&mut self, failure: Failure) -> Trouble {
        if let Some(place) = failure.endless_loop.and_then(|number| self.loops.get(number)) {
            return Trouble::OverLimit(Some(place.clone()), guards::ENDLESS.to_owned());
        }
        let entry = self.job.source;
        let place = self.place_of(&failure).unwrap_or_else(|| Place::new(entry, entry.span(0..0)));
        if failure.message.contains(guards::ENDLESS) {
            return Trouble::OverLimit(Some(place), guards::ENDLESS.to_owned());
        }
        match self.not_found.take() {
            Some(url) if failure.message.starts_with("Can't find stylesheet") => Trouble::NotFound(place, url),
            _ => Trouble::Mistake(place, failure.message),
        }
    }

    /// The compiler names a file by its path, its URL, or the end of either.
    fn find(&self, name: &str) -> Option<&Arc<Source>> {
        let path = sasso::file_url_to_path(name).unwrap_or_else(|| name.to_owned());
        if let Some(source) = self.sources.get(&path) {
            return Some(source);
        }
        self.sources.values().filter(|source| source.path.ends_with(&path)).min_by_key(|source| &source.path)
    }

    /// Only the trace under an error names its file: `path line:column  member`.
    fn place_of(&self, failure: &Failure) -> Option<Place> {
        let position = format!(" {}:{}", failure.line, failure.column);
        let source = match failure.rendered.lines().find_map(|line| self.find(line.trim().split_once(&position)?.0)) {
            Some(source) => source,
            None if self.sources.len() == 1 => self.sources.values().next()?,
            None => return None,
        };
        let start = source.offset(failure.line.saturating_sub(1), failure.column.saturating_sub(1), Unit::Character);
        Some(word_at(source, start))
    }
}
