//! Reads a span of text into [`Token`]s, with cssparser.

use std::sync::Arc;

use cssparser::{ParseError, Parser, ParserInput, Token as Raw};
use smol_str::{SmolStr, StrExt};

use super::name::Name;
use super::token::{Call, Kind, Reference, Token};
use crate::source::{Limit, Span};

/// The tokens in a span of `text`, without white space and comments.
/// A block past the nesting limit becomes [`Kind::Other`].
pub(crate) fn tokenize(text: &str, span: Span) -> Vec<Token> {
    let mut input = ParserInput::new(text.get(span.range()).unwrap_or_default());
    read_tokens(&mut Parser::new(&mut input), span, 0)
}

/// Reads to the end of the current block. The parser's offsets count from the start of `whole`.
fn read_tokens(parser: &mut Parser<'_, '_>, whole: Span, depth: usize) -> Vec<Token> {
    // Most values are one token, and most calls have a few.
    let mut tokens = Vec::with_capacity(if depth == 0 { 1 } else { 6 });
    loop {
        parser.skip_whitespace();
        let start = parser.position();
        // The only error is the end of the input.
        let Ok(raw) = parser.next_including_whitespace_and_comments().cloned() else { return tokens };
        let kind = match raw {
            Raw::Ident(word) => Kind::Ident((*word).into()),
            Raw::Hash(digits) | Raw::IDHash(digits) => Kind::Hash((*digits).into()),
            Raw::QuotedString(text) => Kind::String((*text).into()),
            Raw::UnquotedUrl(url) => Kind::Url((*url).into()),
            Raw::Number { value, .. } => Kind::Number(precise_number(parser.slice_from(start), "", value.into())),
            Raw::Percentage { unit_value, .. } => {
                Kind::Percentage(precise_number(parser.slice_from(start), "%", f64::from(unit_value) * 100.0))
            }
            Raw::Dimension { value, unit, .. } => Kind::Dimension(
                precise_number(parser.slice_from(start), &unit, value.into()),
                unit.to_ascii_lowercase_smolstr(),
            ),
            Raw::Comma => Kind::Comma,
            Raw::Colon => Kind::Delim(':'),
            Raw::Delim(character) => Kind::Delim(character),
            Raw::Function(name) => read_function(parser, &name, whole, depth),
            Raw::ParenthesisBlock => read_block(parser, "".into(), whole, depth),
            Raw::SquareBracketBlock => read_block(parser, "[".into(), whole, depth),
            Raw::CurlyBracketBlock => read_block(parser, "{".into(), whole, depth),
            _ => Kind::Other,
        };
        let base = whole.start as usize;
        let span = Span::new(whole.file, base + start.byte_index()..base + parser.position().byte_index());
        tokens.push(Token { kind, span });
    }
}

/// Reads a number again in double precision, as cssparser keeps only single. If the unit is written with an escape,
/// the digits cannot be cut off, and cssparser's `rough` value has to do.
fn precise_number(written: &str, unit: &str, rough: f64) -> f64 {
    let digits = written.get(..written.len().saturating_sub(unit.len()));
    digits.and_then(|digits| digits.parse().ok()).unwrap_or(rough)
}

fn read_function(parser: &mut Parser<'_, '_>, name: &str, whole: Span, depth: usize) -> Kind {
    // A `var()` without a fallback is the commonest call, and needs no list of arguments.
    if name == "var"
        && Limit::FunctionNesting.check(depth + 1).is_ok()
        && let Ok(name) = parser.try_parse(read_lone_property_name)
    {
        return Kind::Variable(Arc::new(Reference { name, fallback: None }));
    }
    read_block(parser, name.to_ascii_lowercase_smolstr(), whole, depth)
}

/// Fails unless the block that was just opened holds a custom property's name and nothing else.
fn read_lone_property_name<'i>(parser: &mut Parser<'i, '_>) -> Result<Name, ParseError<'i, ()>> {
    parser.parse_nested_block(|inner| match inner.next()? {
        Raw::Ident(word) if word.starts_with("--") => Ok(Name::from(&**word)),
        _ => Err(inner.new_custom_error(())),
    })
}

/// Reads the function or the brackets that were just opened.
fn read_block(parser: &mut Parser<'_, '_>, name: SmolStr, whole: Span, depth: usize) -> Kind {
    let inside = parser.parse_nested_block(|inner| match Limit::FunctionNesting.check(depth + 1) {
        Ok(()) => Ok::<_, ParseError<'_, ()>>(read_tokens(inner, whole, depth + 1)),
        // The parser of the stylesheet reports the limit.
        Err(_) => Err(inner.new_custom_error(())),
    });
    let Ok(mut arguments) = inside else { return Kind::Other };
    match (name.as_str(), arguments.as_slice()) {
        ("url", [Token { kind: Kind::String(url), .. }, ..]) => Kind::Url(url.clone()),
        ("var", [Token { kind: Kind::Ident(word), .. }, rest @ ..])
            if word.starts_with("--") && rest.first().is_none_or(Token::is_comma) =>
        {
            let name = word.as_str().into();
            // The fallback is all that follows the name and its comma.
            let fallback = if rest.is_empty() { None } else { Some(arguments.split_off(2)) };
            Kind::Variable(Arc::new(Reference { name, fallback }))
        }
        _ => Kind::Call(Arc::new(Call::new(name, arguments))),
    }
}
