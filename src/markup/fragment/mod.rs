//! What components come to: a tree that holds every branch, and shares what is the same.
//! Nothing in it tells the language.
//!
//! A condition that only a run could decide is a [`Choice`], at the lowest place that it changes. Each alternative has
//! the [`Fact`]s that lead to it, and all below it was evaluated with those facts, so parents and children agree.
//!
//! ```text
//! <ul><Head />{open && <li>More</li>}</ul>
//!
//! Element ul
//!   Element li                       shared with every other use of Head
//!   Choice  open   Element li
//!           !open  nothing
//! ```
//!
//! Siblings' choices are left open. [`Rows`] goes through the lists of children that they can make together.

mod facts;
mod prune;
mod rows;
mod split;
mod start_tag;
mod tree;

pub(crate) use facts::{Claim, Fact, LiteralId, SubjectId};
pub(crate) use rows::{Rows, Shown, Way};
pub(crate) use start_tag::{Class, Declaration, StartTag, Styles};
pub(crate) use tree::{Alternative, Choice, Element, Fragment, Item, Rendering, SharedTag, Sibling, Tags, Unjudged};
