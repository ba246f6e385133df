//! The report as one self-contained page. The findings go in as JSON, and its script shows them as text.
//!
//! `page.html` has three markers, which are replaced in this order:
//!
//! ```text
//! /*STYLE*/    style.css
//! /*SCRIPT*/   the files in script/, joined
//! /*DATA*/     the JSON report, with the level, and with an excerpt of the source for each finding
//! ```

use serde_json::{Value, json};

use super::excerpt::Excerpt;
use super::json::{self, Audience};
use crate::diagnostic::{Diagnostic, Report};
use crate::settings::Level;

/// The parts share one scope, so each comes after those that it needs while it loads.
const SCRIPT: &str = concat!(
    include_str!("script/elements.js"),
    include_str!("script/findings.js"),
    include_str!("script/changes.js"),
    include_str!("script/state.js"),
    include_str!("script/summary.js"),
    include_str!("script/cards.js"),
    include_str!("script/palette.js"),
    include_str!("script/controls.js"),
);

pub(super) fn page(report: &Report, level: Level) -> String {
    let data = json::text(report, &with_excerpt, &[("level", level.keyword().into())]);
    // Without a `<`, no text can end the script element that holds it.
    let data = data.replace('<', "\\u003c");
    // The data comes last, so that no text of the user's is taken for a marker.
    include_str!("page.html")
        .replacen("/*STYLE*/", include_str!("style.css"), 1)
        .replacen("/*SCRIPT*/", SCRIPT, 1)
        .replacen("/*DATA*/", &data, 1)
}

fn with_excerpt(finding: &Diagnostic) -> Value {
    let Excerpt { shown, marked } = Excerpt::of(&finding.place);
    let text = finding.place.source.text();
    let mut value = Audience::User.diagnostic(finding);
    value["excerpt"] = json!({
        "before": text[shown.start..marked.start].trim_start(),
        "text": text[marked.start..marked.end],
        "after": text[marked.end..shown.end],
    });
    value
}
