//! Takes a tree and its situations, and gives verdicts. Pages and witnesses take the same walk.
//!
//! ```html
//! <style> a { color: #06c } a:hover { color: #9cf } </style>
//! <a href="/">Home</a>
//! ```
//!
//! 1. `page` finds the link's text, and hands it to [`Judge::walk`] as a [`Target`].
//! 2. [`explore`] visits the link at rest. The [`Measurement`] of its style is `#06c` on white, which passes.
//! 3. A rule for `:hover` sets a color, so `explore` visits that situation too. There `#9cf` on white fails.
//! 4. The page, as a [`JudgedTree`], adds what that failure takes for granted: that the user hovers (`assumptions`).
//! 5. Both verdicts go to a [`Verdicts`], each in a [`Judgment`]. Nothing changes a verdict after that.
//!
//! The boundaries, focus indicators and icons of controls take the same walk. `controls` finds them, and `marks`
//! measures them.

mod assumptions;
mod components;
mod controls;
mod exemptions;
mod judgment;
mod link_runs;
mod links;
mod marks;
mod markup_evidence;
mod measurement;
mod naming;
mod page;
mod repeats;
mod requirement;
mod running;
mod situations;
mod status;
mod style_verdict;
mod texts;
mod tree;
mod vanished_text;
mod walk;

pub(crate) use controls::{focused, needs_boundary};
pub(crate) use judgment::{Judgment, MayChange, Subject, SubjectKey, Verdicts};
pub(crate) use markup_evidence::MarkupEvidence;
pub(crate) use measurement::{Measurement, Visibility};
pub(crate) use page::{EarlierPages, Judged, PageJudge};
pub(crate) use situations::{Next, Target, explore};
pub(crate) use style_verdict::why_unknown;
pub(crate) use tree::{Backdrop, DeclaredBackdrop, Inspection, JudgedTree, OVER_ALL_BACKGROUNDS, Visit};
pub(crate) use walk::Judge;
