//! Element trees from components: JSX and TSX, Vue, Svelte, Astro, Angular and Lit. None of their code is run.
//!
//! There are three steps.
//!
//! 1. `lower/` turns one file, in any of those languages, into the small language of `ir.rs`. A [`Module`] does that
//!    when something first needs it.
//! 2. `app/` links the modules into an [`App`]. It finds each framework's pages, layouts and global stylesheets, and
//!    lists the [`Root`]s from which trees start.
//! 3. `eval/` evaluates a root into a `Rendering`. `render.rs` has it do so once for each way through the conditions
//!    that only a run could decide.
//!
//! # Example
//!
//! ```jsx
//! import "./badge.css";
//! export const Badge = ({ late }) => <b className={late ? "red" : "gray"}>Due</b>;
//! ```
//!
//! This is lowered to a function that returns an element, and a request for `./badge.css`. No file imports it, so
//! `Badge` is a root of its own, and its props are unknown. It has two renderings, each with `badge.css`: one with
//! `<b class="red">` in the body, and one with `<b class="gray">`.

mod app;
mod eval;
mod ir;
mod lower;
mod lowered;
mod module;
mod names;
mod prescan;
mod range;
mod render;
mod table;

pub(crate) use app::{App, ComponentId, Library, Root};
pub(crate) use module::{Module, read};
pub(crate) use prescan::{is_bundled, is_generated, may_hold_markup};
