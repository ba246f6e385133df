//! The counts of a run, and what it did not look at.

use std::path::PathBuf;

use super::text::{counted, printable, shortened};
use crate::diagnostic::{Report, Severity, Summary};
use crate::source::display_path;

/// One line with the counts, and then one for each note. It does not end in a line break.
pub(crate) fn summary(report: &Report) -> String {
    let counts = &report.summary;
    let mut text = format!(
        "{}, {} in {}. Pairs: {} passed, {} failed, {} undecided.",
        counted(report.count(Severity::Error), "error"),
        counted(report.count(Severity::Warning), "warning"),
        checked_inputs(counts),
        counts.passed,
        counts.failed,
        counts.undecided,
    );
    if counts.undecided > 0 && report.count(Severity::Undecided) == 0 {
        text += " --all lists the undecided.";
    }
    if counts.baselined > 0 {
        text += &format!(" {} suppressed by the baseline.", counted(counts.baselined, "finding"));
    }
    if counts.unchanged > 0 {
        text += &format!(" {} not shown.", counted(counts.unchanged, "older finding"));
    }
    if !report.errors.is_empty() {
        text += &format!(" Not checked: {}.", counted(report.errors.len(), "input"));
    }
    if !counts.themes.is_empty() {
        text += &format!("\nThemes tried: {}.", printable(&listed_themes(&counts.themes)));
    }
    for note in notes(report) {
        text.push('\n');
        text += &printable(&note);
    }
    text
}

/// The values of one attribute stand together, as in `[data-accent=red|teal]`. `themes` is sorted.
fn listed_themes(themes: &[String]) -> String {
    const MOST_CHARACTERS: usize = 600;
    let attribute = |theme: &String| theme.split_once('=').map(|(name, _)| name.to_owned());
    let mut listed = vec!["default".to_owned()];
    for run in themes.chunk_by(|a, b| attribute(a).is_some() && attribute(a) == attribute(b)) {
        let values: Vec<_> = run.iter().filter_map(|theme| theme.split_once('=')?.1.strip_suffix(']')).collect();
        listed.push(attribute(&run[0]).map_or(run[0].clone(), |name| format!("{name}={}]", values.join("|"))));
    }
    let text = shortened(&listed.join(", "), MOST_CHARACTERS);
    if text.ends_with('…') { text + " (JSON has all)" } else { text }
}

/// Such as "3 files and 1 page".
fn checked_inputs(counts: &Summary) -> String {
    match (counts.files, counts.pages) {
        (files, 0) => counted(files, "file"),
        (0, pages) => counted(pages, "page"),
        (files, pages) => format!("{} and {}", counted(files, "file"), counted(pages, "page")),
    }
}

/// What a reader of the counts alone would miss, one sentence each.
pub(super) fn notes(report: &Report) -> Vec<String> {
    let counts = &report.summary;
    let mut notes = Vec::new();
    if counts.passed + counts.failed + counts.baselined + counts.foreign == 0 {
        notes.push("No pair of text and background was judged, so this run says nothing about contrast.".to_owned());
    }
    if !counts.unread.is_empty() {
        let describe = |(kind, count): (&String, &usize)| {
            if kind.contains('.') { format!("{count} {kind}") } else { format!("{count} .{kind}") }
        };
        let kinds: Vec<_> = counts.unread.iter().map(describe).collect();
        notes.push(format!(
            "Not read: {}. Unless a finding says why, check the CSS and HTML that they compile to, or list them under \
             `exclude` in huelint.toml.",
            kinds.join(", ")
        ));
    }
    if !counts.run_time_kits.is_empty() {
        let kits = counts.run_time_kits.iter().map(|(kit, &count)| format!("{} from {kit}", counted(count, "tag")));
        notes.push(format!(
            "Not checked, because their CSS is made at run time: {}. Check the running application with `huelint check URL`, \
             or in tests with `huelint/testing`.",
            kits.collect::<Vec<_>>().join(", ")
        ));
    }
    let skipped = &report.skipped;
    let mut note_skipped = |paths: &[PathBuf], why: &str| {
        if !paths.is_empty() {
            notes.push(format!("Skipped ({why}): {}.", listed(paths)));
        }
    };
    note_skipped(&skipped.excluded, "listed under `exclude`");
    note_skipped(&skipped.of_unknown_type, "not a stylesheet, page, template or component");
    note_skipped(&skipped.links, "a link that leads out of the checked folder");
    note_skipped(&skipped.urls, "not an HTML page of the same origin");
    if counts.prunable > 0 {
        let entries = if counts.prunable == 1 { "1 entry".to_owned() } else { format!("{} entries", counts.prunable) };
        let remedy = "Run with --prune-baseline to remove those.";
        notes.push(format!("The baseline has {entries} for fixed findings. {remedy}"));
    }
    if counts.foreign > 0 {
        notes.push(format!(
            "Not reported: {} caused only by dependencies or excluded files. Name such a file to see them.",
            counted(counts.foreign, "failing pair")
        ));
    }
    notes
}

/// The first few paths, and how many more there are.
fn listed(paths: &[PathBuf]) -> String {
    const MOST_SHOWN: usize = 3;
    let shown: Vec<_> = paths.iter().take(MOST_SHOWN).map(|path| display_path(path)).collect();
    match paths.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
