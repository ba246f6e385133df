//! A tree and its situations in, verdicts out. Pages and witnesses take the same walk.

mod exemptions;
mod holes;
mod measurement;
mod page;
mod situations;
mod walk;

pub(crate) use measurement::{Measurement, why_unknown};
pub(crate) use page::judge_page;
pub(crate) use situations::{Next, Target, explore};
pub(crate) use walk::{Behind, Judge, Judgment, Moment, Sight, Subject, Tree, Verdicts};
