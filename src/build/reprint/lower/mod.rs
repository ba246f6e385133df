//! Makes a stylesheet readable for older browsers, the targets, without changing what newer ones compute.
//!
//! [`lightning`] asks lightningcss about one piece at a time. There are three passes:
//!
//! ```text
//! written           a { &::placeholder { tab-size: 2 } }
//! declarations.rs   a { &::placeholder { -moz-tab-size: 2; tab-size: 2 } }
//! nesting.rs        a::placeholder { -moz-tab-size: 2; tab-size: 2 }
//! heads.rs          a::-webkit-input-placeholder { ... }  a::placeholder { ... }
//! ```
//!
//! Where the targets need something and lightningcss fails to give it, the piece stays as it is, and its place is
//! returned for a warning.

mod declarations;
mod fallback;
mod heads;
mod lightning;
mod nesting;
mod quiet_panic;

use lightningcss::targets::Browsers;

use super::items::Item;
use super::sheet::Mark;
use lightning::Lightning;

/// A stylesheet with what the targets need.
pub(super) struct Lowered {
    pub items: Vec<Item>,
    /// The items that need a fallback and have none. Each is listed once, however often a bundle has copied it.
    pub without_fallback: Vec<Mark>,
}

pub(super) fn lower(mut items: Vec<Item>, browsers: Browsers, minify: bool) -> Lowered {
    let mut lightning = Lightning::new(browsers, minify);
    let mut without_fallback = Vec::new();
    declarations::add_fallbacks(&mut items, &mut lightning, &mut without_fallback);
    let items = nesting::flatten_if_needed(items, &mut lightning, &mut without_fallback);
    let items = heads::add_older_heads(items, &mut lightning, &mut without_fallback);
    without_fallback.sort_unstable();
    without_fallback.dedup();
    Lowered { items, without_fallback }
}
