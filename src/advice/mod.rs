//! The nearest passing color for a pair, and the constraints that a fix must keep.
//!
//! ```css
//! .note { color: #999; background: #fff }
//! ```
//!
//! This pair has a contrast of 2.84. The [`Adviser`] looks for the nearest color of the same hue that reaches 4.5, and
//! gives the finding its help: change the text color from `#999` to `#767676`. If the color came from one of Tailwind's
//! classes, a [`Swap`] proposes another class of the project's palette in its place.
//!
//! Advice looks at one pair alone, and `#999` may be right for another. So a check for `--fix` also collects a
//! [`TracedPair`] for every pair, passing or not, and `fix/` solves them all together.

mod missing_class;
mod scale_step;
mod search;
mod shade_swap;
mod suggestion;
mod trace;

pub(crate) use missing_class::{MissingClass, missing_class};
pub(crate) use scale_step::Step;
pub(crate) use search::Searches;
pub(crate) use shade_swap::Swap;
pub(crate) use suggestion::{Adviser, Side};
pub(crate) use trace::{RestingId, Role, Strength, Trace, TracedPair};
