//! Finds the tags in a template, and hands each to the reader of its dialect.

use std::ops::Range;

use super::code::Code;
use super::reader::Reader;
use super::tokens::{comment_length, heredoc_length, string_length};
use super::{blade, blade_components, braces, go, handlebars, prefix, ruby, tags};
use crate::markup::known::helpers::Helper;
use crate::markup::template::dialect::{Delimiters, TagRole, TemplateDialect};
use crate::markup::template::expression::Expression;
use crate::markup::template::key::ValueKey;
use crate::markup::template::statement::StatementKind;

const PHP_CLOSER: &str = "?>";

pub(super) fn read_tags(reader: &mut Reader<'_>) {
    let Code { text, dialect, .. } = reader.code;
    let mut search_from = reader.position;
    // Minified CSS has `{#` too. Once a comment has no end, looking again for each would take quadratic time.
    let mut comments_can_close = true;
    while let Some(offset) = text[search_from..].find(['{', '<', '@', '\\']) {
        let start = search_from + offset;
        let rest = &text[start..];
        match dialect.delimiters().iter().find(|delimiters| rest.starts_with(delimiters.opener)) {
            Some(&delimiters) if delimiters.role != TagRole::Comment => read_tag(reader, start, delimiters),
            Some(&delimiters) if comments_can_close => comments_can_close = skip_comment(reader, start, delimiters),
            Some(_) => {}
            None if dialect != TemplateDialect::Blade => {}
            None if blade_components::starts_tag(rest) => blade_components::read(reader, start),
            None => blade::read(reader, start),
        }
        if reader.builder.is_too_deep {
            return;
        }
        search_from = reader.position.max(start + 1);
    }
    reader.builder.text(reader.position..text.len());
}

/// False if the comment has no end. It then stays as text.
fn skip_comment(reader: &mut Reader<'_>, start: usize, Delimiters { opener, closer, .. }: Delimiters) -> bool {
    let content_start = start + opener.len();
    let Some(length) = reader.code.text[content_start..].find(closer) else { return false };
    reader.begin_tag(start..content_start + length + closer.len());
    // In express-hbs and Ghost, `{{!< default}}` names the layout.
    if opener == "{{!"
        && let Some(name) = reader.code.text[content_start..content_start + length].strip_prefix('<')
        && !name.trim().contains(['<', '>', ' '])
    {
        let layout = reader.builder.generated_text(name.trim());
        reader.builder.add(StatementKind::Extends(layout));
    }
    true
}

fn read_tag(reader: &mut Reader<'_>, start: usize, delimiters: Delimiters) {
    let Code { text, dialect, .. } = reader.code;
    let Delimiters { opener, closer, role } = delimiters;
    let content_start = start + opener.len();
    let content_end = match find_closer(reader.code, content_start, closer) {
        Some(end) => end,
        // PHP may leave its last tag open.
        None if closer == PHP_CLOSER => text.len(),
        None => {
            reader.fail_unclosed(start..content_start, closer);
            return;
        }
    };
    let content = TagContent::new(reader.code, content_start..content_end, opener);

    if content.trims_before {
        let kept = text[reader.position..start].trim_end();
        reader.builder.text(reader.position..reader.position + kept.len());
        reader.position = start;
    }
    reader.begin_tag(start..text.len().min(content_end + closer.len()));
    if content.trims_after {
        reader.position = text.len() - text[reader.position..].trim_start().len();
    }

    match (role, dialect) {
        (TagRole::Escape, _) => {
            reader.builder.print(Expression::Unknown(ValueKey::of(&text[content_start..content_end])));
        }
        (_, TemplateDialect::Erb) => ruby::read(reader, content.code, role),
        (TagRole::Statement, TemplateDialect::Jinja | TemplateDialect::Liquid) => tags::read(reader, content.code),
        (TagRole::Statement, TemplateDialect::Go) => go::read(reader, content.code),
        (TagRole::Statement, TemplateDialect::Handlebars) => handlebars::read(reader, content.code),
        (TagRole::Statement, _) => braces::read(reader, content.code),
        _ => read_print(reader, content.code, role),
    }
}

/// What stands between the delimiters of a tag.
struct TagContent {
    /// Without the marks that control white space, such as the two `-` of `{%- if a -%}`.
    code: Range<usize>,
    /// Whether the white space before the tag is dropped.
    trims_before: bool,
    trims_after: bool,
}

impl TagContent {
    fn new(code: Code<'_>, range: Range<usize>, opener: &str) -> Self {
        let marks: &[char] = match code.dialect {
            TemplateDialect::Php | TemplateDialect::Blade => &[],
            TemplateDialect::Ejs => &['-', '_'],
            _ => &['-', '~', '+'],
        };
        // `+` keeps white space. The marks of `<% … %>` are passed over, since they drop little more than a line break.
        let trims = |mark: char| opener.starts_with('{') && mark != '+' && marks.contains(&mark);
        let whole = &code.text[range.clone()];
        let after_mark = whole.strip_prefix(marks).unwrap_or(whole);
        let between_marks = after_mark.strip_suffix(marks).unwrap_or(after_mark);
        let start = range.end - after_mark.len();
        Self {
            code: start..start + between_marks.len(),
            trims_before: whole.starts_with(trims),
            trims_after: after_mark.ends_with(trims),
        }
    }
}

/// The first `closer` from `start` on that is not in a string, a comment or the braces of a map.
fn find_closer(Code { text, dialect, .. }: Code<'_>, start: usize, closer: &str) -> Option<usize> {
    // These engines do not look into the code either.
    if matches!(dialect, TemplateDialect::Erb | TemplateDialect::Ejs) {
        return text[start..].find(closer).map(|length| start + length);
    }
    let may_have_comments = closer == PHP_CLOSER || dialect == TemplateDialect::Go;
    let mut at = start;
    let mut open_braces = 0_usize;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if rest.starts_with(closer) && (open_braces == 0 || closer != "}}") {
            return Some(at);
        }
        match first {
            '{' => open_braces += 1,
            '}' => open_braces = open_braces.saturating_sub(1),
            _ => {}
        }
        let skipped = match first {
            '"' | '\'' | '`' => string_length(rest, dialect),
            '\\' if rest[1..].starts_with(['"', '\'', '`']) => Some(2),
            '<' if dialect.is_php() => heredoc_length(rest),
            '/' | '#' if may_have_comments => comment_length(rest, dialect),
            _ => None,
        };
        at += skipped.unwrap_or(first.len_utf8());
    }
    None
}

fn read_print(reader: &mut Reader<'_>, range: Range<usize>, role: TagRole) {
    let code = reader.code;
    let tokens = code.tokens(range);
    let mut value =
        if code.dialect.has_prefix_calls() { prefix::pipeline(code, &tokens) } else { code.expression(&tokens) };
    if role == TagRole::PrintUnescaped {
        value = Expression::builtin(Helper::Unescaped, [value]);
    }
    reader.builder.print(value);
}
