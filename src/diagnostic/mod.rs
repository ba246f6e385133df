//! What huelint has to say about its input, as data: rule names, verdicts, findings and the report of a run.
//!
//! The judge gives each pair of text and background a [`Verdict`]. A verdict that is reported becomes a
//! [`Diagnostic`], and so does each mistake that a parser or a loader meets. A [`Report`] holds those of one run.
//!
//! ```text
//! .note { color: #999 }
//!
//! Verdict::Fail { pair: #999999 on #ffffff, assumptions: [PageBackground] }
//!   Verdict::severity   Warning, as the failure rests on an assumption
//!   wording::message    "#999999 on #ffffff has a contrast of 2.84, below 4.5, assuming that it lies on the page
//!                        background"
//! ```
//!
//! Messages are for people. Code that has to tell findings apart reads their fields, or the keys in `identity.rs`.

mod assumptions;
mod finding;
mod identity;
mod reasons;
mod report;
mod rule;
mod verdict;
pub(crate) mod wording;

pub(crate) use assumptions::{ASSUMPTIONS, topic_of};
pub(crate) use finding::{BlamedToken, Details, Original, RunningText, WitnessPage};
pub use finding::{Diagnostic, Fix, Related};
pub(crate) use identity::SharedCause;
pub(crate) use reasons::{REASONS, Topic, reason_for};
pub(crate) use report::Skipped;
pub use report::{Report, Summary};
pub use rule::Rule;
pub(crate) use verdict::{Aspect, Assumption, Assumptions, Doubt, Exemption, NEARLY_OPAQUE, SAME_SHADE_RATIO, Verdict};
pub use verdict::{Pair, Severity};
