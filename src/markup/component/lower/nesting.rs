//! Keeps a deeply nested script from overflowing the stack of the parser, which recurses.
//!
//! Only a parser can tell code from strings, comments and JSX text. So two estimates are made from the bytes. A high one
//! counts every bracket, and sizes the stack. A low one skips whatever looks like a string or a comment, and refuses
//! only what is far deeper than any program. The limit that users meet is applied to the parsed tree.

/// Up to this depth, the thread's own stack is enough.
const SHALLOW: usize = 512;
/// Beyond this depth, a script is not given to the parser at all.
const REFUSED_DEPTH: usize = 20_000;
/// What the parser takes for one level, in an unoptimized build too.
const STACK_BYTES_PER_LEVEL: usize = 16 << 10;
const LARGEST_STACK_BYTES: usize = 512 << 20;

/// A script is nested too deeply to be parsed.
pub(super) struct TooDeep {
    /// Where in the script that shows.
    pub offset: usize,
}

/// Which way an estimate of the depth errs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Estimate {
    /// Strings and comments count as code.
    High,
    /// Whatever looks like a string or a comment is skipped.
    Low,
}

/// Runs `parse` on a stack that is large enough for `text`.
pub(super) fn with_enough_stack<T>(text: &str, parse: impl FnOnce() -> T) -> Result<T, TooDeep> {
    let deepest = depths(text, Estimate::High).map(|(_, depth)| depth).max().unwrap_or(0);
    if deepest <= SHALLOW {
        return Ok(parse());
    }
    if let Some((offset, _)) = depths(text, Estimate::Low).find(|&(_, depth)| depth > REFUSED_DEPTH) {
        return Err(TooDeep { offset });
    }
    Ok(stacker::grow(deepest.saturating_mul(STACK_BYTES_PER_LEVEL).min(LARGEST_STACK_BYTES), parse))
}

/// The constructs that are open at some point of a script.
#[derive(Default)]
struct OpenConstructs {
    brackets: usize,
    tags: usize,
    /// Operators that nest to the right, as in `!!!a` and `a = b = c`.
    operators: usize,
    else_branches: usize,
}

/// The offset of each byte, with the estimated depth after it.
fn depths(text: &str, estimate: Estimate) -> impl Iterator<Item = (usize, usize)> {
    let skips_text = estimate == Estimate::Low;
    let bytes = text.as_bytes();
    let mut open = OpenConstructs::default();
    let mut at = 0;
    std::iter::from_fn(move || {
        let byte = *bytes.get(at)?;
        let next = bytes.get(at + 1).copied().unwrap_or(b' ');
        let follows_word = at > 0 && bytes[at - 1].is_ascii_alphanumeric();
        match (byte, next) {
            (b'"' | b'\'' | b'`', _) | (b'/', b'/' | b'*') if skips_text => at = last_of_text(bytes, at),
            (b'(' | b'[' | b'{', _) => open.brackets += 1,
            (b')' | b']' | b'}', _) => open.brackets = open.brackets.saturating_sub(1),
            (b'<', b'/') | (b'/', b'>') => {
                open.tags = open.tags.saturating_sub(1);
                open.operators = 0;
            }
            (b'<', b'>' | b'a'..=b'z' | b'A'..=b'Z') if !follows_word => open.tags += 1,
            (b';' | b',', _) => open.operators = 0,
            // Without semicolons, a line that does not end in an operator usually ends a statement.
            (b'\n', _) if skips_text && !ends_in_operator(&bytes[..at]) => open.operators = 0,
            // A comparison, or the value of an attribute.
            (b'=', b'=' | b'"' | b'\'' | b'{') => {}
            (b'!' | b'?' | b'=' | b'<' | b'~', _) => open.operators += 1,
            (b'e', b'l') if bytes[at..].starts_with(b"else if") => open.else_branches += 1,
            (b'\n', b'\n' | b'\r' | b'}') => open.else_branches = 0,
            _ => {}
        }
        at += 1;
        Some((at - 1, open.brackets + open.tags + open.operators + open.else_branches))
    })
}

fn ends_in_operator(before: &[u8]) -> bool {
    let line = before.strip_suffix(b"\r").unwrap_or(before);
    line.last().is_some_and(|last| b"!?=~:".contains(last))
}

/// The last byte of the string or comment that starts at `start`.
fn last_of_text(bytes: &[u8], start: usize) -> usize {
    let rest = &bytes[start + 1..];
    let length = match (bytes[start], rest.first()) {
        (b'/', Some(b'/')) => memchr::memchr(b'\n', rest).map(|end| end.saturating_sub(1)),
        (b'/', _) => memchr::memmem::find(rest, b"*/").map(|end| end + 1),
        (quote, _) => {
            let is_closing_quote = |at: usize| rest[at] == quote && (at == 0 || rest[at - 1] != b'\\');
            let is_end_of_line = |at: usize| rest[at] == b'\n' && quote != b'`';
            (0..rest.len()).find(|&at| is_closing_quote(at) || is_end_of_line(at))
        }
    };
    length.map_or(bytes.len() - 1, |length| start + 1 + length)
}
