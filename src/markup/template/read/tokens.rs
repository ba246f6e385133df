//! Splits the code in a tag into words, numbers, strings and signs, and finds things in lists of those.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use smol_str::SmolStr;

use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::text::first_word;

/// The signs of more than one character. Longer ones come before those that they start with.
const SIGNS: &[&str] = &[
    "===", "!==", "?->", "||=", "??=", "==", "!=", "<>", "<=", ">=", "&&", "||", "??", "?.", "&.", "->", "=>", "::",
    ":=", ".=", "+=", "-=", "++", "--", "<<", "..",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenKind {
    Word,
    Number,
    /// The token's text has the quotes.
    String,
    Sign,
}

/// A word, a number, a string or a sign in the code of a tag.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    /// The offset in the file.
    pub start: usize,
    /// Whether a line break stands between it and the token before it.
    pub starts_line: bool,
}

/// Only the text counts, so that the same code has the same key wherever it is written.
impl Hash for Token<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl Token<'_> {
    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub(super) fn opens_bracket(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    pub(super) fn closes_bracket(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }
}

/// The length of the string that `text` starts with, if it is closed.
pub(super) fn string_length(text: &str, dialect: TemplateDialect) -> Option<usize> {
    let bytes = text.as_bytes();
    let quote = *bytes.first()?;
    let spans_lines = quote == b'`' || dialect.is_php() || dialect == TemplateDialect::Erb;
    let has_escapes = match dialect {
        TemplateDialect::Liquid => false,
        TemplateDialect::Go => quote != b'`',
        _ => true,
    };
    // Before a brace, this starts an expression, which may have strings of its own.
    let interpolation_mark = match (dialect, quote) {
        (TemplateDialect::Erb, b'"') => Some(b'#'),
        (TemplateDialect::Ejs, b'`') => Some(b'$'),
        _ => None,
    };
    let mut at = 1;
    let mut open_braces = 0_usize;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' if has_escapes => at += 1,
            b'\n' if !spans_lines => return None,
            b'{' if open_braces > 0 || Some(bytes[at - 1]) == interpolation_mark => open_braces += 1,
            b'}' if open_braces > 0 => open_braces -= 1,
            _ if byte == quote && open_braces == 0 => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
    None
}

/// The length of the comment that `text` starts with.
pub(super) fn comment_length(text: &str, dialect: TemplateDialect) -> Option<usize> {
    let has_slash_comments = dialect.is_php() || dialect == TemplateDialect::Ejs;
    let has_block_comments = has_slash_comments || dialect == TemplateDialect::Go;
    let has_hash_comments = dialect.is_php() || dialect == TemplateDialect::Erb;
    if has_block_comments && text.starts_with("/*") {
        return Some(text.find("*/").map_or(text.len(), |end| end + 2));
    }
    if dialect.is_php() && text.starts_with("#[") {
        // An attribute, which says nothing about markup.
        return Some(text.find(']').map_or(text.len(), |end| end + 1));
    }
    let is_line_comment = has_slash_comments && text.starts_with("//") || has_hash_comments && text.starts_with('#');
    if !is_line_comment {
        return None;
    }
    let bytes = text.as_bytes();
    let ends_at = |&at: &usize| bytes[at] == b'\n' || dialect.is_php() && bytes[at..].starts_with(b"?>");
    Some((0..text.len()).find(ends_at).unwrap_or(text.len()))
}

/// The length of the PHP heredoc that `text` starts with.
pub(super) fn heredoc_length(text: &str) -> Option<usize> {
    let label = first_word(text.strip_prefix("<<<")?.trim_start_matches([' ', '"', '\'']));
    let mut length = 0;
    for line in text.split_inclusive('\n') {
        let code = line.trim_start();
        if length > 0 && first_word(code) == label {
            let indent = line.len() - code.len();
            return Some(length + indent + label.len());
        }
        length += line.len();
    }
    Some(length)
}

fn is_word_letter(letter: char, dialect: TemplateDialect) -> bool {
    if letter.is_alphanumeric() || matches!(letter, '_' | '$') {
        return true;
    }
    match dialect {
        // A whole path, such as `.Site.Title` or `../item.name`, is one word.
        TemplateDialect::Go => letter == '.',
        TemplateDialect::Handlebars => !letter.is_whitespace() && !"()|=\"'".contains(letter),
        TemplateDialect::Liquid => matches!(letter, '-' | '?'),
        TemplateDialect::Erb => letter == '@',
        TemplateDialect::Php | TemplateDialect::Blade => letter == '\\',
        TemplateDialect::Jinja | TemplateDialect::Ejs => false,
    }
}

fn word_length(text: &str, dialect: TemplateDialect) -> usize {
    let length = text.find(|letter| !is_word_letter(letter, dialect)).unwrap_or(text.len());
    let rest = &text[length..];
    let ends_ruby_method =
        dialect == TemplateDialect::Erb && length > 0 && rest.starts_with(['?', '!']) && !rest.starts_with("!=");
    if ends_ruby_method { length + 1 } else { length }
}

/// The length of the `.5` that `text` starts with, or else 0.
fn fraction_length(text: &str) -> usize {
    let Some(rest) = text.strip_prefix('.') else { return 0 };
    match rest.bytes().take_while(u8::is_ascii_digit).count() {
        0 => 0,
        digits => 1 + digits,
    }
}

/// The kind and the length of the token that `text` starts with. `first` is its first character.
fn token_at(text: &str, first: char, dialect: TemplateDialect) -> (TokenKind, usize) {
    if matches!(first, '"' | '\'' | '`') {
        return match string_length(text, dialect) {
            Some(length) => (TokenKind::String, length),
            // No parser takes this sign, so the expression is unknown.
            None => (TokenKind::Sign, text.len()),
        };
    }
    if dialect.is_php()
        && let Some(length) = heredoc_length(text)
    {
        return (TokenKind::String, length);
    }
    let length = word_length(text, dialect);
    if length == 0 {
        let sign = SIGNS.iter().find(|sign| text.starts_with(**sign));
        (TokenKind::Sign, sign.map_or(first.len_utf8(), |sign| sign.len()))
    } else if first.is_ascii_digit() {
        (TokenKind::Number, length + fraction_length(&text[length..]))
    } else {
        (TokenKind::Word, length)
    }
}

/// The tokens in a range of a file, without its comments.
pub(super) fn tokenize(text: &str, range: Range<usize>, dialect: TemplateDialect) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut start = range.start;
    let mut starts_line = false;
    while let Some(rest) = text.get(start..range.end)
        && let Some(first) = rest.chars().next()
    {
        if first.is_whitespace() {
            starts_line |= first == '\n';
            start += first.len_utf8();
        } else if let Some(length) = comment_length(rest, dialect) {
            start += length;
        } else {
            let (kind, length) = token_at(rest, first, dialect);
            tokens.push(Token { kind, text: &rest[..length], start, starts_line });
            start += length;
            starts_line = false;
        }
    }
    tokens
}

/// The index of the first token outside brackets that is one of `wanted`.
pub(super) fn find_outside_brackets(tokens: &[Token<'_>], wanted: &[&str]) -> Option<usize> {
    let mut depth = 0_isize;
    for (index, token) in tokens.iter().enumerate() {
        if depth == 0 && wanted.contains(&token.text) {
            return Some(index);
        }
        if token.opens_bracket() {
            depth += 1;
        } else if token.closes_bracket() {
            depth -= 1;
        }
    }
    None
}

/// The tokens before and after the first `separator` outside brackets.
pub(super) fn split_once<'t, 'a>(
    tokens: &'t [Token<'a>],
    separator: &str,
) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let index = find_outside_brackets(tokens, &[separator])?;
    Some((&tokens[..index], &tokens[index + 1..]))
}

/// The tokens inside the round brackets that `tokens` start with, if they do, and the tokens after those.
pub(super) fn bracketed<'t, 'a>(tokens: &'t [Token<'a>]) -> (&'t [Token<'a>], &'t [Token<'a>]) {
    match tokens {
        [first, rest @ ..] if first.text == "(" => split_once(rest, ")").unwrap_or((rest, &[])),
        _ => (&[], tokens),
    }
}

/// The text of the first token, or nothing.
pub(super) fn head<'a>(tokens: &[Token<'a>]) -> &'a str {
    tokens.first().map_or("", |token| token.text)
}

/// As [`head`], without quotes.
pub(super) fn unquoted_head(tokens: &[Token<'_>]) -> SmolStr {
    head(tokens).trim_matches(['"', '\'', '`']).into()
}

/// The text of the last token, or nothing.
pub(super) fn last<'a>(tokens: &[Token<'a>]) -> &'a str {
    tokens.last().map_or("", |token| token.text)
}

/// All but the first token.
pub(super) fn tail<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    tokens.get(1..).unwrap_or_default()
}

/// The words among the tokens, as names of variables.
pub(super) fn variable_names(tokens: &[Token<'_>]) -> Vec<SmolStr> {
    tokens.iter().filter(|token| token.kind == TokenKind::Word).map(|token| token.text.into()).collect()
}
