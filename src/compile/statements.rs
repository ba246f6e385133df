//! Finds its way around Sass and Less without parsing them: where a value, a selector or a block ends.
//!
//! A statement is a declaration, an at-rule, or a rule up to its block. Only comments, strings and brackets are
//! understood, which is all that the three syntaxes (SCSS, indented Sass and Less) need for this.

use std::borrow::Cow;
use std::ops::Range;

use crate::source::{Language, Limit, Source};

/// A Sass or Less text, prepared for finding the bounds of its statements. Offsets are those of the source.
#[derive(Debug)]
pub(crate) struct Statements {
    /// The source with spaces for its comments.
    text: String,
    /// The quoted strings with their quotes, sorted.
    strings: Vec<Range<usize>>,
    /// Whether it is the syntax of `.sass` files, where lines and indentation stand for `;` and braces.
    is_indented: bool,
}

impl Statements {
    pub(crate) fn new(source: &Source) -> Self {
        Self::in_language(source.text(), source.language)
    }

    pub(crate) fn in_language(text: &str, language: Language) -> Self {
        let text = &*with_line_feeds(text);
        let bytes = text.as_bytes();
        let mut blanked = bytes.to_vec();
        let mut strings = Vec::new();
        let mut at = 0;
        while at < bytes.len() {
            at = match bytes[at..] {
                [b'/', b'/', ..] if language != Language::Css => blank(&mut blanked, at..find_or_end(text, at, "\n")),
                [b'/', b'*', ..] => blank(&mut blanked, at..block_comment_end(text, at, language)),
                [quote @ (b'"' | b'\''), ..] => {
                    let end = string_end(bytes, at, quote);
                    strings.push(at..end);
                    end
                }
                // The `//` of an address without quotes starts no comment.
                [b'u', b'r', b'l', b'(', next, ..] if !b"\"'$@#".contains(&next) => find_or_end(text, at, ")"),
                [b'\\', ..] => at + 2,
                _ => at + 1,
            };
        }
        // Comments start and end at ASCII characters, so blanking them leaves valid UTF-8.
        let text = String::from_utf8(blanked).unwrap_or_else(|_| text.to_owned());
        Self { text, strings, is_indented: language == Language::Sass }
    }

    /// The source with spaces for its comments.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Whether an offset lies after the opening quote of a string, and before the string's end.
    pub(crate) fn is_in_string(&self, at: usize) -> bool {
        self.strings[..self.count_strings_before(at)].last().is_some_and(|string| at < string.end)
    }

    fn count_strings_before(&self, at: usize) -> usize {
        self.strings.partition_point(|string| string.start < at)
    }

    /// The bytes from `start` on that are in no string, each with its offset.
    fn code_from(&self, start: usize) -> impl Iterator<Item = (usize, u8)> {
        let mut next_string = self.count_strings_before(start);
        let mut at = start;
        std::iter::from_fn(move || {
            while let Some(string) = self.strings.get(next_string)
                && string.start <= at
            {
                at = string.end;
                next_string += 1;
            }
            let found = (at, *self.text.as_bytes().get(at)?);
            at += 1;
            Some(found)
        })
    }

    /// The offset of the first bracket that is nested deeper than `limit` allows.
    pub(super) fn first_too_deep(&self, limit: Limit) -> Option<usize> {
        let mut depth = 0_usize;
        for (at, byte) in self.code_from(0) {
            match byte {
                b'(' | b'{' | b'[' => depth += 1,
                b')' | b'}' | b']' => depth = depth.saturating_sub(1),
                _ => continue,
            }
            if limit.check(depth).is_err() {
                return Some(at);
            }
        }
        None
    }

    /// Where the statement, or else the pair of brackets, around `start` ends.
    pub(super) fn statement_end(&self, start: usize) -> usize {
        self.find_in_statement(start, b"")
    }

    /// The first of `stops` outside brackets and strings, or else [`Self::statement_end`].
    pub(super) fn find_in_statement(&self, start: usize, stops: &[u8]) -> usize {
        let bytes = self.text.as_bytes();
        let mut depth = 0_usize;
        for (at, byte) in self.code_from(start) {
            // `#{` in Sass, and `@{` in Less.
            let opens_interpolation = byte == b'{' && at > 0 && b"#@".contains(&bytes[at - 1]);
            let is_stop = stops.contains(&byte) || b";{})]".contains(&byte);
            if depth == 0 && is_stop && !opens_interpolation {
                return at;
            }
            match byte {
                // An indented list goes on in the next line after a comma.
                b'\n' if depth == 0 && self.is_indented && !self.text[..at].trim_end().ends_with(',') => return at,
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth -= 1,
                _ => {}
            }
        }
        bytes.len()
    }

    /// A range without the space and comments at its ends.
    pub(super) fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        let text = self.text.get(range.clone()).unwrap_or_default();
        let start = range.start + text.len() - text.trim_start().len();
        start..start + text.trim().len()
    }

    /// What stands in the block of the statement at `start`, if it has one.
    pub(super) fn body_of(&self, start: usize) -> Option<Range<usize>> {
        let head_end = self.statement_end(start);
        if self.is_indented {
            self.indented_body(start, head_end)
        } else if self.text[head_end..].starts_with('{') {
            Some(head_end + 1..self.closing_brace(head_end + 1))
        } else {
            None
        }
    }

    /// The `}` of the block whose body starts at `start`, or the end of the text.
    fn closing_brace(&self, start: usize) -> usize {
        let mut depth = 0_usize;
        for (at, byte) in self.code_from(start) {
            match byte {
                b'{' => depth += 1,
                b'}' if depth == 0 => return at,
                b'}' => depth -= 1,
                _ => {}
            }
        }
        self.text.len()
    }

    /// The lines after the head `start..head_end` that are indented further than it.
    fn indented_body(&self, start: usize, head_end: usize) -> Option<Range<usize>> {
        let indent = |line: &str| line.len() - line.trim_start().len();
        let line_start = self.text[..start].rfind('\n').map_or(0, |line_feed| line_feed + 1);
        let head_indent = indent(&self.text[line_start..head_end]);
        let is_in_body = |line: &&str| line.trim().is_empty() || indent(line) > head_indent;
        let length: usize = self.text[head_end..].split_inclusive('\n').take_while(is_in_body).map(str::len).sum();
        let body = self.trimmed(head_end..head_end + length);
        if body.is_empty() { None } else { Some(body) }
    }

    /// The rule that directly follows an offset, or else the one that it stands in.
    pub(crate) fn rule_at(&self, at: usize) -> Option<Range<usize>> {
        if let Some(following) = self.rule_after(at) {
            return Some(following);
        }
        let separators: &[char] = if self.is_indented { &['\n'] } else { &['{', '}', ';'] };
        let earlier_starts = self.text[..at].rmatch_indices(separators).map(|(separator, _)| separator + 1).chain([0]);
        earlier_starts.filter_map(|start| self.rule_after(start)).find(|rule| rule.contains(&at))
    }

    /// The first statement from an offset on, to the end of its body. `None` if it has no block.
    fn rule_after(&self, at: usize) -> Option<Range<usize>> {
        let start = self.trimmed(at..self.text.len()).start;
        Some(start..self.body_of(start)?.end)
    }

    /// The contents of the strings that lie wholly in a range.
    fn strings_in(&self, range: Range<usize>) -> impl Iterator<Item = &str> {
        let later = &self.strings[self.count_strings_before(range.start)..];
        let inside = later.iter().take_while(move |string| string.end <= range.end);
        inside.map(|string| self.text[string.clone()].trim_matches(['"', '\'']))
    }
}

/// What the `@use`, `@forward` and `@import` rules and the `load-css()` calls of a source name.
pub(crate) fn imported_urls(text: &str, language: Language) -> Vec<String> {
    let statements = Statements::in_language(text, language);
    let mut urls = Vec::new();
    for keyword in ["@use", "@forward", "@import", "load-css("] {
        for (at, _) in statements.text.match_indices(keyword) {
            let start = at + keyword.len();
            let end = statements.statement_end(start);
            let mut quoted = statements.strings_in(start..end).map(str::to_owned);
            if let Some(first) = quoted.next() {
                urls.push(first);
                // Only `@import` takes a list. Further strings of the others configure the module.
                if keyword == "@import" {
                    urls.extend(quoted);
                }
            } else if statements.is_indented {
                urls.extend(statements.text[start..end].split(',').map(|url| url.trim().to_owned()));
            }
        }
    }
    urls
}

/// The text with a line feed for each carriage return that stands alone, as that ends a line too.
fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') {
        return Cow::Borrowed(text);
    }
    let lines: Vec<_> = text.split("\r\n").map(|part| part.replace('\r', "\n")).collect();
    Cow::Owned(lines.join("\r\n"))
}

fn find_or_end(text: &str, from: usize, needle: &str) -> usize {
    text[from..].find(needle).map_or(text.len(), |distance| from + distance)
}

/// Overwrites a comment with spaces, except for its line feeds, and returns its end.
fn blank(bytes: &mut [u8], comment: Range<usize>) -> usize {
    for byte in &mut bytes[comment.clone()] {
        if *byte != b'\n' {
            *byte = b' ';
        }
    }
    comment.end
}

fn block_comment_end(text: &str, start: usize, language: Language) -> usize {
    // Indented Sass need not close a comment.
    let furthest = if language == Language::Sass { find_or_end(text, start, "\n") } else { text.len() };
    furthest.min(find_or_end(text, start + "/*".len(), "*/") + "*/".len())
}

/// The offset after the closing quote, or the end of the line if the string is not closed.
fn string_end(bytes: &[u8], start: usize, quote: u8) -> usize {
    let mut at = start + 1;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\n' => return at,
            b'\\' => at += 2,
            _ if byte == quote => return at + 1,
            _ => at += 1,
        }
    }
    bytes.len()
}
