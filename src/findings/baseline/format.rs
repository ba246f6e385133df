//! The baseline as a file: JSON with one entry on each line, so that Git can merge two branches' changes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use jsonc_parser::ParseOptions;
use serde::{Deserialize, Serialize};

use super::Key;
use super::version1::Version1Entry;
use crate::source::{Error, absolute, display_path, relative_path};

const VERSION: u64 = 2;

/// What a baseline file holds.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Entries {
    /// For each key, how many places are known.
    pub counts: BTreeMap<Key, usize>,
    /// Those of version 1 that no update has migrated yet.
    pub version1: Vec<Version1Entry>,
}

/// One line.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an entry with `file`, `rule` and `subject`")]
struct Line {
    /// From the baseline's folder.
    file: String,
    rule: String,
    subject: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    colors: String,
    /// Left out if it is 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<usize>,
    /// 1 in an entry that has not been migrated.
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<u64>,
    /// Only in version 1: whether a page showed the finding.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    page: bool,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `version` and `findings`")]
struct Header {
    version: u64,
}

#[derive(Deserialize)]
struct Body {
    findings: Vec<Line>,
}

/// `path` is the baseline's. Commas may be missing or left over, as they are after a merge by hand.
pub(crate) fn parse(text: &str, path: &Path) -> Result<Entries, Error> {
    let located = |line: usize, message: &str| Error::new(format!("{}:{line}: {message}", display_path(path)));
    if let Some(index) = text.lines().position(|line| line.starts_with("<<<<<<<")) {
        let remedy = "keep the lines of both sides, delete the markers, and run `huelint check --prune-baseline`";
        return Err(located(index + 1, &format!("the baseline has an unresolved merge conflict; {remedy}")));
    }
    let unreadable = |error: jsonc_parser::errors::ParseError| {
        let cause = error.kind().to_string().replace("u64", "a whole number").replace("usize", "a whole number");
        located(error.line_display(), &format!("this is not a huelint baseline: {cause}"))
    };
    let options = ParseOptions::default();
    let Header { version } = jsonc_parser::parse_to_serde_value(text, &options).map_err(unreadable)?;
    if !(1..=VERSION).contains(&version) {
        let cause =
            format!("is a baseline of version {version}, and this huelint reads up to version {VERSION}; upgrade it");
        return Err(Error::at(path, cause));
    }
    let Body { findings } = jsonc_parser::parse_to_serde_value(text, &options).map_err(unreadable)?;

    let folder = path.parent().unwrap_or(path);
    let mut entries = Entries::default();
    for line in findings {
        let file: PathBuf = absolute(&folder.join(&line.file));
        let key = Key { file, rule: line.rule, subject: line.subject, colors: line.colors };
        if line.version.unwrap_or(version) == 1 {
            entries.version1.push(Version1Entry::new(key, line.page));
            continue;
        }
        // A merge that keeps both sides may repeat an entry.
        let count = entries.counts.entry(key).or_default();
        *count = line.count.unwrap_or(1).max(*count);
    }
    Ok(entries)
}

pub(crate) fn print(entries: &Entries, path: &Path) -> Result<String, Error> {
    let folder = path.parent().unwrap_or(path);
    let line_of = |key: &Key| Line {
        file: Some(relative_path(folder, &key.file)).filter(|way| !way.is_empty()).unwrap_or_else(|| ".".to_owned()),
        rule: key.rule.clone(),
        subject: key.subject.clone(),
        colors: key.colors.clone(),
        count: None,
        version: None,
        page: false,
    };
    let current =
        entries.counts.iter().map(|(key, &count)| Line { count: (count > 1).then_some(count), ..line_of(key) });
    let old =
        entries.version1.iter().map(|entry| Line { version: Some(1), page: entry.is_on_page, ..line_of(&entry.key) });
    let mut lines = Vec::new();
    for line in current.chain(old) {
        lines.push(format!("\n    {}", serde_json::to_string(&line).map_err(|cause| Error::at(path, cause))?));
    }
    // Sorted as text, which is the same on every platform.
    lines.sort();
    lines.dedup();
    Ok(format!("{{\n  \"version\": {VERSION},\n  \"findings\": [{}\n  ]\n}}\n", lines.join(",")))
}
