//! Verdicts to findings: grouping, ownership, suppression and the baseline.
//!
//! The judge gives a verdict for each text in each situation, which is far more than anyone wants to read. A
//! [`Recorder`] takes them one by one. It finds the place to report (`location.rs`, `ownership.rs`), drops what a
//! comment disables (`comments.rs`), and adds the rest to the group of their cause (`cause.rs`, `groups.rs`).
//!
//! ```text
//! :root { --faint: #999 }                           verdicts   .date fails, .note fails
//! .date { color: var(--faint); background: #fff }   cause      the token --faint gives #999999 on #ffffff
//! .note { color: var(--faint); background: #fff }   finding    one error at .date, which lists .note
//! ```
//!
//! Once all cascades are done, the baselines take out the findings that they know (`suppression.rs`), and each group
//! that is left becomes one diagnostic.

mod baseline;
mod cause;
mod comments;
mod context;
mod description;
mod groups;
mod labels;
mod location;
mod merge_by_token;
mod ordered_map;
mod ownership;
mod provenance;
mod recorder;
mod suppression;

pub(crate) use baseline::{Baseline, BaselineMode, Baselines, Coverage, Dependents};
pub(crate) use cause::PairStatus;
pub(crate) use comments::disabling_comment;
pub(crate) use context::RuleContext;
pub(crate) use groups::{Findings, Ungrouped};
pub(crate) use merge_by_token::merge_by_token;
pub(crate) use ownership::Ownership;
pub(crate) use recorder::{Purpose, Recorder};
