//! Turns findings into edits that make nothing worse.
//!
//! ```css
//! :root { --muted: #999 }
//! .note { color: var(--muted); background: #fff }
//! .footer { color: var(--muted); background: #222 }
//! ```
//!
//! 1. A check traces every pair. The note's failure is a *goal* (`goals`).
//! 2. The written colors and the pairs make a *palette*, in which each pair is a constraint on its colors (`palette`).
//! 3. The `solver` darkens `--muted` until the note passes. That would make the footer fail, so the footer's
//!    background must darken too. If no near shade of it were enough, the finding would be declined, with an
//!    [`Obstacle`] that names both uses.
//! 4. The edits are laid over the workspace unsaved (`drafts`), and all that they reach is checked again (`scope`).
//!    They are kept only if that check shows a gain and no harm (`proof`).
//!
//! Such `rounds` repeat until one gains nothing. As a round depends only on the files, a second run changes nothing.

mod assignment;
mod classes;
mod drafts;
mod foundations;
mod goals;
mod ids;
mod obstacle;
mod palette;
mod palette_builder;
mod proof;
mod request;
mod rounds;
mod scope;
mod shades;
mod solver;
mod steps;
mod twins;
mod unchecked;

pub(crate) use drafts::Fixed;
pub(crate) use obstacle::{Declined, Obstacle};
pub(crate) use request::Request;
pub(crate) use rounds::{Fixes, fixes};
