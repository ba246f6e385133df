//! Splits the code in a tag into words, strings and signs.

use std::ops::Range;

use crate::markup::template::dialect::{Dialect, first_word};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Word,
    Number,
    /// With its quotes.
    Text,
    Sign,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub start: usize,
    pub starts_line: bool,
}

impl Token<'_> {
    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// How it changes the depth of brackets.
    pub(super) fn nesting(&self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

const SIGNS: &[&str] = &[
    "===", "!==", "?->", "||=", "??=", "==", "!=", "<>", "<=", ">=", "&&", "||", "??", "?.", "&.", "->", "=>", "::",
    ":=", ".=", "+=", "-=", "++", "--", "<<", "..",
];

/// The length of the string that `text` starts with, if it is closed.
pub(super) fn string_length(text: &str, dialect: Dialect) -> Option<usize> {
    let bytes = text.as_bytes();
    let quote = *bytes.first()?;
    let spans_lines = quote == b'`' || dialect.is_php() || dialect == Dialect::Erb;
    let interpolator = match (dialect, quote) {
        (Dialect::Erb, b'"') => Some(b'#'),
        (Dialect::Ejs, b'`') => Some(b'$'),
        _ => None,
    };
    let (mut at, mut depth) = (1, 0_usize);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' if dialect != Dialect::Liquid && (dialect, quote) != (Dialect::Go, b'`') => at += 1,
            b'\n' if !spans_lines => return None,
            b'{' if depth > 0 || Some(bytes[at - 1]) == interpolator => depth += 1,
            b'}' if depth > 0 => depth -= 1,
            _ if byte == quote && depth == 0 => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
    None
}

/// The length of the comment that `text` starts with.
pub(super) fn comment_length(text: &str, dialect: Dialect) -> Option<usize> {
    let is_like_c = dialect.is_php() || dialect == Dialect::Ejs;
    if (is_like_c || dialect == Dialect::Go) && text.starts_with("/*") {
        return Some(text.find("*/").map_or(text.len(), |end| end + 2));
    }
    let has_hash = dialect.is_php() || dialect == Dialect::Erb;
    let is_line = is_like_c && text.starts_with("//") || has_hash && text.starts_with('#');
    let ends =
        |&at: &usize| text.as_bytes()[at] == b'\n' || dialect.is_php() && text.as_bytes()[at..].starts_with(b"?>");
    is_line.then(|| (0..text.len()).find(ends).unwrap_or(text.len()))
}

/// The length of the PHP heredoc that `text` starts with.
pub(super) fn heredoc_length(text: &str) -> Option<usize> {
    let label = first_word(text.strip_prefix("<<<")?.trim_start_matches([' ', '"', '\'']));
    let mut length = 0;
    for line in text.split_inclusive('\n') {
        let code = line.trim_start();
        if length > 0 && first_word(code) == label {
            return Some(length + line.len() - code.len() + label.len());
        }
        length += line.len();
    }
    Some(length)
}

fn word_length(text: &str, dialect: Dialect) -> usize {
    let belongs = |letter: char| match dialect {
        _ if letter.is_alphanumeric() || matches!(letter, '_' | '$') => true,
        Dialect::Go => letter == '.',
        Dialect::Handlebars => !letter.is_whitespace() && !"()|=\"'".contains(letter),
        Dialect::Liquid => matches!(letter, '-' | '?'),
        Dialect::Erb => letter == '@',
        Dialect::Php | Dialect::Blade => letter == '\\',
        Dialect::Jinja | Dialect::Ejs => false,
    };
    let length = text.find(|letter| !belongs(letter)).unwrap_or(text.len());
    let rest = &text[length..];
    length
        + usize::from(dialect == Dialect::Erb && length > 0 && rest.starts_with(['?', '!']) && !rest.starts_with("!="))
}

fn token_at(text: &str, first: char, dialect: Dialect) -> (Class, usize) {
    if matches!(first, '"' | '\'' | '`') {
        return string_length(text, dialect).map_or((Class::Sign, text.len()), |length| (Class::Text, length));
    }
    if dialect.is_php()
        && let Some(length) = heredoc_length(text)
    {
        return (Class::Text, length);
    }
    match word_length(text, dialect) {
        0 => (
            Class::Sign,
            SIGNS.iter().find(|sign| text.starts_with(**sign)).map_or(first.len_utf8(), |sign| sign.len()),
        ),
        length if first.is_ascii_digit() => {
            let digits = |rest: &str| rest.bytes().take_while(u8::is_ascii_digit).count();
            let fraction = text[length..].strip_prefix('.').map_or(0, digits);
            (Class::Number, length + fraction + usize::from(fraction > 0))
        }
        length => (Class::Word, length),
    }
}

pub(super) fn tokenize(text: &str, range: Range<usize>, dialect: Dialect) -> Vec<Token<'_>> {
    let (mut tokens, mut start, mut starts_line) = (Vec::new(), range.start, false);
    while let Some(rest) = text.get(start..range.end)
        && let Some(first) = rest.chars().next()
    {
        if first.is_whitespace() {
            starts_line |= first == '\n';
            start += first.len_utf8();
        } else if let Some(length) = comment_length(rest, dialect) {
            start += length;
        } else {
            let (class, length) = token_at(rest, first, dialect);
            tokens.push(Token { class, text: &rest[..length], start, starts_line });
            start += length;
            starts_line = false;
        }
    }
    tokens
}

/// The first token outside brackets that is one of `wanted`.
pub(super) fn find_outside(tokens: &[Token<'_>], wanted: &[&str]) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().position(|token| {
        let is_wanted = depth == 0 && wanted.contains(&token.text);
        depth += token.nesting();
        is_wanted
    })
}

/// The tokens before and after the first of `wanted` outside brackets.
pub(super) fn split_at<'t, 'a>(tokens: &'t [Token<'a>], wanted: &[&str]) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    find_outside(tokens, wanted).map(|at| (&tokens[..at], &tokens[at + 1..]))
}

/// The tokens inside the brackets that `tokens` start with, and those after them.
pub(super) fn bracketed<'t, 'a>(tokens: &'t [Token<'a>]) -> (&'t [Token<'a>], &'t [Token<'a>]) {
    match tokens {
        [first, rest @ ..] if first.text == "(" => split_at(rest, &[")"]).unwrap_or((rest, &[])),
        _ => (&[], tokens),
    }
}

/// The text of the first token, or nothing.
pub(super) fn head<'a>(tokens: &[Token<'a>]) -> &'a str {
    tokens.first().map_or("", |token| token.text)
}

pub(super) fn tail<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    tokens.get(1..).unwrap_or_default()
}

/// The words among the tokens, as names of variables.
pub(super) fn variable_names(tokens: &[Token<'_>]) -> Vec<smol_str::SmolStr> {
    tokens.iter().filter(|token| token.class == Class::Word).map(|token| token.text.into()).collect()
}
