//! Keeps what a project's tool answered in `node_modules/.cache/huelint`, for as long as all its inputs stay the same.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Job;
use super::runner::Answer;
use crate::source::{Source, write_atomically};

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// An import that the tool asked for, with a digest of what it got.
#[derive(Deserialize, PartialEq, Serialize)]
pub(super) struct Loaded {
    url: String,
    from: PathBuf,
    found: Option<u64>,
}

impl Loaded {
    pub(super) fn new(url: &str, from: &Path, found: Option<&Source>) -> Self {
        Self {
            url: url.to_owned(),
            from: from.to_owned(),
            found: found.map(|source| digest((&source.path, source.text()))),
        }
    }
}

#[derive(Deserialize, Serialize)]
struct Entry {
    /// Of the request, and of the files that the tool read by itself.
    digest: u64,
    loads: Vec<Loaded>,
    answer: Answer,
}

fn inputs(request: &Value, answer: &Answer) -> u64 {
    let read: Vec<_> = answer.dependencies.iter().map(|path| std::fs::read(path).ok().map(digest)).collect();
    let has_appeared = answer.absent.iter().any(|path| path.is_file());
    digest((super::runner::SCRIPTS, request.to_string(), read, has_appeared))
}

/// One entry for each stylesheet and tool, so that the folder does not grow with every edit.
fn path_for(job: Job<'_>, request: &Value) -> Option<PathBuf> {
    let packages =
        job.source.path.ancestors().map(|above| above.join("node_modules")).find(|folder| folder.is_dir())?;
    Some(packages.join(format!(".cache/huelint/{:016x}.json", digest((&job.source.path, request["tool"].as_str())))))
}

pub(super) fn recall(job: Job<'_>, request: &Value) -> Option<Answer> {
    let Entry { digest, loads, mut answer } =
        serde_json::from_slice(&std::fs::read(path_for(job, request)?).ok()?).ok()?;
    if digest != inputs(request, &answer) {
        return None;
    }
    for then in loads {
        let source = (job.load)(&then.url, &then.from);
        if Loaded::new(&then.url, &then.from, source.as_deref()) != then {
            return None;
        }
        answer.read.extend(source);
    }
    Some(answer)
}

pub(super) fn keep(job: Job<'_>, request: &Value, loads: Vec<Loaded>, answer: Answer) -> Answer {
    let entry = Entry { digest: inputs(request, &answer), loads, answer };
    if let Some((path, bytes)) = path_for(job, request).zip(serde_json::to_vec(&entry).ok()) {
        // A cache that cannot be written only costs time.
        let _ = write_atomically(&path, &bytes);
    }
    entry.answer
}
