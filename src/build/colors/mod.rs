//! Finds the colors to replace in a file, and what to replace them with.
//!
//! The [`Rewriter`] visits each color in a declaration. One of huelint's functions is evaluated if all its arguments are
//! constants, which includes a variable that has one value in the whole project ([`constant`]). Otherwise it is written
//! as the standard function that does the same in the browser, if there is one ([`live`]), or is computed
//! for each theme ([`themed`]). For older browsers, [`fallbacks`] are added.
//!
//! ```text
//! :root { --ink: #000; --brand: red }   .dark { --brand: pink }
//!
//! mix(in srgb, var(--ink), #fff)     #808080
//! mix(in srgb, var(--brand), #fff)   color-mix(in srgb, var(--brand), #fff)
//! readable(var(--brand))             var(--hl-readable-brand-…), with rules that set it
//! ```

mod constant;
mod fallbacks;
mod file;
mod gradients;
mod live;
mod lowering;
mod older_tools;
mod rewriter;
mod support;
mod themed;

pub(crate) use constant::{print, spaced};
pub(crate) use rewriter::Rewriter;
