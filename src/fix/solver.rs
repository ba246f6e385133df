//! Moves the palette as little as it can, so that failures pass and no other pair or step suffers.
//!
//! The worst failure goes first. One of its colors moves just far enough. Whatever that breaks is repaired by moving
//! its other color, and so on. Of the ways that work, the one with the least perceptual distance is kept.

use std::collections::{BTreeMap, VecDeque};

use super::assignment::{Approach, Assignment, Demand};
use super::goals::Blocked;
use super::ids::{ColorId, ConstraintId, StepId};
use super::obstacle::{ColorUse, Conflict, Obstacle};
use super::palette::{Constraint, Palette};
use super::shades::Offset;
use crate::diagnostic::Fix;
use crate::source::Place;

/// How far the color of failing text may move, in Oklab, before the design is another one.
const FURTHEST_TEXT: f64 = 0.5;
/// How far the background of failing text may move.
const FURTHEST_SURFACE: f64 = 0.36;
/// How far a color may move to repair a pair that another move has broken.
const FURTHEST_PARTNER: f64 = 0.25;
/// How far a background may move in a theme. Text that a theme forgot needs a value for that theme instead.
const FURTHEST_THEME_SURFACE: f64 = 0.08;
/// How far a color that pages show may move for the sake of a pair that only a witness shows.
const FURTHEST_FOR_UNSEEN: f64 = 0.08;
/// Bounds the chain of repairs after one move.
const MOST_REPAIRS: usize = 256;
/// The page's background is all around, so a change to it costs this many times as much.
const PAGE_WEIGHT: f64 = 4.0;

/// What the solver proposes. A check has yet to prove it.
#[derive(Default)]
pub(super) struct Solution {
    pub fixes: Vec<Fix>,
    /// The colors that the fixes change.
    pub moved: Vec<ColorId>,
    /// The goals that were not reached. One may be listed several times.
    pub blocked: Vec<Blocked>,
    /// The colors that have lost the step between them: the darker, then the lighter.
    pub lost_steps: Vec<[Place; 2]>,
}

pub(super) fn solve(palette: &Palette<'_>) -> Solution {
    let constraints = &palette.constraints;
    let share_reached = |id: ConstraintId| constraints[id].ratio / constraints[id].traced.required;
    let mut failing: Vec<_> =
        constraints.with_ids().filter_map(|(id, constraint)| Some((id, constraint.goal?))).collect();
    failing.sort_by(|&(a, _), &(b, _)| share_reached(a).total_cmp(&share_reached(b)));

    let mut solution = Solution { blocked: palette.untried.clone(), ..Solution::default() };
    let mut solver = Solver { palette, state: Assignment::new(palette), is_goal_unseen: false };
    for (constraint, goal) in failing {
        solver.is_goal_unseen = !palette.is_goal_on_pages[goal];
        // If both tries fail, the second has met the obstacle that giving up steps does not remove.
        let outcome = solver.make_pass(constraint).or_else(|_| solver.make_pass_without_optional_steps(constraint));
        if let Err(obstacle) = outcome {
            solution.blocked.push(Blocked { goal, obstacle });
        }
    }
    solver.state.relax();

    for (id, step) in palette.steps.with_ids() {
        if solver.state.is_given_up[id]
            && let Some(darker) = palette.colors[step.darker].place()
            && let Some(lighter) = palette.colors[step.lighter].place()
        {
            solution.lost_steps.push([darker.clone(), lighter.clone()]);
        }
    }
    for (color, &offset) in solver.state.offsets.with_ids().filter(|(_, offset)| **offset != 0) {
        let count_before = solution.fixes.len();
        solution.fixes.extend(palette.fixes(color, offset).filter(|fix| fix.text != fix.place.text()));
        if solution.fixes.len() > count_before {
            solution.moved.push(color);
        }
    }
    solution
}

/// One color put on one of its shades.
#[derive(Clone, Copy)]
struct Move {
    color: ColorId,
    offset: Offset,
}

/// Moves that together make a pair pass, and break nothing.
struct Plan {
    moves: Vec<Move>,
    /// The perceptual distance that they add.
    cost: f64,
}

/// The colors that a plan in the making has moved, with the shade that each was on before.
type Undo = BTreeMap<ColorId, Offset>;

/// Which color of a pair something is.
#[derive(Clone, Copy)]
enum PairSide {
    Text,
    Background,
}

struct Solver<'p, 'c> {
    palette: &'p Palette<'c>,
    state: Assignment<'p, 'c>,
    /// Whether no page shows the failure that is being fixed.
    is_goal_unseen: bool,
}

/// Finding moves.
impl Solver<'_, '_> {
    /// Makes a constraint pass from now on, if that can be done without harm.
    fn make_pass(&mut self, id: ConstraintId) -> Result<(), Obstacle> {
        let required = self.palette.constraints[id].traced.required;
        let old_floor = std::mem::replace(&mut self.state.floors[id], required);
        if !self.state.is_broken(Demand::Pair(id)) {
            return Ok(());
        }
        match self.cheapest_plan(id) {
            Ok(plan) => {
                for Move { color, offset } in plan.moves {
                    self.state.offsets[color] = offset;
                }
                Ok(())
            }
            Err(obstacle) => {
                self.state.floors[id] = old_floor;
                Err(obstacle)
            }
        }
    }

    /// Makes a constraint pass at the cost of the optional steps that are in its way.
    fn make_pass_without_optional_steps(&mut self, id: ConstraintId) -> Result<(), Obstacle> {
        let all_optional = self.palette.steps.map(|step| step.is_optional);
        let given_up_before = std::mem::replace(&mut self.state.is_given_up, all_optional);
        let outcome = self.make_pass(id);
        self.state.is_given_up = given_up_before;
        outcome?;
        for step in self.palette.steps.ids() {
            if self.state.is_broken(Demand::Step(step)) {
                self.state.is_given_up[step] = true;
            }
        }
        Ok(())
    }

    /// The cheapest of the plans that start with one of a failing constraint's own colors.
    fn cheapest_plan(&mut self, id: ConstraintId) -> Result<Plan, Obstacle> {
        let palette = self.palette;
        let constraint = &palette.constraints[id];
        let mut best: Option<Plan> = None;
        let mut obstacles = Vec::new();
        for (index, &color) in constraint.colors.iter().enumerate() {
            let side = if index < constraint.text_count { PairSide::Text } else { PairSide::Background };
            let Some(furthest) = furthest_for_failure(constraint, side) else { continue };
            let Some(approach) = self.approach(Demand::Pair(id), color, furthest) else { continue };
            if let Some(pinned) = &palette.colors[color].pinned {
                // A pin is worth telling only if the color could have done it.
                if approach.is_met {
                    obstacles.push(pinned.clone());
                }
                continue;
            }

            let full = Move { color, offset: approach.offset };
            let plan = match self.plan_from(full) {
                Ok(plan) => plan,
                Err(broken) => {
                    if approach.is_met {
                        obstacles.push(self.obstacle(id, full, broken));
                    }
                    // Going half the way, and leaving the rest to the other color, may serve both uses of this one.
                    let half = Move { color, offset: (self.state.offsets[color] + full.offset) / 2 };
                    let Ok(plan) = self.plan_from(half) else { continue };
                    plan
                }
            };
            if best.as_ref().is_none_or(|best| plan.cost < best.cost) {
                best = Some(plan);
            }
        }
        best.ok_or_else(|| {
            let otherwise = if constraint.colors.is_empty() { Obstacle::Computed } else { Obstacle::TooFar };
            obstacles.into_iter().min_by_key(Obstacle::rank).unwrap_or(otherwise)
        })
    }

    /// Like [`Assignment::approach`], but a color that pages show hardly moves for a pair that no page shows.
    fn approach(&mut self, demand: Demand, color: ColorId, furthest: f64) -> Option<Approach> {
        let is_spared = self.is_goal_unseen && self.palette.colors[color].is_on_pages;
        let furthest = if is_spared { furthest.min(FURTHEST_FOR_UNSEEN) } else { furthest };
        self.state.approach(demand, color, furthest)
    }

    fn cost(&self, color: ColorId, offset: Offset) -> f64 {
        let weight = if self.palette.colors[color].is_page_background { PAGE_WEIGHT } else { 1.0 };
        self.state.distance(color, offset) * weight
    }

    /// One move, with the repairs of all that it breaks. The colors are left where they were.
    ///
    /// # Errors
    /// The first of the moved color's own demands that could not be repaired.
    fn plan_from(&mut self, first: Move) -> Result<Plan, Demand> {
        let mut undo = Undo::new();
        self.make_move(first, &mut undo);
        let broken: Vec<_> =
            self.state.demands_on(first.color).filter(|&demand| self.state.is_broken(demand)).collect();
        let unrepaired = broken.into_iter().find(|&demand| !self.repair(demand, &mut undo));

        let mut plan = Plan { moves: Vec::with_capacity(undo.len()), cost: 0.0 };
        for (color, old) in undo {
            let offset = std::mem::replace(&mut self.state.offsets[color], old);
            plan.moves.push(Move { color, offset });
            plan.cost += self.cost(color, offset) - self.cost(color, old);
        }
        match unrepaired {
            Some(demand) => Err(demand),
            None => Ok(plan),
        }
    }

    fn make_move(&mut self, Move { color, offset }: Move, undo: &mut Undo) {
        let old = std::mem::replace(&mut self.state.offsets[color], offset);
        undo.entry(color).or_insert(old);
    }

    /// Meets a demand, and each that breaks in turn. Returns whether that worked.
    fn repair(&mut self, first: Demand, undo: &mut Undo) -> bool {
        let mut pending = VecDeque::from([first]);
        let mut repairs = 0;
        while let Some(demand) = pending.pop_front() {
            if !self.state.is_broken(demand) {
                continue;
            }
            let Some(next) = self.cheapest_repair(demand, undo) else { return false };
            self.make_move(next, undo);
            pending.extend(self.state.demands_on(next.color));
            repairs += 1;
            if repairs == MOST_REPAIRS {
                return false;
            }
        }
        true
    }

    /// The cheapest one move that meets a demand. A color that has moved in this plan does not turn back.
    fn cheapest_repair(&mut self, demand: Demand, undo: &Undo) -> Option<Move> {
        let palette = self.palette;
        let colors: &[ColorId] = match demand {
            Demand::Pair(id) => &palette.constraints[id].colors,
            Demand::Step(id) => &[palette.steps[id].darker, palette.steps[id].lighter],
        };
        let mut best = None;
        let mut least_cost = f64::INFINITY;
        for &color in colors {
            let facts = &palette.colors[color];
            if facts.pinned.is_some() || facts.is_page_background {
                continue;
            }
            let furthest = match demand {
                Demand::Step(_) if facts.is_text => FURTHEST_TEXT,
                Demand::Step(_) => FURTHEST_SURFACE,
                Demand::Pair(_) => FURTHEST_PARTNER,
            };
            let Some(Approach { offset, is_met: true }) = self.approach(demand, color, furthest) else { continue };
            let now = self.state.offsets[color];
            let turns_back = undo.get(&color).is_some_and(|old| (now - old) * (offset - now) < 0);
            let cost = self.cost(color, offset) - self.cost(color, now);
            if !turns_back && cost < least_cost {
                best = Some(Move { color, offset });
                least_cost = cost;
            }
        }
        best
    }
}

/// How far a color on one side of a failing pair may move; `None` if not at all.
fn furthest_for_failure(constraint: &Constraint<'_>, side: PairSide) -> Option<f64> {
    let traced = constraint.traced;
    match side {
        PairSide::Text if traced.may_change.text => Some(FURTHEST_TEXT),
        PairSide::Background if traced.may_change.background => {
            let text_can_move = || traced.recipe.text_literals().any(|literal| !literal.color.is_white_or_black());
            Some(if traced.theme.is_some() && text_can_move() { FURTHEST_THEME_SURFACE } else { FURTHEST_SURFACE })
        }
        PairSide::Text | PairSide::Background => None,
    }
}

/// Explaining why a move is not possible.
impl Solver<'_, '_> {
    /// Why the move that the constraint `wanting` needs cannot be made, given the demand that it breaks.
    fn obstacle(&mut self, wanting: ConstraintId, wanted: Move, broken: Demand) -> Obstacle {
        match broken {
            Demand::Pair(other) if other == wanting => Obstacle::TooFar,
            Demand::Pair(other) => Obstacle::Conflict(Box::new(self.conflict(wanting, wanted, other))),
            Demand::Step(step) => self.obstacle_of_step(step, wanted.color),
        }
    }

    fn conflict(&mut self, wanting: ConstraintId, wanted: Move, other: ConstraintId) -> Conflict {
        let color = &self.palette.colors[wanted.color];
        let name = color.token.as_deref().or_else(|| Some(color.place()?.text())).unwrap_or_default();
        let for_other = Move { color: wanted.color, offset: self.offset_that_serves(other, wanted.color) };
        Conflict {
            name: name.to_owned(),
            failing: self.color_use(wanting, wanted),
            other: self.color_use(other, for_other),
        }
    }

    /// The shade of a color with which a constraint passes. It is the present one if that does, or if none does.
    fn offset_that_serves(&mut self, id: ConstraintId, color: ColorId) -> Offset {
        let required = self.palette.constraints[id].traced.required;
        let floor = std::mem::replace(&mut self.state.floors[id], required);
        let mut offset = self.state.offsets[color];
        if self.state.is_broken(Demand::Pair(id))
            && let Some(approach) = self.state.approach(Demand::Pair(id), color, f64::MAX)
            && approach.is_met
        {
            offset = approach.offset;
        }
        self.state.floors[id] = floor;
        offset
    }

    fn color_use(&self, id: ConstraintId, Move { color, offset }: Move) -> ColorUse {
        let traced = self.palette.constraints[id].traced;
        let first_edit = self.palette.fixes(color, offset).next();
        ColorUse {
            selector: traced.selector.clone(),
            theme: traced.theme.clone(),
            place: traced.place.clone(),
            value: first_edit.map(|fix| fix.text.trim().to_owned()).unwrap_or_default(),
        }
    }

    /// Why the other color of a step cannot keep its distance from the `moved` one.
    fn obstacle_of_step(&self, id: StepId, moved: ColorId) -> Obstacle {
        let step = &self.palette.steps[id];
        let other = &self.palette.colors[if moved == step.darker { step.lighter } else { step.darker }];
        match (&other.pinned, other.place()) {
            (Some(pinned), _) if pinned.waits_for_unsafe_fixes() => pinned.clone(),
            (_, Some(place)) => Obstacle::Step(place.clone()),
            (_, None) => Obstacle::TooFar,
        }
    }
}
