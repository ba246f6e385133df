//! The parts of an `@import` rule. Source: CSS Cascade 5, "Importing Style Sheets".

use super::items::{Rule, tokens_from};
use crate::syntax::{Kind, Token, span_of};

/// `@import URL [layer | layer(NAME)] [supports(CONDITION)] [MEDIA QUERIES]`
pub(super) struct Import {
    pub url: String,
    /// All that follows the URL.
    pub conditions: String,
    /// The heads of the rules that say the same as the conditions, innermost first.
    pub wrappers: Vec<String>,
}

impl Import {
    /// `None` if the rule has no URL, so that browsers ignore it.
    pub(super) fn of(rule: &Rule) -> Option<Self> {
        let text = rule.head.as_str();
        let text_of = |tokens: &[Token]| span_of(tokens).map_or("", |span| &text[span.range()]);
        let is_call_of = |token: &Token, name: &str| token.call().is_some_and(|call| call.name == name);

        let tokens = tokens_from(text, "@import".len());
        let (first, mut rest) = tokens.split_first()?;
        let (Kind::Url(url) | Kind::String(url)) = &first.kind else { return None };

        let mut wrappers = Vec::new();
        if let [layer, after @ ..] = rest {
            if layer.is("layer") {
                wrappers.push("@layer".to_owned());
                rest = after;
            } else if is_call_of(layer, "layer") {
                wrappers.push(format!("@layer {}", text_of(layer.children())));
                rest = after;
            }
        }
        if let [supports, after @ ..] = rest
            && is_call_of(supports, "supports")
        {
            wrappers.push(format!("@supports ({})", text_of(supports.children())));
            rest = after;
        }
        if !rest.is_empty() {
            wrappers.push(format!("@media {}", text_of(rest)));
        }
        Some(Self { url: url.to_string(), conditions: text[first.span.end as usize..].trim().to_owned(), wrappers })
    }
}
