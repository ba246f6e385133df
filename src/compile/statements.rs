//! Finds its way around Sass and Less without parsing them: where a value, a selector or a block ends.

use std::borrow::Cow;
use std::ops::Range;

use crate::source::{Language, Limit, Source};

#[derive(Debug)]
pub(crate) struct Statements {
    /// The source with spaces for its comments, so that offsets are the same.
    text: String,
    strings: Vec<Range<usize>>,
    is_indented: bool,
}

impl Statements {
    pub(crate) fn new(source: &Source) -> Self {
        Self::in_language(source.text(), source.language)
    }

    pub(crate) fn in_language(text: &str, language: Language) -> Self {
        let text = &*with_line_feeds(text);
        let mut strings = Vec::new();
        let (mut bytes, mut at) = (text.as_bytes().to_vec(), 0);
        let until = |from: usize, end: &str| text[from..].find(end).map_or(text.len(), |found| from + found);
        while at < bytes.len() {
            let end = match bytes[at..] {
                [b'/', b'/', ..] if language != Language::Css => until(at, "\n"),
                [b'/', b'*', ..] if language == Language::Sass => until(at, "\n").min(until(at + 2, "*/") + 2),
                [b'/', b'*', ..] => (until(at + 2, "*/") + 2).min(text.len()),
                [quote @ (b'"' | b'\''), ..] => {
                    strings.push(at..string_end(text.as_bytes(), at, quote));
                    at = string_end(text.as_bytes(), at, quote);
                    continue;
                }
                [b'u', b'r', b'l', b'(', next, ..] if !b"\"'$@#".contains(&next) => {
                    at = until(at, ")");
                    continue;
                }
                [byte, ..] => {
                    at += if byte == b'\\' { 2 } else { 1 };
                    continue;
                }
                [] => break,
            };
            bytes[at..end].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            at = end;
        }
        let text = String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned());
        Self { text, strings, is_indented: language == Language::Sass }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn is_in_string(&self, at: usize) -> bool {
        self.strings[..self.strings.partition_point(|string| string.start < at)]
            .last()
            .is_some_and(|last| at < last.end)
    }

    /// The bytes from an offset on that are in no string.
    fn code_from(&self, start: usize) -> impl Iterator<Item = (usize, u8)> {
        let (mut next, mut at) = (self.strings.partition_point(|string| string.start < start), start);
        std::iter::from_fn(move || {
            while let Some(string) = self.strings.get(next).filter(|string| string.start <= at) {
                (at, next) = (string.end, next + 1);
            }
            at += 1;
            Some((at - 1, *self.text.as_bytes().get(at - 1)?))
        })
    }

    pub(super) fn too_deep(&self, limit: Limit) -> Option<usize> {
        let mut depth = 0_usize;
        let is_over = |&(_, byte): &(usize, u8)| {
            depth = (depth + usize::from(b"({[".contains(&byte))).saturating_sub(usize::from(b")}]".contains(&byte)));
            limit.check(depth).is_err()
        };
        self.code_from(0).find(is_over).map(|(at, _)| at)
    }

    /// The first of `stops` outside brackets, or else where the statement or the brackets around `start` end.
    pub(crate) fn end_of(&self, start: usize, stops: &[u8]) -> usize {
        let (bytes, mut depth) = (self.text.as_bytes(), 0_usize);
        for (at, byte) in self.code_from(start) {
            let is_interpolation = byte == b'{' && at > 0 && b"#@".contains(&bytes[at - 1]);
            match byte {
                _ if depth == 0 && !is_interpolation && (stops.contains(&byte) || b";{})]".contains(&byte)) => {
                    return at;
                }
                b'\n' if depth == 0 && self.is_indented && !self.text[..at].trim_end().ends_with(',') => return at,
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth -= 1,
                _ => {}
            }
        }
        bytes.len()
    }

    pub(crate) fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        let text = self.text.get(range.clone()).unwrap_or_default();
        let start = range.start + text.len() - text.trim_start().len();
        start..start + text.trim().len()
    }

    /// What stands in the block of the statement at `start`, if it has one.
    pub(crate) fn body_of(&self, start: usize) -> Option<Range<usize>> {
        let head_end = self.end_of(start, b"");
        if self.is_indented {
            return self.indented_body(start, head_end);
        }
        self.text[head_end..].starts_with('{').then(|| head_end + 1..self.block_end(head_end + 1))
    }

    fn block_end(&self, start: usize) -> usize {
        let mut depth = 1;
        let closes = |&(_, byte): &(usize, u8)| {
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            depth == 0
        };
        self.code_from(start).find(closes).map_or(self.text.len(), |(at, _)| at)
    }

    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |end| end + 1)
    }

    fn indented_body(&self, start: usize, head_end: usize) -> Option<Range<usize>> {
        let indent = |line: &str| line.len() - line.trim_start().len();
        let own = indent(&self.text[self.line_start(start)..head_end]);
        let lines = self.text[head_end..].split_inclusive('\n');
        let length: usize = lines.take_while(|line| line.trim().is_empty() || indent(line) > own).map(str::len).sum();
        Some(self.trimmed(head_end..head_end + length)).filter(|body| !body.is_empty())
    }

    /// The rule that directly follows an offset, or else the one that it stands in.
    pub(crate) fn rule_at(&self, at: usize) -> Option<Range<usize>> {
        let rule_from = |start: usize| Some(start..self.body_of(start)?.end);
        let heads = self.text[..at].rmatch_indices(if self.is_indented { &['\n'][..] } else { &['{', '}', ';'] });
        let starts = heads.map(|(end, _)| end + 1).chain([0]).map(|start| self.trimmed(start..self.text.len()).start);
        let next = self.trimmed(at..self.text.len()).start;
        rule_from(next).or_else(|| starts.filter_map(rule_from).find(|rule| rule.contains(&at)))
    }
}

/// The text with a line feed for each carriage return that stands alone, as that ends a line too.
fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') {
        return Cow::Borrowed(text);
    }
    let lines: Vec<_> = text.split("\r\n").map(|part| part.replace('\r', "\n")).collect();
    Cow::Owned(lines.join("\r\n"))
}

fn string_end(bytes: &[u8], start: usize, quote: u8) -> usize {
    let mut at = start + 1;
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != quote && byte != b'\n') {
        at += if byte == b'\\' { 2 } else { 1 };
    }
    (at + usize::from(bytes.get(at) == Some(&quote))).min(bytes.len())
}

/// What the `@use`, `@forward` and `@import` rules and the `load-css()` calls of a source name.
pub(crate) fn imported_urls(text: &str, language: Language) -> Vec<String> {
    let (statements, mut urls) = (Statements::in_language(text, language), Vec::new());
    let text = statements.text();
    for keyword in ["@use", "@forward", "@import", "load-css("] {
        for start in text.match_indices(keyword).map(|(at, _)| at + keyword.len()) {
            let end = statements.end_of(start, b"");
            let first = statements.strings.partition_point(|string| string.start < start);
            let quoted = statements.strings[first..].iter().take_while(|string| string.end <= end);
            let before = urls.len();
            let count = if keyword == "@import" { usize::MAX } else { 1 };
            urls.extend(quoted.take(count).map(|string| text[string.clone()].trim_matches(['"', '\'']).to_owned()));
            if urls.len() == before && statements.is_indented {
                urls.extend(text[start..end].split(',').map(|url| url.trim().to_owned()));
            }
        }
    }
    urls
}
