//! `textDocument/codeAction`.

use std::path::Path;

use gen_lsp_types::{Range, TextDocumentIdentifier, TextEdit};
use serde::Deserialize;
use serde_json::{Value, json};

use super::diagnostics::{anchors, converted};
use super::session::Session;
use super::swatches::Swatch;
use crate::build::spaced;
use crate::color::Notation;
use crate::diagnostic::{Diagnostic, Fix, Rule};
use crate::fix::{Fixed, Request, fixes};
use crate::project::{File, Inputs, map_comment};
use crate::report::counted;
use crate::source::{Language, Place, Source, Span, display_path, is_in_node_modules};

const QUICK_FIX: &str = "quickfix";
const FIX_ALL: &str = "source.fixAll.huelint";
const REWRITE: &str = "refactor.rewrite";
pub(super) const KINDS: [&str; 3] = [QUICK_FIX, FIX_ALL, REWRITE];

/// Without the context's diagnostics, which other servers wrote and need not be well formed.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Params {
    text_document: TextDocumentIdentifier,
    range: Range,
    #[serde(default)]
    context: Context,
}

#[derive(Default, Deserialize)]
struct Context {
    only: Option<Vec<String>>,
}

fn action(session: &Session, title: String, kind: &str, source: &Source, edits: Vec<TextEdit>) -> Value {
    let title = title.split_whitespace().collect::<Vec<_>>().join(" ");
    json!({ "title": title, "kind": kind, "edit": { "changes": { session.uri_of(&source.path): edits } } })
}

pub(super) fn actions(session: &mut Session, params: Params) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let (findings, file) = (session.findings(uri, false)?, session.document(uri)?.file.clone());
    let selection = session.positions.span(&file.source, params.range);
    let is_asked =
        |kind: &str| params.context.only.as_ref().map(|only| only.iter().any(|asked| kind.starts_with(asked.as_str())));
    let touched =
        |found: &'_ Diagnostic| anchors(found, &file.source).into_iter().find(|anchor| anchor.overlaps(selection));
    let selected: Vec<_> = findings.iter().filter_map(|found| Some((found, touched(found)?))).collect();

    let mut actions = Vec::new();
    if is_asked(QUICK_FIX) != Some(false) {
        actions.extend(selected.iter().flat_map(|&(found, anchor)| quick_fixes(session, uri, found, &file, anchor)));
        actions.extend(selected.iter().filter_map(|&(found, anchor)| suppression(session, found, &file, anchor)));
        actions.dedup_by(|a, b| a["edit"] == b["edit"]);
    }
    // It checks the project again and again, so it is not offered at every move of the cursor.
    if is_asked(FIX_ALL).unwrap_or(selected.iter().any(|(found, _)| found.fix.is_some())) {
        actions.extend(fix_all(session, uri));
    }
    if is_asked(REWRITE) != Some(false) {
        let swatches = session.swatches(uri)?;
        actions.extend(
            swatches
                .iter()
                .find(|swatch| swatch.token.span.overlaps(selection))
                .into_iter()
                .flat_map(|swatch| rewrites(session, swatch, &file.source)),
        );
    }
    Some(actions.into())
}

/// The fix that `--fix` would make is the preferred one. The finding's own suggestions follow, marked as unchecked.
fn quick_fixes(session: &mut Session, uri: &str, found: &Diagnostic, file: &File, anchor: Span) -> Vec<Value> {
    let is_this = |other: &Diagnostic| other.pair == found.pair && other.place.span == found.place.span;
    let is_proven = found.pair.is_some() && found.details.assumptions.is_empty();
    let inputs = session.inputs(uri).filter(|_| is_proven);
    let proved = inputs.map(|inputs| safe_fixes(session, &inputs, &is_this, None)).unwrap_or_default();
    let as_fixes = |Fixed { file, edits }: Fixed| {
        edits
            .into_iter()
            .map(move |edit| Fix { place: Place::new(&file.source, file.source.span(edit.range)), text: edit.text })
    };
    let proved: Vec<_> = proved.into_iter().flat_map(as_fixes).collect();
    let offer = |edits: &[Fix], is_proved: bool| {
        let Fix { place, text } = edits.first()?;
        let elsewhere = (place.path() != file.source.path).then(|| format!(" in {}", display_path(place.path())));
        let rest = match edits.len() - 1 {
            _ if !is_proved => " (may affect other text)".to_owned(),
            0 => String::new(),
            more => format!(", and adjust {}", counted(more, "more color")),
        };
        let title = format!("Use {} instead of {}{}{rest}", text.trim(), place.text(), elsewhere.unwrap_or_default());
        let mut action = action(session, title, QUICK_FIX, &place.source, Vec::new());
        for Fix { place, text } in edits {
            let in_file = &mut action["edit"]["changes"][session.uri_of(place.path())];
            let edit = json!(session.positions.edit(&place.source, place.span, text.clone()));
            *in_file = in_file.as_array().into_iter().flatten().cloned().chain([edit]).collect();
        }
        action["isPreferred"] = is_proved.into();
        action["diagnostics"] = json!([converted(session, found, &file.source, anchor)]);
        Some(action)
    };
    let is_editable =
        |fix: &&Fix| map_comment(fix.place.source.text()).is_none() && !is_in_node_modules(fix.place.path());
    let is_new =
        |fix: &&Fix| !matches!(&proved[..], [only] if only.place.order() == fix.place.order() && only.text == fix.text);
    let suggested = found.fix.iter().chain(&found.details.other_fix).filter(is_editable).filter(is_new);
    offer(&proved, true)
        .into_iter()
        .chain(suggested.filter_map(|fix| offer(std::slice::from_ref(fix), false)))
        .collect()
}

fn suppression(session: &Session, found: &Diagnostic, file: &File, anchor: Span) -> Option<Value> {
    let (source, rule) = (&file.source, Some(found.rule).filter(|&rule| rule != Rule::Limit)?.keyword());
    let (start, end) = (anchor.start as usize, anchor.end as usize);
    let line = source.line_around(start);
    let is_in_styles = source.language.is_stylesheet()
        || file.parts().iter().any(|part| part.span.contains(anchor))
        || file.foreign_blocks().iter().any(|block| block.content.contains(&start));
    let (offset, comment) = match &source.text()[end.min(line.end)..line.end] {
        _ if !is_in_styles && source.language == Language::Script => {
            return script_suppression(session, source, start, rule);
        }
        _ if !is_in_styles => (
            source.text()[..source.text().ceil_char_boundary(start + 1)].rfind('<')?,
            format!("<!-- huelint-disable-line {rule} -->"),
        ),
        _ if end > line.end => (start, format!("/* huelint-disable-line {rule} */ ")),
        rest => (end + usize::from(rest.starts_with(';')), format!(" /* huelint-disable-line {rule} */")),
    };
    let edit = session.positions.edit(source, source.span(offset..offset), comment);
    Some(action(session, format!("Suppress {rule} on this line"), QUICK_FIX, source, vec![edit]))
}

/// In JSX, a comment after the name of the tag. Templates and styles in strings take no comment that is always safe.
fn script_suppression(session: &Session, source: &Source, start: usize, rule: &str) -> Option<Value> {
    let text = source.text();
    let before = &text[..text.ceil_char_boundary(start + 1)];
    let tag = before
        .rfind('<')
        .filter(|&tag| !before[tag..].contains('>') && before[..tag].matches('`').count().is_multiple_of(2))?;
    let name_end = tag + text[tag..].find(|next: char| next.is_whitespace() || "/>".contains(next))?;
    let edit =
        session.positions.edit(source, source.span(name_end..name_end), format!(" /* huelint-disable-line {rule} */"));
    Some(action(session, format!("Suppress {rule} on this line"), QUICK_FIX, source, vec![edit]))
}

fn safe_fixes(
    session: &mut Session,
    inputs: &Inputs,
    wants: &dyn Fn(&Diagnostic) -> bool,
    only_in: Option<&Path>,
) -> Vec<Fixed> {
    let baselines = &session.baselines(inputs);
    let request = Request { together: false, is_unsafe: false, wants, only_in, baselines, spares_untracked: false };
    match fixes(&mut session.workspace, inputs, request) {
        Ok(found) => found.files,
        Err(error) => {
            session.complain(error);
            Vec::new()
        }
    }
}

fn fix_all(session: &mut Session, uri: &str) -> Option<Value> {
    let inputs = session.inputs(uri)?;
    let fixed = safe_fixes(session, &inputs, &|_| true, Some(&inputs.files.first()?.path)).pop()?;
    let source = &fixed.file.source;
    let edits = fixed
        .edits
        .into_iter()
        .map(|edit| session.positions.edit(source, source.span(edit.range), edit.text))
        .collect();
    Some(action(session, "Fix all contrast problems in this file".to_owned(), FIX_ALL, source, edits))
}

fn rewrites(session: &Session, swatch: &Swatch, source: &Source) -> Vec<Value> {
    let (token, span) = (&swatch.token, swatch.token.span);
    let replace = |title: String, text: String| {
        action(
            session,
            title,
            REWRITE,
            source,
            vec![session.positions.edit(source, span, spaced(source.text(), span, text))],
        )
    };
    let is_relative = token.children().first().is_some_and(|first| first.is("from"));
    match (&swatch.constant, swatch.notation) {
        (None, _) => Vec::new(),
        (Some(_), Some(own)) if !is_relative => {
            let convert = |notation: Notation| {
                let (text, loses) = (swatch.color.format(notation), !notation.is_wide() && !swatch.color.in_srgb());
                replace(format!("Convert to {text}{}", if loses { " (mapped into sRGB)" } else { "" }), text)
            };
            Notation::FOR_BROWSERS.into_iter().filter(|&notation| notation != own).map(convert).collect()
        }
        (Some(value), _) => vec![replace(format!("Replace with its value, {value}"), value.clone())],
    }
}
