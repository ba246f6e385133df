//! `huelint serve`: one JSON request a line in, one answer a line out, for the npm package.
//!
//! The package and the binary are released together, so this protocol is private to them.

use std::io::BufRead;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Status, terminal};
use crate::build::BuildOptions;
use crate::findings::{Baseline, BaselineMode, Baselines};
use crate::fix::{Request, fixes};
use crate::project::{File, Inputs, Overrides, Workspace, unknown_type};
use crate::report::json::Reader;
use crate::report::{ColorReport, json};
use crate::settings::{CheckOptions, Choice};
use crate::source::{Edit, Error, Language, Os, Source, absolute};
use crate::{build, check};

/// Looking over the whole project may take this share of the time at most.
const REFRESH_SHARE: u32 = 10;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
struct Parameters {
    path: Option<PathBuf>,
    paths: Vec<PathBuf>,
    code: Option<String>,
    css: bool,
    config: Option<PathBuf>,
    level: Option<String>,
    to: Option<String>,
    gamut: Option<String>,
    mix_space: Option<String>,
    blend_space: Option<String>,
    project_tools: Option<bool>,
    non_text: Option<bool>,
    minify: bool,
    targets: Option<String>,
    bundle: bool,
    source_map: bool,
    together: bool,
    all: bool,
    fix: bool,
    unsafe_fixes: bool,
    expression: String,
    on: Option<String>,
}

struct Server {
    workspace: Workspace,
    /// The files that results have depended on, which are looked at before every request.
    shared_files: FxHashSet<PathBuf>,
    next_refresh: Instant,
}

pub(super) fn run() -> Result<Status, Error> {
    let mut server = Server {
        workspace: Workspace::new(Arc::new(Os), Overrides::default()),
        shared_files: FxHashSet::default(),
        next_refresh: Instant::now(),
    };
    for line in std::io::stdin().lock().split(b'\n') {
        let line = line.map_err(|cause| Error::new(format!("cannot read standard input: {cause}")))?;
        let request = serde_json::from_slice::<Value>(&line)
            .map_err(|cause| Error::new(format!("the request is not JSON: {cause}")));
        let id = request.as_ref().map_or(Value::Null, |request| request["id"].clone());
        let answer = match request.and_then(|request| server.answer(request)) {
            Ok(result) => format!("{{\"id\":{id},\"result\":{result}}}\n"),
            Err(error) => format!("{}\n", json!({ "id": id, "error": error.to_string() })),
        };
        terminal::print(answer.as_bytes())?;
    }
    Ok(Status::Clean)
}

fn chosen<T: Choice>(word: Option<&String>) -> Result<Option<T>, Error> {
    word.map(|word| T::choose(word)).transpose().map_err(Error::new)
}

fn edit_json(source: &Source, edit: &Edit) -> Value {
    let (start, end) = (source.script_offset(edit.range.start), source.script_offset(edit.range.end));
    json!({ "file": Reader::JavaScript.path(&source.path), "start": start, "end": end, "text": edit.text })
}

impl Server {
    /// The result, as JSON text.
    fn answer(&mut self, mut request: Value) -> Result<String, Error> {
        let given = request.get_mut("params").map(Value::take).filter(|given| !given.is_null());
        let mut given: Parameters = given
            .map_or(Ok(Parameters::default()), serde_json::from_value)
            .map_err(|cause| Error::new(format!("bad options: {cause}")))?;
        self.workspace.set_overrides(Overrides {
            config: given.config.clone(),
            level: chosen(given.level.as_ref())?,
            to: chosen(given.to.as_ref())?,
            gamut: chosen(given.gamut.as_ref())?,
            mix_space: chosen(given.mix_space.as_ref())?,
            blend_space: chosen(given.blend_space.as_ref())?,
            no_project_tools: given.project_tools == Some(false),
            non_text: given.non_text == Some(true),
            minify: given.minify,
            targets: given.targets.clone(),
            ..Overrides::default()
        });
        given.path = given.path.as_deref().map(absolute);
        self.refresh(&given);
        if let Some((path, code)) = given.path.as_ref().zip(given.code.take()) {
            crate::source::Limit::FileSize.check(code.len()).map_err(|limit| Error::at(path, limit))?;
            let language = Language::of(path)
                .filter(|&language| !given.css && language != Language::Unread)
                .unwrap_or(Language::Css);
            self.workspace.set_overlay(path, Some(File::new(Source::from_text(path.clone(), language, code))));
        }
        let result = match request["method"].as_str() {
            Some("build") => self.build(&given),
            Some("check") => self.check(&given),
            Some("color") => self.color(&given),
            Some("stats") => Ok(json!({ "filesRead": self.workspace.files.reads() }).to_string()),
            _ => Err(Error::new(format!("unknown method {}", request["method"]))),
        };
        given.path.inspect(|path| drop(self.workspace.set_overlay(path, None)));
        result
    }

    fn refresh(&mut self, given: &Parameters) {
        let start = Instant::now();
        if start < self.next_refresh && given.paths.is_empty() {
            self.workspace
                .refresh_known(|path| self.shared_files.contains(path) || given.path.as_deref() == Some(path));
        } else {
            self.workspace.refresh();
            self.next_refresh = Instant::now() + (start.elapsed() * REFRESH_SHARE).min(Duration::from_secs(1));
        }
    }

    fn dependencies(&mut self, mut paths: Vec<PathBuf>, given: &Parameters, inputs: &Inputs) -> Value {
        paths.retain(|path| Some(path) != given.path.as_ref());
        self.shared_files.extend(paths.iter().filter(|_| given.path.is_some()).cloned());
        for project in inputs.projects() {
            paths.extend(project.settings_file.clone());
            paths.extend(Some(Baseline::path_in(project)).filter(|path| project.system.exists(path)));
        }
        paths.iter().map(|path| Reader::JavaScript.path(path)).collect()
    }

    fn build(&mut self, given: &Parameters) -> Result<String, Error> {
        let path = given.path.as_ref().ok_or_else(|| Error::new("build needs a path"))?;
        let mut inputs = self.workspace.inputs(std::slice::from_ref(path))?;
        inputs.refuse_unusable_arguments();
        inputs.errors.extend(inputs.skipped.of_unknown_type.iter().map(|path| unknown_type(path)));
        inputs.errors.first().cloned().map_or(Ok(()), Err)?;
        let file = self.workspace.files.get(path)?;
        let options = BuildOptions {
            bundle: given.bundle,
            map_from: path.parent().filter(|_| given.source_map).map(Path::to_owned),
            ..BuildOptions::default()
        };
        // An excluded file passes through.
        let built =
            inputs.files.first().map(|input| build::build(&file, &input.project, &self.workspace.files, &options));
        let mut output = built.transpose()?.unwrap_or_default();
        let result = json!({
            "code": output.text(&file).map(|code| if file.source.has_utf8_mark() && output.is_spliced() { format!("\u{feff}{code}") } else { code }),
            "map": output.map,
            "edits": output.edits.iter().filter(|_| !file.source.language.is_preprocessed()).map(|edit| edit_json(&file.source, edit)).collect::<Vec<_>>(),
            "diagnostics": output.diagnostics.iter().map(|found| Reader::JavaScript.diagnostic(found)).collect::<Vec<_>>(),
            "dependencies": self.dependencies(std::mem::take(&mut output.dependencies), given, &inputs),
        });
        Ok(result.to_string())
    }

    fn check(&mut self, given: &Parameters) -> Result<String, Error> {
        let paths: Vec<_> = given.path.iter().chain(&given.paths).cloned().collect();
        let mut inputs = self.workspace.inputs(&paths)?;
        inputs.refuse_unusable_arguments();
        let baselines = Baselines::open(&inputs, None, BaselineMode::ReportNew)?;
        let checked = check::check(&self.workspace, &inputs, &baselines, CheckOptions::new(given.together, given.all));
        checked.report.errors.first().cloned().map_or(Ok(()), Err)?;
        let mut edits = None;
        if given.fix {
            let request = Request {
                together: given.together,
                is_unsafe: given.unsafe_fixes,
                wants: &|_| true,
                only_in: given.path.as_deref(),
                baselines: &baselines,
                spares_untracked: false,
            };
            let fixed = fixes(&mut self.workspace, &inputs, request)?.files;
            let all = fixed.iter().flat_map(|fixed| fixed.edits.iter().map(|edit| edit_json(&fixed.file.source, edit)));
            edits = Some(all.collect::<Vec<_>>());
        }
        let extra =
            [("dependencies", self.dependencies(checked.dependencies, given, &inputs)), ("edits", edits.into())];
        Ok(json::text(&checked.report, &|found| Reader::JavaScript.diagnostic(found), &extra))
    }

    fn color(&mut self, given: &Parameters) -> Result<String, Error> {
        let project = self.workspace.project_in(&absolute(Path::new("")))?;
        let on = given
            .on
            .as_ref()
            .map(|text| ColorReport::background(text, &project, &self.workspace.files))
            .transpose()
            .map_err(|error| Error::new(format!("on: {error}")))?;
        Ok(ColorReport::json(
            &given.expression,
            &ColorReport::new(&given.expression, on, &project, &self.workspace.files),
        )
        .to_string())
    }
}
