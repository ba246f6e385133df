//! The baseline file: known findings that are held back.
//!
//! An entry names a finding by file, rule, selector and colors, never by line, so it survives moved code.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::error::Error;
use crate::project::Project;
use crate::source::{Language, absolute, decode_text, read_bytes, relative_path, replace_unchanged, write_atomically};

const VERSION: u64 = 1;
const USUAL_NAME: &str = "huelint-baseline.json";

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
struct Entry {
    /// From the baseline's folder.
    file: String,
    rule: String,
    /// The selector; for a finding without one, the text that it points at.
    subject: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    colors: String,
    /// Whether a page shows it, so that only a run with pages can tell that it is gone.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    page: bool,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u64,
    findings: BTreeSet<Entry>,
}

pub(crate) struct Baseline {
    path: PathBuf,
    entries: BTreeSet<Entry>,
    /// The file as it was read, if there was one.
    saved: Option<Vec<u8>>,
}

impl Baseline {
    /// The file that a project's settings name, or else the one at the usual place.
    pub(crate) fn path_in(project: &Project) -> PathBuf {
        project.settings.baseline.clone().unwrap_or_else(|| project.root.clone().unwrap_or_default().join(USUAL_NAME))
    }

    /// A project's baseline, if it has one.
    pub(crate) fn of(project: &Project) -> Result<Option<Self>, Error> {
        let path = Self::path_in(project);
        (project.settings.baseline.is_some() || path.exists()).then(|| Self::load(&path, false)).transpose()
    }

    /// A missing file is an empty baseline only if it is `being_created`.
    pub(crate) fn load(path: &Path, being_created: bool) -> Result<Self, Error> {
        let path = absolute(path);
        if !path.exists() {
            let missing = Error::at(&path, "there is no such baseline; create it with --update-baseline");
            return if being_created { Ok(Self { path, entries: BTreeSet::new(), saved: None }) } else { Err(missing) };
        }
        let saved = read_bytes(&path)?;
        let unreadable =
            |cause: serde_json::Error| Error::at(&path, format_args!("is not a huelint baseline: {cause}"));
        let json: serde_json::Value = serde_json::from_str(&decode_text(saved.clone(), &path)?).map_err(unreadable)?;
        if let Some(version) = json["version"].as_u64().filter(|&version| version != VERSION) {
            return Err(Error::at(
                &path,
                format_args!(
                    "is a baseline of version {version}, and this huelint reads version {VERSION}; upgrade it"
                ),
            ));
        }
        let entries = serde_json::from_value::<Stored>(json).map_err(unreadable)?.findings;
        Ok(Self { path, entries, saved: Some(saved) })
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// One entry for each selector, so that a new use of a weak token is a new finding.
    fn entries_of(&self, found: &Diagnostic) -> Vec<Entry> {
        if !found.is_failure() || found.rule == Rule::Limit {
            return Vec::new();
        }
        let entry = |subject: &str| Entry {
            file: relative_path(self.folder(), found.place.path()),
            rule: found.rule.keyword().to_owned(),
            subject: subject.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(300).collect(),
            colors: found.pair.map(|pair| pair.hex().join(" on ")).unwrap_or_default(),
            page: false,
        };
        match found.details.selectors.as_slice() {
            [] => vec![entry(found.place.text())],
            selectors => selectors.iter().map(|selector| entry(selector)).collect(),
        }
    }

    pub(crate) fn holds(&self, found: &Diagnostic) -> bool {
        let entries = self.entries_of(found);
        !entries.is_empty()
            && entries
                .into_iter()
                .all(|entry| self.entries.contains(&entry) || self.entries.contains(&Entry { page: true, ..entry }))
    }

    pub(crate) fn hold_back(&self, report: &mut Report) {
        for held in report.diagnostics.extract_if(.., |found| self.holds(found)) {
            report.summary.failed -= usize::from(held.pair.is_some());
            report.summary.baselined += 1;
        }
    }

    /// Replaces the entries for the `checked` files, drops those of files that are gone, and keeps the others.
    pub(crate) fn update(&mut self, report: &Report, checked: &[PathBuf]) -> Result<(), Error> {
        let has_pages = checked.iter().any(|path| Language::of(path) == Some(Language::Html));
        let checked: BTreeSet<_> = checked.iter().map(|path| relative_path(self.folder(), path)).collect();
        let folder = self.folder().to_owned();
        self.entries.retain(|entry| {
            (!checked.contains(&entry.file) || entry.page && !has_pages) && folder.join(&entry.file).exists()
        });
        let marked = |found: &Diagnostic| {
            let page = !found.details.elements.is_empty();
            self.entries_of(found).into_iter().map(move |entry| Entry { page, ..entry })
        };
        let fresh: Vec<_> = report.diagnostics.iter().flat_map(marked).collect();
        self.entries.extend(fresh);
        let json = serde_json::to_string_pretty(&Stored { version: VERSION, findings: self.entries.clone() })
            .map_err(|cause| Error::at(&self.path, cause))?;
        let bytes = (json + "\n").into_bytes();
        self.saved
            .as_ref()
            .map_or_else(|| write_atomically(&self.path, &bytes), |saved| replace_unchanged(&self.path, saved, &bytes))
    }
}
