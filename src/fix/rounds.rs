//! Finds edits in rounds. Each round proposes some, and accepts them only if a check of the edited files proves them.

use super::classes;
use super::drafts::{Changes, Drafts, Fixed};
use super::goals::Goals;
use super::obstacle::Declined;
use super::palette::Palette;
use super::proof::{Proof, keeps_states_apart, prove};
use super::request::Request;
use super::scope::FixScope;
use super::solver::{Solution, solve};
use super::unchecked::UncheckedFiles;
use crate::check::{Checked, check};
use crate::diagnostic::{Fix, Rule};
use crate::paint::Literal;
use crate::project::{Inputs, Workspace};
use crate::settings::CheckOptions;
use crate::source::{Error, Place, Source};

/// Bounds the checks that one round spends on Tailwind's classes. Each covers all that the edits reach.
const MOST_CHECKS_OF_CLASSES: usize = 24;

/// The result of a fix.
#[derive(Default)]
pub(crate) struct Fixes {
    pub files: Vec<Fixed>,
    /// The findings that remain, with their places in the fixed files.
    pub declined: Vec<Declined>,
    /// The colors that no longer differ by a visible step, as they were: the darker, then the lighter.
    pub lost_steps: Vec<[Place; 2]>,
}

/// The edits for the findings in `inputs`. Nothing is written, and the workspace is left as it was.
///
/// # Errors
/// If a project that the edits would reach has broken settings.
pub(crate) fn fixes(workspace: &mut Workspace, inputs: &Inputs, request: Request<'_>) -> Result<Fixes, Error> {
    let mut fixer = Fixer {
        request,
        drafts: Drafts::new(workspace),
        scope: FixScope::new(inputs, request),
        accepted: Changes::default(),
        lost_steps: Vec::new(),
    };
    let outcome = fixer.run();
    // The drafts are taken off after an error too.
    let files = fixer.drafts.finish(fixer.accepted);
    Ok(Fixes { files, declined: outcome?, lost_steps: fixer.lost_steps })
}

/// The accepted changes with some more, and what a check says with all of them in place.
struct Attempt {
    changes: Changes,
    checked: Checked,
}

/// How a round ends.
enum Round {
    Gained(Box<Attempt>),
    /// With every finding that remains.
    Stuck(Vec<Declined>),
}

/// One run of a fix.
struct Fixer<'w, 'r> {
    request: Request<'r>,
    drafts: Drafts<'w>,
    scope: FixScope<'r>,
    /// The edits of all rounds so far.
    accepted: Changes,
    lost_steps: Vec<[Place; 2]>,
}

impl Fixer<'_, '_> {
    /// Adds to the accepted changes until a round gains nothing, and returns the findings that remain.
    fn run(&mut self) -> Result<Vec<Declined>, Error> {
        let mut checked = self.check();
        if self.request.is_unsafe && self.replace_older_functions(&checked) {
            checked = self.check();
        }
        loop {
            let has_more_inputs = self.scope.extend(self.drafts.workspace, &checked)?;
            if has_more_inputs {
                self.drafts.lay_over(&self.accepted);
                checked = self.check();
            }
            let goals = Goals::new(&checked, self.request);
            let attempt = match self.swap_classes(&checked, &goals) {
                Some(attempt) => attempt,
                None => match self.move_colors(&checked, &goals) {
                    Round::Gained(attempt) => *attempt,
                    Round::Stuck(declined) => return Ok(declined),
                },
            };
            self.accepted = attempt.changes;
            checked = attempt.checked;
        }
    }

    /// Checks all that is in scope, with whatever drafts lie over it.
    fn check(&self) -> Checked {
        let options = CheckOptions { trace: true, ..CheckOptions::new(self.request.together, false) };
        check(self.drafts.workspace, &self.scope.inputs, self.request.baselines, options)
    }

    fn attempt<'f>(&mut self, fixes: impl Iterator<Item = &'f Fix>) -> Attempt {
        let changes = self.accepted.with(fixes);
        self.drafts.lay_over(&changes);
        Attempt { changes, checked: self.check() }
    }

    /// Tries the swaps of Tailwind classes and numbered tokens that the goals suggest. It tries all at once, and splits
    /// in half any batch that makes another pair worse.
    fn swap_classes(&mut self, before: &Checked, goals: &Goals<'_>) -> Option<Attempt> {
        let is_editable = |source: &Source| self.scope.obstacle(source, self.drafts.workspace).is_none();
        let mut swaps = classes::swaps(goals, self.request, &is_editable);
        if !self.request.is_unsafe && swaps.iter().any(|edits| classes::is_alias(&edits[0])) {
            let unchecked = self.unchecked_files(before);
            swaps.retain(|edits| !classes::may_reach_unjudged_text(&edits[0], before, &unchecked));
        }
        if swaps.is_empty() {
            return None;
        }
        let mut kept: Vec<&Fix> = Vec::new();
        let mut best = None;
        let mut waiting = vec![swaps.as_slice()];
        for _ in 0..MOST_CHECKS_OF_CLASSES {
            let Some(batch) = waiting.pop() else { break };
            let edits: Vec<_> = kept.iter().copied().chain(batch.iter().copied().flatten()).collect();
            let attempt = self.attempt(edits.iter().copied());
            if matches!(prove(before, &attempt.checked), Proof::Holds) && keeps_states_apart(before, &attempt.checked) {
                kept = edits;
                best = Some(attempt);
            } else if batch.len() > 1 {
                let (first, second) = batch.split_at(batch.len() / 2);
                waiting.extend([second, first]);
            }
        }
        best
    }

    fn unchecked_files(&self, checked: &Checked) -> UncheckedFiles {
        if self.request.is_unsafe {
            return UncheckedFiles::default();
        }
        UncheckedFiles::find(self.drafts.workspace, &self.scope.inputs, checked)
    }

    /// Replaces the color functions of older tools with their standard forms, which may give slightly other colors.
    fn replace_older_functions(&mut self, checked: &Checked) -> bool {
        let findings = checked
            .report
            .diagnostics
            .iter()
            .filter(|found| found.rule == Rule::InvalidColor && (self.request.wants)(found));
        let mut fixes = Vec::new();
        for fix in findings.filter_map(|found| found.fix.as_ref()) {
            if self.scope.may_edit(&fix.place.source, self.drafts.workspace) {
                fixes.push(fix);
            }
        }
        self.accepted = self.accepted.with(fixes.iter().copied());
        self.drafts.lay_over(&self.accepted);
        !fixes.is_empty()
    }

    /// Solves the palette. If a check disproves the solution, the colors to blame are pinned, and it is solved again.
    fn move_colors(&mut self, before: &Checked, goals: &Goals<'_>) -> Round {
        if goals.findings.is_empty() {
            return Round::Stuck(Vec::new());
        }
        let unchecked = self.unchecked_files(before);
        let is_locked = |literal: &Literal| {
            let names = [&literal.token, &literal.token_label].map(|name| name.as_deref().unwrap_or_default());
            let project = self.scope.inputs.project_around(&literal.source.path);
            project.is_some_and(|project| project.settings.locks(Some(literal.color), &names))
        };
        let obstacle_in = |source: &Source| self.scope.obstacle(source, self.drafts.workspace);
        let mut palette = Palette::new(before, goals, &obstacle_in, &unchecked, &is_locked, self.request);
        loop {
            let Solution { fixes, moved, blocked, lost_steps } = solve(&palette);
            if fixes.is_empty() {
                return Round::Stuck(goals.decline(blocked));
            }
            let attempt = self.attempt(fixes.iter());
            match prove(before, &attempt.checked) {
                Proof::Holds => {
                    self.lost_steps.extend(lost_steps);
                    return Round::Gained(Box::new(attempt));
                }
                Proof::Fails { harmed } => palette.pin_disproved(&harmed, &moved),
            }
        }
    }
}
