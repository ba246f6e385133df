//! Our side of one Sass compilation: gives the compiler its files, and makes a source or an error of its answer.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::installed;
use super::prepare::prepare;
use super::protocol::{Dialect, Failure, FailureKind, Message, Stylesheet};
use super::worker::Worker;
use crate::compile::error::CompileError;
use crate::compile::job::Job;
use crate::compile::origin::{CompilerOutput, word_at};
use crate::source::{Language, Place, Source, Unit, decode_mappings};

pub(in crate::compile) fn compile(job: Job<'_>) -> Result<Source, CompileError> {
    let mut compilation = Compilation { job, sources: FxHashMap::default(), loops: Vec::new(), not_found: None };
    let outcome = compile_with_sasso(&mut compilation);
    match outcome {
        // The mistake may be a gap in `sasso`. If the project's Sass cannot even be run, it is the one to report.
        Err(CompileError::Mistake(..)) if installed::is_present(job) => installed::compile(job).unwrap_or(outcome),
        // If the project's Sass refuses what ours compiles, it is not what builds this file.
        Ok(_) if installed::would_differ(job, compilation.sources.values()) => {
            installed::compile(job).filter(Result::is_ok).unwrap_or(outcome)
        }
        _ => outcome,
    }
}

fn compile_with_sasso(compilation: &mut Compilation<'_>) -> Result<Source, CompileError> {
    let job = compilation.job;
    let entry = compilation.stylesheet(job.source)?;
    let mut worker = job.sass.take()?;
    let outcome = compilation.run(&mut worker, &entry);
    // A worker that has met a limit has ended, is still waiting for an import, or may hold much memory.
    if !matches!(outcome, Err(CompileError::OverLimit(..))) {
        job.sass.give_back(worker);
    }
    outcome
}

/// What is known of one run of the compiler.
struct Compilation<'j> {
    job: Job<'j>,
    /// What the compiler was given, by path.
    sources: FxHashMap<String, Arc<Source>>,
    /// The `@while` loops in those sources, by the numbers that their guards have.
    loops: Vec<Place>,
    /// The URL of the latest import, if it led nowhere.
    not_found: Option<String>,
}

impl Compilation<'_> {
    fn run(&mut self, worker: &mut Worker, entry: &Stylesheet) -> Result<Source, CompileError> {
        let mut message = worker.exchange(entry)?;
        loop {
            match message {
                Message::Load { url, from } => message = worker.exchange(&self.load(url, Path::new(&from))?)?,
                Message::Compiled { css, sources, mappings } => return Ok(self.finish(css, &sources, mappings)),
                Message::Failed(failure) => return Err(self.explain(failure)),
            }
        }
    }

    /// A source as the compiler gets it.
    fn stylesheet(&mut self, source: &Arc<Source>) -> Result<Stylesheet, CompileError> {
        let path = source.path.to_string_lossy().into_owned();
        if !self.sources.contains_key(&path) {
            self.sources.insert(path.clone(), prepare(source, &mut self.loops)?);
        }
        let dialect = match source.language {
            Language::Sass => Dialect::Indented,
            Language::Css => Dialect::Css,
            _ => Dialect::Scss,
        };
        Ok(Stylesheet { text: self.sources[&path].text().to_owned(), path, dialect })
    }

    fn load(&mut self, url: String, from: &Path) -> Result<Option<Stylesheet>, CompileError> {
        let Some(source) = (self.job.load)(&url, from) else {
            self.not_found = Some(url);
            return Ok(None);
        };
        self.not_found = None;
        self.stylesheet(&source).map(Some)
    }

    fn finish(&self, css: String, source_names: &[String], mappings: String) -> Source {
        let output = CompilerOutput {
            css,
            // With a damaged map the CSS is still checked, and findings point into it.
            mappings: decode_mappings(mappings, source_names.len()).unwrap_or_default(),
            map_sources: source_names.iter().map(|name| self.find(name).cloned()).collect(),
            inputs: self.sources.values().cloned().collect(),
            utilities: None,
        };
        output.into_source(self.job.source)
    }

    fn explain(&mut self, failure: Failure) -> CompileError {
        let entry = self.job.source;
        let place = self.place_of(&failure).unwrap_or_else(|| Place::new(entry, entry.span(0..0)));
        match failure.kind {
            FailureKind::StoppedByGuard => CompileError::endless(Some(place)),
            FailureKind::EndlessLoop(number) => {
                CompileError::endless(Some(self.loops.get(number).cloned().unwrap_or(place)))
            }
            FailureKind::ImportNotFound if let Some(url) = self.not_found.take() => CompileError::NotFound(place, url),
            FailureKind::ImportNotFound | FailureKind::Other => CompileError::Mistake(place, failure.message),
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

    fn place_of(&self, failure: &Failure) -> Option<Place> {
        // Only the trace under an error names its file: `path line:column  member`.
        let position = format!(" {}:{}", failure.line, failure.column);
        let named_in_trace = failure.rendered.lines().find_map(|line| {
            let (name, _) = line.trim().split_once(&position)?;
            self.find(name)
        });
        let source = match named_in_trace {
            Some(source) => source,
            None if self.sources.len() == 1 => self.sources.values().next()?,
            None => return None,
        };
        let start = source.offset(failure.line.saturating_sub(1), failure.column.saturating_sub(1), Unit::Character);
        Some(word_at(source, start))
    }
}
