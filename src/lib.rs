//! huelint is a CSS color preprocessor and contrast linter.

pub mod color;
mod error;
mod limits;
mod source;
mod syntax;
mod value;
mod cascade;
mod page;

pub use error::Error;
pub use value::{ColorError, ColorOptions, is_color, notation_of};
