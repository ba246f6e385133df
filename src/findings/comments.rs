//! `huelint-disable` comments: whether one covers a verdict, and where to write a new one.

use super::provenance::{any_style_place, tags};
use crate::cascade::Values;
use crate::diagnostic::{Rule, Verdict};
use crate::judge::Judgment;
use crate::load::Loaded;
use crate::project::File;
use crate::source::{Edit, Language, Place, Source, Span};

/// Whether a comment disables a rule where its finding is reported. A comment for the whole file counts here.
pub(super) fn is_disabled_at(loaded: &Loaded, rule: Rule, place: &Place) -> bool {
    let is_reported_there = true;
    loaded.disables(rule, place, is_reported_there)
}

/// Whether a comment disables a verdict that is reported at `place`. A pass is disabled only there. Any other verdict
/// is also disabled at its element, at its rule, and wherever one of its colors is written.
pub(super) fn is_verdict_disabled(
    loaded: &Loaded,
    rule: Rule,
    values: &Values<'_>,
    judgment: &Judgment<'_>,
    place: &Place,
) -> bool {
    if !loaded.has_directives {
        return false;
    }
    if matches!(judgment.verdict, Verdict::Pass(_)) {
        return loaded.files.get(&place.span.file).is_some_and(|file| file.directives().hides_pass(rule, place.span));
    }
    if is_disabled_at(loaded, rule, place) {
        return true;
    }
    let is_reported_there = false;
    let disables_part = |part: &Place| loaded.disables(rule, part, is_reported_there);
    tags(judgment).any(|tag| is_disabled_at(loaded, rule, tag))
        || judgment.subject.rule.is_some_and(|own| disables_part(&own.place()))
        || any_style_place(values, judgment, disables_part)
}

/// The edit that disables a rule on the line of `span`, in the syntax that the file has there.
/// `None` if the rule cannot be disabled, or if no comment would be safe.
pub(crate) fn disabling_comment(file: &File, span: Span, rule: Rule) -> Option<Edit> {
    if !rule.can_be_turned_off() || file.source.language == Language::Tokens {
        return None;
    }
    let directive = format!("huelint-disable-line {}", rule.keyword());
    let source = &file.source;
    if is_in_styles(file, span) {
        return Some(comment_in_styles(source, span, &directive));
    }
    let text = source.text();
    let up_to_start = &text[..text.ceil_char_boundary(span.start as usize + 1)];
    let tag_start = up_to_start.rfind('<')?;
    if source.language != Language::Script {
        return Some(insertion(tag_start, format!("<!-- {directive} -->")));
    }
    // In JSX the comment follows the tag's name. Templates and styles in strings take none that is always safe.
    let is_in_tag = !up_to_start[tag_start..].contains('>');
    let is_in_template_string = !text[..tag_start].matches('`').count().is_multiple_of(2);
    if !is_in_tag || is_in_template_string {
        return None;
    }
    let name_length = text[tag_start..].find(|next: char| next.is_whitespace() || "/>".contains(next))?;
    Some(insertion(tag_start + name_length, format!(" /* {directive} */")))
}

fn is_in_styles(file: &File, span: Span) -> bool {
    file.source.language.is_stylesheet()
        || file.parts().iter().any(|part| part.span.contains(span))
        || file.foreign_blocks().iter().any(|block| block.content.contains(&(span.start as usize)))
}

/// After the value and its semicolon; or before a value that goes on in the next line.
fn comment_in_styles(source: &Source, span: Span, directive: &str) -> Edit {
    let range = span.range();
    let line = source.line_around(range.start);
    if range.end > line.end {
        return insertion(range.start, format!("/* {directive} */ "));
    }
    let has_semicolon = source.text()[range.end..line.end].starts_with(';');
    insertion(range.end + usize::from(has_semicolon), format!(" /* {directive} */"))
}

fn insertion(offset: usize, text: String) -> Edit {
    Edit { range: offset..offset, text }
}
