//! Moves the palette as little as it can, so that failures pass and no other pair or step suffers.
//!
//! The worst failure goes first. One of its colors moves just far enough; whatever that breaks is mended by moving its
//! other color, and so on. Of the ways that work, the one with the least perceptual distance is kept.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::obstacle::{Obstacle, Use};
use super::palette::Palette;
use crate::diagnostic::Fix;
use crate::source::Place;

/// How far a color may move, in Oklab, before the design is another one: the color that fails, and one that gives way.
const FURTHEST_TEXT: f64 = 0.5;
const FURTHEST_SURFACE: f64 = 0.36;
const FURTHEST_PARTNER: f64 = 0.25;
/// Text that a theme forgot needs a value for that theme, and not a surface of another color.
const FURTHEST_THEME_SURFACE: f64 = 0.08;
/// A color that pages show, for the sake of a pair that only a stylesheet does.
const FURTHEST_FOR_UNSEEN: f64 = 0.08;
/// Bounds the chain of colors that give way to one failure.
const MOST_MOVES: usize = 256;
/// The page's background is all around, so a change to it is seen most.
const PAGE_WEIGHT: f64 = 4.0;

pub(super) struct Solution {
    /// Each with its unknown.
    pub fixes: Vec<(usize, Fix)>,
    pub obstacles: Vec<(usize, Obstacle)>,
    /// The colors that have lost the step between them.
    pub lost_steps: Vec<[Place; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Demand {
    Pair(usize),
    Step(usize),
}

/// The unknowns that one attempt has moved, with the rung that each had before.
type Moves = FxHashMap<usize, i32>;

struct Solver<'p, 'c> {
    palette: &'p Palette<'c>,
    rungs: Vec<i32>,
    /// The least ratio that each constraint must keep.
    floors: Vec<f64>,
    /// The steps that need not be kept.
    is_given_up: Vec<bool>,
    /// Whether no page shows the failure that is being mended.
    mends_unseen: bool,
}

pub(super) fn solve(palette: &Palette<'_>) -> Solution {
    let constraints = &palette.constraints;
    let floors = constraints.iter().map(|constraint| constraint.ratio.min(constraint.reading.required)).collect();
    let mut solver = Solver {
        palette,
        rungs: vec![0; palette.unknowns.len()],
        floors,
        is_given_up: vec![false; palette.steps.len()],
        mends_unseen: false,
    };
    let mut goals: Vec<_> = constraints.iter().enumerate().filter_map(|(at, one)| Some((at, one.goal?))).collect();
    let share = |at: usize| constraints[at].ratio / constraints[at].reading.required;
    goals.sort_by(|a, b| share(a.0).total_cmp(&share(b.0)));
    let mut obstacles = palette.untried.clone();
    obstacles.extend(
        goals
            .into_iter()
            .filter_map(|(at, goal)| Some((goal, solver.mend(at).or_else(|_| solver.mend_loosely(at)).err()?))),
    );
    solver.relax();
    let written = |end: usize| palette.unknowns[end].written.first().map(|(place, _)| place.clone());
    let lost = palette.steps.iter().zip(&solver.is_given_up).filter(|(_, is_given_up)| **is_given_up);
    let lost_steps = lost.filter_map(|(step, _)| Some([written(step.darker)?, written(step.lighter)?])).collect();
    let moved = solver.rungs.iter().enumerate().filter(|(_, rung)| **rung != 0);
    let fixes = moved.flat_map(|(at, &rung)| palette.fixes(at, rung).map(move |fix| (at, fix)));
    Solution { fixes: fixes.filter(|(_, fix)| fix.text != fix.place.text()).collect(), obstacles, lost_steps }
}

impl Solver<'_, '_> {
    /// How far a demand is from being met; it is met from 0 on.
    fn margin(&self, demand: Demand) -> f64 {
        match demand {
            Demand::Pair(at) => self.palette.ratio(at, &self.rungs) - self.floors[at],
            Demand::Step(at) if self.is_given_up[at] => 0.0,
            Demand::Step(at) => {
                let (step, lightness) =
                    (&self.palette.steps[at], |end: usize| self.palette.shade(end, self.rungs[end]).lightness());
                lightness(step.lighter) - lightness(step.darker) - step.least + 1e-9
            }
        }
    }

    fn margin_with(&mut self, demand: Demand, unknown: usize, rung: i32) -> f64 {
        let old = std::mem::replace(&mut self.rungs[unknown], rung);
        let margin = self.margin(demand);
        self.rungs[unknown] = old;
        margin
    }

    fn demands_on(&self, unknown: usize) -> impl Iterator<Item = Demand> + use<'_> {
        let unknown = &self.palette.unknowns[unknown];
        unknown.constraints.iter().map(|&at| Demand::Pair(at)).chain(unknown.steps.iter().map(|&at| Demand::Step(at)))
    }

    fn distance(&self, unknown: usize, rung: i32) -> f64 {
        self.palette.unknowns[unknown].ladder.distance(self.palette.shade(unknown, rung))
    }

    fn cost(&self, unknown: usize, rung: i32) -> f64 {
        self.distance(unknown, rung) * if self.palette.unknowns[unknown].is_page_background { PAGE_WEIGHT } else { 1.0 }
    }

    /// `furthest`, or less for a color that pages show while a pair is mended that none does.
    fn within_reach(&self, unknown: usize, furthest: f64) -> f64 {
        let is_spared = self.mends_unseen && self.palette.unknowns[unknown].is_on_pages;
        if is_spared { furthest.min(FURTHEST_FOR_UNSEEN) } else { furthest }
    }

    /// The first rung after `from`, on the way to `to`, that `is_enough`; `to` is.
    fn first_rung(&mut self, mut from: i32, mut to: i32, is_enough: impl Fn(&mut Self, i32) -> bool) -> i32 {
        while (to - from).abs() > 1 {
            let middle = (from + to) / 2;
            if is_enough(self, middle) { to = middle } else { from = middle }
        }
        to
    }

    /// The direction in which an unknown helps a demand at once, so that light and dark never change places.
    fn direction(&mut self, demand: Demand, unknown: usize) -> Option<i32> {
        const PROBE_RUNGS: i32 = 4;
        let (now, margin) = (self.rungs[unknown], self.margin(demand));
        let gains = [1, -1].map(|way| self.margin_with(demand, unknown, now + way * PROBE_RUNGS) - margin);
        match gains {
            [up, down] if up > 0.0 && up >= down => Some(1),
            [_, down] if down > 0.0 => Some(-1),
            _ => None,
        }
    }

    /// The nearest rung that meets a demand, or else as an error the best one within `furthest`.
    fn rung_for(&mut self, demand: Demand, unknown: usize, furthest: f64) -> Option<Result<i32, i32>> {
        let (direction, now) = (self.direction(demand, unknown)?, self.rungs[unknown]);
        let mut end = self.palette.unknowns[unknown].ladder.end(direction);
        if self.distance(unknown, end) > furthest {
            end = self.first_rung(0, end, |solver, rung| solver.distance(unknown, rung) > furthest) - direction;
        }
        if (end - now) * direction <= 0 {
            return None;
        }
        let is_met = |solver: &mut Self, rung: i32| solver.margin_with(demand, unknown, rung) >= 0.0;
        Some(if is_met(self, end) { Ok(self.first_rung(now, end, is_met)) } else { Err(end) })
    }

    /// Makes a constraint pass, if that can be done without harm.
    fn mend(&mut self, at: usize) -> Result<(), Obstacle> {
        let (palette, demand) = (self.palette, Demand::Pair(at));
        let constraint = &palette.constraints[at];
        self.mends_unseen = constraint.goal.is_some_and(|goal| !palette.goals_on_pages.contains(&goal));
        let old_floor = std::mem::replace(&mut self.floors[at], constraint.reading.required);
        if self.margin(demand) >= 0.0 {
            return Ok(());
        }
        let (mut best, mut obstacles) = (None::<(f64, Vec<(usize, i32)>)>, Vec::new());
        for (place, &unknown) in constraint.unknowns.iter().enumerate() {
            let is_text = place < constraint.text_count;
            let is_text_fixed = || constraint.reading.recipe.text_literals().all(|text| text.color.is_white_or_black());
            let furthest = match is_text {
                true => FURTHEST_TEXT,
                false if constraint.reading.theme.is_some() && !is_text_fixed() => FURTHEST_THEME_SURFACE,
                false => FURTHEST_SURFACE,
            };
            let furthest = self.within_reach(unknown, furthest);
            let may_change = constraint.reading.may_change[usize::from(!is_text)];
            let Some(reach) = self.rung_for(demand, unknown, furthest).filter(|_| may_change) else { continue };
            if let Some(held) = &palette.unknowns[unknown].held {
                obstacles.extend(reach.is_ok().then(|| held.clone()));
                continue;
            }
            // Going half the way, and leaving the rest to the other color, may serve both uses of this one.
            let (Ok(full) | Err(full)) = reach;
            for rung in [full, (self.rungs[unknown] + full) / 2] {
                match self.attempt(unknown, rung) {
                    Ok((cost, moves)) => {
                        best = best.filter(|(least, _)| *least <= cost).or(Some((cost, moves)));
                        break;
                    }
                    Err(broken) if rung == full && reach.is_ok() => {
                        obstacles.push(self.obstacle(at, (unknown, full), broken))
                    }
                    Err(_) => {}
                }
            }
        }
        let Some((_, moves)) = best else {
            self.floors[at] = old_floor;
            let otherwise = if constraint.unknowns.is_empty() { Obstacle::Computed } else { Obstacle::TooFar };
            return Err(obstacles.into_iter().min_by_key(Obstacle::rank).unwrap_or(otherwise));
        };
        moves.into_iter().for_each(|(unknown, rung)| self.rungs[unknown] = rung);
        Ok(())
    }

    /// Mends a constraint at the cost of the loose steps that are in its way.
    fn mend_loosely(&mut self, at: usize) -> Result<(), Obstacle> {
        let loose = self.palette.steps.iter().map(|step| step.is_loose).collect();
        let given_up = std::mem::replace(&mut self.is_given_up, loose);
        let outcome = self.mend(at);
        self.is_given_up = given_up;
        for step in (0..self.palette.steps.len()).filter(|_| outcome.is_ok()) {
            self.is_given_up[step] |= self.margin(Demand::Step(step)) < 0.0;
        }
        outcome
    }

    /// The cost and the rungs if all else can give way to one move; else the first of its own demands that broke.
    fn attempt(&mut self, unknown: usize, rung: i32) -> Result<(f64, Vec<(usize, i32)>), Demand> {
        let mut moves = Moves::from_iter([(unknown, std::mem::replace(&mut self.rungs[unknown], rung))]);
        let broken: Vec<_> = self.demands_on(unknown).filter(|&demand| self.margin(demand) < 0.0).collect();
        let outcome = broken.into_iter().try_for_each(|demand| self.give_way(demand, &mut moves).ok_or(demand));
        let mut result: Vec<_> = moves.keys().map(|&at| (at, self.rungs[at])).collect();
        result.sort_unstable();
        let cost = result.iter().map(|&(at, rung)| self.cost(at, rung) - self.cost(at, moves[&at])).sum();
        moves.into_iter().for_each(|(at, old)| self.rungs[at] = old);
        outcome.map(|()| (cost, result))
    }

    /// Meets a demand, and each that breaks in turn. A color that has moved in this attempt does not turn back.
    fn give_way(&mut self, first: Demand, moves: &mut Moves) -> Option<()> {
        let (palette, mut pending) = (self.palette, VecDeque::from([first]));
        for _ in 0..MOST_MOVES {
            let Some(demand) = std::iter::from_fn(|| pending.pop_front()).find(|&demand| self.margin(demand) < 0.0)
            else {
                return Some(());
            };
            let unknowns = match demand {
                Demand::Pair(at) => palette.constraints[at].unknowns.clone(),
                Demand::Step(at) => vec![palette.steps[at].darker, palette.steps[at].lighter],
            };
            let mut options = Vec::new();
            for unknown in unknowns {
                let facts = &palette.unknowns[unknown];
                let furthest = match demand {
                    Demand::Step(_) if facts.is_text => FURTHEST_TEXT,
                    Demand::Step(_) => FURTHEST_SURFACE,
                    Demand::Pair(_) => FURTHEST_PARTNER,
                };
                let furthest = self.within_reach(unknown, furthest);
                let may_move = facts.held.is_none() && !facts.is_page_background;
                let (now, Some(Ok(rung))) =
                    (self.rungs[unknown], may_move.then(|| self.rung_for(demand, unknown, furthest)).flatten())
                else {
                    continue;
                };
                if moves.get(&unknown).is_none_or(|old| (now - old) * (rung - now) >= 0) {
                    options.push((self.cost(unknown, rung) - self.cost(unknown, now), unknown, rung));
                }
            }
            let (_, unknown, rung) = options.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
            moves.entry(unknown).or_insert(self.rungs[unknown]);
            self.rungs[unknown] = rung;
            pending.extend(self.demands_on(unknown));
        }
        None
    }

    /// Takes back what later moves have made needless.
    fn relax(&mut self) {
        for unknown in 0..self.rungs.len() {
            let (rung, demands): (_, Vec<_>) = (self.rungs[unknown], self.demands_on(unknown).collect());
            let holds = |solver: &mut Self, rung: i32| {
                demands.iter().all(|&demand| solver.margin_with(demand, unknown, rung) >= 0.0)
            };
            if rung != 0 {
                self.rungs[unknown] = if holds(self, 0) { 0 } else { self.first_rung(0, rung, holds) };
            }
        }
    }

    /// Why an unknown cannot go to the rung that the constraint `wanting` needs.
    fn obstacle(&mut self, wanting: usize, (unknown, rung): (usize, i32), broken: Demand) -> Obstacle {
        let (palette, facts) = (self.palette, &self.palette.unknowns[unknown]);
        let used = |at: usize, rung: i32| {
            let reading = palette.constraints[at].reading;
            let value = palette.fixes(unknown, rung).next().map(|fix| fix.text.trim().to_owned()).unwrap_or_default();
            Use {
                selector: reading.selector.clone(),
                theme: reading.theme.clone(),
                place: reading.place.clone(),
                value,
            }
        };
        match broken {
            Demand::Pair(other) if other != wanting => {
                let floor = std::mem::replace(&mut self.floors[other], palette.constraints[other].reading.required);
                let is_failing = self.margin(Demand::Pair(other)) < 0.0;
                let needed = is_failing.then(|| self.rung_for(Demand::Pair(other), unknown, f64::MAX)?.ok()).flatten();
                self.floors[other] = floor;
                let name = facts
                    .token
                    .clone()
                    .or_else(|| Some(facts.written.first()?.0.text().to_owned()))
                    .unwrap_or_default();
                Obstacle::Conflict(
                    name,
                    Box::new([used(wanting, rung), used(other, needed.unwrap_or(self.rungs[unknown]))]),
                )
            }
            Demand::Step(at) => {
                let other = palette.steps[at].darker + palette.steps[at].lighter - unknown;
                match (&palette.unknowns[other].held, palette.unknowns[other].written.first()) {
                    (Some(held), _) if held.waits_for_unsafe_fixes() => held.clone(),
                    (_, written) => written.map_or(Obstacle::TooFar, |(place, _)| Obstacle::Step(place.clone())),
                }
            }
            _ => Obstacle::TooFar,
        }
    }
}
