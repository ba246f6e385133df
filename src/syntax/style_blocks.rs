//! Finds the `<style>` blocks in markup without parsing it, so that no template language gets in the way.

use std::ops::Range;

use crate::source::{HOLE, Language};

#[derive(Clone, Debug)]
pub(crate) struct StyleBlock {
    pub start_tag: Range<usize>,
    pub content: Range<usize>,
    pub language: Language,
}

/// Elements whose content is text, so that a `<style>` in them is none.
const RAW_TEXT: [&str; 5] = ["script", "style", "textarea", "title", "xmp"];

pub(crate) fn has_template_syntax(text: &str) -> bool {
    let bytes = text.as_bytes();
    text.contains(HOLE)
        || memchr::memchr2_iter(b'{', b'<', bytes).any(|at| match bytes[at..] {
            [b'{', b'{' | b'%', ..] | [b'<', b'?' | b'%', ..] => true,
            _ => bytes[at] == b'{' && bytes[..at].ends_with(b"$"),
        })
}

pub(crate) fn style_blocks(text: &str) -> Vec<StyleBlock> {
    let opens_style =
        |at: usize| text.as_bytes().get(at + 1..at + 6).is_some_and(|name| name.eq_ignore_ascii_case(b"style"));
    let Some(last) = memchr::memrchr_iter(b'<', text.as_bytes()).find(|&at| opens_style(at)) else { return Vec::new() };
    let lower = text.to_ascii_lowercase();
    let after = |from: usize, needle: &str| lower[from..].find(needle).map_or(lower.len(), |at| from + at);
    let mut blocks = Vec::new();
    // Astro's front matter is a script.
    let has_front_matter = lower.trim_start().starts_with("---");
    let mut at = if has_front_matter { after(after(0, "---") + 3, "\n---") } else { 0 };
    while let Some(found) = lower[at..].find('<').filter(|_| at <= last) {
        let start = at + found;
        let name =
            lower[start + 1..].split(|c: char| c.is_ascii_whitespace() || "/><".contains(c)).next().unwrap_or_default();
        if name.starts_with("!--") {
            at = after(start, "-->");
        } else if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let (attributes, tag_end) = tag_attributes(&lower, start);
            at = tag_end;
            if RAW_TEXT.contains(&name) && !lower[..tag_end].ends_with("/>") {
                at = after(tag_end, &format!("</{name}"));
                let other_language =
                    attributes.iter().find_map(|(name, value)| match (&lower[name.clone()], &lower[value.clone()]) {
                        ("lang", lang) => Language::from_name(lang),
                        ("type", "" | "text/css" | "text/postcss" | "text/tailwindcss") => None,
                        ("type", _) => Some(Language::Unread),
                        _ => None,
                    });
                if name == "style" {
                    let language = other_language.unwrap_or(Language::Css);
                    blocks.push(StyleBlock { start_tag: start..tag_end, content: tag_end..at, language });
                }
            }
        } else {
            at = start + 1;
        }
    }
    blocks
}

/// The name and the value of an attribute.
type AttributePlace = (Range<usize>, Range<usize>);

/// Where the attributes of the start tag at `start` lie, and where the tag ends.
pub(crate) fn tag_attributes(text: &str, start: usize) -> (Vec<AttributePlace>, usize) {
    let bytes = text.as_bytes();
    let skip = |from: usize, keep_going: &dyn Fn(u8) -> bool| {
        from + bytes[from..].iter().take_while(|&&b| keep_going(b)).count()
    };
    let in_word = |byte: u8| !byte.is_ascii_whitespace() && byte != b'>';
    let mut attributes = Vec::new();
    let mut at = skip(start, &|byte| in_word(byte) && byte != b'/');
    loop {
        at = skip(at, &|byte| byte.is_ascii_whitespace() || byte == b'/');
        if bytes.get(at).is_none_or(|&byte| byte == b'>') {
            return (attributes, (at + 1).min(bytes.len()));
        }
        let name = at..skip(at + 1, &|byte| in_word(byte) && byte != b'=' && byte != b'/');
        at = skip(name.end, &|byte| byte.is_ascii_whitespace());
        let mut value = at..at;
        if bytes.get(at) == Some(&b'=') {
            at = skip(at + 1, &|byte| byte.is_ascii_whitespace());
            (value, at) = match bytes.get(at) {
                Some(&quote @ (b'"' | b'\'')) => {
                    let end = skip(at + 1, &|byte| byte != quote);
                    (at + 1..end, (end + 1).min(bytes.len()))
                }
                _ => {
                    let end = skip(expression_end(bytes, at).unwrap_or(at), &in_word);
                    (at..end, end)
                }
            };
        }
        attributes.push((name, value));
    }
}

/// The end of a component's `{expression}` at `start`, which may hold spaces and `>`.
fn expression_end(bytes: &[u8], start: usize) -> Option<usize> {
    const LONGEST_EXPRESSION_BYTES: usize = 2048;
    let mut depth = 0;
    let closes = |byte: &u8| {
        depth += i32::from(*byte == b'{') - i32::from(*byte == b'}');
        depth == 0
    };
    (bytes.get(start) == Some(&b'{'))
        .then(|| bytes[start..].iter().take(LONGEST_EXPRESSION_BYTES).position(closes))?
        .map(|at| start + at)
}
