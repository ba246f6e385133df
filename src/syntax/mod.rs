//! CSS text to rules, declarations and tokens, each with the bytes that it was written at.
//!
//! Reading has two steps, as most values are never looked at. [`parse`] splits a stylesheet into a [`Tree`] whose
//! selectors and values are only spans. [`tokenize`] turns one such span into [`Token`]s when someone needs them.
//!
//! ```text
//! a { color: mix(red, var(--b)) !important }
//!
//! parse      Rule { prelude: "a", block: [Declaration { name: "color", value: "mix(red, var(--b))", important }] }
//! tokenize   [Call { name: "mix", arguments: [Ident("red"), Comma, Variable("--b")] }]
//! ```
//!
//! Parsing never fails. Like a browser it drops what it cannot read, and it notes each such place as a [`Problem`].
//! [`style_blocks`] finds the parts of a page or a component that are to be parsed.

mod name;
mod parser;
mod start_tag;
mod style_blocks;
mod token;
mod tokenizer;
mod tree;

pub(crate) use name::{Name, NameMap, NameSet, is_in_name};
pub(crate) use parser::{Level, parse};
pub(crate) use start_tag::tag_attributes;
pub(crate) use style_blocks::{StyleBlock, has_template_syntax, style_blocks};
pub(crate) use token::{Call, Kind, Reference, Shipping, Token, span_of, split_commas, walk};
pub(crate) use tokenizer::tokenize;
pub(crate) use tree::{Declaration, Node, Problem, Rule, Tree};
