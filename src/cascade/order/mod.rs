//! The rules of several sheets in one order. Source: CSS Cascade 5, "Cascade Sorting Order".
//!
//! A compiled sheet does not know where it is loaded. A [`CascadeBuilder`] is given the sheets of one page in turn,
//! each with its [`Placement`], and wraps every rule in a [`Block`] that adds its origin, the rank of its layer and
//! its full condition. The result is a [`Cascade`], which also indexes the selectors of all blocks. The `style`
//! attributes and presentational hints of a page become blocks too, but stay outside the cascade, which so can serve
//! many pages.
//!
//! # Example
//!
//! `main.css` has `@import "kit.css" layer(kit) screen;` and then `a { color: red }`. The loader asks
//! [`CascadeBuilder::place_import`] where the import goes, adds `kit.css` there, and then adds `main.css`. The blocks
//! are the browser's defaults, then the rules of `kit.css` under the condition `screen`, and last `a`. That rule is in
//! no layer, so it has the highest rank, and beats any normal declaration of `kit.css`.

mod block;
mod body_themes;
mod builder;
mod cascade;
mod layers;
mod presentational;

pub(super) use block::Blocks;
pub(crate) use block::{Block, Origin};
pub(crate) use builder::{CascadeBuilder, Placement};
pub(crate) use cascade::Cascade;
pub(super) use cascade::ThemeComparison;
pub(crate) use presentational::{StyleAttribute, attribute_span, element_rules, style_attributes};
