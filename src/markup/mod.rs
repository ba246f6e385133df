//! A source file to a tree, with one module for each language.

mod choices;
pub(crate) mod component;
pub(crate) mod composed;
mod html;
pub(crate) mod rendering;
pub(crate) mod template;

pub(crate) use html::parse_html;
