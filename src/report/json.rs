//! The JSON report. `docs/commands-and-output.md` describes its fields. One that has no value is left out.

use std::path::Path;

use serde_json::{Map, Value, json};

use super::parts::all_related;
use super::summary;
use crate::cascade::Media;
use crate::diagnostic::{Diagnostic, Pair, Report, WitnessPage, reason_for, topic_of, wording};
use crate::source::{Place, display_path};

const VERSION: u32 = 1;

/// Who reads the JSON.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Audience {
    User,
    /// The npm package, which gets absolute paths, and UTF-16 offsets beside the bytes.
    JavaScript,
}

impl Audience {
    pub(crate) fn path(self, path: &Path) -> String {
        match self {
            Self::User => display_path(path),
            Self::JavaScript => path.to_string_lossy().into_owned(),
        }
    }

    pub(crate) fn diagnostic(self, finding: &Diagnostic) -> Value {
        let details = &finding.details;
        let related = all_related(finding).map(|related| self.located(related.place, "label", related.label));
        // `selector` has the first, so the list is given only if it says more.
        let selectors = if details.selectors.len() > 1 { json!(details.selectors) } else { Value::Null };
        let elements = details.elements.iter().enumerate().map(|(index, tag)| {
            let (line, column) = tag.line_and_column();
            let mut element = self.point(tag.path(), line, column);
            if let Some(running) = details.running_texts.get(index) {
                element["url"] = running.url.as_str().into();
                element["selector"] = running.selector.as_str().into();
                element["text"] = running.excerpt.as_str().into();
            }
            element
        });
        let original = finding.original.as_ref().map(|place| self.point(&place.path, place.line, place.column));
        let mut fix = finding.fix.as_ref().map(|fix| self.located(&fix.place, "text", &fix.text));
        if let (Some(fix), Some(token)) = (&mut fix, &details.fix_token) {
            fix["token"] = token.as_str().into();
        }
        let placeless_help = match self {
            Self::User => None,
            Self::JavaScript => details.placeless_help.as_deref(),
        };
        object([
            ("rule", finding.rule.keyword().into()),
            ("severity", finding.severity.keyword().into()),
            ("message", finding.message.as_str().into()),
            ("file", self.path(finding.place.path()).into()),
            ("span", self.span(&finding.place)),
            ("related", related.collect()),
            ("selector", details.selectors.first().cloned().into()),
            ("selectors", selectors),
            ("foreground", finding.pair.map(Pair::foreground_hex).into()),
            ("background", finding.pair.map(Pair::background_hex).into()),
            ("ratio", finding.pair.map(Pair::shown_ratio).into()),
            ("required", details.required.into()),
            ("foregroundToken", details.text_token.clone().into()),
            ("backgroundToken", details.surface_token.clone().into()),
            ("tokens", list_or_null(details.tokens.iter().cloned())),
            ("theme", details.theme.clone().into()),
            ("state", details.state.clone().into()),
            ("branch", details.branch.clone().into()),
            ("assumption", wording::assumptions(details).into()),
            ("assumptionKeys", list_or_null(details.assumptions.iter().map(|one| topic_of(one).key))),
            ("reasonKey", details.doubt.as_ref().map(|doubt| reason_for(doubt).key).into()),
            ("reason", details.doubt.as_ref().map(wording::doubt).into()),
            ("witness", details.witness.as_ref().map(witness).into()),
            ("elements", list_or_null(elements)),
            ("original", original.into()),
            ("help", finding.help.clone().into()),
            ("helpWithoutPlace", placeless_help.into()),
            ("suggestion", details.suggestion.map(suggestion).into()),
            ("kindred", list_or_null(details.merged.iter().map(|other| self.diagnostic(other)))),
            ("fix", fix.into()),
        ])
    }

    fn span(self, place: &Place) -> Value {
        let (line, column) = place.line_and_column();
        let bytes = place.bytes();
        let mut span = json!({ "start": bytes.start, "end": bytes.end, "line": line, "column": column });
        if self == Self::JavaScript {
            span["utf16Start"] = place.source.script_offset(place.span.start as usize).into();
            span["utf16End"] = place.source.script_offset(place.span.end as usize).into();
        }
        span
    }

    /// A place with one further field.
    fn located(self, place: &Place, key: &str, text: &str) -> Value {
        object([("file", self.path(place.path()).into()), ("span", self.span(place)), (key, text.into())])
    }

    fn point(self, path: &Path, line: usize, column: usize) -> Value {
        json!({ "file": self.path(path), "line": line, "column": column })
    }
}

/// An object without the fields that are null.
pub(super) fn object<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    let present = fields.into_iter().filter(|(_, value)| !value.is_null());
    Value::Object(present.map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>())
}

/// Null for an empty list, so that [`object`] leaves it out.
fn list_or_null(items: impl IntoIterator<Item: Into<Value>>) -> Value {
    let items: Vec<Value> = items.into_iter().map(Into::into).collect();
    if items.is_empty() { Value::Null } else { Value::Array(items) }
}

fn suggestion(pair: Pair) -> Value {
    json!({ "foreground": pair.foreground_hex(), "background": pair.background_hex(), "ratio": pair.shown_ratio() })
}

fn witness(page: &WitnessPage) -> Value {
    let mut media = json!({ "width": page.media.width });
    if page.media.height != Media::default().height {
        media["height"] = page.media.height.into();
    }
    if page.media.print {
        media["type"] = "print".into();
    }
    for (feature, value) in page.media.stated_features() {
        media[feature] = value.into();
    }
    json!({ "html": page.html, "pseudo": page.pseudo, "media": media })
}

/// The report on one line, with `extra` fields at its end. `to_json` gives the object for each finding.
///
/// The findings are written one at a time, so that a long report is never in memory twice.
pub(crate) fn text(report: &Report, to_json: &dyn Fn(&Diagnostic) -> Value, extra: &[(&str, Value)]) -> String {
    let mut bytes = format!("{{\"version\":{VERSION},\"diagnostics\":[").into_bytes();
    for (index, finding) in report.diagnostics.iter().enumerate() {
        if index > 0 {
            bytes.push(b',');
        }
        serde_json::to_writer(&mut bytes, &to_json(finding)).expect("a value can be written to memory");
    }
    bytes.push(b']');

    let own = [
        ("summary", json!(report.summary)),
        ("notes", list_or_null(summary::notes(report))),
        ("errors", list_or_null(report.errors.iter().map(ToString::to_string))),
    ];
    for (key, value) in own.iter().chain(extra) {
        if !value.is_null() {
            bytes.extend_from_slice(format!(",\"{key}\":{value}").as_bytes());
        }
    }
    bytes.push(b'}');
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
