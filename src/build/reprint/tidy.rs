//! Copies tokens without the comments, spaces and digits that mean nothing. Source: CSS Syntax 3, "Serialization".

use cssparser::{ParseError, Parser, ParserInput, ToCss, Token};

/// What a text is, which decides where a space means something.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Selector,
    /// An at-rule up to its block.
    Prelude,
    Value,
    /// The value of a custom property, which scripts read as it is written.
    Verbatim,
}

/// `None` if a token makes browsers drop the whole. What the end of the file cut off is closed.
pub(super) fn tidy(text: &str, role: Role, minify: bool) -> Option<String> {
    let mut copier = Copier { role, minify: minify && role != Role::Verbatim, text: String::with_capacity(text.len()) };
    copier.copy(&mut Parser::new(&mut ParserInput::new(text)), 0)?;
    Some(copier.text)
}

struct Copier {
    role: Role,
    minify: bool,
    text: String,
}

impl Copier {
    /// The parser of the file has bounded the depth.
    fn copy(&mut self, parser: &mut Parser<'_, '_>, depth: usize) -> Option<()> {
        let (mut before, mut has_space, mut has_comment) = (None::<Token<'_>>, false, false);
        loop {
            let start = parser.position();
            let Ok(token) = parser.next_including_whitespace_and_comments().cloned() else { return Some(()) };
            let written = parser.slice_from(start);
            match &token {
                _ if token.is_parse_error() => return None,
                Token::Semicolon if depth == 0 => return None,
                Token::WhiteSpace(_) if self.role == Role::Verbatim => self.text.push_str(written),
                Token::Comment(body) if self.role == Role::Verbatim => self.text.extend(["/*", *body, "*/"]),
                Token::WhiteSpace(_) => has_space = true,
                Token::Comment(_) => has_comment = true,
                _ => {
                    match &before {
                        Some(before) if has_space && !self.may_touch(before, &token, depth) => self.text.push(' '),
                        Some(before) if has_comment && !has_space && would_join(before, &token) => {
                            self.text.push_str("/**/");
                        }
                        _ => {}
                    }
                    let own_start = self.text.len();
                    self.push(&token, written, depth);
                    if let Some(closer) = closer(&token) {
                        let inside =
                            parser.parse_nested_block(|inner| Ok::<_, ParseError<'_, ()>>(self.copy(inner, depth + 1)));
                        inside.ok()??;
                        self.text.push(closer);
                    }
                    // Inside a function, a hash may be the name of an element.
                    if self.minify
                        && self.role == Role::Value
                        && depth == 0
                        && let Some(shorter) = shortest_color(&self.text[own_start..])
                    {
                        let is_apart = |next: Option<char>| next.is_none_or(|next| " ,\n\t".contains(next));
                        let state = parser.state();
                        let follows = parser
                            .next_including_whitespace_and_comments()
                            .is_ok()
                            .then(|| parser.slice_from(state.position()).chars().next())
                            .flatten();
                        parser.reset(&state);
                        if is_apart(self.text[..own_start].chars().next_back()) && is_apart(follows) {
                            self.text.replace_range(own_start.., &shorter);
                        }
                    }
                    (before, has_space, has_comment) = (Some(token.clone()), false, false);
                }
            }
        }
    }

    /// Whether the space between two tokens can go.
    fn may_touch(&self, before: &Token<'_>, after: &Token<'_>, depth: usize) -> bool {
        let either = |test: fn(&Token<'_>) -> bool| test(before) || test(after);
        let is_free = match self.role {
            Role::Selector => depth == 0 && either(|token| matches!(token, Token::Delim('>' | '+' | '~'))),
            Role::Prelude => depth >= 1 && matches!(before, Token::Colon) && !self.text.contains("selector("),
            Role::Value => either(|token| matches!(token, Token::Delim('/'))),
            Role::Verbatim => false,
        };
        self.minify && (is_free || either(|token| matches!(token, Token::Comma))) && !would_join(before, after)
    }

    fn push(&mut self, token: &Token<'_>, written: &str, depth: usize) {
        let shortens = self.minify && self.role == Role::Value;
        let stands_alone = self.text.is_empty() || self.text.ends_with([' ', ',', '(', '/']);
        match token {
            Token::QuotedString(_) if written.len() < 2 || !ends_with_unescaped(written, &written[..1]) => {
                self.text.push_str(&token.to_css_string());
            }
            Token::UnquotedUrl(_) if !ends_with_unescaped(written, ")") => self.text.push_str(&token.to_css_string()),
            // Only before a line end is it no escape.
            Token::Delim('\\') => self.text.push_str("\\\n"),
            Token::Number { .. } | Token::Percentage { .. } | Token::Dimension { .. }
                if shortens && stands_alone && is_padded_fraction(written) =>
            {
                self.text.push_str(&written.replacen("0.", ".", 1));
            }
            Token::Hash(_) | Token::IDHash(_) if shortens && depth == 0 && is_doubled_hex(written) => {
                self.text.extend(written.chars().step_by(2));
            }
            _ => self.text.push_str(written),
        }
        // An open escape would swallow a space that comes to follow it.
        if ends_in_hex_escape(written) {
            self.text.push(' ');
        }
    }
}

fn closer(token: &Token<'_>) -> Option<char> {
    match token {
        Token::Function(_) | Token::ParenthesisBlock => Some(')'),
        Token::SquareBracketBlock => Some(']'),
        Token::CurlyBracketBlock => Some('}'),
        _ => None,
    }
}

fn would_join(before: &Token<'_>, after: &Token<'_>) -> bool {
    closer(before).is_none() && before.serialization_type().needs_separator_when_before(after.serialization_type())
}

fn ends_in_backslash(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

fn ends_with_unescaped(text: &str, end: &str) -> bool {
    text.strip_suffix(end).is_some_and(|rest| !ends_in_backslash(rest))
}

fn ends_in_hex_escape(text: &str) -> bool {
    let digits = text.bytes().rev().take_while(u8::is_ascii_hexdigit).count();
    (1..=6).contains(&digits) && ends_in_backslash(&text[..text.len() - digits])
}

fn is_padded_fraction(number: &str) -> bool {
    number.strip_prefix('-').unwrap_or(number).starts_with("0.")
}

/// The shortest spelling of an opaque hex color, or of an `rgb()` of three bytes.
fn shortest_color(written: &str) -> Option<String> {
    let bytes: [u8; 3] = match written.strip_prefix('#') {
        Some(digits) if matches!(digits.len(), 3 | 6) => {
            let (red, green, blue, _) = cssparser::color::parse_hash_color(digits.as_bytes()).ok()?;
            [red, green, blue]
        }
        _ => {
            let channels = written.strip_prefix("rgb(")?.strip_suffix(')')?;
            let parts = channels.split(if channels.contains(',') { ',' } else { ' ' });
            parts.map(|channel| channel.parse().ok()).collect::<Option<Vec<u8>>>()?.try_into().ok()?
        }
    };
    let hex = crate::color::Color::hex_of_bytes(bytes);
    let hex = if is_doubled_hex(&hex) { hex.chars().step_by(2).collect() } else { hex };
    let names = cssparser::color::all_named_colors()
        .filter(|(_, color)| *color == bytes.into())
        .map(|(name, _)| name.to_owned());
    [hex].into_iter().chain(names).min_by_key(String::len).filter(|shortest| shortest.len() < written.len())
}

/// `#aabbcc` or `#aabbccdd`.
fn is_doubled_hex(hash: &str) -> bool {
    let is_doubled = |pair: &[u8]| pair[0] == pair[1] && pair[0].is_ascii_hexdigit();
    matches!(hash.len(), 7 | 9) && hash.as_bytes()[1..].chunks(2).all(is_doubled)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_means_nothing_goes() {
        for (role, text, expected) in [
            (Role::Selector, "a > b , c :hover /* x */ d", Some("a>b,c :hover d")),
            (Role::Selector, "a/**/b", Some("a/**/b")),
            (Role::Selector, ".a/**/.b", Some(".a.b")),
            (Role::Selector, "} a", None),
            (Role::Prelude, "@media screen and ( max-width: 600px )", Some("@media screen and (max-width:600px)")),
            (Role::Value, "calc( 1px + -0.5em ) / 10.50% , #AABBCC", Some("calc(1px + -.5em)/10.50%,#ABC")),
            (Role::Value, "1px rgb(128 0 128), #ff0000 rgb(0, 0, 0)a", Some("1px purple,red rgb(0,0,0)a")),
            (Role::Value, "a / * b", Some("a/ * b")),
            (Role::Value, "f(\"a", Some("f(\"a\")")),
            (Role::Value, "\"a\nb", None),
            (Role::Verbatim, "0.5 , /* x */ a", Some("0.5 , /* x */ a")),
        ] {
            assert_eq!(tidy(text, role, true).as_deref(), expected, "{text}");
        }
    }
}
