//! The JSON report.

use serde_json::{Map, Value, json};

use super::{all_related, summary};
use crate::diagnostic::{Diagnostic, Pair, Report, WitnessPage};
use crate::source::{Place, display_path};

const VERSION: u32 = 1;

/// Who reads the JSON.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reader {
    User,
    /// Gets absolute paths, and UTF-16 offsets beside the bytes.
    JavaScript,
}

impl Reader {
    pub(crate) fn path(self, path: &std::path::Path) -> String {
        if self == Self::User { display_path(path) } else { path.to_string_lossy().into_owned() }
    }

    fn span(self, place: &Place) -> Value {
        let ((line, column), bytes) = (place.line_and_column(), place.bytes());
        let mut span = json!({ "start": bytes.start, "end": bytes.end, "line": line, "column": column });
        if self == Self::JavaScript {
            span["utf16Start"] = place.source.script_offset(place.span.start as usize).into();
            span["utf16End"] = place.source.script_offset(place.span.end as usize).into();
        }
        span
    }

    fn located(self, place: &Place, key: &str, text: &str) -> Value {
        object([("file", self.path(place.path()).into()), ("span", self.span(place)), (key, text.into())])
    }

    pub(crate) fn diagnostic(self, found: &Diagnostic) -> Value {
        let details = &found.details;
        let point =
            |path, (line, column): (usize, usize)| json!({ "file": self.path(path), "line": line, "column": column });
        let elements: Vec<_> =
            details.elements.iter().map(|place| point(place.path(), place.line_and_column())).collect();
        let kindred: Vec<_> = details.kindred.iter().map(|other| self.diagnostic(other)).collect();
        let [foreground, background, ratio] = colors(found.pair);
        object([
            ("rule", found.rule.keyword().into()),
            ("severity", found.severity.keyword().into()),
            ("message", found.message.as_str().into()),
            ("file", self.path(found.place.path()).into()),
            ("span", self.span(&found.place)),
            ("related", all_related(found).map(|(place, label)| self.located(place, "label", label)).collect()),
            ("selector", details.selectors.first().cloned().into()),
            ("selectors", (details.selectors.len() > 1).then(|| details.selectors.clone()).into()),
            foreground,
            background,
            ratio,
            ("required", details.required.into()),
            ("tokens", (!details.tokens.is_empty()).then(|| details.tokens.clone()).into()),
            ("theme", details.theme.clone().into()),
            ("state", details.state.clone().into()),
            ("branch", details.branch.clone().into()),
            ("assumption", details.assumption.clone().into()),
            ("reason", details.reason.clone().into()),
            ("witness", details.witness.as_ref().map(witness).into()),
            ("elements", (!elements.is_empty()).then_some(elements).into()),
            (
                "original",
                found.original.as_ref().map(|original| point(&original.path, (original.line, original.column))).into(),
            ),
            ("help", found.help.clone().into()),
            ("helpWithoutPlace", details.placeless_help.clone().filter(|_| self == Self::JavaScript).into()),
            ("suggestion", details.suggestion.map(|pair| object(colors(Some(pair)))).into()),
            ("kindred", (!kindred.is_empty()).then_some(kindred).into()),
            ("fix", found.fix.as_ref().map(|fix| self.located(&fix.place, "text", &fix.text)).into()),
        ])
    }
}

/// An object without the fields that are null.
pub(super) fn object<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    fields
        .into_iter()
        .filter(|(_, value)| !value.is_null())
        .map(|(key, value)| (key.to_owned(), value))
        .collect::<Map<_, _>>()
        .into()
}

fn colors(pair: Option<Pair>) -> [(&'static str, Value); 3] {
    let [foreground, background] = pair.map_or([Value::Null, Value::Null], |pair| pair.hex().map(Value::from));
    [("foreground", foreground), ("background", background), ("ratio", pair.map(Pair::shown_ratio).into())]
}

fn witness(page: &WitnessPage) -> Value {
    let media = page.media;
    let sizes = [
        ("width", media.width.into()),
        ("height", (media.height != crate::cascade::Media::default().height).then_some(media.height).into()),
        ("type", media.print.then_some("print").into()),
    ];
    let features = media.stated_features().map(|(name, value)| (name, value.into()));
    json!({ "html": page.html, "pseudo": page.pseudo, "media": object(sizes.into_iter().chain(features)) })
}

pub(super) fn diagnostic_for_users(found: &Diagnostic) -> Value {
    Reader::User.diagnostic(found)
}

/// The report, written one finding at a time so that a long one is never in memory twice.
pub(crate) fn text(report: &Report, each: &dyn Fn(&Diagnostic) -> Value, extra: &[(&str, Value)]) -> String {
    let mut text = format!("{{\"version\":{VERSION},\"diagnostics\":[").into_bytes();
    for (at, found) in report.diagnostics.iter().enumerate() {
        text.extend((at > 0).then_some(b','));
        // Writing to memory cannot fail.
        let _ = serde_json::to_writer(&mut text, &each(found));
    }
    let errors = (!report.errors.is_empty()).then(|| report.errors.iter().map(ToString::to_string).collect::<Vec<_>>());
    let notes = Some(summary::notes(report)).filter(|notes| !notes.is_empty());
    let rest = object(
        [("summary", summary::as_json(report)), ("notes", notes.into()), ("errors", errors.into())]
            .into_iter()
            .chain(extra.iter().cloned()),
    );
    text.extend_from_slice(format!("],{}", &rest.to_string()[1..]).as_bytes());
    String::from_utf8(text).unwrap_or_default()
}
