//! A scratch folder to run the binary in.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub struct Site(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Site {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| site.write(name, text));
        site
    }

    pub fn of(css: &str) -> Self {
        Self::new(&[("a.css", css)])
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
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
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        assert!(!err.contains("panicked"), "{err}");
        Run { status: output.status.code().unwrap(), bytes: output.stdout, out, err }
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
        let mut lines: Vec<_> = self.diagnostics(arguments).iter().filter(keep).map(line).collect();
        lines.sort();
        lines.dedup();
        lines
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
