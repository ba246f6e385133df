//! A URL to captures of its page, through the user's own Chromium.
//!
//! ```text
//! launch       starts the browser with a fresh profile, and ends it again
//! connection   sends and receives messages of the DevTools protocol over a pipe
//! tab          loads one page, waits until it has settled, and runs `script/` in it
//! loading      follows the events of one load
//! tour         says which pages to load, and spreads them over the tabs
//! ```
//!
//! Each page is loaded once for each color scheme, as scripts pick their theme when they start. Nothing here judges.

mod connection;
mod launch;
mod links;
mod loading;
mod options;
mod storage_state;
mod tab;
mod tour;

pub(crate) use options::{BrowserOptions, parse_url};
pub(crate) use tour::{Measure, Tour, visit};
