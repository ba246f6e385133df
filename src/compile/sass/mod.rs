//! Sass, compiled by `sasso`. What that cannot compile, or would compile otherwise, goes to the project's own `sass`.
//!
//! `sasso` has no bound on memory, time or recursion, and a thread cannot be stopped. So the command runs it in a second
//! copy of itself, which ends when it passes a limit. A program that uses the library runs it on a thread, where only the
//! [`guards`] protect it. Either way the two sides talk in lines of JSON, and only ours reads files:
//!
//! ```text
//! compilation.rs, through a Worker          server.rs
//! app.scss, as prepare.rs rewrote it   ->
//!                                      <-   Load { url: "tokens", from: "app.scss" }
//! _tokens.scss, rewritten too          ->
//!                                      <-   Compiled { css, sources, mappings }
//! ```

mod budget;
mod compilation;
mod guards;
mod installed;
mod prepare;
mod protocol;
mod server;
mod worker;

pub(super) use compilation::compile;
pub(crate) use server::serve_sass;
pub(crate) use worker::{SASS_COMMAND, SassWorkers, compile_sass_with};
