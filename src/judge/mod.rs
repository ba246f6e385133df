//! A tree and its situations in, verdicts out. Pages and witnesses take the same walk.

mod assumptions;
mod controls;
mod exemptions;
mod holes;
mod marks;
mod markup_evidence;
mod measurement;
mod page;
mod situations;
mod texts;
mod walk;

pub(crate) use controls::{focused, needs_boundary};
pub(crate) use markup_evidence::MarkupEvidence;
pub(crate) use measurement::{Measurement, why_unknown};
pub(crate) use page::judge_page;
pub(crate) use situations::{Next, Target, explore};
pub(crate) use walk::{Behind, Judge, Judgment, Moment, Sight, Subject, Tree, Verdicts};
