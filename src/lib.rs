//! huelint is a CSS color preprocessor and contrast linter.
//!
//! - [`color`] parses, converts, mixes, blends and compares colors.
//! - [`build`] turns huelint's color functions into CSS that browsers read.
//! - [`check`] and [`check_paths`] find text with too little contrast, in every theme and state.
//!
//! With `default-features = false`, only the colors are compiled.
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

// The linter is the only user of much that is in the modules below.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports))]

pub mod color;
mod source;
mod syntax;
mod value;

pub use value::{ColorError, ColorOptions, RulePosition, is_color, notation_of};

#[cfg(feature = "full")]
mod advice;
#[cfg(feature = "full")]
mod api;
#[cfg(feature = "full")]
mod browser;
#[cfg(feature = "full")]
mod build;
#[cfg(feature = "full")]
mod cascade;
#[cfg(feature = "full")]
mod check;
#[cfg(feature = "full")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "full")]
mod compile;
#[cfg(feature = "full")]
mod diagnostic;
#[cfg(feature = "full")]
mod findings;
#[cfg(feature = "full")]
mod fix;
#[cfg(feature = "full")]
mod judge;
#[cfg(feature = "full")]
mod load;
#[cfg(feature = "full")]
mod lsp;
#[cfg(feature = "full")]
mod markup;
#[cfg(feature = "full")]
mod paint;
#[cfg(feature = "full")]
mod project;
#[cfg(feature = "full")]
mod report;
#[cfg(feature = "full")]
mod rules;
#[cfg(feature = "full")]
mod settings;
#[cfg(feature = "full")]
mod tree;
#[cfg(feature = "full")]
mod witness;

#[cfg(feature = "full")]
pub use {
    api::{build, check, check_paths},
    build::{Built, ColorVisitor},
    diagnostic::{Diagnostic, Fix, Pair, Related, Report, Rule, Severity, Summary},
    lightningcss,
    settings::{Level, Settings},
    source::{Error, Place},
};
