//! huelint is a CSS color preprocessor and contrast linter.

pub mod color;
mod error;
mod limits;
mod source;
mod syntax;
mod value;
mod cascade;
mod diagnostic;
mod page;
mod project;
mod settings;

pub use diagnostic::{Diagnostic, Fix, Pair, Place, Related, Report, Rule, Severity, Summary};
pub use settings::{Level, Settings};
pub use error::Error;
pub use value::{ColorError, ColorOptions, is_color, notation_of};
