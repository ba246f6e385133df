//! `@supports`, as current Chromium decides it.

use super::media::Media;
use super::parser::condition;
use super::query::Query;
use crate::cascade::properties::Property;
use crate::syntax::{Call, Token, span_of};
use crate::tree::parse_selectors;

const PREFIXES_OF_OTHER_BROWSERS: [&str; 5] = ["-moz-", "-ms-", "-o-", "-apple-", "-khtml-"];
/// Properties and keywords that Chromium lacks, and that stylesheets test to tell Safari from it.
const SAFARI_ONLY: [&str; 9] = [
    "-webkit-touch-callout",
    "-webkit-hyphens",
    "-webkit-overflow-scrolling",
    "-webkit-backdrop-filter",
    "hanging-punctuation",
    "-webkit-sticky",
    "-webkit-named-image",
    "margin-trim",
    "-webkit-nbsp-mode",
];

/// Whether the condition of a `@supports` rule holds. `text` is the source of the tokens.
pub(crate) fn is_supported(tokens: &[Token], text: &str) -> bool {
    condition(tokens, &|test| Query::Constant(passes(test, text))).holds(Media::default())
}

/// Decides one test: a declaration in brackets, or a function such as `selector()`.
fn passes(test: &Call, text: &str) -> bool {
    match (test.name.as_str(), test.arguments.as_slice()) {
        ("selector", selector) => {
            span_of(selector).is_some_and(|span| parse_selectors(&text[span.range()], None).is_some())
        }
        ("font-tech" | "font-format" | "at-rule", _) => true,
        ("", [name, colon, value @ ..]) if colon.is_delim(':') => {
            supports_declaration(name.ident().unwrap_or_default(), value)
        }
        _ => false,
    }
}

/// A property that we do not know is taken to be supported.
fn supports_declaration(name: &str, value: &[Token]) -> bool {
    let is_valid =
        value.iter().any(Token::has_variable) || Property::named(name).is_none_or(|property| property.accepts(value));
    is_valid && !is_for_other_browser(name) && !value.iter().filter_map(Token::ident).any(is_for_other_browser)
}

fn is_for_other_browser(word: &str) -> bool {
    PREFIXES_OF_OTHER_BROWSERS.iter().any(|prefix| word.starts_with(prefix)) || SAFARI_ONLY.contains(&word)
}
