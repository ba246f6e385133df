//! Custom properties and `var()`, resolved on demand. Source: CSS Custom Properties 1.
//!
//! A browser computes every custom property for every element. A framework sets thousands, and a text reads a few, so
//! here an element only gets an [`Environment`]: a link in a chain of the rules that set variables on it and on its
//! ancestors. A variable is looked up in that chain when a winning declaration mentions it.
//!
//! [`Values`] holds each declaration's value after substitution, with the values that went into it. A declaration with
//! the same inputs is substituted once, so two values are the same exactly if their [`ValueId`]s are. The inputs are
//! also how a finding is traced back to the variable that holds its color.
//!
//! # Example
//!
//! ```css
//! :root { --brand: #06c; --link: var(--brand) }
//! .promo { --brand: gold }
//! a { color: var(--link) }
//! ```
//!
//! For a link in `.promo`, the lookup of `--link` passes over the scope of `.promo` and ends in that of the root.
//! `--link` is substituted *there*, so it reads the root's `--brand`. The `color` is `#06c`, its input is the value of
//! `--link`, and that one's input is the value of the first `--brand`. A link elsewhere gets the very same id.

mod misreading;
mod scope;
mod shipping;
mod value;
mod values;

pub(crate) use misreading::Misreading;
pub(super) use scope::Environment;
pub(super) use value::Value;
pub(crate) use value::ValueId;
pub(crate) use values::Values;
