//! A shade for each color of a palette, and how one color would have to move to meet a demand.

use super::ids::{ColorId, ConstraintId, IdVec, StepId};
use super::palette::{Offsets, Palette};
use super::shades::{Direction, Offset};

/// A color is moved by this many shades to see whether that helps, as fewer may be lost in rounding.
const PROBE_SHADES: Offset = 4;
/// A step that has not changed must not fall short by a rounding error.
const LIGHTNESS_TOLERANCE: f64 = 1e-9;

/// Something that the colors must keep or reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    Pair(ConstraintId),
    Step(StepId),
}

/// How near one color can come to meeting a demand on its own.
#[derive(Clone, Copy)]
pub(super) struct Approach {
    /// The nearest shade that meets the demand, or else the furthest that is allowed.
    pub offset: Offset,
    pub is_met: bool,
}

/// The shade that each color is on, and what is asked of them.
pub(super) struct Assignment<'p, 'c> {
    pub palette: &'p Palette<'c>,
    pub offsets: Offsets,
    /// The least ratio that each constraint must keep.
    pub floors: IdVec<ConstraintId, f64>,
    /// The steps that need not be kept.
    pub is_given_up: IdVec<StepId, bool>,
}

impl<'p, 'c> Assignment<'p, 'c> {
    /// Every color as it is written. That meets all demands, as a failing pair is at first held only to what it has.
    pub(super) fn new(palette: &'p Palette<'c>) -> Self {
        Self {
            palette,
            offsets: palette.colors.map(|_| 0),
            floors: palette.constraints.map(|constraint| constraint.ratio.min(constraint.traced.required)),
            is_given_up: palette.steps.map(|_| false),
        }
    }

    /// The demands that a color has a part in.
    pub(super) fn demands_on(&self, color: ColorId) -> impl Iterator<Item = Demand> + use<'p, 'c> {
        let color = &self.palette.colors[color];
        let pairs = color.constraints.iter().map(|&id| Demand::Pair(id));
        pairs.chain(color.steps.iter().map(|&id| Demand::Step(id)))
    }

    /// By how much a demand is met. It is negative if the demand is not.
    fn margin(&self, demand: Demand) -> f64 {
        match demand {
            Demand::Pair(id) => self.palette.ratio(id, &self.offsets) - self.floors[id],
            Demand::Step(id) if self.is_given_up[id] => 0.0,
            Demand::Step(id) => {
                let step = &self.palette.steps[id];
                let lightness = |color: ColorId| self.palette.shade(color, self.offsets[color]).lightness();
                lightness(step.lighter) - lightness(step.darker) - step.least + LIGHTNESS_TOLERANCE
            }
        }
    }

    pub(super) fn is_broken(&self, demand: Demand) -> bool {
        self.margin(demand) < 0.0
    }

    /// The margin if one color were on another shade.
    fn margin_with(&mut self, demand: Demand, color: ColorId, offset: Offset) -> f64 {
        let old = std::mem::replace(&mut self.offsets[color], offset);
        let margin = self.margin(demand);
        self.offsets[color] = old;
        margin
    }

    /// How far a shade is from the written color, in Oklab.
    pub(super) fn distance(&self, color: ColorId, offset: Offset) -> f64 {
        self.palette.colors[color].shades.distance(self.palette.shade(color, offset))
    }

    /// The direction in which a color helps a demand at once, so that light and dark never change places.
    fn helpful_direction(&mut self, demand: Demand, color: ColorId) -> Option<Direction> {
        let now = self.offsets[color];
        let margin = self.margin(demand);
        let gain_up = self.margin_with(demand, color, now + PROBE_SHADES) - margin;
        let gain_down = self.margin_with(demand, color, now - PROBE_SHADES) - margin;
        if gain_up > 0.0 && gain_up >= gain_down {
            Some(Direction::Up)
        } else if gain_down > 0.0 {
            Some(Direction::Down)
        } else {
            None
        }
    }

    /// How near a color can come to meeting a demand, within `furthest` of its written value. `None` if it cannot help.
    pub(super) fn approach(&mut self, demand: Demand, color: ColorId, furthest: f64) -> Option<Approach> {
        let direction = self.helpful_direction(demand, color)?;
        let mut end = self.palette.colors[color].shades.end(direction);
        if self.distance(color, end) > furthest {
            let first_too_far = first_offset(0, end, |offset| self.distance(color, offset) > furthest);
            end = first_too_far - direction.sign();
        }
        let now = self.offsets[color];
        let has_room = (end - now) * direction.sign() > 0;
        if !has_room {
            return None;
        }
        let mut meets = |offset: Offset| self.margin_with(demand, color, offset) >= 0.0;
        if meets(end) {
            Some(Approach { offset: first_offset(now, end, meets), is_met: true })
        } else {
            Some(Approach { offset: end, is_met: false })
        }
    }

    /// Moves each color back towards its written value, as far as later moves of other colors allow.
    pub(super) fn relax(&mut self) {
        for color in self.palette.colors.ids() {
            let now = self.offsets[color];
            if now == 0 {
                continue;
            }
            let mut meets_all =
                |offset: Offset| self.demands_on(color).all(|demand| self.margin_with(demand, color, offset) >= 0.0);
            let relaxed = if meets_all(0) { 0 } else { first_offset(0, now, meets_all) };
            self.offsets[color] = relaxed;
        }
    }
}

/// Bisects for the first offset after `from`, on the way to `to`, that `is_enough`. `to` is taken to be enough.
fn first_offset(mut from: Offset, mut to: Offset, mut is_enough: impl FnMut(Offset) -> bool) -> Offset {
    while (to - from).abs() > 1 {
        let middle = (from + to) / 2;
        if is_enough(middle) {
            to = middle;
        } else {
            from = middle;
        }
    }
    to
}
