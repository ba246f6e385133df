//! Copies tokens without the comments, spaces and digits that mean nothing. Source: CSS Syntax 3, "Serialization".

use cssparser::{ParseError, Parser, ParserInput, ToCss, Token};

use crate::color::Color;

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
    copier.copy_block(&mut Parser::new(&mut ParserInput::new(text)), 0).ok()?;
    Some(copier.text)
}

struct Copier {
    role: Role,
    minify: bool,
    /// The copy so far.
    text: String,
}

/// What was written between two tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    Nothing,
    OnlyComments,
    Space,
}

impl Copier {
    /// Copies to the end of the current block. The parser of the file has bounded the depth of the recursion.
    ///
    /// # Errors
    /// At a token that makes browsers drop the whole.
    fn copy_block<'i>(&mut self, parser: &mut Parser<'i, '_>, depth: usize) -> Result<(), ParseError<'i, ()>> {
        let mut previous = None;
        let mut gap = Gap::Nothing;
        loop {
            let start = parser.position();
            // The only error is the end of the block.
            let Ok(token) = parser.next_including_whitespace_and_comments().cloned() else { return Ok(()) };
            if token.is_parse_error() || (depth == 0 && matches!(token, Token::Semicolon)) {
                return Err(parser.new_custom_error(()));
            }
            let written = parser.slice_from(start);
            match token {
                Token::WhiteSpace(_) if self.role == Role::Verbatim => self.text.push_str(written),
                Token::Comment(body) if self.role == Role::Verbatim => self.text.extend(["/*", body, "*/"]),
                Token::WhiteSpace(_) => gap = Gap::Space,
                Token::Comment(_) if gap == Gap::Nothing => gap = Gap::OnlyComments,
                Token::Comment(_) => {}
                _ => {
                    if let Some(previous) = &previous {
                        self.separate(previous, gap, &token, depth);
                    }
                    self.copy_token(parser, &token, written, depth)?;
                    previous = Some(token);
                    gap = Gap::Nothing;
                }
            }
        }
    }

    /// Writes as little of a gap as keeps its meaning.
    fn separate(&mut self, before: &Token<'_>, gap: Gap, after: &Token<'_>, depth: usize) {
        match gap {
            Gap::Space if !self.may_drop_space(before, after, depth) => self.text.push(' '),
            Gap::OnlyComments if would_join(before, after) => self.text.push_str("/**/"),
            _ => {}
        }
    }

    fn may_drop_space(&self, before: &Token<'_>, after: &Token<'_>, depth: usize) -> bool {
        if !self.minify {
            return false;
        }
        let either = |test: fn(&Token<'_>) -> bool| test(before) || test(after);
        let is_beside_comma = either(|token| matches!(token, Token::Comma));
        let is_beside_operator = match self.role {
            Role::Selector => depth == 0 && either(|token| matches!(token, Token::Delim('>' | '+' | '~'))),
            // `(min-width: 1px)`
            Role::Prelude => depth >= 1 && matches!(before, Token::Colon) && !self.text.contains("selector("),
            Role::Value => either(|token| matches!(token, Token::Delim('/'))),
            Role::Verbatim => false,
        };
        (is_beside_comma || is_beside_operator) && !would_join(before, after)
    }

    /// Copies the token that was just read, with the block that it opens.
    fn copy_token<'i>(
        &mut self,
        parser: &mut Parser<'i, '_>,
        token: &Token<'_>,
        written: &str,
        depth: usize,
    ) -> Result<(), ParseError<'i, ()>> {
        let start = self.text.len();
        self.push(token, written, depth);
        if let Some(closer) = closer(token) {
            parser.parse_nested_block(|inner| self.copy_block(inner, depth + 1))?;
            self.text.push(closer);
        }
        // Inside a function, a hash may be the name of an element.
        if self.shortens_values() && depth == 0 {
            self.shorten_color(parser, start);
        }
        Ok(())
    }

    fn shortens_values(&self) -> bool {
        self.minify && self.role == Role::Value
    }

    /// Respells the copy from `start` on, if that is a color and no neighbour could join the new spelling.
    fn shorten_color(&mut self, parser: &mut Parser<'_, '_>, start: usize) {
        let Some(shorter) = shortest_color(&self.text[start..]) else { return };
        let is_separator = |neighbour: Option<char>| neighbour.is_none_or(|character| " ,\n\t".contains(character));
        if is_separator(self.text[..start].chars().next_back()) && is_separator(peek_character(parser)) {
            self.text.replace_range(start.., &shorter);
        }
    }

    fn push(&mut self, token: &Token<'_>, written: &str, depth: usize) {
        // Without its zero, a number could join the token before it.
        let stands_alone = self.text.is_empty() || self.text.ends_with([' ', ',', '(', '/']);
        match token {
            // The end of the file has cut these two off.
            Token::QuotedString(_) if written.len() < 2 || !ends_with_unescaped(written, &written[..1]) => {
                self.text.push_str(&token.to_css_string());
            }
            Token::UnquotedUrl(_) if !ends_with_unescaped(written, ")") => self.text.push_str(&token.to_css_string()),
            // A backslash is no escape only before a line end.
            Token::Delim('\\') => self.text.push_str("\\\n"),
            Token::Number { .. } | Token::Percentage { .. } | Token::Dimension { .. }
                if self.shortens_values() && stands_alone && has_leading_zero(written) =>
            {
                self.text.push_str(&written.replacen("0.", ".", 1));
            }
            Token::Hash(_) | Token::IDHash(_) if self.shortens_values() && depth == 0 && is_doubled_hex(written) => {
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

/// The next character in the current block.
fn peek_character(parser: &mut Parser<'_, '_>) -> Option<char> {
    let state = parser.state();
    let next = match parser.next_including_whitespace_and_comments() {
        Ok(_) => parser.slice_from(state.position()).chars().next(),
        Err(_end_of_block) => None,
    };
    parser.reset(&state);
    next
}

/// The bracket that ends the block which a token opens.
fn closer(token: &Token<'_>) -> Option<char> {
    match token {
        Token::Function(_) | Token::ParenthesisBlock => Some(')'),
        Token::SquareBracketBlock => Some(']'),
        Token::CurlyBracketBlock => Some('}'),
        _ => None,
    }
}

/// Whether two tokens would be read as one if nothing stood between them.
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

fn has_leading_zero(number: &str) -> bool {
    number.strip_prefix('-').unwrap_or(number).starts_with("0.")
}

/// The shortest spelling of an opaque hex color, or of an `rgb()` of three bytes, if that is shorter than it.
fn shortest_color(written: &str) -> Option<String> {
    let bytes = opaque_color_bytes(written)?;
    let mut shortest = Color::hex_of_bytes(bytes);
    if is_doubled_hex(&shortest) {
        shortest = shortest.chars().step_by(2).collect();
    }
    for (name, color) in cssparser::color::all_named_colors() {
        if color == bytes.into() && name.len() < shortest.len() {
            shortest = name.to_owned();
        }
    }
    if shortest.len() < written.len() { Some(shortest) } else { None }
}

/// Red, green and blue. `None` for any text but `#rgb`, `#rrggbb` and `rgb()` with three whole numbers.
fn opaque_color_bytes(written: &str) -> Option<[u8; 3]> {
    if let Some(digits) = written.strip_prefix('#')
        && matches!(digits.len(), 3 | 6)
    {
        let (red, green, blue, _alpha) = cssparser::color::parse_hash_color(digits.as_bytes()).ok()?;
        return Some([red, green, blue]);
    }
    let arguments = written.strip_prefix("rgb(")?.strip_suffix(')')?;
    let separator = if arguments.contains(',') { ',' } else { ' ' };
    let channels: Vec<u8> = arguments.split(separator).map(|channel| channel.parse().ok()).collect::<Option<_>>()?;
    channels.try_into().ok()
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
