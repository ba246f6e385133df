//! Verdicts to findings: grouping, ownership, suppression and the baseline.

mod baseline;
mod groups;
mod labels;
mod merge_by_token;
mod ownership;
mod recorder;
mod suppression;

pub(crate) use baseline::{Baseline, Baselines, Coverage, Mode as BaselineMode};
pub(crate) use groups::{Findings, Kind, Other};
pub(crate) use merge_by_token::merge_by_token;
pub(crate) use ownership::Ownership;
pub(crate) use recorder::{Context, Recorder};
