//! The colors that reach the screen at an element, where they came from, and what may lie in between.
//!
//! ```css
//! :root { --ink: #777 }
//! .card { background: #fff }
//! .card p { color: var(--ink); opacity: 0.5 }
//! ```
//!
//! - The [`Stack`] behind the paragraph has two steps: the card's white, then a group at half opacity. The card is
//!   opaque, so the page's color is left out. Painting `#777` on this stack gives `#bbb` on `#fff`.
//! - The [`trail()`] of the text color is the `color` declaration, then `--ink`. Its [`Definition`] is the `#777`.
//! - The pair's [`Recipe`] keeps the stack and the written `#777` and `#fff`, so that a fix can try other colors in
//!   their places without running the cascade again.
//!
//! There is no layout. A box that is no ancestor of the text joins the stack only if styles alone prove where it lies
//! (`underlay`). If it merely may lie there, `overlap` says so, and the judge doubts the pair.

mod combinations;
mod composite;
mod definition;
mod form;
mod generated;
mod overlap;
mod recipe;
mod stack;
mod stack_builder;
mod trail;
mod underlay;

pub(crate) use definition::Definition;
pub(crate) use form::{EditSite, Form};
pub(crate) use generated::{GeneratedBox, is_covered, painted_generated_boxes};
pub(crate) use overlap::{ChildPaint, GeneratedCovers, Overlaps, Siblings, may_be_off_screen};
pub(crate) use recipe::{Literal, Recipe, reads_current_color};
pub(crate) use stack::{Extremes, PlainLayers, Stack};
pub(crate) use stack_builder::OwnBackground;
pub(crate) use trail::{Trail, place_of, trail};
pub(crate) use underlay::{Underlays, column_underlays, generated_underlays};
