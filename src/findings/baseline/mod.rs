//! The baseline: known findings that are suppressed, so that only new ones fail.
//!
//! An entry names the place where a failing color is written by its file, its selector and the two colors, and counts
//! such places. It has no line number, so it survives moved code.
//!
//! ```text
//! app.css    .note { color: #999 }   {"file":"app.css","rule":"contrast","subject":".note","colors":"#999999 on #ffffff"}
//! Card.tsx   two `text-gray-400`     {"file":"Card.tsx",…,"subject":".text-gray-400","colors":"…","count":2}
//! ```
//!
//! A check keeps the failures of each [site](site) apart. When it is done, [`Baselines::tally`] counts the sites, and
//! those within their entry's count are suppressed. A third `text-gray-400` in that file brings all three back.

mod file;
mod format;
mod key;
mod renames;
mod site;
mod spelling;
mod tally;
mod update;
mod version1;

pub(crate) use file::Baseline;
pub(crate) use site::{Site, SiteId, SiteSubject, Sites, responsible_values};
pub(crate) use tally::{BaselineId, BaselineMode, Baselines, Decision, Tally};
pub(crate) use update::{Coverage, Dependents};
