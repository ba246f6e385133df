//! The circumstances in which a page is seen, and the steps from one such situation to the next.
//!
//! A [`Situation`] is a device, with the themes and states that are switched on. The default one is a page at rest on
//! a light desktop screen. There are too many to try them all, so matching leaves [`Trigger`]s behind: for each rule
//! that could apply to an element and does not yet, what it would take. The judge follows those that bear on a text.
//!
//! # Example
//!
//! For a link, `@media (width <= 600px) { a:hover { color: red } }` leaves a trigger with the toggle `:hover` and the
//! condition `width <= 600px`. [`Situation::with`] applies it to the default situation, and gives one with a screen of
//! 600 pixels and the pointer on the link. Applying it once more gives `None`, as nothing would change.

mod digest;
mod situation;

pub(super) use digest::{Digest, SituationId, SituationIds};
pub(crate) use situation::{Situation, Trigger};
