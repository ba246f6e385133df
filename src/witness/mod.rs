//! Trees made from selectors, for stylesheets that come without markup. Every guess about markup lives here.
//!
//! Each selector that has a part in colors is a `Claim` that some element matches it. A *witness* is the smallest page
//! on which that is so, and a `Guess` adds to it what the names in the stylesheet suggest.

mod claims;
mod controls;
mod evidence;
mod guess;
mod naming;
mod restatements;
mod revealers;
mod search;
mod serialize;
mod sketch;
mod stylesheet;
mod surfaces;
mod trial;
mod vocabulary;

pub(crate) use controls::judge_controls;
pub(crate) use search::Search;
pub(crate) use sketch::Sketch;
pub(crate) use stylesheet::Stylesheet;
pub(crate) use vocabulary::names_no_text;
