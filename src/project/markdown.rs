//! Tells Markdown that brings styles of its own from plain prose. Source: CommonMark, "Raw HTML" and "Code spans".
//!
//! huelint renders no Markdown. A file that styles its own markup is counted as not read; a README is not.

use std::ops::Range;

use crate::syntax::tag_attributes;

/// The ranges of a Markdown text outside fenced code and code spans, as code only shows its contents.
/// None of them crosses a line end.
pub(crate) fn outside_code(text: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut is_fenced = false;
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let is_fence = line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
        if is_fence {
            is_fenced = !is_fenced;
        }
        for (index, piece) in line.split_inclusive('`').enumerate() {
            let is_in_span = index % 2 == 1;
            if !is_fenced && !is_fence && !is_in_span {
                ranges.push(start..start + piece.len());
            }
            start += piece.len();
        }
    }
    ranges
}

/// The lines of indented code: those with four spaces or a tab that do not continue a paragraph or a block of HTML.
fn indented_code(text: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut continues_block = false;
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let is_indented = line.starts_with("    ") || line.starts_with('\t');
        if is_indented && !continues_block {
            ranges.push(start..start + line.len());
        } else {
            continues_block = !line.trim().is_empty();
        }
        start += line.len();
    }
    ranges
}

/// Whether one of some sorted, disjoint ranges holds an offset.
fn is_in(ranges: &[Range<usize>], offset: usize) -> bool {
    ranges.get(ranges.partition_point(|range| range.end <= offset)).is_some_and(|range| range.contains(&offset))
}

/// Whether Markdown has a `<style>` block or a tag with a `style` or `class` attribute, outside code and comments.
pub(super) fn has_styled_markup(text: &str) -> bool {
    let prose = outside_code(text);
    let indented = indented_code(text);
    let mut read_up_to = 0;
    for start in memchr::memchr_iter(b'<', text.as_bytes()) {
        let is_escaped = text[..start].ends_with('\\');
        if start < read_up_to || is_escaped || !is_in(&prose, start) || is_in(&indented, start) {
            continue;
        }
        if text[start..].starts_with("<!--") {
            read_up_to = text[start..].find("-->").map_or(text.len(), |length| start + length);
        } else if let Some(tag) = tag_name(&text[start + 1..]) {
            let (attributes, end) = tag_attributes(text, start);
            let is_styling = |name: &str| name.eq_ignore_ascii_case("style") || name.eq_ignore_ascii_case("class");
            let is_styled = attributes.into_iter().any(|(name, value)| is_styling(&text[name]) && !value.is_empty());
            if is_styled || tag.eq_ignore_ascii_case("style") {
                return true;
            }
            read_up_to = end;
        }
    }
    false
}

/// The name of the start tag whose `<` stands before `rest`. `None` for `<https://example.com>` or `a < b`.
fn tag_name(rest: &str) -> Option<&str> {
    let length = rest.find(|character: char| !character.is_ascii_alphanumeric() && character != '-')?;
    let (name, after) = rest.split_at(length);
    let starts_as_name = name.starts_with(|character: char| character.is_ascii_alphabetic());
    let ends_as_name = after.starts_with(|character: char| character.is_ascii_whitespace() || "/>".contains(character));
    if starts_as_name && ends_as_name { Some(name) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn styled_markup_is_found() {
        for text in [
            "<p style=\"color: #999\">Tea</p>",
            "A <span CLASS=note>word</span>.",
            "<div>\n    <p\n      class='note'>Tea</p>\n</div>",
            "```\ncode\n```\n\n<style>p { color: red }</style>",
            "<!-- note --> `code` <b class=x>",
        ] {
            assert!(has_styled_markup(text), "{text}");
        }
    }

    #[test]
    fn prose_code_and_plain_markup_are_not() {
        for text in [
            "# Shop\n\nSet class=\"note\" or style=\"…\" if a < b. See <https://example.com/?class=a>.",
            "<p align=center><img src=logo.png alt=\"the style=x of a class\"></p>",
            "Write `<p class=note>` or \\<style>.",
            "```html\n<style></style>\n```\n~~~\n<p class=note>\n~~~",
            "As in:\n\n    <div>\n      <p class=note>\n    </div>",
            "<!--\n<p class=note>\n-->",
            "<",
        ] {
            assert!(!has_styled_markup(text), "{text}");
        }
    }
}
