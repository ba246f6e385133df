//! The names of custom properties in texts that are not parsed as CSS: scripts, markup, and Sass before it is compiled.

use std::ops::Range;

/// A custom property's name outside `var()`.
pub(super) struct Mention {
    /// The name. If it is interpolated, as in `--#{$prefix}brand`, only what stands before the first hole.
    pub name: Range<usize>,
    /// If the name is interpolated, what stands after the last hole.
    pub end_of_name: Option<Range<usize>>,
    /// What follows a colon, which in a stylesheet is the value.
    pub value: Option<Range<usize>>,
}

impl Mention {
    /// Whether the mention, which is in `text`, may come to the property `name`.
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

/// Whether the name in a range is only read: by `var()`, or by Tailwind's `bg-(--name)` and `bg-[--name]`.
fn is_read(text: &str, name: &Range<usize>) -> bool {
    let before = text[..name.start].trim_end();
    let is_in_var = before.get(before.len().saturating_sub(4)..).is_some_and(|end| end.eq_ignore_ascii_case("var("));
    let before = before.strip_suffix("color:").unwrap_or(before);
    let is_in_utility = (before.ends_with("-(") || before.ends_with("-[")) && text[name.end..].starts_with([')', ']']);
    is_in_var || is_in_utility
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
        found.push(Mention { name, end_of_name: last_part, value: value_after(text, end) });
    }
    found
}

/// What stands after the colon, if one follows the name that ends at `name_end`.
fn value_after(text: &str, name_end: usize) -> Option<Range<usize>> {
    const LONGEST_VALUE: usize = 1024;
    let rest = text[name_end..].trim_start_matches([' ', '\t']).strip_prefix(':')?.trim_start_matches([' ', '\t']);
    let start = text.len() - rest.len();
    let length = rest.bytes().take(LONGEST_VALUE).take_while(|byte| !b";}\r\n!\"'".contains(byte)).count();
    Some(start..text.floor_char_boundary(start + length))
}
