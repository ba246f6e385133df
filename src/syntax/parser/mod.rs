//! Splits a stylesheet into rules and declarations in one pass.
//!
//! There are two ways to read, which fill the same [`Reader`]. Each top-level rule is first tried [`by_bytes`], which is
//! fast but takes only well-formed, everyday CSS. If that gives up, the rule is read [`by_tokens`], which takes anything.
//!
//! ```text
//! a { color: red }           by bytes
//! b { color: red top: 0 }    by tokens, which notes the missing `;`
//! c { color: red }           by bytes again
//! ```

mod by_bytes;
mod by_tokens;
mod reader;

use super::tree::Tree;
use crate::source::Span;
pub(crate) use by_tokens::Level;
use reader::Reader;

/// Parses the part of `text` that `whole` spans.
pub(crate) fn parse(text: &str, whole: Span, level: Level) -> Tree {
    let mut reader = Reader::new(text, whole);
    match level {
        Level::Top => {
            while !reader.text.is_empty() {
                let length = reader.read_rule_by_bytes().unwrap_or_else(|| reader.read_by_tokens(level));
                reader.advance(length);
            }
        }
        Level::Block => {
            reader.read_by_tokens(level);
        }
    }
    reader.finish()
}
