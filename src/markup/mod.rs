//! A source file to a tree, with one module for each language.

mod choices;
mod html;
pub(crate) mod template;

pub(crate) use html::parse_html;
