//! A source file to a tree, with one module for each language.

mod html;

pub(crate) use html::parse_html;
