//! The findings that a fix sets out to remove, and which traced pairs show them.

use rustc_hash::FxHashMap;

use super::ids::{GoalId, IdVec};
use super::obstacle::{Declined, Obstacle};
use super::request::Request;
use crate::advice::{Strength, TracedPair};
use crate::check::Checked;
use crate::diagnostic::{Diagnostic, Pair};
use crate::source::Span;

/// Two colors, and the place where their failure is reported.
#[derive(PartialEq, Eq, Hash)]
struct ReportedPair {
    span: Span,
    foreground: [u8; 3],
    background: [u8; 3],
}

impl ReportedPair {
    fn new(span: Span, pair: Pair) -> Self {
        Self { span, foreground: pair.foreground, background: pair.background }
    }
}

/// Something that keeps a goal from being reached.
#[derive(Clone)]
pub(super) struct Blocked {
    pub goal: GoalId,
    pub obstacle: Obstacle,
}

/// The failures of one check that are to be fixed.
#[derive(Default)]
pub(super) struct Goals<'c> {
    pub findings: IdVec<GoalId, &'c Diagnostic>,
    /// One finding can stand for the same pair in several places.
    by_pair: FxHashMap<ReportedPair, GoalId>,
}

impl<'c> Goals<'c> {
    pub(super) fn new(checked: &'c Checked, request: Request<'_>) -> Self {
        let mut goals = Self::default();
        for finding in checked.report.diagnostics.iter().flat_map(Diagnostic::with_kindred) {
            if let Some(pair) = finding.pair
                && (request.wants)(finding)
            {
                let goal = goals.findings.push(finding);
                for place in std::iter::once(&finding.place).chain(&finding.details.uses) {
                    goals.by_pair.insert(ReportedPair::new(place.span, pair), goal);
                }
            }
        }
        goals
    }

    /// The goal whose failure a traced pair shows, if any.
    pub(super) fn shown_by(&self, traced: &TracedPair) -> Option<GoalId> {
        if traced.strength == Strength::GroupingOnly || traced.is_guard {
            return None;
        }
        let failing = traced.pair.filter(|pair| pair.ratio < traced.required)?;
        self.by_pair.get(&ReportedPair::new(traced.place.as_ref()?.span, failing)).copied()
    }

    /// Declines every goal, each with the most telling of the obstacles that it met.
    pub(super) fn decline(&self, mut all: Vec<Blocked>) -> Vec<Declined> {
        // An assumption comes last, as `--unsafe-fixes` would only lead to the next obstacle.
        all.sort_by_key(|blocked| (matches!(blocked.obstacle, Obstacle::Assumption), blocked.obstacle.rank()));
        let mut first_obstacles = self.findings.map(|_| None);
        for Blocked { goal, obstacle } in all {
            first_obstacles[goal].get_or_insert(obstacle);
        }
        let mut declined = Vec::new();
        for (goal, &finding) in self.findings.with_ids() {
            // A goal that met none has no written color that the solver could try.
            let obstacle = first_obstacles[goal].take().unwrap_or(Obstacle::Computed);
            declined.push(Declined { finding: finding.clone(), obstacle });
        }
        declined
    }
}
