//! Which rules apply to an element, in any situation.
//!
//! A browser matches selectors for the one situation that it shows. We ask about many, so matching has two steps.
//!
//! 1. Once for each element, the [`Finder`] looks it up in the cascade's index, and keeps the rules that match now or
//!    could in some situation. These are its [`Candidates`], sorted by precedence. It also notes the triggers that
//!    would make each apply. Elements that no selector can tell apart share them through the [`SharingCache`].
//! 2. For each situation, [`Candidates::blocks`] picks those that apply. Most need no second match: a bit mask of
//!    states or a media query decides.
//!
//! # Example
//!
//! Take `a { … }`, `a:hover { … }`, `.dark a { … }` and `nav a { … }`, and a link in a paragraph.
//! `nav a` can never match it, and is dropped. The other three are its candidates, and leave the triggers "hover over
//! the link" and "put `dark` on the root". With the pointer on the link, `a` and `a:hover` apply, and no selector is
//! matched to tell so. A second link beside it takes the same candidates, with the first trigger moved over to itself.

mod candidates;
mod finder;
mod matched;
mod sharing;
mod signature;
mod theme_switching;
mod triggers;

pub(crate) use candidates::{Candidate, Candidates};
pub(super) use candidates::{CandidatesId, RelevantSituation};
pub(super) use finder::{DocumentSurvey, Finder, KeyedElement};
pub(super) use matched::{BarePage, Lineage, MatchedElement};
pub(super) use sharing::SharingCache;
pub(super) use signature::{Signature, Signatures};
pub(super) use theme_switching::{switch_off_theme, switch_to_theme};
pub(super) use triggers::Triggers;
