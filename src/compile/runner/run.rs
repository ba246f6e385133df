//! One request to a tool: from the cache if that has the answer, and otherwise from Node.js.

use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::cache::CacheSlot;
use super::node::Node;
use super::protocol::{Answer, ExceededLimit, Import, ImportKind, Question, UnsupportedVersion};
use super::resolve::locate_script;
use super::response::Response;
use super::tools::{ToolInPackage, Tools};
use crate::compile::error::CompileError;
use crate::compile::job::Job;
use crate::source::{Limit, is_in_node_modules, read_text};

/// Runs a tool on the job's source. `options` is an object with the fields of `Request` in `job.cjs` that the tool takes.
///
/// # Errors
/// If the tool cannot be run, or is stopped. An error that it finds in the source is part of the response.
pub(in crate::compile) fn run_tool(job: Job<'_>, tool: &'static str, options: Value) -> Result<Response, CompileError> {
    let tools = job.tools.ok_or(CompileError::ToolsOff)?;
    let mut request = options;
    request["tool"] = tool.into();
    request["file"] = job.source.path.to_string_lossy().into();
    request["text"] = job.source.text().into();
    if let Some(root) = tools.repository {
        request["repository"] = root.to_string_lossy().into();
    }

    let slot = CacheSlot::new(job, tools, tool, &request);
    let response = match slot.as_ref().and_then(CacheSlot::read) {
        Some(cached) => cached,
        None => {
            let mut conversation = Conversation { job, tools, response: Response::default(), imports: Vec::new() };
            conversation.run(tool, &request)?;
            if let Some(slot) = &slot {
                slot.write(&conversation.imports, &conversation.response.answer);
            }
            conversation.response
        }
    };

    // Opening a file has an editor or a watcher compile again when it changes or appears.
    let inputs = &response.answer.inputs;
    for path in inputs.files.iter().chain(&inputs.probes) {
        if !is_in_node_modules(path) {
            (job.open)(path);
        }
    }
    match why_tool_did_not_finish(&response.answer) {
        Some(error) => Err(error),
        None => Ok(response),
    }
}

fn why_tool_did_not_finish(answer: &Answer) -> Option<CompileError> {
    if let Some(limit) = answer.over_limit {
        return Some(match limit {
            ExceededLimit::Time => CompileError::over_limit(None, Limit::PreprocessorTime),
            ExceededLimit::Memory => CompileError::over_limit(None, Limit::CompileMemory),
            ExceededLimit::Stack => CompileError::endless(None),
        });
    }
    if let Some(UnsupportedVersion { package, installed, supported }) = &answer.unsupported {
        let cause = format!("huelint supports version {supported} of `{package}`, and the project has {installed}");
        return Some(CompileError::Breakdown(cause));
    }
    answer.missing.clone().map(CompileError::MissingPackage)
}

/// The lines that go back and forth for one request.
struct Conversation<'j> {
    job: Job<'j>,
    tools: Tools<'j>,
    response: Response,
    /// The stylesheets that the tool has asked for, whether or not they were found.
    imports: Vec<Import>,
}

impl Conversation<'_> {
    /// Fills in the response, unless the tool has broken down before, or does so now.
    fn run(&mut self, tool: &'static str, request: &Value) -> Result<(), CompileError> {
        let job = self.job;
        let package = job.source.path.ancestors().find(|above| job.system.is_file(&above.join("package.json")));
        let key = ToolInPackage { tool, package: package.map(Path::to_owned) };
        let mut state = self.tools.runner.lock();
        if let Some(error) = state.breakdowns.get(&key) {
            return Err(error.clone());
        }
        match self.talk(state.node.take(), request.clone()) {
            // A process that has passed a limit may hold much memory, which would count against the next file.
            Ok(_) if self.response.answer.over_limit.is_some() => {}
            Ok(node) => state.node = Some(node),
            Err(error) => {
                state.breakdowns.insert(key, error.clone());
                return Err(error);
            }
        }
        Ok(())
    }

    /// Sends the request, and replies to questions until the answer comes. Returns the process for further use.
    fn talk(&mut self, running: Option<Node>, mut request: Value) -> Result<Node, CompileError> {
        let system = self.job.system;
        let mut node = match running {
            Some(node) => node,
            None => Node::start(system)?,
        };
        let deadline = Instant::now() + Duration::from_secs(Limit::ToolTime.max() as u64);
        request["unlikeDisk"] = system.paths_unlike_disk().iter().map(|path| path.to_string_lossy()).collect();
        node.send(&request)?;
        loop {
            let line = node.receive(deadline)?;
            // A line that is not a question is the answer.
            if let Ok(question) = serde_json::from_str(&line) {
                node.send(&self.reply_to(question))?;
                continue;
            }
            self.response.answer = serde_json::from_str(&line)
                .map_err(|cause| CompileError::Breakdown(format!("the tool's answer cannot be read: {cause}")))?;
            return Ok(node);
        }
    }

    fn reply_to(&mut self, question: Question) -> Value {
        match question {
            // A file that cannot be read as text is one that the tool cannot have.
            Question::Staged(path) => read_text(self.job.system, &path).ok().into(),
            Question::Load(import) => match import.kind {
                ImportKind::Stylesheet => self.load_stylesheet(import),
                ImportKind::Script => json!(locate_script(&import, self.tools, self.job.system)),
            },
        }
    }

    fn load_stylesheet(&mut self, import: Import) -> Value {
        self.imports.push(import.clone());
        let Some(source) = (self.job.load)(&import.url, &import.from) else {
            self.response.not_found = Some(import.url);
            return Value::Null;
        };
        // A script may ask again from another place.
        if self.response.not_found.as_ref() == Some(&import.url) {
            self.response.not_found = None;
        }
        let reply = json!({ "path": source.path.to_string_lossy(), "text": source.text() });
        self.response.imported.push(source);
        reply
    }
}
