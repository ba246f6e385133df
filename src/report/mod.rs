//! Results as text: one file for each output format. Nothing here prints; the front ends do that.
//!
//! [`render`] turns the report of a check into any [`Format`]:
//!
//! ```text
//! short    a.css:1:13: error[contrast]: #999999 on #ffffff has a contrast of 2.84, below 4.5 [.a]
//! github   ::error file=a.css,line=1,col=13,endLine=1,endColumn=17,title=huelint contrast::a.css:1:13: #999999 on …
//! json     {"version":1,"diagnostics":[{"rule":"contrast","severity":"error", …
//! ```
//!
//! The other results have a file each too: `color.rs` for `huelint color`, `fixes.rs` for `--fix` and `--diff`,
//! `schema.rs` for `huelint schema`, and `swatches.rs` for the colors that an editor shows.
//!
//! Selectors, paths and excerpts come from the input, so each format escapes them in its own way.

mod color;
mod digest;
mod excerpt;
pub(crate) mod explanation;
pub(crate) mod fixes;
mod github;
mod gitlab;
mod html;
pub(crate) mod json;
mod junit;
mod markdown;
mod overview;
mod parts;
mod pretty;
mod sarif;
mod schema;
mod short;
mod snippets;
mod summary;
pub(crate) mod swatches;
mod text;

use std::borrow::Cow;

use crate::diagnostic::{Report, Severity};
use crate::settings::Level;
pub(crate) use color::ColorReport;
pub(crate) use overview::Cut;
pub(crate) use parts::{all_related, assumption_note};
pub(crate) use pretty::render_all as render_pretty;
pub(crate) use schema::schema;
pub(crate) use summary::summary;
pub(crate) use text::{Coloring, counted, escape_markdown, printable};

/// The formats of `check`. Doc comments on the variants would become part of `--help`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Pretty,
    Short,
    Json,
    Sarif,
    Github,
    Gitlab,
    Junit,
    Markdown,
    Html,
}

/// How to show a report.
#[derive(Clone, Copy)]
pub(crate) struct Presentation {
    pub format: Format,
    /// The level that the HTML page names.
    pub level: Level,
    pub coloring: Coloring,
    /// List only the errors. The summary still counts the warnings.
    pub is_quiet: bool,
    pub cut: Cut,
    /// Print only the digest of causes.
    pub is_statistics: bool,
}

/// The whole output of `check`, ending in a line break.
pub(crate) fn render(report: &Report, presentation: Presentation) -> String {
    let listed = &if presentation.is_quiet { Cow::Owned(with_errors_only(report)) } else { Cow::Borrowed(report) };
    let with_summary = |findings: String| format!("{findings}{}\n", summary(report));
    match presentation.format {
        _ if presentation.is_statistics => with_summary(digest::text(&digest::causes(&listed.diagnostics), usize::MAX)),
        Format::Pretty => with_summary(overview::text(&listed.diagnostics, presentation.cut, presentation.coloring)),
        Format::Gitlab => format!("{:#}\n", gitlab::report(&listed.diagnostics)),
        Format::Junit => junit::report(listed),
        Format::Markdown => markdown::comment(listed, report),
        Format::Short => with_summary(listed.diagnostics.iter().map(short::line).collect()),
        Format::Github => with_summary(listed.diagnostics.iter().filter_map(github::annotation).collect()),
        Format::Json => json::text(listed, &|finding| json::Audience::User.diagnostic(finding), &[]) + "\n",
        Format::Sarif => format!("{:#}\n", sarif::log(listed)),
        Format::Html => html::page(listed, presentation.level),
    }
}

fn with_errors_only(report: &Report) -> Report {
    let mut copy = report.clone();
    copy.diagnostics.retain(|finding| finding.severity == Severity::Error);
    copy
}
