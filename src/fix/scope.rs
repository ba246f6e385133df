//! Which files a fix may edit, and which it must check because its edits can reach them.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::goals::Goals;
use super::obstacle::Obstacle;
use super::request::Request;
use crate::check::Checked;
use crate::load;
use crate::project::{Input, Inputs, Uneditable, Workspace};
use crate::source::{Error, Repository, Source, absolute};

/// The files that a fix has to do with so far.
pub(super) struct FixScope<'r> {
    /// The files of the run, then the others that an edit can reach.
    pub inputs: Inputs,
    request: Request<'r>,
    /// The folders that the run started from. There is at least one.
    starts: Vec<PathBuf>,
    /// The files that may be edited, as all that they reach is among the inputs.
    editable: FxHashSet<PathBuf>,
    /// Why each file that was asked about may never be edited. Finding out reads Git's files.
    refusals: RefCell<FxHashMap<PathBuf, Option<Obstacle>>>,
}

impl<'r> FixScope<'r> {
    /// No file is editable until [`Self::extend`] has taken it in.
    pub(super) fn new(inputs: &Inputs, request: Request<'r>) -> Self {
        let mut starts: Vec<_> =
            inputs.files.iter().filter(|input| input.is_named).map(|input| input.base.clone()).collect();
        starts.sort();
        starts.dedup();
        if starts.is_empty() {
            starts.push(absolute(Path::new("")));
        }
        Self { inputs: inputs.clone(), request, starts, editable: FxHashSet::default(), refusals: RefCell::default() }
    }

    /// Why a file is not to be edited now.
    pub(super) fn obstacle(&self, source: &Source, workspace: &Workspace) -> Option<Obstacle> {
        if self.editable.contains(&source.path) && source.origin.is_none() {
            return None;
        }
        Some(self.refusal(source, workspace).unwrap_or(Obstacle::OtherFile))
    }

    /// Whether a file is the user's to edit, whatever depends on it.
    pub(super) fn may_edit(&self, source: &Source, workspace: &Workspace) -> bool {
        self.refusal(source, workspace).is_none()
    }

    /// Makes the files editable that define the colors of the failures, and takes in all that depends on those.
    /// Returns whether there are more inputs now.
    pub(super) fn extend(&mut self, workspace: &mut Workspace, checked: &Checked) -> Result<bool, Error> {
        let mut files = Vec::new();
        for source in self.sources_to_edit(checked) {
            if !self.editable.contains(&source.path) && self.refusal(&source, workspace).is_none() {
                files.push(workspace.files.get(&source.path)?);
                self.editable.insert(source.path.clone());
            }
        }
        let mut reached = load::dependents(workspace, &files)?;
        for file in &files {
            reached.push(workspace.input_for(&file.source.path)?);
        }
        let count_before = self.inputs.files.len();
        self.inputs.add(reached.into_iter().map(|input| Input { is_reported: false, ..input }));
        Ok(self.inputs.files.len() > count_before)
    }

    /// The files in which the colors and the classes of the failures are written. One may be listed many times.
    fn sources_to_edit(&self, checked: &Checked) -> Vec<Arc<Source>> {
        let goals = Goals::new(checked, self.request);
        let mut sources = Vec::new();
        for traced in &checked.trace.pairs {
            if goals.shown_by(traced).is_some_and(|goal| self.request.tries(goals.findings[goal])) {
                let sites = traced.recipe.literals().filter_map(|literal| literal.edit_site());
                sources.extend(sites.map(|site| site.place.source));
            }
        }
        for finding in goals.findings.iter().filter(|finding| self.request.tries(finding)) {
            sources.extend(finding.details.class_fixes.iter().flatten().map(|fix| fix.place.source.clone()));
        }
        sources
    }

    /// Why a file may never be edited.
    fn refusal(&self, source: &Source, workspace: &Workspace) -> Option<Obstacle> {
        let is_generated_text = source.origin.is_some();
        if is_generated_text {
            return Some(Obstacle::Uneditable(Uneditable::Foreign));
        }
        let mut refusals = self.refusals.borrow_mut();
        refusals.entry(source.path.clone()).or_insert_with(|| self.find_refusal(source, workspace)).clone()
    }

    fn find_refusal(&self, source: &Source, workspace: &Workspace) -> Option<Obstacle> {
        let path = &source.path;
        let projects = self.inputs.files.iter().filter(|input| input.is_reported).map(|input| &input.project);
        let around = projects.filter(|project| project.root.as_ref().is_none_or(|root| path.starts_with(root)));
        // The innermost project's settings apply to the file.
        let Some(project) = around.max_by_key(|project| &project.root) else {
            return Some(Obstacle::Uneditable(Uneditable::Foreign));
        };
        if let Some(why) = project.why_uneditable(source, self.nearest_start(path)?, &workspace.files) {
            return Some(Obstacle::Uneditable(why));
        }
        if self.request.only_in.is_some_and(|only| only != path) {
            return Some(Obstacle::OtherFile);
        }
        let is_named = self.inputs.files.iter().any(|input| input.is_named && input.path == *path);
        if self.request.spares_untracked && !is_named && is_known_to_be_untracked(path, workspace) {
            return Some(Obstacle::Untracked);
        }
        None
    }

    /// The innermost start that a file lies in, or else the one that shares the most folders with it.
    fn nearest_start(&self, path: &Path) -> Option<&PathBuf> {
        let shared_folders = |start: &Path| start.iter().zip(path).take_while(|(own, other)| own == other).count();
        self.starts.iter().max_by_key(|start| (path.starts_with(start), shared_folders(start)))
    }
}

/// False outside a repository, and if Git cannot answer.
fn is_known_to_be_untracked(path: &Path, workspace: &Workspace) -> bool {
    Repository::around(workspace.system(), path).is_some_and(|git| git.is_tracked(path) == Ok(false))
}
