//! Runs a project's own tools (such as Less, Sass and Tailwind) in Node.js, and caches what they make.
//!
//! The `.cjs` files here are that process's side. They are part of the binary, and are sent to Node.js when it starts.
//! The two sides then talk in lines of JSON, and huelint resolves each import, so that all tools find the same files:
//!
//! ```text
//! run.rs                                               main.cjs, worker.cjs
//! { tool: "less", file: "/a.less", text: "..." }  ->
//!                                                 <-   { load: { url: "colors", from: "/a.less" } }
//! { path: "/colors.less", text: "..." }           ->
//!                                                 <-   { css: "...", map: { ... }, inputs: { files: [...], ... } }
//! ```
//!
//! Two promises hold throughout. `inputs` lists all that the tool read by itself, so [`cache`] can tell when an answer
//! is out of date. And no package is looked for above the root of the Git repository ([`Tools`]).

mod cache;
mod node;
mod protocol;
mod resolve;
mod response;
mod run;
mod tools;

pub(super) use run::run_tool;
pub(crate) use tools::{Runner, Tools};
