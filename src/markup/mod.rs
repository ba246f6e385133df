//! A source file to a tree, with one module for each language.

mod choices;
pub(crate) mod component;
pub(crate) mod composed;
mod html;
mod known;
pub(crate) mod rendering;
pub(crate) mod template;
mod unknowns;

pub(crate) use html::parse_html;

/// Why a component or a template could not be read in full.
#[derive(Clone, Debug)]
pub(crate) enum ReadFailure {
    /// The parser's message.
    Syntax(String),
    OverLimit(crate::source::Limit),
    /// A part is in a language that huelint does not read, such as Pug.
    OtherLanguage(String),
}
