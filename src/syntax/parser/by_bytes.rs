//! The fast path: reads a rule from its bytes, several times faster than from its tokens.
//!
//! It gives up on a rule with a problem, a directive, or anything that takes a tokenizer to tell. Throughout this file,
//! `None` means that it gives up; the rule is then read again by tokens, which also reports any limit that was passed.
//! A property test holds the two to the same results.

use super::reader::{Calls, Reader, may_be_own_function};
use crate::source::Limit;
use crate::syntax::name::is_in_name;
use crate::syntax::tree::{Declaration, Node, Rule};

/// Deeper rules and brackets are rare, and may be over a limit.
const MAX_DEPTH: usize = 16;
/// The digits that a hexadecimal escape may take, with its backslash.
const LONGEST_ESCAPE: usize = 7;

/// Whether a byte can change how the text around it is read. All other bytes are skipped.
const IS_SPECIAL: [bool; 256] = {
    let special = b"{}()[]\"'/\\;:!\0";
    let mut table = [false; 256];
    let mut at = 0;
    while at < special.len() {
        table[special[at] as usize] = true;
        at += 1;
    }
    table
};

/// The end of the identifier at `start`.
fn name_end(bytes: &[u8], start: usize) -> Option<usize> {
    let starts_name = match bytes.get(start..)? {
        [b'-', second, ..] => is_in_name(*second) && !second.is_ascii_digit(),
        [first, ..] => first.is_ascii_alphabetic() || *first == b'_',
        [] => false,
    };
    if !starts_name {
        return None;
    }
    Some(start + bytes[start..].iter().take_while(|&&byte| is_in_name(byte)).count())
}

/// The offset after the closing quote of a string whose contents start at `at`.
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

/// The first byte from `at` on that is neither space nor in a comment.
fn skip_space_and_comments(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at = bytes.len() - bytes[at..].trim_ascii_start().len();
        let Some(rest) = bytes[at..].strip_prefix(b"/*") else { return Some(at) };
        let body = &rest[..memchr::memmem::find(rest, b"*/")?];
        if memchr::memmem::find(body, b"huelint-").is_some() {
            return None;
        }
        at += "/*".len() + body.len() + "*/".len();
    }
}

/// What one scan over a declaration or a prelude has found.
#[derive(Default)]
struct Scan {
    /// The offset of the `{`, `}` or `;` that ended the scan.
    stop: usize,
    calls: Calls,
    colons_outside_brackets: usize,
    /// The offset of the first `!` outside brackets.
    bang: Option<usize>,
    /// The offset of the last backslash outside strings.
    last_escape: Option<usize>,
}

impl Scan {
    fn run(text: &str, mut at: usize) -> Option<Self> {
        let bytes = text.as_bytes();
        let mut scan = Self::default();
        // The bracket that would close each of the `depth` open ones.
        let mut closers = [0; MAX_DEPTH];
        let mut depth = 0;
        loop {
            let special = at + bytes[at..].iter().position(|&byte| IS_SPECIAL[usize::from(byte)])?;
            at = special + 1;
            match bytes[special] {
                b'{' | b'}' | b';' if depth == 0 => return Some(Self { stop: special, ..scan }),
                b':' if depth == 0 => scan.colons_outside_brackets += 1,
                b':' => {}
                b'!' if depth == 0 && scan.bang.is_none() => scan.bang = Some(special),
                b'/' if bytes.get(at) != Some(&b'*') => {}
                b'\\' if bytes.get(at)?.is_ascii_graphic() => {
                    scan.last_escape = Some(special);
                    at += 1;
                }
                quote @ (b'"' | b'\'') => at = string_end(bytes, at, quote)?,
                b'[' => {
                    *closers.get_mut(depth)? = b']';
                    depth += 1;
                }
                b'(' => {
                    *closers.get_mut(depth)? = b')';
                    depth += 1;
                    at = scan.enter_call(text, special)?;
                }
                closer if depth > 0 && closers[depth - 1] == closer => depth -= 1,
                _ => return None,
            }
        }
    }

    /// Notes what the name before the `(` at `bracket` calls, and returns where to read on.
    fn enter_call(&mut self, text: &str, bracket: usize) -> Option<usize> {
        let bytes = text.as_bytes();
        let start = bytes[..bracket].iter().rposition(|&byte| !is_in_name(byte))? + 1;
        let name = &text[start..bracket];
        let byte_before = bytes[start - 1];

        // An escape just before could make `name` the end of a longer one. It may end in a line break of two bytes.
        let may_be_escaped = self.last_escape.is_some_and(|escape| escape + LONGEST_ESCAPE + 2 >= start);
        if may_be_escaped && byte_before != b':' {
            return None;
        }

        let is_variable = name.eq_ignore_ascii_case("var");
        let is_url = name.eq_ignore_ascii_case("url");
        let is_own = !is_variable && may_be_own_function(name);
        if is_variable || is_url || is_own {
            // In `#var(` or `@url(`, the name belongs to another token.
            let starts_token = byte_before.is_ascii_whitespace() || b"(,:/*".contains(&byte_before);
            if may_be_escaped || !starts_token {
                return None;
            }
        }
        self.calls.has_variable |= is_variable;
        self.calls.may_have_own_function |= is_own;

        let inside = &bytes[bracket + 1..];
        if !is_url || matches!(inside.trim_ascii_start(), [b'"' | b'\'', ..]) {
            return Some(bracket + 1);
        }
        // An address without quotes may hold `;`, `{` or `/*`, which mean nothing there.
        let address = &inside[..memchr::memchr(b')', inside)?];
        let is_valid = |byte: &u8| byte.is_ascii_graphic() && !matches!(byte, b'(' | b'"' | b'\'' | b'\\');
        if address.iter().all(is_valid) { Some(bracket + 1 + address.len()) } else { None }
    }
}

impl Reader<'_> {
    /// Reads the next top-level rule and returns where it ends. If it gives up, the reader is as it was.
    pub(super) fn read_rule_by_bytes(&mut self) -> Option<usize> {
        let node_count = self.open_nodes.len();
        let rule_count = self.rule_count;
        let selector_size = self.selector_size;

        let start = skip_space_and_comments(self.text.as_bytes(), 0)?;
        let end = self.scan_item(start, 0);
        if end.is_none() {
            self.open_nodes.truncate(node_count);
            self.rule_count = rule_count;
            self.selector_size = selector_size;
        }
        end
    }

    /// Reads the rule or declaration at `start`, inside `depth` blocks, and returns where to read on.
    fn scan_item(&mut self, start: usize, depth: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let scan = Scan::run(self.text, start)?;
        let end = start + bytes[start..scan.stop].trim_ascii_end().len();

        // The space after an escape may be a part of it.
        let has_trailing_space = end < scan.stop;
        if has_trailing_space && scan.last_escape.is_some_and(|escape| escape + LONGEST_ESCAPE >= end) {
            return None;
        }
        // A block without a prelude, a variable of PostCSS, or `<!--`.
        if matches!(bytes[start], b'{' | b'$' | b'<') {
            return None;
        }

        if bytes[scan.stop] == b'{' {
            let may_be_value = scan.bang.is_some() || bytes[start..].starts_with(b"--");
            if may_be_value || depth >= MAX_DEPTH {
                return None;
            }
            self.scan_rule(start, end, scan.stop, depth)
        } else if depth > 0 && scan.last_escape.is_none() {
            let declaration = self.scanned_declaration(start, end, &scan)?;
            self.open_nodes.push(Node::Declaration(declaration));
            Some(scan.stop)
        } else {
            None
        }
    }

    /// Reads the rule that has `start..head_end` before the `{` at `brace`, and returns where it ends.
    fn scan_rule(&mut self, start: usize, head_end: usize, brace: usize, depth: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let first_child = self.open_nodes.len();
        let outer_selector_size = self.selector_size;

        let mut at_name = None;
        let mut prelude_start = start;
        if bytes[start] == b'@' {
            let name_end = name_end(bytes, start + 1)?;
            // The prelude of `@scope` has selectors, which count towards the limits.
            if bytes[name_end] == b'\\' || bytes[start..name_end].eq_ignore_ascii_case(b"@scope") {
                return None;
            }
            at_name = Some(self.span(start + 1, name_end));
            prelude_start = skip_space_and_comments(bytes, name_end)?.min(head_end);
        } else {
            self.measure_selectors(&self.text[start..head_end]).ok()?;
        }
        self.rule_count += 1;
        Limit::RuleCount.check(self.rule_count).ok()?;

        let mut at = skip_space_and_comments(bytes, brace + 1)?;
        while *bytes.get(at)? != b'}' {
            let item_end = if bytes[at] == b';' { at + 1 } else { self.scan_item(at, depth + 1)? };
            at = skip_space_and_comments(bytes, item_end)?;
        }
        let end = at + 1;

        self.selector_size = outer_selector_size;
        let block = Some(self.take_block(first_child));
        let prelude = self.span(prelude_start, head_end);
        self.open_nodes.push(Node::Rule(Rule { span: self.span(start, end), at_name, prelude, block }));
        Some(end)
    }

    fn scanned_declaration(&self, start: usize, end: usize, scan: &Scan) -> Option<Declaration> {
        let bytes = self.text.as_bytes();
        let colon = name_end(bytes, start)?;
        if bytes[colon] != b':' {
            return None;
        }
        let may_lack_semicolon = scan.colons_outside_brackets > 1 && bytes[start] != b'-';
        let has_unusual_bang = scan.bang.is_some_and(|bang| &bytes[bang..end] != b"!important");
        if may_lack_semicolon || has_unusual_bang {
            return None;
        }
        let after_colon = bytes[colon + 1..scan.bang.unwrap_or(end)].trim_ascii_end();
        let value_end = colon + 1 + after_colon.len();
        let value_start = value_end - after_colon.trim_ascii_start().len();
        Some(Declaration {
            name: self.span(start, colon),
            value: self.span(value_start, value_end),
            important: scan.bang.is_some(),
            has_variable: scan.calls.has_variable,
            may_need_building: scan.calls.may_have_own_function,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::source::Span;
    use crate::syntax::parser::by_tokens::Level;

    /// How far a reader came, and all that it found.
    #[derive(Debug, PartialEq)]
    struct Outcome {
        end: usize,
        found: String,
    }

    fn outcome(text: &str, read: impl FnOnce(&mut Reader<'_>) -> Option<usize>) -> Option<Outcome> {
        let mut reader = Reader::new(text, Span::new(Default::default(), 0..text.len()));
        let end = read(&mut reader)?;
        Some(Outcome { end, found: format!("{:?} {:?} {}", reader.open_nodes, reader.tree, reader.rule_count) })
    }

    fn by_bytes(text: &str) -> Option<Outcome> {
        outcome(text, |reader| reader.read_rule_by_bytes())
    }

    fn by_tokens(text: &str) -> Option<Outcome> {
        outcome(text, |reader| Some(reader.read_by_tokens(Level::Top)))
    }

    #[test]
    fn everyday_rules_need_no_tokens() {
        for text in [
            "/* a */ a:hover, b[c='}'] { color: var(--a) !important; --b:; background: url(a;b.png) }",
            "@media (min-width:1px){.md\\:a:not(b){color:mix(red,blue);&:focus{top:0}}}",
        ] {
            assert_eq!(by_bytes(text), by_tokens(text), "{text}");
        }
    }

    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "a", "b:", "b:c;", "a{b:c}", "--a:", "-a:", "-", "--", "{", "}", "(", ")", "()", "[", "]", "[]", "'", "\"", "'}'",
        "/*", "*/", "/**/", "/", "*", "\\", "\\:", "\\76 ", "\\76\r\n", "\\31", "ar(a)", "var(a)", "VAR(", "mix(a)", "url(",
        "url(a)", "url( 'a')", "\\75 rl(", "\n", " ", "\u{c}", "\u{b}", "\0", ";", ":", ",", "@a", "@scope", "@", "é", "#", "1", ".",
        "+", "!", "!important", "$", "<!--", "-->", "/* huelint-disable */",
    ];
    /// The text before and after the pieces.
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
            let text = format!("{before}{}{after}", pieces.concat());
            if let Some(found) = by_bytes(&text) {
                prop_assert_eq!(Some(found), by_tokens(&text));
            }
        }
    }
}
