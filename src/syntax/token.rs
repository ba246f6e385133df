//! Values as trees of tokens. Each token knows where it was written, also after `var()` has moved it.

use std::sync::Arc;

use cssparser::{ParseError, Parser, ParserInput, Token as Raw};
use smol_str::{SmolStr, StrExt};

use super::Name;
use crate::source::{Limit, Span};

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Ident(SmolStr),
    Hash(SmolStr),
    String(SmolStr),
    Url(SmolStr),
    Number(f64),
    /// 50% is 50.
    Percentage(f64),
    /// The unit is in lower case.
    Dimension(f64, SmolStr),
    Comma,
    Delim(char),
    Call(Arc<Call>),
    Variable(Arc<Reference>),
    Other,
}

/// A function, or a block: the name of `( )` is empty, and those of the others are `[` and `{`.
#[derive(Debug)]
pub(crate) struct Call {
    /// In lower case.
    pub name: SmolStr,
    pub arguments: Vec<Token>,
    pub has_variable: bool,
    pub shipping: Shipping,
}

/// What `build` does with a call, where the call itself no longer tells. `check` needs it to judge the shipped color.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shipping {
    /// One of huelint's functions becomes a constant, and a standard one stays.
    #[default]
    AsWritten,
    /// It had a `var()` that is not folded, so the browser computes it.
    Live,
    /// It is rewritten in a notation that has only sRGB.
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

    pub(crate) fn is(&self, keyword: &str) -> bool {
        self.ident().is_some_and(|word| word.eq_ignore_ascii_case(keyword))
    }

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

pub(crate) fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}

/// The tokens in a span of `text`, without white space and comments.
/// A block past the nesting limit becomes [`Kind::Other`].
pub(crate) fn tokenize(text: &str, span: Span) -> Vec<Token> {
    let mut input = ParserInput::new(text.get(span.range()).unwrap_or_default());
    read(&mut Parser::new(&mut input), span, 0)
}

fn read(parser: &mut Parser<'_, '_>, whole: Span, depth: usize) -> Vec<Token> {
    // Most values are one token, and most calls have a few.
    let mut tokens = Vec::with_capacity(if depth == 0 { 1 } else { 6 });
    loop {
        parser.skip_whitespace();
        let start = parser.position();
        let Ok(raw) = parser.next_including_whitespace_and_comments().cloned() else { return tokens };
        let kind = match raw {
            Raw::Ident(word) => Kind::Ident((*word).into()),
            Raw::Hash(digits) | Raw::IDHash(digits) => Kind::Hash((*digits).into()),
            Raw::QuotedString(text) => Kind::String((*text).into()),
            Raw::UnquotedUrl(url) => Kind::Url((*url).into()),
            Raw::Number { value, .. } => Kind::Number(precise(parser.slice_from(start), 0, value.into())),
            Raw::Percentage { unit_value, .. } => {
                Kind::Percentage(precise(parser.slice_from(start), 1, f64::from(unit_value) * 100.0))
            }
            Raw::Dimension { value, unit, .. } => Kind::Dimension(
                precise(parser.slice_from(start), unit.len(), value.into()),
                unit.to_ascii_lowercase_smolstr(),
            ),
            Raw::Comma => Kind::Comma,
            Raw::Colon => Kind::Delim(':'),
            Raw::Delim(character) => Kind::Delim(character),
            Raw::Function(name) => (*name == *"var")
                .then(|| bare_reference(parser, depth))
                .flatten()
                .unwrap_or_else(|| nested(parser, name.to_ascii_lowercase_smolstr(), whole, depth)),
            Raw::ParenthesisBlock => nested(parser, "".into(), whole, depth),
            Raw::SquareBracketBlock => nested(parser, "[".into(), whole, depth),
            Raw::CurlyBracketBlock => nested(parser, "{".into(), whole, depth),
            _ => Kind::Other,
        };
        let base = whole.start as usize;
        let span = Span::new(whole.file, base + start.byte_index()..base + parser.position().byte_index());
        tokens.push(Token { kind, span });
    }
}

/// Reads a number again in double precision; cssparser keeps only single.
fn precise(written: &str, unit_length: usize, rough: f64) -> f64 {
    written.get(..written.len().saturating_sub(unit_length)).and_then(|digits| digits.parse().ok()).unwrap_or(rough)
}

/// The inside of a `var()` without a fallback, which is the commonest call.
fn bare_reference(parser: &mut Parser<'_, '_>, depth: usize) -> Option<Kind> {
    Limit::FunctionNesting.check(depth + 1).ok()?;
    let name = parser.try_parse(|parser| {
        parser.parse_nested_block(|inner| match inner.next()? {
            Raw::Ident(word) if word.starts_with("--") => Ok(Name::from(&**word)),
            _ => Err(inner.new_custom_error::<_, ()>(())),
        })
    });
    Some(Kind::Variable(Arc::new(Reference { name: name.ok()?, fallback: None })))
}

fn nested(parser: &mut Parser<'_, '_>, name: SmolStr, whole: Span, depth: usize) -> Kind {
    let inside = parser.parse_nested_block(|inner| match Limit::FunctionNesting.check(depth + 1) {
        Ok(()) => Ok::<_, ParseError<'_, ()>>(read(inner, whole, depth + 1)),
        Err(_) => Err(inner.new_custom_error(())),
    });
    let Ok(mut arguments) = inside else { return Kind::Other };
    match (name.as_str(), arguments.as_slice()) {
        ("url", [Token { kind: Kind::String(url), .. }, ..]) => Kind::Url(url.clone()),
        ("var", [Token { kind: Kind::Ident(word), .. }, rest @ ..])
            if word.starts_with("--") && rest.first().is_none_or(Token::is_comma) =>
        {
            let name = word.as_str().into();
            let fallback = (arguments.len() > 1).then(|| arguments.split_off(2));
            Kind::Variable(Arc::new(Reference { name, fallback }))
        }
        _ => Kind::Call(Arc::new(Call::new(name, arguments))),
    }
}
