//! The baseline as a file: JSON with one entry on each line, so that Git can merge two branches' changes.

use std::collections::BTreeMap;
use std::path::Path;

use jsonc_parser::ParseOptions;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::key::EntryKey;
use super::version1::Version1Entry;
use crate::source::{Error, absolute, display_path, relative_path};

const VERSION: u64 = 2;

/// What a baseline file holds.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Entries {
    /// For each key, how many places are known.
    pub counts: BTreeMap<EntryKey, usize>,
    /// The entries of version 1 that no update has migrated yet.
    pub version1: Vec<Version1Entry>,
}

/// One entry as it is written.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an entry with `file`, `rule` and `subject`")]
struct Line {
    /// The path from the baseline's folder.
    file: String,
    rule: String,
    subject: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    colors: String,
    /// How many places are known. A count of 1 is left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<usize>,
    /// 1 in an entry that has not been migrated.
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<u64>,
    /// Only in version 1: whether a page showed the finding.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    page: bool,
}

/// The version alone. It is read first, as a later format may have entries of another shape.
#[derive(Deserialize)]
#[serde(expecting = "an object with `version` and `findings`")]
struct Header {
    version: u64,
}

/// The entries of a file in a known version.
#[derive(Deserialize)]
struct Body {
    findings: Vec<Line>,
}

/// Reads the text of the baseline at `path`. Commas may be missing or left over, as they are after a merge by hand.
pub(super) fn parse(text: &str, path: &Path) -> Result<Entries, Error> {
    if let Some(index) = text.lines().position(|line| line.starts_with("<<<<<<<")) {
        let remedy = "keep the lines of both sides, delete the markers, and run `huelint check --prune-baseline`";
        return Err(error_at(path, index + 1, &format!("the baseline has an unresolved merge conflict; {remedy}")));
    }
    let Header { version } = parse_json(text, path)?;
    if !(1..=VERSION).contains(&version) {
        let cause =
            format!("is a baseline of version {version}, and this huelint reads up to version {VERSION}; upgrade it");
        return Err(Error::at(path, cause));
    }
    let Body { findings } = parse_json(text, path)?;

    let folder = path.parent().unwrap_or(path);
    let mut entries = Entries::default();
    for line in findings {
        let file = absolute(&folder.join(&line.file));
        let key = EntryKey { file, rule: line.rule, subject: line.subject, colors: line.colors };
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

fn parse_json<T: DeserializeOwned>(text: &str, path: &Path) -> Result<T, Error> {
    jsonc_parser::parse_to_serde_value(text, &ParseOptions::default()).map_err(|error| {
        // Serde names Rust's types, which mean nothing to the reader.
        let cause = error.kind().to_string().replace("u64", "a whole number").replace("usize", "a whole number");
        error_at(path, error.line_display(), &format!("this is not a huelint baseline: {cause}"))
    })
}

fn error_at(path: &Path, line: usize, message: &str) -> Error {
    Error::new(format!("{}:{line}: {message}", display_path(path)))
}

/// The text of a baseline that is saved at `path`.
pub(super) fn print(entries: &Entries, path: &Path) -> Result<String, Error> {
    let folder = path.parent().unwrap_or(path);
    let mut lines = Vec::new();
    for (key, &count) in &entries.counts {
        let count = if count > 1 { Some(count) } else { None };
        lines.push(Line { count, ..Line::of(key, folder) });
    }
    for entry in &entries.version1 {
        lines.push(Line { version: Some(1), page: entry.is_on_page, ..Line::of(&entry.key, folder) });
    }

    let mut texts = Vec::new();
    for line in lines {
        let json = serde_json::to_string(&line).map_err(|cause| Error::at(path, cause))?;
        texts.push(format!("\n    {json}"));
    }
    // Sorted as text, which is the same on every platform.
    texts.sort();
    texts.dedup();
    Ok(format!("{{\n  \"version\": {VERSION},\n  \"findings\": [{}\n  ]\n}}\n", texts.join(",")))
}

impl Line {
    fn of(key: &EntryKey, folder: &Path) -> Self {
        let file = relative_path(folder, &key.file);
        Self {
            file: if file.is_empty() { ".".to_owned() } else { file },
            rule: key.rule.clone(),
            subject: key.subject.clone(),
            colors: key.colors.clone(),
            count: None,
            version: None,
            page: false,
        }
    }
}
