//! What checking a part of the inputs has brought, in a form that can be joined with the rest.

use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::plan::ProjectFile;
use crate::diagnostic::Diagnostic;
use crate::findings::{Baselines, Findings, Ungrouped};
use crate::project::{File, Files, Project};
use crate::source::FileId;

/// The findings of one cascade, of one unit or of a whole run, with the files that had a part in them.
#[derive(Default)]
pub(super) struct Outcome {
    pub findings: Findings,
    /// The files that were read.
    pub files: FxHashMap<FileId, Arc<File>>,
    /// The files that would have been read if they existed.
    pub missing: Vec<PathBuf>,
    /// The files that could not be compiled, through no fault of their own.
    pub unread: Vec<PathBuf>,
    /// The files with a finding that says that they were not checked in full.
    pub unchecked: Vec<PathBuf>,
    /// All files of the cascades that have an unchecked file.
    pub affected_by_unchecked: Vec<PathBuf>,
    /// The stylesheets that were loaded and are the user's own, so that their text is to be checked too.
    pub authored: Vec<ProjectFile>,
}

impl Outcome {
    /// Checks the items in parallel, and joins the outcomes in their order. Each thread joins its own as they come, so
    /// that what they repeat is freed early.
    pub(super) fn of_all<T: Sync>(items: &[T], check: impl Fn(&T) -> Self + Sync + Send) -> Self {
        let join = |mut earlier: Self, later: Self| {
            earlier.append(later);
            earlier
        };
        if let [only] = items {
            return join(Self::default(), check(only));
        }
        items.par_iter().map(check).fold(Self::default, join).reduce_with(join).unwrap_or_default()
    }

    pub(super) fn append(&mut self, other: Self) {
        self.findings.append(other.findings);
        self.files.extend(other.files);
        self.missing.extend(other.missing);
        self.unread.extend(other.unread);
        self.unchecked.extend(other.unchecked);
        self.affected_by_unchecked.extend(other.affected_by_unchecked);
        self.authored.extend(other.authored);
    }
}

/// Gives a finding that is no verdict the severity that the settings ask for, and its site in the baseline.
/// `None` if the settings or a comment turn it off.
pub(super) fn apply_settings(
    mut diagnostic: Diagnostic,
    project: &Project,
    files: &Files,
    baselines: &Baselines,
) -> Option<Ungrouped> {
    let is_reported_there = true;
    // A file that cannot be read has no comments.
    if let Ok(file) = files.get(diagnostic.place.path())
        && file.directives().disables(diagnostic.rule, diagnostic.place.span, is_reported_there)
    {
        return None;
    }
    diagnostic.severity = project.settings.severity_of(&diagnostic)?;
    diagnostic.is_denied = project.settings.deny_warnings;
    let sites = baselines.of(project).and_then(|(id, baseline)| Some((id, baseline.sites_of(&diagnostic)?)));
    Some(Ungrouped { diagnostic, sites })
}
