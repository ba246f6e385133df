//! `@import` rules. Source: CSS Cascade 5, "Importing Style Sheets".

use std::sync::Arc;

use smol_str::SmolStr;

use super::Query;
use crate::source::Span;
use crate::syntax::{Call, Kind, Rule, Token, Tree, span_of, tokenize};

#[derive(Clone, Debug)]
pub(crate) struct Import {
    pub url: SmolStr,
    /// The URL as written.
    pub span: Span,
    /// The name of the layer; empty for an anonymous one.
    pub layer: Option<SmolStr>,
    pub condition: Option<Arc<Query>>,
}

impl Import {
    /// The imports that a browser follows: those before any other rule.
    pub(crate) fn all(text: &str, tree: &Tree) -> Vec<Self> {
        // At-rules without a block are `@charset`, `@layer`, or unknown and so dropped.
        let leading = tree.top_rules().take_while(|rule| rule.block.is_none());
        leading.filter(|rule| rule.is_at(text, "import")).filter_map(|rule| Self::read(text, rule)).collect()
    }

    fn read(text: &str, rule: &Rule) -> Option<Self> {
        let tokens = tokenize(text, rule.prelude);
        let (Token { kind: Kind::Url(url) | Kind::String(url), span }, mut rest) = tokens.split_first()? else {
            return None;
        };
        let (mut layer, mut supported) = (None, true);
        while let Some((token, after)) = rest.split_first() {
            match token.call() {
                None if token.is("layer") => layer = Some(SmolStr::default()),
                Some(call) if call.name == "layer" => {
                    layer = span_of(&call.arguments).map(|name| text[name.range()].into())
                }
                Some(call) if call.name == "supports" => {
                    let bracketed = Call::new(SmolStr::default(), call.arguments.clone());
                    supported =
                        Query::supports(&[Token { kind: Kind::Call(Arc::new(bracketed)), span: token.span }], text);
                }
                Some(call) if !call.name.is_empty() => {}
                _ => break,
            }
            rest = after;
        }
        let condition = (!rest.is_empty()).then(|| Arc::new(Query::media(rest)));
        supported.then(|| Self { url: url.clone(), span: *span, layer, condition })
    }
}
