//! Element trees from components: JSX and TSX, Vue, Svelte, Astro, Angular and Lit. None of their code is run.
//!
//! There are three steps.
//!
//! 1. `lower/` turns one file, in any of those languages, into the small language of `ir.rs`. A [`Module`] does that
//!    when something first needs it.
//! 2. `app/` links the modules into an [`App`]. It finds each framework's pages, layouts and global stylesheets, and
//!    lists the roots from which trees start.
//! 3. `eval/` evaluates a root into a fragment, which holds every branch that only a run could decide. `render.rs` has
//!    it do so for each root, and `inventory.rs` lists the tags and the local stylesheets in the result.
//!
//! # Example
//!
//! ```jsx
//! import "./badge.css";
//! export const Badge = ({ late }) => <b className={late ? "red" : "gray"}>Due</b>;
//! ```
//!
//! This is lowered to a function that returns an element, and a request for `./badge.css`. No file imports it, so
//! `Badge` is a root of its own, and its props are unknown. It comes to a page with `badge.css`, whose body holds a
//! choice between `<b class="red">` and `<b class="gray">`.

mod app;
mod eval;
mod ingredients;
mod inventory;
mod ir;
mod kit_tags;
mod lower;
mod lowered;
mod mentions;
mod module;
mod names;
mod prescan;
mod range;
mod render;
mod specifiers;
mod table;
mod visit;

pub(crate) use app::{App, Library, theme_sheets_before};
pub(crate) use inventory::Inventory;
pub(crate) use kit_tags::count_kit_tags;
pub(crate) use module::{Module, read};
pub(crate) use prescan::{is_bundled, is_generated, is_test, may_hold_markup};
pub(crate) use render::{RenderedApp, RenderedPage};
