//! A small project to run huelint on: in memory and in this process, or in a scratch folder with the real binary.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use huelint::cli::{self, InputStream, Memory, OutputStream, Streams, System, Teardown};
use serde_json::Value;

/// No finding, as every pair was judged and passes.
pub const PASS: &[&str] = &["pass"];
/// No finding, and a pair that could not be decided.
pub const UNDECIDED: &[&str] = &["undecided"];
/// No finding, as the baseline has the failures.
pub const BASELINED: &[&str] = &["baselined"];
/// No finding, as there is no text that is held to a contrast.
pub const NO_PAIR: &[&str] = &["no pair"];

pub enum Site {
    /// The files seem to lie in the working folder. Nothing of the real one shows.
    InMemory(Arc<Memory>),
    OnDisk(tempfile::TempDir),
}

pub struct Run {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Run {
    fn new(status: i32, output: Vec<u8>, errors: &[u8]) -> Self {
        let err = String::from_utf8_lossy(errors).into_owned();
        assert!(!err.contains("panicked") && !err.contains("a bug in huelint"), "{err}");
        Self { status, out: String::from_utf8_lossy(&output).into_owned(), bytes: output, err }
    }
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

fn in_working_folder(name: &str) -> PathBuf {
    std::env::current_dir().unwrap().join(name)
}

fn run_in_process(memory: &Arc<Memory>, arguments: &str, input: &str) -> Run {
    let mut output = Vec::new();
    let mut errors = Vec::new();
    let streams = Streams {
        input: InputStream { reader: &mut input.as_bytes(), is_terminal: false },
        output: OutputStream { writer: &mut output, is_terminal: false, takes_color: false },
        errors: OutputStream { writer: &mut errors, is_terminal: false, takes_color: false },
    };
    let arguments = ["huelint"].into_iter().chain(arguments.split(' ')).map(OsString::from).collect();
    let status = cli::run(arguments, memory.clone(), streams, Teardown::Free);
    Run::new(status as i32, output, &errors)
}

impl Site {
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::InMemory(Arc::new(Memory::with_files(&in_working_folder(""), files)))
    }

    /// For a test that needs Git, another process, or what only a real disk has.
    pub fn on_disk(files: &[(&str, &str)]) -> Self {
        let site = Self::OnDisk(tempfile::tempdir().unwrap());
        for (name, text) in files {
            site.write(name, text);
        }
        site
    }

    /// A copy of a folder, in memory.
    pub fn of_folder(folder: &Path) -> Self {
        let site = Self::new(&[]);
        for entry in walkdir::WalkDir::new(folder) {
            let path = entry.unwrap().into_path();
            if path.is_file() {
                site.write(path.strip_prefix(folder).unwrap().to_str().unwrap(), std::fs::read(&path).unwrap());
            }
        }
        site
    }

    pub fn of(css: &str) -> Self {
        Self::new(&[("a.css", css)])
    }

    pub fn path(&self, name: &str) -> PathBuf {
        let Self::OnDisk(folder) = self else { panic!("this test needs `Site::on_disk`") };
        folder.path().canonicalize().unwrap().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        if let Self::InMemory(memory) = self {
            memory.add_file(&in_working_folder(name), bytes);
            return;
        }
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        match self {
            Self::InMemory(memory) => String::from_utf8(memory.read(&in_working_folder(name)).unwrap()).unwrap(),
            Self::OnDisk(_) => std::fs::read_to_string(self.path(name)).unwrap(),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        match self {
            Self::InMemory(memory) => memory.exists(&in_working_folder(name)),
            Self::OnDisk(_) => self.path(name).exists(),
        }
    }

    pub fn remove(&self, name: &str) {
        match self {
            Self::InMemory(memory) => memory.remove(&in_working_folder(name)),
            Self::OnDisk(_) => std::fs::remove_file(self.path(name)).unwrap(),
        }
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_huelint"));
        command
            .args(arguments.split(' '))
            .current_dir(self.path(""))
            .env_remove("FORCE_COLOR")
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR")
            .env_remove("BROWSERSLIST")
            .env_remove("GITHUB_WORKSPACE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Whether Git succeeded. It is cut off from the user's settings.
    pub fn try_git(&self, arguments: &str) -> bool {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "init.defaultBranch=main"]);
        git.args(arguments.split(' ')).current_dir(self.path(""));
        git.env("GIT_CONFIG_GLOBAL", self.path("no-such-file")).env("GIT_CONFIG_NOSYSTEM", "1");
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
        git.output().unwrap().status.success()
    }

    pub fn git(&self, arguments: &str) {
        assert!(self.try_git(arguments), "git {arguments}");
    }

    pub fn commit_all(&self) {
        self.git("add --all");
        self.git("commit --message Change");
    }

    pub fn pipe(&self, arguments: &str, input: &str) -> Run {
        if let Self::InMemory(memory) = self {
            return run_in_process(memory, arguments, input);
        }
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        Run::new(output.status.code().unwrap(), output.stdout, &output.stderr)
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    pub fn report(&self, arguments: &str) -> Value {
        let run = self.run(&format!("check --format json {arguments}"));
        serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{}", run.err))
    }

    pub fn diagnostics(&self, arguments: &str) -> Vec<Value> {
        self.report(arguments)["diagnostics"].as_array().unwrap().clone()
    }

    /// Each finding as `severity #text #background`, or `severity rule`; sorted, and each once.
    /// If there is none, the result tells why: [`PASS`], [`UNDECIDED`], [`BASELINED`] or [`NO_PAIR`].
    pub fn findings(&self, arguments: &str) -> Vec<String> {
        self.findings_where(arguments, |_| true)
    }

    pub fn findings_where(&self, arguments: &str, keep: fn(&&Value) -> bool) -> Vec<String> {
        let line = |found: &Value| {
            let fields: &[&str] = if found["foreground"].is_null() {
                &["severity", "rule"]
            } else {
                &["severity", "foreground", "background"]
            };
            fields.iter().map(|field| found[field].as_str().unwrap()).collect::<Vec<_>>().join(" ")
        };
        let report = self.report(arguments);
        let mut lines: Vec<_> = report["diagnostics"].as_array().unwrap().iter().filter(keep).map(line).collect();
        if lines.is_empty() {
            return vec![why_nothing_is_reported(&report["summary"]).to_owned()];
        }
        lines.sort();
        lines.dedup();
        lines
    }
}

/// A pair that was skipped must not look like one that passes.
fn why_nothing_is_reported(summary: &Value) -> &'static str {
    let has = |count: &str| summary[count].as_u64() > Some(0);
    if has("undecided") {
        UNDECIDED[0]
    } else if has("baselined") {
        BASELINED[0]
    } else if has("passed") {
        PASS[0]
    } else {
        NO_PAIR[0]
    }
}

/// Checks each text as a file of this name, and reports all the rows that differ.
pub fn expect_findings(name: &str, rows: &[(&str, &[&str])]) {
    let differing = |(text, expected): &(&str, &[&str])| {
        let found = Site::new(&[(name, text)]).findings(name);
        (found != *expected).then(|| format!("{text}\n  expected {expected:?}\n  found    {found:?}\n"))
    };
    let faults: String = rows.iter().filter_map(differing).collect();
    assert!(faults.is_empty(), "\n{faults}");
}
