//! Computes a function of themed variables for each theme, as CSS has no `readable()` or `blend()` of its own.
//!
//! The call becomes a generated custom property. Each rule that sets one of the call's variables gets a twin that sets
//! this property, so it cascades and inherits just as they do.
//!
//! ```text
//! :root { --ink: #333; --paper: #fff }     :where(:root)  { --hl-1: var(--hl-2); … }
//! .dark { --ink: #ccc; --paper: #000 }     :where(.dark)  { --hl-1: var(--hl-3); … }
//! .card { --paper: #888 }                  :where(.card)  { --hl-1: var(--hl-4) }
//! a { color: ensure-contrast(var(--ink), var(--paper)) }      a { color: var(--hl-1) }
//! ```
//!
//! `.card` sets only one of the two variables. What is left of the call there, `ensure-contrast(var(--ink), #888)`, is a
//! function of a themed variable again, and gets a property of its own: `--hl-4`, which `:root` and `.dark` set. So no
//! selector has to name a combination of themes, and they may be nested in any order and to any depth.
//!
//! [`solver`] finds the properties, [`expression`] has the operations on calls, and [`rules`] writes the twins.

mod expression;
mod rules;
mod solver;

pub(super) use expression::with_scheme_as_variable;
pub(super) use rules::Wrapper;
pub(super) use solver::{Obstacle, Solver, UseSite};
