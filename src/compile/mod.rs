//! Another style language to CSS that leads back to its source.
//!
//! Each language has one file or folder, which turns a [`Job`] into a generated `Source`. The rest of huelint reads that
//! as plain CSS, and a `Place` in it names what the user wrote:
//!
//! ```text
//! _tokens.scss   $ink: #999;              the color's derivation ends here
//! app.scss       a { color: $ink }        a finding points here
//! compiled       a { color: #999; }       the cascade reads this
//! ```
//!
//! | Language | Where | Compiled by |
//! | --- | --- | --- |
//! | Sass | [`sass`] | `sasso`, or else the project's `sass` |
//! | Less | [`less`] | The project's `less` |
//! | Tailwind | [`tailwind`] | The project's `tailwindcss` |
//! | UnoCSS | [`unocss`] | The project's `unocss` |
//! | Design tokens | [`tokens`] | huelint |
//! | `@value` in CSS modules | [`css_modules`] | huelint |
//! | Scoped styles | [`scoping`] | huelint, imitating each framework |
//!
//! [`runner`] runs the project's packages in Node.js, and [`origin`] is the way back from a compiler's output.

mod css_modules;
mod error;
mod job;
mod less;
mod origin;
mod runner;
mod sass;
mod scoping;
mod statements;
pub(crate) mod tailwind;
pub(crate) mod tokens;
pub(crate) mod unocss;
pub(crate) mod vite;

use crate::source::{Language, Source};
pub(crate) use css_modules::{exported_value, value_definitions, with_values};
pub(crate) use error::CompileError;
pub(crate) use job::Job;
pub(crate) use origin::{CompilerOutput, NamedColors, color_literals};
pub(crate) use runner::{Runner, Tools};
pub(crate) use sass::{SASS_COMMAND, SassWorkers, compile_sass_with, serve_sass};
pub(crate) use scoping::{Compiler, Scoping, scoped};
pub(crate) use statements::{Statements, imported_urls};

/// Compiles Sass, Less or design tokens. `less_options` are those that the bundler gives Less, or `Null`.
pub(crate) fn preprocess(job: Job<'_>, less_options: &serde_json::Value) -> Result<Source, CompileError> {
    match job.source.language {
        Language::Less => less::compile(job, less_options),
        Language::Tokens => Ok(tokens::compile(job.source, job.load)?.css),
        _ => sass::compile(job),
    }
}
