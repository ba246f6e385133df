//! Design token files to custom properties. Sources: the Design Tokens format, color and resolver modules of 2025.10,
//! and the older spellings of Style Dictionary and Tokens Studio.
//!
//! ```text
//! { "color": { "ink": { "$value": "#111" }, "text": { "$value": "{color.ink}" } } }
//!
//! :root {
//!   /*{color.ink}*/--color-ink: #111;
//!   /*{color.text}*/--color-text: var(--color-ink);
//! }
//! ```
//!
//! The comments keep the tokens' own names for settings and messages. Each permutation of a resolver's contexts becomes
//! a rule such as `:root[data-theme="dark"]`, with the tokens that differ from the default ones.

mod color_object;
mod css;
mod json;
mod problem;
mod resolver;
mod set;
mod values;

use std::sync::Arc;

use super::error::CompileError;
use super::job::Load;
use crate::source::Source;
pub(crate) use color_object::rewrite_color_object;
use css::CompiledTokens;
use json::Json;
pub(crate) use problem::{TokenProblem, TokenProblemKind};
use resolver::Resolver;
use set::TokenSet;

/// Compiles a resolver, or a file of tokens.
pub(crate) fn compile(source: &Arc<Source>, load: Load<'_>) -> Result<CompiledTokens, CompileError> {
    let resolver = Resolver::read(&Json::parse(source)?, load)?;
    css::write(source, &resolver)
}

/// The files that a resolver takes tokens from.
pub(crate) fn referenced_files(source: &Arc<Source>) -> Vec<String> {
    if !source.text().contains("resolutionOrder") {
        return Vec::new();
    }
    // Compiling the file reports a syntax error.
    Json::parse(source).map(|root| resolver::referenced_files(&root)).unwrap_or_default()
}

/// The names of a file's tokens and groups, as aliases spell them. Empty if it is not valid.
pub(crate) fn defined_names(source: &Arc<Source>) -> Vec<String> {
    let Ok(root) = Json::parse(source) else { return Vec::new() };
    TokenSet::of(&root).tokens.keys().map(ToString::to_string).collect()
}

/// A quick test that tells a token file from other JSON in the same folder.
pub(crate) fn may_define_tokens(text: &str) -> bool {
    ["$value", "\"value\"", "'value'", "value:", "resolutionOrder"].iter().any(|key| text.contains(key))
}
