//! Conditional rules: `@media`, `@container` and `@supports`. Sources: Media Queries 5; CSS Conditional Rules 5.
//!
//! `@supports` is decided once, as current Chromium would, when a sheet is compiled. The other two become a [`Query`],
//! which holds or fails on a [`Media`]: a device and its user's preferences. A browser only ever asks whether a query
//! holds. We also ask the reverse, on which device it would, so that the rules inside it can be checked.
//!
//! # Example
//!
//! `@media (max-width: 600px) and (prefers-color-scheme: dark)` fails on the default device, a light screen that is
//! 1280 pixels wide. [`Query::satisfy`] gives the nearest device on which it holds: a dark one, 600 pixels wide.

mod media;
mod parser;
mod query;
mod search;
mod supports;

pub(crate) use media::Media;
pub(crate) use query::Query;
pub(super) use supports::is_supported;
