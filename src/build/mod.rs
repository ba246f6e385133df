//! `huelint build`: turns huelint's color functions into CSS that browsers read.
//!
//! By default the result is the input with a few edits spliced in, and every other byte stays:
//!
//! ```text
//! a { color: mix(in srgb, red 25%, blue) }   ->   a { color: #4000bf }
//! a { color: mix(var(--themed), blue) }      ->   a { color: color-mix(in oklab, var(--themed), blue) }
//! ```
//!
//! [`pipeline`] has the steps in their order. Sass and Less are compiled first. [`colors`] then finds the edits. Only if
//! minifying, bundling or targets are asked for does [`reprint`] print the stylesheet anew. Either way, [`source_map`]
//! can lead from the result back to what was written.

mod attributes;
mod colors;
mod encoding;
mod options;
mod output;
mod pipeline;
mod reprint;
mod shifts;
mod source_map;
mod visitor;

pub(crate) use attributes::{is_literal, unbuilt_functions};
pub(crate) use colors::{Rewriter, print, spaced};
pub(crate) use options::BuildOptions;
pub use output::Built;
pub(crate) use output::Output;
pub(crate) use pipeline::build;
pub(crate) use shifts::Shifts;
pub use visitor::ColorVisitor;
