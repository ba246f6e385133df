//! String literals, with their escapes and the expressions inside them.

use std::ops::Range;

use super::code::Code;
use super::tokens::Token;
use crate::markup::known::helpers::Helper;
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::Expression;
use crate::markup::template::text::first_word;

/// An expression inside a string. The offsets count from where it starts.
struct Interpolation {
    code: Range<usize>,
    /// With its delimiters.
    length: usize,
}

impl Interpolation {
    /// The one that `text` starts with. `literal` is the whole string, whose quotes say whether it can have any.
    fn at(text: &str, literal: &str, dialect: TemplateDialect) -> Option<Self> {
        let is_heredoc = literal.starts_with("<<<") && !literal.starts_with("<<<'");
        let is_double_quoted = literal.starts_with('"') || is_heredoc;
        match dialect {
            TemplateDialect::Erb | TemplateDialect::Jinja if is_double_quoted && text.starts_with("#{") => {
                Some(Self::up_to_brace(text, "#{".len()))
            }
            TemplateDialect::Ejs if literal.starts_with('`') && text.starts_with("${") => {
                Some(Self::up_to_brace(text, "${".len()))
            }
            TemplateDialect::Php | TemplateDialect::Blade if is_double_quoted => {
                if text.starts_with("{$") {
                    Some(Self::up_to_brace(text, "{".len()))
                } else {
                    Self::php_variable(text)
                }
            }
            _ => None,
        }
    }

    fn up_to_brace(text: &str, code_start: usize) -> Self {
        match text.find('}') {
            Some(brace) => Self { code: code_start..brace, length: brace + 1 },
            None => Self { code: code_start..text.len(), length: text.len() },
        }
    }

    /// `$name` or `$name->field`.
    fn php_variable(text: &str) -> Option<Self> {
        let name = first_word(text.strip_prefix('$')?);
        if !name.starts_with(|letter: char| !letter.is_ascii_digit()) {
            return None;
        }
        let mut length = "$".len() + name.len();
        if let Some(rest) = text[length..].strip_prefix("->") {
            length += "->".len() + first_word(rest).len();
        }
        Some(Self { code: 0..length, length })
    }
}

/// The text between the quotes, or between the first and last lines of a heredoc.
fn content_of(token: Token<'_>) -> Range<usize> {
    if token.text.starts_with("<<<") {
        let first_break = token.text.find('\n').unwrap_or(0);
        let last_break = token.text.rfind('\n').unwrap_or(0);
        token.start + first_break..token.start + last_break
    } else {
        token.start + 1..token.end() - 1
    }
}

/// A string as one text, or as the concatenation of its parts. `parse` reads an expression in a range of the file.
pub(super) fn string(code: Code<'_>, token: Token<'_>, parse: impl Fn(Range<usize>) -> Expression) -> Expression {
    let content = content_of(token);
    let mut parts = Vec::new();
    let mut part_start = content.start;
    let mut at = content.start;
    while let Some(rest) = code.text.get(at..content.end)
        && let Some(first) = rest.chars().next()
    {
        if let Some(found) = Interpolation::at(rest, token.text, code.dialect) {
            parts.push(code.literal(part_start..at));
            parts.push(parse(at + found.code.start..at + found.code.end));
            at += found.length;
            part_start = at;
        } else if first == '\\' && rest[1..].starts_with(['n', 'r', 't']) {
            // All white space is the same to HTML.
            parts.push(code.literal(part_start..at));
            parts.push(Expression::Text(" ".into(), at..at + 2));
            at += 2;
            part_start = at;
        } else if first == '\\' && rest[1..].starts_with(['"', '\'', '\\', '$', '`']) {
            // The escaped character starts the next part.
            parts.push(code.literal(part_start..at));
            part_start = at + 1;
            at += 2;
        } else {
            at += first.len_utf8();
        }
    }
    if parts.is_empty() {
        return code.literal(content);
    }
    parts.push(code.literal(part_start..content.end));
    Expression::builtin(Helper::Concat, parts)
}
