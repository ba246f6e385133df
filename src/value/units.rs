//! Numbers with units. Source: CSS Values 4, "Distance Units" and "Other Quantities".

use std::f64::consts::PI;

/// The type of a quantity, as a power of each base unit. `1px * 1px` has the pixel to the power of 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Unit {
    percent: i32,
    degree: i32,
    pixel: i32,
    second: i32,
}

pub(super) const NUMBER: Unit = Unit { percent: 0, degree: 0, pixel: 0, second: 0 };
pub(super) const PERCENT: Unit = Unit { percent: 1, ..NUMBER };
pub(super) const ANGLE: Unit = Unit { degree: 1, ..NUMBER };
pub(super) const LENGTH: Unit = Unit { pixel: 1, ..NUMBER };
const TIME: Unit = Unit { second: 1, ..NUMBER };

impl Unit {
    fn combine(self, other: Self, powers: fn(i32, i32) -> i32) -> Self {
        Self {
            percent: powers(self.percent, other.percent),
            degree: powers(self.degree, other.degree),
            pixel: powers(self.pixel, other.pixel),
            second: powers(self.second, other.second),
        }
    }
}

/// A number in base units: percent, degrees, pixels or seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quantity {
    pub value: f64,
    pub unit: Unit,
}

impl Quantity {
    pub(super) fn times(self, other: Self) -> Self {
        Self { value: self.value * other.value, unit: self.unit.combine(other.unit, i32::saturating_add) }
    }

    pub(super) fn divided_by(self, other: Self) -> Self {
        Self { value: self.value / other.value, unit: self.unit.combine(other.unit, i32::saturating_sub) }
    }
}

/// The size of the viewport, in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewport {
    pub width: f64,
    pub height: f64,
}

impl Viewport {
    pub(crate) const fn square(side: f64) -> Self {
        Self { width: side, height: side }
    }
}

/// What relative lengths refer to, in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lengths {
    pub em: f64,
    pub rem: f64,
    pub viewport: Viewport,
    /// What 100% is.
    pub whole: f64,
}

impl Lengths {
    /// For telling whether a token is a length at all.
    pub(crate) const ONE_PIXEL: Self = Self { em: 1.0, rem: 1.0, viewport: Viewport::square(1.0), whole: 1.0 };

    /// For where no element is at hand: the usual font size, and `size` for both the viewport and 100%.
    pub(crate) const fn nominal(size: f64) -> Self {
        Self { em: 16.0, rem: 16.0, viewport: Viewport::square(size), whole: size }
    }
}

/// How large one of some unit is.
pub(super) enum UnitSize {
    Absolute(Quantity),
    /// A length, which the function gives in pixels.
    Relative(fn(Lengths) -> f64),
}

impl UnitSize {
    /// `None` for a unit that we do not know. Units that depend on a font's metrics are estimated.
    pub(super) fn of(name: &str) -> Option<Self> {
        let absolute = |value: f64, unit: Unit| Self::Absolute(Quantity { value, unit });
        Some(match name {
            "deg" => absolute(1.0, ANGLE),
            "grad" => absolute(0.9, ANGLE),
            "rad" => absolute(180.0 / PI, ANGLE),
            "turn" => absolute(360.0, ANGLE),
            "s" => absolute(1.0, TIME),
            "ms" => absolute(0.001, TIME),
            "px" => absolute(1.0, LENGTH),
            "pt" => absolute(4.0 / 3.0, LENGTH),
            "pc" => absolute(16.0, LENGTH),
            "in" => absolute(96.0, LENGTH),
            "cm" => absolute(96.0 / 2.54, LENGTH),
            "mm" => absolute(9.6 / 2.54, LENGTH),
            "q" => absolute(2.4 / 2.54, LENGTH),
            "em" | "ic" | "lh" => Self::Relative(|lengths| lengths.em),
            "ex" | "ch" | "cap" => Self::Relative(|lengths| lengths.em / 2.0),
            "rem" | "rlh" => Self::Relative(|lengths| lengths.rem),
            // The small, the large and the dynamic viewport, and any container, are all taken to be the viewport.
            _ => match name.trim_start_matches(['s', 'l', 'd']).trim_start_matches("cq").trim_start_matches('v') {
                "w" | "i" => Self::Relative(|lengths| lengths.viewport.width / 100.0),
                "h" | "b" => Self::Relative(|lengths| lengths.viewport.height / 100.0),
                "min" => Self::Relative(|lengths| lengths.viewport.width.min(lengths.viewport.height) / 100.0),
                "max" => Self::Relative(|lengths| lengths.viewport.width.max(lengths.viewport.height) / 100.0),
                _ => return None,
            },
        })
    }
}
