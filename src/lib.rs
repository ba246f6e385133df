//! huelint is a CSS color preprocessor and contrast linter.
//!
//! - [`color`] parses, converts, mixes, blends and compares colors.
//! - [`build`] turns huelint's color functions into CSS that browsers read.
//! - [`check`] and [`check_paths`] find text with too little contrast, in every theme and state.
//!
//! It does no layout, runs no scripts and fetches nothing. What only those could tell is
//! reported as undecided.
//!
//! ```
//! let settings = huelint::Settings::default();
//!
//! let built = huelint::build("a { color: mix(in srgb, red 25%, blue) }", &settings)?;
//! assert_eq!(built.code.as_deref(), Some("a { color: #4000bf }"));
//!
//! let report = huelint::check(".note { color: #999; background: #fff }", &settings)?;
//! assert_eq!(report.count(huelint::Severity::Error), 1);
//! # Ok::<(), huelint::Error>(())
//! ```

mod advice;
mod api;
mod build;
mod cascade;
mod check;
#[doc(hidden)]
pub mod cli;
pub mod color;
mod compile;
mod diagnostic;
mod findings;
mod fix;
mod judge;
mod load;
mod lsp;
mod markup;
mod paint;
mod project;
mod report;
mod rules;
mod settings;
mod source;
mod syntax;
mod tree;
mod value;
mod witness;

pub use api::{build, check, check_paths};
pub use build::{Built, ColorVisitor};
pub use diagnostic::{Diagnostic, Fix, Pair, Related, Report, Rule, Severity, Summary};
pub use settings::{Level, Settings};
pub use source::{Error, Place};
pub use value::{ColorError, ColorOptions, is_color, notation_of};
