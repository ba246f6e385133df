//! Rewrites a Sass source before `sasso` gets it: adds the guards, and respells what `sasso` reads unlike Dart Sass.
//!
//! ```text
//! @mixin a { top: 0 }    becomes    @mixin a {$-huelint:huelint-guard(); top: 0 }
//! ```

use std::sync::Arc;

use super::guards::{guard_call, while_guard_call};
use crate::compile::error::CompileError;
use crate::compile::statements::Statements;
use crate::source::{Collage, Edit, Language, Limit, Place, Source};

/// The source as the compiler is to get it. The places of its `@while` loops are added to `loops`.
pub(super) fn prepare(source: &Arc<Source>, loops: &mut Vec<Place>) -> Result<Arc<Source>, CompileError> {
    let statements = Statements::new(source);
    if let Some(at) = statements.first_too_deep(Limit::ScriptNesting) {
        return Err(CompileError::over_limit(Some(Place::new(source, source.span(at..at + 1))), Limit::ScriptNesting));
    }
    let mut edits = Vec::new();
    if source.language != Language::Css {
        add_guards(source, &statements, loops, &mut edits);
    }
    replace_lone_carriage_returns(source, &mut edits);
    add_slash_to_package_urls(&statements, &mut edits);
    if source.language == Language::Sass {
        close_finished_lines(&statements, &mut edits);
    }

    let start = front_matter_end(statements.text());
    if edits.is_empty() && start == 0 {
        return Ok(source.clone());
    }
    edits.retain(|edit| edit.range.start >= start);
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    let mut collage = Collage::default();
    let mut copied_to = start;
    for edit in edits {
        collage.copy(source, copied_to..edit.range.start);
        copied_to = edit.range.end;
        collage.write(&edit.text, source, edit.range);
    }
    collage.copy(source, copied_to..source.text().len());
    Ok(Arc::new(collage.finish(source.path.clone(), source.language)))
}

/// Jekyll's front matter only marks the file as one to compile. 0 if there is none.
fn front_matter_end(text: &str) -> usize {
    const OPENING: &str = "---";
    const CLOSING: &str = "\n---";
    match text.strip_prefix(OPENING).and_then(|rest| rest.find(CLOSING)) {
        Some(length) => OPENING.len() + length + CLOSING.len(),
        None => 0,
    }
}

fn insertion(at: usize, text: impl Into<String>) -> Edit {
    Edit { range: at..at, text: text.into() }
}

fn starts_with_keyword(text: &str, keyword: &str) -> bool {
    text.strip_prefix(keyword).is_some_and(|rest| rest.starts_with(char::is_whitespace))
}

fn add_guards(source: &Arc<Source>, statements: &Statements, loops: &mut Vec<Place>, edits: &mut Vec<Edit>) {
    const GUARDED_RULES: [&str; 4] = ["@mixin", "@function", "@while", "@for"];

    let text = statements.text();
    let is_indented = source.language == Language::Sass;
    let line_before = |at: usize| &text[source.line_around(at).start..at];
    for (at, sign) in text.match_indices(['@', '=']) {
        let rule = &text[at..];
        let needs_guard = if sign == "=" {
            // Indented Sass writes `=name` for `@mixin name`.
            is_indented && line_before(at).trim().is_empty()
        } else {
            GUARDED_RULES.iter().any(|keyword| starts_with_keyword(rule, keyword)) && !statements.is_in_string(at)
        };
        if !needs_guard {
            continue;
        }
        let Some(body) = statements.body_of(at) else { continue };
        let call = if starts_with_keyword(rule, "@while") {
            loops.push(Place::new(source, source.span(at..at + "@while".len())));
            while_guard_call(loops.len() - 1)
        } else {
            guard_call()
        };
        // An assignment is allowed in every kind of block, and one to a private variable changes no output.
        let statement = if is_indented {
            format!("$-huelint:{call}\n{}", line_before(body.start))
        } else {
            format!("$-huelint:{call};")
        };
        edits.push(insertion(body.start, statement));
    }
}

/// `sasso` does not end a line at a carriage return that stands alone.
fn replace_lone_carriage_returns(source: &Source, edits: &mut Vec<Edit>) {
    for (at, _) in source.text().match_indices('\r') {
        if !source.text()[at..].starts_with("\r\n") {
            edits.push(Edit { range: at..at + 1, text: "\n".to_owned() });
        }
    }
}

/// In `"pkg:kit"`, which has no slash, `sasso` takes the scheme for a part of the module's name.
fn add_slash_to_package_urls(statements: &Statements, edits: &mut Vec<Edit>) {
    let text = statements.text();
    for (at, scheme) in text.match_indices("pkg:") {
        if text[..at].ends_with(['"', '\'']) {
            edits.push(insertion(at + scheme.len(), "/"));
        }
    }
}

/// `sasso` reads on after an indented statement that ends in a percentage or in a word such as `from`, also where that
/// is a name, as in `@if $from`. A semicolon ends it.
fn close_finished_lines(statements: &Statements, edits: &mut Vec<Edit>) {
    let mut line_start = 0;
    let mut open_brackets = 0_usize;
    for line in statements.text().split_inclusive('\n') {
        for (at, bracket) in line.match_indices(['(', '[', ')', ']']) {
            if !statements.is_in_string(line_start + at) {
                open_brackets =
                    if matches!(bracket, "(" | "[") { open_brackets + 1 } else { open_brackets.saturating_sub(1) };
            }
        }
        if open_brackets == 0 && only_seems_unfinished(line.trim()) {
            edits.push(insertion(line_start + line.trim_end().len(), ";"));
        }
        line_start += line.len();
    }
}

fn only_seems_unfinished(line: &str) -> bool {
    if !line.starts_with(['$', '=', '+', '@']) {
        return false;
    }
    if let Some(before) = line.strip_suffix('%') {
        return before.ends_with(|last: char| last.is_ascii_digit());
    }
    let before = line.trim_end_matches(|letter: char| letter.is_alphanumeric() || "-_".contains(letter));
    let is_in = |rules: &[&str]| rules.iter().any(|rule| line.starts_with(rule));
    let is_keyword_here = match line[before.len()..].to_ascii_lowercase().as_str() {
        "and" | "or" | "not" => true,
        "from" | "through" | "to" => is_in(&["@for "]),
        "in" => is_in(&["@each"]),
        "if" => is_in(&["@else"]),
        "using" => is_in(&["@include", "+"]),
        "as" | "with" | "show" | "hide" => is_in(&["@use", "@forward"]),
        _ => return false,
    };
    // A line such as `@if` is only the start of its rule.
    before != "@" && !(is_keyword_here && before.ends_with(char::is_whitespace))
}
