//! The colors that reach the screen at an element, where they came from, and what may lie in between.

mod overlap;
mod provenance;
mod recipe;
mod stack;
mod underlay;

pub(crate) use overlap::{Overlaps, is_covered, may_be_off_screen, painted_pseudos};
pub(crate) use provenance::{Definition, Form, Trail, place_of, trail, written};
pub(crate) use recipe::{Literal, Recipe};
pub(crate) use stack::{Extremes, OwnBackground, Stack};
pub(crate) use underlay::{Underlays, column_underlays, generated_underlays};
