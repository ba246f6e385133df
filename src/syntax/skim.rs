//! Picks out the rules that `build` has to parse, many times faster than parsing them all.
//!
//! It only matches brackets, and gives up on whatever it could read differently from the parser.

use std::ops::Range;

use super::marks::{mark_table, next_mark};
use super::parser::may_be_own_function;
use crate::source::Limit;

/// With shallower nesting and shorter selectors than these, a rule is within every limit.
const PLAIN_BLOCK_DEPTH: usize = 2;
const PLAIN_BRACKET_DEPTH: usize = 16;
const PLAIN_PRELUDE: usize = Limit::SelectorLength.max();

const IS_MARK: [bool; 256] = mark_table(b"{}()[]\"'/\\@");

/// The runs of top-level rules that may call one of our functions, set a color profile, or be over a limit.
/// `None` if only the parser can tell.
pub(crate) fn skim(text: &str) -> Option<Vec<Range<usize>>> {
    let bytes = text.as_bytes();
    let (mut runs, mut closers) = (Vec::<Range<usize>>::new(), Vec::new());
    let (mut at, mut rule_start, mut item_start, mut blocks, mut is_wanted) = (0, 0, 0, 0, false);
    let mut keep = |rule: Range<usize>| match runs.last_mut() {
        Some(last) if last.end == rule.start => last.end = rule.end,
        _ => runs.push(rule),
    };
    while let Some(plain) = next_mark(&bytes[at..], &IS_MARK) {
        let mark = at + plain;
        at = mark + 1;
        match bytes[mark] {
            b'\\' => at = bytes.len().min(at + 1),
            b'/' if bytes.get(at) == Some(&b'*') => at += 3 + memchr::memmem::find(&bytes[at + 1..], b"*/")?,
            quote @ (b'"' | b'\'') => at = string_end(bytes, at, quote)?,
            b'@' => is_wanted |= bytes[at..].get(..6).is_some_and(|name| name.eq_ignore_ascii_case(b"color-")),
            b'(' => {
                let name = name_before(text, mark)?;
                is_wanted |= may_be_own_function(name) || closers.len() > PLAIN_BRACKET_DEPTH;
                closers.push(b')');
                if name.get(name.len().saturating_sub(3)..).is_some_and(|end| end.eq_ignore_ascii_case("url")) {
                    at = bare_url_end(bytes, at)?;
                }
            }
            b'[' => {
                is_wanted |= closers.len() > PLAIN_BRACKET_DEPTH;
                closers.push(b']');
            }
            b'{' => {
                blocks += 1;
                Limit::RuleCount.check(blocks).and(Limit::BlockNesting.check(closers.len())).ok()?;
                is_wanted |= closers.len() >= PLAIN_BLOCK_DEPTH || mark - item_start > PLAIN_PRELUDE;
                item_start = if closers.iter().all(|&closer| closer == b'}') { at } else { return None };
                closers.push(b'}');
            }
            b'}' => {
                closers.pop_if(|closer| *closer == b'}')?;
                item_start = at;
                if closers.is_empty() {
                    if std::mem::take(&mut is_wanted) {
                        keep(rule_start..at);
                    }
                    rule_start = at;
                }
            }
            closer @ (b')' | b']') => _ = closers.pop_if(|wanted| *wanted == closer)?,
            _ => {}
        }
    }
    if is_wanted {
        keep(rule_start..bytes.len());
    }
    Some(runs)
}

pub(super) fn string_end(bytes: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' | b'\r' | b'\x0c' => return None,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The letters before a bracket; `None` if an escape could be part of the name.
fn name_before(text: &str, bracket: usize) -> Option<&str> {
    let before = text[..bracket].trim_end_matches(|letter: char| letter.is_ascii_alphanumeric() || letter == '-');
    // An escape takes up to six digits and a space or line end.
    let lead = before.trim_end_matches([' ', '\t', '\n', '\r', '\x0c']);
    let lead = lead.trim_end_matches(|digit: char| digit.is_ascii_hexdigit());
    (!lead.ends_with('\\')).then(|| &text[before.len()..bracket])
}

/// Steps up to the `)` of an address without quotes, if it holds nothing that means something outside one.
fn bare_url_end(bytes: &[u8], start: usize) -> Option<usize> {
    if matches!(bytes[start..].trim_ascii_start(), [b'"' | b'\'', ..]) {
        return Some(start);
    }
    let address = &bytes[start..start + memchr::memchr(b')', &bytes[start..])?];
    (!address.iter().any(|byte| b"{}([]\"'\\*".contains(byte))).then_some(start + address.len())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::source::Span;
    use crate::syntax::{Level, parse};

    /// The values that the parser wants built, in some ranges of a text.
    fn own_values(text: &str, ranges: impl IntoIterator<Item = Range<usize>>) -> Vec<Span> {
        let mut found = Vec::new();
        for range in ranges {
            parse(text, Span::new(Default::default(), range), Level::Top).each_declaration(&mut |declaration, _| {
                found.extend(declaration.may_need_building.then_some(declaration.value));
            });
        }
        found
    }

    #[test]
    fn plain_rules_are_left_out() {
        let text = "a{b:url(x.png)}c{d:MIX(red,blue)}@media print{e{content:'mix(}'}}";
        let runs: Vec<_> = skim(text).into_iter().flatten().map(|run| &text[run]).collect();
        assert_eq!(runs, ["c{d:MIX(red,blue)}"]);
    }

    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "a{b:mix(red)}", "a{b:c}", "a{b:", "--a:", "{", "}", "}", "(", ")", "[", "]", "'", "\"", "'}'", "/*", "*/", "\\",
        "\\6d ", "\\6d\r\n", "ix(", "mix(", "url(", "\\75 rl(", "url(/*)", "\n", " ", ";", "@a", "é", "#", "1",
    ];

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn the_parser_finds_the_same_values_in_the_runs(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..9)) {
            let text = pieces.concat();
            if let Some(runs) = skim(&text) {
                prop_assert_eq!(own_values(&text, runs), own_values(&text, std::iter::once(0..text.len())));
            }
        }
    }
}
