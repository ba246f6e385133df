//! The CSS properties that bear on how text and controls are seen, and the grammar of their values.
//!
//! A [`Property`] is what a declaration names, and a [`Longhand`] is what the cascade finds a winner for. All other
//! properties are dropped when a sheet is compiled. Shorthands are never expanded: the whole declaration wins each of
//! its longhands, and [`Property::part`] picks out the tokens for one of them when it is read.
//!
//! # Example
//!
//! `background: url(a.png) no-repeat #123` is [`Property::Background`], and sets the five longhands from
//! `background-color` to `background-clip`. Its part for [`Longhand::BackgroundColor`] is the token `#123`. With a
//! second color in it, [`Property::accepts`] would be false, and an earlier declaration would win, as in a browser.

pub(super) mod background;
pub(super) mod effects;
pub(super) mod font;
pub(super) mod lines;
mod longhand;
mod property;
mod wide_keyword;

pub(crate) use background::Image;
pub(super) use background::is_image;
pub(crate) use longhand::{Longhand, Longhands};
pub(super) use property::Property;
pub(crate) use property::{Properties, is_templated};
pub(super) use wide_keyword::WideKeyword;
