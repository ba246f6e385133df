//! What huelint knows about frameworks and packages, as sorted tables. Each row names its source.
//!
//! The readers of components and templates hold no such names themselves. They look a name up here, get an enum, and
//! match on that.
//!
//! | File | Answers |
//! | --- | --- |
//! | `packages.rs` | What does this component from a package render? |
//! | `headless.rs` | Which element is this part of a headless library? |
//! | `directives.rs` | Which classes does this Angular directive add? |
//! | `functions.rs` | What does this function from a package do? |
//! | `idioms.rs` | What does this call, decorator or type mean, going by its name alone? |
//! | `props.rs`, `html.rs` | What is special about this prop, tag, attribute or CSS property? |
//! | `helpers/` | What does this helper of a template engine give? |
//!
//! `rows.rs` has the shapes of the rows and the rules for matching, and `renders.rs` what a component can be taken as.
//!
//! # Example
//!
//! For `import { NavLink } from "react-router-dom"`, the evaluator asks
//! `packages::component(Origin::Import("react-router-dom"), "NavLink")`. This row answers that it is an `<a>`:
//!
//! ```text
//! row(Exact("react-router-dom"), Named(&["Link", "NavLink"]), Link, "reactrouter.com"),
//! ```
//!
//! To teach huelint another component, add one such row to `packages.rs`, in the order of the package names. A
//! component without a row is opaque: it may paint anything, so the text in it is undecided.

pub(super) mod directives;
pub(super) mod functions;
pub(super) mod headless;
pub(super) mod helpers;
pub(super) mod html;
pub(super) mod idioms;
pub(super) mod kits;
pub(super) mod packages;
pub(super) mod props;
pub(super) mod renders;
pub(super) mod rows;
#[cfg(test)]
mod tests;
