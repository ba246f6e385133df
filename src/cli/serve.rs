//! `huelint serve`: one JSON request a line in, one answer a line out, for the npm package.
//!
//! ```text
//! {"id":1,"method":"color","params":{"expression":"red"}}
//! {"id":1,"result":{"input":"red","srgb":[1.0,0.0,0.0],"alpha":1.0,"hex":"#ff0000","css":"#ff0000"}}
//! ```
//!
//! The package and the binary are released together, so this protocol is private to them.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::{Value, json};

use super::host::{Host, Status};
use crate::build::{self, BuildOptions, Output};
use crate::check;
use crate::check::RunningPages;
use crate::findings::{Baseline, BaselineMode, Baselines, Dependents};
use crate::fix::{Fixed, Request, fixes};
use crate::load::CaptureReader;
use crate::markup::capture::Capture;
use crate::project::{File, Inputs, Overrides, Workspace, unknown_type};
use crate::report::ColorReport;
use crate::report::json::{self, Audience};
use crate::settings::{CheckOptions, Choice};
use crate::source::{Edit, Error, Language, Limit, Source, absolute, lock_for_update};

/// After scanning the whole project for changes, the server waits this many times the scan's duration before the next
/// scan, but at most [`LONGEST_PAUSE`]. That bounds the share of its time that goes into scans.
const PAUSE_PER_REFRESH: u32 = 10;
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

/// The parameters of all methods. Most are the flags of the same name.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
struct Parameters {
    /// The one file that a plugin is working on.
    path: Option<PathBuf>,
    /// The files and folders for a whole check.
    paths: Vec<PathBuf>,
    /// The text of `path`, if it is not the one on the disk.
    code: Option<String>,
    /// Whether `code` is plain CSS, whatever `path` is named.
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
    /// Whether to return the edits of `--fix`. Nothing is written.
    fix: bool,
    unsafe_fixes: bool,
    /// The running pages to check.
    captures: Vec<Capture>,
    /// The folder whose project the `captures` are checked in.
    cwd: PathBuf,
    update_baseline: bool,
    /// The color for the method `color`.
    expression: String,
    on: Option<String>,
}

impl Parameters {
    fn read(params: Value) -> Result<Self, Error> {
        if params.is_null() {
            return Ok(Self::default());
        }
        let mut given: Self =
            serde_json::from_value(params).map_err(|cause| Error::new(format!("bad options: {cause}")))?;
        given.path = given.path.as_deref().map(absolute);
        Ok(given)
    }

    fn overrides(&self) -> Result<Overrides, Error> {
        Ok(Overrides {
            config: self.config.clone(),
            level: choice(self.level.as_deref())?,
            to: choice(self.to.as_deref())?,
            gamut: choice(self.gamut.as_deref())?,
            mix_space: choice(self.mix_space.as_deref())?,
            blend_space: choice(self.blend_space.as_deref())?,
            no_project_tools: self.project_tools == Some(false),
            non_text: self.non_text == Some(true),
            minify: self.minify,
            targets: self.targets.clone(),
            ..Overrides::default()
        })
    }

    /// The language to read `code` in.
    fn language_of(&self, path: &Path) -> Language {
        match Language::of(path) {
            // A plugin that hands over Stylus or an unknown type has compiled it.
            None | Some(Language::Unread) => Language::Css,
            Some(_) if self.css => Language::Css,
            Some(language) => language,
        }
    }
}

fn choice<T: Choice>(word: Option<&str>) -> Result<Option<T>, Error> {
    word.map(T::choose).transpose().map_err(Error::new)
}

/// Keeps a project in memory between requests.
struct Server {
    workspace: Workspace,
    /// The files that earlier results depended on. Every request checks them for changes, even between full scans.
    shared_files: FxHashSet<PathBuf>,
    /// The time from which a request about one file scans the whole project again.
    next_refresh: Instant,
}

/// Answers until standard input ends.
pub(super) fn run(host: &mut Host<'_>) -> Result<Status, Error> {
    let mut server = Server {
        workspace: Workspace::new(host.system.clone(), Overrides::default()),
        shared_files: FxHashSet::default(),
        next_refresh: Instant::now(),
    };
    for line in BufReader::new(&mut *host.streams.input.reader).split(b'\n') {
        let line = line.map_err(|cause| Error::new(format!("cannot read standard input: {cause}")))?;
        host.streams.output.print(server.answer(&line).as_bytes())?;
    }
    Ok(Status::Clean)
}

impl Server {
    /// The line that answers a request.
    fn answer(&mut self, line: &[u8]) -> String {
        let error_line = |id: &Value, message: String| format!("{}\n", json!({ "id": id, "error": message }));
        let mut request: Value = match serde_json::from_slice(line) {
            Ok(request) => request,
            Err(cause) => return error_line(&Value::Null, format!("the request is not JSON: {cause}")),
        };
        let params = request.get_mut("params").map(Value::take).unwrap_or_default();
        match self.call(&request["method"], params) {
            Ok(result) => format!("{{\"id\":{},\"result\":{result}}}\n", request["id"]),
            Err(error) => error_line(&request["id"], error.to_string()),
        }
    }

    /// The result of a method, as JSON text.
    fn call(&mut self, method: &Value, params: Value) -> Result<String, Error> {
        let mut given = Parameters::read(params)?;
        self.workspace.set_overrides(given.overrides()?);
        self.notice_changes(&given);
        if let (Some(path), Some(code)) = (&given.path, given.code.take()) {
            Limit::FileSize.check(code.len()).map_err(|limit| Error::at(path, limit))?;
            let source = Source::from_text(path.clone(), given.language_of(path), code);
            self.workspace.set_overlay(path, Some(File::new(source)));
        }
        let result = match method.as_str() {
            Some("build") => self.build(&given),
            Some("check") => self.check(&given),
            Some("undecided") => self.undecided(&given),
            Some("color") => self.color(&given),
            Some("stats") => Ok(json!({ "filesRead": self.workspace.files.reads() }).to_string()),
            _ => Err(Error::new(format!("unknown method {method}"))),
        };
        if let Some(path) = &given.path {
            self.workspace.set_overlay(path, None);
        }
        result
    }

    /// Drops what is cached about files that have changed. A bundler asks about many files in a row, and a full scan
    /// for each would take too long, so until `next_refresh` only its file and the `shared_files` are checked.
    fn notice_changes(&mut self, given: &Parameters) {
        let start = Instant::now();
        if start < self.next_refresh && given.paths.is_empty() {
            let matters = |path: &Path| self.shared_files.contains(path) || given.path.as_deref() == Some(path);
            self.workspace.refresh_known(matters);
        } else {
            self.workspace.refresh();
            self.next_refresh = Instant::now() + (start.elapsed() * PAUSE_PER_REFRESH).min(LONGEST_PAUSE);
        }
    }

    /// The files that a plugin has to watch: the other ones that were `read`, the settings and the baselines.
    fn dependencies(&mut self, mut read: Vec<PathBuf>, given: &Parameters, inputs: &Inputs) -> Value {
        if let Some(own) = &given.path {
            read.retain(|path| path != own);
            self.shared_files.extend(read.iter().cloned());
        }
        for project in inputs.projects() {
            read.extend(project.settings_file.clone());
            let baseline = Baseline::path_in(project);
            if project.system.exists(&baseline) {
                read.push(baseline);
            }
        }
        read.iter().map(|path| Audience::JavaScript.path(path)).collect()
    }

    fn build(&mut self, given: &Parameters) -> Result<String, Error> {
        let path = given.path.as_ref().ok_or_else(|| Error::new("build needs a path"))?;
        let mut inputs = self.workspace.inputs(std::slice::from_ref(path))?;
        inputs.refuse_unusable_arguments();
        if let Some(error) = inputs.errors.first() {
            return Err(error.clone());
        }
        if let Some(path) = inputs.skipped.of_unknown_type.first() {
            return Err(unknown_type(path));
        }
        let file = self.workspace.files.get(path)?;
        let mut options = BuildOptions { bundle: given.bundle, ..BuildOptions::default() };
        if given.source_map {
            options.map_from = path.parent().map(Path::to_owned);
        }
        let mut output = match inputs.files.first() {
            Some(input) => build::build(&file, &input.project, &self.workspace.files, &options)?,
            // An excluded file passes through.
            None => Output::default(),
        };

        // The edits for Sass or Less are to the CSS that it gave, which the plugin does not have.
        let edits = if file.source.language.is_preprocessed() { &[][..] } else { &output.edits };
        let edits: Vec<_> = edits.iter().map(|edit| edit_json(&file.source, edit)).collect();
        let diagnostics: Vec<_> =
            output.diagnostics.iter().map(|found| Audience::JavaScript.diagnostic(found)).collect();
        let dependencies = self.dependencies(std::mem::take(&mut output.dependencies), given, &inputs);
        let result = json!({
            "code": code_with_byte_order_mark(&output, &file),
            "map": output.map,
            "edits": edits,
            "diagnostics": diagnostics,
            "dependencies": dependencies,
        });
        Ok(result.to_string())
    }

    fn check(&mut self, given: &Parameters) -> Result<String, Error> {
        let paths: Vec<_> = given.path.iter().chain(&given.paths).cloned().collect();
        let mut inputs = self.workspace.inputs(&paths)?;
        inputs.refuse_unusable_arguments();
        let running = if given.captures.is_empty() { None } else { Some(self.running_pages(given, &mut inputs)?) };
        // Test runners update the baseline from several processes at once.
        let _lock = match &running {
            Some(running) if given.update_baseline => Some(lock_for_update(&Baseline::path_in(&running.project))?),
            _ => None,
        };
        let mode = if given.update_baseline { BaselineMode::AcceptAll } else { BaselineMode::ReportNew };
        let baselines = Baselines::open(&inputs, None, mode)?;
        let options = CheckOptions::new(given.together, given.all);
        let checked = check::check_with_progress(&self.workspace, &inputs, running, &baselines, options, &|_| {});
        if let Some(error) = checked.report.errors.first() {
            return Err(error.clone());
        }
        if given.update_baseline {
            baselines.revise(&mut self.workspace, &inputs, &checked.coverage, Dependents::NotIncluded)?.save()?;
        }
        let edits = if given.fix { self.fixes(given, &inputs, &baselines)? } else { Value::Null };
        let extra = [("dependencies", self.dependencies(checked.dependencies, given, &inputs)), ("edits", edits)];
        Ok(json::text(&checked.report, &|found| Audience::JavaScript.diagnostic(found), &extra))
    }

    fn running_pages(&mut self, given: &Parameters, inputs: &mut Inputs) -> Result<RunningPages, Error> {
        let project = self.workspace.project_for_urls(&given.cwd, inputs)?;
        let reader = CaptureReader::new(&project, &self.workspace.files);
        let mut pages = Vec::new();
        for capture in &given.captures {
            pages.extend(reader.pages(capture).map_err(|cause| Error::new(format!("cannot check the page: {cause}")))?);
        }
        Ok(RunningPages { project, pages })
    }

    /// The texts of a capture whose pixels should be measured before it is checked.
    fn undecided(&mut self, given: &Parameters) -> Result<String, Error> {
        let RunningPages { project, mut pages } = self.running_pages(given, &mut Inputs::default())?;
        Ok(json!({ "targets": check::pixel_targets(&mut pages, &project, &self.workspace.files) }).to_string())
    }

    fn fixes(&mut self, given: &Parameters, inputs: &Inputs, baselines: &Baselines) -> Result<Value, Error> {
        let request = Request {
            together: given.together,
            is_unsafe: given.unsafe_fixes,
            wants: &|_| true,
            only_in: given.path.as_deref(),
            baselines,
            spares_untracked: false,
            keeps_tiers: true,
        };
        let mut all = Vec::new();
        for Fixed { file, edits } in fixes(&mut self.workspace, inputs, request)?.files {
            all.extend(edits.iter().map(|edit| edit_json(&file.source, edit)));
        }
        Ok(Value::Array(all))
    }

    fn color(&mut self, given: &Parameters) -> Result<String, Error> {
        let project = self.workspace.project_in(&absolute(Path::new("")))?;
        let files = &self.workspace.files;
        let background = given.on.as_ref().map(|text| ColorReport::background(text, &project, files));
        let background = background.transpose().map_err(|error| Error::new(format!("on: {error}")))?;
        let result = ColorReport::new(&given.expression, background, &project, files);
        Ok(ColorReport::json(&given.expression, &result).to_string())
    }
}

/// The built text. Decoding drops a byte-order mark, but the string that JavaScript reads from the file keeps it. So
/// it is put back if the result is only the input with edits, for `code` to equal that string with `edits` applied.
fn code_with_byte_order_mark(output: &Output, file: &File) -> Option<String> {
    let code = output.text(file)?;
    let keeps_mark = file.source.has_utf8_mark() && output.is_spliced();
    Some(if keeps_mark { format!("\u{feff}{code}") } else { code })
}

/// An edit with its offsets in UTF-16, as JavaScript counts.
fn edit_json(source: &Source, edit: &Edit) -> Value {
    json!({
        "file": Audience::JavaScript.path(&source.path),
        "start": source.script_offset(edit.range.start),
        "end": source.script_offset(edit.range.end),
        "text": edit.text,
    })
}
