//! The report as one self-contained page. The findings go in as JSON, and its script shows them as text.

use serde_json::json;

use super::{excerpt, json};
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
    let with_excerpt = |found: &Diagnostic| {
        let ((shown, mark), text) = (excerpt(&found.place), found.place.source.text());
        let mut value = json::diagnostic_for_users(found);
        value["excerpt"] = json!({ "before": text[shown.start..mark.start].trim_start(), "text": text[mark.clone()], "after": text[mark.end..shown.end] });
        value
    };
    // Without a `<`, no text can end the script element that holds it.
    let data = json::text(report, &with_excerpt, &[("level", level.keyword().into())]).replace('<', "\\u003c");
    let shell =
        include_str!("page.html").replacen("/*STYLE*/", include_str!("style.css"), 1).replacen("/*SCRIPT*/", SCRIPT, 1);
    shell.replacen("/*DATA*/", &data, 1)
}
