//! Which files a fix may edit, and which it must check because its edits can reach them.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::obstacle::Obstacle;
use super::{Goals, Request};
use crate::check::Checked;
use crate::load;
use crate::project::{Input, Inputs, Uneditable, Workspace};
use crate::source::{Error, Repository, Source, absolute};

/// The files that a fix has to do with so far.
pub(super) struct Reach<'r> {
    /// The files of the run, then the others that are reached.
    pub inputs: Inputs,
    request: Request<'r>,
    /// The folders that the run started from.
    starts: Vec<PathBuf>,
    /// The files that may be edited, as all that they reach is among the inputs.
    editable: FxHashSet<PathBuf>,
    /// Why each file that was asked about may never be edited. Finding out reads Git's files.
    refusals: RefCell<FxHashMap<PathBuf, Option<Obstacle>>>,
}

impl<'r> Reach<'r> {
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

    fn refusal(&self, source: &Source, workspace: &Workspace) -> Option<Obstacle> {
        if source.origin.is_some() {
            return Some(Obstacle::Uneditable(Uneditable::Foreign));
        }
        let mut refusals = self.refusals.borrow_mut();
        refusals.entry(source.path.clone()).or_insert_with(|| self.find_refusal(source, workspace)).clone()
    }

    fn find_refusal(&self, source: &Source, workspace: &Workspace) -> Option<Obstacle> {
        let path = &source.path;
        let reported = self.inputs.files.iter().filter(|input| input.is_reported);
        let around = reported
            .map(|input| &input.project)
            .filter(|project| project.root.iter().all(|root| path.starts_with(root)));
        // The innermost project's settings apply to the file.
        let Some(project) = around.max_by_key(|project| &project.root) else {
            return Some(Obstacle::Uneditable(Uneditable::Foreign));
        };
        let shared_folders = |start: &&PathBuf| start.iter().zip(path).take_while(|(own, other)| own == other).count();
        let start = self.starts.iter().max_by_key(|start| (path.starts_with(start), shared_folders(start)))?;
        if let Some(why) = project.why_uneditable(source, start, &workspace.files) {
            return Some(Obstacle::Uneditable(why));
        }
        if self.request.only_in.is_some_and(|only| only != path) {
            return Some(Obstacle::OtherFile);
        }
        let is_named = self.inputs.files.iter().any(|input| input.is_named && input.path == *path);
        // If Git cannot answer, no file counts as untracked.
        let is_untracked =
            || Repository::around(workspace.system(), path).is_some_and(|git| git.is_tracked(path) == Ok(false));
        (self.request.spares_untracked && !is_named && is_untracked()).then_some(Obstacle::Untracked)
    }

    /// Why a file is not to be edited.
    pub(super) fn obstacle(&self, source: &Source, workspace: &Workspace) -> Option<Obstacle> {
        if self.editable.contains(&source.path) && source.origin.is_none() {
            return None;
        }
        Some(self.refusal(source, workspace).unwrap_or(Obstacle::OtherFile))
    }

    /// Takes in the files that define the colors of the failures. Returns whether there are more inputs now.
    pub(super) fn extend(&mut self, workspace: &mut Workspace, checked: &Checked) -> Result<bool, Error> {
        let goals = Goals::new(checked, self.request);
        let is_tried = |goal: usize| self.request.tries(goals.findings[goal]);
        let mut sources = Vec::new();
        for reading in checked.readings.readings.iter().filter(|reading| goals.of(reading).is_some_and(is_tried)) {
            sources.extend(reading.recipe.literals().filter_map(|literal| Some(literal.written()?.0.source)));
        }
        for finding in goals.findings.iter().filter(|finding| self.request.tries(finding)) {
            sources.extend(finding.details.class_fixes.iter().flatten().map(|fix| fix.place.source.clone()));
        }
        let mut files = Vec::new();
        for source in sources {
            if !self.editable.contains(&source.path) && self.refusal(&source, workspace).is_none() {
                files.push(workspace.files.get(&source.path)?);
                self.editable.insert(source.path.clone());
            }
        }
        let mut reached = load::dependents(workspace, &files)?;
        for file in &files {
            reached.push(workspace.input_for(&file.source.path)?);
        }
        let known = self.inputs.files.len();
        self.inputs.add(reached.into_iter().map(|input| Input { is_reported: false, ..input }));
        Ok(self.inputs.files.len() > known)
    }
}
