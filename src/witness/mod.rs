//! Trees made from selectors, for stylesheets that come without markup. Every guess about markup lives here.
//!
//! Each selector that has a part in colors is a *claim* that some element matches it. A *witness* is the smallest page
//! on which that is so, and a *guess* adds to it what the names in the stylesheet suggest.
//!
//! ```css
//! .card { color: #eee; background: #222 }
//! .card-title { color: #555 }
//! ```
//!
//! 1. [`Stylesheet`] lists the two claims, and learns that `.card-title` is named as a part of `.card` (`naming`).
//! 2. For the second, [`Search`] makes a [`Sketch`] of `<div class="card-title">`, and guesses a `.card` around it.
//! 3. `assemble` turns each sketch into a document, which the judge walks as it would a page (`text_tree`).
//! 4. In the card, `#555` on `#222` fails. As the card was guessed, that rests on an assumption, and is a warning.

mod assemble;
mod claims;
mod contents;
mod controls;
mod guess;
mod naming;
mod nested_themes;
mod pair;
mod part;
mod restatements;
mod revealers;
mod search;
mod serialize;
mod sketch;
mod stylesheet;
mod surfaces;
mod text_tree;
mod trial;
mod vocabulary;

pub(crate) use controls::judge_controls;
pub(crate) use search::Search;
pub(crate) use sketch::Sketch;
pub(crate) use stylesheet::Stylesheet;
pub(crate) use vocabulary::names_no_text;
