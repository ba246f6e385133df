//! From the blocks that apply to a box to its computed [`Style`].
//!
//! [`Winners`] has the declaration that wins each longhand: the *cascaded values*. The [`Computer`] turns those into
//! *computed values*, by inheriting from the parent's style and evaluating colors and font sizes. Each color keeps
//! the declaration that it came from, as an [`Ink`]. Nothing is laid out: the sizes and positions of a box are only
//! summed up as [`Traits`], such as "concealed" or "covers its container".
//!
//! No step here sees an element or a situation. A style follows from the parent's style, the box's [`Role`] and its
//! blocks, and so the [`StyleStore`] can give the same one to all boxes for which those three are equal.
//!
//! # Example
//!
//! A box has the blocks `p { color: red !important; font: 2em serif }` and then `.note { color: blue; background:
//! currentcolor }`. The first wins `color` and the font's longhands, and the second the background's. Below a parent
//! with text of 16 pixels, the style has text of 32 pixels, in red on red.

mod box_reader;
mod color_scheme;
mod computer;
mod edges;
mod font;
mod ink;
mod inline_look;
mod store;
mod style;
mod surroundings;
mod traits;
mod winners;

pub(super) use computer::{Computer, ComputerCaches};
pub(crate) use edges::Mark;
pub(crate) use ink::Ink;
pub(crate) use inline_look::Flow;
pub(super) use store::{StyleInputs, StyleStore};
pub(crate) use style::{Effects, Role, Style, StyleId};
pub(super) use surroundings::Surroundings;
pub(crate) use traits::Traits;
pub(super) use winners::{CascadedValues, Winners};
