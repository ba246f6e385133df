//! The names of custom properties in texts that are not parsed as CSS: scripts, markup, and Sass before it is compiled.

use std::ops::Range;

/// A custom property's name outside `var()`.
pub(super) struct Mention {
    /// If the name is interpolated, as in `--#{$prefix}brand`, this is what stands before the first hole.
    pub name: Range<usize>,
    /// What stands after the last hole, if there is one.
    pub end_of_name: Option<Range<usize>>,
    /// What follows a colon, which in a stylesheet is the value.
    pub value: Option<Range<usize>>,
}

impl Mention {
    pub(super) fn may_name(&self, text: &str, name: &str) -> bool {
        match &self.end_of_name {
            None => &text[self.name.clone()] == name,
            Some(end) => name.starts_with(&text[self.name.clone()]) && name.ends_with(&text[end.clone()]),
        }
    }
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"-_".contains(&byte)
}

fn end_of_name(bytes: &[u8], start: usize) -> usize {
    start + bytes[start..].iter().take_while(|&&byte| is_in_name(byte)).count()
}

/// Whether the name at `start` is only read: by `var()`, or by Tailwind's `bg-(--name)` and `bg-[--name]`.
fn is_read(text: &str, name: &Range<usize>) -> bool {
    let before = text[..name.start].trim_end();
    let is_in_var = before.get(before.len().saturating_sub(4)..).is_some_and(|end| end.eq_ignore_ascii_case("var("));
    let before = before.strip_suffix("color:").unwrap_or(before);
    is_in_var || (before.ends_with("-(") || before.ends_with("-[")) && text[name.end..].starts_with([')', ']'])
}

/// The end of the interpolation of Sass or Less at `start`, if there is one.
fn end_of_hole(text: &str, start: usize) -> Option<usize> {
    const LONGEST_HOLE: usize = 256;
    let rest = &text.as_bytes()[start..];
    if !rest.starts_with(b"#{") && !rest.starts_with(b"@{") {
        return None;
    }
    Some(start + rest.iter().take(LONGEST_HOLE).position(|&byte| byte == b'}')? + 1)
}

/// The mentions in a range of a text.
pub(super) fn mentions(text: &str, range: Range<usize>) -> Vec<Mention> {
    const LONGEST_VALUE: usize = 1024;
    let bytes = text.as_bytes();
    let mut found = Vec::new();
    for start in memchr::memmem::find_iter(&bytes[range.clone()], "--").map(|at| range.start + at) {
        // As in `card--wide` and `<!--`.
        if start > 0 && (is_in_name(bytes[start - 1]) || bytes[start - 1] == b'!') {
            continue;
        }
        let name = start..end_of_name(bytes, start);
        if is_read(text, &name) {
            continue;
        }
        let mut end = name.end;
        let mut last_part = None;
        while let Some(after_hole) = end_of_hole(text, end) {
            end = end_of_name(bytes, after_hole);
            last_part = Some(after_hole..end);
        }
        // As in `"--" + $name`.
        if name.len() == 2 && text[end..].starts_with(['"', '\'']) {
            last_part = Some(end..end);
        }
        let value = text[end..].trim_start_matches([' ', '\t']).strip_prefix(':').map(|rest| {
            let value_start = text.len() - rest.trim_start_matches([' ', '\t']).len();
            let is_in_value = |byte: &&u8| !b";}\r\n!\"'".contains(byte);
            let length = bytes[value_start..].iter().take(LONGEST_VALUE).take_while(is_in_value).count();
            value_start..text.floor_char_boundary(value_start + length)
        });
        found.push(Mention { name, end_of_name: last_part, value });
    }
    found
}

/// The ranges of a Markdown text that are not code, as code only shows its contents.
pub(super) fn outside_code(text: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut is_fenced = false;
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let is_fence = line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
        is_fenced ^= is_fence;
        for (index, piece) in line.split_inclusive('`').enumerate() {
            if !is_fenced && !is_fence && index % 2 == 0 {
                ranges.push(start..start + piece.len());
            }
            start += piece.len();
        }
    }
    ranges
}
