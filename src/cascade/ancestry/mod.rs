//! What selectors and variables can tell about the place where a piece of markup is put.
//!
//! A component is judged once for each *context*. This module gives the cascade's share of a context: two places with
//! an equal [`Ancestry`] give all that is put there the same rules and the same variables.
//!
//! 1. A [`ContextIndex`] cuts each selector into the *parts* that look beyond their own element, and notes for each
//!    part which subjects it can lead to.
//! 2. A [`TagProfile`] lists the parts that an element with some start tag could match.
//! 3. An [`Ancestry`] holds the parts that the ancestors have matched. Those that cannot lead to any element of a piece
//!    are left out, so that most places are the same to it.
//!
//! # Example
//!
//! `.menu:hover > li a` has the parts `.menu:hover >` and `.menu:hover > li `, which both lead to an `a`. Below
//! `<ul class="menu"><li>` the ancestry holds the second. To a piece with a link, that is a context of its own. To a
//! piece without one, it is like any other.

mod index;
mod matched_parts;
mod parts;
mod profile;
mod rule_effects;

pub(crate) use index::ContextIndex;
pub(crate) use matched_parts::{Ancestry, RowNeeds};
pub(crate) use parts::{HasArguments, SubjectKeys};
pub(crate) use profile::TagProfile;
pub(crate) use rule_effects::may_hide;
