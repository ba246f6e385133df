//! Tokens to colors and back: notations, functions, math, `var()`, and which properties hold colors.
//!
//! [`Context::evaluate`] turns one token into a color. The [`Context`] holds whatever the caller knows about the
//! element, which for `build` is nothing. If there is no color, a [`Fault`] says whether the value is wrong, or only
//! needs something more, such as a variable. Variables are not looked up here: the caller [`substitute`]s them first.
//!
//! `build` replaces huelint's own functions by constants, and rounds them. [`Context::shown`] gives the color that a
//! browser gets after that, which is the one that `check` judges.
//!
//! # Example
//!
//! `mix(in srgb, var(--brand) 25%, blue)` at first gives a fault that needs the variable `--brand`. With `red` in its
//! place, it evaluates to the channels 0.25, 0 and 0.75, and is marked as huelint's own syntax. So `build` writes
//! `#4000bf`, and `shown` gives exactly that.

mod channels;
mod evaluator;
mod fault;
mod functions;
mod gradient;
mod inks;
mod legacy;
mod math;
mod misspelling;
mod mixing;
mod notation;
mod options;
mod parse;
mod properties;
mod recognize;
mod restyle;
mod substitute;
mod system;
mod units;

pub(crate) use evaluator::{Context, Evaluated, Shortfall, is_valid_color};
pub(crate) use fault::{Fault, FaultKind, Need, refuse_lookalikes};
pub(crate) use gradient::{Gradient, is_legacy_color, stated_space};
pub(crate) use legacy::{is_legacy_function, standard_form};
pub(crate) use math::{length, number_or_percentage};
pub(crate) use misspelling::misspelled_color;
pub(crate) use mixing::MixArguments;
pub use options::ColorOptions;
pub use parse::{ColorError, RulePosition, is_color, notation_of};
pub(crate) use parse::{bare_channels, color_token, written_notation};
pub(crate) use properties::{ColorFinder, Holds};
pub(crate) use recognize::{is_gradient, is_own_syntax, is_sass_color_function, looks_like_color, profile_name};
pub(crate) use restyle::{restyled, restyled_channels, restyled_whole};
pub(crate) use substitute::{Unresolved, substitute};
pub(crate) use system::{Scheme, system_color};
pub(crate) use units::{Lengths, Viewport};
