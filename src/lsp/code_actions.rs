//! `textDocument/codeAction`: fixes, comments that suppress a finding, and other ways to write a color.

use std::path::Path;

use gen_lsp_types::{Range, TextDocumentIdentifier};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::diagnostics::{anchors, to_protocol};
use super::session::{Listing, Session};
use crate::build::spaced;
use crate::color::Notation;
use crate::diagnostic::{Diagnostic, Fix};
use crate::findings::disabling_comment;
use crate::fix::{Fixed, Request, fixes};
use crate::project::{File, map_comment};
use crate::report::swatches::Swatch;
use crate::report::{all_related, counted};
use crate::source::{Edit, Place, Span, display_path, is_in_node_modules};

const QUICK_FIX: &str = "quickfix";
const FIX_ALL: &str = "source.fixAll.huelint";
const REWRITE: &str = "refactor.rewrite";
pub(super) const KINDS: [&str; 3] = [QUICK_FIX, FIX_ALL, REWRITE];

/// The parameters of the request, without its diagnostics: other servers wrote those, and they need not be well formed.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct CodeActionParams {
    text_document: TextDocumentIdentifier,
    range: Range,
    #[serde(default)]
    context: KindFilter,
}

/// The kinds of action that the editor asks for.
#[derive(Default, Deserialize)]
struct KindFilter {
    only: Option<Vec<String>>,
}

impl KindFilter {
    /// Whether the editor wants a kind. `by_default` holds if it names none.
    fn allows(&self, kind: &str, by_default: bool) -> bool {
        match &self.only {
            Some(asked) => asked.iter().any(|start| kind.starts_with(start.as_str())),
            None => by_default,
        }
    }
}

/// A finding that the selection touches.
struct Selected<'d> {
    finding: &'d Diagnostic,
    /// Where the finding shows in the document.
    anchor: Span,
}

pub(super) fn actions(session: &mut Session, params: CodeActionParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let findings = session.findings(uri, Listing::Failures)?;
    let file = session.document(uri)?.file.clone();
    let selection = session.positions.span(&file.source, params.range);
    let mut selected = Vec::new();
    for finding in findings.iter() {
        if let Some(anchor) = anchors(finding, &file.source).into_iter().find(|anchor| anchor.overlaps(selection)) {
            selected.push(Selected { finding, anchor });
        }
    }

    let mut actions = Vec::new();
    if params.context.allows(QUICK_FIX, true) {
        for one in &selected {
            actions.extend(quick_fixes(session, uri, one, &file));
        }
        actions.extend(selected.iter().filter_map(|one| suppression(session, one, &file)));
        actions.dedup_by(|a, b| a["edit"] == b["edit"]);
    }
    // Fixing all checks the project again and again, so it is not offered at every move of the cursor.
    if params.context.allows(FIX_ALL, selected.iter().any(|one| one.finding.fix.is_some())) {
        actions.extend(fix_all(session, uri));
    }
    if params.context.allows(REWRITE, true) {
        let swatches = session.swatches(uri)?;
        if let Some(swatch) = swatches.iter().find(|swatch| swatch.span.overlaps(selection)) {
            actions.extend(rewrites(session, swatch, &file));
        }
    }
    Some(Value::Array(actions))
}

/// A code action that makes these edits, which may be in several files.
fn action(session: &Session, title: &str, kind: &str, edits: &[Fix]) -> Value {
    let mut changes = Map::new();
    for Fix { place, text } in edits {
        let edit = json!(session.positions.edit(&place.source, place.span, text.clone()));
        if let Value::Array(in_file) = changes.entry(session.uri_of(place.path())).or_insert_with(|| json!([])) {
            in_file.push(edit);
        }
    }
    // A title may quote a color that is written on several lines.
    let title = title.split_whitespace().collect::<Vec<_>>().join(" ");
    json!({ "title": title, "kind": kind, "edit": { "changes": changes } })
}

fn as_fix(file: &File, edit: Edit) -> Fix {
    Fix { place: Place { source: file.source.clone(), span: file.source.span(edit.range) }, text: edit.text }
}

/// The edits that `--fix` would make for the wanted findings of a document.
fn safe_fixes(
    session: &mut Session,
    uri: &str,
    wants: &dyn Fn(&Diagnostic) -> bool,
    only_in: Option<&Path>,
) -> Vec<Fix> {
    let mut all = Vec::new();
    let Some(inputs) = session.inputs(uri) else { return all };
    let baselines = &session.baselines(&inputs);
    let request = Request {
        together: false,
        is_unsafe: false,
        wants,
        only_in,
        baselines,
        spares_untracked: false,
        keeps_tiers: only_in.is_some(),
    };
    let found = fixes(&mut session.workspace, &inputs, request);
    for Fixed { file, edits } in session.or_report(found).files {
        all.extend(edits.into_iter().map(|edit| as_fix(&file, edit)));
    }
    all
}

/// Whether a fix is known to make no other pair worse.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Safety {
    Proved,
    Unchecked,
}

/// The fix that `--fix` would make is the preferred one. The finding's own suggestions follow, marked as unchecked.
fn quick_fixes(session: &mut Session, uri: &str, selected: &Selected<'_>, file: &File) -> Vec<Value> {
    let finding = selected.finding;
    let mut proved = Vec::new();
    if finding.pair.is_some() && finding.details.assumptions.is_empty() {
        let is_this_one = |other: &Diagnostic| other.pair == finding.pair && other.place.span == finding.place.span;
        proved = safe_fixes(session, uri, &is_this_one, None);
        // The title names the first edit, which must be that of the finding's own color.
        let is_own = |fix: &Fix| {
            all_related(finding).map(|related| related.place).chain([&finding.place]).any(|place| {
                place.path() == fix.place.path() && place.span.range().contains(&(fix.place.span.start as usize))
            })
        };
        proved.sort_by_key(|fix| (!is_at(fix, selected.anchor, file), !is_own(fix)));
    }
    let mut actions = Vec::new();
    actions.extend(quick_fix(session, &proved, Safety::Proved, selected, file));
    for fix in finding.fix.iter().chain(&finding.details.other_fix) {
        let is_generated = map_comment(fix.place.source.text()).is_some();
        let is_the_proved_one =
            matches!(&proved[..], [only] if only.place.order() == fix.place.order() && only.text == fix.text);
        if !is_generated && !is_in_node_modules(fix.place.path()) && !is_the_proved_one {
            actions.extend(quick_fix(session, std::slice::from_ref(fix), Safety::Unchecked, selected, file));
        }
    }
    actions
}

fn is_at(fix: &Fix, anchor: Span, file: &File) -> bool {
    fix.place.path() == file.source.path && anchor.range().contains(&(fix.place.span.start as usize))
}

/// `None` if there are no edits.
fn quick_fix(session: &Session, edits: &[Fix], safety: Safety, selected: &Selected<'_>, file: &File) -> Option<Value> {
    let (Fix { place, text }, others) = edits.split_first()?;
    let is_token_object = text.starts_with('{') && text.contains("colorSpace");
    let mut title = if is_token_object {
        "Use the nearest passing color".to_owned()
    } else {
        format!("Use {} instead of {}", text.trim(), place.text())
    };
    if place.path() != file.source.path {
        title += &format!(" in {}", display_path(place.path()));
    }
    if safety == Safety::Unchecked {
        title += " (may affect other text)";
    } else if !others.is_empty() {
        title += &format!(", and adjust {}", counted(others.len(), "more color"));
    }
    let mut action = action(session, &title, QUICK_FIX, edits);
    action["isPreferred"] = json!(safety == Safety::Proved);
    action["diagnostics"] = json!([to_protocol(session, selected.finding, &file.source, selected.anchor)]);
    Some(action)
}

fn suppression(session: &Session, selected: &Selected<'_>, file: &File) -> Option<Value> {
    let rule = selected.finding.rule;
    let comment = as_fix(file, disabling_comment(file, selected.anchor, rule)?);
    Some(action(session, &format!("Suppress {} on this line", rule.keyword()), QUICK_FIX, &[comment]))
}

fn fix_all(session: &mut Session, uri: &str) -> Option<Value> {
    // The input may go by another name than the document, if that is a link.
    let path = session.inputs(uri)?.files.first()?.path.clone();
    let edits = safe_fixes(session, uri, &|_| true, Some(&path));
    if edits.is_empty() {
        return None;
    }
    Some(action(session, "Fix all contrast problems in this file", FIX_ALL, &edits))
}

/// Converts a plain color to the other notations, or replaces a computed one with its value.
fn rewrites(session: &Session, swatch: &Swatch, file: &File) -> Vec<Value> {
    let Some(constant) = &swatch.constant else { return Vec::new() };
    let span = swatch.span;
    let replacement = |title: String, text: String| {
        let edit = Edit { range: span.range(), text: spaced(file.source.text(), span, text) };
        action(session, &title, REWRITE, &[as_fix(file, edit)])
    };
    if swatch.is_relative || swatch.notation.is_none() {
        return vec![replacement(format!("Replace with its value, {constant}"), constant.clone())];
    }
    let mut actions = Vec::new();
    for notation in Notation::FOR_BROWSERS.into_iter().filter(|&notation| Some(notation) != swatch.notation) {
        let text = swatch.color.format(notation);
        let is_mapped = !notation.is_wide() && !swatch.color.in_srgb();
        let remark = if is_mapped { " (mapped into sRGB)" } else { "" };
        actions.push(replacement(format!("Convert to {text}{remark}"), text));
    }
    actions
}
