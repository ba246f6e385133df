//! The nearest passing color for a pair, and the constraints that a fix must keep.

mod missing_class;
mod readings;
mod shade_swap;
mod suggestion;

pub(crate) use missing_class::missing_class;
pub(crate) use readings::{Reading, Readings, Role, Standing};
pub(crate) use shade_swap::Swap;
pub(crate) use suggestion::{Adviser, Searches, Side};
