//! The baseline file: known findings that are held back.
//!
//! An entry names a finding by file, rule, selector and colors, never by line, so it survives moved code.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Report, Rule};
use crate::error::Error;
use crate::project::Project;
use crate::source::{Language, absolute, decode_text, read_bytes, relative_path, replace_unchanged, write_atomically};

const VERSION: u64 = 1;
const LONGEST_SUBJECT: usize = 300;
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

#[derive(Default)]
struct Subjects {
    bare: FxHashSet<String>,
    /// The starts of those that were too long to be stored whole.
    cut: Vec<String>,
    /// Whether one was found in the stylesheet alone.
    has_rule: bool,
}

/// Without what differs between two printings of one selector.
fn bare(subject: &str) -> String {
    subject.replace(":is(", "").replace(":where(", "").replace(['(', ')'], "")
}

pub(crate) struct Baseline {
    path: PathBuf,
    entries: BTreeSet<Entry>,
    /// Those that were read, by their file, rule and colors.
    subjects: FxHashMap<[String; 3], Subjects>,
    /// The file as it was read, if there was one.
    saved: Option<Vec<u8>>,
}

fn indexed(entries: &BTreeSet<Entry>) -> FxHashMap<[String; 3], Subjects> {
    let mut index = FxHashMap::<_, Subjects>::default();
    for Entry { file, rule, subject, colors, page } in entries {
        let known = index.entry([file.clone(), rule.clone(), colors.clone()]).or_default();
        // The cut may fall inside a wrapper, whose start must not count.
        let whole_part = || subject.rsplit_once(':').map_or(subject.as_str(), |(start, _)| start);
        known.cut.extend((subject.chars().count() == LONGEST_SUBJECT).then(|| bare(whole_part())));
        known.bare.insert(bare(subject));
        known.has_rule |= !page;
    }
    index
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
            return if being_created {
                Ok(Self { path, entries: BTreeSet::new(), subjects: FxHashMap::default(), saved: None })
            } else {
                Err(missing)
            };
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
        Ok(Self { path, subjects: indexed(&entries), entries, saved: Some(saved) })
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
            subject: subject.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(LONGEST_SUBJECT).collect(),
            colors: found.pair.map(|pair| pair.hex().join(" on ")).unwrap_or_default(),
            page: false,
        };
        match found.details.selectors.as_slice() {
            [] => vec![entry(found.place.text())],
            selectors => selectors.iter().map(|selector| entry(selector)).collect(),
        }
    }

    /// Whether it lists a finding, apart from those merged into it. An entry still holds if the finding is now reported
    /// at another of its places, or is shown by markup where it came from the rule alone.
    pub(crate) fn holds(&self, found: &Diagnostic) -> bool {
        let places = || [&found.place].into_iter().chain(found.related.iter().map(|related| &related.place));
        let is_listed = |(at, entry): (usize, &Entry)| {
            let subject = bare(&entry.subject);
            let key = |file: String| [file, entry.rule.clone(), entry.colors.clone()];
            places().filter_map(|place| self.subjects.get(&key(relative_path(self.folder(), place.path())))).any(
                |known| {
                    known.bare.contains(&subject)
                        || known.cut.iter().any(|start| subject.starts_with(start))
                        || at == 0 && found.details.is_from_markup && known.has_rule
                },
            )
        };
        let entries = self.entries_of(found);
        !entries.is_empty() && entries.iter().enumerate().all(is_listed)
    }

    pub(crate) fn hold_back(&self, report: &mut Report) {
        for mut found in std::mem::take(&mut report.diagnostics) {
            let kindred = std::mem::take(&mut found.details.kindred);
            let (held, new): (Vec<_>, Vec<_>) = [found].into_iter().chain(kindred).partition(|one| self.holds(one));
            report.summary.failed -= held.iter().filter(|one| one.pair.is_some()).count();
            report.summary.baselined += held.len();
            let mut new = new.into_iter();
            if let Some(mut leader) = new.next() {
                leader.details.kindred = new.collect();
                report.diagnostics.push(leader);
            }
        }
    }

    /// Replaces the entries for the `checked` files, drops those of files that are gone, and keeps the others.
    pub(crate) fn update(&mut self, report: &Report, checked: &[PathBuf]) -> Result<(), Error> {
        let has_pages = checked.iter().any(|path| Language::of(path).is_some_and(Language::is_page));
        let checked: BTreeSet<_> = checked.iter().map(|path| relative_path(self.folder(), path)).collect();
        let folder = self.folder().to_owned();
        self.entries.retain(|entry| {
            (!checked.contains(&entry.file) || entry.page && !has_pages) && folder.join(&entry.file).exists()
        });
        let marked = |found: &Diagnostic| {
            let page = !found.details.elements.is_empty();
            self.entries_of(found).into_iter().map(move |entry| Entry { page, ..entry })
        };
        let fresh: Vec<_> = report.diagnostics.iter().flat_map(Diagnostic::with_kindred).flat_map(marked).collect();
        self.entries.extend(fresh);
        self.subjects = indexed(&self.entries);
        let json = serde_json::to_string_pretty(&Stored { version: VERSION, findings: self.entries.clone() })
            .map_err(|cause| Error::at(&self.path, cause))?;
        let bytes = (json + "\n").into_bytes();
        self.saved
            .as_ref()
            .map_or_else(|| write_atomically(&self.path, &bytes), |saved| replace_unchanged(&self.path, saved, &bytes))
    }
}
