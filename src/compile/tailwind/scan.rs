//! Quick searches, without parsing, for what a text asks of Tailwind.

use smol_str::SmolStr;

/// Whether a stylesheet asks for Tailwind's utilities.
pub(crate) fn is_entry(text: &str) -> bool {
    /// What follows `tailwind` in the URLs that bring the utilities.
    const URL_ENDINGS: [&str; 4] = ["css\"", "css'", "css/utilities", "css/index"];

    memchr::memmem::find_iter(text.as_bytes(), "tailwind").any(|at| {
        let before = &text[..at];
        let after = &text[at + "tailwind".len()..];
        if before.ends_with('@') {
            return after.starts_with(char::is_whitespace) && after.trim_start().starts_with("utilities");
        }
        let before_url = before.trim_end_matches(['"', '\'', '(']).trim_end_matches("url").trim_end();
        before_url.ends_with("@import") && URL_ENDINGS.iter().any(|ending| after.starts_with(ending))
    })
}

/// Whether a stylesheet needs Tailwind to be read right.
pub(crate) fn has_directives(text: &str) -> bool {
    const AT_RULES: [&str; 4] = ["@apply", "@variant", "@screen", "@tailwind"];
    const FUNCTIONS: [&str; 3] = ["theme(", "--theme(", "--alpha("];

    let bytes = text.as_bytes();
    let is_rule_at =
        |at: usize, rule: &str| text[at..].strip_prefix(rule).is_some_and(|rest| rest.starts_with(char::is_whitespace));
    let starts_name = |at: usize| !text[..at].ends_with(|last: char| last.is_alphanumeric() || "-_.".contains(last));
    memchr::memchr_iter(b'@', bytes).any(|at| AT_RULES.iter().any(|rule| is_rule_at(at, rule)))
        || FUNCTIONS.iter().any(|call| memchr::memmem::find_iter(bytes, call).any(starts_name))
}

/// The words of a text that could be classes or variables, sorted. Like Tailwind's own scan, it knows no language.
pub(crate) fn candidates(text: &str) -> Vec<SmolStr> {
    let bytes = text.as_bytes();
    let mut found = Vec::new();
    let mut word_start = 0;
    // The open brackets of an arbitrary value, in which most punctuation is part of the word.
    let mut depth = 0_usize;
    // The added space ends the last word.
    for (at, &byte) in bytes.iter().chain(b" ").enumerate() {
        match byte {
            b'[' | b'(' if depth > 0 || opens_arbitrary_value(bytes, word_start, at) => depth += 1,
            b']' | b')' if depth > 0 => depth -= 1,
            _ if always_ends_word(byte) || (depth == 0 && b"'<>{}()[]=,;$?|&\\".contains(&byte)) => {
                let word = without_binding(&text[word_start..at]);
                if could_be_class(word) {
                    found.push(SmolStr::from(word));
                }
                word_start = at + 1;
                depth = 0;
            }
            _ => {}
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

fn always_ends_word(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == b'"' || byte == b'`'
}

/// Whether a bracket is part of a class, as in `text-[#123]`, `bg-(--a)` and `[color:red]`, and not of the code around.
fn opens_arbitrary_value(bytes: &[u8], word_start: usize, bracket: usize) -> bool {
    if bracket > word_start {
        return b"-/:".contains(&bytes[bracket - 1]);
    }
    let opens_array = match bytes[bracket + 1..] {
        // A variant may start with an attribute selector, as `[[open]_&]:block` does.
        [b'[', next, ..] => !next.is_ascii_alphabetic(),
        [next, ..] => b"\"'`{[".contains(&next),
        [] => true,
    };
    bytes[bracket] == b'[' && !opens_array
}

/// The class in an object's key `name:`, Svelte's `class:name` or Angular's `[class.name]`.
fn without_binding(word: &str) -> &str {
    let word = word.trim_end_matches(':');
    word.strip_prefix("class:").or_else(|| word.strip_prefix("[class.")?.strip_suffix(']')).unwrap_or(word)
}

fn could_be_class(word: &str) -> bool {
    const LENGTHS: std::ops::Range<usize> = 2..300;
    let is_plain = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"!@/".contains(&byte);
    LENGTHS.contains(&word.len()) && (word.contains(['-', ':']) || word.bytes().all(is_plain))
}
