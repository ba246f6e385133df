//! Finds the `<style>` blocks in markup without parsing it, so that no template language gets in the way.

use std::ops::Range;

use super::start_tag::tag_attributes;
use crate::source::{HOLE, Language};

/// Where a `<style>` element lies in a page or a component.
#[derive(Clone, Debug)]
pub(crate) struct StyleBlock {
    pub start_tag: Range<usize>,
    pub content: Range<usize>,
    /// What its `lang` or `type` attribute says.
    pub language: Language,
}

/// Elements whose content is text, so that a `<style>` in them is none.
const RAW_TEXT: [&str; 5] = ["script", "style", "textarea", "title", "xmp"];

/// Whether a text has `{{`, `{%`, `<?`, `<%`, `${`, or a hole that a template has left.
pub(crate) fn has_template_syntax(text: &str) -> bool {
    let bytes = text.as_bytes();
    let opens_template = |at: usize| match bytes[at..] {
        [b'{', b'{' | b'%', ..] | [b'<', b'?' | b'%', ..] => true,
        [b'{', ..] => bytes[..at].ends_with(b"$"),
        _ => false,
    };
    text.contains(HOLE) || memchr::memchr2_iter(b'{', b'<', bytes).any(opens_template)
}

/// The `<style>` elements of a text, in order, without those in comments and scripts.
pub(crate) fn style_blocks(text: &str) -> Vec<StyleBlock> {
    let mut blocks = Vec::new();
    // Most pages have their styles at the top, or none, so the rest need not be read.
    let Some(last_style_tag) = last_style_tag(text.as_bytes()) else { return blocks };
    let text = &text.to_ascii_lowercase();
    let mut at = front_matter_end(text);
    while at <= last_style_tag
        && let Some(distance) = text[at..].find('<')
    {
        let start = at + distance;
        let name = tag_name(&text[start + 1..]);
        if name.starts_with("!--") {
            at = find_or_end(text, start, "-->");
            continue;
        }
        if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            at = start + 1;
            continue;
        }
        let (attributes, tag_end) = tag_attributes(text, start);
        at = tag_end;
        let closes_itself = text[..tag_end].ends_with("/>");
        if RAW_TEXT.contains(&name) && !closes_itself {
            at = find_or_end(text, tag_end, &format!("</{name}"));
            if name == "style" {
                let named = attributes.into_iter().find_map(|(name, value)| other_language(&text[name], &text[value]));
                let language = named.unwrap_or(Language::Css);
                blocks.push(StyleBlock { start_tag: start..tag_end, content: tag_end..at, language });
            }
        }
    }
    blocks
}

/// The offset of the last `<style`, in any letter case.
fn last_style_tag(bytes: &[u8]) -> Option<usize> {
    const OPENING: &[u8] = b"<style";
    memchr::memrchr_iter(b'<', bytes)
        .find(|&at| bytes.get(at..at + OPENING.len()).is_some_and(|found| found.eq_ignore_ascii_case(OPENING)))
}

/// Where Astro's front matter ends, which is a script. 0 if there is none.
fn front_matter_end(text: &str) -> usize {
    match text.trim_start().strip_prefix("---") {
        Some(rest) => find_or_end(text, text.len() - rest.len(), "\n---"),
        None => 0,
    }
}

fn find_or_end(text: &str, from: usize, needle: &str) -> usize {
    text[from..].find(needle).map_or(text.len(), |distance| from + distance)
}

/// The first word of the text that follows a `<`.
fn tag_name(rest: &str) -> &str {
    let end = rest.find(|character: char| character.is_ascii_whitespace() || "/><".contains(character));
    &rest[..end.unwrap_or(rest.len())]
}

/// The language that an attribute of a `<style>` tag asks for in place of the default.
fn other_language(name: &str, value: &str) -> Option<Language> {
    match (name, value) {
        ("lang", _) => Language::from_name(value),
        ("type", "" | "text/css" | "text/postcss" | "text/tailwindcss") => None,
        ("type", _) => Some(Language::Unread),
        _ => None,
    }
}
