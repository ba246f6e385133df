//! Reads a rule from its bytes, several times faster than from its tokens.
//!
//! It gives up on a rule with a problem, a directive, or anything that takes a tokenizer to tell.

use super::{Calls, Head, Item, Reader, may_be_own_function};
use crate::source::Limit;
use crate::syntax::marks::mark_table;
use crate::syntax::{Declaration, Node, is_in_name};

/// Deeper rules and brackets are rare, and may be over a limit.
const MOST_DEPTH: usize = 16;
/// The digits that a hexadecimal escape may take, with its backslash.
const LONGEST_ESCAPE: usize = 7;

const IS_MARK: [bool; 256] = mark_table(b"{}()[]\"'/\\;:!\0");

/// The end of the identifier at `start`.
fn name_end(bytes: &[u8], start: usize) -> Option<usize> {
    let is_name = match bytes.get(start..)? {
        [b'-', second, ..] => is_in_name(*second) && !second.is_ascii_digit(),
        [first, ..] => first.is_ascii_alphabetic() || *first == b'_',
        [] => false,
    };
    is_name.then(|| start + bytes[start..].iter().take_while(|&&byte| is_in_name(byte)).count())
}

/// The first byte from `at` on that is neither space nor in a comment.
fn next_start(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at = bytes.len() - bytes[at..].trim_ascii_start().len();
        let Some(rest) = bytes[at..].strip_prefix(b"/*") else { return Some(at) };
        let body = &rest[..memchr::memmem::find(rest, b"*/")?];
        if memchr::memmem::find(body, b"huelint-").is_some() {
            return None;
        }
        at += body.len() + 4;
    }
}

/// The text of a declaration or a prelude, up to the `{`, `}` or `;` at `stop`.
#[derive(Default)]
struct Stretch {
    stop: usize,
    calls: Calls,
    /// Those outside brackets.
    colons: usize,
    bang: Option<usize>,
    last_escape: Option<usize>,
}

impl Stretch {
    fn read(text: &str, mut at: usize) -> Option<Self> {
        let (bytes, mut found, mut closers, mut depth) = (text.as_bytes(), Self::default(), [0; MOST_DEPTH], 0);
        loop {
            let mark = at + bytes[at..].iter().position(|&byte| IS_MARK[usize::from(byte)])?;
            at = mark + 1;
            match bytes[mark] {
                b'{' | b'}' | b';' if depth == 0 => return Some(Self { stop: mark, ..found }),
                b':' => found.colons += usize::from(depth == 0),
                b'!' if depth == 0 && found.bang.is_none() => found.bang = Some(mark),
                b'/' if bytes.get(at) != Some(&b'*') => {}
                b'\\' if bytes.get(at)?.is_ascii_graphic() => (found.last_escape, at) = (Some(mark), at + 1),
                quote @ (b'"' | b'\'') => at = string_end(bytes, at, quote)?,
                opener @ (b'(' | b'[') => {
                    *closers.get_mut(depth)? = if opener == b'(' { b')' } else { b']' };
                    depth += 1;
                    if opener == b'(' {
                        at = found.enter_call(text, mark)?;
                    }
                }
                closer if depth > 0 && closers[depth - 1] == closer => depth -= 1,
                _ => return None,
            }
        }
    }

    /// Notes what the name before a bracket calls, and returns where to read on.
    fn enter_call(&mut self, text: &str, bracket: usize) -> Option<usize> {
        let bytes = text.as_bytes();
        let start = bytes[..bracket].iter().rposition(|&byte| !is_in_name(byte))? + 1;
        let name = &text[start..bracket];
        let [is_variable, is_url] = ["var", "url"].map(|known| name.eq_ignore_ascii_case(known));
        let is_own = !is_variable && may_be_own_function(name);
        let stands_apart = bytes[start - 1].is_ascii_whitespace() || b"(,:/*".contains(&bytes[start - 1]);
        // An escape may end in a line break of two bytes.
        let may_be_escaped = self.last_escape.is_some_and(|escape| escape + LONGEST_ESCAPE + 2 >= start);
        if may_be_escaped && bytes[start - 1] != b':'
            || (is_variable || is_url || is_own) && (may_be_escaped || !stands_apart)
        {
            return None;
        }
        self.calls = Calls { variable: self.calls.variable || is_variable, own: self.calls.own || is_own };
        let inside = &bytes[bracket + 1..];
        if !is_url || matches!(inside.trim_ascii_start(), [b'"' | b'\'', ..]) {
            return Some(bracket + 1);
        }
        let address = &inside[..memchr::memchr(b')', inside)?];
        let is_valid = |byte: &u8| byte.is_ascii_graphic() && !matches!(byte, b'(' | b'"' | b'\'' | b'\\');
        address.iter().all(is_valid).then_some(bracket + 1 + address.len())
    }
}

impl Reader<'_> {
    /// Reads the next top-level rule and returns where it ends, or leaves all as it was.
    pub(super) fn plain_rule(&mut self) -> Option<usize> {
        let before = (self.open_nodes.len(), self.rules, self.selector_size);
        let end = next_start(self.text.as_bytes(), 0).and_then(|start| self.plain_item(start, 0));
        if end.is_none() {
            self.open_nodes.truncate(before.0);
            (self.rules, self.selector_size) = (before.1, before.2);
        }
        end
    }

    fn plain_item(&mut self, start: usize, depth: usize) -> Option<usize> {
        let (bytes, stretch) = (self.text.as_bytes(), Stretch::read(self.text, start)?);
        let end = start + bytes[start..stretch.stop].trim_ascii_end().len();
        // The space after an escape may be a part of it.
        if stretch.last_escape.is_some_and(|escape| end < stretch.stop && escape + LONGEST_ESCAPE >= end) {
            return None;
        }
        match (bytes[start], bytes[stretch.stop]) {
            (b'{' | b'$' | b'<', _) => None,
            (_, b'{') if stretch.bang.is_none() && !bytes[start..].starts_with(b"--") && depth < MOST_DEPTH => {
                self.plain_block(start, end, stretch.stop, depth)
            }
            (_, b';' | b'}') if depth > 0 && stretch.last_escape.is_none() => {
                self.plain_declaration(start, end, &stretch).map(|()| stretch.stop)
            }
            _ => None,
        }
    }

    fn plain_block(&mut self, start: usize, end: usize, brace: usize, depth: usize) -> Option<usize> {
        let (bytes, first_child, outer_size) = (self.text.as_bytes(), self.open_nodes.len(), self.selector_size);
        let mut item = Item { start, end, ..Item::default() };
        if bytes[start] == b'@' {
            (item.head, item.name_end) = (Head::AtKeyword, name_end(bytes, start + 1)?);
            item.body_start = Some(next_start(bytes, item.name_end)?.min(end));
            if bytes[item.name_end] == b'\\' || bytes[start..item.name_end].eq_ignore_ascii_case(b"@scope") {
                return None;
            }
        } else {
            self.measure_selectors(&self.text[start..end]).ok()?;
        }
        self.rules += 1;
        Limit::RuleCount.check(self.rules).ok()?;
        let mut at = next_start(bytes, brace + 1)?;
        while *bytes.get(at)? != b'}' {
            at = next_start(bytes, if bytes[at] == b';' { at + 1 } else { self.plain_item(at, depth + 1)? })?;
        }
        self.selector_size = outer_size;
        let block = self.open_nodes.drain(first_child..).collect();
        self.open_nodes.push(self.rule(&item, start, at + 1, Some(block)));
        Some(at + 1)
    }

    fn plain_declaration(&mut self, start: usize, end: usize, stretch: &Stretch) -> Option<()> {
        let bytes = self.text.as_bytes();
        let colon = name_end(bytes, start).filter(|&colon| bytes[colon] == b':')?;
        if stretch.colons > 1 && bytes[start] != b'-'
            || stretch.bang.is_some_and(|bang| &bytes[bang..end] != b"!important")
        {
            return None;
        }
        let padded = bytes[colon + 1..stretch.bang.unwrap_or(end)].trim_ascii_end();
        let value_end = colon + 1 + padded.len();
        self.open_nodes.push(Node::Declaration(Declaration {
            name: self.span(start, colon),
            value: self.span(value_end - padded.trim_ascii_start().len(), value_end),
            important: stretch.bang.is_some(),
            has_variable: stretch.calls.variable,
            may_need_building: stretch.calls.own,
        }));
        Some(())
    }
}

fn string_end(bytes: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' | b'\r' | b'\x0c' => return None,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::Level;
    use super::*;
    use crate::source::Span;

    /// How far each way of reading comes in a text, and what it finds; `None` if the plain one gives up.
    fn both_ways(text: &str) -> Option<[(usize, String); 2]> {
        let [mut plain, mut by_tokens] =
            [(); 2].map(|()| Reader::new(text, Span::new(Default::default(), 0..text.len())));
        let ends = [plain.plain_rule()?, by_tokens.tokens(Level::Top)];
        let found = |reader: &Reader<'_>| format!("{:?} {:?} {}", reader.open_nodes, reader.tree, reader.rules);
        Some([(ends[0], found(&plain)), (ends[1], found(&by_tokens))])
    }

    #[test]
    fn everyday_rules_need_no_tokens() {
        for text in [
            "/* a */ a:hover, b[c='}'] { color: var(--a) !important; --b:; background: url(a;b.png) }",
            "@media (min-width:1px){.md\\:a:not(b){color:mix(red,blue);&:focus{top:0}}}",
        ] {
            let [plain, by_tokens] = both_ways(text).unwrap_or_else(|| panic!("gave up on {text}"));
            assert_eq!(plain, by_tokens);
        }
    }

    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "a", "b:", "b:c;", "a{b:c}", "--a:", "-a:", "-", "--", "{", "}", "(", ")", "()", "[", "]", "[]", "'", "\"", "'}'",
        "/*", "*/", "/**/", "/", "*", "\\", "\\:", "\\76 ", "\\76\r\n", "\\31", "ar(a)", "var(a)", "VAR(", "mix(a)", "url(",
        "url(a)", "url( 'a')", "\\75 rl(", "\n", " ", "\u{c}", "\u{b}", "\0", ";", ":", ",", "@a", "@scope", "@", "é", "#", "1", ".",
        "+", "!", "!important", "$", "<!--", "-->", "/* huelint-disable */",
    ];
    const FRAMES: &[[&str; 2]] =
        &[["", "{b:c}"], ["a{", "}"], ["a{b:", "}"], ["a{--b:", ";c:d}"], ["@a", "{}"], ["", ""]];

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 60_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn what_it_reads_the_tokenizer_reads_alike(
            [before, after] in prop::sample::select(FRAMES),
            pieces in prop::collection::vec(prop::sample::select(PIECES), 0..5),
        ) {
            if let Some([plain, by_tokens]) = both_ways(&format!("{before}{}{after}", pieces.concat())) {
                prop_assert_eq!(plain, by_tokens);
            }
        }
    }
}
