//! Small questions about a template's text that need no parsing.

use std::ops::Range;

/// The letters, digits and underscores that `text` starts with.
pub(super) fn first_word(text: &str) -> &str {
    let end = text.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    &text[..end.unwrap_or(text.len())]
}

/// What follows each `opener`, without the space and the marks for trimming that it starts with.
pub(super) fn tag_starts<'a>(text: &'a str, opener: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(opener).skip(1).map(|rest| rest.trim_start_matches(['-', '~', '+']).trim_start())
}

/// Whether text has a doctype or one of the elements that only a whole page has.
pub(crate) fn is_document(text: &str) -> bool {
    text.split('<').skip(1).any(|rest| {
        let name = first_word(rest.strip_prefix('!').unwrap_or(rest));
        ["doctype", "html", "head", "body"].iter().any(|other| name.eq_ignore_ascii_case(other))
    })
}

/// The YAML between two lines of `---` at the top of a file.
pub(super) struct FrontMatter {
    pub entries: Range<usize>,
    /// Where the rest of the file begins.
    pub end: usize,
}

pub(super) fn front_matter(text: &str) -> Option<FrontMatter> {
    let mut lines = text.split_inclusive('\n');
    let first = lines.next()?;
    if first.trim_end() != "---" {
        return None;
    }
    let mut line_start = first.len();
    for line in lines {
        if line.trim_end() == "---" {
            return Some(FrontMatter { entries: first.len()..line_start, end: line_start + line.len() });
        }
        line_start += line.len();
    }
    None
}

/// Whether a path ends with the extension of a stylesheet.
pub(super) fn is_stylesheet_name(path: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, extension)| matches!(extension, "css" | "less" | "pcss" | "sass" | "scss"))
}
