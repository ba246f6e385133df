//! Markup to trees of elements, which is all that the cascade and the judge know of a page.
//!
//! | Source | Read by | Comes to |
//! | --- | --- | --- |
//! | HTML | `html/` | One tree |
//! | A server's template | `template/` | HTML for each way through its branches, which `html/` then parses |
//! | A component | `component/` | One `fragment` with all its branches. `composed.rs` makes elements of its tags |
//!
//! Templates and components share three things. `choices.rs` picks the branches to take, `known/` has the
//! tables about frameworks, and `unknowns.rs` notes on each element what only the running application could tell.
//!
//! For example, Jinja's `<p class="note btn-{{ kind }}">Hi</p>` and JSX's `<p className={"note btn-" + kind}>Hi</p>`
//! both become a `p` that has words, the class `note`, and one more class that starts with `btn-`.

pub(crate) mod capture;
mod choices;
pub(crate) mod component;
pub(crate) mod composed;
pub(crate) mod fragment;
mod html;
mod known;
pub(crate) mod template;
mod unknowns;

pub(crate) use html::{CapturedTree, parse_html};

/// Why a component or a template could not be read in full.
#[derive(Clone, Debug)]
pub(crate) enum ReadFailure {
    /// A syntax error, with the parser's message.
    Syntax(String),
    OverLimit(crate::source::Limit),
    /// A part is in this language, which huelint does not read, such as Pug.
    OtherLanguage(String),
}
pub(crate) use known::renders::DescribedComponent;
