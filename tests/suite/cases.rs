//! Runs the cases in `tests/cases/`. Its README describes their keys.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use crate::site::{Run, Site};

/// Expected colors come from browsers, which round in their own ways.
const CHANNEL_TOLERANCE: u8 = 2;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    css: Option<String>,
    #[serde(default)]
    files: BTreeMap<String, String>,
    encoding: Option<String>,
    #[serde(default)]
    install: Vec<String>,
    run: Option<String>,
    errors: Option<Vec<String>>,
    reported: Option<Vec<String>>,
    #[serde(default)]
    undecided: u64,
    output: Option<String>,
    #[serde(default)]
    says: Vec<String>,
    #[serde(default)]
    never: Vec<String>,
    exit: Option<Exit>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Exit {
    Exactly(i32),
    AnyOf(Vec<i32>),
}

/// The six channels of `#rrggbb on #rrggbb`.
fn channels(pair: &str) -> Vec<u8> {
    let digits = pair.replace('#', "").replace(" on ", "");
    (0..6).map(|channel| u8::from_str_radix(&digits[2 * channel..][..2], 16).unwrap()).collect()
}

fn is_same_pair(one: &str, other: &str) -> bool {
    channels(one).into_iter().zip(channels(other)).all(|(one, other)| one.abs_diff(other) <= CHANNEL_TOLERANCE)
}

fn pairs_with(severities: &[&str], report: &Value) -> BTreeSet<String> {
    let mut pairs = BTreeSet::new();
    for finding in report["diagnostics"].as_array().unwrap() {
        if severities.contains(&finding["severity"].as_str().unwrap())
            && let Some(foreground) = finding["foreground"].as_str()
        {
            pairs.insert(format!("{foreground} on {}", finding["background"].as_str().unwrap()));
        }
    }
    pairs
}

impl Case {
    /// The encodings have Python's names.
    fn encode(&self, text: &str) -> Vec<u8> {
        match self.encoding.as_deref() {
            None => text.into(),
            Some("utf-16-le") => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Some(label) => encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text).0.into_owned(),
        }
    }

    fn allowed_statuses(&self) -> Vec<i32> {
        let has_any = |pairs: &Option<Vec<String>>| pairs.as_ref().is_some_and(|pairs| !pairs.is_empty());
        match &self.exit {
            Some(Exit::Exactly(status)) => vec![*status],
            Some(Exit::AnyOf(statuses)) => statuses.clone(),
            None if self.errors.is_none() && has_any(&self.reported) => vec![0, 1],
            None => vec![i32::from(has_any(&self.errors))],
        }
    }

    fn run(&self) -> Run {
        let site = Site::new(&[]);
        if let Some(css) = &self.css {
            site.write("app.css", self.encode(css));
        }
        for (name, text) in &self.files {
            site.write(name, self.encode(text));
        }
        site.run(self.arguments())
    }

    fn arguments(&self) -> &str {
        self.run.as_deref().unwrap_or("check --format json app.css")
    }

    /// All the ways in which the run differs from what the case expects.
    fn faults(&self) -> Vec<String> {
        let run = self.run();
        let mut faults = Vec::new();
        if !self.allowed_statuses().contains(&run.status) {
            faults.push(format!("exit status {}", run.status));
        }
        if self.output.as_ref().is_some_and(|output| self.encode(output) != run.bytes) {
            faults.push(format!("output {:?}", run.out));
        }
        let said = format!("{}{}", run.out, run.err).to_lowercase();
        for words in self.says.iter().filter(|words| !said.contains(&words.to_lowercase())) {
            faults.push(format!("does not say {words:?}"));
        }
        for words in self.never.iter().filter(|words| said.contains(&words.to_lowercase())) {
            faults.push(format!("says {words:?}"));
        }
        if self.arguments().split(' ').any(|argument| argument == "json") {
            faults.extend(self.faults_in_report(&serde_json::from_str(&run.out).unwrap()));
        }
        faults
    }

    fn faults_in_report(&self, report: &Value) -> Vec<String> {
        let mut faults = Vec::new();
        for (expected, severities) in [(&self.errors, &["error"][..]), (&self.reported, &["error", "warning"])] {
            let Some(expected) = expected else { continue };
            let found = pairs_with(severities, report);
            let has_all = expected.iter().all(|one| found.iter().any(|other| is_same_pair(one, other)));
            let has_no_more = found.iter().all(|one| expected.iter().any(|other| is_same_pair(one, other)));
            if !has_all || !has_no_more {
                faults.push(format!("expected {expected:?} as {severities:?}, found {found:?}"));
            }
        }
        if report["summary"]["undecided"].as_u64() < Some(self.undecided) {
            faults.push("the summary does not count the undecided pair".to_owned());
        }
        faults
    }
}

#[test]
fn the_cases_that_need_no_npm_packages_pass() {
    let mut failures = String::new();
    let mut count = 0;
    for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "toml") {
            continue;
        }
        let cases: BTreeMap<String, Case> = toml::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap();
        for (name, case) in cases.iter().filter(|(_, case)| case.install.is_empty()) {
            count += 1;
            for fault in case.faults() {
                failures += &format!("{}, {name}: {fault}\n", path.file_name().unwrap().display());
            }
        }
    }
    assert!(count > 0 && failures.is_empty(), "\n{failures}");
}
