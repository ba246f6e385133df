//! Values as trees of tokens. Each token knows where it was written, also after `var()` has moved it.

use std::sync::Arc;

use smol_str::SmolStr;

use super::name::Name;
use crate::source::Span;

/// One part of a value. A function is one token, which holds its arguments.
#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// The type of a [`Token`], with its contents. Source: CSS Syntax 3, "Tokenization".
#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Ident(SmolStr),
    /// Without the `#`.
    Hash(SmolStr),
    String(SmolStr),
    /// The address of a `url()`, quoted or not.
    Url(SmolStr),
    Number(f64),
    /// 50% is 50.
    Percentage(f64),
    /// The unit is in lower case.
    Dimension(f64, SmolStr),
    Comma,
    /// A colon, or a sign such as `/` or `+`.
    Delim(char),
    Call(Arc<Call>),
    Variable(Arc<Reference>),
    /// A token that no color has, or a block past the nesting limit.
    Other,
}

/// A function, or a block: the name of `( )` is empty, and those of the others are `[` and `{`.
#[derive(Debug)]
pub(crate) struct Call {
    /// In lower case.
    pub name: SmolStr,
    pub arguments: Vec<Token>,
    /// Whether an argument has a `var()`, at any depth.
    pub has_variable: bool,
    pub shipping: Shipping,
}

/// What `build` does with a call, where the call itself no longer tells. `check` needs it to judge the shipped color.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shipping {
    /// One of huelint's functions becomes a constant, and a standard one stays.
    #[default]
    AsWritten,
    /// The call had a `var()` that is not folded, so the browser computes it.
    Live,
    /// The call is rewritten in a notation that has only sRGB.
    InSrgb,
}

impl Call {
    pub(crate) fn new(name: SmolStr, arguments: Vec<Token>) -> Self {
        Self { name, has_variable: arguments.iter().any(Token::has_variable), arguments, shipping: Shipping::default() }
    }

    /// The same function with other arguments.
    pub(crate) fn with_arguments(&self, arguments: Vec<Token>) -> Self {
        Self { shipping: self.shipping, ..Self::new(self.name.clone(), arguments) }
    }
}

/// A `var()`.
#[derive(Debug)]
pub(crate) struct Reference {
    pub name: Name,
    pub fallback: Option<Vec<Token>>,
}

impl Token {
    pub(crate) fn ident(&self) -> Option<&str> {
        if let Kind::Ident(word) = &self.kind { Some(word) } else { None }
    }

    /// Whether the token is this keyword, in any letter case.
    pub(crate) fn is(&self, keyword: &str) -> bool {
        self.ident().is_some_and(|word| word.eq_ignore_ascii_case(keyword))
    }

    /// Whether the token is one of these keywords, in any letter case.
    pub(crate) fn is_any(&self, keywords: &[&str]) -> bool {
        self.ident().is_some_and(|word| keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword)))
    }

    pub(crate) fn is_delim(&self, wanted: char) -> bool {
        matches!(self.kind, Kind::Delim(found) if found == wanted)
    }

    pub(crate) fn is_comma(&self) -> bool {
        matches!(self.kind, Kind::Comma)
    }

    pub(crate) fn call(&self) -> Option<&Call> {
        if let Kind::Call(call) = &self.kind { Some(call) } else { None }
    }

    /// Whether the token is a `var()`, or has one at any depth.
    pub(crate) fn has_variable(&self) -> bool {
        matches!(self.kind, Kind::Variable(_)) || self.call().is_some_and(|call| call.has_variable)
    }

    /// A call's arguments, or a `var()`'s fallback.
    pub(crate) fn children(&self) -> &[Token] {
        match &self.kind {
            Kind::Call(call) => &call.arguments,
            Kind::Variable(reference) => reference.fallback.as_deref().unwrap_or_default(),
            _ => &[],
        }
    }
}

/// Visits tokens at every depth, parents first.
pub(crate) fn walk<'a>(tokens: &'a [Token], visit: &mut impl FnMut(&'a Token)) {
    for token in tokens {
        visit(token);
        walk(token.children(), visit);
    }
}

pub(crate) fn split_commas(tokens: &[Token]) -> impl DoubleEndedIterator<Item = &[Token]> {
    tokens.split(Token::is_comma)
}

/// From the first token to the last. `None` if there are none.
pub(crate) fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}
