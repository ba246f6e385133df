//! The one Node process that runs a project's own tools. Its script is in `runner/`.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::cache::{self, Loaded};
use super::mapped::{Mapped, word_at};
use super::{Job, Trouble};
use crate::limits::Limit;
use crate::source::{Source, Unit, Utilities};

const BOOTSTRAP: &str = include_str!("runner/bootstrap.txt");
pub(super) const SCRIPTS: [(&str, &str); 7] = [
    ("main.cjs", include_str!("runner/main.cjs")),
    ("worker.cjs", include_str!("runner/worker.cjs")),
    ("job.cjs", include_str!("runner/job.cjs")),
    ("preprocessors.cjs", include_str!("runner/preprocessors.cjs")),
    ("tailwind.cjs", include_str!("runner/tailwind.cjs")),
    ("tailwind3.cjs", include_str!("runner/tailwind3.cjs")),
    ("tailwind4.cjs", include_str!("runner/tailwind4.cjs")),
];
/// Starts each line that is meant for us. Project code may print anything else.
const MARKER: &str = "\u{1e}huelint ";

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Answer {
    css: Option<String>,
    map: Option<SourceMap>,
    /// The files that the tool read by itself, and those that it looked for in vain.
    pub dependencies: Vec<PathBuf>,
    pub absent: Vec<PathBuf>,
    pub palette: Option<BTreeMap<String, Value>>,
    #[serde(rename = "darkVariant")]
    dark_variant: bool,
    skipped: Vec<String>,
    error: Option<Mistake>,
    missing: Option<String>,
    load: Option<Import>,
    /// The files that it asked us for.
    #[serde(skip)]
    pub read: Vec<Arc<Source>>,
}

#[derive(Deserialize, Serialize)]
struct SourceMap {
    sources: Vec<Option<PathBuf>>,
    mappings: String,
}

#[derive(Deserialize, Serialize)]
struct Mistake {
    message: String,
    file: PathBuf,
    line: usize,
    column: usize,
}

#[derive(Deserialize, Serialize)]
struct Import {
    url: String,
    from: PathBuf,
}

impl Answer {
    pub(super) fn into_source(mut self, job: Job<'_>) -> Result<Source, Trouble> {
        self.read.insert(0, job.source.clone());
        let find = |path: &Path| {
            let known = self.read.iter().find(|source| source.path == path).cloned();
            known.or_else(|| (job.load)(&path.to_string_lossy(), &job.source.path))
        };
        if let Some(Mistake { message, file, line, column }) = self.error {
            let source = find(&file).unwrap_or_else(|| job.source.clone());
            let start = source.offset(line.saturating_sub(1), column.saturating_sub(1), Unit::Utf16);
            return Err(match self.load {
                Some(unfound) if message.contains(&unfound.url) => {
                    Trouble::NotFound(word_at(&source, start), unfound.url)
                }
                _ => Trouble::Mistake(word_at(&source, start), message),
            });
        }
        let css = self.css.ok_or_else(|| Trouble::Breakdown("the tool gave no CSS".to_owned()))?;
        let named = self.map.iter().flat_map(|map| &map.sources).map(|path| find(path.as_ref()?)).collect();
        let shade = |(name, value): (String, Value)| Some((name.into(), value.as_str()?.parse().ok()?));
        let utilities = self.palette.map(|palette| Utilities {
            palette: palette.into_iter().filter_map(shade).collect(),
            has_dark_variant: self.dark_variant,
            skipped: self.skipped,
        });
        Ok(Mapped::source(
            job.source,
            css,
            self.map.as_ref().map_or("", |map| &map.mappings),
            named,
            self.read.iter(),
            utilities,
        ))
    }
}

struct Process {
    child: Child,
    lines: Receiver<String>,
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Process {
    fn start() -> Result<Self, Trouble> {
        let mut command = Command::new("node");
        command.args(["-e", BOOTSTRAP.trim()]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().map_err(|_| Trouble::MissingTool("Node.js".to_owned()))?;
        let ((sender, lines), output) = (channel(), child.stdout.take());
        std::thread::spawn(move || {
            let all = output.into_iter().flat_map(|output| BufReader::new(output).split(b'\n')).map_while(Result::ok);
            let mut ours = all.filter_map(|line| Some(String::from_utf8(line).ok()?.strip_prefix(MARKER)?.to_owned()));
            ours.try_for_each(|line| sender.send(line))
        });
        let mut process = Self { child, lines };
        process.send(&SCRIPTS.into_iter().collect())?;
        Ok(process)
    }

    fn send(&mut self, message: &Value) -> Result<(), Trouble> {
        let sent = self.child.stdin.as_mut().and_then(|input| input.write_all(format!("{message}\n").as_bytes()).ok());
        sent.ok_or_else(stopped)
    }

    fn ask(&mut self, job: Job<'_>, request: &Value) -> Result<(Answer, Vec<Loaded>), Trouble> {
        let deadline = Instant::now() + Duration::from_secs(Limit::CompileTime.max() as u64);
        let (mut loads, mut read, mut unfound) = (Vec::new(), Vec::new(), None);
        self.send(request)?;
        loop {
            let line = self.lines.recv_timeout(deadline.saturating_duration_since(Instant::now())).map_err(
                |cause| match cause {
                    RecvTimeoutError::Timeout => Trouble::Breakdown(Limit::CompileTime.to_string()),
                    RecvTimeoutError::Disconnected => stopped(),
                },
            )?;
            let answer: Answer =
                serde_json::from_str(&line).map_err(|cause| Trouble::Breakdown(format!("bad answer: {cause}")))?;
            let Some(import) = answer.load else { return Ok((Answer { read, load: unfound, ..answer }, loads)) };
            let source = (job.load)(&import.url, &import.from);
            self.send(
                &source
                    .as_ref()
                    .map(|found| json!({ "path": found.path.to_string_lossy(), "text": found.text() }))
                    .into(),
            )?;
            loads.push(Loaded::new(&import.url, &import.from, source.as_deref()));
            unfound = source.is_none().then_some(import).or(unfound);
            read.extend(source);
        }
    }
}

fn stopped() -> Trouble {
    Trouble::Breakdown("Node.js stopped before the tool was done".to_owned())
}

/// The process starts when it is first needed, and again after a breakdown.
#[derive(Default)]
pub(crate) struct Runner(Mutex<Option<Process>>);

impl Runner {
    /// `request` names the tool and its options.
    pub(super) fn run(&self, job: Job<'_>, mut request: Value) -> Result<Answer, Trouble> {
        (request["file"], request["text"]) = (job.source.path.to_string_lossy().into(), job.source.text().into());
        if let Some(answer) = cache::recall(job, &request) {
            return Ok(answer);
        }
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut process = slot.take().map_or_else(Process::start, Ok)?;
        let (answer, loads) = process.ask(job, &request)?;
        *slot = Some(process);
        match answer.missing {
            Some(package) => Err(Trouble::MissingTool(format!("the npm package `{package}`"))),
            None if answer.css.is_some() => Ok(cache::keep(job, &request, loads, answer)),
            None => Ok(answer),
        }
    }
}
