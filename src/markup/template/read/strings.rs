//! String literals, with their escapes and the expressions inside them.

use std::ops::Range;

use super::infix::{Code, unknown};
use super::tokens::{Token, tokenize};
use crate::markup::template::dialect::{Dialect, first_word};
use crate::markup::template::tree::Expr;

/// The text between the quotes, or between the first and last lines of a heredoc.
fn inside(token: Token<'_>) -> Range<usize> {
    if token.text.starts_with("<<<") {
        let [first, last] = [token.text.find('\n'), token.text.rfind('\n')].map(|at| token.start + at.unwrap_or(0));
        first..last
    } else {
        token.start + 1..token.end() - 1
    }
}

/// If `text` starts with an expression: where its code lies, and the length of the whole.
fn interpolation(text: &str, dialect: Dialect, opener: &str) -> Option<(Range<usize>, usize)> {
    let braced =
        |start: usize| Some(text.find('}').map_or((start..text.len(), text.len()), |end| (start..end, end + 1)));
    let is_double = opener.starts_with('"') || opener.starts_with("<<<") && !opener.starts_with("<<<'");
    match dialect {
        Dialect::Erb | Dialect::Jinja if is_double && text.starts_with("#{") => braced(2),
        Dialect::Ejs if opener.starts_with('`') && text.starts_with("${") => braced(2),
        Dialect::Php | Dialect::Blade if is_double && text.starts_with("{$") => braced(1),
        Dialect::Php | Dialect::Blade if is_double => {
            let name = first_word(text.strip_prefix('$')?);
            let field = text[1 + name.len()..].strip_prefix("->").map_or(0, |rest| 2 + first_word(rest).len());
            let length = 1 + name.len() + field;
            name.starts_with(|letter: char| !letter.is_ascii_digit()).then_some((0..length, length))
        }
        _ => None,
    }
}

pub(super) fn string(code: Code<'_>, token: Token<'_>) -> Expr {
    let Range { start, end } = inside(token);
    let literal = |range: Range<usize>| Expr::Text(code.text[range.clone()].into(), range);
    let (mut parts, mut done, mut at) = (Vec::new(), start, start);
    while let Some(rest) = code.text.get(at..end)
        && let Some(first) = rest.chars().next()
    {
        if let Some((inner, length)) = interpolation(rest, code.dialect, token.text) {
            let tokens = tokenize(code.text, at + inner.start..at + inner.end, code.dialect);
            let value = code.deeper().map_or_else(|| unknown(&tokens), |code| code.expression(&tokens));
            parts.extend([literal(done..at), value]);
            at += length;
            done = at;
        } else if first == '\\' && rest[1..].starts_with(['n', 'r', 't']) {
            parts.extend([literal(done..at), Expr::Text(" ".into(), at..at + 2)]);
            at += 2;
            done = at;
        } else if first == '\\' && rest[1..].starts_with(['"', '\'', '\\', '$', '`']) {
            parts.push(literal(done..at));
            done = at + 1;
            at += 2;
        } else {
            at += first.len_utf8();
        }
    }
    if parts.is_empty() {
        return literal(start..end);
    }
    parts.push(literal(done..end));
    Expr::call("~", parts)
}
