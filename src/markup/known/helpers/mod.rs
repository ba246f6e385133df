//! What the names in a server template mean, and where each framework keeps its files.
//!
//! Each engine or framework has a file with its tables. A row gives a name one of the meanings in `meanings.rs`.
//! `dialects.rs` lists which frameworks are used with which dialect; such a list is a [`Vocabulary`]. The readers and
//! the renderer in `markup/template` look a name up there, and match only on its meaning. A name that has no row is the
//! application's own, and its result is unknown.
//!
//! For example, `hugo.rs` has the row `("relURL", Helper::Address)`, and Hugo is in [`dialects::GO`]. So in a Go
//! template `{{ "site.css" | relURL }}` is the address of a file whose path ends with `site.css`. In a `.liquid` file
//! the same tag prints unknown text.
//!
//! To add a helper, add its row to the framework's table, in the order of its bytes: capitals, then `_`, then small
//! letters. A test holds that order, which the lookup relies on.

mod common;
mod conventions;
pub(crate) mod dialects;
mod django;
mod eleventy;
pub(crate) mod express;
mod go;
mod handlebars;
pub(crate) mod hugo;
mod javascript;
pub(crate) mod jekyll;
pub(crate) mod jinja;
pub(crate) mod laravel;
pub(crate) mod liquid;
mod meanings;
pub(crate) mod php;
pub(crate) mod rails;
mod ruby;
pub(crate) mod shopify;
mod sphinx;
mod table;
mod twig;
mod vocabulary;
pub(crate) mod wordpress;

pub(crate) use common::names_markup;
pub(crate) use conventions::{Conventions, DefaultLayout, is_view};
pub(crate) use meanings::{
    BlockHelper, CallForm, Directive, DirectiveTest, Helper, SpecialField, SpecialStatement, SpecialVariable, Tag,
};
pub(crate) use vocabulary::Vocabulary;
