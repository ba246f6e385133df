//! The one Node process that runs a project's own tools. Its script is in `runner/`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::cache::{Slot, ToolInputs};
use super::mapped::{Mapped, word_at};
use super::node::Node;
use super::{Job, Trouble};
use crate::source::{Limit, Source, Unit, Utilities, is_in_node_modules, read_text};

pub(super) const SCRIPTS: [(&str, &str); 8] = [
    ("main.cjs", include_str!("runner/main.cjs")),
    ("worker.cjs", include_str!("runner/worker.cjs")),
    ("inputs.cjs", include_str!("runner/inputs.cjs")),
    ("job.cjs", include_str!("runner/job.cjs")),
    ("preprocessors.cjs", include_str!("runner/preprocessors.cjs")),
    ("tailwind.cjs", include_str!("runner/tailwind.cjs")),
    ("tailwind3.cjs", include_str!("runner/tailwind3.cjs")),
    ("tailwind4.cjs", include_str!("runner/tailwind4.cjs")),
];

/// A line from the script: a question for us, or else a tool's result.
#[derive(Default, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Answer {
    css: Option<String>,
    map: Option<SourceMap>,
    pub inputs: ToolInputs,
    pub palette: Option<BTreeMap<String, Value>>,
    dark_variant: bool,
    skipped: Vec<String>,
    error: Option<Mistake>,
    /// The name of a package that is not installed.
    missing: Option<String>,
    over_limit: Option<ExceededLimit>,
    /// In a question, the import to load. In a result, the latest one that led nowhere.
    load: Option<Import>,
    /// The file whose staged text it asks for.
    staged: Option<PathBuf>,
    /// The files that it asked us for.
    #[serde(skip)]
    pub read: Vec<Arc<Source>>,
}

/// The limit at which the script stopped a compiler.
#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
enum ExceededLimit {
    Time,
    Memory,
    Stack,
}

#[derive(Deserialize, Serialize)]
struct SourceMap {
    sources: Vec<Option<PathBuf>>,
    mappings: String,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct Mistake {
    message: String,
    #[serde(default)]
    needs_javascript: bool,
    file: PathBuf,
    line: usize,
    column: usize,
}

/// An import that a tool has met, and the file that has it.
#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Import {
    pub url: String,
    pub from: PathBuf,
}

impl Answer {
    pub(super) fn into_source(mut self, job: Job<'_>) -> Result<Source, Trouble> {
        self.read.insert(0, job.source.clone());
        let find = |path: &Path| {
            let known = self.read.iter().find(|source| source.path == path).cloned();
            known.or_else(|| (job.open)(path))
        };
        if let Some(Mistake { message, needs_javascript, file, line, column }) = self.error {
            let source = find(&file).unwrap_or_else(|| job.source.clone());
            let start = source.offset(line.saturating_sub(1), column.saturating_sub(1), Unit::Utf16);
            return Err(match self.load {
                Some(unfound) if message.contains(&unfound.url) => {
                    Trouble::NotFound(word_at(&source, start), unfound.url)
                }
                _ if needs_javascript => Trouble::InlineJavaScript(word_at(&source, start)),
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

/// The Node process of a run. It starts when it is first needed, and again after a breakdown.
#[derive(Default)]
pub(crate) struct Runner(Mutex<RunnerState>);

#[derive(Default)]
struct RunnerState {
    node: Option<Node>,
    /// By the tool and its package. A tool that hangs would hang again for each further stylesheet.
    breakdowns: BTreeMap<(String, Option<PathBuf>), Trouble>,
}

impl Runner {
    fn state(&self) -> MutexGuard<'_, RunnerState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Lets the tools that broke down try again, as a file has changed.
    pub(crate) fn forget_breakdowns(&self) {
        self.state().breakdowns.clear();
    }
}

/// The permission to run a project's tools, with the bounds that go with it.
#[derive(Clone, Copy)]
pub(crate) struct Tools<'a> {
    pub runner: &'a Runner,
    /// The root of the Git repository, above which no package is looked for.
    pub repository: Option<&'a Path>,
    pub less_javascript: bool,
}

impl Tools<'_> {
    /// The `node_modules` folders that a file may take packages from, the nearest first. They need not exist.
    pub(super) fn package_folders(&self, file: &Path) -> impl Iterator<Item = PathBuf> {
        let top = self.repository.filter(|root| file.starts_with(root));
        let folders = file.ancestors().skip(1).take_while(move |above| top.is_none_or(|top| above.starts_with(top)));
        folders.map(|above| above.join("node_modules"))
    }

    /// `request` names the tool and its options.
    pub(super) fn run(self, job: Job<'_>, mut request: Value) -> Result<Answer, Trouble> {
        request["file"] = job.source.path.to_string_lossy().into();
        request["text"] = job.source.text().into();
        if let Some(root) = self.repository {
            request["repository"] = root.to_string_lossy().into();
        }
        let slot = Slot::new(job, self, &request);
        let answer = match slot.as_ref().and_then(Slot::read) {
            Some(answer) => answer,
            None => {
                let (answer, imports) = self.ask_node(job, &request)?;
                match slot {
                    Some(slot) if answer.css.is_some() => slot.write(imports, answer),
                    _ => answer,
                }
            }
        };
        for path in answer.inputs.files.iter().chain(&answer.inputs.probes) {
            if !is_in_node_modules(path) {
                (job.open)(path);
            }
        }
        let cause = match answer.over_limit {
            Some(ExceededLimit::Time) => format!("it is {}", Limit::PreprocessorTime),
            Some(ExceededLimit::Memory) => format!("it is {}", Limit::CompileMemory),
            Some(ExceededLimit::Stack) => "it does not seem to end".to_owned(),
            None => {
                return match answer.missing {
                    Some(package) => Err(Trouble::MissingPackage(package)),
                    None => Ok(answer),
                };
            }
        };
        Err(Trouble::OverLimit(None, cause))
    }

    fn ask_node(self, job: Job<'_>, request: &Value) -> Result<(Answer, Vec<Import>), Trouble> {
        let package = job.source.path.ancestors().find(|above| job.system.is_file(&above.join("package.json")));
        let key = (request["tool"].to_string(), package.map(Path::to_owned));
        let mut state = self.runner.state();
        if let Some(trouble) = state.breakdowns.get(&key) {
            return Err(trouble.clone());
        }
        let outcome = state.node.take().map_or_else(|| start(job), Ok).and_then(|mut node| {
            let outcome = converse(&mut node, job, request.clone())?;
            // A process that has passed a limit may hold much memory, which would count against the next file.
            if outcome.0.over_limit.is_none() {
                state.node = Some(node);
            }
            Ok(outcome)
        });
        if let Err(trouble) = &outcome {
            state.breakdowns.insert(key, trouble.clone());
        }
        outcome
    }
}

fn start(job: Job<'_>) -> Result<Node, Trouble> {
    let mut node = Node::start(job.system)?;
    node.send(&SCRIPTS.into_iter().collect())?;
    Ok(node)
}

/// Sends a request and answers the script's questions. Returns its result, and the imports that it asked for.
fn converse(node: &mut Node, job: Job<'_>, mut request: Value) -> Result<(Answer, Vec<Import>), Trouble> {
    let deadline = Instant::now() + Duration::from_secs(Limit::ToolTime.max() as u64);
    request["unlikeDisk"] = job.system.paths_unlike_disk().iter().map(|path| path.to_string_lossy()).collect();
    node.send(&request)?;
    let mut imports = Vec::new();
    let mut read = Vec::new();
    let mut not_found = None;
    loop {
        let answer: Answer = serde_json::from_str(&node.receive(deadline)?)
            .map_err(|cause| Trouble::Breakdown(format!("the tool's answer cannot be read: {cause}")))?;
        if let Some(path) = &answer.staged {
            // A file that cannot be read as text is one that the tool cannot have.
            node.send(&read_text(job.system, path).ok().into())?;
            continue;
        }
        let Some(import) = answer.load else { return Ok((Answer { read, load: not_found, ..answer }, imports)) };
        match (job.load)(&import.url, &import.from) {
            Some(source) => {
                node.send(&json!({ "path": source.path.to_string_lossy(), "text": source.text() }))?;
                read.push(source);
            }
            None => {
                node.send(&Value::Null)?;
                not_found = Some(import.clone());
            }
        }
        imports.push(import);
    }
}
