//! `@import` rules. Source: CSS Cascade 5, "Importing Style Sheets".

use std::sync::Arc;

use smol_str::SmolStr;

use crate::cascade::conditions::{Query, is_supported};
use crate::source::Span;
use crate::syntax::{Call, Kind, Rule, Token, Tree, span_of, tokenize};

/// An `@import` rule that a browser follows.
#[derive(Clone, Debug)]
pub(crate) struct Import {
    pub url: SmolStr,
    /// Where the URL is written.
    pub span: Span,
    /// The name of the layer; empty for an anonymous one.
    pub layer: Option<SmolStr>,
    /// Its media queries.
    pub condition: Option<Arc<Query>>,
    /// Where those are written.
    pub media: Option<Span>,
}

impl Import {
    /// The imports that a browser follows: those before any other rule.
    pub(crate) fn all(text: &str, tree: &Tree) -> Vec<Self> {
        // At-rules without a block are `@charset`, `@layer`, or unknown and so dropped.
        let leading = tree.top_rules().take_while(|rule| rule.block.is_none());
        leading.filter(|rule| rule.is_at(text, "import")).filter_map(|rule| Self::read(text, rule)).collect()
    }

    /// `None` if it has no address, or a `supports()` that fails.
    fn read(text: &str, rule: &Rule) -> Option<Self> {
        let tokens = tokenize(text, rule.prelude);
        let (Token { kind: Kind::Url(url) | Kind::String(url), span }, mut rest) = tokens.split_first()? else {
            return None;
        };
        let mut layer = None;
        let mut supported = true;
        while let Some((token, after)) = rest.split_first() {
            match token.call() {
                None if token.is("layer") => layer = Some(SmolStr::default()),
                Some(call) if call.name == "layer" => {
                    layer = span_of(&call.arguments).map(|name| text[name.range()].into())
                }
                Some(call) if call.name == "supports" => {
                    // Its argument is a condition without the outer brackets.
                    let bracketed = Call::new(SmolStr::default(), call.arguments.clone());
                    supported =
                        is_supported(&[Token { kind: Kind::Call(Arc::new(bracketed)), span: token.span }], text);
                }
                Some(call) if !call.name.is_empty() => {}
                _ => break,
            }
            rest = after;
        }
        if !supported {
            return None;
        }
        // What is left is a media query list.
        let condition = if rest.is_empty() { None } else { Some(Arc::new(Query::media(rest))) };
        Some(Self { url: url.clone(), span: *span, layer, condition, media: span_of(rest) })
    }
}
