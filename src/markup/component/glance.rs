//! What can be told about a script without parsing it.

use std::path::Path;

use memchr::memmem;

use crate::limits::Limit;

const STYLE_MARKS: [&str; 6] = ["styled", "@emotion/", "createGlobalStyle", "@Component", "html`", "LitElement"];

/// False only if the script has no markup.
pub(crate) fn may_hold_markup(text: &str) -> bool {
    ["</", "/>"].iter().chain(&STYLE_MARKS).any(|mark| memmem::find(text.as_bytes(), mark.as_bytes()).is_some())
}

/// Whether a program wrote the script: it is minified, bundled, a declaration file or marked so.
pub(crate) fn is_generated(path: &Path, text: &str) -> bool {
    const NAMES: [&str; 8] = [".d.ts", ".d.mts", ".d.cts", ".min.", ".bundle.", ".chunk.", ".umd.", ".gen."];
    const BUNDLERS: [&str; 3] = ["__webpack_require__", "var __commonJS =", "\n//# sourceMappingURL="];
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    if NAMES.iter().any(|mark| name.contains(mark)) {
        return true;
    }
    let is_comment = |line: &&str| line.trim_start().starts_with(['/', '*']);
    if text.lines().take(12).filter(is_comment).any(|line| line.contains("@generated")) {
        return true;
    }
    // An icon's path makes long lines too, but it has no statements in them.
    let is_minified = |line: &str| line.len() > 1000 && line.matches([';', '{']).count() > 40;
    [".js", ".mjs", ".cjs"].iter().any(|extension| name.ends_with(extension))
        && (BUNDLERS.iter().any(|mark| text.contains(mark))
            || text.lines().filter(|line| is_minified(line)).map(str::len).sum::<usize>() > text.len() / 2)
}

/// Where a script nests so deeply that the parser, which recurses, must not see it.
pub(crate) fn absurd_nesting(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let most = Limit::ScriptNesting.max();
    let (mut brackets, mut tags, mut operators, mut branches) = (0_usize, 0_usize, 0_usize, 0_usize);
    for (at, &byte) in bytes.iter().enumerate() {
        let next = bytes.get(at + 1).copied().unwrap_or(b' ');
        let follows_word = || at > 0 && bytes[at - 1].is_ascii_alphanumeric();
        match (byte, next) {
            (b'(' | b'[' | b'{', _) => brackets += 1,
            (b')' | b']' | b'}', _) => brackets = brackets.saturating_sub(1),
            (b'<', b'/') | (b'/', b'>') => (tags, operators) = (tags.saturating_sub(1), 0),
            (b'<', b'>' | b'a'..=b'z' | b'A'..=b'Z') if !follows_word() => tags += 1,
            (b';' | b',', _) => operators = 0,
            (b'=', b'=' | b'"' | b'\'' | b'{') => {}
            (b'!' | b'?' | b'=' | b'<', _) => operators += 1,
            (b'e', b'l') if bytes[at..].starts_with(b"else if") => branches += 1,
            (b'\n', b'\n' | b'\r' | b'}') => branches = 0,
            _ => {}
        }
        if brackets > most || tags.max(operators).max(branches) > 4 * most {
            return Some(at);
        }
    }
    None
}
