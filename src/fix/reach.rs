//! Which files a fix may edit, and which it must check because its edits can reach them.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::obstacle::Obstacle;
use super::{Goals, Request};
use crate::lint::Checked;
use crate::project::{Inputs, Workspace, map_comment, with_dependents};
use crate::source::{Source, absolute};

pub(super) struct Reach<'r> {
    /// The named files, then the others that are reached.
    pub inputs: Inputs,
    request: Request<'r>,
    named_folders: Vec<PathBuf>,
    /// The files that may be edited, as all that they reach is among the inputs.
    editable: FxHashSet<PathBuf>,
}

impl<'r> Reach<'r> {
    pub(super) fn new(inputs: &Inputs, request: Request<'r>) -> Self {
        let bases = inputs.files.iter().map(|input| input.base.clone());
        let mut named_folders: Vec<_> = bases.chain([absolute(Path::new(""))]).collect();
        named_folders.dedup();
        Self { inputs: inputs.clone(), request, named_folders, editable: FxHashSet::default() }
    }

    fn refusal(&self, source: &Source) -> Option<Obstacle> {
        if map_comment(source.text()).is_some() {
            return Some(Obstacle::Generated);
        }
        if source.origin.is_some()
            || !self.inputs.by_project().any(|input| input.project.owns(&source.path, &self.named_folders))
        {
            return Some(Obstacle::Foreign);
        }
        self.request.only_in.is_some_and(|only| only != source.path).then_some(Obstacle::OtherFile)
    }

    /// Why a file is not to be edited.
    pub(super) fn obstacle(&self, source: &Source) -> Option<Obstacle> {
        (!self.editable.contains(&source.path)).then(|| self.refusal(source).unwrap_or(Obstacle::OtherFile))
    }

    /// Takes in the files that define the colors of the failures. Returns whether there are more inputs now.
    pub(super) fn extend(&mut self, workspace: &Workspace, checked: &Checked) -> bool {
        let (goals, mut seen) = (Goals::new(checked, self.request), FxHashSet::default());
        let is_tried = |at: usize| self.request.tries(goals.findings[at]);
        let failing = checked.readings.readings.iter().filter(|reading| goals.of(reading).is_some_and(is_tried));
        let mut sources: Vec<_> = failing
            .flat_map(|reading| reading.recipe.literals())
            .filter_map(|literal| Some(literal.written()?.0.source))
            .collect();
        let classes =
            (0..goals.findings.len()).filter(|&at| is_tried(at)).flat_map(|at| &goals.findings[at].details.class_fixes);
        sources.extend(classes.flatten().map(|fix| fix.place.source.clone()));
        sources.retain(|source| {
            seen.insert(source.id) && !self.editable.contains(&source.path) && self.refusal(source).is_none()
        });
        if sources.is_empty() {
            return false;
        }
        let files: Vec<_> = sources.iter().filter_map(|source| workspace.files.get(&source.path).ok()).collect();
        self.editable.extend(sources.iter().map(|source| source.path.clone()));
        let known = self.inputs.files.len();
        self.inputs = with_dependents(workspace, &self.inputs, Some(&files));
        self.inputs.files[known..].iter_mut().for_each(|input| input.is_reported = false);
        self.inputs.files.len() > known
    }
}
